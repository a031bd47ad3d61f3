"""How far one leg is from its limits of heel, trim, draft and stability, in grams of cargo."""

import math

from voyagesim.planning.common.jit import inlined, kernel, signed
from voyagesim.planning.voyage.slots.settings import BY_THE_STERN_M, LEVEL_KEEL_M, PRACTICE
from voyagesim.planning.voyage.slots.state import Record, Records
from voyagesim.planning.voyage.slots.terms import (
    GRAMS_PER_T,
)

_STEP = 2 * GRAMS_PER_T  # added to every breach, so that a near miss is worth closing
_MISPLACED = 10 * GRAMS_PER_T  # the breach of a box that stands where it may not
_TRIM_SLACKS = 3  # since a whole ship strays further than one bay
_TIER_M = 2.6
_BOX_T = 15.0
_MARGIN = 1e-6  # keeps rounding on the safe side


@inlined
def _outside(value: int, low: int, high: int) -> int:
    excess = max(low - value, value - high)
    return excess + _STEP if excess > 0 else 0


@inlined
def heel_breach(rules: Record, heel: int, is_later_leg: bool) -> int:
    limit = rules.max_heel + rules.forecast_slack * is_later_leg
    return _outside(heel, -limit, limit)


@inlined
def trim_breach(rules: Record, cargo: Record, trim: int, is_later_leg: bool) -> int:
    slack = _TRIM_SLACKS * rules.forecast_slack * is_later_leg
    return _outside(trim, rules.min_trim - slack, rules.max_trim + slack) if cargo.count else 0


@inlined
def stack_breach(stack: Record, pile: Record) -> int:
    """Weigh how far a pile breaks its stack's limits, as one on arrival may."""
    too_high = max(pile.fore_mm, pile.aft_mm) > stack.max_mm and pile.count > 0
    misplaced = too_high + max(0, pile.reefers - stack.plugs) + pile.misplaced
    return max(0, pile.grams - stack.max_grams) + misplaced * _MISPLACED


@inlined
def weigh(stack: Record, pile: Record, legs: Records, bays: Records, sign: int) -> None:
    """Add a pile to its leg's totals, or with sign -1 take it off.

    All are whole numbers, so that undoing a move leaves no residue.
    """
    cargo, bay, grams = legs[pile.leg], bays[pile.leg, stack.bay], sign * pile.grams
    cargo.count += sign * pile.count
    cargo.grams += grams
    cargo.trim += stack.trim_side * grams
    cargo.known_trim += sign * stack.trim_side * pile.known_grams
    cargo.x_moment += sign * signed(stack.x_m * pile.grams + stack.half_m * pile.fore_less_aft)
    y_moment = signed(stack.y_m * pile.grams)
    cargo.y_moment += sign * y_moment
    cargo.z_moment += sign * signed(stack.z_m * pile.grams + pile.height_moment * 0.0005)
    bay.grams += grams
    bay.y_moment += sign * y_moment
    bay.wing_moment += sign * abs(y_moment)
    bay.heel += stack.side * grams
    bay.known_heel += sign * stack.side * pile.known_grams
    bay.moves += sign * (pile.loaded + 2 * pile.restows) * (pile.leg > 0)
    bays[pile.leg + 1, stack.bay].moves += sign * pile.leaving


@inlined
def _float(hull: Record, cargo: Record, displacement_t: float) -> tuple[float, float, float]:
    """Work out the ship's GM, her trim by the stern in metres, and the slope of her list."""
    draft_m = displacement_t / hull.tonnes_per_m
    x_tm = cargo.x_moment / GRAMS_PER_T + hull.lightship_t * hull.lightship_x_m
    z_tm = cargo.z_moment / GRAMS_PER_T + hull.lightship_t * hull.lightship_z_m
    kb_less_kg_m = draft_m / 2 - z_tm / displacement_t
    gm_m = kb_less_kg_m + hull.beam_m * hull.beam_m / (12 * draft_m)
    gml_m = max(kb_less_kg_m + hull.length_m * hull.length_m / (12 * draft_m), _MARGIN)
    trim_m = -hull.length_m * x_tm / (displacement_t * gml_m)
    slope = abs(cargo.y_moment) / (GRAMS_PER_T * max(gm_m, _MARGIN) * displacement_t)
    return gm_m, trim_m, slope


@kernel
def _bridge_excess_t(hull: Record, stacks: Records, piles: Records, clear_z_m: float) -> float:
    """Count a box for each tier that is too high, or the weight that lowers the mast enough."""
    excess_t = max(0.0, hull.top_z_m - clear_z_m) * hull.tonnes_per_m
    if hull.highest_box_z_m > clear_z_m:
        for index in range(len(stacks)):
            pile = piles[index]
            over_m = stacks[index].z_m + max(pile.fore_mm, pile.aft_mm) / 1000 - clear_z_m
            if pile.count and over_m > 0:
                excess_t += _BOX_T * (1 + over_m / _TIER_M)
    return excess_t


@kernel
def float_hull(
    hull: Record, cargo: Record, stacks: Records, piles: Records
) -> tuple[int, int, int]:
    """Give a leg's breach in grams to move or land, its trim by the head, and its points."""
    displacement_t = hull.lightship_t + cargo.grams / GRAMS_PER_T
    draft_m = displacement_t / hull.tonnes_per_m
    gm_m, by_stern_m, slope = _float(hull, cargo, displacement_t)
    trim_m = abs(by_stern_m)
    heeling_tm = max(0.0, slope - hull.max_list_slope) * max(gm_m, _MARGIN) * displacement_t
    # Draft is allowed half the checker's tolerance, so that she may be loaded to her very marks.
    excess_t = (
        max(0.0, draft_m + trim_m / 2 - cargo.max_draft_m - _MARGIN / 2) * hull.tonnes_per_m
        + max(0.0, trim_m + _MARGIN - hull.max_trim_m) * hull.tonnes_per_m / 3
        + heeling_tm * 4 / hull.beam_m
        + max(0.0, hull.min_gm_m + _MARGIN - gm_m) * displacement_t / (2 * _TIER_M)
        + _bridge_excess_t(hull, stacks, piles, cargo.max_air_draft_m + draft_m - _MARGIN)
        + max(0, cargo.grams - cargo.max_grams) / GRAMS_PER_T
    )
    breach = signed(min(excess_t, 1e9) * GRAMS_PER_T) + _STEP if excess_t > 0 else 0
    points = PRACTICE.list_deg * math.degrees(min(slope, 1.0)) + PRACTICE.trim_m * min(trim_m, 9.0)
    points += PRACTICE.by_the_head_m * min(max(BY_THE_STERN_M - by_stern_m, 0.0), 9.0)
    by_the_head_mm = signed(1000 * min(max(-by_stern_m - LEVEL_KEEL_M, 0.0), 9.0))
    return breach, by_the_head_mm, signed(points)
