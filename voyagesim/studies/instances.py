"""Synthetic scenarios under the paper's instance names. The ships and the demand are our choice."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import product
from random import Random
from typing import Any

from voyagesim.formats.scenario.read import scenario_from
from voyagesim.model.cargo.box import MAX_BOXES
from voyagesim.model.errors import InputError
from voyagesim.model.results.master import Kind
from voyagesim.model.scenario import Scenario
from voyagesim.model.settings import MAX_CALLS, Mixing

# Ship 4 (1,140 TEU) and weight mix 4 (heavy) are additions for harder ground.
_GRIDS = {1: (6, 6, 4), 2: (6, 6, 5), 3: (8, 8, 5), 4: (19, 6, 5)}  # 40 ft bays, rows, tiers
_SIZE_MIXES = {1: {20: 5, 40: 5}, 2: {20: 7, 40: 3}}
_WEIGHT_MIXES = {1: (6, 3, 1), 2: (3, 6, 1), 3: (3, 4, 3), 4: (1, 3, 6)}
_CLASSES_T = {20: (7, 14, 21), 40: (10, 20, 30)}
_TIER_LIMIT_T = 30  # 15 t a slot
_BALANCE_T = 30
# A route takes as many as it needs from the top, and calls at them going downstream.
_PORTS_KM = {
    "Wuhan": 1010,
    "Jiujiang": 795,
    "Anqing": 640,
    "Wuhu": 440,
    "Nanjing": 310,
    "Taicang": 50,
    "Huangshi": 915,
    "Tongling": 545,
    "Zhenjiang": 255,
    "Jiangyin": 160,
    "Nantong": 100,
    "Ma'anshan": 395,
}
_MOST = {"load": 2.0, "noise": 2.0, "weight spread": 0.9}

NAMES = tuple(
    "S{}P{}R{}W{}".format(*part) for part in product((1, 2, 3), (4, 6), (1, 2), (1, 2, 3))
)


def generate(
    name: str,
    *,
    seed: int = 0,
    load: float = 0.8,
    ports: int | None = None,
    noise: float = 0.0,
    mixing: Mixing = "never",
    weight_spread: float = 0.0,
    vessel: Mapping[str, Any] | None = None,
) -> Scenario:
    """Make a scenario whose every leg is booked up to `load` of the ship's TEU.

    `noise` is the relative standard deviation of each arc's actual volume about its forecast.
    With `weight_spread`, each box weighs up to that share more or less than its class.
    `vessel` replaces keys of the `[vessel]` table.
    """
    ship, named_ports, size_mix, weight_mix = _parse(name)
    ports = named_ports if ports is None else ports
    _check_ranges(ports, {"load": load, "noise": noise, "weight spread": weight_spread})
    name = f"S{ship}P{ports}R{size_mix}W{weight_mix}"
    calls = _calls(ports)
    tables: dict[str, Any] = {
        "format": 1,
        "name": name,
        "vessel": _vessel(ship, vessel or {}),
        "planner": {"mixing": mixing},
        "calls": calls,
    }
    booked_teu = round(load * scenario_from(tables, name).vessel.teu)
    boxes = _book(Random(f"{name} cargo {seed}"), ports, booked_teu, size_mix, weight_mix)
    if weight_spread:
        boxes = _weigh_singly(boxes, weight_spread, Random(f"{name} weights {seed}"))
    actual = _turn_up(boxes, noise, Random(f"{name} noise {seed}"))
    tables["cargo"] = [
        {
            "from": calls[kind.origin]["port"],
            "to": calls[kind.destination]["port"],
            "size": kind.size,
            "weight_t": kind.weight_t,
            "count": boxes[kind],
        }
        | ({"actual": actual[kind]} if noise else {})
        for kind in sorted(boxes)
    ]
    return scenario_from(tables, name)


def _parse(name: str) -> tuple[int, ...]:
    found = re.fullmatch(r"S([1-4])P([0-9]{1,2})R([12])W([1-4])", name.strip().upper())
    if not found:
        raise InputError(
            f"instance: {name!r} is not a name like S2P4R1W2; give the ship S1 to S4, "
            "the number of ports, the size ratio R1 or R2 and the weight mix W1 to W4"
        )
    return tuple(map(int, found.groups()))


def _check_ranges(ports: int, shares: dict[str, float]) -> None:
    if not 2 <= ports <= MAX_CALLS:
        raise InputError(f"ports: {ports} is out of range; give 2 to {MAX_CALLS}")
    for name, share in shares.items():
        if not 0 <= share <= _MOST[name]:
            raise InputError(f"{name}: {share:g} is out of range; give 0 to {_MOST[name]:g}")


def _vessel(ship: int, changes: Mapping[str, Any]) -> dict[str, Any]:
    bays, rows, tiers = _GRIDS[ship]
    return {
        "bays": bays,
        "rows": rows,
        "tiers": tiers,
        "stack_limit_t": _TIER_LIMIT_T * changes.get("tiers", tiers),
        "side_difference_t": _BALANCE_T,
        "trim_window_t": [0, _BALANCE_T],
        **changes,
    }


def _calls(count: int) -> list[dict[str, Any]]:
    ports = dict(list(_PORTS_KM.items())[:count])
    ports |= {f"Port {n + 1}": 1010 + 25 * (n + 1 - len(ports)) for n in range(len(ports), count)}
    return [{"port": port, "km": ports[port]} for port in sorted(ports, key=lambda p: -ports[p])]


def _book(dice: Random, ports: int, teu: int, size_mix: int, weight_mix: int) -> Counter[Kind]:
    """Draw bookings that refill the ship at each call. Some later ports get more than others."""
    odds = {
        (size, weight_t): size_odds * weight_odds
        for size, size_odds in _SIZE_MIXES[size_mix].items()
        for weight_t, weight_odds in zip(_CLASSES_T[size], _WEIGHT_MIXES[weight_mix], strict=True)
    }
    boxes: Counter[Kind] = Counter()
    due_teu = [teu] + [0] * (ports - 1)  # the room that opens at each call
    for origin in range(ports - 1):
        ends = range(origin + 1, ports)
        pull = [0.5 + dice.random() for _ in ends]
        while due_teu[origin] >= 2:
            [end] = dice.choices(ends, pull)
            [(size, weight_t)] = dice.choices(list(odds), list(odds.values()))
            boxes[Kind(origin, end, size, weight_t)] += 1
            due_teu[origin] -= size // 20
            due_teu[end] += size // 20
        due_teu[origin + 1] += due_teu[origin]
        if boxes.total() > MAX_BOXES:
            raise InputError(f"that makes over {MAX_BOXES:,} boxes; choose a smaller ship or load")
    return boxes


def _weigh_singly(boxes: Counter[Kind], spread: float, dice: Random) -> Counter[Kind]:
    return Counter(
        kind._replace(weight_t=round(kind.weight_t * dice.uniform(1 - spread, 1 + spread), 3))
        for kind in boxes.elements()
    )


def _turn_up(boxes: Counter[Kind], noise: float, dice: Random) -> dict[Kind, int]:
    """Draw the actual counts, with one factor an arc. Fractions carry over to its next line."""
    factors = {arc: max(0.0, dice.gauss(1, noise)) for arc in sorted({k[:2] for k in boxes})}
    owed = dict.fromkeys(factors, 0.5)
    actual = {}
    for kind, count in boxes.items():
        whole, owed[kind[:2]] = divmod(owed[kind[:2]] + count * factors[kind[:2]], 1)
        actual[kind] = int(whole)
    return actual
