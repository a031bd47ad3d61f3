"""How fast a ship goes on each stretch of the river. docs/reference/river.md gives the model."""

import math
from collections.abc import Callable
from functools import lru_cache

from voyagesim.model.river.features import Lock
from voyagesim.model.river.water import Water
from voyagesim.model.scenario import SLOWEST_KMH, Scenario

_GRAVITY_M_S2 = 9.81
_MOST_LOSS = 0.25  # assumed; the formula comes from sea trials, and overstates large losses


@lru_cache(maxsize=4096)
def shallow_water_loss(speed_kmh: float, section_m2: float, depth_m: float) -> float:
    """The share of her speed that a ship loses at equal power, by Lackenby's formula."""
    if depth_m <= 0:
        return _MOST_LOSS
    backflow = 0.1242 * max(section_m2 / depth_m**2 - 0.05, 0)
    waves = 1 - math.sqrt(math.tanh(_GRAVITY_M_S2 * depth_m / (speed_kmh / 3.6) ** 2))
    return min(backflow + waves, _MOST_LOSS)


class Pilot:
    """Works out a ship's speed and times from the river alone. It sees none of the draws.

    `draft_m` is the mean draft, and counts only with a hull. `speed_kmh` is what her power would
    give in deep, still water.
    """

    def __init__(self, scenario: Scenario, water: Water) -> None:
        self.water, self._hull = water, scenario.vessel.hull

    def run(
        self,
        from_km: float,
        to_km: float,
        start_h: float,
        draft_m: float,
        speed_kmh: float,
        until_h: float = math.inf,
    ) -> tuple[float, float]:
        """The kilometre and hour at which a steady run towards the next mark ends.

        It ends early at `until_h`, or when the river changes.
        """
        current_kmh, depth_m, change_h = self.water.at((from_km + to_km) / 2, start_h)
        if self._hull and depth_m is not None:
            speed_kmh *= 1 - shallow_water_loss(speed_kmh, self._hull.section_m2(draft_m), depth_m)
        ground_kmh = speed_kmh + (current_kmh if to_km < from_km else -current_kmh)
        ground_kmh = max(ground_kmh, SLOWEST_KMH)
        end_h, until_h = start_h + abs(to_km - from_km) / ground_kmh, min(until_h, change_h)
        if end_h <= until_h:
            return to_km, end_h
        sailed_km = math.copysign((until_h - start_h) * ground_kmh, to_km - from_km)
        return from_km + sailed_km, until_h

    def arrival_h(
        self,
        from_km: float,
        to_km: float,
        start_h: float,
        draft_m: float,
        speed_kmh: float,
        lock_h: Callable[[Lock, float], float] = lambda lock, now_h: 0,
    ) -> float:
        """The hour at which she ends a leg. `lock_h` gives her time at a lock, from an hour."""
        locks, km, now_h = self.water.locks_between(from_km, to_km), from_km, start_h
        for mark_km in self.water.marks_km(from_km, to_km):
            while km != mark_km:
                km, now_h = self.run(km, mark_km, now_h, draft_m, speed_kmh)
            for lock in locks:
                if lock.km == km:
                    now_h += lock_h(lock, now_h)
        return now_h
