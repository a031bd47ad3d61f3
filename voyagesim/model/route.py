"""The calls of a route, and the service that repeats it."""

from typing import Annotated, NamedTuple

from pydantic import Field

from voyagesim.model.table import Moment, Name, NonNegative, Positive, Share, Signed, Table

OPEN_WATER_KM = -2e6  # a leg with `leg_km` is sailed down from here, where no river can reach


class Call(Table):
    """One `[[calls]]` line. The defaults are assumed, not measured."""

    port: Name
    km: Signed  # falls going downstream
    leg_km: Positive | None = None  # to the next call, over still and open water
    berths: Annotated[int, Field(ge=1, le=1000, strict=True)] = 1  # open to this service
    cranes: Annotated[int, Field(ge=1, le=20, strict=True)] = 2
    moves_per_hour: Annotated[float, Field(ge=0.1, le=1e6, strict=True)] = 25.0  # for each crane
    mooring_h: NonNegative = 1.0  # all the time at the berth that is not crane work
    due_h: NonNegative | None = None  # by the timetable, from the start of the sailing
    left_at: Moment | None = None  # when the first sailing really left

    def km_to(self, after: "Call") -> float:
        return self.leg_km or abs(after.km - self.km)

    def way_to(self, after: "Call") -> tuple[float, float]:
        """The kilometres at which the leg to the next call begins and ends, as `Water` has them."""
        return (OPEN_WATER_KM, OPEN_WATER_KM - self.leg_km) if self.leg_km else (self.km, after.km)


class Ride(NamedTuple):
    """A box's time on one ship, between two calls of a loop. `end` may count on into the next."""

    service: int
    start: int
    end: int


class Service(Table):
    """The `[service]` table. It closes the route into a loop."""

    cycles: Annotated[int, Field(ge=1, le=10_000, strict=True)] = 1  # for each ship
    ships: Annotated[int, Field(ge=1, le=100, strict=True)] = 1
    interval_days: Annotated[float, Field(gt=0, le=366, strict=True)] | None = None
    patience_days: Positive | None = None  # after which a waiting box is withdrawn
    punctual_within_h: NonNegative = 12.0
    target_punctuality: Share = 0.9  # assumed; for a ship that may slow down
