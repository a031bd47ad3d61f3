"""Good practice: what a chief mate looks for in a stow that breaks no rule."""

from collections import Counter
from collections.abc import Sequence

from voyagesim.checks.faults import TOLERANCE
from voyagesim.checks.handling import Handling
from voyagesim.checks.stacking import Column, Standing, bays_taken
from voyagesim.model.cargo import Box
from voyagesim.model.record import Practice
from voyagesim.model.vessel import Vessel

_MUCH_LIGHTER_T = 5.0  # for each TEU
_TOWER_TIERS = 3


def practice_of(vessel: Vessel, columns: Sequence[Column], handling: Handling) -> Practice:
    """Weight order is held against the call that puts a box in its slot, and so only once."""
    lifted_from = {stowed.box.id: stowed[1:] for stowed in handling.restowed}
    ids = {stowed.box.id for stowed in handling.loaded}
    ids.update(s.box.id for s in handling.put_back if s[1:] != lifted_from[s.box.id])
    placed = [each for column in columns for each in column.boxes if each.stowed.box.id in ids]
    laden = [each for each in placed if not each.stowed.box.empty]
    tops = _top_tiers(columns)
    return Practice(
        placed=len(placed),
        placed_laden=len(laden),
        on_empties=sum(any(b and b.box.empty for b in each.beneath) for each in laden),
        top_heavy=sum(map(_is_top_heavy, placed)),
        columns=len(tops),
        towers=sum(
            top - max(tops[bay, across - 1], tops[bay, across + 1]) >= _TOWER_TIERS
            for (bay, across), top in tops.items()
        ),
        uneven_t=round(_uneven_t(vessel, columns), 3),
        long_crane=long_crane(vessel, handling),
    )


def long_crane(vessel: Vessel, handling: Handling) -> int:
    """The most moves in two neighbouring bays, which only one crane at a time can work."""
    lifts = (*handling.discharged, *handling.restowed, *handling.put_back, *handling.loaded)
    stacks = (vessel.stack_at.get((stowed.bay, stowed.row)) for stowed in lifts)
    moves = Counter(stack.bay_index for stack in stacks if stack)
    return max((moves[bay] + moves[bay + 1] for bay in moves), default=0)


def _is_top_heavy(standing: Standing) -> bool:
    light_t = _t_per_teu(standing.stowed.box) - _MUCH_LIGHTER_T - TOLERANCE
    return any(below and _t_per_teu(below.box) < light_t for below in standing.beneath)


def _t_per_teu(box: Box) -> float:
    return box.weight_t / box.teu


def _top_tiers(columns: Sequence[Column]) -> Counter[tuple[int, int]]:
    """Of each 20 ft column in use, by its ISO bay and its place from the port side."""
    return Counter(
        {
            (bay, stack.column): standing.stowed.tier // 2
            for stack, boxes, *_ in columns
            for standing in boxes  # lowest first, so the highest stays
            for bay in bays_taken(standing.stowed)
        }
    )


def _uneven_t(vessel: Vessel, columns: Sequence[Column]) -> float:
    """The cargo that would have to change bay for each to carry its share, by slots."""
    t_per_slot = sum(column.weight_t for column in columns) / vessel.teu
    surplus_t = [0.0] * vessel.bays
    for stack in vessel.stacks:
        surplus_t[stack.bay_index] -= t_per_slot * stack.teu
    for column in columns:
        surplus_t[column.stack.bay_index] += column.weight_t
    return sum(max(tonnes, 0.0) for tonnes in surplus_t)
