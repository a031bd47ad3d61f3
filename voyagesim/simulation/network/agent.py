"""A service's agent: all that its fleet and its planners need to know of the other services."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from voyagesim.model.cargo.box import Box, Lot
from voyagesim.model.cargo.facts import kind_of
from voyagesim.model.cargo.stow import Stow
from voyagesim.model.network import Network
from voyagesim.simulation.itinerary import Stop
from voyagesim.simulation.network.hubs import Hubs, Timetable
from voyagesim.simulation.network.paths import PathBook, Ration
from voyagesim.simulation.quays import booked_on


class Agent:
    """`booked` holds the forecast of each of the service's calls, by sailing and place."""

    def __init__(
        self,
        network: Network,
        service: int,
        timetable: Timetable,
        booked: Mapping[tuple[int, int], Sequence[Lot]],
        book: PathBook,
        hubs: Hubs,
    ) -> None:
        self.name, self.stops = network.services[service].name, timetable.stops
        self._service, self._berth_h = service, timetable.berth_h
        self._book, self._hubs, self._teu = book, hubs, network.lines[service].vessel.teu
        self._booked = {
            stop.number: [Lot(booked_on(stop, lot.box), lot.count) for lot in lots]
            for stop in self.stops
            if stop.sailing is not None and (lots := booked.get((stop.sailing, stop.place)))
        }
        onward = {ride for lots in booked.values() for lot in lots for ride in lot.box.onward}
        self.per_transfer = {r: network.port(network.ports_of(r)[0]).per_transfer for r in onward}
        for number, lots in self._booked.items():
            for at, lot in enumerate(self.rationed(self.stops[number], lots)):
                if lot.box.onward:
                    hubs.foresee((service, number, at), service, lot)

    @property
    def waiting_teu(self) -> int:
        """At hubs, for this service."""
        return self._hubs.waiting_teu[self._service]

    def booked(self, stop: Stop) -> list[Lot]:
        return self._booked.get(stop.number, [])

    def rationed(self, stop: Stop, lots: Iterable[Lot]) -> Iterator[Lot]:
        """Cut each lot to the boxes for which the later ships of its path have room."""
        taken: Counter[Ration] = Counter()
        for lot in lots:
            if ration := self._book.ration(self._service, stop, lot.box):
                kind, most = ration
                lot = Lot(lot.box, min(lot.count, most - taken[kind]))
                taken[kind] += lot.count
            yield lot

    def held_back(self, stop: Stop, quay: Sequence[Box]) -> list[Box]:
        """The boxes that wait at their origin, since they would otherwise wait at a hub."""
        lots = self.rationed(stop, (Lot(box, 1) for box in quay if box.onward))
        return [lot.box for lot in lots if not lot.count]

    def connecting(self, stop: Stop) -> list[Lot]:
        """The forecast of the boxes that change to her at a call."""
        kinds: Counter[tuple[object, ...]] = Counter()
        for lot in self._hubs.expected(self._service, stop):
            kinds[kind_of(lot.box)] += lot.count
        return [Lot(booked_on(stop, Box("", *kind)), n) for kind, n in kinds.items() if n]  # type: ignore[arg-type]

    def changing(self, stop: Stop, now_h: float) -> list[Box]:
        """The boxes that other ships have brought, and that are ready for her."""
        ready = self._hubs.ready(self._service, stop, now_h, self._teu)
        return [booked_on(stop, box) for box in ready]

    def releases(self, stop: Stop, arrival: Stow) -> bool:
        """Whether this is her last call: she will be empty, and no box has yet to change to her."""
        if not stop.if_needed or self._hubs.needs(self._service):
            return False
        return all(stowed.box.destination <= stop.number for stowed in arrival)

    def settle(
        self,
        stop: Stop,
        span_h: tuple[float, float],
        quay: Sequence[Box],
        stows: tuple[Stow, Stow],
    ) -> tuple[str, ...]:
        """Tell the hubs of a call, from its berthing to its end. Name the boxes that miss her."""
        hubs, service, (berth_h, depart_h), (arrival, stow) = (
            self._hubs,
            self._service,
            span_h,
            stows,
        )
        aboard = {stowed.box.id for stowed in stow}
        for at in range(len(self.booked(stop))):
            hubs.forget((service, stop.number, at))
        for box in (stowed.box for stowed in arrival):
            if box.onward and box.id not in aboard:
                hubs.land(box.id, stop.call.port, depart_h)
        for box in (box for box in quay if box.onward or box.transfers):
            if box.id in aboard:
                hubs.load(service, box, berth_h - self._berth_h[stop.number])
            elif box.transfers:
                hubs.roll(box)
        missed = hubs.close(service, stop)
        if stop.sailing is None and not stow:  # no fleet sails on for what an empty ship refuses
            for box in quay:
                hubs.forget(box.id)
        return missed
