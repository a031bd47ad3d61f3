"""Every rule's name and the function that judges it. Start here to add one."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Literal

from voyagesim.checks import balance, dangerous, handling, hydrostatics, stacking
from voyagesim.checks.faults import Fault, Rule
from voyagesim.checks.overhang import overhang
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import Afloat
from voyagesim.model.settings import Mixing
from voyagesim.model.ship.booklet import Ballast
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

    @cached_property
    def afloat(self) -> Afloat | None:
        if not (hull := self.vessel.hull):
            return None
        top_z_m = max((hull.floor_z_m + column.top_m for column in self.columns), default=0.0)
        masses = hydrostatics.masses_of(hull, self.columns)
        masses += hydrostatics.other_masses(self.vessel, self.ballast)
        free_tm = hydrostatics.free_surface_tm(self.vessel, self.ballast)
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
}


def rules_about(*topics: Topic) -> list[Rule]:
    return [rule for rule, (topic, _) in RULES.items() if topic in topics]
