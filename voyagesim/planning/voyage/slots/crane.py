"""A crane's hand: the boxes that are to go on one stack at one call."""

from voyagesim.planning.common.jit import kernel
from voyagesim.planning.voyage.slots.bits import box_at, halves_at
from voyagesim.planning.voyage.slots.pile import clear, landing, next_tier, put
from voyagesim.planning.voyage.slots.state import Record, Records

# With wishes, boxes go on in these ranks: one that lands in its wish, one that has no wish here
# and so may fill a gap, and one that must miss its wish.
_AS_WISHED, _FILLER, _MISSES, _NO_LANDING = 0, 1, 2, 1000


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
def _bring_forward(
    boxes: Records, stack: Record, pile: Record, hand: Record, first: int, mixing: int
) -> None:
    """Move the box that best serves the wishes to place `first`. Ties keep their order."""
    chosen, lowest = first, _NO_LANDING
    for place in range(first, hand.count):
        box = boxes[hand.box[place]]
        halves = landing(stack, pile, box, mixing)
        rank = _FILLER if halves else _NO_LANDING
        if halves and box.wish_stack == stack.index:
            gap = box.wish_tier - next_tier(pile, halves)
            rank = _MISSES + box.wish_tier if gap > 0 else _FILLER if gap else _AS_WISHED
        if rank < lowest:
            chosen, lowest = place, rank
    for place in range(chosen, first, -1):
        hand.box[place], hand.box[place - 1] = hand.box[place - 1], hand.box[place]


@kernel
def load(
    boxes: Records, stack: Record, pile: Record, hand: Record, spill: Record, rules: Record
) -> None:
    """Put a hand of boxes on a pile. Those that do not fit pass to `spill`."""
    loaded = 0
    for place in range(hand.count):
        if rules.has_wishes:
            _bring_forward(boxes, stack, pile, hand, place, rules.mixing)
        index = hand.box[place]
        halves = landing(stack, pile, boxes[index], rules.mixing)
        if halves:
            put(stack, pile, boxes[index], index, halves)
            hand.box[loaded] = index
            loaded += 1
        else:
            take(spill, index)
    hand.count = loaded


@kernel
def lift_down_to(boxes: Records, stack: Record, pile: Record, count: int, hand: Record) -> None:
    """Restow all but the lowest `count` boxes."""
    restows = pile.restows + pile.count - count
    for place in range(count, pile.count):
        take(hand, box_at(pile, place))
    clear(stack, pile, pile.leg)
    for place in range(count):
        index = box_at(pile, place)
        put(stack, pile, boxes[index], index, halves_at(pile, place))
    pile.restows = restows
