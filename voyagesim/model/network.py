"""A network: services that share ports, locks, a river and one market."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import accumulate
from typing import Annotated, Any, ClassVar, Self, cast

from pydantic import Field, ValidationError, model_validator

from voyagesim.model.cargo.box import MAX_WEEKS, Booking
from voyagesim.model.cargo.history import WEEK_DAYS, History
from voyagesim.model.errors import InputError
from voyagesim.model.money import Price
from voyagesim.model.route import Call, Ride, Service
from voyagesim.model.scenario import MAX_RUN_BOXES, MAX_RUN_CALLS, Scenario
from voyagesim.model.settings import MAX_CALLS
from voyagesim.model.ship.vessel import Vessel
from voyagesim.model.table import Name, NonNegative, Positive, Share, Table

MAX_SERVICES = 200
MAX_WEEKLY_BOXES = 1_000_000

Way = tuple[Ride, ...]

_OF_ONE_SERVICE = {
    "vessel": "[vessel]: a network has a ship for each service; give it under [[services]]",
    "calls": "[[calls]]: a network has calls for each service; give them under [[services]]",
    "service": "[service]: a network has none; give its keys under [[services]] or [network]",
    "on_board": "[[on_board]]: a network's ships start empty; leave it out",
}


class Line(Table):
    """One `[[services]]` line: a loop, and the ships that sail it."""

    name: Name
    """The name of the service."""
    vessel: Vessel
    """Its ship, with the keys of `[vessel]`."""
    calls: Annotated[tuple[Call, ...], Field(min_length=2, max_length=MAX_CALLS)]
    """Its loop, with the keys of `[[calls]]`."""
    ships: Annotated[int, Field(ge=1, le=100, strict=True)] = 1
    """How many ships sail the loop."""
    interval_days: Annotated[float, Field(ge=0.1, le=366, strict=True)] = 7.0
    """The time between two sailings. The first starts at hour 0, or at the `due_h` of its first
    call."""
    punctual_within_h: NonNegative = 12.0
    """The same as in `[service]`."""
    target_punctuality: Share = 0.9
    """The same as in `[service]`."""


class Port(Table):
    """One `[[ports]]` line. It may name a port that no service calls."""

    name: Name
    """The port."""
    per_transfer: Price = 0.0
    """The cost of each box that changes ship here, on top of its two crane moves."""
    transfer_h: NonNegative = 0.0
    """The least time from the end of one ship's work to the berthing of the next ship."""


class Trade(Table):
    """The `[network]` table."""

    weeks: Annotated[int, Field(ge=1, le=MAX_WEEKS, strict=True)] = 8
    """For how many weeks cargo is booked."""
    patience_days: Positive | None = None
    """A box that has waited longer than this at its first port is withdrawn."""


class Network(Scenario):
    """A scenario with `[[services]]`. Its cargo lines stand for a week, and not for a sailing."""

    services: Annotated[tuple[Line, ...], Field(min_length=1, max_length=MAX_SERVICES)]
    """The services of a network. They replace `vessel`, `calls` and `service`."""
    ports: Annotated[tuple[Port, ...], Field(max_length=2000)] = ()
    """The price and the time of transhipment at each port."""
    network: Trade = Field(default_factory=Trade)
    """How long the network takes bookings, and how long a box waits."""

    # These are keys of a single service's scenario only.
    vessel: ClassVar[Any] = property(lambda _: _refuse_one_ship())  # type: ignore[misc]
    calls: ClassVar[Any] = property(lambda self: self.loop)  # type: ignore[misc]
    service: ClassVar[None] = None  # type: ignore[misc]
    on_board: ClassVar[tuple[()]] = ()  # type: ignore[misc]
    skipped: ClassVar[tuple[()]] = ()  # type: ignore[misc]

    @property
    def lines(self) -> tuple[Scenario, ...]:
        """Each service as a scenario of its own, under its name and with no cargo."""
        return self._lines

    def line(self, name: str) -> Scenario:
        return self._named[name]

    @cached_property
    def loop(self) -> tuple[Call, ...]:
        """The first call at each port."""
        firsts: dict[str, Call] = {}
        for call in (call for service in self.services for call in service.calls):
            firsts.setdefault(call.port, call)
        return tuple(firsts.values())

    @property
    def sailings(self) -> int:
        return sum(map(self.sailings_of, self.services))

    def sailings_of(self, service: Line) -> int:
        """How many of a service's sailings take new bookings."""
        return math.ceil(round(WEEK_DAYS * self.network.weeks / service.interval_days, 9))

    @property
    def patience_days(self) -> float:
        return self.network.patience_days or math.inf

    def history(self) -> History:
        return History(self.cargo, WEEK_DAYS)

    def port(self, name: str) -> Port:
        """A port's terms for changing ship. With no `[[ports]]` line, it is free and instant."""
        return self._ports.get(name) or Port(name=name)

    def ports_of(self, ride: Ride) -> tuple[str, str]:
        loop = self.lines[ride.service].loop
        return loop[ride.start].port, loop[ride.end % len(loop)].port

    def km_of(self, ride: Ride) -> float:
        sailed_km = self.lines[ride.service].sailed_km
        return sailed_km[ride.end] - sailed_km[ride.start]

    def has_ride(self, ride: Ride) -> bool:
        size = len(self.lines[ride.service].loop) if 0 <= ride.service < len(self.lines) else 0
        return 0 <= ride.start < size and ride.start < ride.end < ride.start + size

    def plainest_way(self, line: Booking) -> Way:
        """The fewest rides, and then the shortest, in ships that can carry a line's boxes.

        It is empty if there is no way.
        """
        able = tuple(n for n, service in enumerate(self.lines) if service.can_carry(line))
        return self._ways_from(line.origin, able).get(line.destination, ())

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """A copy that has forgotten all that was worked out from the old tables."""
        tables = {name: getattr(self, name) for name in type(self).model_fields}
        tables.update(update or {})
        return cast(Self, type(self).model_construct(self.model_fields_set, **tables))

    def __repr__(self) -> str:
        return (
            f"<Scenario {self.name!r}: services {len(self.services)}, ports {len(self.loop)}, "
            f"{sum(line.count for line in self.mean_sailing().cargo):,} boxes a week>"
        )

    __str__ = __repr__

    def _tariff_km(self, line: Booking) -> float:
        """The distance along the river, whichever way a box goes; with `leg_km`, as it sails."""
        kms = self._river_kms
        if line.origin in kms and line.destination in kms:
            return abs(kms[line.origin] - kms[line.destination])
        return sum(map(self.km_of, self.plainest_way(line)))

    @cached_property
    def _river_kms(self) -> dict[str, float]:
        legs = (leg for line in self.lines for leg in line.legs if not leg[0].leg_km)
        return {call.port: call.km for leg in legs for call in leg}

    @cached_property
    def _ports(self) -> dict[str, Port]:
        return {port.name: port for port in self.ports}

    @cached_property
    def _named(self) -> dict[str, Scenario]:
        return {line.name: line for line in self.lines}

    @cached_property
    def _lines(self) -> tuple[Scenario, ...]:
        firsts = accumulate((service.ships for service in self.services), initial=0)
        return tuple(map(self._line_of, self.services, firsts))

    def _line_of(self, service: Line, first_ship: int) -> Scenario:
        shared = Scenario.model_fields.keys() & Network.model_fields.keys()
        timetable = Service.model_fields.keys() & Line.model_fields.keys()
        # The network counts ships through all its services.
        favoured = tuple(n - first_ship for n in self.river.priority_ships if n > first_ship)
        tables = {name: getattr(self, name) for name in shared - {"cargo", "tariff"}} | {
            "name": service.name,
            "vessel": service.vessel,
            "calls": service.calls,
            "river": self.river.model_copy(update={"priority_ships": favoured}),
            "uncertainty": self.uncertainty.model_copy(update={"surges": ()}),
            "service": Service(
                cycles=math.ceil(self.sailings_of(service) / service.ships),
                patience_days=self.network.patience_days,
                **{name: getattr(service, name) for name in timetable},
            ),
        }
        try:
            return Scenario(**tables).model_copy(update={"uncertainty": self.uncertainty})
        except ValidationError as error:
            faults = str(error.errors()[0]["msg"]).removeprefix("Value error, ").split("\n")
            raise ValueError("\n".join(f"service {service.name!r}, {f}" for f in faults)) from None

    @cached_property
    def _ways(self) -> dict[tuple[str, tuple[int, ...]], dict[str, Way]]:
        return {}

    @cached_property
    def _rides_from(self) -> dict[str, list[tuple[str, Ride]]]:
        rides = defaultdict(list)
        for number, line in enumerate(self.lines):
            for (origin, destination), arc in line._rides.items():
                rides[origin].append((destination, Ride(number, *arc)))
        return dict(rides)

    def _ways_from(self, origin: str, services: tuple[int, ...]) -> dict[str, Way]:
        """The plainest way to each port by these services, by Dijkstra's method."""
        if (origin, services) not in self._ways:
            ways: dict[str, Way] = {}
            heap: list[tuple[int, float, Way, str]] = [(0, 0.0, (), origin)]
            while heap:
                rides, km, way, port = heapq.heappop(heap)
                if port in ways:
                    continue
                ways[port] = way
                for to, ride in self._rides_from.get(port, ()):
                    if to not in ways and ride.service in services:
                        heapq.heappush(heap, (rides + 1, km + self.km_of(ride), (*way, ride), to))
            self._ways[origin, services] = ways
        return self._ways[origin, services]

    @model_validator(mode="before")
    @classmethod
    def _has_no_single_service(cls, tables: Any) -> Any:
        given = tables if isinstance(tables, dict) else ()
        if faults := [fault for key, fault in _OF_ONE_SERVICE.items() if key in given]:
            raise ValueError("\n".join(faults))
        return tables

    @model_validator(mode="after")
    def _floats_in_its_river(self) -> Self:
        return self  # each of its lines does

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        for check in self._size_faults, self._route_faults, self._cargo_faults, self._week_faults:
            if faults := list(check()):
                raise ValueError("\n".join(faults))
        if faults := list(self._freight_faults()):
            raise ValueError("\n".join(faults))
        return self

    def _size_faults(self) -> Iterator[str]:
        weekly = sum(max(line.count, line.actual or 0) for line in self.mean_sailing().cargo)
        calls = sum(
            max(self.sailings_of(each), each.ships) * len(each.calls) for each in self.services
        )
        for what, count, limit, remedy in (
            ("[[cargo]]: a week's boxes", weekly, MAX_WEEKLY_BOXES, "book fewer"),
            ("[network]: calls", calls, MAX_RUN_CALLS, "cut the weeks"),
            ("[network]: boxes", self.network.weeks * weekly, MAX_RUN_BOXES, "cut the weeks"),
        ):
            if count > limit:
                yield f"{what} come to {count:,}, and the limit is {limit:,}; {remedy}"

    def _route_faults(self) -> Iterator[str]:
        for table, lines in ("services", self.services), ("ports", self.ports):
            names = Counter(line.name for line in lines)
            twice = (name for name, times in names.items() if times > 1)
            yield from (f"[[{table}]]: {name!r} is listed twice; keep one" for name in twice)
        for lock in (lock for lock in self.river.locks if lock.booked):
            yield f"[[river.locks]] {lock.name}, booked: is for one service; leave it out"
        for service in (each for each in self.services if any(c.left_at for c in each.calls)):
            yield f"service {service.name!r}, left_at: is not for a network; leave it out"
        kms = self._river_kms
        for line in self.lines:
            if len({call.port for call in line.loop}) < 2:
                yield f"service {line.name!r}: calls at one port only; add another"
            on_river = (call for leg in line.legs if not leg[0].leg_km for call in leg)
            for port in dict.fromkeys(call.port for call in on_river if call.km != kms[call.port]):
                yield f"service {line.name!r}, km: {port} is at km {kms[port]:g} too; give one km"
        for number, surge in enumerate(self.uncertainty.surges, 1):
            yield from self._unknown(f"[[uncertainty.surges]] {number}, port", surge.port)

    def _cargo_faults(self) -> Iterator[str]:
        called, every = {call.port for call in self.loop}, tuple(range(len(self.services)))
        for number, line in enumerate(self.cargo, 1):
            place, ends = f"[[cargo]] {number}", {"from": line.origin, "to": line.destination}
            strange = {k: p for k, p in ends.items() if p not in called and p not in self._ports}
            for key, port in strange.items():
                faults = self._unknown(f"{place}, {key}", port)
                yield from (f"{fault}, or list it under [[ports]] as unserved" for fault in faults)
            if line.slot:
                yield f"{place}, slot: a pin is for one ship, and this is a network; leave it out"
            elif line.origin == line.destination:
                yield f"{place}: is from {line.origin} to the same port; correct from or to"
            elif not called.issuperset(ends.values()) or self.plainest_way(line):
                continue
            elif line.destination in self._ways_from(line.origin, every):
                yield (
                    f"{place}: no ship from {line.origin} to {line.destination} carries a "
                    f"{line.size} ft box of {line.weight_t:g} t; correct the box or the ships"
                )
            else:
                yield (
                    f"{place}: no service joins {line.origin} to {line.destination}, even with a "
                    "change of ship; add a call that the services share, or leave the line out"
                )
        ids = Counter(number for line in self.cargo for number in line.ids)
        yield from (f"box {n!r} is listed twice; keep one" for n, times in ids.items() if times > 1)

    def _week_faults(self) -> Iterator[str]:
        for number, line in enumerate(self.cargo, 1):
            if line.weekday and not line.week:
                yield f"[[cargo]] {number}, weekday: has no week; give one, or leave it out"


def one_service(scenario: Scenario, what: str, instead: str = "") -> Scenario:
    """The scenario, unless it is a network, to which `what` does not apply."""
    if isinstance(scenario, Network):
        remedy = instead or "give a scenario with one [vessel] and its [[calls]]"
        raise InputError(f"{what} is for one service, and this scenario is a network; {remedy}")
    return scenario


def _refuse_one_ship() -> None:
    raise InputError(
        "this needs one ship, and a network has one for each service; "
        "give a scenario with one [vessel] and its [[calls]]"
    )
