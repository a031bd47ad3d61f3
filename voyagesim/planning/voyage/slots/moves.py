"""Propose a move: two stacks, a call, and the boxes that go elsewhere at that call."""

from voyagesim.planning.common.jit import Rng, below, inlined, kernel
from voyagesim.planning.voyage.slots import settings
from voyagesim.planning.voyage.slots.bits import (
    box_at,
    is_put_down,
    left_standing_in,
    put_down_in,
    stack_of,
)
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
from voyagesim.planning.voyage.slots.state import Record, State
from voyagesim.planning.voyage.slots.terms import TERM
from voyagesim.planning.voyage.solution import ASHORE

_KIND = Moves(*range(len(Moves._fields)))  # each kind's index in the job's shares


@inlined
def _send(state: State, which: int, like: Record, first: int, teu: int, any_size: bool) -> int:
    """Send up to `teu` of the boxes just put on one stack to the other, starting from a place."""
    move = state.move[0]
    pile, sent = state.piles[move.stack[which], move.leg], 0
    for step in range(pile.count):
        index = box_at(pile, (first + step) % pile.count)
        box = state.boxes[index]
        alike = box.destination == like.destination and (any_size or box.teu == like.teu)
        if alike and is_put_down(state.placement[index, move.leg]) and sent + box.teu <= teu:
            redirect(state, index, put_down_in(move.stack[1 - which]))
            sent += box.teu
    return sent


@inlined
def _place_of(pile: Record, box: int) -> int:
    place = 0
    while box_at(pile, place) != box:
        place += 1
    return place


@inlined
def _put_down_here(state: State, index: int, leg: int) -> int:
    """Count the boxes that were put on a pile at the call before this leg."""
    pile, count = state.piles[index, leg], 0
    for place in range(pile.count):
        count += is_put_down(state.placement[box_at(pile, place), leg])
    return count


@inlined
def _swap(state: State, index: int, rng: Rng) -> None:
    """Move a box or part of its lot to the other stack, mostly in exchange for as many TEU."""
    move, box = state.move[0], state.boxes[index]
    own, other = state.piles[move.stack[0], move.leg], state.piles[move.stack[1], move.leg]
    teu = box.teu if chance(rng, settings.SINGLE_BOX) else 2 + below(rng, own.fore + own.aft)
    teu = _send(state, 0, box, _place_of(own, index), teu, teu > 2)
    fresh = _put_down_here(state, move.stack[1], move.leg)
    fits = free_teu(state.stacks[move.stack[1]], other) >= teu
    if fresh and chance(rng, settings.RETURN_IF_ROOM if fits else settings.RETURN_IF_FULL):
        place = other.count - 1 - below(rng, fresh)
        like = state.boxes[box_at(other, place)]
        _send(state, 1, like, place, max(teu, like.teu), teu > 2)
    elif other.count and not fits and not fresh:
        redirect(state, box_at(other, other.count - 1), put_down_in(move.stack[0]))


@inlined
def _restow_top(state: State, rng: Rng) -> None:
    """Lift the topmost boxes that were to be left standing, for the same stack or the other."""
    move = state.move[0]
    which = below(rng, 2)
    pile = state.piles[move.stack[which], move.leg]
    standing = pile.count - _put_down_here(state, move.stack[which], move.leg)
    target = put_down_in(move.stack[below(rng, 2)])
    lifts = 1 if chance(rng, settings.SINGLE_BOX) else 2 + below(rng, settings.MOST_LIFTED - 1)
    for place in range(max(0, standing - lifts), standing):
        redirect(state, box_at(pile, place), target)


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
        if origin and stack_of(state.placement[rival, origin]) == first:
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
    while leg > 1 and not is_put_down(state.placement[index, leg]):
        leg -= 1
    return max(leg, 1)


@inlined
def _swap_alike(state: State, index: int, rng: Rng) -> None:
    """Swap two boxes of one size and trip. Only weights change, so it nearly always fits."""
    box = state.boxes[index]
    other = box.alike_first + below(rng, box.alike_stop - box.alike_first)
    own, theirs = state.placement[index, box.origin], state.placement[other, box.origin]
    if box.origin and theirs != ASHORE and theirs != own:
        begin(state.move[0], stack_of(own), stack_of(theirs), box.origin)
        redirect(state, index, theirs)
        redirect(state, other, own)


@inlined
def _call_off_restow(state: State, index: int) -> None:
    """Leave a box in the stack where it stood on the leg before."""
    move = state.move[0]
    before = state.placement[index, move.leg - 1]
    if stack_of(before) != move.stack[0]:
        move.stack[1] = stack_of(before)
    redirect(state, index, left_standing_in(stack_of(before)))


@inlined
def _change_stow(state: State, kind: int, index: int, leg: int, rng: Rng) -> None:
    """Propose a move for a box on board: a lift at any call, or a change where it was put."""
    move, box = state.move[0], state.boxes[index]
    if box.destination == 1:  # discharged at this call
        return
    first = max(1, box.origin)
    if kind == _KIND.lift:
        leg = first + below(rng, box.destination - first)
    else:
        leg = _last_put_down(state, index, leg)
    own = stack_of(state.placement[index, leg])
    other = partner(state.stacks, state.piles[:, leg], box, own, state.rules[0].mixing, rng)
    begin(move, own, other, leg)
    if kind == _KIND.lift or not is_put_down(state.placement[index, leg]):
        _restow_top(state, rng)
    elif leg > box.origin and chance(rng, settings.CALLS_OFF_RESTOW):
        _call_off_restow(state, index)
    elif kind == _KIND.trade_loads:
        move.swap_until = leg + 1 + below(rng, leg_stop(state) - leg)
    elif kind == _KIND.roll and breaks_limits(state):
        _roll(state, index)
    else:
        _swap(state, index, rng)


@inlined
def _draw_kind(job: Record, with_quay: bool, rng: Rng) -> int:
    skipped = 0 if with_quay else job.shares[_KIND.load_from_quay]
    draw = skipped + below(rng, 100 - skipped)
    for kind in range(_KIND.swap):
        draw -= job.shares[kind]
        if draw < 0:
            return kind
    return _KIND.swap


@kernel
def propose(state: State, rng: Rng) -> bool:
    """Write a random move into `state.move`. False if the draw came to nothing."""
    move, job = state.move[0], state.job[0]
    lifts = job.shares[_KIND.lift] > 0
    move.edits = move.swap_until = 0
    kind = _draw_kind(job, state.quay[0] > 0, rng)
    if kind == _KIND.load_from_quay:
        _load_from_quay(state, rng)
    else:
        index, leg = troubled_box(state, rng)
        if index >= 0 and kind == _KIND.swap_alike:
            _swap_alike(state, index, rng)
        elif index >= 0 and (lifts or state.boxes[index].origin or state.terms[TERM.restows]):
            _change_stow(state, kind, index, leg, rng)
    move.settle = below(rng, 2)
    digs = lifts and chance(rng, settings.DIGS)
    move.dig = 1 + below(rng, settings.MOST_LIFTED) if digs else 0
    move.salt = 2 * below(rng, 1 << 30) + 1
    return move.edits + move.swap_until > 0
