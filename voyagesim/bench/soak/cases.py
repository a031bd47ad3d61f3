"""Random scenarios on the built-in river. All cargo is synthetic.

Routes are short, small ships are favoured and effort is low, so that thousands take minutes.
"""

import math
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import cache
from itertools import combinations, pairwise, permutations
from typing import Any, TypeVar

import numpy as np

from voyagesim.formats.data.builtin import Raw, port_km, port_names, vessel_names, vessel_preset
from voyagesim.formats.scenario.read import read_scenario, scenario_from
from voyagesim.model.cargo.hazards import GROUPS
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.vessel import Vessel

Item = TypeVar("Item")

_A_NETWORK_IN = 16  # cases; each takes as long as several others
_BOOKLET_SHARE = 0.2  # of the cases
_TARE_T = {20: 2.3, 40: 3.8}
_REEFERS: tuple[Raw, ...] = (
    {"size": 20, "iso_type": "22R1", "temperature_c": 4},
    {"size": 40, "iso_type": "45R1", "temperature_c": -18},
)
_SPECIAL: tuple[Raw, ...] = (
    {"size": 40, "iso_type": "L5G1"},
    {"size": 20, "iso_type": "22T6"},
    {"size": 40, "iso_type": "42P1"},
    {"size": 40, "iso_type": "42P1", "over_width_m": 0.4},
    {"size": 20, "iso_type": "22P1", "over_width_m": 0.3, "over_height_m": 0.5},
    {"size": 40, "iso_type": "42U1", "over_height_m": 0.8},
    {"size": 20, "priority": 2},
)
_CLASSES = *GROUPS, "1.2", "1.4S", "2", "5"
_PACKAGING: tuple[Raw, ...] = {"size": 20}, {"size": 40}, {"size": 20, "iso_type": "22U1"}
_FLAMMABLE: tuple[Raw, ...] = (
    {"size": 20, "imdg": "2.1"},
    {"size": 20, "iso_type": "22T6", "imdg": "3"},
    {"size": 40, "imdg": "3", "flash_point_c": 12},
    {"size": 40, "imdg": "3", "flash_point_c": 40},
    {"size": 20, "iso_type": "22R1", "temperature_c": 4, "imdg": "3"},
)
_UNCERTAINTY = {  # the most of each
    "demand_cv": 0.5,
    "market_cv": 0.3,
    "no_show": 0.2,
    "late_bookings": 0.2,
    "weight_cv": 0.2,
    "foresight": 1.0,
    "port_time_cv": 0.6,
}


class _Dice:
    def __init__(self, *seeds: int) -> None:
        self._rng = np.random.default_rng(seeds)

    def chance(self, share: float) -> bool:
        return self._rng.random() < share

    def between(self, low: float, high: float) -> float:
        return round(self._rng.uniform(low, high), 2)

    def count(self, least: int, most: int) -> int:
        return int(self._rng.integers(least, most + 1))

    def one_of(self, items: Sequence[Item], odds: Sequence[float] | None = None) -> Item:
        return items[self._rng.choice(len(items), p=odds and np.divide(odds, sum(odds)))]

    def some_of(self, items: Sequence[Item], count: int) -> list[Item]:
        return [items[n] for n in sorted(self._rng.choice(len(items), count, replace=False))]


def soak_case(seed: int, number: int) -> Scenario:
    """Draw one case from its seed and number alone, so that it can be drawn again."""
    dice = _Dice(seed, number)
    if number % _A_NETWORK_IN == _A_NETWORK_IN - 1:
        return _network(dice, f"Soak {seed}, case {number} (synthetic)")
    ships = _presets()
    preset = dice.one_of(list(ships), [ship.teu**-1.25 for ship in ships.values()])
    ship, vessel = ships[preset], {"preset": preset}
    if (own_dice := _Dice(seed, number, 1)).chance(_BOOKLET_SHARE):
        ship, vessel = _booklet_ship(), _booklet(own_dice)
    rotates = dice.chance(0.15 if ship.teu < 500 else 0.05)
    ports = _ports(dice, dice.count(2, 3) if rotates else dice.count(2, 5))
    calls = [*ports, *ports[-2:0:-1]] if rotates else ports
    trips = list(combinations(ports, 2))
    trips += [(to, start) for start, to in trips if rotates]
    raw: Raw = {
        "format": 1,
        "name": f"Soak {seed}, case {number} (synthetic)",
        "start_date": _start(dice),
        "vessel": vessel | _hold(dice),
        "planner": _planner(dice),
        "calls": [{"port": port, "cranes": dice.count(1, 4)} for port in calls],
        "river": _river(dice, ports),
        "uncertainty": _uncertainty(dice),
        "cargo": list(_cargo(dice, trips, len(ports), ship.teu)),
    }
    if rotates:
        raw["service"] = {"ships": dice.count(1, 3), "cycles": dice.one_of([1, 2], [3, 1])}
        if dice.chance(0.5):
            raw["service"]["interval_days"] = dice.count(2, 10)
            raw["vessel"]["slowest_kmh"] = dice.count(12, 14)
    elif dice.chance(0.1):
        raw["cargo"].append(_pinned(dice, dice.one_of(trips), ship))
    if dice.chance(0.25):
        raw["tariff"] = [{"empty": True, "per_box": 100}, {"per_box": 300, "per_km": 0.5}]
    return scenario_from(raw, raw["name"])


def _network(dice: _Dice, name: str) -> Scenario:
    """Draw two or three shuttles that meet end to end. The last may put to sea."""
    ports, ships = _ports(dice, dice.count(3, 4)), _presets()
    small = [preset for preset, ship in ships.items() if ship.teu < 500]
    services: list[Raw] = []
    for one, other in pairwise(ports):
        interval_days = dice.one_of([4, 7, 10])
        round_trip_days = 16 + abs((port_km(one) or 0) - (port_km(other) or 0)) / 100  # ample
        vessel: Raw = {"preset": dice.one_of(small, [ships[each].teu ** -1.25 for each in small])}
        services.append(
            {"name": f"{one} to {other}", "calls": [{"port": one}, {"port": other}]}
            | {"vessel": vessel | ({"slowest_kmh": 12} if dice.chance(0.3) else {})}
            | {"interval_days": interval_days, "ships": math.ceil(round_trip_days / interval_days)}
        )
    raw: Raw = {"river": _river(dice, ports)}
    if dice.chance(0.3):
        ports[-1] = "Sea"
        services[-1]["calls"] = [{"port": port, "leg_km": 200} for port in ports[-2:]]
    trips = dice.some_of(list(permutations(ports, 2)), 4)
    raw |= {
        "name": name,
        "start_date": _start(dice),
        "services": services,
        "ports": [{"name": port, "transfer_h": dice.count(0, 48)} for port in ports[1:-1]],
        "network": {"weeks": dice.count(1, 2)} | ({"patience_days": 6} if dice.chance(0.5) else {}),
        "planner": _planner(dice),
        "uncertainty": _uncertainty(dice),
        "cargo": list(_cargo(dice, trips, 3, ships[services[0]["vessel"]["preset"]].teu)),
        "tariff": [{"per_box": 300, "per_km": 0.5}] * dice.chance(0.5),
    }
    return scenario_from(raw, name)


@cache
def _presets() -> dict[str, Vessel]:
    return {name: Vessel.model_validate(vessel_preset(name)) for name in vessel_names()}


@cache
def _booklet_ship() -> Vessel:
    return read_scenario("aft-wheelhouse").vessel


def _booklet(dice: _Dice) -> Raw:
    """Draw a ship with every table. Each limit is often tightened, so that it binds."""
    vessel = _booklet_ship().model_dump(mode="json", exclude_defaults=True)
    hull = vessel["hull"]
    lower_m = dice.one_of([0, dice.between(1, 2)])
    for line in hull["hydrostatics"]:
        line["max_kg_m"] -= lower_m
    weaker = dice.one_of([1, dice.between(0.75, 0.9)])
    for station in vessel["strength"]["limits"]:
        station |= {key: value * weaker for key, value in station.items() if key != "x_m"}
    vessel["heeling"]["max_heel_deg"] = dice.one_of([14, dice.between(0.5, 1)])
    hull["eye_z_m"] -= dice.one_of([0, dice.between(0, 3)])
    if dice.chance(0.2):  # she then cannot hold her trim when she is empty
        del vessel["tanks"], hull["max_trim_m"]
    return vessel


def _start(dice: _Dice) -> date:
    """Draw a start date, often just before a month ends and the depths change."""
    days_left = dice.count(1, dice.one_of([31, 6]))
    return date(2026, dice.count(1, 12), 1) - timedelta(days_left)


def _ports(dice: _Dice, count: int) -> list[str]:
    """Draw the ports of a route. It may pass bridges that are too low for the ship."""
    names, span = port_names(), dice.one_of([6, 12, 24])
    first = dice.count(0, len(names) - span)
    return dice.some_of(names[first : first + span], count)[:: dice.one_of([1, -1])]


def _hold(dice: _Dice) -> Raw:
    changes: dict[str, Any] = {
        "bulkheads": dice.some_of([1, 2, 3, 4], 2),
        "stack_height_m": dice.one_of([5.8, 8.0, 11.0]),
        "barred_imdg": ["1", "7"],
    }
    return {key: value for key, value in changes.items() if dice.chance(0.15)}


def _planner(dice: _Dice) -> Raw:
    return {
        "effort": "low",
        "solver": dice.one_of(["mip", "search"], [3, 1]),
        "aim": dice.one_of(["seaworthy", "occupancy"], [4, 1]),
        "mixing": dice.one_of(["restow", "ordered", "never"], [4, 1, 1]),
    }


def _river(dice: _Dice, ports: list[str]) -> Raw:
    river: Raw = {"preset": "yangtze"}
    if dice.chance(0.25):
        stretch = {"from_km": port_km(ports[0]) or 0, "to_km": (port_km(ports[-1]) or 0) + 1}
        when = dice.one_of([{"per_month": dice.count(1, 6)}, {"start_day": dice.count(0, 6)}])
        river["closures"] = [{"name": "Fog", "hours": dice.count(4, 48)} | stretch | when]
    if dice.chance(0.5):
        river["locks"] = [{"name": "Three Gorges locks", "barred_imdg": dice.some_of(GROUPS, 4)}]
    return river


def _uncertainty(dice: _Dice) -> Raw:
    if dice.chance(0.4):
        return {}
    return {key: dice.between(0, most) for key, most in _UNCERTAINTY.items() if dice.chance(0.5)}


def _cargo(dice: _Dice, trips: list[tuple[str, str]], ports: int, ship_teu: int) -> Iterator[Raw]:
    """Draw cargo that books the middle leg to between 0.05 and 1.3 times her slots."""
    trip_teu = dice.between(0.05, 1.3) * ship_teu / (ports**2 // 4)
    heaviest_t, has_special = dice.one_of([14, 24, 30]), dice.chance(0.6)
    for start, to in trips:
        trip = {"from": start, "to": to}
        kinds = [_ordinary(dice, heaviest_t) for _ in range(dice.count(1, 4))]
        for kind in kinds:
            teu = trip_teu / len(kinds) * dice.between(0.3, 1.7)
            yield trip | kind | {"count": round(teu * 20 / kind["size"])}
        for _ in range(dice.count(0, 3) if has_special else 0):
            few = {"count": dice.count(1, 4), "weight_t": dice.count(8, heaviest_t)}
            yield trip | _special(dice) | few


def _pinned(dice: _Dice, trip: tuple[str, str], vessel: Vessel) -> Raw:
    stack = dice.one_of(vessel.stacks)
    box = {"size": stack.length, "weight_t": dice.count(8, 24), "count": 1}
    return {
        "from": trip[0],
        "to": trip[1],
        "slot": [stack.bay, stack.row, 2 * stack.floor + 2],
    } | box


def _ordinary(dice: _Dice, heaviest_t: int) -> Raw:
    size, empty = dice.one_of([20, 40]), dice.chance(0.2)
    weight_t = _TARE_T[size] if empty else dice.count(heaviest_t // 2, heaviest_t)
    high_cube = dice.chance(0.5 if size == 40 else 0.08)
    return {"size": size, "weight_t": weight_t, "empty": empty, "high_cube": high_cube}


def _special(dice: _Dice) -> Raw:
    if dice.chance(0.6):
        return dice.one_of(dice.one_of([_SPECIAL, _REEFERS, _FLAMMABLE], [2, 1, 1]))
    main, *subsidiary = dice.some_of(_CLASSES, dice.one_of([1, 2], [5, 1]))
    box = dice.one_of(_PACKAGING, [4, 4, 1])
    return box | {"imdg": main, "imdg_subsidiary": subsidiary}
