"""Carry a change to two stacks through the later legs.

Moving a box takes room that a later box was to have, and leaves room where it stood. So at each
later call the pair is loaded again: as planned where that fits, and giving way to each other
where it does not, until both are back in their planned state.
"""

from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.search.pile import (
    clear,
    free_teu,
    give_up,
    lift_down_to,
    load,
    put,
    soonest_end,
    take,
)
from voyagesim.planning.voyage.search.state import ASHORE, Record, Records, State


@inlined
def _in_pair(move: Record, berth: int) -> bool:
    return berth >> 1 == move.stack[0] or berth >> 1 == move.stack[1]


@inlined
def _hand_for(state: State, berth: int, leg: int) -> Record:
    move = state.move[0]
    return state.hands[int(berth >> 1 != move.stack[0]) ^ int(leg < move.swap_until)]


@inlined
def _settles(move: Record, box: Record, leg: int) -> bool:
    return move.settle and not (box.pinned and leg == move.leg)


@inlined
def _lift(state: State, which: int, leg: int) -> None:
    """Take off the boxes for this call, those to be shifted, and all that stand on them."""
    move, kept = state.move[0], state.kept[which]
    first = leg == move.leg
    before = state.piles[move.stack[which], leg - 1] if first else state.drafts[which, leg - 1]
    clear(kept)
    lifted = 0
    for place in range(before.count):
        index, halves = before.cell[place] >> 2, before.cell[place] & 3
        box, berth = state.boxes[index], state.berth[index, leg]
        shifted = berth != ASHORE and berth & 1 != 0
        leaves = shifted and not _in_pair(move, berth)
        if box.end <= leg:
            lifted |= halves
        elif leaves or lifted & halves or (shifted and not _settles(move, box, leg)):
            lifted |= halves
            kept.restows += 1
            if not leaves:
                take(_hand_for(state, berth, leg) if shifted else state.hands[which], index)
        else:
            put(kept, box, index, halves)


@inlined
def _collect(state: State, which: int, leg: int) -> None:
    """Pick up the boxes that come to a stack from the quay or from outside the pair."""
    move = state.move[0]
    planned = state.piles[move.stack[which], leg]
    for place in range(planned.count):
        index = planned.cell[place] >> 2
        berth, before = state.berth[index, leg], state.berth[index, leg - 1]
        from_outside = before != ASHORE and not _in_pair(move, before)
        if berth != ASHORE and (from_outside or state.boxes[index].origin == leg):
            take(_hand_for(state, berth, leg), index)


@inlined
def _teu_in(boxes: Records, hand: Record) -> int:
    teu = 0
    for place in range(hand.count):
        teu += boxes[hand.box[place]].teu
    return teu


@kernel
def _who_gives_way(
    boxes: Records, hand: Record, here: Record, there: Record, over_teu: int, taste: int
) -> int:
    """The place in `hand` of the box best sent to the other pile, or -1."""
    chosen, lowest = -1, 1 << 30
    for place in range(hand.count):
        box = boxes[hand.box[place]]
        if box.pinned:
            continue
        cost = (((box.end + 64 * box.teu) * taste) >> 8) & 63  # one whim for a whole lot
        cost += ((hand.box[place] * taste) >> 8) & 3
        cost += 40 * (int(box.end > soonest_end(there)) - int(box.end > soonest_end(here)))
        cost += 40 * (box.teu > over_teu) - 16 * ((there.ends >> box.end) & 1)
        if cost < lowest:
            chosen, lowest = place, cost
    return chosen


@inlined
def drop(state: State, index: int, leg: int) -> bool:
    """Roll a box, if it comes from the quay here and no third stack expects it."""
    move, box = state.move[0], state.boxes[index]
    if box.origin != leg or box.pinned or move.drops == len(move.dropped):
        return False
    for later in range(leg, box.end):
        if not _in_pair(move, state.berth[index, later]):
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
        place = _who_gives_way(boxes, hands[full], kept[full], kept[1 - full], over, move.taste)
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
    if twenties < hand.count and (kept.fore + kept.aft + twenties) & 1:
        for place in range(twenties - 1, -1, -1):
            if not boxes[hand.box[place]].pinned:
                take(other, give_up(hand, place))
                return


@kernel
def _dig(boxes: Records, kept: Record, hand: Record, most: int) -> None:
    """Lift the boxes that the hand would block or cannot stand on, if they are few."""
    if not hand.count:
        return
    lowest = boxes[hand.box[0]]
    for place in range(kept.count):
        box = boxes[kept.cell[place] >> 2]
        if box.end < lowest.end or box.teu > lowest.teu:
            if kept.count - place <= most:
                lift_down_to(boxes, kept, place, hand)
            return


@inlined
def _load_pair(state: State, leg: int) -> None:
    """What does not fit one stack is tried on the other. The rest is left in the third hand."""
    move, hands = state.move[0], state.hands
    for turn in range(3):
        which = turn & 1
        state.drafts[which, leg] = state.kept[which]
        stack, draft = state.stacks[move.stack[which]], state.drafts[which, leg]
        held = hands[1 - which].count
        spill = hands[1 - which if turn < 2 else 2]
        load(state.boxes, stack, draft, hands[which], spill, state.rules[0].mixing)
        if turn == 1 and hands[0].count == held:
            return


@inlined
def restack(state: State, leg: int) -> bool:
    """Draft the pair's piles for one leg. False if a box that must sail finds no place."""
    move, hands = state.move[0], state.hands
    hands[0].count = hands[1].count = hands[2].count = 0
    for which in range(2):
        _lift(state, which, leg)
        _collect(state, which, leg)
    for place in range(move.joins):
        if state.boxes[move.joined[place]].origin == leg:
            take(hands[0], move.joined[place])
    if not _make_room(state, leg):
        return False
    for which in range(2):
        if move.dig:
            _dig(state.boxes, state.kept[which], hands[which], move.dig)
        _even_out(state.boxes, state.kept[which], hands[which], hands[1 - which])
    _load_pair(state, leg)
    for place in range(hands[2].count):  # noqa: SIM110 (Numba has no generators)
        if not drop(state, hands[2].box[place], leg):
            return False
    return True
