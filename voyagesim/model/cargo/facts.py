"""What each fact about a box matters for. All grouping and comparing of boxes derives from it."""

from collections.abc import Callable, Hashable
from dataclasses import fields
from enum import Flag, auto
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

from voyagesim.model.cargo.box import PAPERS, Box, BoxKind
from voyagesim.model.route import Ride

Likeness = Callable[[Box], Hashable]  # equal for two boxes that count as alike


class Matters(Flag):
    NOT = 0
    SPACE = auto()  # a box that differs in it cannot take over another's planned slot
    LOAD = auto()  # it can, but weights or heights change
    BOOKING = auto()  # a forecast gives it, so it tells which booking a listed box is
    SPECIAL = auto()  # if it is set, the box restricts its neighbours


class Fact(NamedTuple):
    matters: Matters
    label: str | None  # in an amendment; None if a change of it is no news to the terminal


# Every field of Box, and each property that a stowage rule reads. A test holds it to that.
FACTS = {
    "id": Fact(Matters.NOT, "number"),
    "size": Fact(Matters.SPACE | Matters.BOOKING, "size"),
    "weight_t": Fact(Matters.LOAD, "weight"),
    "iso_type": Fact(Matters.NOT, "type"),  # rules read it as is_45ft and bears_nothing
    "high_cube": Fact(Matters.LOAD | Matters.BOOKING, "high cube"),
    "reefer": Fact(Matters.SPACE | Matters.BOOKING, "live reefer"),
    "empty": Fact(Matters.LOAD | Matters.BOOKING, "empty"),
    "temperature_c": Fact(Matters.NOT, "temperature"),
    "imdg": Fact(Matters.SPACE | Matters.BOOKING | Matters.SPECIAL, "class"),
    "imdg_subsidiary": Fact(Matters.SPACE, "subsidiary class"),
    "un_number": Fact(Matters.NOT, "UN number"),
    "flash_point_c": Fact(Matters.SPACE, "flash point"),
    "dangerous_goods": Fact(
        Matters.NOT, "dangerous goods"
    ),  # rules read the classes and flash point
    "over_height_m": Fact(Matters.NOT, "over height"),  # it sets bears_nothing
    "over_width_m": Fact(Matters.SPACE | Matters.SPECIAL, "over width"),
    "is_flammable": Fact(Matters.NOT, None),  # the classes and flash point tell boxes apart
    "is_open": Fact(Matters.NOT, None),  # it bears only on dangerous goods
    "is_45ft": Fact(Matters.SPACE | Matters.SPECIAL, None),
    "bears_nothing": Fact(Matters.SPACE | Matters.SPECIAL, None),
    "origin": Fact(Matters.SPACE | Matters.BOOKING, None),
    "destination": Fact(Matters.SPACE | Matters.BOOKING, None),  # an amendment names the port
    "pin": Fact(Matters.NOT, None),  # and the slot
    "priority": Fact(Matters.NOT, None),
    "times_rolled": Fact(Matters.NOT, None),
    "freight": Fact(Matters.NOT, None),
    "vgm": Fact(Matters.NOT, None),
    "onward": Fact(Matters.NOT, None),
    "transfers": Fact(Matters.NOT, None),
    "operator": Fact(Matters.NOT, "operator"),
    "booking": Fact(Matters.NOT, "booking"),
    "seal": Fact(Matters.NOT, "seal"),
    "extras": Fact(Matters.NOT, "other particulars"),
}
LABELS = {name: fact.label for name, fact in FACTS.items() if fact.label}
_FIELDS = [field.name for field in fields(Box)]


def _facts_for(matters: Matters, *but: str) -> Callable[[Box], tuple[Any, ...]]:
    return attrgetter(*(n for n, fact in FACTS.items() if fact.matters & matters and n not in but))


def all_but(*names: str) -> Callable[[Box], tuple[Any, ...]]:
    """A function that reads every field of a box except these, in their order."""
    return attrgetter(*(name for name in _FIELDS if name not in names))


kind_of = all_but("id", *PAPERS)  # which come last, so Box("", *kind) is one of that kind
same_space: Likeness = _facts_for(Matters.SPACE)
same_box: Likeness = _facts_for(Matters.SPACE | Matters.LOAD)
needs_of: Likeness = _facts_for(Matters.SPACE, "origin", "destination")  # of a slot
same_booking: Likeness = _facts_for(Matters.BOOKING)
_special = _facts_for(Matters.SPECIAL)


def is_special(box: Box) -> bool:
    return any(_special(box))


_traits_in = itemgetter(*("slot" if name == "pin" else name for name in _FIELDS[5:]))
_LACKING = {
    "times_rolled": 0,
    "freight": None,
    "slot": None,
    "transfers": 0,
}  # what some lines cannot say


def traits_of(line: BoxKind, onward: tuple[Ride, ...] = ()) -> tuple[Any, ...]:
    """The fields that follow a box's id, size, weight and trip, from a scenario's line."""
    return tuple(_traits_in(_LACKING | vars(line) | {"onward": onward}))


def box_like(line: BoxKind, box_id: str, weight_t: float, origin: int, destination: int) -> Box:
    return Box(box_id, line.size, weight_t, origin, destination, *traits_of(line))
