"""Choose a ship's speed for the timetable. docs/reference/river.md gives the method."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from voyagesim.model.river.features import LOCK_WAIT_CV, Lock
from voyagesim.model.route import Service
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.itinerary import Stop
from voyagesim.simulation.navigation.locks import booked_hours
from voyagesim.simulation.navigation.pace import Pace, Stage
from voyagesim.simulation.navigation.pilot import Pilot
from voyagesim.simulation.navigation.reckoning import random_hold_h
from voyagesim.simulation.navigation.schedule import Schedule

_THRIFTIEST = 1.5  # times the current c against her: there v³ / (v - c), her fuel a km, is least
_SPEED_STEP_KMH = 0.01
_SPEEDS_TIMED = 4  # those between are interpolated
_SPEEDS_WEIGHED = 21
_IN_HAND_H = 1.0  # assumed; she means to be so early for a booked lock time


class Way(NamedTuple):
    """What lies between a ship and her next fixed time. She has passed any lock at `km`."""

    stops: Sequence[Stop]  # from the one that she has left to the timetabled call
    km: float
    now_h: float
    draft_m: float
    due_h: float
    lock: Lock | None = None  # on the last leg, if the way ends there at a booked time


class _Run(NamedTuple):
    """A run at one speed to a lock or a call, and the time that she then loses."""

    hours: float
    sure_h: float
    delay_h: float  # the mean of what is left to chance
    variance_h2: float


class Helm:
    """Slows the ships of a scenario down as far as their punctuality allows."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._truth = scenario, scenario.water()
        self._pilot, self._booked = Pilot(scenario, self._truth), booked_hours(scenario)
        self._schedule = Schedule(scenario)
        self._full_kmh = scenario.vessel.speed_kmh
        self._slowest_kmh = scenario.vessel.slowest_kmh or self._full_kmh
        self._timed_kmh, self._weighed_kmh = (
            np.geomspace(self._slowest_kmh, self._full_kmh, count)
            for count in (_SPEEDS_TIMED, _SPEEDS_WEIGHED)
        )
        self._paces: dict[int, tuple[tuple[int, float], Pace]] = {}  # by ship, with its goal

    def eased_kmh(
        self, ahead: Sequence[Stop], km: float, now_h: float, draft_m: float, known_h: float
    ) -> float | None:
        """Her speed until the next lock, call or closure. None if she needs her service speed.

        `ahead` starts with the stop that she has left. She knows the river as it is at `known_h`.
        """
        if self._slowest_kmh >= self._full_kmh or not (way := self._way(ahead, km, now_h, draft_m)):
            return None
        self._pilot = Pilot(self._scenario, self._truth.known_at(known_h))
        runs = list(self._runs(way, self._full_kmh))
        risky = any(run.variance_h2 for run in runs)
        speed_kmh = self._paced_kmh(way, runs) if risky else self._steady_kmh(way)
        return round(speed_kmh, 6) if speed_kmh < self._full_kmh - _SPEED_STEP_KMH / 2 else None

    def _way(self, ahead: Sequence[Stop], km: float, now_h: float, draft_m: float) -> Way | None:
        """The way to her next booked lock time or timetabled call, whichever she comes to first."""
        for count, (stop, after) in enumerate(pairwise(ahead), 2):
            if after.ship != stop.ship:
                break
            for lock in self._locks(stop, km if count == 2 else None):
                booked_h = self._booked.get((stop.sailing, stop.place, lock.name), -math.inf)
                if booked_h >= now_h:
                    return Way(ahead[:count], km, now_h, draft_m, booked_h - _IN_HAND_H, lock)
            if after.due_h is not None:
                return Way(ahead[:count], km, now_h, draft_m, after.due_h)
        return None

    def _locks(self, stop: Stop, km: float | None) -> list[Lock]:
        """The locks of a leg, or those that are left if she is at `km` on it."""
        locks = self._truth.locks_between(stop.call.km if km is None else km, stop.to_km)
        return [lock for lock in locks if lock.km != km]

    def _steady_kmh(self, way: Way) -> float:
        """The least speed that brings her in on time, where nothing ahead is left to chance."""
        least_kmh = max(self._slowest_kmh, _THRIFTIEST * self._against_kmh(way))
        steps = math.floor(round((self._full_kmh - least_kmh) / _SPEED_STEP_KMH, 6))

        def is_late(spared: int) -> bool:
            runs = self._runs(way, self._full_kmh - spared * _SPEED_STEP_KMH)
            return round(_spare_h(way, runs), 6) < 0

        if steps > 0 and is_late(steps):
            steps = bisect_left(range(1, steps), True, key=is_late)
        return self._full_kmh - steps * _SPEED_STEP_KMH

    def _paced_kmh(self, way: Way, runs: Sequence[_Run]) -> float:
        """Her speed by the plan that she made on leaving her last timetabled call."""
        spare_h, last = _spare_h(way, runs), way.stops[-1]
        goal = last.number, way.due_h
        if last.ship not in self._paces or self._paces[last.ship][0] != goal:
            self._paces[last.ship] = goal, self._pace(way, runs, spare_h)
        speed_kmh = self._paces[last.ship][1].speed_kmh(len(runs), runs[0].hours, spare_h)
        return max(round(speed_kmh, 2), self._slowest_kmh)

    def _pace(self, way: Way, runs: Sequence[_Run], spare_h: float) -> Pace:
        timed, weighed = self._timed_kmh, self._weighed_kmh
        slower = (self._runs(way, speed_kmh) for speed_kmh in timed[:-1].tolist())
        stages = []
        for *others, run in zip(*slower, runs, strict=True):
            rates = [1 / max(each.hours, 1e-9) for each in (*others, run)]  # near linear in speed
            stages.append(Stage(1 / np.interp(weighed, timed, rates), run.delay_h, run.variance_h2))
        service = self._scenario.service or Service()
        grace_h = 0 if way.lock else service.punctual_within_h
        return Pace(weighed, stages, spare_h, grace_h, service.target_punctuality)

    def _runs(self, way: Way, speed_kmh: float) -> Iterator[_Run]:
        """Sail the way on paper at one speed, with average delays."""
        km, now_h, draft_m = way.km, way.now_h, way.draft_m
        for stop, after in pairwise(way.stops):
            if stop is not way.stops[0]:
                km, draft_m = stop.call.km, self._schedule.draft_m(stop.place, now_h)
            for lock in (*self._locks(stop, km if stop is way.stops[0] else None), None):
                to_km = lock.km if lock else stop.to_km
                hours = self._pilot.arrival_h(km, to_km, now_h, draft_m, speed_kmh) - now_h
                ends = after is way.stops[-1] and lock is way.lock
                halt = (0, 0, 0) if ends else self._halt(lock, after, now_h + hours)
                sure_h, delay_h, variance_h2 = halt[0], halt[1], halt[2] ** 2
                for mean_h, spread_h in self._holds_h(km, to_km, now_h, hours):
                    delay_h, variance_h2 = delay_h + mean_h, variance_h2 + spread_h**2
                yield _Run(hours, sure_h, delay_h, variance_h2)
                if ends:
                    return
                km, now_h = to_km, now_h + hours + sure_h + delay_h

    def _halt(self, lock: Lock | None, after: Stop, now_h: float) -> tuple[float, float, float]:
        """The sure hours at a lock or else at a call, and a delay's mean and deviation."""
        if lock:
            wait_h = self._truth.mean_wait_h(lock, after.ship, now_h)
            return lock.passage_h, wait_h, LOCK_WAIT_CV * wait_h
        stay_h, cv = self._schedule.port_h[after.place], self._scenario.uncertainty.port_time_cv
        return (0, stay_h, cv * stay_h) if cv else (stay_h, 0, 0)

    def _holds_h(
        self, km: float, to_km: float, now_h: float, hours: float
    ) -> Iterator[tuple[float, float]]:
        """The mean and deviation of the time that each random closure may hold her on a run."""
        low_km, high_km = sorted((km, to_km))
        for closure in self._scenario.river.closures:
            first_km, last_km = sorted((closure.from_km, closure.to_km))
            inside_km = min(high_km, last_km) - max(low_km, first_km)
            exposed = closure.per_month and inside_km > 0
            if exposed and self._pilot.water.may_close(closure, now_h, now_h + hours):
                yield random_hold_h(closure, inside_km, hours * inside_km / (high_km - low_km))

    def _against_kmh(self, way: Way) -> float:
        """The strongest current against her on this leg."""
        water, to_km = self._pilot.water, way.stops[0].to_km
        stretches = pairwise(water.marks_km(way.km, to_km) if to_km > way.km else ())
        return max((water.at(sum(kms) / 2, way.now_h).current_kmh for kms in stretches), default=0)


def _spare_h(way: Way, runs: Iterable[_Run]) -> float:
    """How early she would be with none of the delays that are left to chance."""
    return way.due_h - way.now_h - sum(run.hours + run.sure_h for run in runs)
