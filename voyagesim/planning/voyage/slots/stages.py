"""How a call's search spends its moves. Each stage runs only while there is something to gain."""

from typing import Literal

import numpy as np

from voyagesim.planning.voyage.bounds import occupancy_bound
from voyagesim.planning.voyage.problem import ON_QUAY
from voyagesim.planning.voyage.slots import settings
from voyagesim.planning.voyage.slots.search import Boxes, Search, Snapshot
from voyagesim.planning.voyage.slots.settings import Prices, Schedule
from voyagesim.planning.voyage.slots.terms import (
    TERM,
    Score,
    as_far_as,
    is_fit_to_sail,
    keeps_limits,
)

Novelty = Literal["first", "changed", "same"]  # this call's problem beside the last one's

_ALL_ABOARD = as_far_as(TERM.restows)  # within the limits, with nothing rolled, moved or restowed


def improve(
    search: Search,
    work: float,
    novelty: Novelty,
    least_rolled: int,
    promised: Snapshot | None = None,
    chosen: Boxes | None = None,
) -> None:
    """Improve a plan stage by stage: limits and cargo, then restows, then the aim.

    `least_rolled` is the worth that may stay ashore, and `promised` a plan to fall back on.
    """
    work *= settings.KNOWN_PROBLEM if novelty == "same" else 1
    moves, goal = round(work * _size(search)), _ALL_ABOARD._replace(rolled=least_rolled)
    search.weigh_practice(False)
    if chosen is None:
        search.anneal(settings.SETTLE, settings.SETTLE_MOVES * moves, goal)
    else:
        rounds = settings.HASTY_ROUNDS if _is_hasty(search, work) else settings.CHOSEN_ROUNDS
        _load_alone(search, moves, chosen, rounds)
    _carry(search, moves, goal, settings.CARRY_ROUNDS)
    # Where cargo is still ashore, restows are its price, and untangling would only add to them.
    if search.score.rolled > least_rolled:
        if search.state.rules[0]["needs_room"]:
            search.anneal(settings.SHIFT, settings.SHIFT_MOVES * moves, goal)
    elif search.score.restows and novelty == "first" and work > 1:
        knots = len(search.problem.legs) ** settings.UNTANGLE_POWER
        search.anneal(settings.UNTANGLE, round(settings.UNTANGLE_MOVES * work * knots), goal)
    _repair(search)
    _squeeze_in(search, moves, least_rolled)
    search.weigh_practice(True)
    if promised:
        search.keep_the_better(promised)
    if search.problem.aim == "occupancy":
        _tighten(search, moves, work)
    else:
        _tidy(search, work, novelty)
    if search.score.rolled > least_rolled:
        search.top_up()


def amend(search: Search, work: float, wanted: Boxes, least_rolled: int) -> None:
    """Mend a plan that is being kept, until a round gains nothing."""
    moves, goal = round(work * _size(search)), _ALL_ABOARD._replace(rolled=least_rolled)
    search.top_up(wanted)
    search.fill(wanted)
    for share in settings.AMEND_ROUNDS:
        before = as_far_as(TERM.restows, search.score)
        search.anneal(settings.AMEND, round(share * moves), goal)
        if as_far_as(TERM.restows, search.score) == before <= as_far_as(TERM.rolled, goal):
            break
    _repair(search)


def patch(search: Search) -> None:
    """Anneal only until the limits hold, and then a little more if that takes ballast."""
    goal = as_far_as(TERM.restows, search.score._replace(clashes=0, breach_now=0, breach_later=0))
    search.anneal(settings.SETTLE, settings.SETTLE_MOVES * _size(search), goal)
    _repair(search)
    if search.score.ballast:
        schedule = settings.SEAWORTHY if search.problem.aim == "seaworthy" else settings.SETTLE
        search.anneal(schedule, settings.LIGHTEN_MOVES * _size(search), as_far_as(TERM.ballast))


def _is_hasty(search: Search, work: float) -> bool:
    """Say whether this is low effort on a plan that the next call's bookings will upset."""
    return work <= 1 and bool(search.problem.situation.uncertainty)


def _load_alone(search: Search, moves: int, chosen: Boxes, rounds: tuple[int, ...]) -> None:
    """Load the MIP's choice first, since other boxes would take the room that it needs."""
    search.offer(chosen)
    search.anneal(settings.SETTLE, settings.SETTLE_MOVES * moves, _ALL_ABOARD)
    _carry(search, moves, _ALL_ABOARD, rounds)
    search.offer(np.ones_like(chosen))


def _carry(search: Search, moves: int, goal: Score, rounds: tuple[int, ...]) -> None:
    """Load more boxes in ever longer rounds, while those gain or this departure has a flaw."""
    bookings_stray = bool(search.problem.situation.uncertainty)
    for share in rounds:
        before = as_far_as(TERM.restows, search.score)
        schedule = settings.CARRY if keeps_limits(search.score) else settings.MEND
        search.anneal(schedule, round(share * moves), goal)
        score = search.score
        if not keeps_limits(score) or score.restows_now:
            continue
        has_its_cargo = score.rolled <= goal.rolled
        if as_far_as(TERM.restows, score) == before or (bookings_stray and has_its_cargo):
            return


def _squeeze_in(search: Search, moves: int, least_rolled: int) -> None:
    """Load the lightest boxes one at a time, each with new ballast and a new stow, until one fails.

    Where ballast and cargo compete for the draft, annealing overshoots: it takes too many at once.
    """
    boxes = search.state.boxes
    while search.score.ballast and search.score.rolled > least_rolled:
        before, waits = search.snapshot(), ~search.carried & (boxes["worth"] > 0)
        lightest = np.argmin(np.where(waits, boxes["grams"], np.inf))
        search.offer(is_it := np.arange(len(boxes)) == lightest)
        search.fill(is_it)
        if search.carried[lightest]:
            search.anneal(settings.SETTLE, settings.SETTLE_MOVES * moves, _ALL_ABOARD)
        search.offer(np.ones_like(is_it))
        if not keeps_limits(search.score) or search.score.rolled >= before.score.rolled:
            search.adopt(before)
            return


def _tidy(search: Search, work: float, novelty: Novelty) -> None:
    """Seek good practice. A tight ship leaves few moves open, so it may get a second round."""
    each = settings.REVISING_MOVES[work > 1] if novelty == "changed" else settings.SEAWORTHY_MOVES
    moves = round(each * work**settings.TIDYING_POWER * _to_load(search))
    moves = max(moves, settings.FEWEST_TIDYING_MOVES) if novelty == "first" else moves
    search.anneal(settings.SEAWORTHY, moves, as_far_as(TERM.practice))
    is_tight = search.score.off_block > settings.TIGHT_SHARE * search.carried.sum()
    if work > 1 and (search.score.by_the_head or is_tight):
        search.anneal(settings.SEAWORTHY, moves, as_far_as(TERM.practice))


def _tighten(search: Search, moves: int, work: float) -> None:
    """Empty stacks until the bound on occupancy is met, or until rounds no longer gain."""
    rounds: tuple[float, ...] = settings.TIGHTEN_ROUNDS
    if _is_hasty(search, work):
        # Only a ship that is short of stacks, or takes ballast, gains.
        rounds = settings.HASTY_TIGHTEN_ROUNDS if search.score.mixed or search.score.ballast else ()
    if not rounds:
        return
    counts = search.problem.counts_of(search.carried)
    bound = occupancy_bound(search.problem, counts, with_restows=search.score.restows > 0)
    patience = settings.TIGHTEN_PATIENCE if work > 1 else 1
    for spell in rounds:
        before = search.score
        tight = before._replace(
            mixed=0, occupied=bound, stray=0, ballast=0, weight_order=0, fragile=0
        )
        goal = as_far_as(TERM.fragile, tight)
        search.anneal(settings.TIGHTEN, round(spell * moves), goal)
        if search.score.mixed and search.score.mixed == before.mixed:
            search.anneal(settings.UNMIX, round(spell * moves), goal)
        patience -= as_far_as(TERM.occupied, search.score) == as_far_as(TERM.occupied, before)
        if not patience:
            return


def _repair(search: Search) -> None:
    """Raise the price of a breach until shifting and rolling boxes are cheaper."""
    for turn in range(settings.REPAIR_ROUNDS):
        # In the end, the departure in hand must not wait on a hopeless forecast.
        minds_later = turn < settings.REPAIR_ROUNDS_AHEAD
        if is_fit_to_sail(search.score) and not (search.score.breach_later and minds_later):
            break
        _force_limits(search, turn, minds_later)
    if not is_fit_to_sail(search.score):
        _start_from_nothing(search)
    if search.score.breach_later and not search.problem.situation.uncertainty:
        _roll_for_later_legs(search)


def _start_from_nothing(search: Search) -> None:
    """Load an empty ship afresh, since taking boxes off one by one may never meet the limits."""
    before = search.snapshot()
    search.lay(None)
    _force_limits(search, settings.REPAIR_ROUNDS - 1, minds_later=False)
    if not is_fit_to_sail(search.score) and search.score.clashes == before.score.clashes:
        search.adopt(before)
    else:
        search.keep_the_better(before)


def _roll_for_later_legs(search: Search) -> None:
    """Roll cargo to avoid a breach that is sure to come, but only if that mends it wholly."""
    before = search.snapshot()
    for is_afresh in False, True:
        if is_afresh:
            search.lay(None)
        _force_limits(search, settings.REPAIR_ROUNDS - 1, minds_later=True)
        if keeps_limits(search.score):
            _carry(search, _size(search), _ALL_ABOARD, settings.CARRY_ROUNDS)
            return
    search.adopt(before)


def _force_limits(search: Search, turn: int, minds_later: bool) -> None:
    """Anneal with breaches at a high price, which rises with each `turn`."""
    dear = Prices(0.3 * 5**turn, rolled_teu=4, restow=1, mixed=0.05, later=minds_later)
    schedule = Schedule(dear, settings.STOWING, hot=0.5 * 3**turn, cold=0.1)
    moves = settings.REPAIR_MOVES * 2**turn * _size(search)
    search.anneal(schedule, moves, _ALL_ABOARD)


def _size(search: Search) -> int:
    """Count the moves in one unit of work. A large plan needs fewer for each box."""
    boxes = len(search.state.boxes)
    return 100 + min(boxes, 300 + boxes // 2)


def _to_load(search: Search) -> float:
    """Count the boxes that good practice can still move, with those of later calls as less."""
    origins = search.state.boxes["origin"][search.carried]
    boxes = np.sum(origins == ON_QUAY) + settings.LATER_BOX * np.sum(origins > ON_QUAY)
    return 30 + min(boxes, 150 + boxes / 2)
