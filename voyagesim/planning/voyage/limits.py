"""The rules as the whole ship sees them. Each holds for every legal stow, so bounds are valid.

They allow for any restow, since cargo comes before restows.
"""

import math
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.cargo.box import STANDARD_HEIGHT_M, Box
from voyagesim.model.cargo.hazards import is_barred
from voyagesim.model.decision import Leg
from voyagesim.model.ship.vessel import Stack, Vessel
from voyagesim.planning.voyage import spacing
from voyagesim.planning.voyage.problem import Problem, once_a_ship

_SLACK = 1e-6


class Limit(NamedTuple):
    """One limit on one leg."""

    use: NDArray[np.float64]  # by one box of each consignment
    room: float


def slots(problem: Problem, leg: Leg) -> Iterator[Limit]:
    """Limit the TEU to the slots under the stack height and bridges; 40 ft boxes likewise."""
    teu, stacks = problem.table["teu"], problem.vessel.stacks
    pairs = zip(stacks, _tiers_on(problem.vessel, leg), strict=True)
    yield Limit(teu, sum(slots_in_stacks(problem.vessel, leg)))
    yield Limit(teu // 2, sum(max(0, n - max(s.steps)) for s, n in pairs if s.length == 40))


def slots_in_stacks(vessel: Vessel, leg: Leg) -> list[int]:
    """Count the TEU of each stack that may be used on a leg."""
    pairs = zip(vessel.stacks, _tiers_on(vessel, leg), strict=True)
    return [sum(max(0, n - step) for step in s.steps[: s.length // 20]) for s, n in pairs]


def _tiers_on(vessel: Vessel, leg: Leg) -> list[int]:
    clear_m = math.inf
    if hull := vessel.hull:
        clear_m = leg.max_air_draft_m + min(leg.max_draft_m, hull.load_line_m) - hull.floor_z_m
    return [_tiers(stack, clear_m) for stack in vessel.stacks]


def _tiers(stack: Stack, clear_m: float) -> int:
    height_m = min(stack.height_m, clear_m - stack.floor * STANDARD_HEIGHT_M)
    return max(0, int(min(stack.tiers, height_m / STANDARD_HEIGHT_M + _SLACK)))


def plugs(problem: Problem, leg: Leg) -> Iterator[Limit]:
    yield Limit(problem.table["reefer"], sum(min(s.plugs, s.teu) for s in problem.vessel.stacks))


def stack_weight(problem: Problem, leg: Leg) -> Iterator[Limit]:
    yield Limit(problem.table["weight_t"], sum(s.limit_t for s in problem.vessel.stacks if s.teu))


def draft(problem: Problem, leg: Leg) -> Iterator[Limit]:
    yield Limit(problem.table["weight_t"], problem.cargo_room_t(leg))


RULES: list[Callable[[Problem, Leg], Iterator[Limit]]] = [slots, plugs, stack_weight, draft]


def takes(stack: Stack, box: Box) -> bool:
    """Say whether the stack could hold this box, were it otherwise empty."""
    return (
        box.size <= stack.length
        and box.teu <= stack.teu
        and box.weight_t <= stack.limit_t + _SLACK
        and box.height_m + box.over_height_m <= stack.height_m + _SLACK
        and box.reefer <= stack.plugs
        and not (stack.barred_imdg and is_barred(box.hazards, stack.barred_imdg))
    )


@once_a_ship
def unlike_stacks(vessel: Vessel) -> list[Stack]:
    """Pick one stack of each kind that `takes` tells apart."""
    kinds = {
        (s.length, min(s.teu, 2), s.limit_t, s.height_m, s.plugs > 0, s.barred_imdg): s
        for s in vessel.stacks
    }
    return list(kinds.values())


def segregation(problem: Problem) -> Iterator[tuple[int, int]]:
    """Find consignments that would sail together, but need more spacing than the ship has."""
    if not any(each.box.imdg for each in problem.consignments):
        return
    widest = spacing.widest_spacing(problem.vessel)
    is_tiny = widest < spacing.IGNITION
    suspects = [
        (index, each)
        for index, each in enumerate(problem.consignments)
        if each.box.imdg or (is_tiny and each.box.reefer)
    ]
    for (index, one), (other_index, other) in combinations(suspects, 2):
        meet = max(1, one.origin, other.origin) < min(one.destination, other.destination)
        ignites = is_tiny and spacing.may_ignite(one.box, other.box)
        if meet and (ignites or spacing.segregation_of(one.box, other.box) > widest):
            yield index, other_index
