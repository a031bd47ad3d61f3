"""The waterway: reaches, bridges, locks and closures, placed by river kilometre."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from voyagesim.model.cargo.hazards import ImdgClass
from voyagesim.model.table import Name, NonNegative, Positive, Signed, Table

LOCK_WAIT_CV = 0.7  # assumed
MONTH_H = 730.5  # the mean, for Closure.per_month


def _twelve(value: object) -> object:
    if not isinstance(value, list | tuple):
        return (value,) * 12
    if len(value) != 12:
        raise ValueError(f"has {len(value)} figures; give one, or twelve from January")
    return value


Monthly = Annotated[tuple[NonNegative, ...], BeforeValidator(_twelve)]
Month = Annotated[int, Field(ge=1, le=12, strict=True)]


class Stretch(Table):
    name: Name
    from_km: Signed
    to_km: Signed

    def meets(self, one_km: float, other_km: float) -> bool:
        low_km, high_km = sorted((self.from_km, self.to_km))
        return low_km < max(one_km, other_km) and min(one_km, other_km) < high_km


class Reach(Stretch):
    """A stretch with a depth or a current. `Water` reads them for a time."""

    depth_m: Monthly | None = None
    current_kmh: Monthly | None = None


class Closure(Stretch):
    """Fog or flood: once from `start_day`, or at random `per_month` times in each of `months`."""

    hours: Positive  # the mean, if at random
    start_day: NonNegative | None = None  # from the scenario's start
    per_month: Annotated[float, Field(gt=0, le=31, strict=True)] | None = None
    months: tuple[Month, ...] = tuple(range(1, 13))

    @model_validator(mode="after")
    def _is_fixed_or_random(self) -> Self:
        if (self.start_day is None) == (self.per_month is None):
            raise ValueError("needs a time; give either start_day or per_month")
        return self


class Structure(Table):
    name: Name
    km: Signed

    def meets(self, one_km: float, other_km: float) -> bool:
        """Whether a leg passes it. One at a port's own kilometre lies just downstream."""
        return min(one_km, other_km) < self.km <= max(one_km, other_km)


class Bridge(Structure):
    clearance_m: Positive


class Lock(Structure):
    passage_h: Positive
    ships_at_once: Annotated[int, Field(ge=1, le=100, strict=True)] = 1  # of this service
    max_draft_m: Positive | None = None
    wait_h: NonNegative = 0.0  # the mean wait behind other traffic
    priority_wait_h: NonNegative | None = None
    barred_imdg: tuple[ImdgClass, ...] = ()


class River(Table):
    """The `[river]` table. With nothing in it, there is a current and no limit."""

    current_kmh: NonNegative = 3.0  # assumed; where no reach gives its own
    mean_depth_ratio: Annotated[float, Field(ge=1, le=1e6, strict=True)] = 2.0  # assumed
    water_density: Annotated[float, Field(ge=0.99, le=1.05, strict=True)] = 1.0  # t/m³
    under_keel_m: NonNegative = 0.3
    under_bridge_m: NonNegative = 1.0
    priority_ships: tuple[Annotated[int, Field(ge=1, strict=True)], ...] = ()  # at locks, from 1
    reaches: Annotated[tuple[Reach, ...], Field(max_length=200)] = ()
    bridges: Annotated[tuple[Bridge, ...], Field(max_length=500)] = ()
    locks: Annotated[tuple[Lock, ...], Field(max_length=100)] = ()
    closures: Annotated[tuple[Closure, ...], Field(max_length=100)] = ()

    def mean_wait_h(self, lock: Lock, ship: int) -> float:
        """The mean wait at a lock, for a ship counted from 0."""
        favoured = ship + 1 in self.priority_ships and lock.priority_wait_h is not None
        return (lock.priority_wait_h or 0.0) if favoured else lock.wait_h

    def locks_between(self, from_km: float, to_km: float) -> list[Lock]:
        passed = (lock for lock in self.locks if lock.meets(from_km, to_km))
        return sorted(passed, key=lambda lock: abs(lock.km - from_km))
