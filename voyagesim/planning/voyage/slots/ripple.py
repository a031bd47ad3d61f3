"""Carry a change to two stacks through the later legs.

Moving a box takes room that a later box was to have, and leaves room where it stood. So at each
later call the pair is loaded again: as planned where that fits, and giving way to each other
where it does not, until both are back in their planned state.
"""

from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.slots.bits import box_at, halves_at, has, is_put_down, stack_of
from voyagesim.planning.voyage.slots.crane import give_up, lift_down_to, load, take
from voyagesim.planning.voyage.slots.pile import clear, free_teu, put, soonest_discharge
from voyagesim.planning.voyage.slots.state import Record, Records, State
from voyagesim.planning.voyage.solution import ASHORE

# In choosing the box that gives way. The noise varies the choice from one move to the next.
_LOT_NOISE, _BOX_NOISE = 64, 4  # each adds less than this
_BLOCKING = 40  # if it would block in the other pile; taken off if it blocks in this one
_TOO_LARGE = 40  # if it frees more room than is needed
_WISHED_HERE = 200
_AMONG_ITS_OWN = -16  # if the other pile has its destination


@inlined
def _in_pair(move: Record, placement: int) -> bool:
    return stack_of(placement) == move.stack[0] or stack_of(placement) == move.stack[1]


@inlined
def _hand_for(state: State, placement: int, leg: int) -> Record:
    move = state.move[0]
    return state.hands[int(stack_of(placement) != move.stack[0]) ^ int(leg < move.swap_until)]


@inlined
def _settles(move: Record, box: Record, leg: int) -> bool:
    return move.settle and not (box.held and leg == move.leg)


@inlined
def _unload(state: State, which: int, leg: int) -> None:
    """Take off the boxes for this call, those to be shifted, and all that stand on them."""
    move, kept = state.move[0], state.kept[which]
    first = leg == move.leg
    before = state.piles[move.stack[which], leg - 1] if first else state.trials[which, leg - 1]
    stack = state.stacks[move.stack[which]]
    clear(stack, kept, leg)
    lifted = 0
    for place in range(before.count):
        index, halves = box_at(before, place), halves_at(before, place)
        box, placement = state.boxes[index], state.placement[index, leg]
        shifted = is_put_down(placement)
        leaves = shifted and not _in_pair(move, placement)
        if box.destination <= leg:
            lifted |= halves
        elif leaves or lifted & halves or (shifted and not _settles(move, box, leg)):
            lifted |= halves
            kept.restows += 1
            if not leaves:
                take(_hand_for(state, placement, leg) if shifted else state.hands[which], index)
        else:
            put(stack, kept, box, index, halves)


@inlined
def _collect(state: State, which: int, leg: int) -> None:
    """Pick up the boxes that come to a stack from the quay or from outside the pair."""
    move = state.move[0]
    planned = state.piles[move.stack[which], leg]
    for place in range(planned.count):
        index = box_at(planned, place)
        placement, before = state.placement[index, leg], state.placement[index, leg - 1]
        from_outside = before != ASHORE and not _in_pair(move, before)
        if placement != ASHORE and (from_outside or state.boxes[index].origin == leg):
            take(_hand_for(state, placement, leg), index)


@inlined
def _teu_in(boxes: Records, hand: Record) -> int:
    teu = 0
    for place in range(hand.count):
        teu += boxes[hand.box[place]].teu
    return teu


@inlined
def _reluctance(box: Record, index: int, here: Record, there: Record, salt: int) -> int:
    """Price sending a box from one pile to the other."""
    lot = box.destination + 64 * box.teu
    blocks_there = box.destination > soonest_discharge(there)
    blocks_here = box.destination > soonest_discharge(here)
    return (
        lot * salt // 256 % _LOT_NOISE
        + index * salt // 256 % _BOX_NOISE
        + _BLOCKING * (int(blocks_there) - int(blocks_here))
        + _AMONG_ITS_OWN * (has(there.bound_for, box.destination))
        + _WISHED_HERE * (box.wish_stack >= 0)
    )


@kernel
def _who_gives_way(
    boxes: Records, hand: Record, here: Record, there: Record, over_teu: int, salt: int
) -> int:
    """Find the place in `hand` of the box that is cheapest to send, or -1 if none may go."""
    chosen, lowest = -1, 1 << 30
    for place in range(hand.count):
        box = boxes[hand.box[place]]
        cost = _reluctance(box, hand.box[place], here, there, salt)
        cost += _TOO_LARGE * (box.teu > over_teu)
        if cost < lowest and not box.held:
            chosen, lowest = place, cost
    return chosen


@inlined
def drop(state: State, index: int, leg: int) -> bool:
    """Roll a box, if it comes from the quay here and no third stack expects it."""
    move, box = state.move[0], state.boxes[index]
    if box.origin != leg or box.held or move.drops == len(move.dropped):
        return False
    for later in range(leg, box.destination):
        if not _in_pair(move, state.placement[index, later]):
            return False
    move.dropped[move.drops] = index
    move.drops += 1
    return True


@inlined
def _make_room(state: State, leg: int) -> bool:
    """Pass boxes from the hand that holds too many to the other, or to the quay."""
    move, boxes, hands, kept = state.move[0], state.boxes, state.hands, state.kept
    over = _teu_in(boxes, hands[0]) - free_teu(state.stacks[move.stack[0]], kept[0])
    spare = free_teu(state.stacks[move.stack[1]], kept[1]) - _teu_in(boxes, hands[1])
    full = 0
    if -spare > over:
        full, over, spare = 1, -spare, -over
    while over > 0:
        place = _who_gives_way(boxes, hands[full], kept[full], kept[1 - full], over, move.salt)
        if place < 0:
            return False
        index = give_up(hands[full], place)
        over -= boxes[index].teu
        if spare > 0:
            spare -= boxes[index].teu
            take(hands[1 - full], index)
        elif not drop(state, index, leg):
            return False
    return True


@kernel
def _even_out(boxes: Records, kept: Record, hand: Record, other: Record) -> None:
    """Pass on the odd 20 ft box that would leave 40 ft boxes nothing level to stand on."""
    twenties = 0
    while twenties < hand.count and boxes[hand.box[twenties]].teu == 1:
        twenties += 1
    if twenties < hand.count and (kept.fore + kept.aft + twenties) % 2:
        for place in range(twenties - 1, -1, -1):
            if not boxes[hand.box[place]].held:
                take(other, give_up(hand, place))
                return


@kernel
def _dig(boxes: Records, stack: Record, kept: Record, hand: Record, most: int) -> None:
    """Lift the boxes that the hand would block or cannot stand on, if they are few."""
    if not hand.count:
        return
    lowest = boxes[hand.box[0]]
    for place in range(kept.count):
        box = boxes[box_at(kept, place)]
        if box.destination < lowest.destination or box.teu > lowest.teu:
            if kept.count - place <= most:
                lift_down_to(boxes, stack, kept, place, hand)
            return


@inlined
def _load_one(state: State, which: int, leg: int, spill: Record) -> None:
    """Load one stack afresh from what the crane left standing."""
    state.trials[which, leg] = state.kept[which]
    stack, trial = state.stacks[state.move[0].stack[which]], state.trials[which, leg]
    load(state.boxes, stack, trial, state.hands[which], spill, state.rules[0])


@inlined
def _load_pair(state: State, leg: int) -> None:
    """What does not fit one stack is tried on the other. The rest is left in the third hand."""
    first, second, rest = state.hands[0], state.hands[1], state.hands[2]
    _load_one(state, 0, leg, second)
    loaded = first.count
    _load_one(state, 1, leg, first)
    if first.count > loaded:
        _load_one(state, 0, leg, rest)


@kernel
def restack(state: State, leg: int) -> bool:
    """Make the pair's trial piles for one leg. False if a box that must sail finds no place."""
    move, hands = state.move[0], state.hands
    hands[0].count = hands[1].count = hands[2].count = 0
    for which in range(2):
        _unload(state, which, leg)
        _collect(state, which, leg)
    for place in range(move.joins):
        if state.boxes[move.joined[place]].origin == leg:
            take(hands[0], move.joined[place])
    if not _make_room(state, leg):
        return False
    for which in range(2):
        if move.dig:
            stack = state.stacks[move.stack[which]]
            _dig(state.boxes, stack, state.kept[which], hands[which], move.dig)
        _even_out(state.boxes, state.kept[which], hands[which], hands[1 - which])
    _load_pair(state, leg)
    for place in range(hands[2].count):  # noqa: SIM110 (Numba has no generators)
        if not drop(state, hands[2].box[place], leg):
            return False
    return True
