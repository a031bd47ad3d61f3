"""Propose a move: two stacks, a call, and the boxes that go elsewhere at that call."""

from voyagesim.planning.common.jit import Rng, below, inlined, kernel
from voyagesim.planning.voyage.search.exchange import begin, join, redirect
from voyagesim.planning.voyage.search.picks import TRIES, any_box, chance, partner, troubled_box
from voyagesim.planning.voyage.search.pile import free_teu
from voyagesim.planning.voyage.search.ripple import drop
from voyagesim.planning.voyage.search.state import (
    ASHORE,
    BREACH_LATER,
    BREACH_NOW,
    Record,
    State,
)

# One draw from 0 to 99 picks the kind of move: the first of these that it is below, and that
# applies to the box. Any other draw is a swap.
_RESTOW, _AT_ANY_CALL, _TRADE_LOADS, _ROLL, _CALL_OFF_RESTOW = 4, 8, 20, 24, 40


@inlined
def _send(state: State, which: int, like: Record, first: int, teu: int, any_size: bool) -> int:
    """Send up to `teu` of the boxes just put on one stack to the other, starting from a place."""
    move = state.move[0]
    pile, sent = state.piles[move.stack[which], move.leg], 0
    for step in range(pile.count):
        index = pile.cell[(first + step) % pile.count] >> 2
        box = state.boxes[index]
        alike = box.end == like.end and (any_size or box.teu == like.teu)
        if alike and state.berth[index, move.leg] & 1 and sent + box.teu <= teu:
            redirect(state, index, 2 * move.stack[1 - which] + 1)
            sent += box.teu
    return sent


@inlined
def _place_of(pile: Record, box: int) -> int:
    place = 0
    while pile.cell[place] >> 2 != box:
        place += 1
    return place


@inlined
def _put_down_here(state: State, index: int, leg: int) -> int:
    """How many of a pile's boxes were put on it at the call before this leg."""
    pile, count = state.piles[index, leg], 0
    for place in range(pile.count):
        count += state.berth[pile.cell[place] >> 2, leg] & 1
    return count


@inlined
def _swap(state: State, index: int, rng: Rng) -> None:
    """A box or part of its lot changes stacks, mostly for as many TEU from the other stack."""
    move, box = state.move[0], state.boxes[index]
    own, other = state.piles[move.stack[0], move.leg], state.piles[move.stack[1], move.leg]
    teu = box.teu if chance(rng, 60) else 2 + below(rng, own.fore + own.aft)
    teu = _send(state, 0, box, _place_of(own, index), teu, teu > 2)
    fresh = _put_down_here(state, move.stack[1], move.leg)
    fits = free_teu(state.stacks[move.stack[1]], other) >= teu
    if fresh and chance(rng, 50 if fits else 85):
        place = other.count - 1 - below(rng, fresh)
        like = state.boxes[other.cell[place] >> 2]
        _send(state, 1, like, place, max(teu, like.teu), teu > 2)
    elif other.count and not fits and not fresh:
        redirect(state, other.cell[other.count - 1] >> 2, 2 * move.stack[0] + 1)


@inlined
def _restow(state: State, rng: Rng) -> None:
    """Lift the topmost boxes that were to be left standing, for the same stack or the other."""
    move = state.move[0]
    which = below(rng, 2)
    pile = state.piles[move.stack[which], move.leg]
    standing = pile.count - _put_down_here(state, move.stack[which], move.leg)
    target = 2 * move.stack[below(rng, 2)] + 1
    lifts = 1 if chance(rng, 60) else 2 + below(rng, 3)
    for place in range(max(0, standing - lifts), standing):
        redirect(state, pile.cell[place] >> 2, target)


@inlined
def _load_from_quay(state: State, rng: Rng) -> None:
    """Offer a rolled box, perhaps in place of another, or with a second to level a 20 ft pair."""
    move, index = state.move[0], state.quay[1 + below(rng, state.quay[0])]
    box, mixing = state.boxes[index], state.rules[0].mixing
    piles = state.piles[:, box.origin]
    first = partner(state.stacks, piles, box, -1, mixing, rng)
    begin(move, first, partner(state.stacks, piles, box, first, mixing, rng), box.origin)
    if piles[first].count and chance(rng, 30):
        rival = any_box(piles[first], rng)  # perhaps from an earlier call, where the move starts
        origin = state.boxes[rival].origin
        if origin and state.berth[rival, origin] >> 1 == first:
            move.leg = origin
            _roll(state, rival)
    join(state, index)
    for _ in range(TRIES if box.teu == 1 and chance(rng, 40) else 0):
        other = state.quay[1 + below(rng, state.quay[0])]
        mate = state.boxes[other]
        if other != index and (mate.origin, mate.end, mate.teu) == (box.origin, box.end, 1):
            join(state, other)
            break


@inlined
def _roll(state: State, index: int) -> None:
    if drop(state, index, state.move[0].leg):
        redirect(state, index, ASHORE)


@inlined
def _last_put_down(state: State, index: int, leg: int) -> int:
    while leg > 1 and not state.berth[index, leg] & 1:
        leg -= 1
    return max(leg, 1)


@inlined
def _change_stow(state: State, index: int, leg: int, rng: Rng) -> None:
    move, box, kind = state.move[0], state.boxes[index], below(rng, 100)
    if kind < _AT_ANY_CALL and box.end > 1:
        first = max(1, box.origin)
        leg = first + below(rng, box.end - first)
    else:
        leg = _last_put_down(state, index, leg)
    if box.end <= leg:  # discharged at this call
        return
    own, before = state.berth[index, leg] >> 1, state.berth[index, leg - 1]
    other = partner(state.stacks, state.piles[:, leg], box, own, state.rules[0].mixing, rng)
    begin(move, own, other, leg)
    if not state.berth[index, leg] & 1 or kind < _RESTOW:
        _restow(state, rng)
    elif before != ASHORE and kind < _CALL_OFF_RESTOW:
        move.stack[1] = before >> 1 if before >> 1 != own else other
        redirect(state, index, before & ~1)
    elif kind < _TRADE_LOADS:
        move.swap_until = leg + 1 + below(rng, len(state.legs) - leg)
    elif kind < _ROLL and state.terms[BREACH_NOW] + state.terms[BREACH_LATER]:
        _roll(state, index)
    else:
        _swap(state, index, rng)


@kernel
def propose(state: State, rng: Rng) -> bool:
    """Write a random move into `state.move`. False if the draw came to nothing."""
    move = state.move[0]
    move.edits = move.swap_until = 0
    if state.quay[0] and chance(rng, 25):
        _load_from_quay(state, rng)
    else:
        index, leg = troubled_box(state, rng)
        if index >= 0:
            _change_stow(state, index, leg, rng)
    move.settle = below(rng, 2)
    move.dig = 1 + below(rng, 4) if chance(rng, 20) else 0
    move.taste = 2 * below(rng, 1 << 30) + 1
    return move.edits + move.swap_until > 0
