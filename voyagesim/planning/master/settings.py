"""How much may be spent on closing a gap. The search has settings of its own.

Work is CP-SAT's deterministic time. A size counts the variables that hold boxes.
"""

from typing import NamedTuple

from voyagesim.model.settings import Effort

EFFORTS: dict[Effort, float] = {"low": 0.25, "normal": 1.0, "high": 8.0}  # times every budget
RESTARTS = (1, 2, 4, 8)  # further searches while a gap is left, as multiples of the first
RESTART_BOXES = 12_000  # boxes times those multiples, in all; so a large ship gets fewer


class WholeShip(NamedTuple):
    work: float = 0.25  # to improve the search's plan
    cold_work: float = 2.0  # when the search found none
    largest_to_check: int = 20_000  # a larger model takes longer to build than the plan to find
    largest_to_improve: int = 1_000  # in a larger one, the search gains more in the time


class Relaxations(NamedTuple):
    largest_leg: int = 3_000  # for CP-SAT; a larger one would not be settled
    tolerance: float = 1e-4  # in units, taken off a floating-point bound before it is rounded up
    most_packed_classes: int = 12  # of size and weight, in the packing bound
    most_loads: int = 3_000  # ways to fill one unit with them
    largest_pooled: int = 20_000  # in the pooled bound
    pooled_nodes: int = 200  # of SCIP's tree, for each pooled model
    pooled_weights: int = 4  # for each size; other weights count as blends of these


WHOLE_SHIP = WholeShip()
RELAXATIONS = Relaxations()
