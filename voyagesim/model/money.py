"""The `[costs]` table and the `[[tariff]]`. All prices are in one currency."""

from typing import Annotated, Literal

from pydantic import Field

from voyagesim.model.table import NonNegative, Positive, Table

Price = Annotated[float, Field(ge=0, le=1e9, strict=True)]


class Costs(Table):
    currency: Annotated[str, Field(max_length=12)] = ""  # a label; nothing is converted
    assumed: bool = False  # reports then say that the prices are not quotations
    ship_per_day: Price = 0.0
    slot_per_day: Price = 0.0  # for each TEU of the ship, so that a larger one costs more
    fuel_per_t: Price = 0.0
    per_move: Price = 0.0
    per_call: Price = 0.0
    per_lock: Price = 0.0
    per_rolled_box: Price = 0.0  # once, when the first ship leaves it ashore

    def hire_per_day(self, ship_teu: int) -> float:
        return self.ship_per_day + self.slot_per_day * ship_teu

    @property
    def note(self) -> str:
        """What a report says beside its money, such as "CNY, at assumed prices"."""
        return ", ".join(filter(None, (self.currency, "at assumed prices" * self.assumed)))


class Rate(Table):
    """One `[[tariff]]` line. A condition that is left out holds for every box."""

    size: Literal[20, 40] | None = None
    empty: bool | None = None
    up_to_km: Positive | None = None
    per_box: NonNegative = 0.0
    per_km: NonNegative = 0.0

    def covers(self, size: int, empty: bool, km: float) -> bool:
        near_enough = self.up_to_km is None or km <= self.up_to_km
        return self.size in (None, size) and self.empty in (None, empty) and near_enough

    def freight(self, km: float) -> float:
        return round(self.per_box + self.per_km * km, 2)
