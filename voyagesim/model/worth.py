"""What a box earns if it sails, and what it costs while it does not.

Both are the accounts of the work that one box makes, so a planner seeks what the accounts count.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from voyagesim.model.cargo.box import Box
from voyagesim.model.money import Costs, Work
from voyagesim.model.route import Ride


@dataclass(frozen=True, slots=True)
class Prices:
    """The money at stake, seen from one call. Each tuple begins with that call or its leg."""

    costs: Costs
    fuel_t_per_t: tuple[float, ...]  # that one more tonne of cargo burns, on each leg
    days_left: tuple[float, ...]  # from each call to the end of the run
    next_ship_days: tuple[float, ...]  # until another ship loads at each call; inf if none will
    patience_days: float = math.inf
    per_transfer: Mapping[Ride, float] = field(default_factory=dict, hash=False)  # to begin each

    def up_to(self, legs: int) -> "Prices":
        """The same, for no more than so many legs."""
        return replace(
            self,
            fuel_t_per_t=self.fuel_t_per_t[:legs],
            days_left=self.days_left[: legs + 1],
            next_ship_days=self.next_ship_days[: legs + 1],
        )

    def margin(self, box: Box, call: int) -> float:
        """Its freight, less this ride's fuel and all the moves and transfers still to come.

        `call` is the index of the call in hand. No ride earns the freight unless all are made.
        """
        fuel_t = box.weight_t * sum(self.fuel_t_per_t[box.origin - call : box.destination - call])
        work = Work(revenue=box.freight or 0, moves=2 + 2 * len(box.onward), fuel_t=fuel_t)
        return self.costs.profit(work) - sum(self.per_transfer.get(ride, 0) for ride in box.onward)

    def delay(self, box: Box, days: float) -> float:
        """The cost of leaving it ashore for so many days more. A roll is paid only once."""
        return -self.costs.profit(Work(rolled_boxes=not box.times_rolled, waiting_days=days))

    def worth(self, box: Box, call: int, waited_days: float = 0, room_later: float = 0) -> float:
        """What loading it gains over leaving it. Below 0 it loses money.

        If it is left, it waits until it is withdrawn or the run ends, and its margin is lost. But
        the next ship may come in time, and `room_later` is the chance that she then takes it.
        """
        at, patience_days = box.origin - call, max(0, self.patience_days - waited_days)
        patience_days = math.inf if box.transfers else patience_days
        lost = self.margin(box, call) + self.delay(box, min(patience_days, self.days_left[at]))
        if self.next_ship_days[at] > min(patience_days, self.days_left[at]):
            return lost
        return lost - room_later * max(0, lost - self.delay(box, self.next_ship_days[at]))
