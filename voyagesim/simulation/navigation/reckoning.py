"""Foretell the river's limits: the tightest at any time when the ship may be in each reach.

Two ships are sailed on paper. One is light and never waits; the other is deep, and meets each
delay's mean and three standard deviations of their sum. After a worse delay she may have to wait.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from voyagesim.model.decision import Leg
from voyagesim.model.river.features import LOCK_WAIT_CV, MONTH_H, Closure, Lock
from voyagesim.model.river.water import Stay
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.itinerary import Stop
from voyagesim.simulation.navigation.locks import booked_hours
from voyagesim.simulation.navigation.pilot import Pilot

_DEVIATIONS = 3.0
_MORE_MOVES = 1.25  # than are booked, for restows and late cargo


@dataclass(slots=True)
class _Window:
    """The earliest and latest hour at which the ship gets to where the reckoning has come."""

    early_h: float
    late_h: float
    variance_h2: float = 0.0

    def allow(self, mean_h: float, deviation_h: float) -> None:
        """Add a delay to the latest hour. Independent delays add up by their variances."""
        before_h = math.sqrt(self.variance_h2)
        self.variance_h2 += deviation_h**2
        self.late_h += mean_h + _DEVIATIONS * (math.sqrt(self.variance_h2) - before_h)

    def wait_until(self, hours: float) -> None:
        self.early_h = max(self.early_h, hours)
        if self.late_h <= hours:
            self.late_h, self.variance_h2 = hours, 0.0


class Reckoning:
    """Foretells the limits of the legs ahead with no draws, from what is known of the water."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._river, vessel = scenario, scenario.river, scenario.vessel
        self._truth, self._booked = scenario.water(), booked_hours(scenario)
        self._water, self._pilot = self._truth, Pilot(scenario, self._truth)
        self._deep_m = vessel.hull.load_line_m if vessel.hull else 0.0
        self._others = scenario.service.ships - 1 if scenario.service else 0
        bay_teu = [0] * (vessel.bays + 1)
        for stack in vessel.stacks:
            bay_teu[stack.bay_index] += stack.teu
        self._longest_crane = 2 * max(map(sum, pairwise(bay_teu)))  # two bays emptied and filled

    def legs(self, stops: Sequence[Stop], now_h: float, moves: Mapping[int, int]) -> Iterator[Leg]:
        """The limits from each stop to the next. `moves` are those expected, by call number."""
        window, feared = _Window(now_h, now_h), self._truth
        if self._scenario.planner.policy != "hindsight":
            self._water, feared = self._truth.known_at(now_h), self._truth.feared_at(now_h)
            self._pilot = Pilot(self._scenario, self._water)
        for index, stop in enumerate(stops):
            if stop.next_km is None:
                return
            window.wait_until(stop.not_before_h)
            self._work(window, stop, moves[stop.number], at_berth=not index)
            if stop.left_h is not None and not index:
                window = _Window(stop.left_h, stop.left_h)
            self._ease(window, stop, stop.next_km, stops[index + 1 :])
            stays = list(self._sail(window, stop, stop.next_km))
            yield feared.leg(stop.call.km, stop.next_km, stays)

    def _work(self, window: _Window, stop: Stop, moves: int, at_berth: bool) -> None:
        call, cv = stop.call, self._scenario.uncertainty.port_time_cv
        busiest = max(moves / call.cranes, min(moves, self._longest_crane))
        stay_h = call.mooring_h + _MORE_MOVES * busiest / call.moves_per_hour
        if self._others >= call.berths and not at_berth:
            window.allow(0, stay_h)
        window.allow(stay_h, cv * stay_h)
        window.early_h += 0 if cv else call.mooring_h

    def _ease(self, window: _Window, stop: Stop, to_km: float, later: Sequence[Stop]) -> None:
        """Make the latest hour later by the time that she may lose by sailing slowly."""
        vessel = self._scenario.vessel
        due_h = next((s.due_h for s in later if s.ship == stop.ship and s.due_h), None)
        if vessel.slowest_kmh and due_h is not None:
            way = stop.call.km, to_km, window.early_h, self._deep_m
            slow_h, full_h = (
                self._pilot.arrival_h(*way, speed_kmh, lambda lock, _: lock.passage_h)
                for speed_kmh in (vessel.slowest_kmh, vessel.speed_kmh)
            )
            window.late_h += max(0, min(slow_h, due_h) - full_h)

    def _sail(self, window: _Window, stop: Stop, to_km: float) -> Iterator[Stay]:
        """Move the window along a leg, and yield when she may be in each part of it."""
        locks = self._water.locks_between(stop.call.km, to_km)
        for km, mark_km in pairwise([stop.call.km, *self._water.marks_km(stop.call.km, to_km)]):
            entered_h = window.early_h
            self._cross(window, km, mark_km)
            for lock in (lock for lock in locks if lock.km == mark_km):
                self._lock(window, stop, lock)
            yield Stay(km, mark_km, entered_h, window.late_h)

    def _lock(self, window: _Window, stop: Stop, lock: Lock) -> None:
        booked_h = self._booked.get((stop.sailing, stop.place, lock.name), -math.inf)
        wait_h = self._water.mean_wait_h(lock, stop.ship, window.early_h, window.late_h)
        if window.late_h <= booked_h:  # she is sure to be in time
            wait_h = 0
        if window.early_h <= booked_h:
            window.wait_until(booked_h)
        window.allow(wait_h + lock.passage_h, LOCK_WAIT_CV * wait_h)
        window.allow(0, lock.passage_h * (self._others >= lock.ships_at_once))
        window.early_h += lock.passage_h

    def _cross(self, window: _Window, km: float, mark_km: float) -> None:
        closures = [closure for closure in self._river.closures if closure.meets(km, mark_km)]
        entered_h, late_h = window.early_h, window.late_h
        window.early_h = self._reached_h(km, mark_km, entered_h, 0.0, closures)
        crossing_h = self._reached_h(km, mark_km, late_h, self._deep_m, ()) - late_h
        for closure in (closure for closure in closures if closure.per_month):
            if self._water.may_close(closure, entered_h, late_h + crossing_h):
                window.allow(*random_hold_h(closure, abs(mark_km - km), crossing_h))
        window.late_h = self._reached_h(km, mark_km, window.late_h, self._deep_m, closures)

    def _reached_h(
        self, km: float, mark_km: float, now_h: float, draft_m: float, closures: Sequence[Closure]
    ) -> float:
        """The hour at which she reaches a mark, waiting for closures that have a date."""
        dated = sorted((24 * c.start_day, c.hours) for c in closures if c.start_day is not None)
        speed_kmh = self._scenario.vessel.speed_kmh
        for start_h, hours in [*dated, (math.inf, 0)]:
            while km != mark_km and now_h < start_h:
                km, now_h = self._pilot.run(km, mark_km, now_h, draft_m, speed_kmh, start_h)
            if km != mark_km:
                now_h = max(now_h, start_h + hours)
        return now_h


def random_hold_h(closure: Closure, km: float, crossing_h: float) -> tuple[float, float]:
    """The mean and deviation of the time that a random closure holds her, over `km`.

    Its spells have exponential lengths. She meets those that begin while she is in the stretch,
    and any that is in force when she comes.
    """
    exposed_h = crossing_h + closure.hours * km / abs(closure.to_km - closure.from_km)
    spells = (closure.per_month or 0) * exposed_h / MONTH_H
    return spells * closure.hours, math.sqrt(2 * spells) * closure.hours
