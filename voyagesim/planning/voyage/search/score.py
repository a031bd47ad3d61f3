"""The objective, as a sum over piles, bays, legs and the quay."""

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.search.balance import (
    heel_breach,
    hull_breach,
    stack_breach,
    trim_breach,
    weigh,
)
from voyagesim.planning.voyage.search.state import (
    ASHORE,
    BREACH_LATER,
    BREACH_NOW,
    FRAGILE,
    GRAMS_PER_T,
    MIXED,
    NEVER,
    OCCUPIED,
    RESTOWS,
    RESTOWS_NOW,
    ROLLED,
    SPREAD,
    TERMS,
    Record,
    Records,
    State,
)

Terms = NDArray[np.int64]
Prices = NDArray[np.float64]  # what a unit of each term costs while annealing

_MIXED_UNIT_BREACH = 30 * GRAMS_PER_T


@inlined
def priced(terms: Terms, prices: Prices) -> float:
    cost = 0.0
    for term in range(TERMS):
        cost += terms[term] * prices[term]
    return cost


@inlined
def is_better(terms: Terms, than: Terms) -> bool:
    for term in range(TERMS):
        if terms[term] != than[term]:
            return terms[term] < than[term]
    return False


@inlined
def _breach_term(leg: int) -> int:
    return BREACH_NOW if leg == 1 else BREACH_LATER


@inlined
def score_pile(state: State, index: int, pile: Record, leg: int, sign: int) -> None:
    change = state.change
    change[_breach_term(leg)] += sign * stack_breach(state.stacks[index], pile)
    change[RESTOWS] += sign * pile.restows
    change[RESTOWS_NOW] += sign * pile.restows * (leg == 1)
    if state.rules[0].wide_units:
        change[SPREAD] += sign * pile.destinations
    else:
        change[OCCUPIED] += sign * pile.destinations
        change[MIXED] += sign * max(0, pile.destinations - 1)


@kernel
def destinations_in_unit(stack: Record, piles: Records) -> int:
    ends = 0
    for neighbour in range(stack.unit_first, stack.unit_stop):
        ends |= piles[neighbour].ends
    count = 0
    while ends:
        ends &= ends - 1
        count += 1
    return count


@inlined
def score_wide_unit(state: State, index: int, leg: int, sign: int) -> None:
    destinations = destinations_in_unit(state.stacks[index], state.piles[:, leg])
    mixed = max(0, destinations - 1)
    state.change[OCCUPIED] += sign * destinations
    state.change[MIXED] += sign * mixed
    if state.rules[0].mixing == NEVER:
        state.change[_breach_term(leg)] += sign * mixed * _MIXED_UNIT_BREACH


@inlined
def score_bay(state: State, bay: int, leg: int, sign: int) -> None:
    if leg <= state.rules[0].judged_legs:
        state.change[_breach_term(leg)] += sign * heel_breach(state, leg, bay, 0)
        state.change[FRAGILE] += sign * heel_breach(state, leg, bay, 1) * (leg > 1)


@inlined
def score_leg(state: State, leg: int, sign: int) -> None:
    state.change[_breach_term(leg)] += sign * hull_breach(state, leg)
    if leg <= state.rules[0].judged_legs:
        state.change[_breach_term(leg)] += sign * trim_breach(state, leg, 0)
        state.change[FRAGILE] += sign * trim_breach(state, leg, 1) * (leg > 1)


@inlined
def send_ashore(state: State, box: int) -> None:
    state.quay[0] += 1
    state.quay[state.quay[0]] = box
    state.quay_index[box] = state.quay[0]
    for leg in range(len(state.legs)):
        state.berth[box, leg] = ASHORE


@inlined
def leave_quay(state: State, box: int) -> None:
    last = state.quay[state.quay[0]]
    state.quay[state.quay_index[box]] = last
    state.quay_index[last] = state.quay_index[box]
    state.quay[0] -= 1


@inlined
def _rescore_leg(state: State, leg: int) -> None:
    cargo = state.legs[leg]
    cargo.count = cargo.grams = cargo.trim = cargo.known_trim = 0
    cargo.x_moment = cargo.y_moment = cargo.z_moment = 0
    for bay in range(state.heel.shape[1]):
        state.heel[leg, bay, 0] = state.heel[leg, bay, 1] = 0
    for index in range(len(state.stacks)):
        weigh(state, index, leg, 1)
        score_pile(state, index, state.piles[index, leg], leg, 1)
        if state.rules[0].wide_units and state.stacks[index].unit_first == index:
            score_wide_unit(state, index, leg, 1)
    for bay in range(state.heel.shape[1]):
        score_bay(state, bay, leg, 1)
    score_leg(state, leg, 1)


@kernel
def rescore(state: State) -> None:
    """Work out the totals, the quay and the terms afresh from the piles."""
    for term in range(TERMS):
        state.change[term] = 0
    for leg in range(1, len(state.legs)):
        _rescore_leg(state, leg)
    state.quay[0] = 0
    for box in range(len(state.boxes)):
        if state.berth[box, state.boxes[box].origin] == ASHORE:
            send_ashore(state, box)
            state.change[ROLLED] += state.boxes[box].worth
    for term in range(TERMS):
        state.terms[term] = state.change[term]
