"""A scenario: one ship design, its route, its cargo and how it is planned."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Annotated, Any, Literal, Self, cast

from pydantic import Field, model_validator

from voyagesim.model.cargo.box import MAX_BOXES, Booking, OnBoard
from voyagesim.model.cargo.history import History
from voyagesim.model.footing import footing_fault
from voyagesim.model.interchange import Interchange
from voyagesim.model.money import Costs, Rate
from voyagesim.model.river.dates import hour_of
from voyagesim.model.river.features import River
from voyagesim.model.river.water import Water
from voyagesim.model.route import Call, Service
from voyagesim.model.settings import MAX_CALLS, PlannerSettings
from voyagesim.model.ship.vessel import Vessel
from voyagesim.model.skipped import Skipped
from voyagesim.model.table import Clock, Day, Table
from voyagesim.model.uncertainty import Uncertainty
from voyagesim.model.viewable import Viewable

MAX_RUN_CALLS = 20_000  # over all ships and cycles, as is the next
MAX_RUN_BOXES = 5_000_000
SLOWEST_KMH = 1.0  # over the ground
_MOST_HASTE = 2  # times her speed; beyond it, a time of leaving must be a slip

Arc = tuple[int, int]


class Scenario(Table, Viewable):
    """Self-contained: presets, the river and cargo files are already read into it."""

    format: Literal[1] = 1
    """The version of the scenario format."""
    name: Annotated[str, Field(max_length=200)] = ""
    """A title for reports."""
    start_date: Day = date(2026, 7, 1)
    """The day on which the run starts. Its midnight is hour 0. It may hold the time too, as in
    `2026-07-01T14:30:00`."""
    start_time: Clock | None = None
    """When the first ship comes to the first call; midnight if left out. The timetable counts from
    then."""
    vessel: Vessel
    """The ship."""
    planner: PlannerSettings = Field(default_factory=PlannerSettings)
    """How each call is planned."""
    calls: Annotated[tuple[Call, ...], Field(min_length=2, max_length=MAX_CALLS)]
    """The port calls, in order."""
    service: Service | None = None
    """Closes the route into a loop that ships sail again and again."""
    river: River = Field(default_factory=River)
    """Depths, currents, bridges, locks and closures."""
    uncertainty: Uncertainty = Field(default_factory=Uncertainty)
    """How the real cargo and port times differ from what is expected."""
    edi: Interchange = Field(default_factory=Interchange)
    """The sender, recipient and voyage of an exported BAPLIE."""
    costs: Costs | None = None
    """What the ships and their work cost."""
    tariff: Annotated[tuple[Rate, ...], Field(max_length=100)] = ()
    """Freight rates, for cargo that has no `freight` of its own."""
    cargo: Annotated[tuple[Booking, ...], Field(max_length=2 * MAX_BOXES)] = ()
    """The bookings."""
    on_board: Annotated[tuple[OnBoard, ...], Field(max_length=MAX_BOXES)] = ()
    """The boxes that are in the first ship when it reaches its first call."""
    skipped: Annotated[tuple[Skipped, ...], Field(max_length=MAX_CALLS)] = ()
    """The ports that `--skip` has left out."""

    @cached_property
    def loop(self) -> tuple[Call, ...]:
        """The calls of one sailing. A rotation may list its first port again at the end."""
        closed = self.service and len(self.calls) > 2 and self.calls[-1].port == self.calls[0].port
        return self.calls[:-1] if closed else self.calls

    @property
    def lines(self) -> tuple["Scenario", ...]:
        """Each service as a scenario of its own. One service is a network of one."""
        return (self,)

    def line(self, name: str) -> "Scenario":
        """The one of `lines` that a record's call names."""
        return self

    @property
    def legs(self) -> list[tuple[Call, Call]]:
        """The calls at the ends of each leg of one sailing."""
        return list(pairwise((*self.loop, self.loop[0]) if self.service else self.loop))

    @cached_property
    def sailed_km(self) -> list[float]:
        """The distance from the first call to each. On a rotation it runs through two cycles."""
        return [
            0,
            *accumulate(one.km_to(other) for one, other in self.legs * (1 + bool(self.service))),
        ]

    def can_carry(self, line: Booking) -> bool:
        """Whether any stack of the ship takes a box of this size and weight."""
        return line.weight_t <= self._heaviest_t[line.size]

    @property
    def sailings(self) -> int:
        return self.service.ships * self.service.cycles if self.service else 1

    @property
    def start_h(self) -> float:
        """The hour at which the first ship comes to the first call."""
        return hour_of(
            self.start_date, datetime.combine(self.start_date, self.start_time or time())
        )

    @property
    def ends_km(self) -> tuple[float, float]:
        """The stretch of river that is sailed."""
        return min(call.km for call in self.calls), max(call.km for call in self.calls)

    @property
    def patience_days(self) -> float:
        return (self.service and self.service.patience_days) or math.inf

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        """Each cargo line's calls. On a rotation the destination may lie in the next cycle."""
        return tuple(self._rides[line.origin, line.destination] for line in self.cargo)

    @property
    def has_freight(self) -> bool:
        return bool(self.tariff) or any(line.freight is not None for line in self.cargo)

    def freight_of(self, line: Booking) -> float | None:
        """A box's freight: the line's own, or else that of the first rate that covers it."""
        if line.freight is not None or not self.tariff:
            return line.freight
        km = self._tariff_km(line)
        rates = (rate for rate in self.tariff if rate.covers(line.size, line.empty, km))
        return next((rate.freight(km) for rate in rates), None)

    def history(self) -> History:
        """Its cargo in time."""
        return History(self.cargo, (self.service or Service()).interval_days)

    def mean_sailing(self) -> "Scenario":
        """The scenario with an average sailing's cargo in place of any history."""
        if not any(line.week for line in self.cargo):
            return self
        chance = self.uncertainty.model_copy(update={"draw_weeks": False})
        return self.with_cargo(self.history().mean()).model_copy(update={"uncertainty": chance})

    def with_cargo(self, cargo: Iterable[Booking]) -> Self:
        """An unchecked copy with other cargo lines."""
        fields = {name: getattr(self, name) for name in type(self).model_fields}
        fields["cargo"] = tuple(cargo)
        return cast(Self, type(self).model_construct(**fields))

    def water(self) -> Water:
        """Its river in time, from its start date."""
        return Water(self.river, self.start_date)

    def first_call_at(self, port: str) -> int:
        return [call.port for call in self.loop].index(port)

    def with_planner(self, **settings: object) -> Self:
        """A copy with some `[planner]` keys changed."""
        return self.model_copy(update={"planner": self.planner.changed(settings)})

    def __repr__(self) -> str:
        return (
            f"<Scenario {self.name!r}: a ship of {self.vessel.teu:,} TEU, {len(self.loop)} calls, "
            f"{sum(line.count for line in self.cargo):,} boxes forecast>"
        )

    __str__ = __repr__

    def _tariff_km(self, line: Booking) -> float:
        origin, destination = self._rides[line.origin, line.destination]
        if any(one.leg_km for one, _ in (self.legs * 2)[origin:destination]):
            return self.sailed_km[destination] - self.sailed_km[origin]
        return abs(self.loop[origin].km - self.loop[destination % len(self.loop)].km)

    @cached_property
    def _heaviest_t(self) -> dict[int, float]:
        return {
            size: max((s.limit_t for s in self.vessel.stacks if s.length >= size), default=0)
            for size in (20, 40)
        }

    @cached_property
    def _rides(self) -> dict[tuple[str, str], Arc]:
        """The calls for each pair of ports. If a port is called twice, the shortest ride."""
        size = len(self.loop)
        calls = self.loop * 2 if self.service else self.loop
        sailed_km = self.sailed_km
        arcs = [(o, d) for o in range(size) for d in range(o + 1, min(o + size, len(calls)))]
        arcs.sort(key=lambda arc: (sailed_km[arc[1]] - sailed_km[arc[0]], arc[1] - arc[0], arc))
        return {(calls[o].port, calls[d].port): (o, d) for o, d in reversed(arcs)}

    @model_validator(mode="after")
    def _floats_in_its_river(self) -> Self:
        vars(self)["vessel"] = self.vessel.in_water(self.river.water_density)
        return self

    @model_validator(mode="before")
    @classmethod
    def _with_the_time_apart(cls, tables: Any) -> Any:
        """Let `start_date` hold a time of day too."""
        start = tables.get("start_date") if isinstance(tables, dict) else None
        if not (isinstance(start, datetime) or (isinstance(start, str) and ":" in start)):
            return tables
        day, _, clock = str(start).replace("T", " ").partition(" ")
        return tables | {"start_date": day, "start_time": clock}

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        for check in (
            self._size_faults,
            self._route_faults,
            self._date_faults,
            self._leaving_faults,
            self._cargo_faults,
            self._week_faults,
            self._freight_faults,
            self._board_faults,
        ):
            if faults := list(check()):
                raise ValueError("\n".join(faults))
        return self

    def _size_faults(self) -> Iterator[str]:
        boxes = sum(max(line.count, line.actual or 0) for line in self.cargo)
        each = sum(max(line.count, line.actual or 0) for line in self.mean_sailing().cargo)
        for what, count, limit, remedy in (
            ("[[cargo]]: boxes", boxes, MAX_BOXES, "book fewer"),
            ("[service]: calls", self.sailings * len(self.loop), MAX_RUN_CALLS, "cut the cycles"),
            ("[service]: boxes", self.sailings * each, MAX_RUN_BOXES, "cut the cycles"),
        ):
            if count > limit:
                yield f"{what} come to {count:,}, and the limit is {limit:,}; {remedy}"

    def _route_faults(self) -> Iterator[str]:
        water, speed_kmh = self.water(), self.vessel.speed_kmh
        for one, other in self.legs:
            from_km, to_km = one.way_to(other)
            against_kmh = water.strongest_current_kmh(from_km, to_km) if to_km > from_km else 0
            least_kmh = SLOWEST_KMH + against_kmh
            if speed_kmh < least_kmh:
                yield (
                    f"[vessel], speed_kmh: {speed_kmh:g} makes no way from {one.port} to "
                    f"{other.port}; give at least {least_kmh:g}"
                )
                return
        for number, surge in enumerate(self.uncertainty.surges, 1):
            yield from self._unknown(f"[[uncertainty.surges]] {number}, port", surge.port)

    def _date_faults(self) -> Iterator[str]:
        for gauge, first_day in self.water().unread(*self.ends_km) if self.river.gauges else ():
            yield (
                f"start_date: {self.start_date} is before the first reading of gauge {gauge!r}; "
                f"give {first_day} or later"
            )
        for lock in self.river.locks:
            for booking in lock.booked:
                place = f"[[river.locks]] {lock.name}, booked"
                if booking.sailing > self.sailings:
                    remedy = f"give 1 to {self.sailings}"
                    yield f"{place}: there is no sailing {booking.sailing}; {remedy}"

    def _leaving_faults(self) -> Iterator[str]:
        """Find a time of leaving that she cannot have kept, after the one before it."""
        since_h, since, sailed_km = self.start_h, "the start", 0.0
        for number, call in enumerate(self.calls):
            sailed_km += self.calls[number - 1].km_to(call) if number else 0
            if not call.left_at:
                continue
            place = f"[[calls]] {number + 1}, left_at: {call.left_at:%Y-%m-%d %H:%M}"
            hours = hour_of(self.start_date, call.left_at) - since_h
            most_kmh = self.vessel.speed_kmh + self.water().strongest_current_kmh(*self.ends_km)
            if number >= len(self.loop):
                yield f"{place} is on the line that closes the loop; give it on the first line"
            elif hours < 0:
                yield f"{place} is before {since}; correct it, or start_date"
            elif sailed_km > _MOST_HASTE * most_kmh * hours:
                yield f"{place} is {hours:.1f} h and {sailed_km:,.0f} km after {since}; correct it"
            since_h, since, sailed_km = since_h + hours, f"the ship left {call.port}", 0.0

    def _cargo_faults(self) -> Iterator[str]:
        heaviest_t = self._heaviest_t
        for number, line in enumerate(self.cargo, 1):
            place = f"[[cargo]] {number}"
            if (line.origin, line.destination) not in self._rides:
                yield from self._trip_faults(place, line)
            elif not (line.count or line.actual):
                continue
            elif not heaviest_t[line.size]:
                yield f"{place}, size: the ship has no 40 ft bay; change the size or bay_length"
            elif line.weight_t > heaviest_t[line.size]:
                yield (
                    f"{place}, weight_t: {line.weight_t:g} t is more than any stack carries "
                    f"({heaviest_t[line.size]:g} t); correct the weight or stack_limit_t"
                )
        ids = Counter([box.id for box in self.on_board] + [n for c in self.cargo for n in c.ids])
        yield from (f"box {n!r} is listed twice; keep one" for n, times in ids.items() if times > 1)

    def _week_faults(self) -> Iterator[str]:
        for number, line in enumerate(self.cargo, 1):
            if line.weekday and not line.week:
                yield f"[[cargo]] {number}, weekday: has no week; give one, or leave it out"
        weeks = self.history().weeks
        if weeks > 1 and not (self.service or self.uncertainty.draw_weeks):
            yield (
                f"[[cargo]], week: there are {weeks} weeks and one voyage; add [service], "
                "set uncertainty.draw_weeks, or keep the lines of one week and leave out its number"
            )

    def _freight_faults(self) -> Iterator[str]:
        """Find lines with no freight where others have one. They would be rolled first."""
        cause = "no [[tariff]] line covers it" if self.tariff else "other lines have one"
        for number, line in enumerate(self.cargo if self.has_freight else (), 1):
            if (line.count or line.actual) and self.freight_of(line) is None:
                yield (
                    f"[[cargo]] {number}, freight: is missing, and {cause}; "
                    "give it (0 if the box earns nothing), or add a [[tariff]] line"
                )

    def _trip_faults(self, place: str, line: Booking) -> Iterator[str]:
        unknown = [
            *self._unknown(f"{place}, from", line.origin),
            *self._unknown(f"{place}, to", line.destination),
        ]
        yield from unknown or [
            f"{place}: {line.destination} is not called after {line.origin}; "
            "swap from and to, or add a later call"
        ]

    def _board_faults(self) -> Iterator[str]:
        """Find boxes on board that stand in no slot. They are allowed to break limits."""
        cells: dict[tuple[int, int, int], OnBoard] = {}
        for box in sorted(self.on_board, key=lambda box: box.tier):
            place = f"[[on_board]] {box.id!r} in bay {box.bay}, row {box.row}, tier {box.tier}"
            yield from self._unknown(place, box.destination)
            stack = self.vessel.stack_at.get((box.bay, box.row))
            *_, level = self.vessel.from_floor((box.bay, box.row, box.tier))
            if not stack or not stack.has_slot(box.size, box.bay, level):
                yield f"{place}: this ship has no such {box.size} ft slot; correct it or [vessel]"
                continue
            if fault := footing_fault(box, stack, cells):
                yield f"{place}: {fault}"

    def _unknown(self, place: str, port: str) -> Iterator[str]:
        ports = dict.fromkeys(call.port for call in self.loop)
        if port not in ports:
            yield f"{place}: {port!r} is not a call; choose from {', '.join(ports)}"
