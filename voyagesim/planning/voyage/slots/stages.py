"""How a call's search spends its moves. Each stage runs only while there is something to gain."""

from typing import Literal

import numpy as np

from voyagesim.planning.voyage.bounds import occupancy_bound
from voyagesim.planning.voyage.slots import settings
from voyagesim.planning.voyage.slots.search import Boxes, Score, Search, Snapshot
from voyagesim.planning.voyage.slots.settings import Prices, Schedule
from voyagesim.planning.voyage.slots.state import (
    BREACH_LATER,
    BREACH_NOW,
    CLASHES,
    MIXED,
    MOVED,
    PRACTICE_POINTS,
    RESTOWS,
    RESTOWS_NOW,
    ROLLED,
    WEIGHT_ORDER,
)

Novelty = Literal["first", "changed", "same"]  # this call's problem beside the last one's

_WITHIN_LIMITS: Score = (0,) * ROLLED
_ALL_ABOARD: Score = (0,) * RESTOWS_NOW
_FLAWLESS: Score = (0,) * (PRACTICE_POINTS + 1)


def improve(
    search: Search,
    work: float,
    novelty: Novelty,
    least_rolled: int,
    promised: Snapshot | None = None,
    chosen: Boxes | None = None,
) -> None:
    """`least_rolled` is the worth that may stay ashore, and `promised` a plan to fall back on."""
    work *= settings.KNOWN_PROBLEM if novelty == "same" else 1
    moves, carried = round(work * _size(search)), (*_WITHIN_LIMITS, least_rolled, 0, 0)
    search.weigh_practice(False)
    if chosen is None:
        search.anneal(settings.SETTLE, settings.SETTLE_MOVES * moves, carried)
    else:
        _load_alone(search, moves, chosen)
    _carry(search, moves, carried, settings.CARRY_ROUNDS)
    # Where cargo is still ashore, restows are its price, and untangling would only add to them.
    if search.score[ROLLED] > least_rolled:
        if search.state.rules[0]["needs_room"]:
            search.anneal(settings.SHIFT, settings.SHIFT_MOVES * moves, carried)
    elif search.score[RESTOWS] and novelty == "first" and work > 1:
        knots = len(search.problem.legs) ** settings.UNTANGLE_POWER
        search.anneal(settings.UNTANGLE, round(settings.UNTANGLE_MOVES * work * knots), carried)
    _repair(search)
    search.weigh_practice(True)
    if promised:
        search.keep_the_better(promised)
    if search.problem.aim == "occupancy":
        _tighten(search, moves, work)
    else:
        each = settings.REVISING_MOVES if novelty == "changed" else settings.SEAWORTHY_MOVES
        search.anneal(settings.SEAWORTHY, each * moves, _FLAWLESS)
    if search.score[ROLLED] > least_rolled:
        search.top_up()


def amend(search: Search, work: float, wanted: Boxes, least_rolled: int) -> None:
    """Mend a plan that is being kept. Moves may be forced, so a round with no gain is the last."""
    moves, carried = round(work * _size(search)), (*_WITHIN_LIMITS, least_rolled, 0, 0)
    search.top_up(wanted)
    search.fill(wanted)
    for share in settings.AMEND_ROUNDS:
        before = search.score[:RESTOWS_NOW]
        search.anneal(settings.AMEND, round(share * moves), carried)
        if search.score[:RESTOWS_NOW] == before and before[:MOVED] <= carried[:MOVED]:
            break
    _repair(search)


def patch(search: Search) -> None:
    """Stop as soon as the limits hold."""
    goal = (*_WITHIN_LIMITS, *search.score[ROLLED:RESTOWS_NOW])
    search.anneal(settings.SETTLE, settings.SETTLE_MOVES * _size(search), goal)
    _repair(search)


def _load_alone(search: Search, moves: int, chosen: Boxes) -> None:
    """The MIP's choice is tried first, since other boxes would take the room that it needs."""
    search.offer(chosen)
    search.anneal(settings.SETTLE, settings.SETTLE_MOVES * moves, _ALL_ABOARD)
    _carry(search, moves, _ALL_ABOARD, settings.CHOSEN_ROUNDS)
    search.offer(np.ones_like(chosen))


def _carry(search: Search, moves: int, carried: Score, rounds: tuple[int, ...]) -> None:
    """In ever longer rounds, for as long as they gain or this departure has a flaw."""
    is_guess = bool(search.problem.situation.uncertainty)
    for share in rounds:
        before = search.score[:RESTOWS_NOW]
        search.anneal(settings.CARRY, round(share * moves), carried)
        score = search.score
        if any(score[:ROLLED]) or score[RESTOWS_NOW]:
            continue
        if score[:RESTOWS_NOW] == before or (is_guess and score[: ROLLED + 1] <= carried):
            return


def _tighten(search: Search, moves: int, work: float) -> None:
    """The bound on occupancy is often out of reach, so it stops when spells no longer gain."""
    rounds: tuple[int, ...] = settings.TIGHTEN_ROUNDS
    if search.problem.situation.uncertainty and work <= 1:
        rounds = rounds[: bool(search.score[MIXED])]  # only a ship that is short of stacks gains
    if not rounds:
        return
    counts = search.problem.counts_of(search.carried)
    bound = occupancy_bound(search.problem, counts, with_restows=search.score[RESTOWS] > 0)
    patience = settings.TIGHTEN_PATIENCE if work > 1 else 1
    for spell in rounds:
        before = search.score
        goal = (*before[:MIXED], 0, bound, 0, 0)
        search.anneal(settings.TIGHTEN, round(spell * moves), goal)
        if search.score[MIXED] and search.score[MIXED] == before[MIXED]:
            search.anneal(settings.UNMIX, round(spell * moves), goal)
        patience -= search.score[:WEIGHT_ORDER] == before[:WEIGHT_ORDER]
        if not patience:
            return


def _is_unfit_to_sail(search: Search) -> bool:
    return any(search.score[CLASHES : BREACH_NOW + 1])


def _repair(search: Search) -> None:
    """Raise the price of a breach until shifting and rolling boxes are cheaper."""
    for turn in range(settings.REPAIR_ROUNDS):
        # In the end, the departure in hand must not wait on a hopeless forecast.
        minds_later = turn < settings.REPAIR_ROUNDS_AHEAD
        if not (_is_unfit_to_sail(search) or (search.score[BREACH_LATER] and minds_later)):
            break
        _anneal_dearly(search, turn, minds_later)
    if _is_unfit_to_sail(search):
        _start_from_nothing(search)
    if search.score[BREACH_LATER] and not search.problem.situation.uncertainty:
        _roll_for_later_legs(search)


def _start_from_nothing(search: Search) -> None:
    """An empty ship is within limits that no light load can meet."""
    before = search.snapshot()
    search.lay(None)
    _anneal_dearly(search, settings.REPAIR_ROUNDS - 1, minds_later=False)
    if _is_unfit_to_sail(search) and search.score[CLASHES] == before[0][CLASHES]:
        search.adopt(before[1])
    else:
        search.keep_the_better(before)


def _roll_for_later_legs(search: Search) -> None:
    """Cargo is given up for a breach that is sure to come, but only if that mends it wholly."""
    before = search.snapshot()
    for is_afresh in False, True:
        if is_afresh:
            search.lay(None)
        _anneal_dearly(search, settings.REPAIR_ROUNDS - 1, minds_later=True)
        if not any(search.score[:ROLLED]):
            _carry(search, _size(search), _ALL_ABOARD, settings.CARRY_ROUNDS)
            return
    search.adopt(before[1])


def _anneal_dearly(search: Search, turn: int, minds_later: bool) -> None:
    dear = Prices(0.3 * 5**turn, rolled_teu=4, restow=1, mixed=0.05, later=minds_later)
    schedule = Schedule(dear, settings.STOWING, hot=0.5 * 3**turn, cold=0.1)
    moves = settings.REPAIR_MOVES * 2**turn * _size(search)
    search.anneal(schedule, moves, (*_WITHIN_LIMITS, 0, 0, 0))


def _size(search: Search) -> int:
    """A large plan needs fewer moves for each box than a small one: it has more ways out."""
    boxes = len(search.state.boxes)
    return 100 + min(boxes, 300 + boxes // 2)
