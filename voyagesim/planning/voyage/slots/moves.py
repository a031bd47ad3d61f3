"""Propose a move: two stacks, a call, and the boxes that go elsewhere at that call."""

from voyagesim.planning.common.jit import Rng, below, inlined, kernel
from voyagesim.planning.voyage.slots import settings
from voyagesim.planning.voyage.slots.exchange import begin, join, redirect
from voyagesim.planning.voyage.slots.picks import (
    any_box,
    breaks_limits,
    chance,
    partner,
    troubled_box,
)
from voyagesim.planning.voyage.slots.pile import free_teu
from voyagesim.planning.voyage.slots.ripple import drop
from voyagesim.planning.voyage.slots.score import leg_stop
from voyagesim.planning.voyage.slots.settings import Moves
from voyagesim.planning.voyage.slots.state import ASHORE, RESTOWS, Record, State

# In the order of the fields of `Moves`.
_LOAD_FROM_QUAY, _LIFT, _TRADE_LOADS, _ROLL, _SWAP_KIN, _SWAP = range(len(Moves._fields))


@inlined
def _send(state: State, which: int, like: Record, first: int, teu: int, any_size: bool) -> int:
    """Send up to `teu` of the boxes just put on one stack to the other, starting from a place."""
    move = state.move[0]
    pile, sent = state.piles[move.stack[which], move.leg], 0
    for step in range(pile.count):
        index = pile.cell[(first + step) % pile.count] >> 2
        box = state.boxes[index]
        alike = box.destination == like.destination and (any_size or box.teu == like.teu)
        if alike and state.placement[index, move.leg] & 1 and sent + box.teu <= teu:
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
        count += state.placement[pile.cell[place] >> 2, leg] & 1
    return count


@inlined
def _swap(state: State, index: int, rng: Rng) -> None:
    """A box or part of its lot changes stacks, mostly for as many TEU from the other stack."""
    move, box = state.move[0], state.boxes[index]
    own, other = state.piles[move.stack[0], move.leg], state.piles[move.stack[1], move.leg]
    teu = box.teu if chance(rng, settings.SINGLE_BOX) else 2 + below(rng, own.fore + own.aft)
    teu = _send(state, 0, box, _place_of(own, index), teu, teu > 2)
    fresh = _put_down_here(state, move.stack[1], move.leg)
    fits = free_teu(state.stacks[move.stack[1]], other) >= teu
    if fresh and chance(rng, settings.RETURN_IF_ROOM if fits else settings.RETURN_IF_FULL):
        place = other.count - 1 - below(rng, fresh)
        like = state.boxes[other.cell[place] >> 2]
        _send(state, 1, like, place, max(teu, like.teu), teu > 2)
    elif other.count and not fits and not fresh:
        redirect(state, other.cell[other.count - 1] >> 2, 2 * move.stack[0] + 1)


@inlined
def _lift(state: State, rng: Rng) -> None:
    """Lift the topmost boxes that were to be left standing, for the same stack or the other."""
    move = state.move[0]
    which = below(rng, 2)
    pile = state.piles[move.stack[which], move.leg]
    standing = pile.count - _put_down_here(state, move.stack[which], move.leg)
    target = 2 * move.stack[below(rng, 2)] + 1
    lifts = 1 if chance(rng, settings.SINGLE_BOX) else 2 + below(rng, settings.MOST_LIFTED - 1)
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
    if piles[first].count and chance(rng, settings.DISPLACES):
        rival = any_box(piles[first], rng)  # perhaps from an earlier call, where the move starts
        origin = state.boxes[rival].origin
        if origin and state.placement[rival, origin] >> 1 == first:
            move.leg = origin
            _roll(state, rival)
    join(state, index)
    for _ in range(settings.TRIES if box.teu == 1 and chance(rng, settings.BRINGS_MATE) else 0):
        other = state.quay[1 + below(rng, state.quay[0])]
        mate = state.boxes[other]
        if other != index and (mate.origin, mate.destination, mate.teu) == (
            box.origin,
            box.destination,
            1,
        ):
            join(state, other)
            break


@inlined
def _roll(state: State, index: int) -> None:
    if drop(state, index, state.move[0].leg):
        redirect(state, index, ASHORE)


@inlined
def _last_put_down(state: State, index: int, leg: int) -> int:
    while leg > 1 and not state.placement[index, leg] & 1:
        leg -= 1
    return max(leg, 1)


@inlined
def _swap_kin(state: State, index: int, rng: Rng) -> None:
    """This changes weights alone, so it nearly always fits."""
    box = state.boxes[index]
    other = box.kin_first + below(rng, box.kin_stop - box.kin_first)
    own, theirs = state.placement[index, box.origin], state.placement[other, box.origin]
    if box.origin and theirs != ASHORE and theirs != own:
        begin(state.move[0], own >> 1, theirs >> 1, box.origin)
        redirect(state, index, theirs)
        redirect(state, other, own)


@inlined
def _call_off_restow(state: State, index: int) -> None:
    """The box stays in the stack where it stood on the leg before."""
    move = state.move[0]
    before = state.placement[index, move.leg - 1]
    if before >> 1 != move.stack[0]:
        move.stack[1] = before >> 1
    redirect(state, index, before & ~1)


@inlined
def _change_stow(state: State, kind: int, index: int, leg: int, rng: Rng) -> None:
    """A lift may come at any call of the box's trip; the rest, where it was last put down."""
    move, box = state.move[0], state.boxes[index]
    if box.destination == 1:  # discharged at this call
        return
    first = max(1, box.origin)
    if kind == _LIFT:
        leg = first + below(rng, box.destination - first)
    else:
        leg = _last_put_down(state, index, leg)
    own = state.placement[index, leg] >> 1
    other = partner(state.stacks, state.piles[:, leg], box, own, state.rules[0].mixing, rng)
    begin(move, own, other, leg)
    if kind == _LIFT or not state.placement[index, leg] & 1:
        _lift(state, rng)
    elif leg > box.origin and chance(rng, settings.CALLS_OFF_RESTOW):
        _call_off_restow(state, index)
    elif kind == _TRADE_LOADS:
        move.swap_until = leg + 1 + below(rng, leg_stop(state) - leg)
    elif kind == _ROLL and breaks_limits(state):
        _roll(state, index)
    else:
        _swap(state, index, rng)


@inlined
def _draw_kind(job: Record, with_quay: bool, rng: Rng) -> int:
    skipped = 0 if with_quay else job.shares[_LOAD_FROM_QUAY]
    draw = skipped + below(rng, 100 - skipped)
    for kind in range(_SWAP):
        draw -= job.shares[kind]
        if draw < 0:
            return kind
    return _SWAP


@kernel
def propose(state: State, rng: Rng) -> bool:
    """Write a random move into `state.move`. False if the draw came to nothing."""
    move, job = state.move[0], state.job[0]
    lifts = job.shares[_LIFT] > 0
    move.edits = move.swap_until = 0
    kind = _draw_kind(job, state.quay[0] > 0, rng)
    if kind == _LOAD_FROM_QUAY:
        _load_from_quay(state, rng)
    else:
        index, leg = troubled_box(state, rng)
        if index >= 0 and kind == _SWAP_KIN:
            _swap_kin(state, index, rng)
        elif index >= 0 and (lifts or state.boxes[index].origin or state.terms[RESTOWS]):
            _change_stow(state, kind, index, leg, rng)
    move.settle = below(rng, 2)
    digs = lifts and chance(rng, settings.DIGS)
    move.dig = 1 + below(rng, settings.MOST_LIFTED) if digs else 0
    move.whim = 2 * below(rng, 1 << 30) + 1
    return move.edits + move.swap_until > 0
