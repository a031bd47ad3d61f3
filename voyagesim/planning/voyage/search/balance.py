"""How far one leg is from its limits of heel, trim, draft and stability, in grams of cargo."""

from voyagesim.planning.common.jit import inlined, kernel, signed
from voyagesim.planning.voyage.search.state import BOTH, GRAMS_PER_T, Record, Records, State

_STEP = 2 * GRAMS_PER_T  # added to every breach, so that a near miss is worth closing
_HALF_OFFSET_M = 3.1  # from the middle of a 40 ft stack to the middle of either half
_TIER_M = 2.6
_BOX_T = 15.0
_MARGIN = 1e-6  # keeps rounding on the safe side


@inlined
def _outside(value: int, low: int, high: int) -> int:
    excess = max(low - value, value - high)
    return excess + _STEP if excess > 0 else 0


@inlined
def heel_breach(state: State, leg: int, bay: int, known: int) -> int:
    limit = state.rules[0].max_heel
    return _outside(state.heel[leg, bay, known], -limit, limit)


@inlined
def trim_breach(state: State, leg: int, known: int) -> int:
    rules, cargo = state.rules[0], state.legs[leg]
    trim = cargo.known_trim if known else cargo.trim
    return _outside(trim, rules.min_trim, rules.max_trim) if cargo.count else 0


@inlined
def stack_breach(stack: Record, pile: Record) -> int:
    """Loading never overfills a stack, but one may arrive so."""
    over_mm = max(0, max(pile.fore_mm, pile.aft_mm) - stack.max_mm)
    misplaced = min(over_mm, 1) + max(0, pile.reefers - stack.plugs) + pile.forced
    return max(0, pile.grams - stack.max_grams) + misplaced * 5 * _STEP


@inlined
def weigh(state: State, index: int, leg: int, sign: int) -> None:
    """Add a stack's pile to its leg's totals, or with sign -1 take it off."""
    stack, pile, cargo = state.stacks[index], state.piles[index, leg], state.legs[leg]
    cargo.count += sign * pile.count
    cargo.grams += sign * pile.grams
    cargo.trim += sign * stack.end * pile.grams
    cargo.known_trim += sign * stack.end * pile.known_grams
    state.heel[leg, stack.bay, 0] += sign * stack.side * pile.grams
    state.heel[leg, stack.bay, 1] += sign * stack.side * pile.known_grams
    if state.rules[0].has_hull:
        _add_moments(stack, pile, cargo, sign)


@kernel
def _add_moments(stack: Record, pile: Record, cargo: Record, sign: int) -> None:
    """In whole numbers, so that undoing a move leaves no residue."""
    lever_m = _HALF_OFFSET_M if stack.halves == BOTH else 0.0
    cargo.x_moment += sign * signed(stack.x_m * pile.grams + lever_m * pile.fore_less_aft)
    cargo.y_moment += sign * signed(stack.y_m * pile.grams)
    cargo.z_moment += sign * signed(stack.z_m * pile.grams + pile.height_moment / 2000)


@kernel
def _floating_excess_t(hull: Record, cargo: Record, displacement_t: float) -> float:
    """About the tonnes to move or land for draft, trim, list and GM to hold."""
    draft_m = displacement_t / hull.tonnes_per_m
    x_tm = cargo.x_moment / GRAMS_PER_T + hull.lightship_t * hull.lightship_x_m
    z_tm = cargo.z_moment / GRAMS_PER_T + hull.lightship_t * hull.lightship_z_m
    kb_less_kg_m = draft_m / 2 - z_tm / displacement_t
    gm_m = kb_less_kg_m + hull.beam_m**2 / (12 * draft_m)
    gml_m = max(kb_less_kg_m + hull.length_m**2 / (12 * draft_m), _MARGIN)
    trim_m = hull.length_m * abs(x_tm) / displacement_t / gml_m + _MARGIN
    righting_tm = hull.max_list_slope * max(gm_m, _MARGIN) * displacement_t
    return (
        max(0.0, draft_m + trim_m / 2 - cargo.max_draft_m) * hull.tonnes_per_m
        + max(0.0, trim_m - hull.max_trim_m) * hull.tonnes_per_m / 3
        + max(0.0, abs(cargo.y_moment) / GRAMS_PER_T - righting_tm) * 4 / hull.beam_m
        + max(0.0, hull.min_gm_m + _MARGIN - gm_m) * displacement_t / (2 * _TIER_M)
    )


@kernel
def _bridge_excess_t(hull: Record, stacks: Records, piles: Records, clear_z_m: float) -> float:
    """A box for each tier that stands too high, or the weight that sinks the wheelhouse enough."""
    excess_t = max(0.0, hull.top_z_m - clear_z_m) * hull.tonnes_per_m
    if hull.highest_box_z_m > clear_z_m:
        for index in range(len(stacks)):
            pile = piles[index]
            over_m = stacks[index].z_m + max(pile.fore_mm, pile.aft_mm) / 1000 - clear_z_m
            if pile.count and over_m > 0:
                excess_t += _BOX_T * (1 + over_m / _TIER_M)
    return excess_t


@inlined
def hull_breach(state: State, leg: int) -> int:
    hull, cargo = state.rules[0], state.legs[leg]
    if not hull.has_hull:
        return 0
    displacement_t = hull.lightship_t + cargo.grams / GRAMS_PER_T
    clear_z_m = cargo.max_air_draft_m + displacement_t / hull.tonnes_per_m - _MARGIN
    excess_t = (
        _floating_excess_t(hull, cargo, displacement_t)
        + _bridge_excess_t(hull, state.stacks, state.piles[:, leg], clear_z_m)
        + max(0, cargo.grams - cargo.max_grams) / GRAMS_PER_T
    )
    return signed(min(excess_t, 1e9) * GRAMS_PER_T) + _STEP if excess_t > 0 else 0
