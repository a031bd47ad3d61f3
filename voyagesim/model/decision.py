"""What a policy is told at a call, and what it answers."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, Protocol

from voyagesim.model.cargo.box import Box, Lot
from voyagesim.model.cargo.stow import Rolled, Stow
from voyagesim.model.settings import PlannerSettings
from voyagesim.model.ship.booklet import Ballast
from voyagesim.model.ship.vessel import Vessel
from voyagesim.model.uncertainty import Uncertainty
from voyagesim.model.worth import Prices


@dataclass(frozen=True, slots=True)
class Leg:
    """What the river allows between two calls, margins taken off. It binds only a given hull."""

    max_draft_m: float = math.inf
    shallowest: str = ""  # the reach or lock that sets max_draft_m
    max_air_draft_m: float = math.inf
    lowest_bridge: str = ""
    barred_imdg: tuple[tuple[str, str], ...] = ()  # a class, and the lock that bars it


@dataclass(frozen=True, slots=True)
class Situation:
    """All that a policy may know. Call indices are those of the record's `calls`."""

    vessel: Vessel
    call: int
    arrival: Stow  # before discharge, so it includes the boxes bound for this call
    quay: tuple[Box, ...]  # the actual cargo, longest waiting first
    forecast: tuple[Lot, ...]  # for later calls
    legs: tuple[Leg, ...]  # from this call to the farthest destination of any of the above
    uncertainty: Uncertainty | None = None  # how far the forecast may stray; None if it is sure
    cranes: tuple[int, ...] = ()  # at this call and at the end of each leg
    kept: tuple[Stow, ...] = ()  # an earlier plan's departures from here on, to stay close to
    ports: tuple[str, ...] = ()  # of the calls that `cranes` counts
    now_h: float = 0.0  # when she berthed, in hours from the start date
    waiting_since_h: Mapping[str, float] = field(default_factory=dict)  # by id, if rolled before
    prices: Prices | None = None  # None if the scenario has no money in it
    ballast: Ballast = field(default_factory=dict)  # what she arrives with

    def waited_days(self, box: Box) -> float:
        """How long a box on offer has waited. For one at a later port it is an estimate."""
        if box.id in self.waiting_since_h:
            return (self.now_h - self.waiting_since_h[box.id]) / 24
        days = self.prices.next_ship_days[box.origin - self.call] if self.prices else math.inf
        return box.times_rolled * days if days < math.inf else 0.0


@dataclass(frozen=True, slots=True)
class Block:
    """A unit of adjacent stacks, and the ports that it is given to on one leg."""

    bay: int  # ISO, as are the rows
    rows: tuple[int, ...]
    to: tuple[int, ...]  # call indices; none if it is to stay empty


@dataclass(frozen=True, slots=True)
class Outlook:
    """The planner's account of its plan for this and all later legs."""

    units_per_bay: int  # the granularity at which occupancy is counted
    occupied: int  # units summed over legs; a shared unit counts once for each destination
    bound: int  # no plan that carries the same cargo at this granularity occupies fewer
    gap: float
    status: Literal["optimal", "feasible", "violated"]
    mip: str  # what the MIP did, such as "optimal" or "budget spent"
    rolled_teu: int
    restows: int
    active_arcs: int
    cargo_gap: float | None = None  # the share by which the cargo may fall short of the best
    # None or empty if no blocks were given:
    mip_units_per_bay: int | None = None  # the most of `units_by_bay`
    units_by_bay: tuple[int, ...] = ()  # the granularity of each bay on this leg, from the bow
    blocks: tuple[Block, ...] = ()  # those units, from the bow and from the port side
    off_block: float | None = None  # the share of the boxes loaded here that are outside theirs


@dataclass(frozen=True, slots=True)
class Decision:
    """The stow on departure, and the boxes left on the quay."""

    stow: Stow
    rolled: tuple[Rolled, ...] = ()
    outlook: Outlook | None = None
    ballast: Ballast = field(default_factory=dict, hash=False)  # all of it, on departure


class Policy(Protocol):
    """Stows one ship. It is asked once at each call, in order, and may keep state."""

    def decide(self, situation: Situation) -> Decision: ...


PolicyFactory = Callable[[PlannerSettings, int], Policy]  # the second argument is a seed
