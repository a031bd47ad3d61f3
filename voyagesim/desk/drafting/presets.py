"""Choose a ship for a booking list."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from voyagesim.desk.drafting.grid import deck_lines
from voyagesim.formats.cargo.decks import with_deck_for
from voyagesim.formats.data.builtin import vessel_names, vessel_preset
from voyagesim.model.cargo.box import Booking
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.vessel import MAX_BAYS, MAX_ROWS, MAX_TIERS, Vessel

_USABLE = 0.9  # of her slots and her deadweight, if the planner is to have some freedom
_GRID_TIERS = 6

Raw = dict[str, Any]


class Choice(NamedTuple):
    keys: Raw  # of [vessel]
    why: str


def ships_for(scenario: Scenario) -> Iterator[Choice]:
    """Ships that suit the cargo and the river, best first. The last is a grid with no hull."""
    legs: list[list[Booking]] = [[] for _ in scenario.loop[1:]]
    for line, arc in zip(scenario.cargo, scenario.arcs, strict=True):
        for leg in range(*arc):
            legs[leg].append(line)
    teu = max(sum(_boxes(line) * line.size // 20 for line in leg) for leg in legs)
    tonnes = max(sum(_boxes(line) * line.weight_t for line in leg) for leg in legs)
    cargo = f"at most {teu:,} TEU and {tonnes:,.0f} t"
    ships = {name: Vessel.model_validate(vessel_preset(name)) for name in vessel_names()}
    shares = {name: _share_carried(ship, scenario, legs) for name, ship in ships.items()}
    for name in sorted(ships, key=lambda name: ships[name].teu):
        if shares[name] >= 1:
            yield Choice({"preset": name}, f"the smallest that carries {cargo}")
    if teu <= max(ship.teu for ship in ships.values()):
        best = max(shares, key=shares.__getitem__)
        yield Choice({"preset": best}, f"the nearest to {cargo}; some may be rolled")
    yield Choice(_grid(teu, scenario.cargo), f"a bare grid, since no preset suits {cargo}")


def _boxes(line: Booking) -> int:
    return max(line.count, line.actual or 0)


def _share_carried(ship: Vessel, scenario: Scenario, legs: Sequence[Sequence[Booking]]) -> float:
    """The share of the cargo that fits her slots, plugs and draft. 0 if a bridge stops her."""
    hull, water, shares = ship.hull, scenario.water(), [math.inf]
    assert hull
    for (call, after), lines in zip(pairwise(scenario.loop), legs, strict=True):
        leg = water.leg_at(call.km, after.km, 0)
        if hull.highest_z_m - hull.draft_with_m(0) > leg.max_air_draft_m:
            return 0
        room_t = hull.most_cargo_t(leg.max_draft_m)
        needs = (
            (_USABLE * ship.teu, sum(_boxes(line) * line.size // 20 for line in lines)),
            (_USABLE * room_t, sum(_boxes(line) * line.weight_t for line in lines)),
            (sum(s.plugs for s in ship.stacks), sum(_boxes(line) * line.reefer for line in lines)),
        )
        shares += [room / need for room, need in needs if need]
    return min(shares)


def _grid(teu: int, cargo: Sequence[Booking]) -> Raw:
    """A grid for the cargo, with about as many bays as rows and a slot for every pin."""
    pins = [line.slot for line in cargo if line.slot]
    stacks = math.ceil(teu / _USABLE / (2 * _GRID_TIERS))
    side = max([math.ceil(math.sqrt(stacks) / 2), *((row + 1) // 2 for _, row, _ in pins)])
    rows = min(2 * side + any(not row for _, row, _ in pins), MAX_ROWS)
    bays = max([math.ceil(stacks / rows), *(bay // 4 + 1 for bay, _, _ in pins)])
    keys: Raw = {"bays": min(bays, MAX_BAYS), "rows": rows, "tiers": MAX_TIERS}
    vessel = with_deck_for(Vessel.model_validate(keys), pins)
    keys["tiers"] = min(
        max([_GRID_TIERS, *(vessel.from_floor(p)[2] // 2 for p in pins)]), MAX_TIERS
    )
    return keys | ({"deck": deck_lines(vessel)} if vessel.deck else {})
