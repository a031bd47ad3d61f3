"""The clock, the event log, and a ship's passage from one port to the next."""

from collections.abc import Generator, Sequence
from typing import Any

import simpy

from voyagesim.model.record import Activity, Closed, Event
from voyagesim.model.river import Lock
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.itinerary import Stop, month_at

Process = Generator[simpy.Event, Any, None]

_TICKS_AN_HOUR = 3600  # whole ticks, so that simultaneous events keep their order


class Waterway:
    """Berths and locks are shared by the fleet."""

    def __init__(self, scenario: Scenario, closures: Sequence[Closed]) -> None:
        self.env = simpy.Environment()
        self.events: list[Event] = []
        self._scenario = scenario
        self._closures = sorted(closures, key=lambda closed: -closed.start_h)  # to come, next last
        self._in_force: list[Closed] = []
        river = scenario.river
        self._locks = {
            lock: simpy.PriorityResource(self.env, lock.ships_at_once) for lock in river.locks
        }
        self.berths = {  # a port that is called twice has the berths of its first line
            call.port: simpy.Resource(self.env, call.berths) for call in reversed(scenario.loop)
        }
        stretches = (*river.reaches, *river.closures)
        self._marks_km = {km for s in stretches for km in (s.from_km, s.to_km)}

    @property
    def now_h(self) -> float:
        return self.env.now / _TICKS_AN_HOUR

    def delay(self, hours: float) -> simpy.Event:
        return self.env.timeout(max(0, round(hours * _TICKS_AN_HOUR)))

    def spend(
        self,
        until: simpy.Event,
        stop: Stop,
        activity: Activity,
        place: str,
        km: tuple[float, float] | None = None,
    ) -> Process:
        """Wait for an event, and log the time that it took."""
        start_h = self.now_h
        yield until
        if self.now_h > start_h:
            times_h = round(start_h, 4), round(self.now_h, 4)
            km = km or (stop.call.km, stop.call.km)
            self.events.append(Event(stop.ship, activity, place, *times_h, *km, stop.number))

    def sail(self, stop: Stop, to_port: str, lock_waits_h: Sequence[float]) -> Process:
        """The leg is cut wherever the current may change, the river may close or a lock stands."""
        from_km, to_km = stop.call.km, stop.next_km
        assert to_km is not None
        locks = self._scenario.river.locks_between(from_km, to_km)
        waits_h = dict(zip(locks, lock_waits_h, strict=False))
        between = {km for km in self._marks_km if min(from_km, to_km) < km < max(from_km, to_km)}
        marks_km = sorted({from_km, to_km, *between, *(lock.km for lock in locks)})
        marks_km = marks_km if from_km < to_km else marks_km[::-1]
        for km, next_km in zip(marks_km, [*marks_km[1:], None], strict=True):
            for lock in locks:
                if lock.km == km:
                    yield from self._pass_lock(stop, lock, waits_h.get(lock, 0.0))
            if next_km is not None:
                yield from self._wait_until_open(stop, km, next_km)
                underway = self.delay(abs(next_km - km) / self._speed_kmh(km, next_km))
                yield from self.spend(underway, stop, "sailing", f"to {to_port}", (km, next_km))

    def _speed_kmh(self, from_km: float, to_km: float) -> float:
        """Over the ground."""
        month = month_at(self._scenario, self.now_h)
        current_kmh = self._scenario.river.current_kmh_at((from_km + to_km) / 2, month)
        return self._scenario.vessel.speed_kmh + (current_kmh if to_km < from_km else -current_kmh)

    def _pass_lock(self, stop: Stop, lock: Lock, wait_h: float) -> Process:
        km = lock.km, lock.km
        yield from self.spend(self.delay(wait_h), stop, "lock wait", lock.name, km)
        ordinary = stop.ship + 1 not in self._scenario.river.priority_ships
        with self._locks[lock].request(priority=ordinary) as turn:
            yield from self.spend(turn, stop, "lock wait", lock.name, km)
            yield from self.spend(self.delay(lock.passage_h), stop, "lock", lock.name, km)

    def _wait_until_open(self, stop: Stop, from_km: float, to_km: float) -> Process:
        """A ship that is already in a stretch when it closes sails on to the next mark."""
        while closed := self._closure_at((from_km + to_km) / 2):
            reopened = self.delay(closed.end_h - self.now_h)
            yield from self.spend(reopened, stop, "closure", closed.name, (from_km, from_km))

    def _closure_at(self, km: float) -> Closed | None:
        while self._closures and self._closures[-1].start_h <= self.now_h:
            self._in_force.append(self._closures.pop())
        soon_h = self.now_h + 1 / _TICKS_AN_HOUR
        self._in_force = [closed for closed in self._in_force if closed.end_h > soon_h]
        here = (c for c in self._in_force if min(c.from_km, c.to_km) < km < max(c.from_km, c.to_km))
        return next(here, None)
