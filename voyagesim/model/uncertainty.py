"""The `[uncertainty]` table: how what turns up strays from what was booked."""

from typing import Annotated

from pydantic import Field

from voyagesim.model.table import Name, Share, Table

Spread = Annotated[float, Field(ge=0, le=2, strict=True)]  # standard deviation over mean


class Surge(Table):
    port: Name
    """The load port."""
    chance: Share
    """The chance of a surge on each sailing."""
    factor: Annotated[float, Field(ge=0, le=10, strict=True)]
    """A surge multiplies the port's cargo by this."""


class Uncertainty(Table):
    demand_cv: Spread = 0.0
    """The spread of a factor that is drawn for each pair of ports and each sailing."""
    market_cv: Spread = 0.0
    """The spread of one factor on all the cargo of a sailing."""
    surges: Annotated[tuple[Surge, ...], Field(max_length=20)] = ()
    """Sudden rises of the cargo at one port."""
    no_show: Share = 0.0
    """The chance that a booked box does not come."""
    late_bookings: Share = 0.0
    """The mean number of extra boxes for each box that is booked."""
    weight_cv: Annotated[float, Field(ge=0, le=0.5, strict=True)] = 0.0
    """The spread of a factor on each box's declared weight."""
    foresight: Share = 0.0
    """The share of any change in a booking's count that is known one call ahead. Its square is
    known two calls ahead, and so on."""
    port_time_cv: Spread = 0.0
    """The spread of a factor on each call's time at the berth."""
    draw_weeks: bool = False
    """Whether the weeks of a history are drawn at random, and not taken in order."""

    @property
    def varies_cargo(self) -> bool:
        spreads = self.demand_cv, self.market_cv, self.no_show, self.late_bookings, self.weight_cv
        return any(spreads) or bool(self.surges) or self.draw_weeks
