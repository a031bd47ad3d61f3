"""How much the exact solvers may spend on a master plan. The search has its own settings.

Work is CP-SAT's deterministic time. A size counts the variables that hold boxes.
"""

from typing import NamedTuple

from voyagesim.model.settings import Effort

EFFORTS: dict[Effort, float] = {"low": 0.25, "normal": 1.0, "high": 8.0}  # times every budget


class WholeShip(NamedTuple):
    work: float = 0.25  # to improve the search's plan
    cold_work: float = 2.0  # when the search found none
    largest_to_check: int = 20_000  # a larger model takes longer to build than the plan to find
    largest_to_improve: int = 2_000  # in a larger one, a few bays are taken at a time


class FewBays(NamedTuple):
    bays: int = 3
    draws: int = 60  # most are as full as counting allows, and cost no solve
    solves: int = 4  # which share the whole ship's work
    largest: int = 8_000


class Relaxations(NamedTuple):
    largest_leg: int = 3_000  # for CP-SAT; a larger one would not be settled
    most_loads: int = 3_000  # ways to fill one unit, in the packing bound
    largest_pooled: int = 12_000  # in the pooled bound
    pooled_nodes: int = 200  # of SCIP's tree, for each pooled model
    pooled_weights: int = 4  # for each size; other weights count as blends of these


WHOLE_SHIP = WholeShip()
FEW_BAYS = FewBays()
RELAXATIONS = Relaxations()
