"""The rules as the whole ship sees them. Each holds for every legal stow, so bounds are valid.

They allow for any restow, since cargo comes before restows, and for any ballast.
"""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.cargo.box import STANDARD_HEIGHT_M, Box
from voyagesim.model.cargo.hazards import is_barred
from voyagesim.model.decision import Leg
from voyagesim.model.ship.vessel import Stack, Vessel
from voyagesim.planning.voyage import spacing
from voyagesim.planning.voyage.flotation import floor_z_m, sight_z_m
from voyagesim.planning.voyage.problem import Problem, once_a_ship

_SLACK = 1e-6


class Limit(NamedTuple):
    """One limit on one leg."""

    use: NDArray[np.float64]  # by one box of each consignment
    room: float


def slots(problem: Problem, leg: Leg) -> Iterator[Limit]:
    """Limit the TEU to the slots under the stack height, bridges and line of sight; 40 ft too."""
    teu, vessel = problem.table["teu"], problem.vessel
    pairs = zip(vessel.stacks, _tiers_on(vessel, leg, None), strict=True)
    yield Limit(teu, sum(slots_in_stacks(vessel, leg)))
    yield Limit(teu // 2, sum(max(0, n[0] - max(s.steps)) for s, n in pairs if s.length == 40))


class View(NamedTuple):
    """What decides how many tiers stay under the line of sight."""

    fore_draft_m: float
    trim_m: float  # by the stern
    box_m: float = STANDARD_HEIGHT_M


def slots_in_stacks(vessel: Vessel, leg: Leg, view: View | None = None) -> list[int]:
    """Count the TEU of each stack that may be used on a leg: with this view, or with her best."""
    return [
        max(0, fore - s.steps[0]) + max(0, aft - s.steps[1]) * (s.length == 40)
        for s, (fore, aft) in zip(vessel.stacks, _tiers_on(vessel, leg, view), strict=True)
    ]


def _tiers_on(vessel: Vessel, leg: Leg, view: View | None) -> list[tuple[int, int]]:
    """Count the tiers in the fore and the aft half of each stack."""
    return _remembered_tiers(vessel)(leg, view)


@once_a_ship
def _remembered_tiers(vessel: Vessel) -> Callable[[Leg, View | None], list[tuple[int, int]]]:
    return lru_cache(maxsize=64)(partial(_count_tiers, vessel))


def _count_tiers(vessel: Vessel, leg: Leg, view: View | None) -> list[tuple[int, int]]:
    if not (hull := vessel.hull):
        return [(n := _tiers(stack, math.inf), n) for stack in vessel.stacks]
    deepest_m = min(leg.max_draft_m, hull.load_line_m)
    clear_z_m = leg.max_air_draft_m + deepest_m
    tiers = [(n := _tiers(s, clear_z_m - floor_z_m(hull, s)), n) for s in vessel.stacks]
    if not hull.max_blind_m:
        return tiers
    # She sees best when deep and by the head. She pivots a quarter of her length or more aft
    # of the bow, and cannot lift that point out of the water.
    fore_m, trim_m, box_m = view or View(deepest_m, -(hull.max_trim_m or 4 * deepest_m))

    def in_sight(stack: Stack, half: int) -> int:
        room_m = sight_z_m(hull, stack, half, fore_m, trim_m) - floor_z_m(hull, stack)
        return _tiers(stack, room_m * STANDARD_HEIGHT_M / box_m)

    pairs = zip(vessel.stacks, tiers, strict=True)
    aft = 0 if view else 1  # the search fills a tier from its fore half, though a mate need not
    return [(min(n, in_sight(s, 0)), min(n, in_sight(s, aft))) for s, (n, _) in pairs]


def _tiers(stack: Stack, room_m: float) -> int:
    return max(0, int(min(stack.tiers, min(stack.height_m, room_m) / STANDARD_HEIGHT_M + _SLACK)))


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
