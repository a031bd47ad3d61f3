"""Dangerous goods in closed containers on a hatchless ship (IMDG 7.4.3.3).

This goes by class. It is no check of a declaration, which goes by substance.
"""

from collections.abc import Iterable, Iterator, Sequence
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
_SPACE_ALONG_M = 6.0
_SPACE_ACROSS_M = 2.5
_FAR_APART_M = 24.0

_NEEDS = {
    2: "6 m between them fore and aft, or 2.5 m athwartships",
    3: "a bulkhead between them, and 6 m fore and aft or 2.5 m athwartships",
    4: "24 m between them fore and aft, and a bulkhead 6 m from both",
}


class _Outline(NamedTuple):
    """A box seen from above."""

    aft_m: float
    fore_m: float
    port_m: float
    starboard_m: float
    hold: int


def segregation(vessel: Vessel, columns: Sequence[Column]) -> Iterator[Fault]:
    dangerous = [(standing.stowed, _outline(standing)) for standing in _dangerous(columns)]
    bulkheads_m = _bulkheads_m(vessel) if dangerous else set()
    for index, (one, here) in enumerate(dangerous):
        too_near = [
            (other, code)
            for other, there in dangerous[index + 1 :]
            if (code := segregation_code(one.box.hazards, other.box.hazards)) in _NEEDS
            and not _are_apart(code, here, there, bulkheads_m)
        ]
        for other, code in too_near[:1]:  # pairs could run to many thousands
            pair = f"{named(one)}, {_label(one.box)}, and {named(other)}, {_label(other.box)},"
            ids = one.box.id, *(near.box.id for near, _ in too_near)
            yield Fault("segregation", f"{pair} need {_NEEDS[code]}", ids)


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


def _are_apart(code: int, one: _Outline, other: _Outline, bulkheads_m: Iterable[float]) -> bool:
    astern, ahead = sorted((one, other))
    along_m = ahead.aft_m - astern.fore_m + TOLERANCE
    across_m = max(one.port_m - other.starboard_m, other.port_m - one.starboard_m) + TOLERANCE
    if code == 4:
        return along_m >= _FAR_APART_M and any(
            min(x_m - astern.fore_m, ahead.aft_m - x_m) + TOLERANCE >= _SPACE_ALONG_M
            for x_m in bulkheads_m
        )
    has_space = along_m >= _SPACE_ALONG_M or across_m >= _SPACE_ACROSS_M
    return has_space and (code == 2 or one.hold != other.hold)
