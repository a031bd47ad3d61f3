"""Divide a record's work and freight among its services. One service has it all."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from voyagesim.model.cargo.history import WEEK_DAYS
from voyagesim.model.money import Work
from voyagesim.model.network import Network
from voyagesim.model.results.record import CallRecord, Event
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.accounts.fuel import hotel_t, propulsion_t, when_empty_t
from voyagesim.simulation.accounts.hubs import Transfer, loadings, transfers
from voyagesim.simulation.accounts.journeys import Journey, journeys, tally


class Part(NamedTuple):
    """What one service did."""

    line: Scenario
    first: int  # the number of its first call
    calls: Sequence[CallRecord]
    events: Sequence[Event]
    journeys: Sequence[Journey]  # that were booked on it first
    transfers: Sequence[Transfer]  # to it
    work: Work


def parts_of(
    scenario: Scenario, calls: Sequence[CallRecord], events: Sequence[Event]
) -> Iterator[Part]:
    logs, booked, changing = defaultdict(list), defaultdict(list), defaultdict(list)
    for event in events:
        logs[calls[event.call].service].append(event)
    for journey in journeys(scenario, calls):
        booked[calls[journey.offered_at].service].append(journey)
    for stay in transfers(calls) if isinstance(scenario, Network) else ():
        changing[scenario.lines[stay.box.onward[0].service].name].append(stay)
    shares, first = _shares_of_freight(scenario, calls), 0
    for name, group in groupby(calls, lambda call: call.service):
        line, own, log = scenario.line(name), list(group), logs[name]
        carried = list(loadings(own, first))
        ship_h = sum(event.end_h - event.start_h for event in log)
        under_way_t = sum(propulsion_t(line.vessel, event, calls[event.call]) for event in log)
        work = Work(
            revenue=sum(b.freight or 0 for b in carried if not (b.onward or b.transfers))
            + shares[name],
            carried_teu=sum(box.teu for box in carried),
            ship_days=ship_h / 24,
            fuel_t=hotel_t(line.vessel, ship_h) + under_way_t,
            moves=sum(call.moves for call in own),
            calls=len(own),
            locks=sum(event.activity == "lock" for event in log),
            rolled_boxes=sum(not box.times_rolled for call in own for box, _ in call.rolled),
            waiting_days=tally(booked[name]).waiting_days + _rolled_days(calls, changing[name]),
            transfer_cost=_transfer_cost(scenario, calls, changing[name]),
        )
        yield Part(line, first, own, log, booked[name], changing[name], work)
        first += len(own)


def steady_work(network: Network, part: Part, days: float) -> Work:
    """What a service would do in so many days of a season that had no beginning and no end.

    Cargo, and the fuel that its weight burns, is scaled from the weeks that were booked. Sailing is
    scaled from the sailings that took those bookings, and not those that finish the last journeys.
    """
    service = next(each for each in network.services if each.name == part.line.name)
    sailings, first_ship = network.sailings_of(service), part.calls[0].ship
    calls = {
        number: call
        for number, call in enumerate(part.calls, part.first)
        if call.cycle * service.ships + call.ship - first_ship < sailings
    }
    events, vessel = [event for event in part.events if event.call in calls], part.line.vessel
    empty_t = sum(when_empty_t(vessel, event, calls[event.call]) for event in events)
    sailed = ((vessel, event, part.calls[event.call - part.first]) for event in part.events)
    for_cargo_t = sum(propulsion_t(*each) - when_empty_t(*each) for each in sailed)
    seasons = days / (WEEK_DAYS * network.network.weeks)
    rounds = days / service.interval_days / sailings
    return Work(*(seasons * (amount or 0) for amount in part.work))._replace(
        ship_days=service.ships * days,  # she is paid for whether or not she sails
        fuel_t=rounds * empty_t
        + seasons * for_cargo_t
        + hotel_t(vessel, 24 * service.ships * days),
        calls=rounds * len(calls),
        locks=rounds * sum(event.activity == "lock" for event in events),
    )


def _shares_of_freight(scenario: Scenario, calls: Sequence[CallRecord]) -> dict[str, float]:
    """Share the freight of each box that changes ship among its services, by their kilometres."""
    shares: dict[str, float] = defaultdict(int)
    if not isinstance(scenario, Network):
        return shares
    sailed_km = [0, *accumulate(call.km_to(after) for call, after in pairwise(calls))]
    begun = (box for box in loadings(calls) if box.onward and not box.transfers)
    alike = Counter(
        (b.origin, min(b.destination, len(calls) - 1), b.onward, b.freight or 0) for b in begun
    )
    for (origin, hub, onward, freight), boxes in alike.items():
        rides = [(calls[origin].service, sailed_km[hub] - sailed_km[origin])]
        rides += [(scenario.lines[ride.service].name, scenario.km_of(ride)) for ride in onward]
        total_km = sum(km for _, km in rides)
        for name, km in rides:
            shares[name] += boxes * freight * (km / total_km if total_km else 1 / len(rides))
    return shares


def _rolled_days(calls: Sequence[CallRecord], stays: Sequence[Transfer]) -> float:
    """The days that boxes waited at hubs after a ship had left them."""
    rolled = [(calls[left], loaded) for _, _, left, loaded in stays if left is not None]
    end_h = max(call.depart_h for call in calls) if rolled else 0
    return sum((end_h if n is None else calls[n].berth_h) - by.berth_h for by, n in rolled) / 24


def _transfer_cost(
    scenario: Scenario, calls: Sequence[CallRecord], stays: Sequence[Transfer]
) -> float | None:
    if not isinstance(scenario, Network):
        return None
    boxes = Counter(calls[stay.landed].port for stay in stays if stay.loaded is not None)
    return sum(count * scenario.port(port).per_transfer for port, count in boxes.items())
