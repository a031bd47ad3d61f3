"""The clock, the event log, and a ship's passage from one port to the next."""

import math
from collections.abc import Generator, Iterable, Sequence
from statistics import median
from typing import Any

import simpy

from voyagesim.model.results.record import Activity, CallRecord, Closed, Event
from voyagesim.model.river.features import Lock
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.itinerary import Stop
from voyagesim.simulation.navigation.expected import past_calls
from voyagesim.simulation.navigation.helm import Helm
from voyagesim.simulation.navigation.locks import booked_hours, booked_wait_h
from voyagesim.simulation.navigation.lookout import Approach, Hold, Lookout
from voyagesim.simulation.navigation.past import retraced
from voyagesim.simulation.navigation.pilot import Pilot

Process = Generator[simpy.Event, Any, None]

_TICKS_AN_HOUR = 3600  # whole ticks, so that simultaneous events keep their order


class Commons:
    """The clock, and the berths and locks that all ships share."""

    def __init__(self, scenario: Scenario) -> None:
        env = self.env = simpy.Environment()
        locks = scenario.river.locks
        self.locks = {lock: simpy.PriorityResource(env, lock.ships_at_once) for lock in locks}
        # A service's first line at a port gives its berths. Of several services, the most holds.
        firsts = ({call.port: call.berths for call in reversed(s.loop)} for s in scenario.lines)
        berths = sorted((count, port) for each in firsts for port, count in each.items())
        self.berths = {port: simpy.Resource(env, count) for count, port in berths}

    def run(self, ships: Iterable[simpy.Process]) -> None:
        self.env.run(until=self.env.all_of(ships))  # unlike a bare run, this raises on a deadlock


class Waterway:
    """Sails the legs of one service, and keeps its event log."""

    def __init__(
        self,
        scenario: Scenario,
        closures: Sequence[Closed],
        stops: Sequence[Stop],
        commons: Commons,
    ) -> None:
        self.env, self._locks, self.berths = commons.env, commons.locks, commons.berths
        self.events: list[Event] = []
        self._scenario, self._stops = scenario, stops
        self._pilot, self._helm = Pilot(scenario, scenario.water()), Helm(scenario)
        self._lookout, self._booked = Lookout(scenario, self._pilot), booked_hours(scenario)
        self.past = past_calls(scenario, stops)  # the times of those that have sailed
        self._logged_kmh: dict[tuple[int, float], float | None] = {}  # by call and hour
        self._closures = sorted(closures, key=lambda closed: -closed.start_h)  # to come, next last
        self._in_force: list[Closed] = []

    @property
    def now_h(self) -> float:
        return self.env.now / _TICKS_AN_HOUR

    def repeat_speeds(self, log: Iterable[Event]) -> None:
        """Sail at the speeds of an earlier log, which another release may have chosen."""
        self._logged_kmh = {
            (event.call, event.start_h): event.eased_kmh
            for event in log
            if event.activity == "sailing"
        }

    def delay(self, hours: float) -> simpy.Event:
        return self.env.timeout(max(0, round(hours * _TICKS_AN_HOUR)))

    def spend(
        self,
        until: simpy.Event,
        stop: Stop,
        activity: Activity,
        place: str,
        km: tuple[float, float] | None = None,
        eased_kmh: float | None = None,
        why: str | None = None,
    ) -> Process:
        """Wait for an event, and log the time that it took."""
        start_h = self.now_h
        yield until
        if self.now_h > start_h:
            times_h = round(start_h, 4), round(self.now_h, 4)
            km = km or (stop.call.km, stop.call.km)
            if stop.call.leg_km:
                km = self._between_ports(stop, km[0]), self._between_ports(stop, km[1])
            self.events.append(
                Event(stop.ship, activity, place, *times_h, *km, stop.number, eased_kmh, why)
            )

    def _between_ports(self, stop: Stop, km: float) -> float:
        """Log a place on open water as so far from the km of one port to that of the next."""
        here, there = ((self._scenario.loop * 2)[stop.place + n].km for n in (0, 1))
        return round(here + (there - here) * (stop.call.km - km) / (stop.call.leg_km or 1), 3)

    def sail(self, stop: Stop, call: CallRecord) -> Process:
        """Sail one leg, in parts that end where the river may change or close, or has a lock."""
        from_km, to_km = stop.call.km, stop.next_km
        assert to_km is not None
        locks = self._scenario.river.locks_between(from_km, to_km)
        waits_h = dict(zip(locks, call.draw.lock_waits_h, strict=False))
        hull, afloat = self._scenario.vessel.hull, call.condition.afloat
        draft_m = hull.draft_m(afloat.displacement_t) if hull and afloat else 0.0
        if past := self.past.get(stop.number + 1):
            yield from self._retrace(stop, draft_m, past.arrive_h)
            return
        km, ran_until_h, eased_kmh, given_up = from_km, None, None, set[str]()
        for mark_km in self._pilot.water.marks_km(from_km, to_km):
            while km != mark_km:
                yield from self._wait_until_open(stop, km, mark_km)
                if self.now_h != ran_until_h:  # she gets under way, and works out her speed
                    eased_kmh = self._eased_kmh(stop, km, draft_m)
                end_km = mark_km
                approach = afloat and Approach(km, mark_km, to_km, afloat, given_up)
                if approach and self._lookout.hold(approach, self.now_h, eased_kmh):
                    hold, eased_kmh = self._lookout.hold(approach, self.now_h), None  # she hurries
                    if hold and hold.km == km:
                        given_up |= yield from self._wait_for_water(stop, approach, hold)
                        continue
                    end_km = hold.km if hold else mark_km
                km = yield from self._run(stop, km, end_km, draft_m, eased_kmh)
                ran_until_h = self.now_h
            for lock in locks:
                if lock.km == km:
                    yield from self._pass_lock(stop, lock, waits_h.get(lock, 0.0))

    def _retrace(self, stop: Stop, draft_m: float, by_h: float) -> Process:
        """Log a leg that she has really sailed. Nothing on it is left to chance."""
        after = self._stops[stop.number + 1]
        speed_kmh = self._scenario.vessel.speed_kmh
        for step in retraced(self._pilot, stop, after, (self.now_h, by_h), draft_m, speed_kmh):
            until = self.delay(step.end_h - self.now_h)
            yield from self.spend(until, stop, step.activity, step.place, step.km)

    def _wait_for_water(
        self, stop: Stop, approach: Approach, hold: Hold
    ) -> Generator[simpy.Event, Any, set[str]]:
        """Wait before a place until she can pass. Returns its name if she has to give up."""
        clear_h = self._lookout.clear_h(approach, hold, self.now_h)
        hours = clear_h - self.now_h if clear_h else self._lookout.hopeful_h(approach, hold)
        if hours:
            km = hold.km, hold.km
            yield from self.spend(
                self.delay(hours), stop, hold.activity, hold.place, km, why=hold.why
            )
        return set() if clear_h else {hold.place}

    def _run(
        self, stop: Stop, km: float, mark_km: float, draft_m: float, eased_kmh: float | None
    ) -> Generator[simpy.Event, Any, float]:
        """Sail towards a mark, and return the kilometre reached. A change of the river stops it."""
        closing = (c.start_h for c in reversed(self._closures) if _covers(c, (km + mark_km) / 2))
        speed_kmh = eased_kmh or self._scenario.vessel.speed_kmh
        end_km, end_h = self._pilot.run(
            km, mark_km, self.now_h, draft_m, speed_kmh, until_h=next(closing, math.inf)
        )
        if end_km != mark_km:  # rounding must not take her out of the stretch
            end_km = median((km, round(end_km, 3), mark_km))
        bound_for = f"to {self._stops[stop.number + 1].call.port}"
        underway = self.delay(end_h - self.now_h)
        yield from self.spend(underway, stop, "sailing", bound_for, (km, end_km), eased_kmh)
        return end_km

    def _eased_kmh(self, stop: Stop, km: float, draft_m: float) -> float | None:
        vessel = self._scenario.vessel
        if not vessel.slowest_kmh:
            return None
        logged_kmh = self._logged_kmh.get((stop.number, round(self.now_h, 4)), math.nan)
        if logged_kmh is None or vessel.slowest_kmh <= logged_kmh < vessel.speed_kmh:
            return logged_kmh
        ahead = self._stops[stop.number : stop.number + len(self._scenario.loop) + 1]
        return self._helm.eased_kmh(ahead, km, self.now_h, draft_m, self.now_h)

    def _pass_lock(self, stop: Stop, lock: Lock, drawn_h: float) -> Process:
        km, river = (lock.km, lock.km), self._scenario.river
        wait_h = booked_wait_h(self._booked.get((stop.sailing, stop.place, lock.name)), self.now_h)
        ordinary = wait_h is None and stop.ship + 1 not in river.priority_ships
        if wait_h is None:
            mean_h = self._pilot.water.mean_wait_h(lock, stop.ship, self.now_h)
            usual_h = river.usual_wait_h(lock, stop.ship)
            wait_h = drawn_h * (mean_h / usual_h) if usual_h else drawn_h
        yield from self.spend(self.delay(wait_h), stop, "lock wait", lock.name, km)
        with self._locks[lock].request(priority=ordinary) as turn:
            yield from self.spend(turn, stop, "lock wait", lock.name, km)
            yield from self.spend(self.delay(lock.passage_h), stop, "lock", lock.name, km)

    def _wait_until_open(self, stop: Stop, from_km: float, to_km: float) -> Process:
        """Wait while the stretch ahead is closed: at its edge, or at anchor inside it."""
        while closed := self._closure_at((from_km + to_km) / 2):
            reopened = self.delay(closed.end_h - self.now_h)
            yield from self.spend(reopened, stop, "closure", closed.name, (from_km, from_km))

    def _closure_at(self, km: float) -> Closed | None:
        soon_h = self.now_h + 1 / _TICKS_AN_HOUR
        while self._closures and self._closures[-1].start_h <= soon_h:
            self._in_force.append(self._closures.pop())
        self._in_force = [closed for closed in self._in_force if closed.end_h > soon_h]
        return next((closed for closed in self._in_force if _covers(closed, km)), None)


def _covers(closed: Closed, km: float) -> bool:
    return min(closed.from_km, closed.to_km) < km < max(closed.from_km, closed.to_km)
