"""What happened on a voyage. docs/reference/kpis.md defines each figure."""

from dataclasses import dataclass, field
from typing import Literal

from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.stow import Rolled, Stow
from voyagesim.model.decision import Leg, Outlook
from voyagesim.model.results.kept import Kept
from voyagesim.model.route import Ride
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.vessel import Vessel
from voyagesim.model.viewable import Viewable

Activity = Literal[
    "sailing",
    "working",
    "lock",
    "lock wait",
    "berth wait",
    "closure",
    "timetable",
    "low water",
    "low bridge",
]
WAITS_FOR_WATER: tuple[Activity, ...] = "low water", "low bridge"


@dataclass(frozen=True, slots=True)
class Load:
    """What the hull bears at one place."""

    x_m: float
    shear_t: float  # weight less buoyancy, aft of it
    bending_tm: float  # sagging is negative


@dataclass(frozen=True, slots=True)
class Afloat:
    displacement_t: float
    draft_fore_m: float
    draft_aft_m: float
    trim_m: float  # by the stern
    list_deg: float  # to starboard
    gm_m: float  # after free surface
    air_draft_m: float
    # None in a record of release 0.2 or earlier:
    lcg_m: float | None = None
    kg_m: float | None = None  # of the masses, before free surface
    free_surface_m: float | None = None  # what that takes from GM
    # None or empty unless the ship has the figures:
    max_kg_m: float | None = None
    blind_m: float | None = None
    wind_heel_deg: float | None = None
    turning_heel_deg: float | None = None
    max_heel_deg: float | None = None
    overweight_t: float | None = None  # that each top box may have beyond its declared weight
    strength: tuple[Load, ...] = ()  # at each station of her limits

    @property
    def fluid_kg_m(self) -> float | None:
        """KG after free surface, which is what `max_kg_m` limits."""
        return None if self.kg_m is None else self.kg_m + (self.free_surface_m or 0.0)

    @property
    def draft_m(self) -> float:
        return max(self.draft_fore_m, self.draft_aft_m)


@dataclass(frozen=True, slots=True)
class Practice:
    """Good practice at one departure, as counts. The KPIs are their shares over a voyage."""

    placed: int  # boxes put in a new slot at this call
    placed_laden: int
    on_empties: int  # of the laden ones, those directly on an empty
    top_heavy: int  # of all placed, those on a box that is lighter by over 5 t a TEU
    columns: int  # 20 ft columns in use
    towers: int  # of them, those three tiers or more above both rows beside them
    uneven_t: float  # would have to change bay for each to carry its share, by slots
    long_crane: int  # the most moves in two neighbouring bays
    # None in a record of release 0.2:
    cliffs: int | None = None  # columns three tiers or more above a row beside them
    dangerous: int | None = None  # boxes on board
    buried: int | None = None  # of them, those under a box that is not dangerous
    # These four are 0 unless boxes for two or more ports are on board:
    bays: int | None = None  # that hold cargo
    bay_ports: int | None = None  # their discharge ports, summed over bays
    stacks: int | None = None  # in use
    mixed_stacks: int | None = None  # of them, those with more than one discharge port


@dataclass(frozen=True, slots=True)
class Condition:
    """A departure, as the checker measured it."""

    teu: int
    weight_t: float
    stacks_used: int
    side_difference_t: float  # of the worst bay
    trim_t: float  # aft less fore
    afloat: Afloat | None  # if the scenario gives a hull
    practice: Practice | None = None  # None in a record of release 0.1


@dataclass(frozen=True, slots=True)
class CallDraw:
    """The random cargo and delays of one call. They are the same for every policy."""

    offered: tuple[Box, ...]
    port_time_factor: float
    lock_waits_h: tuple[float, ...]  # on the leg that follows, if the locks are as usual


@dataclass(frozen=True, slots=True)
class Closed:
    name: str
    from_km: float
    to_km: float
    start_h: float
    end_h: float


@dataclass(frozen=True, slots=True)
class CallRecord:
    port: str
    km: float
    ship: int  # from 0, as is the cycle
    cycle: int
    due_h: float | None
    arrive_h: float
    berth_h: float
    depart_h: float
    discharged: int  # boxes, as are those loaded
    loaded: int
    restowed: tuple[str, ...]  # box ids
    backlog_teu: int  # waiting at all ports when this call's loading is settled
    condition: Condition
    limits: Leg  # of the leg that follows
    violations: tuple[str, ...]
    outlook: Outlook | None
    draw: CallDraw
    stow: Stow
    rolled: tuple[Rolled, ...]
    ballast: dict[str, float] = field(default_factory=dict, hash=False)  # tonnes by tank
    loaded_for: Leg | None = None  # that leg, as foretold where its cargo was last added to
    leg_km: float | None = None  # of the leg that follows, if that is on no river
    # In a network:
    service: str = ""
    missed: tuple[str, ...] = ()  # boxes that were booked to change to her here, and did not

    def km_to(self, after: "CallRecord") -> float:
        return self.leg_km or abs(after.km - self.km)

    @property
    def moves(self) -> int:
        return self.discharged + self.loaded + 2 * len(self.restowed)

    def __repr__(self) -> str:
        return (
            f"<CallRecord {self.port!r}: {self.discharged:,} boxes off, {self.loaded:,} on, "
            f"{len(self.rolled):,} rolled, {self.condition.teu:,} TEU on board>"
        )


@dataclass(frozen=True, slots=True)
class Event:
    ship: int
    activity: Activity
    place: str
    start_h: float
    end_h: float
    from_km: float
    to_km: float
    call: int  # the latest call that the ship has reached
    eased_kmh: float | None = None  # her speed, if she slowed down for the timetable
    why: str | None = None  # of a wait for water or for room


@dataclass(frozen=True, slots=True)
class Kpis:
    offered_teu: int
    carried_teu: int
    rolled_teu: int
    restows: int
    violations: int
    carried_t: float
    slot_utilisation: float
    unit_occupancy: float
    max_side_difference_t: float
    min_trim_t: float
    max_trim_t: float
    moves: int
    hours: float
    sailing_h: float
    waiting_h: float
    working_h: float
    teu_km: float
    # None where the scenario has no rotation, timetable, hull or engine:
    backlog_teu: int | None
    mean_wait_days: float | None
    round_trip_h: float | None
    punctuality: float | None
    max_draft_m: float | None
    min_gm_m: float | None
    fuel_t: float | None
    co2_t: float | None
    # None where the scenario has no money in it:
    revenue: float | None = None
    cost: float | None = None
    profit: float | None = None
    # None where it has no [costs]:
    cost_per_teu: float | None = None
    ship_cost: float | None = None
    fuel_cost: float | None = None
    move_cost: float | None = None
    call_cost: float | None = None
    lock_cost: float | None = None
    rolled_cost: float | None = None
    draft_limit_m: float | None = None  # that which bound the leg of max_draft_m
    min_draft_margin_m: float | None = None
    # Good practice; None in a record of release 0.1:
    on_empties: float | None = None
    top_heavy: float | None = None
    towers: float | None = None
    uneven: float | None = None
    mean_list_deg: float | None = None
    crane_excess: float | None = None
    # None in a record of release 0.2 or earlier, and as the like figures above:
    lost_teu: int | None = None
    mean_transit_days: float | None = None
    waiting_cost: float | None = None
    ports_a_bay: float | None = None
    mixed_stacks: float | None = None
    cliffs: float | None = None
    by_the_head: float | None = None
    buried: float | None = None
    off_block: float | None = None
    water_wait_h: float | None = None
    # None, and left out of JSON, unless the scenario is a network:
    delivered_teu: int | None = None
    transhipped_teu: int | None = None
    unserved_teu: int | None = None
    missed_connections: int | None = None
    mean_hub_days: float | None = None
    max_hub_teu: int | None = None
    transfer_cost: float | None = None
    profit_per_week: float | None = None


NETWORK_KPIS = (
    *("delivered_teu", "transhipped_teu", "unserved_teu", "missed_connections"),
    *("mean_hub_days", "max_hub_teu", "transfer_cost", "profit_per_week"),
)


@dataclass(frozen=True, slots=True)
class Routed:
    """The boxes of a cargo line that are sent one way each week, until the next season's week."""

    week: int  # from 0, as is the next
    line: int  # of `scenario.mean_sailing().cargo`
    rides: tuple[Ride, ...]
    boxes: float
    is_rationed: bool  # whether no more than these may start


@dataclass(frozen=True, slots=True)
class Refused:
    """The boxes of a whole run that were booked to or from a port that no service calls."""

    origin: str
    destination: str
    size: int
    boxes: int

    @property
    def teu(self) -> int:
        return self.boxes * self.size // 20


@dataclass(frozen=True)
class Record(Viewable):
    """A whole voyage. `calls` holds each ship's calls in turn; boxes refer to it by index."""

    version: str  # of the release that sailed it
    seed: int
    policy: str
    scenario: Scenario
    kpis: Kpis
    calls: tuple[CallRecord, ...]
    closures: tuple[Closed, ...]
    events: tuple[Event, ...]
    kept: Kept | None = None  # if it was planned close to an earlier record
    # In a network:
    services: dict[str, Kpis] = field(default_factory=dict, hash=False)
    paths: tuple[Routed, ...] = ()
    unserved: tuple[Refused, ...] = ()

    def vessel_at(self, number: int) -> Vessel:
        """The ship that makes a call."""
        return self.scenario.line(self.calls[number].service).vessel

    @property
    def end_h(self) -> float:
        return self.scenario.start_h + self.kpis.hours

    def __repr__(self) -> str:
        kpis = self.kpis
        return (
            f"<Record {self.scenario.name!r}, seed {self.seed}, {self.policy}: "
            f"{len(self.calls):,} calls, {kpis.carried_teu:,} of {kpis.offered_teu:,} TEU carried, "
            f"restows {kpis.restows:,}, violations {kpis.violations:,}>"
        )
