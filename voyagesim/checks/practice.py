"""Good practice: what a chief mate looks for in a stow that breaks no rule."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter

from voyagesim.checks.faults import TOLERANCE
from voyagesim.checks.handling import Handling
from voyagesim.checks.stacking import Column, Standing
from voyagesim.model.results.record import Practice
from voyagesim.model.ship.vessel import Vessel

_MUCH_LIGHTER_T = 5.0  # for each TEU
_TOWER_TIERS = 3


def practice_of(vessel: Vessel, columns: Sequence[Column], handling: Handling) -> Practice:
    """Count good and bad practice. A box's weight order counts only where it is put down."""
    lifted_from = {stowed.box.id: stowed[1:] for stowed in handling.restowed}
    ids = {stowed.box.id for stowed in handling.loaded}
    ids.update(s.box.id for s in handling.put_back if s[1:] != lifted_from[s.box.id])
    placed = [each for column in columns for each in column.boxes if each.box.id in ids]
    laden = [each for each in placed if not each.box.empty]
    tops = _top_tiers(columns)
    return Practice(
        placed=len(placed),
        placed_laden=len(laden),
        on_empties=sum(map(_is_on_an_empty, laden)),
        top_heavy=sum(map(_is_top_heavy, placed)),
        columns=len(tops),
        towers=sum(
            top - max(tops.get((bay, across - 1), 0), tops.get((bay, across + 1), 0))
            >= _TOWER_TIERS
            for (bay, across), top in tops.items()
        ),
        uneven_t=round(_uneven_t(vessel, columns), 3),
        long_crane=long_crane(vessel, handling),
    )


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


def _top_tiers(columns: Sequence[Column]) -> dict[tuple[int, int], int]:
    """The top tier of each 20 ft column in use, by ISO bay and place from the port side."""
    return {
        (bay, column.stack.column): max(tiers) // 2
        for column in columns
        for bay, tiers in column.cells.items()
        if tiers
    }


def _uneven_t(vessel: Vessel, columns: Sequence[Column]) -> float:
    """The cargo that would have to change bay for each to carry its share, by slots."""
    t_per_slot = sum(column.weight_t for column in columns) / vessel.teu
    surplus_t = [0.0] * vessel.bays
    for stack in vessel.stacks:
        surplus_t[stack.bay_index] -= t_per_slot * stack.teu
    for column in columns:
        surplus_t[column.stack.bay_index] += column.weight_t
    return sum(max(tonnes, 0.0) for tonnes in surplus_t)
