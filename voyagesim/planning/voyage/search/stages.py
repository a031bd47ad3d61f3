"""How a call's search spends its moves. Each stage runs only while there is something to gain."""

from typing import Literal

from voyagesim.planning.voyage.bounds import occupancy_bound
from voyagesim.planning.voyage.search import settings
from voyagesim.planning.voyage.search.search import Score, Search, Snapshot
from voyagesim.planning.voyage.search.settings import Prices, Schedule
from voyagesim.planning.voyage.search.state import (
    BREACH_LATER,
    BREACH_NOW,
    CLASHES,
    MIXED,
    PRACTICE_POINTS,
    RESTOWS,
    RESTOWS_NOW,
    ROLLED,
    WEIGHT_ORDER,
)

Novelty = Literal["first", "changed", "same"]  # this call's problem beside the last one's

_WITHIN_LIMITS: Score = (0,) * ROLLED


def improve(
    search: Search, work: float, novelty: Novelty, least_rolled: int, promised: Snapshot | None
) -> None:
    """`least_rolled` is the worth that may stay ashore, and `promised` a plan to fall back on."""
    work *= settings.KNOWN_PROBLEM if novelty == "same" else 1
    moves, carried = round(work * _size(search)), (*_WITHIN_LIMITS, least_rolled, 0, 0)
    is_kept = bool(search.problem.situation.kept)
    if is_kept:
        search.anneal(settings.AMEND, settings.AMEND_MOVES * moves, carried)
    else:
        search.anneal(settings.SETTLE, settings.SETTLE_MOVES * moves, carried)
        _carry(search, moves, carried)
    if search.score[RESTOWS] and novelty == "first" and work > 1 and not is_kept:
        knots = len(search.problem.legs) ** 2
        search.anneal(settings.UNTANGLE, round(settings.UNTANGLE_MOVES * work * knots), carried)
    _repair(search)
    if promised:
        search.keep_the_better(promised)
    if search.problem.aim == "occupancy":
        _tighten(search, moves, work)
    elif not is_kept:
        flawless = (*search.score[:PRACTICE_POINTS], 0)
        search.anneal(settings.SEAWORTHY, settings.SEAWORTHY_MOVES * moves, flawless)


def patch(search: Search) -> None:
    """Stop as soon as the limits hold."""
    goal = (*_WITHIN_LIMITS, *search.score[ROLLED:RESTOWS_NOW])
    search.anneal(settings.SETTLE, settings.SETTLE_MOVES * _size(search), goal)
    _repair(search)


def _carry(search: Search, moves: int, carried: Score) -> None:
    """In ever longer rounds. A flaw in a guess about later calls is worth only the first."""
    is_guess = bool(search.problem.situation.uncertainty)
    for share in settings.CARRY_ROUNDS:
        search.anneal(settings.CARRY, round(share * settings.CARRY_MOVES * moves), carried)
        score = search.score
        if is_guess and not score[RESTOWS_NOW] and score[: ROLLED + 1] <= carried:
            return


def _tighten(search: Search, moves: int, work: float) -> None:
    """The bound on occupancy is often out of reach, so a spell that gains nothing is the last."""
    counts = search.problem.counts_of(search.carried)
    bound = occupancy_bound(search.problem, counts, with_restows=search.score[RESTOWS] > 0)
    for spell in settings.TIGHTEN_ROUNDS[: max(1, round(work))]:
        before = search.score
        search.anneal(settings.TIGHTEN, round(spell * moves), (*before[:MIXED], 0, bound, 0, 0))
        if search.score[:WEIGHT_ORDER] == before[:WEIGHT_ORDER]:
            return


def _is_unfit_to_sail(search: Search) -> bool:
    return any(search.score[CLASHES : BREACH_NOW + 1])


def _repair(search: Search) -> None:
    """Raise the price of a breach until shifting and rolling boxes are cheaper."""
    for turn in range(settings.REPAIR_ROUNDS):
        if not (_is_unfit_to_sail(search) or (search.score[BREACH_LATER] and turn < 2)):
            return
        _anneal_dearly(search, turn)
    if _is_unfit_to_sail(search):  # an empty ship is within limits that no light load can meet
        before = search.snapshot()
        search.lay(None)
        _anneal_dearly(search, settings.REPAIR_ROUNDS - 1)
        if _is_unfit_to_sail(search) and search.score[CLASHES] == before[0][CLASHES]:
            search.adopt(before[1])
        else:
            search.keep_the_better(before)


def _anneal_dearly(search: Search, turn: int) -> None:
    # In the end, the departure in hand must not wait on a hopeless forecast.
    dear = Prices(0.3 * 5**turn, rolled_teu=4, restow=1, mixed=0.05, later=turn < 2)
    schedule = Schedule(dear, settings.STOWING, hot=0.5 * 3**turn, cold=0.1)
    moves = settings.CARRY_MOVES * 2**turn * _size(search)
    search.anneal(schedule, moves, (*_WITHIN_LIMITS, 0, 0, 0))


def _size(search: Search) -> int:
    """A large plan needs fewer moves for each box than a small one: it has more ways out."""
    boxes = len(search.state.boxes)
    return 100 + min(boxes, 300 + boxes // 2)
