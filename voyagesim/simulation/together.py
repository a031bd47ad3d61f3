"""Sail a network: a fleet for each service, on one clock, with hubs between them."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, count, groupby
from typing import Any, NamedTuple, TypeVar

from voyagesim._version import __version__
from voyagesim.checks.passage import judge_passages
from voyagesim.model.cargo.box import Booking, Box, Lot
from voyagesim.model.decision import Policy, PolicyFactory
from voyagesim.model.network import Network
from voyagesim.model.results.record import (
    CallDraw,
    CallRecord,
    Closed,
    Event,
    Record,
    Refused,
    Routed,
)
from voyagesim.model.route import Ride
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.accounts.kpis import all_kpis
from voyagesim.simulation.chance import delays
from voyagesim.simulation.chance.streams import key_of
from voyagesim.simulation.fleet import Fleet, Progress
from voyagesim.simulation.itinerary import Stop, open_itinerary
from voyagesim.simulation.navigation.schedule import Schedule
from voyagesim.simulation.network.agent import Agent
from voyagesim.simulation.network.hubs import Hubs, Timetable
from voyagesim.simulation.network.market import Market
from voyagesim.simulation.network.numbering import relogged, renumbered
from voyagesim.simulation.network.paths import PathBook
from voyagesim.simulation.voyage import check_seed, policies_for, ready_to_sail
from voyagesim.simulation.waterway import Commons

_SPARE_DAYS = 365  # for which a service may sail on, to finish the journeys that others began
_MOST_SPARE_CYCLES = 100

Calls = Mapping[int, CallRecord]  # of one service, as it numbers them
OfAShip = TypeVar("OfAShip", Stop, CallRecord, Event)


class _Chance(NamedTuple):
    draws: list[list[CallDraw]]  # by service and stop
    closures: tuple[Closed, ...]
    unserved: tuple[Refused, ...]


def sail_network(
    network: Network, seed: int, policy: PolicyFactory | None, progress: Progress | None
) -> Record:
    from voyagesim.simulation.network.seasons import paths_by_season  # a replay loads no solver

    check_seed(seed)
    run = _Run(ready_to_sail(network), seed, paths_by_season(network))
    name, policy_of = policies_for(run.network, seed, policy)
    return run.sail(run.drawn(), name, lambda _, ship: policy_of(ship), progress)


def sail_again(
    record: Record, network: Network, policy: PolicyFactory | None, progress: Progress | None
) -> Record:
    """Face a record's paths, cargo and delays with the planner of `network`."""
    run = _Run(ready_to_sail(network), record.seed, record.paths)
    name, policy_of = policies_for(run.network, record.seed, policy)
    chance = run.recalled(record, run.as_sailed(record)[0])
    return run.sail(chance, name, lambda _, ship: policy_of(ship), progress)


def repeat(record: Record, network: Network, script: Callable[[Calls], Policy]) -> Record:
    """Sail a record as it was sailed. `script` makes a policy of a service's stored calls."""
    run = _Run(network, record.seed, record.paths)
    calls, logs = run.as_sailed(record)
    chance = run.recalled(record, calls)
    return run.sail(chance, record.policy, lambda service, _: script(calls[service]), None, logs)


def offers_its_bookings(record: Record, network: Network) -> bool:
    """Whether a record's calls were offered the boxes that its seed draws today."""
    run = _Run(network, record.seed, record.paths)
    stored, drawn = run.recalled(record, run.as_sailed(record)[0]), run.drawn()
    was, now = ([d.offered for own in each.draws for d in own] for each in (stored, drawn))
    return was == now and stored.unserved == drawn.unserved


class _Run:
    def __init__(self, network: Network, seed: int, paths: tuple[Routed, ...]) -> None:
        self.network, self._seed, self._paths = network, seed, paths
        self._book = PathBook(network, paths)
        self._market = Market(network, self._book)
        self._booked: list[dict[tuple[int, int], list[Lot]]] = [{} for _ in network.services]
        fed = set()
        for (service, sailing, place), lots in self._market.booked().items():
            self._booked[service][sailing, place] = lots
            fed |= {ride.service for lot in lots for ride in lot.box.onward}
        self._stops = []
        for number, (each, line) in enumerate(zip(network.services, network.lines, strict=True)):
            spare = min(
                math.ceil(_SPARE_DAYS / each.interval_days / each.ships), _MOST_SPARE_CYCLES
            )
            self._stops.append(
                open_itinerary(line, network.sailings_of(each), spare * (number in fed))
            )
        self._first_ships = list(accumulate((each.ships for each in network.services), initial=0))

    def drawn(self) -> _Chance:
        numbers = {
            (service, stop.sailing, stop.place): stop.number
            for service, stops in enumerate(self._stops)
            for stop in stops
            if stop.sailing is not None
        }
        offered, unserved = self._market.drawn(self._seed, numbers)
        boxes = {(berthing[0], numbers[berthing]): each for berthing, each in offered.items()}
        draws = [
            [self._draw(service, stop, boxes.get((service, stop.number), ())) for stop in stops]
            for service, stops in enumerate(self._stops)
        ]
        last = max((stop for stops in self._stops for stop in stops), key=lambda s: s.due_h or 0)
        return _Chance(draws, delays.closures(self.network, self._seed, [last]), unserved)

    def recalled(self, record: Record, stored: Sequence[Calls]) -> _Chance:
        """A record's draws. Only a call that it did not make gets new ones."""
        draws = [
            [
                calls[s.number].draw if s.number in calls else self._draw(service, s, ())
                for s in stops
            ]
            for service, (stops, calls) in enumerate(zip(self._stops, stored, strict=True))
        ]
        return _Chance(draws, record.closures, record.unserved)

    def as_sailed(self, record: Record) -> tuple[list[dict[int, CallRecord]], list[list[Event]]]:
        """A record's calls and events, as each service numbers them."""
        stored, events = _by_ship(record.calls), _by_ship(record.events)
        calls: list[dict[int, CallRecord]] = [{} for _ in self._stops]
        logs: list[list[Event]] = [[] for _ in self._stops]
        passed = 0
        for service, ship, stops in self._ships():
            own, first = stored.get(ship, []), stops[0]
            by = first.number - passed
            calls[service].update(zip(count(first.number), renumbered(own, by, first.ship)))
            logs[service] += relogged(events.get(ship, ()), by, first.ship)
            passed += len(own)
        return calls, logs

    def sail(
        self,
        chance: _Chance,
        policy: str,
        policy_of: Callable[[int, int], Policy],  # by service, and by ship of the network
        progress: Progress | None,
        logs: Sequence[Sequence[Event]] = (),
    ) -> Record:
        network, lines = self.network, self._laden_lines()
        timetables = list(map(_timetable, lines, self._stops))
        commons, hubs = Commons(network), Hubs(network, timetables)
        progress = progress and self._of_the_whole(progress)
        fleets, ships = [], []
        for service, (line, timetable) in enumerate(zip(lines, timetables, strict=True)):
            agent = Agent(network, service, timetable, self._booked[service], self._book, hubs)
            log = logs[service] if logs else ()
            fleet = Fleet(
                line, chance.draws[service], chance.closures, progress, log, (commons, agent)
            )
            first, fleet_size = self._first_ships[service], network.services[service].ships
            policies = [policy_of(service, first + ship) for ship in range(fleet_size)]
            ships += fleet.launch(policies.__getitem__)
            fleets.append(fleet)
        commons.run(ships)
        calls, events = self._in_one_list(fleets)
        calls = judge_passages(network, calls, events)
        kpis, services = all_kpis(network, calls, events, chance.unserved)
        return Record(
            *(__version__, self._seed, policy, network, kpis),
            *(tuple(calls), chance.closures, tuple(events)),
            services=services,
            paths=self._paths,
            unserved=chance.unserved,
        )

    def _ships(self) -> Iterator[tuple[int, int, list[Stop]]]:
        """Each ship's service, her number in the network, and her stops."""
        for service, stops in enumerate(self._stops):
            for ship, own in _by_ship(stops).items():
                yield service, self._first_ships[service] + ship, own

    def _in_one_list(self, fleets: Sequence[Fleet]) -> tuple[list[CallRecord], list[Event]]:
        made, logs = (
            [_by_ship(each) for each in both]
            for both in zip(*(f.log() for f in fleets), strict=True)
        )
        calls: list[CallRecord] = []
        events: list[Event] = []
        for service, ship, (first, *_) in self._ships():
            by = len(calls) - first.number
            events += relogged(logs[service].get(first.ship, ()), by, ship)
            calls += renumbered(made[service].get(first.ship, ()), by, ship)
        return calls, events

    def _draw(self, service: int, stop: Stop, offered: Iterable[Box]) -> CallDraw:
        """Draw a call's delays. They go by the service's name, and not by its place in the list."""
        line = self.network.lines[service]
        return delays.draw(line, self._seed << 32 | key_of(line.name), stop, tuple(offered))

    def _laden_lines(self) -> list[Scenario]:
        """Each service with the cargo of its average sailing, from which its times are foretold."""
        network = self.network
        boxes: Counter[tuple[Ride, int, float, float | None]] = Counter()
        for service, booked in enumerate(self._booked):
            for lot in (lot for lots in booked.values() for lot in lots):
                box = lot.box
                for ride in Ride(service, box.origin, box.destination), *box.onward:
                    boxes[ride, box.size, box.weight_t, box.freight] += lot.count
        cargo = defaultdict(list)
        for (ride, size, weight_t, freight), total in boxes.items():
            each = round(total / network.sailings_of(network.services[ride.service]))
            line = dict[str, Any](zip(("from", "to"), network.ports_of(ride), strict=True))
            line |= {"size": size, "weight_t": weight_t, "freight": freight, "count": each}
            cargo[ride.service].append(Booking.model_construct(**line))
        return [bare.with_cargo(cargo[number]) for number, bare in enumerate(network.lines)]

    def _of_the_whole(self, progress: Progress) -> Progress:
        """Count the calls of all services together. Those made only if needed are not known yet."""
        done, known = count(), sum(not s.if_needed for stops in self._stops for s in stops)
        return lambda _, __, port: progress(min(next(done), known - 1), known, port)


def _by_ship(items: Iterable[OfAShip]) -> dict[int, list[OfAShip]]:
    return {ship: list(own) for ship, own in groupby(items, lambda item: item.ship)}


def _timetable(line: Scenario, stops: Sequence[Stop]) -> Timetable:
    assert line.service and line.service.interval_days
    schedule, ships = Schedule(line), line.service.ships
    usual_h, interval_h = schedule.usual_berthings_h(), 24 * line.service.interval_days
    berth_h = [(s.cycle * ships + s.ship) * interval_h + usual_h[s.place] for s in stops]
    leave_h = [hour + schedule.port_h[s.place] for s, hour in zip(stops, berth_h, strict=True)]
    return Timetable(stops, berth_h, leave_h)
