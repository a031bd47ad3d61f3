"""Dangerous goods on a hatchless ship: segregation (IMDG 7.4.3.3), reefers and bans.

This goes by class. It is no check of a declaration, which goes by substance.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from voyagesim.checks.faults import TOLERANCE, Fault
from voyagesim.checks.stacking import Column, Standing, named
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.hazards import hazard_label, is_barred, segregation_code
from voyagesim.model.cargo.stow import Stow
from voyagesim.model.decision import Leg
from voyagesim.model.ship.vessel import BAY_PITCH_M, Vessel

_LENGTHS_M = {20: 6.058, 40: 12.192, 45: 13.716}
_WIDTH_M = 2.438


class Need(NamedTuple):
    """What must part two boxes. A clear gap in either direction is enough; height is no help."""

    words: str
    along_m: float
    across_m: float
    bulkhead: bool = False
    from_bulkhead_m: float = 0.0


# By segregation code. Each is the stricter of the Code's entries for on deck and under deck.
NEEDS = {
    2: Need("6 m between them fore and aft, or 2.5 m athwartships", 6, 2.5),
    3: Need("a bulkhead between them, and 6 m fore and aft or 5 m athwartships", 6, 5, True),
    4: Need("24 m between them fore and aft, and a bulkhead 6 m from both", 24, math.inf, True, 6),
}
_CODE_2_IF_OPEN = Need("6 m between them fore and aft, or 5 m athwartships", 6, 5)
_FROM_A_REEFER = Need("2.4 m", 2.4, 2.4)  # unconfirmed


class _Outline(NamedTuple):
    """A box seen from above."""

    aft_m: float
    fore_m: float
    port_m: float
    starboard_m: float
    hold: int


def _need_between(one: Box, other: Box) -> Need | None:
    code = segregation_code(one.hazards, other.hazards)
    return _CODE_2_IF_OPEN if code == 2 and (one.is_open or other.is_open) else NEEDS.get(code)


def segregation(
    vessel: Vessel,
    columns: Sequence[Column],
    need_between: Callable[[Box, Box], Need | None] = _need_between,
) -> Iterator[Fault]:
    dangerous = [(standing.stowed, _outline(standing)) for standing in _dangerous(columns)]
    bulkheads_m = _bulkheads_m(vessel) if dangerous else set()
    for index, (one, here) in enumerate(dangerous):
        too_near = [
            (other, need)
            for other, there in dangerous[index + 1 :]
            if (need := need_between(one.box, other.box))
            and not _are_apart(need, here, there, bulkheads_m)
        ]
        for other, need in too_near[:1]:  # pairs could run to many thousands
            pair = f"{named(one)}, {_label(one.box)}, and {named(other)}, {_label(other.box)},"
            ids = one.box.id, *(near.box.id for near, _ in too_near)
            yield Fault("segregation", f"{pair} need {need.words}", ids)


def ignition(columns: Sequence[Column]) -> Iterator[Fault]:
    """Find flammable goods near a live reefer. Their own box, if it is one, does not count."""
    if not (flammable := [each for each in _dangerous(columns) if each.box.is_flammable]):
        return
    standing = (each for column in columns for each in column.boxes)
    reefers = [(each.stowed, _outline(each)) for each in standing if each.box.reefer]
    for one, here in ((each.stowed, _outline(each)) for each in flammable):
        too_near = [
            other
            for other, there in reefers
            if other is not one and not _are_apart(_FROM_A_REEFER, here, there)
        ]
        for other in too_near[:1]:
            goods, gap = f"{named(one)}, {_label(one.box)}", _FROM_A_REEFER.words
            text = f"{goods}, is within {gap} of the live reefer {named(other)}"
            yield Fault("ignition", text, (one.box.id, *(near.box.id for near in too_near)))


def barred_from_bays(columns: Sequence[Column]) -> Iterator[Fault]:
    for standing in _dangerous(columns):
        stowed, stack = standing.stowed, standing.stack
        if is_barred(stowed.box.hazards, stack.barred_imdg):
            text = f"{named(stowed)}, {_label(stowed.box)}, is barred from bay {stack.bay}"
            yield Fault("barred", text, (stowed.box.id,))


def barred_from_locks(stow: Stow, leg: Leg) -> Iterator[Fault]:
    for box in (stowed.box for stowed in stow if stowed.box.imdg) if leg.barred_imdg else ():
        locks = [lock for imdg, lock in leg.barred_imdg if is_barred(box.hazards, [imdg])]
        if locks:
            yield Fault("barred", f"{box.id}, {_label(box)}, is barred from {locks[0]}", (box.id,))


def _dangerous(columns: Sequence[Column]) -> Iterator[Standing]:
    return (each for column in columns for each in column.boxes if each.box.imdg)


def _label(box: Box) -> str:
    return hazard_label(box.hazards)


def _outline(standing: Standing) -> _Outline:
    box, x_m, y_m = standing.box, standing.x_m, standing.stack.y_m
    along_m = _LENGTHS_M[45 if box.is_45ft else box.size] / 2
    across_m = _WIDTH_M / 2 + box.over_width_m  # which side it overhangs is not known
    return _Outline(
        x_m - along_m, x_m + along_m, y_m - across_m, y_m + across_m, standing.stack.hold
    )


def _bulkheads_m(vessel: Vessel) -> set[float]:
    return {
        stack.x_m - stack.length / 40 * BAY_PITCH_M
        for stack in vessel.stacks
        if stack.bay_index + 1 in vessel.bulkheads
    }


def _are_apart(
    need: Need, one: _Outline, other: _Outline, bulkheads_m: Iterable[float] = ()
) -> bool:
    astern, ahead = sorted((one, other))
    along_m = ahead.aft_m - astern.fore_m + TOLERANCE
    across_m = max(one.port_m - other.starboard_m, other.port_m - one.starboard_m) + TOLERANCE
    if along_m < need.along_m and across_m < need.across_m:
        return False
    if need.from_bulkhead_m:
        gaps_m = (min(x_m - astern.fore_m, ahead.aft_m - x_m) for x_m in bulkheads_m)
        return any(gap_m + TOLERANCE >= need.from_bulkhead_m for gap_m in gaps_m)
    return not need.bulkhead or one.hold != other.hold
