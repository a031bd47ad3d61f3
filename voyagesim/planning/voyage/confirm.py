"""Hand the search's plan to the MIP, and keep its answer only if it is better."""

import logging
from typing import NamedTuple

from voyagesim.model.settings import Effort
from voyagesim.planning.voyage.draft import Draft
from voyagesim.planning.voyage.mip.solve import solve_window
from voyagesim.planning.voyage.mip.window import choose_window
from voyagesim.planning.voyage.search.state import FRAGILE, OCCUPIED


class _Budget(NamedTuple):
    windows: int
    max_counts: int  # integer variables in one
    work: float  # CP-SAT's deterministic time for one


_BUDGETS: dict[Effort, _Budget] = {
    "low": _Budget(1, 80, 0.002),
    "normal": _Budget(1, 600, 0.02),
    "high": _Budget(6, 1500, 0.5),
}


def consult_mip(draft: Draft, effort: Effort) -> None:
    """Whatever the solver does, the draft is left with a plan no worse than it had."""
    budget, before = _BUDGETS[effort], draft.terms[:FRAGILE]
    piles = draft.state.piles.copy()
    try:
        for turn in range(budget.windows):
            if _solve_one_window(draft, budget, turn):
                draft.mip = "confirmed"
                break
            draft.mip = "no gain"
    except Exception as error:  # a solver's fault must not cost the voyage its plan
        logging.getLogger("voyagesim").warning(
            "The MIP failed (%s); using the search's plan.", error
        )
        draft.adopt(piles)
        draft.mip = "failed"
    if draft.terms[:FRAGILE] < before:
        draft.mip = "improved"


def _solve_one_window(draft: Draft, budget: _Budget, turn: int) -> bool:
    """True if the plan is now proven optimal."""
    state = draft.state
    window = choose_window(state, budget.max_counts, turn)
    berth, is_optimal = solve_window(state, window, draft.bound(), budget.work)
    if berth is None:
        return False
    terms, piles = draft.terms, state.piles.copy()
    draft.lay(berth)
    # With a hull the model is narrower than the rules, so its optimum proves nothing.
    if is_optimal and window.is_whole and draft.is_clean and not draft.ship.vessel.hull:
        draft.proven_bound = draft.terms[OCCUPIED]
    if draft.terms >= terms:
        draft.adopt(piles)
    return draft.is_clean and draft.terms[OCCUPIED] == draft.bound()
