"""A scheduler's arithmetic: how long the calls ahead take, with the cargo as booked."""

import math
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from voyagesim.model.river.features import Lock
from voyagesim.model.route import Call
from voyagesim.model.scenario import Arc, Scenario
from voyagesim.simulation.navigation.locks import booked_hours, booked_wait_h
from voyagesim.simulation.navigation.pilot import Pilot

_SAILINGS_SAMPLED = 24


class Load(NamedTuple):
    teu: int
    weight_t: float


def booked_loads(scenario: Scenario) -> list[Load]:
    """The booked cargo on the leg from each call of the loop, on an average sailing."""
    scenario = scenario.mean_sailing()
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
    """Times the calls ahead. It counts lock waits, but no closures, restows or queues.

    It knows the river as it is known at the start.
    """

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._booked = scenario.mean_sailing(), booked_hours(scenario)
        self._pilot = Pilot(scenario, scenario.water().known_at(scenario.start_h))

    def round_trips_h(self, sailings: int, interval_h: float | None = None) -> list[float]:
        """The round trip of each of the first sailings, or of an even sample of them."""
        service = self._scenario.service
        assert service
        if interval_h is None:
            interval_h = 24 * (service.interval_days or 0) or self.round_trip_h() / service.ships
        count = min(sailings, _SAILINGS_SAMPLED)
        sampled = (number * sailings // count for number in range(count))
        return [self.round_trip_h(n * interval_h, n % service.ships, n) for n in sampled]

    def round_trip_h(
        self, after_h: float = 0.0, ship: int = 0, sailing: int | None = None
    ) -> float:
        """The hours from berthing at the first call to arriving there again, at full speed."""
        scenario, start_h = self._scenario, self._scenario.start_h + after_h
        timetabled = scenario.service and scenario.service.interval_days
        now_h = berth_h = start_h + ((timetabled and scenario.loop[0].due_h) or 0)
        for place, call in enumerate(scenario.loop):
            if timetabled and call.due_h is not None:
                now_h = max(now_h, start_h + call.due_h)
            now_h = self._next_arrival_h(place, ship, sailing, now_h)
        return now_h - berth_h

    def usual_berthings_h(self) -> list[float]:
        """The hour of each call of the first sailing of a timetabled service.

        A ship that may slow down shares the time that she has to spare among her legs.
        """
        scenario, service = self._scenario, self._scenario.service
        assert service and service.interval_days
        hours = [scenario.start_h + (scenario.loop[0].due_h or 0)]
        for place, (_, after) in enumerate(scenario.legs):
            arrival_h = self._next_arrival_h(place, 0, None, hours[-1])
            hours.append(max(arrival_h, scenario.start_h + (after.due_h or 0)))
        vessel, cycle_h = scenario.vessel, 24 * service.interval_days * service.ships
        most = vessel.speed_kmh / (vessel.slowest_kmh or vessel.speed_kmh)
        stretch = max(min(most, cycle_h / (hours[-1] - hours[0] or cycle_h)), 1)
        return [
            hour if call.due_h else hours[0] + stretch * (hour - hours[0])
            for call, hour in zip(scenario.loop, hours, strict=False)
        ]

    def draft_m(self, place: int, depart_h: float) -> float:
        """Her mean draft with the booked cargo, on the leg from a call of the loop."""
        hull = self._scenario.vessel.hull
        if not hull:
            return 0.0
        leg = self._pilot.water.leg_at(*self._kms(place), depart_h)
        booked_m = hull.draft_with_m(self._loads[place].weight_t)
        return max(min(booked_m, hull.load_line_m, leg.max_draft_m), 0)

    def _next_arrival_h(self, place: int, ship: int, sailing: int | None, berth_h: float) -> float:
        def lock_h(lock: Lock, now_h: float) -> float:
            wait_h = booked_wait_h(self._booked.get((sailing, place, lock.name)), now_h)
            if wait_h is None:
                wait_h = self._pilot.water.mean_wait_h(lock, ship, now_h)
            return wait_h + lock.passage_h

        depart_h = berth_h + self.port_h[place]
        return self._pilot.arrival_h(
            *self._kms(place),
            depart_h,
            self.draft_m(place, depart_h),
            self._scenario.vessel.speed_kmh,
            lock_h,
        )

    def _kms(self, place: int) -> tuple[float, float]:
        loop = self._scenario.loop
        return loop[place].way_to(loop[(place + 1) % len(loop)])

    @cached_property
    def _loads(self) -> list[Load]:
        return booked_loads(self._scenario)

    @cached_property
    def rides(self) -> dict[Arc, float]:
        """The boxes between each two calls. If she is overbooked, only those that fit count."""
        scenario, size = self._scenario, len(self._scenario.loop)
        boxes: dict[Arc, float] = defaultdict(float)
        for line, arc in zip(scenario.cargo, scenario.arcs, strict=True):
            peak_teu = max(self._loads[leg % size].teu for leg in range(*arc))
            boxes[arc] += line.count * min(1, scenario.vessel.teu / max(peak_teu, 1))
        return boxes

    @cached_property
    def port_h(self) -> list[float]:
        """The hours at each call of the loop."""
        loop = self._scenario.loop
        moves = [0.0] * len(loop)
        for (origin, destination), boxes in self.rides.items():
            moves[origin] += boxes
            moves[destination % len(loop)] += boxes
        return list(map(stay_h, loop, moves))


def stay_h(call: Call, moves: float) -> float:
    return call.mooring_h + moves / (call.cranes * call.moves_per_hour)
