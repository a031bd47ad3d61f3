"""Put the ports that a cargo file names in an order that a ship can call them in."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from voyagesim.checks.stacking import bays_taken
from voyagesim.formats.cargo.bay_plan import stow_of
from voyagesim.formats.cargo.lines import CargoList
from voyagesim.formats.data.builtin import port_key, port_km, port_name

UNNAMED_PORT = "Load port"

_SEA_LEG_KM = 500
_UNNAMED_LEG_KM = 100

Before = Counter[tuple[str, str]]  # boxes that want one port called before another


class DraftCall(NamedTuple):
    port: str
    km: float
    is_guessed: bool  # the kilometre


def calls_for_bookings(cargo: CargoList) -> list[DraftCall]:
    """Order the calls one way if the cargo allows, or else out and back, fuller way first."""
    names = _names(port for line in cargo.lines for port in (line.origin, line.destination))
    trips: Before = Counter()
    for line in cargo.lines:
        origin = names[line.origin] if line.origin else UNNAMED_PORT
        trips[origin, names[line.destination]] += max(line.count, line.actual or 0)
    ports = list(dict.fromkeys(port for trip in trips for port in trip))
    order = _along_the_water(ports, trips)
    back = [trip for trip in trips if order.index(trip[0]) > order.index(trip[1])]
    out = [port for port in order if any(port in trip and trip not in back for trip in trips)]
    home = [port for port in reversed(order) if any(port in trip for trip in back)]
    return _placed(out + home[out[-1:] == home[:1] :], order)


def calls_for_bay_plan(plan: CargoList) -> list[DraftCall]:
    """Order the calls: the departure, the next port, then by the river or by the stacks."""
    named = [plan.departure_port, plan.next_port]
    names = _names([*named, *(p for line in plan.lines for p in (line.origin, line.destination))])
    ports = list(dict.fromkeys(names[line.destination] for line in plan.lines))
    first = names.get(plan.departure_port) or _last_load_port(plan, names, ports)
    onward = [names[plan.next_port]] if plan.next_port.strip("*") else []
    onward = [port for port in onward if port != first]
    kms = {port: km for port in (first, *ports) if (km := port_km(port)) is not None}
    rest = [port for port in ports if port not in onward]
    if kms.keys() >= {first, *rest}:
        rest = _outward(rest, kms, kms[first])
    else:
        rest = _in_order(rest, _stacked_above(plan, names, ports))
    calls = [first, *onward, *rest]
    calls = calls if len(calls) > 1 else [UNNAMED_PORT, *calls]
    return _placed(calls, list(dict.fromkeys(calls)))


def _names(spellings: Iterable[str]) -> dict[str, str]:
    """One name for each port, however the file spells it."""
    by_key: dict[str, str] = {}
    return {s: by_key.setdefault(port_key(port_name(s)), port_name(s)) for s in spellings if s}


def _along_the_water(ports: list[str], trips: Before) -> list[str]:
    """Order ports along one line: the Yangtze's by kilometre, and others by their cargo."""
    kms = {port: km for port in ports if (km := port_km(port)) is not None}

    def downstream(origin: str, destination: str) -> int:
        here, there = (kms.get(port, -1e6) for port in (origin, destination))
        return 1 if origin == UNNAMED_PORT else (here > there) - (here < there)

    falls = sum(boxes * downstream(*trip) for trip, boxes in trips.items()) >= 0
    river = sorted(kms, key=kms.__getitem__, reverse=falls)
    others = [port for port in ports if port not in kms]
    firmly = Counter(dict.fromkeys(combinations(river, 2), trips.total() + 1))
    ranked = river + others if falls else others + river
    order = _in_order(ranked, firmly + Counter({t: n for t, n in trips.items() if t[0] != t[1]}))
    return sorted(order, key=lambda port: port != UNNAMED_PORT)


def _in_order(ports: Sequence[str], before: Before) -> list[str]:
    """Order ports by taking, each time, the one that the fewest boxes want later."""
    left, order = list(ports), []
    while left:
        order.append(min(left, key=lambda port: sum(before[o, port] for o in left if o != port)))
        left.remove(order[-1])
    return order


def _outward(ports: list[str], kms: Mapping[str, float], start_km: float) -> list[str]:
    """Order ports by distance: first the side that has the nearest, then the other side."""
    ports = sorted(ports, key=lambda port: (kms[port] == start_km, abs(kms[port] - start_km)))
    return sorted(ports, key=lambda port: (kms[port] > start_km) != (kms[ports[0]] > start_km))


def _stacked_above(plan: CargoList, names: Mapping[str, str], ports: list[str]) -> Before:
    stow = stow_of(plan, lambda line: (-1, ports.index(names[line.destination])))
    columns = defaultdict(list)
    for stowed in sorted(stow, key=lambda stowed: -stowed.tier):
        for bay in bays_taken(stowed):
            columns[bay, stowed.row].append(ports[stowed.box.destination])
    return Counter(pair for column in columns.values() for pair in pairwise(column))


def _last_load_port(plan: CargoList, names: Mapping[str, str], ports: Sequence[str]) -> str:
    """Guess the departure: the load port nearest to a discharge port, or else the last named."""
    origins = [names[line.origin] for line in plan.lines if line.origin]
    kms = [km for port in ports if (km := port_km(port)) is not None]
    gaps = {
        port: min(abs(km - other) for other in kms)
        for port in origins
        if kms and (km := port_km(port)) is not None
    }
    return min(gaps, key=gaps.__getitem__, default=[UNNAMED_PORT, *origins][-1])


def _placed(calls: Sequence[str], order: Sequence[str]) -> list[DraftCall]:
    """Give each call a kilometre. An unknown port lies between its neighbours, or at sea."""
    known = {n: km for n, port in enumerate(order) if (km := port_km(port)) is not None}
    kms = {}
    for number, port in enumerate(order):
        before = max((n for n in known if n <= number), default=None)
        after = min((n for n in known if n >= number), default=None)
        if before is not None and after is not None:
            share = (number - before) / (after - before or 1)
            kms[port] = round(known[before] + share * (known[after] - known[before]))
        elif port == UNNAMED_PORT and known:
            kms[port] = round(max(known.values())) + _UNNAMED_LEG_KM
        else:
            nearest = next((n for n in (before, after) if n is not None), -1)
            kms[port] = -_SEA_LEG_KM * abs(number - nearest)
    return [DraftCall(port, kms[port], port_km(port) is None) for port in calls]
