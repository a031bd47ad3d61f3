"""How far one leg is from its limits of heel, trim, draft and stability, in grams of cargo."""

import math

from voyagesim.planning.common.jit import inlined, kernel, signed
from voyagesim.planning.voyage.slots.booklet import (
    MARGIN,
    above_line,
    between,
    excess_of,
    hold_to_booklet,
    hold_to_view,
    lowering_t_per_m,
)
from voyagesim.planning.voyage.slots.settings import BY_THE_STERN_M, LEVEL_KEEL_M, PRACTICE
from voyagesim.planning.voyage.slots.state import (
    LIMIT,
    QUICK,
    THOROUGH,
    WITH_VIEW,
    Record,
    Records,
    State,
)
from voyagesim.planning.voyage.slots.terms import (
    GRAMS_PER_T,
)

_STEP = 2 * GRAMS_PER_T  # added to every breach, so that a near miss is worth closing
_MISPLACED = 10 * GRAMS_PER_T  # the breach of a box that stands where it may not
_TRIM_SLACKS = 3  # since a whole ship strays further than one bay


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
    bay.is_surveyed = 0
    bay.grams += grams
    bay.fore_less_aft += sign * pile.fore_less_aft
    bay.y_moment += sign * y_moment
    bay.wing_moment += sign * abs(y_moment)
    bay.heel += stack.side * grams
    bay.known_heel += sign * stack.side * pile.known_grams
    bay.moves += sign * (pile.loaded + 2 * pile.restows) * (pile.leg > 0)
    bays[pile.leg + 1, stack.bay].moves += sign * pile.leaving


@inlined
def _read_table(table: Records, ship: Record) -> tuple[float, float, float]:
    """Set her draft, pivot and permitted KG, and give her KM, LCB and moment to trim a metre."""
    first, last = 0, len(table) - 1
    while last - first > 1:
        middle = (first + last) // 2
        if table[middle].displacement_t > ship.displacement_t:
            last = middle
        else:
            first = middle
    low, high = table[first], table[last]
    along = (ship.displacement_t - low.displacement_t) / (high.displacement_t - low.displacement_t)
    along = min(max(along, 0.0), 1.0)  # to leave the table is a breach of its own
    ship.draft_m = between(low.draft_m, high.draft_m, along)
    ship.pivot = between(low.pivot, high.pivot, along)
    ship.max_kg_m = between(low.max_kg_m, high.max_kg_m, along)
    km_m, lcb_m = between(low.km_m, high.km_m, along), between(low.lcb_m, high.lcb_m, along)
    return km_m, lcb_m, between(low.tm_per_m, high.tm_per_m, along)


@inlined
def _float(hull: Record, table: Records, cargo: Record, ship: Record) -> None:
    """Work out how the ship floats with a leg's cargo and a condition's ballast."""
    ship.displacement_t = total_t = hull.empty_t + cargo.grams / GRAMS_PER_T + ship.ballast_t
    ship.x_tm = cargo.x_moment / GRAMS_PER_T + hull.x_tm + ship.ballast_x_tm
    ship.y_tm = cargo.y_moment / GRAMS_PER_T + hull.y_tm + ship.ballast_y_tm
    ship.kg_m = (cargo.z_moment / GRAMS_PER_T + hull.z_tm + ship.ballast_z_tm) / total_t
    if len(table):
        km_m, lcb_m, tm_per_m = _read_table(table, ship)
    else:  # wall sides
        ship.draft_m = draft_m = total_t / hull.tonnes_per_m
        km_m, lcb_m = draft_m / 2 + hull.beam_m * hull.beam_m / (12 * draft_m), 0.0
        gml_m = draft_m / 2 - ship.kg_m + hull.length_m * hull.length_m / (12 * draft_m)
        tm_per_m = total_t * max(gml_m, MARGIN) / hull.length_m
    ship.free_m = (hull.free_tm + ship.ballast_free_tm) / total_t
    ship.gm_m = km_m - ship.kg_m - ship.free_m
    ship.trim_m = (total_t * lcb_m - ship.x_tm) / tm_per_m
    ship.righting_tm = max(ship.gm_m, hull.least_stiffness_m) * total_t


@inlined
def _hold_to_limits(hull: Record, cargo: Record, ship: Record) -> None:
    over, sinking_t, lowering_t = ship.over, hull.tonnes_per_m, lowering_t_per_m(ship)
    # Draft is allowed half the checker's tolerance, so that she may be loaded to her very marks.
    too_deep_m = ship.draft_m - cargo.max_draft_m - MARGIN / 2
    over[LIMIT.draft_fore] = (too_deep_m - ship.trim_m * (0.5 - ship.pivot)) * sinking_t
    over[LIMIT.draft_aft] = (too_deep_m + ship.trim_m * (0.5 + ship.pivot)) * sinking_t
    over[LIMIT.by_the_head] = (MARGIN - ship.trim_m - hull.max_trim_m) * sinking_t / 3
    over[LIMIT.by_the_stern] = (MARGIN + ship.trim_m - hull.max_trim_m) * sinking_t / 3
    heeling_tm = hull.max_list_slope * ship.righting_tm
    over[LIMIT.to_port] = (-ship.y_tm - heeling_tm) * 4 / hull.beam_m
    over[LIMIT.to_starboard] = (ship.y_tm - heeling_tm) * 4 / hull.beam_m
    over[LIMIT.gm] = (hull.min_gm_m + MARGIN - ship.gm_m) * lowering_t
    over[LIMIT.kg] = (ship.kg_m + ship.free_m + MARGIN - ship.max_kg_m) * lowering_t
    over[LIMIT.mast] = (hull.top_z_m - _clear_z_m(cargo, ship)) * sinking_t
    over[LIMIT.too_light] = hull.least_t - ship.displacement_t
    over[LIMIT.cargo_weight] = (cargo.grams - cargo.max_grams) / GRAMS_PER_T
    over[LIMIT.too_heavy] = ship.displacement_t - hull.most_t


@inlined
def _clear_z_m(cargo: Record, ship: Record) -> float:
    return cargo.max_air_draft_m + ship.draft_m - MARGIN


@kernel
def float_hull(state: State, leg: int, ship: Record, care: int) -> int:
    """Give a leg's breach in one condition, in grams to move or land.

    The limits of booklet.py take longer. The view counts from `WITH_VIEW`, the rest if `THOROUGH`.
    """
    hull, cargo = state.rules[0], state.legs[leg]
    _float(hull, state.table, cargo, ship)
    _hold_to_limits(hull, cargo, ship)
    excess_t, clear_z_m = excess_of(ship, 0, LIMIT.wind), _clear_z_m(cargo, ship)
    is_trial = ship.index >= len(state.legs)  # of ballast, which also asks how far below they are
    if hull.highest_box_z_m > clear_z_m or is_trial:
        high_t, ship.over[LIMIT.bridge] = above_line(state, leg, clear_z_m, 0.0, -math.inf)
        excess_t += high_t
    hiding_t = hold_to_view(state, leg, ship) if care >= WITH_VIEW else 0.0
    other_t = hold_to_booklet(state, leg, ship) if care == THOROUGH else 0.0
    ship.care = THOROUGH if other_t else WITH_VIEW if hiding_t else QUICK
    excess_t += hiding_t + other_t
    return signed(min(excess_t, 1e9) * GRAMS_PER_T) + _STEP if excess_t > 0 else 0


@inlined
def seamanship(hull: Record, ship: Record) -> tuple[int, int]:
    """Give a floated condition's trim by the head in mm, and its points."""
    slope, trim_m = abs(ship.y_tm) / ship.righting_tm, ship.trim_m
    points = PRACTICE.list_deg * math.degrees(min(slope, 1.0))
    points += PRACTICE.trim_m * min(abs(trim_m), 9.0)
    points += PRACTICE.by_the_head_m * min(max(BY_THE_STERN_M - trim_m, 0.0), 9.0)
    by_the_head_m = min(max(-trim_m - LEVEL_KEEL_M, 0.0), hull.most_by_the_head_m)
    return signed(1000 * by_the_head_m), signed(points)
