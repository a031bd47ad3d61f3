"""The terms of the search's objective, in order of priority, and their prices while annealing."""

from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.voyage.settings import TEU_WORTH
from voyagesim.planning.voyage.slots.settings import EARLY_RESTOW, POINTS, SURE_RESTOW, Prices

Figure = TypeVar("Figure")
NO_LIMIT = 2**60
GRAMS_PER_T = 1_000_000
_CLASH_PRICE = 1e7  # so that no gain pays for one


class Terms(NamedTuple, Generic[Figure]):
    """A figure for each term. Plans are compared as these tuples are: the lower, the better."""

    clashes: Figure  # boxes too near dangerous goods, in the way of an overhang, or off their pins
    breach_now: Figure  # grams by which limits are broken on departure
    breach_later: Figure
    rolled: Figure  # the worth of the boxes left ashore
    moved: Figure  # boxes that miss the slot of a plan that is being kept, and its restows
    restows: Figure
    restows_now: Figure  # of two equal plans, the one that waits may yet be spared
    by_the_head: Figure  # mm of such trim, over legs, if the aim is a seaworthy stow
    off_block: Figure  # boxes outside their port's blocks, over legs
    practice: Figure  # points against good practice, if the aim is a seaworthy stow
    mixed: Figure  # destinations beyond the first, over units and legs
    occupied: Figure  # destinations, over units and legs
    stray: Figure  # in place of off_block if the aim is occupancy, since blocks only serve that
    ballast: Figure  # grams by which limits would be broken with empty tanks, if she has any
    weight_order: Figure  # boxes put on an empty or on a much lighter one
    fragile: Figure  # grams of imbalance on later legs if no forecast cargo comes
    spread: Figure  # destinations over stacks and legs, which leads the search to empty a wide unit
    stranded: Figure  # grams that stacks lack for their free slots, which leads it to fill them


Score = Terms[int]
Totals = NDArray[np.int64]  # a score as kernels hold it
PriceList = NDArray[np.float64]  # what a unit of each term costs

TERMS = len(Terms._fields)
TERM = Score(*range(TERMS))  # each term's index in those arrays
FLAWLESS = Score(*[0] * TERMS)


def as_far_as(last_term: int, score: Score = FLAWLESS) -> Score:
    """Make a goal: as good as `score` in the terms up to this one, and anything in the rest."""
    return Score(*(figure if term <= last_term else NO_LIMIT for term, figure in enumerate(score)))


def is_fit_to_sail(score: Score) -> bool:
    return not (score.clashes or score.breach_now)


def keeps_limits(score: Score) -> bool:
    return is_fit_to_sail(score) and not score.breach_later


def price_list(prices: Prices, stiffness: float = 1, bookings_stray: bool = False) -> PriceList:
    """Price each term. `stiffness` is a factor on the price of a breach."""
    breach = stiffness * prices.breach_t / GRAMS_PER_T
    each = Terms(
        clashes=_CLASH_PRICE,
        breach_now=1.5 * breach,
        breach_later=breach * prices.later,
        rolled=prices.rolled_teu / TEU_WORTH,
        moved=prices.moved,
        restows=prices.restow,
        restows_now=prices.restow * (SURE_RESTOW if bookings_stray else EARLY_RESTOW),
        by_the_head=prices.by_the_head_mm,
        off_block=prices.off_block,
        practice=prices.practice / POINTS,
        mixed=prices.mixed,
        occupied=prices.occupied,
        stray=prices.off_block,
        ballast=prices.ballast_t / GRAMS_PER_T,
        weight_order=prices.weight_order,
        fragile=prices.fragile_t / GRAMS_PER_T,
        spread=prices.occupied / 4,
        stranded=prices.stranded_t / GRAMS_PER_T,
    )
    return np.array(each)
