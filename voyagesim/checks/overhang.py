"""Judge boxes that are larger than their slots: the cells next to them must be free."""

from collections.abc import Iterator, Sequence

from voyagesim.checks.faults import SAME_HEIGHT_M, TOLERANCE, Fault
from voyagesim.checks.stacking import Column, Standing, bays_taken, named
from voyagesim.model.ship.vessel import ROW_PITCH_M


def overhang(columns: Sequence[Column]) -> Iterator[Fault]:
    # Only its type code tells that a box is 45 ft long.
    may_overhang = [
        each
        for column in columns
        for each in column.boxes
        if each.box.over_width_m or each.box.iso_type
    ]
    for standing in may_overhang:
        box = standing.box
        if box.over_width_m:
            yield from _in_the_way(standing, _beside(standing, columns), "is over width")
        if box.is_45ft and not standing.stack.room_for_45ft:
            yield from _in_the_way(standing, _at_its_ends(standing, columns), "is 45 ft long")


def _beside(wide: Standing, columns: Sequence[Column]) -> Iterator[Standing]:
    own, bays = wide.stack, set(bays_taken(wide.stowed))
    for stack, boxes in ((column.stack, column.boxes) for column in columns):
        if stack.bay == own.bay and abs(stack.column - own.column) == 1:
            yield from (other for other in boxes if bays.intersection(bays_taken(other.stowed)))


def _at_its_ends(long: Standing, columns: Sequence[Column]) -> Iterator[Standing]:
    """The boxes just ahead and astern. Two rows of a bay of another width may overlap it."""
    own = long.stack
    bays = {own.halves[0] - 2, own.halves[-1] + 2}
    for stack, boxes in ((column.stack, column.boxes) for column in columns):
        if abs(stack.y_m - own.y_m) < ROW_PITCH_M - TOLERANCE:
            yield from (other for other in boxes if bays.intersection(bays_taken(other.stowed)))


def _in_the_way(large: Standing, neighbours: Iterator[Standing], why: str) -> Iterator[Fault]:
    clear_m = large.base_m + SAME_HEIGHT_M + TOLERANCE
    if others := [other.stowed for other in neighbours if other.top_m > clear_m]:
        text = f"{named(large.stowed)} {why}, and {named(others[0])} is in its way"
        yield Fault("overhang", text, (large.box.id, *(other.box.id for other in others)))
