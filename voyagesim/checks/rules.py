"""Every rule's name and the function that judges it. Start here to add one."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import Literal

from voyagesim.checks import (
    balance,
    dangerous,
    handling,
    heeling,
    hydrostatics,
    sight,
    stacking,
    strength,
)
from voyagesim.checks.ballast import filling, held_t, without_righting
from voyagesim.checks.faults import TOLERANCE, Fault, Rule
from voyagesim.checks.overhang import overhang
from voyagesim.checks.overweight import overweight_t
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import Afloat
from voyagesim.model.settings import Mixing
from voyagesim.model.ship.booklet import Ballast, Heeling, Strength
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import Vessel

# What a rule is about. Callers that need only some rules choose them by this, never by name.
Topic = Literal[
    "cell",  # what the ship offers a box in that place
    "foothold",  # what it stands on
    "stack",  # all the boxes of one stack
    "neighbours",  # boxes in other stacks
    "balance",  # other cargo may mend it; so too the load line, which holds at the deeper end
    "voyage",  # the rest
]


@dataclass
class Departure:
    """A stow to be judged, and what several rules work out from it."""

    vessel: Vessel
    stow: Stow
    mixing: Mixing
    put_down: Collection[str]  # mixing is held only against these ids: a ship may arrive mixed
    loaded: Sequence[Stowed] = ()
    leg: Leg | None = None  # None where she does not sail on
    ballast: Ballast = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.columns, unslotted = stacking.columns_of(self.vessel, self.stow)
        in_order = self.put_down if self.mixing == "ordered" else ()
        self.misplaced = [*unslotted, *stacking.misplaced(self.columns, in_order)]
        self.held = held_t(self.vessel, self.ballast)

    @cached_property
    def afloat(self) -> Afloat | None:
        """How she floats, with every figure for which she has the tables."""
        if not (hull := self.vessel.hull):
            return None
        afloat = self.floated(hull, self.held)
        if hull.eye_x_m is not None:
            afloat = replace(afloat, blind_m=sight.blind_m(hull, afloat, self.columns))
        if self.vessel.heeling:
            afloat = heeling.with_heel(hull, self.vessel.heeling, afloat, self.columns)
        if self.vessel.strength and self.girder:
            places_m = [station.x_m for station in self.vessel.strength.limits]
            afloat = replace(afloat, strength=self.girder.loads(places_m))
        return afloat

    @cached_property
    def girder(self) -> strength.Girder | None:
        if not ((hull := self.vessel.hull) and (tables := self.vessel.strength)):
            return None
        weights = strength.spreads_of(hull, tables, self.vessel, self.columns, self.held)
        return strength.Girder(hull, tables.sections, weights)

    @property
    def overweight_t(self) -> float | None:
        hull, afloat = self.vessel.hull, self.afloat
        return overweight_t(hull, afloat, self.columns) if hull and afloat else None

    def floated(self, hull: Hull, held: Ballast) -> Afloat:
        top_z_m = max((hull.floor_z_m + column.top_m for column in self.columns), default=0.0)
        masses = hydrostatics.masses_of(hull, self.columns)
        masses += hydrostatics.other_masses(self.vessel, held)
        free_tm = hydrostatics.free_surface_tm(self.vessel, held)
        return hydrostatics.float_hull(hull, masses, top_z_m, free_tm)

    def faults(self, rules: Iterable[Rule]) -> list[Fault]:
        found = [f.as_numbered(self.vessel) for rule in rules for f in RULES[rule][1](self)]
        return sorted(found, key=attrgetter("order"))


Judge = Callable[[Departure], Iterable[Fault]]


def _misplaced(rule: Rule) -> Judge:
    return lambda d: [fault for fault in d.misplaced if fault.rule == rule]


def _mixing(d: Departure) -> Iterable[Fault]:
    is_never = d.mixing == "never"
    return stacking.mixed_stacks(d.columns, d.put_down) if is_never else _misplaced("mixing")(d)


def _barred(d: Departure) -> Iterable[Fault]:
    yield from dangerous.barred_from_bays(d.columns)
    yield from dangerous.barred_from_locks(d.stow, d.leg) if d.leg else ()


def _of_leg(judge: Callable[[Leg, Afloat], Iterable[Fault]]) -> Judge:
    return lambda d: judge(d.leg, d.afloat) if d.leg and d.afloat else ()


def _of_hull(judge: Callable[[Hull, Afloat], Iterable[Fault]]) -> Judge:
    return lambda d: judge(d.vessel.hull, d.afloat) if d.leg and d.vessel.hull and d.afloat else ()


def _deadweight(d: Departure) -> Iterable[Fault]:
    return hydrostatics.deadweight(d.vessel.hull, d.columns) if d.leg and d.vessel.hull else ()


def _of_strength(judge: Callable[[Strength, Afloat], Iterable[Fault]]) -> Judge:
    return lambda d: (
        judge(d.vessel.strength, d.afloat) if d.vessel.strength and d.leg and d.afloat else ()
    )


def _table(d: Departure) -> Iterable[Fault]:
    yield from _of_hull(hydrostatics.table)(d)
    if d.vessel.strength and d.leg and d.girder and not d.girder.is_in_table:
        yield Fault("table", "the ship is deeper than its sections, so its strength is unsure")


def _ballast_for_list(d: Departure) -> Iterable[Fault]:
    """A list may be a sign of too little GM. Ballast on the high side can then capsize her."""
    if not (d.ballast and d.leg and d.afloat and (hull := d.vessel.hull)):
        return
    heeling_tm = sum(column.weight_t * column.stack.y_m for column in d.columns)
    heeling_tm += sum(each.weight_t * each.y_m for each in d.vessel.weights)
    if (level := without_righting(d.vessel, d.held, heeling_tm)) is not None:
        gm_m = min(d.afloat.gm_m, d.floated(hull, level).gm_m)
        if gm_m < hull.min_gm_m - TOLERANCE:
            text = f"ballast cures a list while GM is {gm_m:.2f} m; the least allowed is"
            yield Fault("ballast_for_list", f"{text} {hull.min_gm_m:g}")


RULES: dict[Rule, tuple[Topic, Judge]] = {
    "slot": ("cell", _misplaced("slot")),
    "footing": ("foothold", _misplaced("footing")),
    "twenty_on_forty": ("foothold", _misplaced("twenty_on_forty")),
    "level": ("foothold", lambda d: stacking.level(d.columns, d.misplaced)),
    "bears_nothing": ("foothold", lambda d: stacking.bears_nothing(d.columns)),
    "mixing": ("stack", _mixing),
    "stack_weight": ("stack", lambda d: stacking.stack_weight(d.columns)),
    "stack_height": ("stack", lambda d: stacking.stack_height(d.columns)),
    "plugs": ("cell", lambda d: stacking.plugs(d.columns)),
    "overhang": ("neighbours", lambda d: overhang(d.columns)),
    "segregation": ("neighbours", lambda d: dangerous.segregation(d.vessel, d.columns)),
    "ignition": ("neighbours", lambda d: dangerous.ignition(d.columns)),
    "barred": ("voyage", _barred),
    "pin": ("voyage", lambda d: handling.pin(d.loaded)),
    "side_difference": ("balance", lambda d: balance.side_difference(d.vessel, d.columns)),
    "trim_window": ("balance", lambda d: balance.trim_window(d.vessel, d.columns)),
    "draft": ("voyage", _of_leg(hydrostatics.draft)),
    "air_draft": ("voyage", _of_leg(hydrostatics.air_draft)),
    "load_line": ("balance", _of_hull(hydrostatics.load_line)),
    "deadweight": ("voyage", _deadweight),
    "trim": ("balance", _of_hull(hydrostatics.trim)),
    "list": ("balance", _of_hull(hydrostatics.heel)),
    "gm": ("balance", _of_hull(hydrostatics.gm)),
    "table": ("balance", _table),
    "kg": ("balance", _of_hull(hydrostatics.kg)),
    "shear": ("balance", _of_strength(strength.shear)),
    "bending": ("balance", _of_strength(strength.bending)),
    "blind_zone": ("balance", _of_hull(hydrostatics.blind_zone)),
    "wind_heel": ("balance", _of_hull(hydrostatics.wind_heel)),
    "turning_heel": ("balance", _of_hull(hydrostatics.turning_heel)),
    "ballast": ("voyage", lambda d: filling(d.vessel, d.ballast) if d.ballast else ()),
    "ballast_for_list": ("balance", _ballast_for_list),
}


def not_checked(vessel: Vessel) -> tuple[Rule, ...]:
    """The rules for which this ship has no data. No departure of hers has passed them."""
    hull, figures = vessel.hull, vessel.heeling or Heeling()
    plugs = {vessel.plugs_per_stack, *(line.plugs_per_stack for line in vessel.profile)}
    data: dict[Rule, object] = {
        "stack_weight": any(stack.limit_t < math.inf for stack in vessel.stacks),
        "stack_height": any(stack.height_m < math.inf for stack in vessel.stacks),
        "plugs": plugs != {None},
        "draft": hull,
        "air_draft": hull,
        "load_line": hull and hull.max_draft_m,
        "deadweight": hull and hull.deadweight_t,
        "trim": hull and hull.max_trim_m,
        "list": hull and hull.max_list_deg,
        "gm": hull,
        "kg": hull and hull.hydrostatics and hull.hydrostatics[0].max_kg_m,
        "shear": vessel.strength,
        "bending": vessel.strength,
        "blind_zone": hull and hull.max_blind_m,
        "wind_heel": figures.zone,
        "turning_heel": figures.top_speed_kmh,
    }
    return tuple(rule for rule, given in data.items() if not given)


def rules_about(*topics: Topic) -> list[Rule]:
    return [rule for rule, (topic, _) in RULES.items() if topic in topics]
