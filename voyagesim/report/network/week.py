"""What a routed week comes to, in plain sentences and in rows for people to read."""

# A sentence is its own key in the catalogue of words, so it is not split.
# ruff: noqa: E501

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.routing import LegLoad, Reason, RoutedRide, Routing, ServiceWeek


class PairPath(NamedTuple):
    """All the boxes of a pair of ports that go one way."""

    origin: str
    destination: str
    rides: tuple[RoutedRide, ...]
    transit_days: float
    teu: float


def pair_paths(routing: Routing) -> list[PairPath]:
    """The paths of each pair, in the order of the cargo lines."""
    pairs: dict[tuple[str, str], dict[PairPath, float]] = defaultdict(lambda: defaultdict(float))
    for path in routing.paths:
        pair = path.origin, path.destination
        pairs[pair][PairPath(*pair, path.rides, path.transit_days, 0)] += path.teu
    return [way._replace(teu=teu) for ways in pairs.values() for way, teu in ways.items()]


def left_behind(routing: Routing) -> list[tuple[str, str, Reason, float]]:
    """The TEU unserved for each pair and reason, the most first."""
    teu: dict[tuple[str, str, Reason], float] = defaultdict(float)
    for left in routing.unserved:
        teu[left.origin, left.destination, left.reason] += left.teu
    return sorted(((*key, n) for key, n in teu.items()), key=lambda row: -row[-1])


def way_text(rides: tuple[RoutedRide, ...], say: Words = ENGLISH) -> str:
    """Write a path, such as "upper, 1.5 days at Wuhan, lower"."""
    steps = [rides[0].service]
    for ride in rides[1:]:
        wait = say("{n:,.1f} days at {port}", n=ride.wait_days, port=say.place(ride.origin))
        steps += wait, ride.service
    return say(", ").join(steps)


def worth_text(worth: float, is_exact: bool) -> str:
    """Write the worth of more room. One that is only a bound is marked."""
    figure = f"{worth:,.0f}" if worth >= 100 else f"{worth:.2g}" if worth < 1 else f"{worth:.1f}"
    return f"{'' if is_exact else '≤'}{figure}" if worth else ""


def fullness(leg: LegLoad) -> tuple[float, float]:
    """The share of a leg's slots that is taken, and of its tonnes."""
    return leg.teu / (leg.room_teu or 1), leg.weight_t / leg.room_t if leg.room_t else 0.0


def week_in_words(routing: Routing, say: Words = ENGLISH) -> list[str]:
    """Say what the week carries and earns, and what limits it."""
    teu = {"n": routing.carried_teu, "all": routing.offered_teu}
    if routing.aim == "margin":
        said = say(
            "The best week carries {n:,.0f} of the {all:,.0f} TEU booked, and earns a margin of {money:,.0f}.",
            **teu,
            money=routing.margin_per_week,
        )
    else:
        said = say(
            "No freight is given, so the best week is the fullest: {n:,.0f} of the {all:,.0f} TEU booked.",
            **teu,
        )
    return [said, *islice(_limit_in_words(routing, say), 2)]


def late_services(routing: Routing, say: Words = ENGLISH) -> Iterator[str]:
    for service in (each for each in routing.services if not each.keeps_interval):
        yield say(
            "{service} needs {n:,.1f} days for a round trip, and has fewer. Add a ship, or lengthen the interval.",
            service=service.name,
            n=service.round_trip_days,
        )


def _limit_in_words(routing: Routing, say: Words) -> Iterator[str]:
    """Give the reasons for leaving boxes behind, the weightiest first."""
    teu: dict[Reason, float] = defaultdict(float)
    for left in routing.unserved:
        teu[left.reason] += left.teu
    full = [leg for leg in routing.legs if leg.full]
    for reason in sorted(teu, key=lambda reason: -teu[reason]):
        if reason == "no room" and full:
            yield from _room_in_words(routing, full, say)
        else:
            yield say("{n:,.0f} TEU stay behind ({why}).", n=teu[reason], why=say(reason))
    if routing.paths and not teu:
        leg = max(routing.legs, key=lambda leg: max(fullness(leg)))
        name, share = _leg_name(routing, leg, say), max(fullness(leg))
        yield say("Only the bookings limit it.")
        yield say("The fullest leg, {leg}, uses {n:.0%} of its room.", leg=name, n=share)


def _room_in_words(routing: Routing, full: list[LegLoad], say: Words) -> Iterator[str]:
    """Name the full leg on which more room is worth most, alone or with its whole service."""
    services = {service.name: service for service in routing.services}

    def worth_of_a_teu(leg: LegLoad, of: LegLoad | ServiceWeek) -> float:
        return of.slot_worth + of.tonne_worth * leg.weight_t / (leg.teu or 1)

    leg = max(full, key=lambda n: (worth_of_a_teu(n, services[n.service]), worth_of_a_teu(n, n)))
    name, service = _leg_name(routing, leg, say), services[leg.service]
    by_weight = "tonnes" in leg.full and ("slots" not in leg.full or not service.slot_worth)
    if by_weight and leg.shallowest:
        yield say(
            "Draft limits it ({place}): a ship can carry only {n:,.0f} t from {leg}.",
            place=say.place(leg.shallowest),
            n=leg.room_t,
            leg=name,
        )
    elif by_weight:
        said = say("Weight limits it: a ship can carry only {n:,.0f} t from {leg}.")
        yield said.format(n=leg.room_t, leg=name)
    else:
        what = say(leg.full[0])
        yield say("Room limits it: all the {what} are taken from {leg}.", what=what, leg=name)
    worth = service.tonne_worth if by_weight else service.slot_worth
    if worth and routing.aim == "margin":
        yield say(
            "One more {unit} on each ship of that service would add {money} a week.",
            unit=say("tonne") if by_weight else say("slot"),
            money=worth_text(worth, service.worth_is_exact),
        )


def _leg_name(routing: Routing, leg: LegLoad, say: Words) -> str:
    name = say("{one} to {other}", one=say.place(leg.origin), other=say.place(leg.destination))
    if len(routing.services) == 1:
        return name
    return say("{leg} (service {service})", leg=name, service=leg.service)
