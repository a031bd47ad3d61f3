"""The `[uncertainty]` table: how what turns up strays from what was booked."""

from typing import Annotated

from pydantic import Field

from voyagesim.model.table import Name, Share, Table

Spread = Annotated[float, Field(ge=0, le=2, strict=True)]  # standard deviation over mean


class Surge(Table):
    port: Name
    chance: Share  # on each sailing
    factor: Annotated[float, Field(ge=0, le=10, strict=True)]


class Uncertainty(Table):
    demand_cv: Spread = 0.0  # of each O-D pair's volume
    market_cv: Spread = 0.0  # of one factor on all pairs
    surges: Annotated[tuple[Surge, ...], Field(max_length=20)] = ()
    no_show: Share = 0.0  # the chance for each box
    late_bookings: Share = 0.0  # the mean number for each box booked
    weight_cv: Annotated[float, Field(ge=0, le=0.5, strict=True)] = 0.0
    foresight: Share = 0.0  # how much of a deviation is known one call ahead
    port_time_cv: Spread = 0.0
    draw_weeks: bool = False  # from a history, at random and not in their order

    @property
    def varies_cargo(self) -> bool:
        spreads = self.demand_cv, self.market_cv, self.no_show, self.late_bookings, self.weight_cv
        return any(spreads) or bool(self.surges) or self.draw_weeks
