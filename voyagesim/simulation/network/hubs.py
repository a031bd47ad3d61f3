"""The boxes that change ship: bound for a hub and booked on the next ship, or waiting for her."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from voyagesim.model.cargo.box import Box, Lot
from voyagesim.model.network import Network
from voyagesim.model.route import Ride
from voyagesim.simulation.itinerary import Stop


class Timetable(NamedTuple):
    """A service's stops, and when she usually berths at each and leaves it."""

    stops: Sequence[Stop]
    berth_h: Sequence[float]
    leave_h: Sequence[float]


@dataclass(slots=True)
class _Transfer:
    """A box that is bound for a hub, or lies there."""

    box: Box  # as it will be on its next ride
    ride: Ride
    ready_h: float  # an estimate until it has landed
    has_missed: bool = False


class Hubs:
    """Books each box on the first ship that it should catch, by the usual times of both."""

    def __init__(self, network: Network, timetables: Sequence[Timetable]) -> None:
        self._network, self._timetables = network, timetables
        self._transfers: dict[str, _Transfer] = {}
        # By service and place; and then by service and stop.
        self._ashore: dict[tuple[int, int], dict[str, _Transfer]] = defaultdict(dict)
        self._departures: dict[tuple[int, int], list[tuple[float, int]]] = defaultdict(list)
        self._expected: dict[tuple[int, int], dict[Hashable, Lot]] = defaultdict(dict)
        self._gone: set[tuple[int, int]] = set()
        # By a box's id, or by the name of a lot that is only a booking so far.
        self._booked_on: dict[Hashable, list[tuple[int, int]]] = {}
        self._owing: dict[Hashable, set[int]] = {}
        self._owed = [0] * len(timetables)
        self.waiting_teu = [0] * len(timetables)  # for each service
        for service, (stops, berth_h, _) in enumerate(timetables):
            size = len(network.lines[service].loop)
            for stop, last in zip(stops, stops[size:], strict=False):
                if stop.ship == last.ship:  # she has a round left in which to deliver
                    self._departures[service, stop.place].append(
                        (berth_h[stop.number], stop.number)
                    )
        self._loading = {(s, n) for (s, _), times in self._departures.items() for _, n in times}
        for times in self._departures.values():
            times.sort()

    def needs(self, service: int) -> bool:
        """Whether a box has yet to change to this service."""
        return self._owed[service] > 0

    def expected(self, service: int, stop: Stop) -> Iterable[Lot]:
        """The boxes that are booked to change to a ship at one of her calls."""
        return self._expected.get((service, stop.number), {}).values()

    def ready(self, service: int, stop: Stop, now_h: float, most: int) -> list[Box]:
        """The boxes that may change to a ship that berths now, longest waiting first."""
        if stop.next_km is None or (service, stop.number) not in self._loading:
            return []
        ashore = self._ashore[service, stop.place].values()
        return list(islice((each.box for each in ashore if each.ready_h <= now_h), most))

    def foresee(self, key: Hashable, service: int, lot: Lot, late_h: float = 0) -> _Transfer:
        """Book the later rides of a lot that is on a ship, or is booked on one."""
        transfer = self._next(service, lot.box, late_h)
        self._book(key, transfer, lot.count)
        return transfer

    def forget(self, key: Hashable) -> None:
        for call in self._booked_on.pop(key, ()):
            self._expected[call].pop(key, None)
        for service in self._owing.pop(key, ()):
            self._owed[service] -= 1

    def load(self, service: int, box: Box, late_h: float) -> None:
        """Note a box that is loaded, by a ship that is so much later than usual."""
        if was := self._transfers.pop(box.id, None):
            del self._ashore[was.ride[:2]][box.id]
            self.waiting_teu[service] -= box.teu
            self.forget(box.id)
        if box.onward:
            self._transfers[box.id] = self.foresee(box.id, service, Lot(box, 1), late_h)

    def land(self, box_id: str, port: str, depart_h: float) -> None:
        """Put a box ashore at its hub. It is sure to be off the ship only when her work ends."""
        transfer = self._transfers.get(box_id)
        if transfer and self._network.ports_of(transfer.ride)[0] == port:
            transfer.ready_h = round(depart_h + self._network.port(port).transfer_h, 4)
            self._ashore[transfer.ride[:2]][box_id] = transfer
            self.waiting_teu[transfer.ride.service] += transfer.box.teu

    def roll(self, box: Box) -> None:
        transfer = self._transfers[box.id]
        transfer.box = replace(transfer.box, times_rolled=box.times_rolled + 1)

    def close(self, service: int, stop: Stop) -> tuple[str, ...]:
        """End a call, and book all that she has left on later ships. Name the boxes that miss her.

        A box misses a connection only once, however many ships then leave without it.
        """
        self._gone.add(call := (service, stop.number))
        missed = []
        for key in list(self._expected.get(call, ())):
            if not (transfer := self._transfers.get(key) if isinstance(key, str) else None):
                continue
            if self._booked_on[key][0] == call and not transfer.has_missed:
                transfer.has_missed = True
                missed.append(transfer.box.id)
            self._book(key, transfer, 1)
        self._expected.pop(call, None)
        return tuple(missed)

    def _next(self, service: int, box: Box, late_h: float) -> _Transfer:
        """A box's transfer at the end of its present ride."""
        ride, *onward = box.onward
        change_h = self._network.port(self._network.ports_of(ride)[0]).transfer_h
        ready_h = self._timetables[service].leave_h[box.destination] + late_h + change_h
        trip = {"origin": ride.start, "destination": ride.end}
        after = replace(box, **trip, onward=tuple(onward), transfers=box.transfers + 1)  # type: ignore[arg-type]
        return _Transfer(after, ride, ready_h)

    def _book(self, key: Hashable, transfer: _Transfer, count: int) -> None:
        self.forget(key)
        self._owing[key] = {ride.service for ride in (transfer.ride, *transfer.box.onward)}
        for service in self._owing[key]:
            self._owed[service] += 1
        calls = self._booked_on[key] = []
        while (number := self._first_to_catch(transfer)) is not None:
            service, start, end = transfer.ride
            calls.append((service, number))
            self._expected[service, number][key] = Lot(transfer.box, count)
            if not transfer.box.onward:
                return
            transfer = self._next(
                service, replace(transfer.box, destination=number + end - start), 0
            )

    def _first_to_catch(self, transfer: _Transfer) -> int | None:
        service, times = transfer.ride.service, self._departures[transfer.ride[:2]]
        later = range(bisect_left(times, (transfer.ready_h, -math.inf)), len(times))
        return next((times[n][1] for n in later if (service, times[n][1]) not in self._gone), None)
