"""Good practice: what a chief mate looks for in a stow that breaks no rule."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import fields
from itertools import pairwise
from operator import attrgetter

from voyagesim.checks.faults import TOLERANCE
from voyagesim.checks.handling import Handling
from voyagesim.checks.stacking import Column, Standing
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.decision import Block
from voyagesim.model.results.record import Afloat, Condition, Practice
from voyagesim.model.ship.vessel import Vessel

_MUCH_LIGHTER_T = 5.0  # for each TEU
_STEEP_TIERS = 3
_LEVEL_KEEL_M = 0.05  # of trim, either way

_SHARES = {  # each KPI's part and whole
    "on_empties": ("on_empties", "placed_laden"),
    "top_heavy": ("top_heavy", "placed"),
    "towers": ("towers", "columns"),
    "cliffs": ("cliffs", "columns"),
    "uneven": ("uneven_t", "weight_t"),
}
_SHARES_IF_ANY = {  # these do not apply if the whole is nothing
    "ports_a_bay": ("bay_ports", "bays"),
    "mixed_stacks": ("mixed_stacks", "stacks"),
    "buried": ("buried", "dangerous"),
}


def practice_of(vessel: Vessel, columns: Sequence[Column], handling: Handling) -> Practice:
    """Count good and bad practice. A box's weight order counts only where it is put down."""
    lifted_from = {stowed.box.id: stowed[1:] for stowed in handling.restowed}
    ids = {stowed.box.id for stowed in handling.loaded}
    ids.update(s.box.id for s in handling.put_back if s[1:] != lifted_from[s.box.id])
    placed = [each for column in columns for each in column.boxes if each.box.id in ids]
    laden = [each for each in placed if not each.box.empty]
    tops = _top_tiers(columns)
    towers, cliffs = _towers_and_cliffs(vessel, tops)
    dangerous = [(each, column) for column in columns for each in column.boxes if each.box.imdg]
    return Practice(
        placed=len(placed),
        placed_laden=len(laden),
        on_empties=sum(map(_is_on_an_empty, laden)),
        top_heavy=sum(map(_is_top_heavy, placed)),
        columns=len(tops),
        towers=towers,
        uneven_t=round(_uneven_t(vessel, columns), 3),
        long_crane=long_crane(vessel, handling),
        cliffs=cliffs,
        dangerous=len(dangerous),
        buried=sum(_is_buried(*pair) for pair in dangerous),
        **_ports_together(columns),
    )


def shares_of(conditions: Iterable[Condition]) -> dict[str, float]:
    """Turn the counts of some departures into the KPIs that apply, by name."""
    sums: dict[str, float] = defaultdict(float)
    for condition in conditions:
        sums["weight_t"] += condition.weight_t
        for field in fields(Practice):
            sums[field.name] += getattr(condition.practice, field.name, None) or 0
    return {
        name: round(sums[part] / (sums[whole] or 1), 4)
        for name, (part, whole) in (_SHARES | _SHARES_IF_ANY).items()
        if sums[whole] or name in _SHARES
    }


def is_by_the_head(afloat: Afloat) -> bool:
    return afloat.trim_m < -_LEVEL_KEEL_M


def by_block(vessel: Vessel, stow: Stow, blocks: Sequence[Block]) -> list[list[Stowed]]:
    """List the boxes that stand in each block, whatever their ports."""
    held: list[list[Stowed]] = [[] for _ in blocks]
    at = {(b.bay, row): boxes for b, boxes in zip(blocks, held, strict=True) for row in b.rows}
    for stowed in stow if blocks else ():
        if stack := vessel.stack_at.get((stowed.bay, stowed.row)):
            at.get((stack.bay, stack.row), []).append(stowed)
    return held


def off_block(vessel: Vessel, stow: Stow, blocks: Sequence[Block]) -> list[Stowed]:
    """List the boxes that stand in a unit which their port was not given."""
    held = zip(blocks, by_block(vessel, stow, blocks), strict=True)
    return [s for block, boxes in held for s in boxes if s.box.destination not in block.to]


def long_crane(vessel: Vessel, handling: Handling) -> int:
    """The most moves in two neighbouring bays, which only one crane at a time can work."""
    lifts = (*handling.discharged, *handling.restowed, *handling.put_back, *handling.loaded)
    moves = [0] * (vessel.bays + 1)
    for place, count in Counter(map(attrgetter("bay", "row"), lifts)).items():
        if stack := vessel.stack_at.get(place):
            moves[stack.bay_index] += count
    return max(map(sum, pairwise(moves)))


def _is_on_an_empty(standing: Standing) -> bool:
    fore, aft = standing.beneath[0], standing.beneath[-1]
    return bool((fore and fore.box.empty) or (aft and aft.box.empty))


def _is_top_heavy(standing: Standing) -> bool:
    box, fore, aft = standing.box, standing.beneath[0], standing.beneath[-1]
    light_t = box.weight_t / box.teu - _MUCH_LIGHTER_T - TOLERANCE
    return bool(
        (fore and fore.box.weight_t / fore.box.teu < light_t)
        or (aft and aft.box.weight_t / aft.box.teu < light_t)
    )


def _is_buried(standing: Standing, column: Column) -> bool:
    return any(
        tier > standing.stowed.tier and not other.box.imdg
        for bay in standing.halves
        for tier, other in column.cells[bay].items()
    )


def _top_tiers(columns: Sequence[Column]) -> dict[tuple[int, int], int]:
    """The top tier of each 20 ft column in use, by ISO bay and place from the port side."""
    return {
        (bay, column.stack.column): max(tiers) // 2
        for column in columns
        for bay, tiers in column.cells.items()
        if tiers
    }


def _towers_and_cliffs(vessel: Vessel, tops: dict[tuple[int, int], int]) -> tuple[int, int]:
    """Count the columns with a steep drop on both sides, and those with one to another row."""
    outermost = {stack.bay: stack for stack in vessel.stacks}.values()
    last = {bay: stack.column for stack in outermost for bay in stack.halves}
    towers = cliffs = 0
    for (bay, across), top in tops.items():
        low = top - _STEEP_TIERS
        to_port = tops.get((bay, across - 1), 0) <= low
        to_starboard = tops.get((bay, across + 1), 0) <= low
        towers += to_port and to_starboard
        cliffs += (to_port and across > 0) or (to_starboard and across < last[bay])
    return towers, cliffs


def _ports_together(columns: Sequence[Column]) -> dict[str, int]:
    """Count how ports share bays and stacks. With one port on board there is nothing to judge."""
    by_stack = [(c.stack.bay, {each.box.destination for each in c.boxes}) for c in columns]
    bay_ports = {(bay, port) for bay, ports in by_stack for port in ports}
    counts = {
        "bays": len({bay for bay, _ in bay_ports}),
        "bay_ports": len(bay_ports),
        "stacks": len(by_stack),
        "mixed_stacks": sum(len(ports) > 1 for _, ports in by_stack),
    }
    return counts if len({port for _, port in bay_ports}) > 1 else dict.fromkeys(counts, 0)


def _uneven_t(vessel: Vessel, columns: Sequence[Column]) -> float:
    """The cargo that would have to change bay for each to carry its share, by slots."""
    t_per_slot = sum(column.weight_t for column in columns) / vessel.teu
    surplus_t = [0.0] * vessel.bays
    for stack in vessel.stacks:
        surplus_t[stack.bay_index] -= t_per_slot * stack.teu
    for column in columns:
        surplus_t[column.stack.bay_index] += column.weight_t
    return sum(max(tonnes, 0.0) for tonnes in surplus_t)
