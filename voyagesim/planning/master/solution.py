"""What every solver of a master plan returns."""

from typing import NamedTuple

from voyagesim.model.results.master import Obstacle
from voyagesim.planning.master.problem import Counts


class Solution(NamedTuple):
    bound: int  # no plan occupies fewer units, summed over legs
    counts: Counts | None = None  # None if no plan was found
    infeasible: bool = False  # proven to have no plan
    obstacle: Obstacle | None = None
