"""How fast a ship goes on each stretch of the river. docs/river.md gives the model."""

import math
from collections.abc import Callable, Iterator
from datetime import date, datetime
from functools import lru_cache
from itertools import pairwise

from voyagesim.model.river.dates import time_at
from voyagesim.model.river.features import Lock
from voyagesim.model.scenario import SLOWEST_KMH, Scenario

_GRAVITY_M_S2 = 9.81
_MOST_LOSS = 0.25  # assumed; the formula comes from sea trials, and overstates large losses


def shallow_water_loss(speed_kmh: float, section_m2: float, depth_m: float) -> float:
    """The share of her speed that a ship loses at equal power, by Lackenby's formula."""
    if depth_m <= 0:
        return _MOST_LOSS
    backflow = 0.1242 * max(section_m2 / depth_m**2 - 0.05, 0)
    waves = 1 - math.sqrt(math.tanh(_GRAVITY_M_S2 * depth_m / (speed_kmh / 3.6) ** 2))
    return min(backflow + waves, _MOST_LOSS)


class Pilot:
    """Arithmetic only: it knows the river and the calendar, and none of the draws.

    `draft_m` is the mean draft, and counts only with a hull. `speed_kmh` is what her power would
    give in deep, still water.
    """

    def __init__(self, scenario: Scenario) -> None:
        self._river, self._start_date = scenario.river, scenario.start_date
        self._hull = scenario.vessel.hull
        stretches = (*self._river.reaches, *self._river.closures)
        self._marks_km = {km for s in stretches for km in (s.from_km, s.to_km)}
        self._marks_km |= {lock.km for lock in self._river.locks}

    def marks_km(self, from_km: float, to_km: float) -> list[float]:
        """In the order sailed: both ends, each lock, and each end of a reach or a closure."""
        between = {km for km in self._marks_km if min(from_km, to_km) < km < max(from_km, to_km)}
        return sorted({from_km, to_km, *between}, reverse=to_km < from_km)

    def over_ground_kmh(
        self, from_km: float, to_km: float, month: int, draft_m: float, speed_kmh: float
    ) -> float:
        """Between two neighbouring marks."""
        river, km = self._river, (from_km + to_km) / 2
        if self._hull and (depth_m := river.mean_depth_m_at(km, month)) is not None:
            speed_kmh *= 1 - shallow_water_loss(speed_kmh, self._hull.beam_m * draft_m, depth_m)
        current_kmh = river.current_kmh_at(km, month)
        return max(speed_kmh + (current_kmh if to_km < from_km else -current_kmh), SLOWEST_KMH)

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

        It ends early at `until_h`, or when the month turns and the river with it.
        """
        month, month_end_h = _month_on(self._start_date, math.floor(start_h / 24))
        ground_kmh = self.over_ground_kmh(from_km, to_km, month, draft_m, speed_kmh)
        end_h, until_h = start_h + abs(to_km - from_km) / ground_kmh, min(until_h, month_end_h)
        if end_h <= until_h:
            return to_km, end_h
        sailed_km = math.copysign((until_h - start_h) * ground_kmh, to_km - from_km)
        return from_km + sailed_km, until_h

    def track(
        self,
        from_km: float,
        to_km: float,
        start_h: float,
        draft_m: float,
        speed_kmh: float,
        lock_h: Callable[[Lock], float],
    ) -> Iterator[tuple[float, float]]:
        """Each kilometre and hour of a leg at which her speed changes, from first to last.

        `lock_h` gives all her time at a lock, the wait and the passage.
        """
        locks, now_h = self._river.locks_between(from_km, to_km), start_h
        yield from_km, now_h
        for km, mark_km in pairwise([from_km, *self.marks_km(from_km, to_km)]):
            while km != mark_km:
                km, now_h = self.run(km, mark_km, now_h, draft_m, speed_kmh)
                yield km, now_h
            for lock in locks:
                if lock.km == km:
                    now_h += lock_h(lock)
                    yield km, now_h


@lru_cache(maxsize=4096)
def _month_on(start_date: date, day: int) -> tuple[int, float]:
    """The month, and the hour at which it ends."""
    time = time_at(start_date, 24 * day)
    years, month = divmod(time.month, 12)
    return time.month, 24.0 * (day + (datetime(time.year + years, month + 1, 1) - time).days)
