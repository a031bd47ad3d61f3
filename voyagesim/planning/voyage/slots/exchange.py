"""Price a move on two stacks, and make it or take it back."""

from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.slots.balance import weigh
from voyagesim.planning.voyage.slots.bits import box_at, left_standing_in, put_down_in
from voyagesim.planning.voyage.slots.clashes import clashes_of
from voyagesim.planning.voyage.slots.ripple import restack
from voyagesim.planning.voyage.slots.score import (
    ADD,
    TAKE_OFF,
    keep_leg_score,
    leave_quay,
    leg_stop,
    priced,
    score_bay,
    score_hull,
    score_pile,
    score_spread,
    score_trim,
    score_wide_unit,
    send_ashore,
)
from voyagesim.planning.voyage.slots.settings import MOVES_A_RESTOW, POINTS
from voyagesim.planning.voyage.slots.state import Record, Records, State
from voyagesim.planning.voyage.slots.terms import TERM, TERMS, PriceList
from voyagesim.planning.voyage.solution import ASHORE

# What the legs that are not yet tried, and the rest of the ship, may be hoped to give back.
_HOPED_UNITS = 4
_HOPED_POINTS = POINTS


@inlined
def begin(move: Record, first: int, second: int, leg: int) -> None:
    move.stack[0], move.stack[1], move.leg = first, second, leg
    move.swap_until = move.settle = move.dig = move.edits = move.joins = move.drops = 0


@inlined
def redirect(state: State, box: int, placement: int) -> None:
    """Change where a box is meant to go at the move's first call."""
    move = state.move[0]
    if not state.boxes[box].held:
        state.boxes[box].held = 1
        move.edited_box[move.edits] = box
        move.edited_placement[move.edits] = state.placement[box, move.leg]
        move.edits += 1
        state.placement[box, move.leg] = placement


@inlined
def join(state: State, box: int) -> None:
    """Offer a box from the quay to the move's first stack."""
    move = state.move[0]
    move.joined[move.joins] = box
    move.joins += 1
    redirect(state, box, ASHORE)


@inlined
def _undo_edits(state: State) -> None:
    move = state.move[0]
    for edit in range(move.edits):
        state.boxes[move.edited_box[edit]].held = 0
        state.placement[move.edited_box[edit], move.leg] = move.edited_placement[edit]


@inlined
def _flaws(rules: Record, pile: Record, prices: PriceList) -> float:
    """Price a pile's restows and its boxes off their blocks."""
    restow = prices[TERM.restows] + rules.keeping * MOVES_A_RESTOW * prices[TERM.moved]
    return pile.restows * restow + pile.off_block * prices[rules.off_block_term]


@inlined
def _most_to_gain(state: State, prices: PriceList) -> float:
    """Estimate the most that a move could gain: the pair's restows, all breaches, some order.

    It only cuts hopeless moves short. Too high a figure costs time and too low a one costs moves,
    but neither can make a plan wrong.
    """
    move, terms = state.move[0], state.terms
    cost = 0.0
    for leg in range(move.leg, leg_stop(state)):
        for which in range(2):
            cost += _flaws(state.rules[0], state.piles[move.stack[which], leg], prices)
    return (
        cost
        + terms[TERM.clashes] * prices[TERM.clashes]
        + terms[TERM.breach_now] * prices[TERM.breach_now]
        + terms[TERM.breach_later] * prices[TERM.breach_later]
        + terms[TERM.by_the_head] * prices[TERM.by_the_head]
        + _HOPED_UNITS * (prices[TERM.occupied] + prices[TERM.mixed])
        + _HOPED_POINTS * prices[TERM.practice]
    )


@inlined
def _floats_alike(one: Record, other: Record) -> bool:
    """Say whether two piles have the same weight, centre and outline."""
    return (
        (one.grams == other.grams)
        & (one.height_moment == other.height_moment)
        & (one.fore_less_aft == other.fore_less_aft)
        & (one.fore_mm == other.fore_mm)
        & (one.aft_mm == other.aft_mm)
    )


@inlined
def _try_pair(state: State, prices: PriceList, ceiling: float) -> bool:
    """Restack leg by leg. Give up as soon as the cost cannot come back under the ceiling."""
    move, rules = state.move[0], state.rules[0]
    for term in range(TERMS):
        state.change[term] = 0
    for place in range(move.joins):
        state.change[TERM.rolled] -= state.boxes[move.joined[place]].worth
    to_gain, charged = _most_to_gain(state, prices), 0
    for leg in range(move.leg, leg_stop(state)):
        if not restack(state, leg):
            return False
        for place in range(charged, move.drops):
            state.change[TERM.rolled] += state.boxes[move.dropped[place]].worth
        move.last_leg, charged = leg, move.drops
        joined = not move.joins or state.boxes[move.joined[0]].origin <= leg
        as_planned, is_alike = joined and leg + 1 >= move.swap_until, True
        for which in range(2):
            stack = state.stacks[move.stack[which]]
            planned, trial = state.piles[stack.index, leg], state.trials[which, leg]
            score_pile(rules, stack, planned, state.change, TAKE_OFF)
            score_pile(rules, stack, trial, state.change, ADD)
            to_gain -= _flaws(rules, planned, prices)
            as_planned &= trial.digest == planned.digest
            is_alike &= _floats_alike(trial, planned)
        state.legs[leg].is_shifted = rules.has_hull * (not is_alike)
        if priced(state.change, prices) - to_gain > ceiling:
            return False
        if as_planned:
            break
    return True


@inlined
def _score_surroundings(state: State, leg: int, sign: int) -> None:
    """Score the terms that the pair shares with other stacks."""
    move, rules, stacks = state.move[0], state.rules[0], state.stacks
    piles, change = state.piles[:, leg], state.change
    score_trim(rules, state.legs[leg], leg, change, sign)
    for which in range(2):
        stack, first = stacks[move.stack[which]], stacks[move.stack[0]]
        if not which or stack.bay != first.bay:
            score_bay(rules, state.bays[leg, stack.bay], stacks, piles, change, sign)
        if rules.wide_units and (not which or stack.unit_first != first.unit_first):
            score_wide_unit(rules, stack, piles, change, sign)
        if rules.needs_room:
            counted = move.stack[0] if which else len(stacks)
            clashes = clashes_of(rules, stacks, piles, move.stack[which], 0, counted)
            change[TERM.clashes] += sign * clashes


@kernel
def _trade_places(
    stack: Record, planned: Records, trials: Records, spare: Records, legs: Records, bays: Records
) -> None:
    """Swap a stack's planned piles with its trial ones. A second call undoes the first."""
    for leg in range(len(planned)):
        weigh(stack, planned[leg], legs, bays, TAKE_OFF)
        spare[0] = planned[leg]
        planned[leg] = trials[leg]
        trials[leg] = spare[0]
        weigh(stack, planned[leg], legs, bays, ADD)


@inlined
def _trade_pair(state: State) -> None:
    move = state.move[0]
    for which in range(2):
        stack = state.stacks[move.stack[which]]
        planned = state.piles[stack.index, move.leg : move.last_leg + 1]
        trials = state.trials[which, move.leg : move.last_leg + 1]
        _trade_places(stack, planned, trials, state.kept, state.legs, state.bays)


@inlined
def note_placements(state: State, index: int, leg: int) -> None:
    """Write a pile into `placement`. Its lowest boxes are those that the crane left standing."""
    before, pile = state.piles[index, leg - 1], state.piles[index, leg]
    standing = -pile.restows
    for place in range(before.count):
        standing += state.boxes[box_at(before, place)].destination > leg
    for place in range(pile.count):
        placement = left_standing_in(index) if place < standing else put_down_in(index)
        state.placement[box_at(pile, place), leg] = placement


@inlined
def _commit(state: State) -> None:
    move = state.move[0]
    for term in range(TERMS):
        state.terms[term] += state.change[term]
    for place in range(move.joins):
        leave_quay(state, move.joined[place])
    for place in range(move.drops):
        send_ashore(state, move.dropped[place])
    for leg in range(move.leg, move.last_leg + 1):
        for which in range(2):
            note_placements(state, move.stack[which], leg)
    for leg in range(move.leg, move.last_leg + 2):
        keep_leg_score(state.legs[leg], leg <= move.last_leg and state.legs[leg].is_shifted != 0)


@kernel
def attempt(state: State, prices: PriceList, ceiling: float) -> bool:
    """Make `state.move` if it is possible and costs no more than the ceiling."""
    move = state.move[0]
    possible = _try_pair(state, prices, ceiling)
    _undo_edits(state)
    if not possible:
        return False
    for sign in TAKE_OFF, ADD:
        for leg in range(move.leg, move.last_leg + 1):
            _score_surroundings(state, leg, sign)
        if sign == TAKE_OFF:
            _trade_pair(state)
    for leg in range(move.leg, move.last_leg + 2):  # the cranes feel it at the next call too
        score_spread(state, leg)
    # Most moves fail the quick score, and so never pay for the booklet's limits.
    for is_thorough in range(1 + state.rules[0].has_booklet):
        for leg in range(move.leg, move.last_leg + 1):
            if state.legs[leg].is_shifted:
                score_hull(state, leg, is_thorough)
        if priced(state.change, prices) > ceiling:
            _trade_pair(state)
            return False
    _commit(state)
    return True
