"""Simulated annealing on priced terms, remembering the best plan in order of priority."""

import math

from voyagesim.planning.common.jit import inlined, kernel, uniform
from voyagesim.planning.voyage.slots.exchange import attempt
from voyagesim.planning.voyage.slots.moves import propose
from voyagesim.planning.voyage.slots.score import is_better, leg_stop
from voyagesim.planning.voyage.slots.state import State
from voyagesim.planning.voyage.slots.terms import (
    TERMS,
)


@inlined
def _remember(state: State) -> None:
    for term in range(TERMS):
        state.best_terms[term] = state.terms[term]
    for index in range(len(state.stacks)):
        if state.changed[index]:
            state.changed[index] = False
            for leg in range(1, leg_stop(state)):
                state.best_piles[index, leg] = state.piles[index, leg]


@kernel
def anneal(state: State) -> bool:
    """Try moves at one temperature. Return True as soon as the best plan meets the goal."""
    job, move = state.job[0], state.move[0]
    for _ in range(job.moves):
        ceiling = -job.temperature * math.log(uniform(state.rng))
        if propose(state, state.rng) and attempt(state, state.prices, ceiling):
            state.changed[move.stack[0]] = state.changed[move.stack[1]] = True
            if is_better(state.terms, state.best_terms):
                _remember(state)
                if not is_better(state.goal, state.best_terms):
                    return True
    return False
