"""A network's best steady week. docs/reference/networks.md defines each figure."""

from dataclasses import dataclass
from typing import Literal

from voyagesim.model.route import Ride
from voyagesim.model.scenario import Scenario
from voyagesim.model.viewable import Viewable

Limit = Literal["slots", "40 ft slots", "tonnes", "plugs"]
Reason = Literal["no room", "does not pay", "no service", "no ship may carry it"]


@dataclass(frozen=True, slots=True)
class RoutedRide:
    """A box's time on one ship."""

    service: str
    origin: str
    destination: str
    wait_days: float  # since the ship before berthed; 0 on a first ride
    days: float  # from berthing to berthing


@dataclass(frozen=True, slots=True)
class RoutedPath:
    """The boxes of one cargo line that go one way, in a week. They need not be whole."""

    cargo: int  # the line of `scenario.mean_sailing().cargo`, from 0
    origin: str
    destination: str
    size: int
    boxes: float
    margin: float  # of each
    transit_days: float
    rides: tuple[RoutedRide, ...]
    way: tuple[Ride, ...]  # the same rides, by the numbers of their services and calls

    @property
    def teu(self) -> float:
        return self.boxes * self.size / 20


@dataclass(frozen=True, slots=True)
class Unserved:
    cargo: int
    origin: str
    destination: str
    size: int
    boxes: float
    reason: Reason

    @property
    def teu(self) -> float:
        return self.boxes * self.size / 20


@dataclass(frozen=True, slots=True)
class LegLoad:
    """One leg. Its load and its room are those of one sailing, and its worths those of a week."""

    service: str
    call: int  # of the service's loop, from 0
    origin: str
    destination: str
    hours: float  # from berthing to berthing
    teu: float
    room_teu: float
    weight_t: float
    room_t: float | None  # None if nothing limits it
    full: tuple[Limit, ...]
    shallowest: str  # the reach or lock that sets `room_t`, if the river does
    slot_worth: float  # of one more TEU slot on each sailing
    tonne_worth: float
    worth_is_exact: bool  # if not, the two are upper bounds


@dataclass(frozen=True, slots=True)
class ServiceWeek:
    """One service. Its worths are those of more room on all its legs at once."""

    name: str
    sailings: float  # a week
    round_trip_days: float  # at full speed
    keeps_interval: bool
    teu: float  # loaded in a week
    slot_worth: float
    tonne_worth: float
    worth_is_exact: bool


TABLES = {"paths": RoutedPath, "unserved": Unserved, "legs": LegLoad, "services": ServiceWeek}


@dataclass(frozen=True)
class Routing(Viewable):
    """The week that begins on the scenario's start date. With no freight, worths are in TEU."""

    scenario: Scenario
    aim: Literal["margin", "teu"]
    margin_per_week: float  # freight, less moves and transfers
    bound: float  # no week has more of the aim
    paths: tuple[RoutedPath, ...]
    unserved: tuple[Unserved, ...]
    legs: tuple[LegLoad, ...]
    services: tuple[ServiceWeek, ...]

    @property
    def carried_teu(self) -> float:
        return round(sum(path.teu for path in self.paths), 4)

    @property
    def transhipped_teu(self) -> float:
        """Those that change ship, each counted once."""
        return round(sum(path.teu for path in self.paths if len(path.rides) > 1), 4)

    @property
    def offered_teu(self) -> float:
        return round(self.carried_teu + sum(left.teu for left in self.unserved), 3)

    def __repr__(self) -> str:
        return (
            f"<Routing {self.scenario.name!r}: {self.carried_teu:,.0f} of {self.offered_teu:,.0f} "
            f"TEU a week, margin {self.margin_per_week:,.0f}>"
        )
