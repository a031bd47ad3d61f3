"""Synthetic trades for the preset ships on the built-in Yangtze. Every figure is assumed."""

from collections import Counter
from datetime import date
from itertools import product
from random import Random
from typing import NamedTuple

import tomli_w

from voyagesim.formats.scenario.read import scenario_from
from voyagesim.model.ship.vessel import Vessel


class Trade(NamedTuple):
    load: float  # bookings over slots, on the fullest legs
    month: int
    empties: float  # as a share of boxes
    laden_20_t: tuple[int, int, int]  # the least, the most and the commonest
    laden_40_t: tuple[int, int, int]


TRADES = {
    "light": Trade(0.5, 7, 0.25, (6, 28, 21), (9, 30, 18)),
    "usual": Trade(0.85, 9, 0.2, (6, 28, 21), (9, 30, 18)),
    "heavy": Trade(1.25, 1, 0.06, (15, 30, 27), (12, 30, 26)),  # overbooked, at low water
}
ROUTES = {  # downstream
    "river-100": "Yibin Luzhou Chongqing Wanzhou Yichang",
    "river-260": "Yichang Chenglingji Wuhan Jiujiang Wuhu Nanjing Shanghai",
    "gorges-320": "Chongqing Fuling Yichang Chenglingji Wuhan Nanjing Nantong Shanghai",
    "river-sea-700": "Wuhan Jiujiang Tongling Wuhu Nanjing Taicang Yangshan",
}
SWING = 0.3

_TARE_T = {20: 2.2, 40: 3.9}
_WEIGHT_STEP_T = 3  # as a booking list rounds them
_FORTIES, _HIGH_CUBES = 0.4, 0.65  # of all boxes, and of the 40 ft ones
_FIRST_LEG = 0.8  # of the trade's load
_TERMINUS_PULL = 3


class Voyage(NamedTuple):
    trade: str
    swings: bool
    ship: str
    upstream: bool
    seed: int

    @property
    def group(self) -> str:
        return self.trade + " swings" * self.swings


def voyages_of(trades: list[str], ships: list[str], seeds: range) -> list[Voyage]:
    both = False, True
    return [Voyage(*parts) for parts in product(trades, both, ships, both, seeds)]


def vessel_of(ship: str) -> Vessel:
    calls = [{"port": port} for port in ROUTES[ship].split()]
    return scenario_from({"vessel": {"preset": ship}, "calls": calls}, ship).vessel


def toml_of(voyage: Voyage) -> str:
    """A voyage's scenario file. It names the ship and the ports, so any release reads it."""
    trade, ports = (
        TRADES[voyage.trade],
        ROUTES[voyage.ship].split()[:: -1 if voyage.upstream else 1],
    )
    name = f"{voyage.ship} {voyage.trade} {'up' if voyage.upstream else 'down'}"
    tables = {
        "name": name,
        "start_date": date(2027, trade.month, 2),
        "vessel": {"preset": voyage.ship},
        "calls": [{"port": port} for port in ports],
        "uncertainty": {"demand_cv": SWING * voyage.swings},
    }
    slots = vessel_of(voyage.ship).teu
    booked = _bookings(trade, len(ports), slots, Random(f"{name} {voyage.seed}"))
    cargo = [
        {"from": ports[origin], "to": ports[destination], "count": count, **box._asdict()}
        for (origin, destination, box), count in sorted(booked.items())
    ]
    return tomli_w.dumps({"format": 1, **tables, "cargo": cargo})


class _Kind(NamedTuple):
    size: int
    weight_t: float
    high_cube: bool
    empty: bool


def _bookings(
    trade: Trade, ports: int, slots: int, random: Random
) -> Counter[tuple[int, int, _Kind]]:
    """Draw the bookings. Each port books the room that its discharge has left."""
    pull = [random.uniform(0.4, 1.6) for _ in range(ports - 1)] + [_TERMINUS_PULL]
    booked: Counter[tuple[int, int, _Kind]] = Counter()
    bound_for = [0] * ports
    for origin in range(ports - 1):
        wanted_teu = trade.load * slots * (1 if origin else _FIRST_LEG)
        while sum(bound_for[origin + 1 :]) + 2 <= wanted_teu:
            [destination] = random.choices(range(origin + 1, ports), pull[origin + 1 :])
            kind = _kind(trade, random)
            booked[origin, destination, kind] += 1
            bound_for[destination] += kind.size // 20
    return booked


def _kind(trade: Trade, random: Random) -> _Kind:
    size = 40 if random.random() < _FORTIES else 20
    high_cube = size == 40 and random.random() < _HIGH_CUBES
    if random.random() < trade.empties:
        return _Kind(size, _TARE_T[size], high_cube, empty=True)
    weight_t = random.triangular(*(trade.laden_20_t if size == 20 else trade.laden_40_t))
    return _Kind(size, _WEIGHT_STEP_T * round(weight_t / _WEIGHT_STEP_T), high_cube, empty=False)
