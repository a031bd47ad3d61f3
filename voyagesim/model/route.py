"""The calls of a route, and the service that repeats it."""

from typing import Annotated, NamedTuple

from pydantic import Field

from voyagesim.model.table import Moment, Name, NonNegative, Positive, Share, Signed, Table

OPEN_WATER_KM = -2e6  # a leg with `leg_km` is sailed down from here, where no river can reach


class Call(Table):
    """One `[[calls]]` line. The defaults are assumed, not measured."""

    port: Name
    """Any name. A Yangtze port may be given in English, in Chinese or by its UN/LOCODE."""
    km: Signed
    """The river kilometre, which falls going downstream. A built-in port has its own."""
    leg_km: Positive | None = None
    """The distance to the next call, over still and open water with no limits."""
    berths: Annotated[int, Field(ge=1, le=1000, strict=True)] = 1
    """The berths that this service may use. A port that is called twice has those of its first
    line."""
    cranes: Annotated[int, Field(ge=1, le=20, strict=True)] = 2
    """The cranes that work the ship. Two cranes cannot work neighbouring bays."""
    moves_per_hour: Annotated[float, Field(ge=0.1, le=1e6, strict=True)] = 25.0
    """The rate of each crane."""
    mooring_h: NonNegative = 1.0
    """The time at the berth that is not crane work."""
    due_h: NonNegative | None = None
    """The time in the timetable, in hours from the start of the sailing. An early ship waits."""
    left_at: Moment | None = None
    """When the first sailing really left this call."""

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

    cycles: Annotated[int, Field(ge=1, le=10_000, strict=True)] = 1
    """The round trips of each ship."""
    ships: Annotated[int, Field(ge=1, le=100, strict=True)] = 1
    """How many ships sail the loop."""
    interval_days: Annotated[float, Field(gt=0, le=366, strict=True)] | None = None
    """The time between two sailings. Without it there is no timetable: the ships start evenly
    spread and never rest."""
    patience_days: Positive | None = None
    """A box that has waited longer than this is withdrawn. Without it, boxes wait to the end."""
    punctual_within_h: NonNegative = 12.0
    """A ship that berths more than this after its due time is late."""
    target_punctuality: Share = 0.9
    """The chance of being on time that a ship keeps if it slows down. The default is assumed."""
