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
    next_ship_days: tuple[float, ...]  # until another ship loads at each call; inf if none will
    patience_days: float = math.inf

    def up_to(self, legs: int) -> "Prices":
        """The same, for no more than so many legs."""
        by_call = self.days_left[: legs + 1], self.next_ship_days[: legs + 1]
        return Prices(self.costs, self.fuel_t_per_t[:legs], *by_call, self.patience_days)

    def margin(self, box: Box, call: int) -> float:
        """Its freight, less its two moves and its fuel. `call` is the index of the call in hand."""
        fuel_t = box.weight_t * sum(self.fuel_t_per_t[box.origin - call : box.destination - call])
        return self.costs.profit(Work(revenue=box.freight or 0, moves=2, fuel_t=fuel_t))

    def delay(self, box: Box, days: float) -> float:
        """The cost of leaving it ashore for so many days more. A roll is paid only once."""
        return -self.costs.profit(Work(rolled_boxes=not box.times_rolled, waiting_days=days))

    def worth(self, box: Box, call: int, waited_days: float = 0, room_later: float = 0) -> float:
        """What loading it gains over leaving it. Below 0 it loses money.

        If it is left, it waits until it is withdrawn or the run ends, and its margin is lost. But
        the next ship may come in time, and `room_later` is the chance that she then takes it.
        """
        at, patience_days = box.origin - call, max(0, self.patience_days - waited_days)
        lost = self.margin(box, call) + self.delay(box, min(patience_days, self.days_left[at]))
        if self.next_ship_days[at] > min(patience_days, self.days_left[at]):
            return lost
        return lost - room_later * max(0, lost - self.delay(box, self.next_ship_days[at]))
