"""The waterway: reaches, bridges, locks and closures, placed by river kilometre."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    GetPydanticSchema,
    PlainSerializer,
    TypeAdapter,
    WrapValidator,
    model_validator,
)

from voyagesim.model.cargo.hazards import ImdgClass
from voyagesim.model.river.series import Series
from voyagesim.model.table import Day, Moment, Name, NonNegative, Positive, Signed, Table

MAX_DATED_DEPTHS = 50_000
MAX_STRETCHES = 200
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
_adapter = cache(TypeAdapter)


def _one_or_twelve(figure: Any) -> WrapValidator:
    """Check a figure that stays one number, unless it is given for each month."""

    def checked(value: object, _: object) -> object:
        if isinstance(value, list | tuple):
            return _adapter(tuple[figure, ...]).validate_python(_twelve(value))
        return _adapter(figure).validate_python(value)

    return WrapValidator(checked)


Seasonal = float | tuple[float, ...]
Wait = Annotated[Seasonal, _one_or_twelve(NonNegative)]


def in_month(figure: Seasonal, month: int) -> float:
    return figure[month - 1] if isinstance(figure, tuple) else figure


def _series(value: object, _: object) -> Series:
    if isinstance(value, Series):
        return value
    if not (readings_m := _adapter(dict[Day, Signed]).validate_python(value)):
        raise ValueError("is empty; give a reading, as in { 2026-01-31 = 4.2 }")
    return Series.of(readings_m)


def _by_date(series: Series) -> dict[str, float]:
    return {day.isoformat(): level_m for day, level_m in series.readings()}


Readings = Annotated[
    Series,
    GetPydanticSchema(lambda _, handler: handler(Any)),
    WrapValidator(_series),
    PlainSerializer(_by_date),
]


class Gauge(Table):
    """A daily series of levels. Its file is already read."""

    name: Name
    """The name by which reaches and bridges refer to the gauge."""
    readings_m: Readings
    """The level on each day, as in `{ 2026-01-31 = 4.2 }`. A `file` may give them instead."""
    daily_change_m: NonNegative = 0.1
    """The standard deviation of a day's change. It counts only while there are few readings. The
    default is assumed."""


class Stretch(Table):
    name: Name
    """The name of the stretch."""
    from_km: Signed
    """One end of the stretch."""
    to_km: Signed
    """The other end."""

    @property
    def ends_km(self) -> tuple[float, float]:
        return min(self.from_km, self.to_km), max(self.from_km, self.to_km)

    def meets(self, one_km: float, other_km: float) -> bool:
        low_km, high_km = self.ends_km
        return low_km < max(one_km, other_km) and min(one_km, other_km) < high_km


class Reach(Stretch):
    """A stretch with a depth or a current. `Water` reads them for a time."""

    depth_m: Monthly | None = None
    """The depth of the channel."""
    current_kmh: Monthly | None = None
    """The speed of the current."""
    gauge: Name | None = None
    """The gauge that gives the depth. It overrules `depth_m`."""
    depth_at_zero_m: Signed | None = None
    """The depth when the gauge reads 0. The depth on a day is this plus the reading."""
    fallback: bool = False
    """Whether its depth holds only if no other reach gives one. It is true for the built-in
    reaches."""

    @property
    def has_depth(self) -> bool:
        return bool(self.depth_m or self.gauge)

    @model_validator(mode="after")
    def _has_a_whole_rule(self) -> Self:
        if (self.gauge is None) != (self.depth_at_zero_m is None):
            raise ValueError("has half a rule for its depth; give both gauge and depth_at_zero_m")
        return self


class Dated(Table):
    first_day: Day
    """The first day on which the line holds."""
    last_day: Day | None = None
    """The last day. Without it, the line holds for `depths_hold_days`."""

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.last_day and self.last_day < self.first_day:
            raise ValueError(f"ends on {self.last_day}, before it begins; correct a date")
        return self


class DatedDepth(Stretch, Dated):
    """A line of a bulletin. It is a promise, and so known in advance unless `published` says."""

    depth_m: NonNegative
    """The depth. It replaces any other depth on this stretch."""
    published: Day | None = None
    """The day from which the planner knows the line. Without it, the line is known from the
    start."""


class Closure(Stretch):
    """Fog or flood: once from `start_day`, or at random `per_month` times in each of `months`."""

    hours: Positive
    """How long the stretch is closed. For random closures it is the mean."""
    start_day: NonNegative | None = None
    """When one fixed closure begins, in days from the start of the scenario."""
    per_month: Annotated[float, Field(gt=0, le=31, strict=True)] | None = None
    """The mean number of random closures in a month. Give either this or `start_day`."""
    months: tuple[Month, ...] = tuple(range(1, 13))
    """The months that have random closures."""

    @model_validator(mode="after")
    def _is_fixed_or_random(self) -> Self:
        if (self.start_day is None) == (self.per_month is None):
            raise ValueError("needs a time; give either start_day or per_month")
        return self


class Structure(Table):
    name: Name
    """The name that reports use."""
    km: Signed
    """The river kilometre. At a port's own kilometre, it lies just downstream of the port."""

    def meets(self, one_km: float, other_km: float) -> bool:
        """Whether a leg passes it. One at a port's own kilometre lies just downstream."""
        return min(one_km, other_km) < self.km <= max(one_km, other_km)


class Bridge(Structure):
    clearance_m: Annotated[Seasonal, _one_or_twelve(Positive)] | None = None
    """The height from the water to the bridge."""
    gauge: Name | None = None
    """The gauge that gives the clearance. It overrules `clearance_m`."""
    clearance_at_zero_m: Signed | None = None
    """The clearance when the gauge reads 0. The clearance on a day is this minus the reading."""

    @property
    def varies(self) -> bool:
        return bool(self.gauge) or isinstance(self.clearance_m, tuple)

    @model_validator(mode="after")
    def _has_a_clearance(self) -> Self:
        is_half = (self.gauge is None) != (self.clearance_at_zero_m is None)
        if is_half or not (self.gauge or self.clearance_m):
            raise ValueError("needs clearance_m, or else both gauge and clearance_at_zero_m")
        return self


class LockPeriod(Dated):
    """Days with another mean wait, such as those of an overhaul."""

    last_day: Day
    """The last day."""
    wait_h: NonNegative
    """The mean wait of a ship that comes on these days."""
    priority_wait_h: NonNegative | None = None
    """The same for a priority ship. Without it, all ships wait alike."""


class LockBooking(Table):
    at: Moment
    """The booked time."""
    sailing: Annotated[int, Field(ge=1, strict=True)] = 1
    """The sailing that has the booking, counted over the whole fleet."""
    bound: Literal["up", "down"] | None = None
    """The direction of the passage. By default it is the sailing's first passage."""


class Lock(Structure):
    passage_h: Positive
    """The time to pass through."""
    ships_at_once: Annotated[int, Field(ge=1, le=100, strict=True)] = 1
    """How many of the scenario's ships can be in the lock together."""
    max_draft_m: Positive | None = None
    """The greatest draft that the lock allows."""
    wait_h: Wait = 0.0
    """The mean wait behind other traffic."""
    priority_wait_h: Wait | None = None
    """The same for one of the `priority_ships`. Without it, all ships wait alike."""
    barred_imdg: tuple[ImdgClass, ...] = ()
    """The IMDG classes that may not pass."""
    periods: Annotated[tuple[LockPeriod, ...], Field(max_length=200)] = ()
    """Days with another mean wait, such as those of an overhaul. If two overlap, the last holds."""
    booked: Annotated[tuple[LockBooking, ...], Field(max_length=1000)] = ()
    """Booked lock times."""

    @property
    def varies(self) -> bool:
        return bool(self.periods) or tuple in (type(self.wait_h), type(self.priority_wait_h))

    def mean_wait_h(self, day: date, favoured: bool) -> float:
        """Of periods that overlap, the last holds."""
        periods = (
            each for each in reversed(self.periods) if each.first_day <= day <= each.last_day
        )
        return in_month(_wait_h(next(periods, None) or self, favoured), day.month)

    def usual_wait_h(self, favoured: bool) -> float:
        """The mean for which waits are drawn: the worst month's, or else the worst period's."""
        waits: list[Lock | LockPeriod] = [self, *self.periods]
        usual_h, *others_h = (
            max(hours) if isinstance(hours := _wait_h(each, favoured), tuple) else hours
            for each in waits
        )
        return usual_h or max(others_h, default=0.0)


def _wait_h(waits: Lock | LockPeriod, favoured: bool) -> Seasonal:
    return waits.priority_wait_h if favoured and waits.priority_wait_h is not None else waits.wait_h


class River(Table):
    """The `[river]` table. With nothing in it, there is a current and no limit."""

    current_kmh: NonNegative = 3.0
    """The current wherever no reach gives its own. The default is assumed."""
    mean_depth_ratio: Annotated[float, Field(ge=1, le=1e6, strict=True)] = 2.0
    """A reach's usual depth divided by its `depth_m`, for the loss of speed in shallow water. Give
    1 for a canal. The default is assumed."""
    water_density: Annotated[float, Field(ge=0.99, le=1.05, strict=True)] = 1.0
    """The density of the water that the ship floats in, in t/m³."""
    under_keel_m: NonNegative = 0.3
    """The water that must stay under the keel."""
    under_bridge_m: NonNegative = 1.0
    """The room that must stay under a bridge."""
    priority_ships: tuple[Annotated[int, Field(ge=1, strict=True)], ...] = ()
    """The ships that go first at locks, counted from 1."""
    reaches: Annotated[tuple[Reach, ...], Field(max_length=MAX_STRETCHES)] = ()
    """Stretches with a depth or a current."""
    bridges: Annotated[tuple[Bridge, ...], Field(max_length=500)] = ()
    """Bridges, which limit the air draft."""
    locks: Annotated[tuple[Lock, ...], Field(max_length=100)] = ()
    """Locks, with their waits and limits."""
    closures: Annotated[tuple[Closure, ...], Field(max_length=100)] = ()
    """Times at which a stretch is closed, as by fog or flood."""
    gauges: Annotated[tuple[Gauge, ...], Field(max_length=50)] = ()
    """Daily water levels."""
    depths: Annotated[tuple[DatedDepth, ...], Field(max_length=MAX_DATED_DEPTHS)] = ()
    """Depths that hold between two dates, as a bulletin gives them."""
    depths_hold_days: Annotated[int, Field(ge=1, le=3660, strict=True)] = 31
    """How long a line of `depths` with no `last_day` holds, unless a later line replaces it."""
    risk: Annotated[float, Field(gt=0, lt=1, strict=True)] = 0.1
    """The chance that a gauge gives less water, or less room, than the ship was loaded for."""
    max_wait_days: Annotated[float, Field(ge=0, le=366, strict=True)] = 60.0
    """The longest that a ship waits for water at one place. With 0 it never waits. The default is
    assumed."""

    def usual_wait_h(self, lock: Lock, ship: int) -> float:
        """The mean for which a wait is drawn, for a ship counted from 0. `Water` has the day's."""
        return lock.usual_wait_h(ship + 1 in self.priority_ships)

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        if faults := list(self._faults()):
            raise ValueError("\n".join(faults))
        return self

    def _faults(self) -> Iterator[str]:
        names = Counter(gauge.name for gauge in self.gauges)
        yield from (
            f"gauge {name!r} is listed twice; keep one" for name in names if names[name] > 1
        )
        remedy = f"choose from {', '.join(names)}" if names else "add it under [[river.gauges]]"
        places: list[Reach | Bridge] = [*self.reaches, *self.bridges]
        for place in places:
            if place.gauge and place.gauge not in names:
                yield f"{place.name}: there is no gauge {place.gauge!r}; {remedy}"
        if len({line.ends_km for line in self.depths}) > MAX_STRETCHES:
            yield f"depths: name more than {MAX_STRETCHES} stretches; join some"

    def locks_between(self, from_km: float, to_km: float) -> list[Lock]:
        passed = (lock for lock in self.locks if lock.meets(from_km, to_km))
        return sorted(passed, key=lambda lock: abs(lock.km - from_km))
