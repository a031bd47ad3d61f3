"""The rules of one stack: what may stand on what."""

from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.search.state import (
    AFT,
    BOTH,
    FORE,
    MAX_LEGS,
    NEVER,
    ORDERED,
    Record,
    Records,
)


@inlined
def clear(pile: Record) -> None:
    pile.grams = pile.known_grams = pile.height_moment = pile.fore_less_aft = 0
    pile.ends = pile.odd_ends = pile.digest = pile.fore_mm = pile.aft_mm = 0
    pile.count = pile.fore = pile.aft = pile.forties = pile.reefers = 0
    pile.destinations = pile.forced = pile.restows = 0
    pile.fore_end = pile.aft_end = MAX_LEGS + 1


@kernel
def put(pile: Record, box: Record, index: int, halves: int) -> None:
    """Set a box down, with no questions asked."""
    base_mm = max(pile.fore_mm if halves & FORE else 0, pile.aft_mm if halves & AFT else 0)
    if halves & FORE:
        pile.fore += 1
        pile.fore_mm = base_mm + box.mm
        pile.fore_end = min(pile.fore_end, box.end)
        pile.fore_less_aft += box.grams
    if halves & AFT:
        pile.aft += 1
        pile.aft_mm = base_mm + box.mm
        pile.aft_end = min(pile.aft_end, box.end)
        pile.fore_less_aft -= box.grams
    end_bit = 1 << box.end
    pile.destinations += not pile.ends & end_bit
    pile.ends |= end_bit
    pile.odd_ends ^= end_bit * (box.teu & 1)
    pile.forties += box.teu >> 1
    pile.reefers += box.reefer
    pile.grams += box.grams
    pile.known_grams += box.grams * box.known
    pile.height_moment += box.grams * (2 * base_mm + box.mm)
    pile.cell[pile.count] = 4 * index + halves
    pile.count += 1
    pile.digest = pile.digest * 0x1E3779B97F4A7C15 + 4 * index + halves


@inlined
def soonest_end(pile: Record) -> int:
    return min(pile.fore_end, pile.aft_end)


@inlined
def free_teu(stack: Record, pile: Record) -> int:
    return stack.teu - pile.fore - pile.aft


@inlined
def shorter_half(stack: Record, pile: Record) -> int:
    return AFT if stack.halves == BOTH and pile.aft < pile.fore else FORE


@inlined
def _blocks(pile: Record, box: Record, halves: int) -> bool:
    return (halves & FORE != 0 and pile.fore_end < box.end) or (
        halves & AFT != 0 and pile.aft_end < box.end
    )


@inlined
def _has_headroom(stack: Record, pile: Record, box: Record, halves: int) -> bool:
    fore = pile.fore < stack.tiers and pile.fore_mm + box.mm <= stack.max_mm
    aft = pile.aft < stack.tiers and pile.aft_mm + box.mm <= stack.max_mm
    return halves & stack.halves == halves and (fore or halves == AFT) and (aft or halves == FORE)


@inlined
def _half_for_twenty(stack: Record, pile: Record, box: Record) -> int:
    """The shorter half, unless only the taller one spares a restow."""
    if pile.forties:
        return 0
    shorter = shorter_half(stack, pile)
    taller = BOTH - shorter
    spares = _blocks(pile, box, shorter) and not _blocks(pile, box, taller)
    return taller if spares and _has_headroom(stack, pile, box, taller) else shorter


@inlined
def _halves_for_forty(pile: Record, box: Record) -> int:
    """The 20 ft boxes beneath must be level, and those that leave first must leave in pairs.

    So a stack can always be rebuilt where it stands, whatever cargo fails to come.
    """
    leave_unpaired = pile.odd_ends & ((1 << box.end) - 1)
    return BOTH if pile.fore == pile.aft and not leave_unpaired else 0


@inlined
def landing(stack: Record, pile: Record, box: Record, mixing: int) -> int:
    """The halves in which a box would come to rest, or 0 if a rule forbids it."""
    if pile.grams + box.grams > stack.max_grams:
        return 0
    if box.reefer and pile.reefers >= stack.plugs:
        return 0
    if mixing == NEVER and pile.ends & ~(1 << box.end):
        return 0
    halves = _half_for_twenty(stack, pile, box) if box.teu == 1 else _halves_for_forty(pile, box)
    if not halves or (mixing == ORDERED and _blocks(pile, box, halves)):
        return 0
    return halves if _has_headroom(stack, pile, box, halves) else 0


@kernel
def take(hand: Record, index: int) -> None:
    place = hand.count
    while place and hand.box[place - 1] > index:
        hand.box[place] = hand.box[place - 1]
        place -= 1
    hand.box[place] = index
    hand.count += 1


@kernel
def give_up(hand: Record, place: int) -> int:
    index = hand.box[place]
    hand.count -= 1
    for later in range(place, hand.count):
        hand.box[later] = hand.box[later + 1]
    return index


@kernel
def load(
    boxes: Records, stack: Record, pile: Record, hand: Record, spill: Record, mixing: int
) -> None:
    """Put a hand of boxes on a pile. Those that do not fit pass to `spill`."""
    loaded = 0
    for place in range(hand.count):
        index = hand.box[place]
        halves = landing(stack, pile, boxes[index], mixing)
        if halves:
            put(pile, boxes[index], index, halves)
            hand.box[loaded] = index
            loaded += 1
        else:
            take(spill, index)
    hand.count = loaded


@kernel
def lift_down_to(boxes: Records, pile: Record, count: int, hand: Record) -> None:
    """Restow all but the lowest `count` boxes."""
    restows = pile.restows + pile.count - count
    for place in range(count, pile.count):
        take(hand, pile.cell[place] >> 2)
    clear(pile)
    for place in range(count):
        index, halves = divmod(pile.cell[place], 4)
        put(pile, boxes[index], index, halves)
    pile.restows = restows
