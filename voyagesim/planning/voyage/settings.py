"""The voyage planner's tuning figures. Those of the annealing are in slots/settings.py."""

from typing import NamedTuple

from voyagesim.model.settings import Effort

MAX_LEGS = 60  # destinations are bits of one int64
SHIPLOADS_PLANNED = 2  # of one kind at one call; of the rest, the search sees only those chosen
BRANCHED_CONSIGNMENTS = 2000  # a longer queue is shortlisted by the rounded relaxation
USUAL_CRANES = 2  # where a situation does not say

# What a box is worth. Standing is counted in sailings waited.
TEU_WORTH = 10_000  # of ordinary cargo, or of the best-paying where there is freight
STANDING_GAIN = 1.2  # for each step; enough to put a 20 ft box before a 40 ft box
LONGEST_WAIT = 6  # after which a box gains no more
PRIORITY_STANDING = 3
PIN_STANDING = 40
ROOM_LATER = 0.6  # the chance that the next ship takes a box that a ship booked just full leaves
OVERLOADED = 1.4  # times her room; where so much is on offer, a box that is left counts as lost
ROOMY = 0.9  # of her room; with no more on offer, prices hardly change what is loaded

# A box on the quay is worth more than a forecast one by these shares.
TIE_PREMIUM = 0.0001  # while nothing speaks against the forecast: it only settles ties
DOUBT_PREMIUM = 0.1  # once forecasts have missed, and no futures are sampled
REFUSED_SHARE = 0.25  # of its worth that a box keeps when sampled futures have refused it


class Budget(NamedTuple):
    """Work, never seconds, so that a busy machine gives the same plan."""

    futures: int  # sampled when bookings may stray
    nodes: int  # of branch and bound, in choosing the cargo; with none, the root is rounded
    block_rounds: tuple[int, int]  # of slope scaling, on whole bays and then on each finer level
    block_nodes: int  # of branch and bound after that, on whole bays
    block_size: int  # legs ridden by the arcs that get blocks, times the stacks
    every_level: bool  # else bays that are shared are cut into stacks at once
    tight_effort: float  # of the master plan's search, where the aim is occupancy
    annealing: float  # a factor on every stage's moves


BUDGETS: dict[Effort, Budget] = {
    "low": Budget(6, 0, (3, 2), 0, 10_000, False, 0.12, annealing=1),
    "normal": Budget(12, 20, (6, 4), 0, 30_000, False, 0.5, annealing=4),
    "high": Budget(40, 2000, (12, 6), 20, 100_000, True, 2, annealing=40),
}
