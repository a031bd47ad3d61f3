"""How a call's search spends its moves. Each stage runs only while there is something to gain.

The best plan is always chosen in strict order of priority. Prices only steer the annealing.
"""

from typing import Literal

import numpy as np

from voyagesim.model.settings import Effort
from voyagesim.planning.voyage.bound import rolled_bound
from voyagesim.planning.voyage.draft import Draft
from voyagesim.planning.voyage.search.score import Terms
from voyagesim.planning.voyage.search.search import Schedule, prices
from voyagesim.planning.voyage.search.state import (
    BREACH_LATER,
    BREACH_NOW,
    MIXED,
    NO_LIMIT,
    RESTOWS,
    RESTOWS_NOW,
    TERMS,
)

Novelty = Literal["first", "changed", "same"]  # this call's problem beside the last one's

_WORK: dict[Effort, float] = {"low": 1, "normal": 4, "high": 40}

# Balance is cheap beside a stack here, so it is mended without opening more of them.
_SETTLE = Schedule(
    prices(breach_t=0.012, rolled_teu=8, restow=8, mixed=2, occupied=1, fragile_t=0.0005),
    hot=0.07,
    cold=0.02,
    stiffening=4,
)
# These two are warm enough to pass through plans with more restows.
_CARRY = Schedule(
    prices(breach_t=0.03, rolled_teu=4, restow=1, mixed=0.2, occupied=0.2, fragile_t=0),
    hot=0.2,
    cold=0.03,
    stiffening=5,
)
_UNTANGLE = Schedule(
    prices(breach_t=0.1, rolled_teu=6, restow=1, mixed=0.01, occupied=0.01, fragile_t=0),
    hot=0.27,
    cold=0.12,
)
_SETTLE_MOVES = 30  # for each box and unit of work, as is the next
_CARRY_MOVES = 50
_UNTANGLE_MOVES = 1500  # for each pair of legs and unit of work
_REPAIR_ROUNDS = 4


def improve(draft: Draft, effort: Effort, novelty: Novelty) -> None:
    work, legs = _WORK[effort] / (4 if novelty == "same" else 1), draft.manifest.legs
    moves = round(work * _size(draft))
    carried = 0, 0, rolled_bound(draft.state.boxes, draft.ship.vessel.teu, legs), 0
    draft.anneal(_SETTLE, _SETTLE_MOVES * moves, _goal(*carried, 0, 0, draft.bound(), 0))
    settled = draft.terms
    if settled[:RESTOWS_NOW] > carried:
        draft.anneal(_CARRY, _CARRY_MOVES * moves, _goal(*carried))
        # Restows grow knottier with the number of legs, not of boxes.
        if draft.terms[RESTOWS] and novelty == "first" and effort != "low":
            draft.anneal(_UNTANGLE, round(_UNTANGLE_MOVES * work * legs**2), _goal(*carried))
        _repair(draft)
    if draft.terms != settled or settled[MIXED]:
        tidy = _goal(*draft.terms[:MIXED], 0, draft.bound(), 0)
        draft.anneal(_SETTLE, _SETTLE_MOVES * moves, tidy)


def try_out(draft: Draft) -> None:
    """One short search, for a granularity that is unlikely to win."""
    draft.anneal(_SETTLE, _SETTLE_MOVES * _size(draft) // 2, _goal(*[0] * 6, draft.bound()))


def patch(draft: Draft) -> None:
    """Stop as soon as the limits hold."""
    draft.anneal(_SETTLE, _SETTLE_MOVES * _size(draft), _goal(0, 0, *draft.terms[2:RESTOWS_NOW]))
    _repair(draft)


def _repair(draft: Draft) -> None:
    """Raise the price of a breach until shifting and rolling boxes are cheaper."""
    for turn in range(_REPAIR_ROUNDS):
        if not (draft.terms[BREACH_NOW] or (draft.terms[BREACH_LATER] and turn < 2)):
            return
        _anneal_dearly(draft, turn)
    if draft.terms[BREACH_NOW]:  # an empty ship is within limits that no light load can meet
        terms, piles = draft.terms, draft.state.piles.copy()
        draft.lay(None)
        _anneal_dearly(draft, _REPAIR_ROUNDS - 1)
        if draft.terms[BREACH_NOW] or draft.terms > terms:
            draft.adopt(piles)


def _anneal_dearly(draft: Draft, turn: int) -> None:
    breach_t = 0.3 * 5**turn
    dear = prices(breach_t=breach_t, rolled_teu=4, restow=1, mixed=0.05, occupied=0, fragile_t=0)
    if turn > 1:
        dear[BREACH_LATER] = 0  # the departure in hand must not wait on a hopeless forecast
    moves = _CARRY_MOVES * 2**turn * _size(draft)
    draft.anneal(Schedule(dear, hot=0.5 * 3**turn, cold=0.1), moves, _goal(0, 0, 0, 0))


def _goal(*terms: int) -> Terms:
    """Terms that are left out may be anything."""
    return np.array([*terms, *[NO_LIMIT] * (TERMS - len(terms))])


def _size(draft: Draft) -> int:
    """A large plan needs fewer moves for each box than a small one: it has more ways out."""
    boxes = len(draft.state.boxes)
    return 100 + min(boxes, 300 + boxes // 2)
