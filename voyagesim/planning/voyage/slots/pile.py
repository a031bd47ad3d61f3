"""The rules of one stack: what may stand on what."""

from voyagesim.model.cargo.box import STANDARD_HEIGHT_M
from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.settings import MAX_LEGS
from voyagesim.planning.voyage.slots.bits import (
    cell_of,
    has_below,
    set_of,
)
from voyagesim.planning.voyage.slots.clashes import note_foes
from voyagesim.planning.voyage.slots.settings import TOP_HEAVY_T
from voyagesim.planning.voyage.slots.state import (
    AFT,
    BOTH,
    FORE,
    LEVEL_MM,
    NEVER,
    NO_OVERHANG,
    ORDERED,
    Record,
)
from voyagesim.planning.voyage.slots.terms import GRAMS_PER_T

_STEP_MM = round(STANDARD_HEIGHT_M * 1000)
_FLAT_GRAMS = 10 * GRAMS_PER_T  # a flat's exposure counts once more for each such weight
_FLOOR_GRAMS = 2**30  # as the weight of what the first box stands on


@inlined
def clear(stack: Record, pile: Record, leg: int) -> None:
    pile.grams = pile.known_grams = pile.height_moment = pile.fore_less_aft = 0
    pile.bound_for = pile.odd_for = pile.odd_high_for = pile.digest = 0
    pile.fore_hazards = pile.aft_hazards = pile.foes = pile.live = pile.clashes = 0
    pile.count = pile.forties = pile.standing_forties = pile.reefers = pile.destinations = 0
    pile.loaded = pile.leaving = pile.restows = pile.blocking = pile.on_empties = pile.top_heavy = 0
    pile.moved = pile.pin_gap = pile.topped = pile.needs_room = pile.misplaced = 0
    pile.off_block = pile.buried = pile.exposed = 0
    pile.block = stack.block[leg]
    pile.leg, pile.fore, pile.aft = leg, stack.fore_step, stack.aft_step
    pile.fore_mm, pile.aft_mm = stack.fore_step * _STEP_MM, stack.aft_step * _STEP_MM
    pile.fore_soonest = pile.aft_soonest = MAX_LEGS + 2
    pile.fore_top_grams = pile.aft_top_grams = _FLOOR_GRAMS
    pile.fore_wide_mm = pile.aft_wide_mm = pile.long_mm = NO_OVERHANG


@inlined
def next_tier(pile: Record, halves: int) -> int:
    return pile.aft if halves == AFT else pile.fore


@inlined
def _is_level(pile: Record) -> bool:
    return pile.fore == pile.aft and abs(pile.fore_mm - pile.aft_mm) <= LEVEL_MM


@inlined
def _blocks(pile: Record, box: Record, halves: int) -> bool:
    return (halves & FORE != 0 and pile.fore_soonest < box.destination) or (
        halves & AFT != 0 and pile.aft_soonest < box.destination
    )


@inlined
def _is_over_hazards(pile: Record, halves: int) -> bool:
    return (halves & FORE != 0 and pile.fore_hazards != 0) or (
        halves & AFT != 0 and pile.aft_hazards != 0
    )


@kernel
def _note_special(stack: Record, pile: Record, box: Record, halves: int, base_mm: int) -> None:
    note_foes(pile, box, halves)
    wide_mm = base_mm if box.over_width else NO_OVERHANG
    if halves & FORE:
        pile.fore_hazards |= box.hazard
        pile.fore_wide_mm = min(pile.fore_wide_mm, wide_mm)
    if halves & AFT:
        pile.aft_hazards |= box.hazard
        pile.aft_wide_mm = min(pile.aft_wide_mm, wide_mm)
    if box.is_45ft and not stack.room_for_45ft:
        pile.long_mm = min(pile.long_mm, base_mm)
    pile.needs_room |= (box.hazard != 0) | box.over_width | box.is_45ft
    pile.topped |= halves * box.bears_nothing
    if box.bears_nothing:
        pile.exposed += (stack.exposure + next_tier(pile, halves)) * (1 + box.grams // _FLAT_GRAMS)
    pile.misplaced += box.hazard & stack.barred != 0
    if box.is_pinned or (box.wish_stack >= 0 and box.origin == pile.leg):
        gap = abs(box.wish_tier - next_tier(pile, halves)) + (box.wish_halves != halves)
        gap = gap if box.wish_stack == stack.index else stack.tiers + 1
        # A pin on cargo that leaves first would have to come down.
        gap += box.is_pinned and _blocks(pile, box, halves)
        pile.pin_gap += gap * box.is_pinned
        pile.moved += gap > 0


@inlined
def _grams_a_teu(box: Record) -> int:
    return box.grams if box.teu == 1 else box.grams // 2


@inlined
def _note_weight_order(pile: Record, box: Record, halves: int) -> None:
    fore = pile.fore_top_grams if halves & FORE else _FLOOR_GRAMS
    beneath = min(fore, pile.aft_top_grams if halves & AFT else _FLOOR_GRAMS)
    if not box.empty:
        pile.on_empties += beneath == 0
        pile.top_heavy += _grams_a_teu(box) > beneath + TOP_HEAVY_T * GRAMS_PER_T


@kernel
def put(stack: Record, pile: Record, box: Record, index: int, halves: int) -> None:
    """Set a box down on a pile, without checking the rules."""
    base_mm = max(pile.fore_mm if halves & FORE else 0, pile.aft_mm if halves & AFT else 0)
    pile.misplaced += pile.topped & halves != 0 or (halves == BOTH and not _is_level(pile))
    if pile.needs_room and not box.hazard:
        pile.buried += _is_over_hazards(pile, halves)
    if box.is_special:
        _note_special(stack, pile, box, halves, base_mm)
    if box.origin == pile.leg:
        pile.loaded += 1
        pile.blocking += _blocks(pile, box, halves)
        _note_weight_order(pile, box, halves)
    else:
        pile.standing_forties += box.teu == 2
    top_mm = base_mm + box.mm + box.over_mm
    top_grams = 0 if box.empty else _grams_a_teu(box)
    if halves & FORE:
        pile.fore += 1
        pile.fore_mm, pile.fore_top_grams = top_mm, top_grams
        pile.fore_soonest = min(pile.fore_soonest, box.destination)
        pile.fore_less_aft += box.grams
    if halves & AFT:
        pile.aft += 1
        pile.aft_mm, pile.aft_top_grams = top_mm, top_grams
        pile.aft_soonest = min(pile.aft_soonest, box.destination)
        pile.fore_less_aft -= box.grams
    port = set_of(box.destination)
    pile.destinations += not pile.bound_for & port
    pile.bound_for |= port
    pile.off_block += not pile.block & port
    if box.teu == 1:
        pile.odd_for ^= port
        pile.odd_high_for ^= port * box.high_cube
    pile.leaving += box.destination == pile.leg + 1
    pile.forties += box.teu == 2
    pile.reefers += box.reefer
    pile.grams += box.grams
    pile.known_grams += box.grams * box.known
    pile.height_moment += box.grams * (2 * base_mm + box.mm)
    pile.cell[pile.count] = cell_of(index, halves)
    pile.count += 1
    pile.digest = pile.digest * 0x1E3779B97F4A7C15 + cell_of(index, halves)


@inlined
def soonest_discharge(pile: Record) -> int:
    return min(pile.fore_soonest, pile.aft_soonest)


@inlined
def free_teu(stack: Record, pile: Record) -> int:
    return stack.cells - pile.fore - pile.aft


@inlined
def levelling_half(stack: Record, pile: Record, box: Record) -> int:
    """Choose the half with fewer boxes, or else the one that lets a second box level both."""
    if stack.halves != BOTH:
        return FORE
    if pile.fore != pile.aft or pile.fore_mm == pile.aft_mm:
        return AFT if pile.aft < pile.fore else FORE
    return AFT if (pile.aft_mm < pile.fore_mm) == (box.high_cube != 0) else FORE


@inlined
def _has_headroom(stack: Record, pile: Record, box: Record, halves: int) -> bool:
    """Say whether a box fits under the stack's height. Nothing fits on what bears nothing."""
    free_mm = stack.max_mm - box.mm - box.over_mm
    fore = pile.fore < stack.tiers and pile.fore_mm <= free_mm
    aft = pile.aft < stack.tiers and pile.aft_mm <= free_mm
    return halves & stack.halves & ~pile.topped & (FORE * fore + AFT * aft) == halves


@inlined
def _half_for_twenty(stack: Record, pile: Record, box: Record) -> int:
    """Choose the levelling half, unless only the other has headroom or spares a restow."""
    if pile.forties:
        return 0
    if box.wish_stack == stack.index:
        return box.wish_halves
    first = levelling_half(stack, pile, box)
    other = BOTH - first
    spares = _blocks(pile, box, first) and not _blocks(pile, box, other)
    better = spares or pile.topped & first != 0
    return other if better and _has_headroom(stack, pile, box, other) else first


@inlined
def _halves_for_forty(pile: Record, box: Record) -> int:
    """Give both halves if they are level and their earlier 20 ft boxes leave in pairs, else 0.

    So a stack can always be rebuilt where it stands, whatever cargo fails to come.
    """
    leave_unpaired = has_below(pile.odd_for | pile.odd_high_for, box.destination)
    return BOTH if _is_level(pile) and not leave_unpaired else 0


@kernel
def landing(stack: Record, pile: Record, box: Record, mixing: int) -> int:
    """Give the halves in which a box would come to rest, or 0 if a rule forbids it."""
    if pile.grams + box.grams > stack.max_grams or box.hazard & stack.barred:
        return 0
    if box.reefer and pile.reefers >= stack.plugs:
        return 0
    if mixing == NEVER and pile.bound_for & ~set_of(box.destination):
        return 0
    halves = _half_for_twenty(stack, pile, box) if box.teu == 1 else _halves_for_forty(pile, box)
    if not halves or (mixing == ORDERED and _blocks(pile, box, halves)):
        return 0
    return halves if _has_headroom(stack, pile, box, halves) else 0
