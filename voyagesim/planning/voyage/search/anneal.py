"""Simulated annealing on priced terms, remembering the best plan in order of priority."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.jit import Rng, entry, inlined, uniform
from voyagesim.planning.voyage.search.exchange import attempt
from voyagesim.planning.voyage.search.moves import propose
from voyagesim.planning.voyage.search.score import PriceList, Terms, is_better, leg_stop
from voyagesim.planning.voyage.search.settings import Moves
from voyagesim.planning.voyage.search.state import TERMS, Records, State


class Best(NamedTuple):
    piles: Records
    terms: Terms
    stale: NDArray[np.bool_]  # the stacks that have changed since it was saved


@inlined
def _remember(state: State, best: Best) -> None:
    for term in range(TERMS):
        best.terms[term] = state.terms[term]
    for index in range(len(state.stacks)):
        if best.stale[index]:
            best.stale[index] = False
            for leg in range(1, leg_stop(state)):
                best.piles[index, leg] = state.piles[index, leg]


@entry
def anneal(
    state: State,
    best: Best,
    goal: Terms,
    prices: PriceList,
    temperature: float,
    shares: Moves,
    moves: int,
    rng: Rng,
) -> bool:
    """Try moves at one temperature. True, and at once, if the best plan is as good as the goal."""
    for _ in range(moves):
        if is_better(state.terms, best.terms):
            _remember(state, best)
        if not is_better(goal, best.terms):
            return True
        ceiling = -temperature * math.log(uniform(rng))
        if propose(state, shares, rng) and attempt(state, prices, ceiling):
            best.stale[state.move[0].stack[0]] = best.stale[state.move[0].stack[1]] = True
    if is_better(state.terms, best.terms):
        _remember(state, best)
    return False
