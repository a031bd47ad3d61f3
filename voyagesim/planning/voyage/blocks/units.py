"""The ship as the block model sees it: runs of adjacent stacks."""

import numpy as np
from numpy.typing import ArrayLike

from voyagesim.model.ship.vessel import Vessel
from voyagesim.planning.voyage.blocks.lots import Figures, Indices
from voyagesim.planning.voyage.problem import exposure_of, once_a_ship


class Units:
    """Units that cover the ship, from their first stacks. Each array goes by unit."""

    def __init__(self, vessel: Vessel, firsts: Indices) -> None:
        self.firsts, self.widths = firsts, np.diff(firsts, append=len(vessel.stacks))
        sums = self.total(_stack_figures(vessel)).T
        self.teu, self.limit_t, self.plugs, columns = sums[:4]
        bay, self.x_m, self.y_m, self.end, self.side, self.exposure = sums[4:] / self.widths
        self.bay, self.is_short = np.rint(bay).astype(np.int64), columns == self.widths
        self.in_bay = np.arange(vessel.bays)[:, None] == self.bay  # by bay and unit
        # By pair of neighbours and unit: the tiers by which a TEU there lifts one above the other.
        left, unit = np.flatnonzero(self.bay[:-1] == self.bay[1:])[:, None], np.arange(len(firsts))
        self.steps = (unit == left) / columns - (unit == left + 1) / columns

    def total(self, by_stack: ArrayLike) -> Figures:
        """Sum by unit figures whose first axis goes by stack."""
        return np.add.reduceat(np.asarray(by_stack, float), self.firsts)


@once_a_ship
def _stack_figures(vessel: Vessel) -> Figures:
    """List for each stack the four figures that a unit sums, and the six that it averages."""
    return np.array(
        [
            (
                s.teu,
                s.limit_t,
                min(s.plugs, s.teu),
                s.length // 20,
                s.bay_index,
                s.x_m,
                s.y_m,
                s.end,
                s.side,
                exposure,
            )
            for s, exposure in zip(vessel.stacks, exposure_of(vessel), strict=True)
        ]
    )
