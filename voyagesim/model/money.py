"""The `[costs]` table and the `[[tariff]]`. All prices are in one currency."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from voyagesim.model.table import NonNegative, Positive, Table

Price = Annotated[float, Field(ge=0, le=1e9, strict=True)]


class Work(NamedTuple):
    """All that earns or costs: for one box, over one voyage or over a year."""

    revenue: float = 0
    carried_teu: float = 0
    ship_days: float = 0
    fuel_t: float = 0
    moves: float = 0
    calls: float = 0
    locks: float = 0
    rolled_boxes: float = 0
    waiting_days: float = 0  # over all boxes
    transfer_cost: float | None = None  # in a network; each hub has its own price


class Costs(Table):
    currency: Annotated[str, Field(max_length=12)] = ""
    """A label for reports. Nothing is converted."""
    assumed: bool = False
    """Whether reports say that the prices are assumed."""
    ship_per_day: Price = 0.0
    """The hire of one ship for a day."""
    slot_per_day: Price = 0.0
    """More hire for each TEU of the ship's slots, so that a larger ship costs more."""
    fuel_per_t: Price = 0.0
    """The price of fuel. It needs a `[vessel.engine]`."""
    per_move: Price = 0.0
    """The cost of one crane move. A restow is two moves."""
    per_call: Price = 0.0
    """The cost of one port call."""
    per_lock: Price = 0.0
    """The cost of one passage through a lock."""
    per_rolled_box: Price = 0.0
    """Charged once for each box that its first ship leaves ashore."""
    per_waiting_day: Price = 0.0
    """Charged for each day that a rolled box waits, until it is loaded or withdrawn."""

    def hire_per_day(self, ship_teu: int) -> float:
        return self.ship_per_day + self.slot_per_day * ship_teu

    def bill(self, work: Work, ship_teu: int = 0) -> dict[str, float]:
        """Each kind of cost, by the name of its KPI."""
        return {
            "ship_cost": work.ship_days * self.hire_per_day(ship_teu),
            "fuel_cost": work.fuel_t * self.fuel_per_t,
            "move_cost": work.moves * self.per_move,
            "call_cost": work.calls * self.per_call,
            "lock_cost": work.locks * self.per_lock,
            "rolled_cost": work.rolled_boxes * self.per_rolled_box,
            "waiting_cost": work.waiting_days * self.per_waiting_day,
        } | ({} if work.transfer_cost is None else {"transfer_cost": work.transfer_cost})

    def profit(self, work: Work) -> float:
        """Of work that takes no ship's time."""
        return work.revenue - sum(self.bill(work).values())

    @property
    def note(self) -> str:
        """What a report says beside its money, such as "CNY, at assumed prices"."""
        return ", ".join(filter(None, (self.currency, "at assumed prices" * self.assumed)))


class Rate(Table):
    """One `[[tariff]]` line. A condition that is left out holds for every box."""

    size: Literal[20, 40] | None = None
    """The line covers only boxes of this length in feet."""
    empty: bool | None = None
    """The line covers only empty boxes if true, and only laden boxes if false."""
    up_to_km: Positive | None = None
    """The line covers only trips up to this distance."""
    per_box: NonNegative = 0.0
    """The freight for each box."""
    per_km: NonNegative = 0.0
    """More freight for each kilometre of river between the box's two ports. If a leg has `leg_km`,
    the distance sailed counts."""

    def covers(self, size: int, empty: bool, km: float) -> bool:
        near_enough = self.up_to_km is None or km <= self.up_to_km
        return self.size in (None, size) and self.empty in (None, empty) and near_enough

    def freight(self, km: float) -> float:
        return round(self.per_box + self.per_km * km, 2)
