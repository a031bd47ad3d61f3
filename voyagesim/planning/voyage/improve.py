"""How a call's search spends its moves. Each stage runs only while there is something to gain."""

import numpy as np

from voyagesim.model.settings import Effort
from voyagesim.planning.search.stacks.search import Schedule, prices
from voyagesim.planning.search.stacks.state import (
    BREACH_LATER,
    BREACH_NOW,
    MIXED,
    NO_LIMIT,
    RESTOWS,
    TERMS,
)
from voyagesim.planning.voyage.bound import rolled_bound
from voyagesim.planning.voyage.draft import Draft

_WORK: dict[Effort, int] = {"low": 1, "normal": 5, "high": 50}

SETTLE = Schedule(
    prices(breach_t=0.015, rolled_teu=8, restow=8, mixed=2, occupied=1, fragile_t=0.0005),
    hot=0.07,
    cold=0.02,
)
CARRY = Schedule(
    prices(breach_t=0.1, rolled_teu=6, restow=1, mixed=0.02, occupied=0.02, fragile_t=0),
    hot=0.3,
    cold=0.08,
)
N = dict(settle=30, carry=50, deep=600, tidy=20)
_REPAIR_ROUNDS = 4


def _goal(*terms: int) -> np.ndarray:
    return np.array([*terms, *[NO_LIMIT] * (TERMS - len(terms))])


def _size(draft: Draft) -> int:
    """Small plans get more moves a box, since they have fewer ways out."""
    return len(draft.state.boxes) + 100


def improve(draft: Draft, effort: Effort, as_forecast: bool) -> None:
    work, legs = _WORK[effort], draft.manifest.legs
    moves = work * _size(draft)
    carried = 0, 0, rolled_bound(draft.state.boxes, draft.ship.vessel.teu, legs), 0
    draft.anneal(SETTLE, N["settle"] * moves, _goal(*carried, 0, 0, draft.bound(), 0))
    if draft.terms[: len(carried)] <= carried:
        return
    draft.anneal(CARRY, N["carry"] * moves, _goal(*carried))
    # Far-off restows repay a long search only if the forecast has held so far.
    if as_forecast and draft.terms[RESTOWS] and effort != "low":
        draft.anneal(CARRY, N["deep"] * work * legs**2, _goal(*carried))
    repair(draft, BREACH_LATER)
    draft.anneal(SETTLE, N["tidy"] * moves, _goal(*draft.terms[:MIXED], 0, draft.bound(), 0))


def try_out(draft: Draft) -> None:
    """One short search, for a granularity that is unlikely to win."""
    draft.anneal(SETTLE, N["tidy"] * _size(draft), _goal(0, 0, 0, 0, 0, 0, draft.bound()))


def repair(draft: Draft, through: int = BREACH_NOW) -> None:
    """Raise the price of a breach until shifting and rolling boxes are cheaper."""
    for attempt in range(_REPAIR_ROUNDS):
        if not any(draft.terms[: through + 1]):
            return
        if attempt and not draft.terms[BREACH_NOW]:
            return
        dear = prices(
            breach_t=0.3 * 5**attempt,
            rolled_teu=4,
            restow=1,
            mixed=0.05,
            occupied=0.01,
            fragile_t=0,
        )
        if attempt > 1:
            dear[BREACH_LATER] = 0  # the departure in hand must not wait on a hopeless forecast
        hot = 0.5 * 3**attempt
        moves = 50 * 2**attempt * _size(draft)
        draft.anneal(Schedule(dear, hot, 0.1), moves, _goal(*[0] * (through + 1), 0, 0))


def patch(draft: Draft) -> None:
    """Change as little as brings this departure within its limits."""
    draft.anneal(SETTLE, N["settle"] * _size(draft), _goal(0, 0, *draft.terms[2:4]))
    repair(draft, BREACH_LATER)
