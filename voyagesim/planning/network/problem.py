"""The services, the market and a routed week, as plain data."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from voyagesim.model.route import Ride

LegKey = tuple[int, int]  # a service, and the call of its loop that the leg leaves


class Room(NamedTuple):
    """What a leg offers one sailing, or what one box takes of it."""

    teu: float = math.inf
    forty_teu: float = math.inf  # the slots that 40 ft boxes may use
    tonnes: float = math.inf
    plugs: float = math.inf


@dataclass(frozen=True, slots=True)
class Call:
    """A call of a service, and the leg that leaves it."""

    port: str
    berth_h: float  # of any one sailing, on the clock that all services share
    leg_h: float  # until the ship berths at the next call
    room: Room | None  # None where a single voyage ends
    work_h: float = 0.0  # at the berth


@dataclass(frozen=True, slots=True)
class Loop:
    """A service. Its last leg leads back to its first call."""

    name: str
    calls: tuple[Call, ...]
    interval_h: float = 168.0

    @property
    def sailings(self) -> float:
        """In a week."""
        return 168 / self.interval_h


class Hub(NamedTuple):
    """What it takes for a box to change ship at a port."""

    cost: float = 0.0
    least_h: float = 0.0  # from the end of one ship's work to the berthing of the next


@dataclass(frozen=True, slots=True)
class Demand:
    """A week's boxes of one kind between two ports."""

    origin: str
    destination: str
    boxes: float
    worth: float  # of carrying one, before the cost of changing ship
    use: Room
    barred: frozenset[LegKey] = frozenset()


@dataclass(frozen=True, slots=True)
class Problem:
    loops: tuple[Loop, ...]
    demands: tuple[Demand, ...]
    hubs: Mapping[str, Hub] = field(default_factory=dict)  # a box changes ship nowhere else


class Path(NamedTuple):
    """One way for the boxes of a demand to go."""

    demand: int
    rides: tuple[Ride, ...]
    cost: float  # of changing ship
    hours: float  # from the berthing at its origin to that at its destination
    waits_h: tuple[float, ...]  # of those hours, the mean at each hub


class Gain(NamedTuple):
    """What a week gains if each sailing has one more slot, or may carry one more tonne."""

    slot: float = 0.0
    tonne: float = 0.0
    is_exact: bool = True  # if not, these are shadow prices, and the gain may be less


@dataclass(frozen=True, slots=True)
class Solution:
    worth: float
    bound: float  # no week is worth more
    boxes: Mapping[Path, float]  # a week, on each path that is used
    shortest: Mapping[int, Path]  # for each demand that has a path: its best, were all ships empty
    leg_gains: Mapping[LegKey, Gain]  # empty unless asked for, as is the next
    service_gains: tuple[Gain, ...]  # from more room on all its legs at once
