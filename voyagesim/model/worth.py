"""What a box earns if it sails, and what it costs while it does not.

Both are the accounts of the work that one box makes, so a planner seeks what the accounts count.
"""

import math
from dataclasses import dataclass

from voyagesim.model.cargo.box import Box
from voyagesim.model.money import Costs, Work


@dataclass(frozen=True, slots=True)
class Prices:
    """The money at stake, seen from one call. Each tuple begins with that call or its leg."""

    costs: Costs
    fuel_t_per_t: tuple[float, ...]  # that one more tonne of cargo burns, on each leg
    days_left: tuple[float, ...]  # from each call to the end of the run
    patience_days: float = math.inf

    def margin(self, box: Box, call: int) -> float:
        """Its freight, less its two moves and its fuel. `call` is the index of the call in hand."""
        fuel_t = box.weight_t * sum(self.fuel_t_per_t[box.origin - call : box.destination - call])
        return self.costs.profit(Work(revenue=box.freight or 0, moves=2, fuel_t=fuel_t))

    def delay(self, box: Box, days: float) -> float:
        """The cost of leaving it ashore for so many days more. A roll is paid only once."""
        return -self.costs.profit(Work(rolled_boxes=not box.times_rolled, waiting_days=days))

    def days_to_go(self, box: Box, call: int, waited_days: float = 0) -> float:
        """How long it may still wait, until it is withdrawn or the run ends."""
        return max(0, min(self.patience_days - waited_days, self.days_left[box.origin - call]))

    def worth(self, box: Box, call: int, waited_days: float = 0) -> float:
        """What loading it gains, if no later ship would take it. Below 0 it loses money."""
        return self.margin(box, call) + self.delay(box, self.days_to_go(box, call, waited_days))
