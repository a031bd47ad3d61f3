"""A scheduler's arithmetic: how long the calls ahead take, with the cargo as booked."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from voyagesim.model.river.features import Lock
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.itinerary import Stop
from voyagesim.simulation.navigation.pilot import Pilot

_PRUDENT_LOCK_WAIT = 2.5  # times the mean: about 24 waits in 25 are shorter
_THRIFTIEST = 1.5  # times the current c against her: there v³ / (v - c), her fuel a km, is least
_SPEED_STEP_KMH = 0.01
_SAILINGS_SAMPLED = 24


class Load(NamedTuple):
    teu: int
    weight_t: float


def booked_loads(scenario: Scenario) -> list[Load]:
    """The booked cargo on the leg from each call of the loop."""
    size = len(scenario.loop)
    teu, tonnes = [0] * size, [0.0] * size
    for line, arc in zip(scenario.cargo, scenario.arcs, strict=True):
        for leg in range(*arc):
            teu[leg % size] += line.count * line.size // 20
            tonnes[leg % size] += line.count * line.weight_t
    return list(map(Load, teu, tonnes))


def ships_needed(round_trip_h: float, interval_days: float) -> int:
    return max(math.ceil(round(round_trip_h / (24 * interval_days), 6)), 1)


class Schedule:
    """Times the calls ahead. It counts mean lock waits, but no closures, restows or queues."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._pilot = scenario, Pilot(scenario)

    def round_trips_h(self, sailings: int, interval_h: float | None = None) -> list[float]:
        """The round trip of each of the first sailings, or of an even sample of them."""
        service = self._scenario.service
        assert service
        if interval_h is None:
            interval_h = 24 * (service.interval_days or 0) or self.round_trip_h() / service.ships
        count = min(sailings, _SAILINGS_SAMPLED)
        sampled = (number * sailings // count for number in range(count))
        return [self.round_trip_h(n * interval_h, n % service.ships) for n in sampled]

    def round_trip_h(self, start_h: float = 0.0, ship: int = 0) -> float:
        """The hours from berthing at the first call to arriving there again, at full speed."""
        scenario = self._scenario
        timetabled = scenario.service and scenario.service.interval_days
        now_h = berth_h = start_h + ((timetabled and scenario.loop[0].due_h) or 0)
        for place, call in enumerate(scenario.loop):
            if timetabled and call.due_h is not None:
                now_h = max(now_h, start_h + call.due_h)
            now_h = self._next_arrival_h(place, ship, now_h, scenario.vessel.speed_kmh, 1.0)
        return now_h - berth_h

    def eased_kmh(
        self, stops: Sequence[Stop], km: float, now_h: float, draft_m: float
    ) -> float | None:
        """The least speed that brings her from `km` to the last of `stops` on time.

        None if she needs her service speed. She has already passed any lock at `km` itself.
        """
        vessel, (stop, *between, last) = self._scenario.vessel, stops
        assert vessel.slowest_kmh and last.due_h is not None and stop.next_km is not None
        to_km, due_h = stop.next_km, last.due_h

        def lock_h(lock: Lock) -> float:
            return 0 if lock.km == km else self._lock_h(lock, stop.ship, _PRUDENT_LOCK_WAIT)

        def on_time(speed_kmh: float) -> bool:
            end_h = self._pilot.arrival_h(km, to_km, now_h, draft_m, speed_kmh, lock_h)
            for later in between:
                end_h = self._next_arrival_h(
                    later.place, stop.ship, end_h, speed_kmh, _PRUDENT_LOCK_WAIT
                )
            return round(end_h - due_h, 6) <= 0

        slowest_kmh = max(vessel.slowest_kmh, _THRIFTIEST * self._against_kmh(km, to_km, now_h))
        steps = range(math.floor(round((vessel.speed_kmh - slowest_kmh) / _SPEED_STEP_KMH, 6)))
        spared = bisect_left(
            steps, True, key=lambda n: not on_time(vessel.speed_kmh - (n + 1) * _SPEED_STEP_KMH)
        )
        return round(vessel.speed_kmh - spared * _SPEED_STEP_KMH, 6) if spared else None

    def _against_kmh(self, from_km: float, to_km: float, now_h: float) -> float:
        """The strongest current against her."""
        water = self._pilot.water
        stretches = pairwise(water.marks_km(from_km, to_km) if to_km > from_km else ())
        return max((water.at(sum(ends) / 2, now_h).current_kmh for ends in stretches), default=0)

    def _next_arrival_h(
        self, place: int, ship: int, berth_h: float, speed_kmh: float, lock_factor: float
    ) -> float:
        loop, depart_h = self._scenario.loop, berth_h + self._port_h[place]
        kms = loop[place].km, loop[(place + 1) % len(loop)].km
        return self._pilot.arrival_h(
            *kms,
            depart_h,
            self._draft_m(place, kms, depart_h),
            speed_kmh,
            lambda lock: self._lock_h(lock, ship, lock_factor),
        )

    def _lock_h(self, lock: Lock, ship: int, wait_factor: float) -> float:
        return wait_factor * self._scenario.river.mean_wait_h(lock, ship) + lock.passage_h

    def _draft_m(self, place: int, kms: tuple[float, float], depart_h: float) -> float:
        hull = self._scenario.vessel.hull
        if not hull:
            return 0.0
        leg = self._pilot.water.leg_at(*kms, depart_h)
        booked_m = hull.draft_with_m(self._loads[place].weight_t)
        return max(min(booked_m, hull.load_line_m, leg.max_draft_m), 0)

    @cached_property
    def _loads(self) -> list[Load]:
        return booked_loads(self._scenario)

    @cached_property
    def _port_h(self) -> list[float]:
        """The hours at each call. If she is overbooked, only the cargo that fits is counted."""
        scenario, size = self._scenario, len(self._scenario.loop)
        moves = [0.0] * size
        for line, (origin, destination) in zip(scenario.cargo, scenario.arcs, strict=True):
            peak_teu = max(self._loads[leg % size].teu for leg in range(origin, destination))
            boxes = line.count * min(1, scenario.vessel.teu / max(peak_teu, 1))
            moves[origin] += boxes
            moves[destination % size] += boxes
        return [
            call.mooring_h + count / (call.cranes * call.moves_per_hour)
            for call, count in zip(scenario.loop, moves, strict=True)
        ]
