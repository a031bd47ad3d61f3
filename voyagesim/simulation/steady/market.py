"""State a scenario as the flow's problem: each leg's room in a week's water, and the bookings."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from voyagesim.model.cargo.box import Booking, Box
from voyagesim.model.cargo.facts import box_like
from voyagesim.model.cargo.hazards import is_barred
from voyagesim.model.decision import Leg
from voyagesim.model.money import Costs, Work
from voyagesim.model.network import Network
from voyagesim.model.route import Service
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.vessel import Vessel
from voyagesim.planning.network.problem import Call, Demand, Hub, LegKey, Loop, Problem, Room
from voyagesim.planning.voyage.limits import slots_in_stacks, takes, unlike_stacks
from voyagesim.simulation.navigation.schedule import Schedule
from voyagesim.simulation.steady.timetable import Timetable

WEEK_H = 168.0


class Market:
    """A scenario's mean week, in the lowest water that is expected in the days from `from_h`."""

    def __init__(self, scenario: Scenario, from_h: float) -> None:
        self.scenario = scenario = scenario.mean_sailing()
        self._costs, water = scenario.costs or Costs(), scenario.water().known_at(from_h)
        self._has_freight = scenario.has_freight
        self.limits = [
            [water.leg_during(*one.way_to(other), from_h, from_h + WEEK_H) for one, other in legs]
            for legs in (line.legs for line in scenario.lines)
        ]
        self.intervals_h = [_interval_h(line, from_h) for line in scenario.lines]
        self._stacks = [unlike_stacks(line.vessel) for line in scenario.lines]
        self._barred: dict[Box, frozenset[LegKey]] = {}

    def problem(self, timetables: Sequence[Timetable]) -> Problem:
        loops = tuple(self._loop(service, times) for service, times in enumerate(timetables))
        hubs = {}
        if isinstance(self.scenario, Network):
            for port in (self.scenario.port(call.port) for call in self.scenario.loop):
                cost = self.transfer_cost(port.name) if self._has_freight else 0
                hubs[port.name] = Hub(cost, port.transfer_h)
        return Problem(loops, self._demands, hubs)

    def margin(self, line: Booking) -> float:
        """A box's freight, less its first and its last move."""
        return self._costs.profit(Work(revenue=self.scenario.freight_of(line) or 0, moves=2))

    def transfer_cost(self, port: str) -> float:
        assert isinstance(self.scenario, Network)
        return self.scenario.port(port).per_transfer - self._costs.profit(Work(moves=2))

    def cycle_h(self, service: int) -> float:
        """The hours that the timetable gives each ship for a round trip."""
        return self.intervals_h[service] * (self.scenario.lines[service].service or Service()).ships

    @cached_property
    def _demands(self) -> tuple[Demand, ...]:
        # A single service's lines stand for a sailing, and a network's for a week.
        times = 1 if isinstance(self.scenario, Network) else WEEK_H / self.intervals_h[0]
        demands = []
        for line in self.scenario.cargo:
            box = box_like(line, "", line.weight_t, 0, 0)
            worth = self.margin(line) if self._has_freight else box.teu
            use = Room(box.teu, box.teu * (box.size == 40), box.weight_t, box.reefer)
            trip = line.origin, line.destination
            demands.append(Demand(*trip, times * line.count, worth, use, self._barred_legs(box)))
        return tuple(demands)

    @cached_property
    def _rooms(self) -> list[list[Room]]:
        pairs = zip(self.scenario.lines, self.limits, strict=True)
        return [[_room(line.vessel, leg) for leg in legs] for line, legs in pairs]

    def _loop(self, service: int, times: Timetable) -> Loop:
        line, berths_h = self.scenario.lines[service], list(times.berths_h)
        if line.service:  # a ship that is back early waits for her next sailing
            berths_h[-1] = max(berths_h[-1], berths_h[0] + self.cycle_h(service))
        legs_h = [after - before for before, after in pairwise(berths_h)]
        ports, rooms = [call.port for call in line.loop], [*self._rooms[service], None]
        calls = map(Call, ports, berths_h, [*legs_h, 0.0], rooms, times.work_h)
        return Loop(line.name, tuple(calls), self.intervals_h[service])

    def _barred_legs(self, box: Box) -> frozenset[LegKey]:
        """The legs of ships that have no stack for a box, and those whose locks bar its goods."""
        if box not in self._barred:
            able = [any(takes(stack, box) for stack in stacks) for stacks in self._stacks]
            self._barred[box] = frozenset(
                (service, place)
                for service, legs in enumerate(self.limits)
                for place, leg in enumerate(legs)
                if not able[service] or is_barred(box.hazards, dict(leg.barred_imdg))
            )
        return self._barred[box]


def _interval_h(line: Scenario, from_h: float) -> float:
    """The hours between sailings. A single voyage counts as the only one of its week."""
    if not line.service:
        return WEEK_H
    if line.service.interval_days:
        return 24 * line.service.interval_days
    return Schedule(line).round_trip_h(from_h) / line.service.ships


def _room(vessel: Vessel, leg: Leg) -> Room:
    """What the whole ship may carry on a leg. A limit that her slots imply is left out."""
    slots = list(zip(vessel.stacks, slots_in_stacks(vessel, leg), strict=True))
    teu = sum(n for _, n in slots)
    forty_teu = sum(max(n - abs(s.steps[0] - s.steps[1]), 0) for s, n in slots if s.length == 40)
    plugs = sum(min(stack.plugs, n) for stack, n in slots)
    tonnes = sum(stack.limit_t for stack, n in slots if n)
    if vessel.hull:
        tonnes = min(tonnes, max(vessel.hull.most_cargo_t(leg.max_draft_m), 0))
    return Room(teu, _if_less(forty_teu, teu), tonnes, _if_less(plugs, teu))


def _if_less(limit: int, teu: int) -> float:
    return limit if limit < teu else math.inf
