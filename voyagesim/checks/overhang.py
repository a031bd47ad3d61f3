"""Judge boxes that are larger than their slots: the cells next to them must be free."""

from collections.abc import Iterator, Sequence

from voyagesim.checks.faults import SAME_HEIGHT_M, TOLERANCE, Fault
from voyagesim.checks.stacking import Column, Standing, named
from voyagesim.model.ship.vessel import ROW_PITCH_M


def overhang(columns: Sequence[Column]) -> Iterator[Fault]:
    for each in (each for column in columns for each in column.boxes):
        box, stack = each.box, each.stack
        if box.over_width_m:
            yield from _in_the_way(each, _beside(each, columns), set(each.halves), "is over width")
        if box.iso_type and box.is_45ft and not stack.room_for_45ft:  # few boxes have a type code
            ends = {stack.halves[0] - 2, stack.halves[-1] + 2}
            yield from _in_the_way(each, _in_line(each, columns), ends, "is 45 ft long")


def _beside(wide: Standing, columns: Sequence[Column]) -> Iterator[Column]:
    own = wide.stack
    return (c for c in columns if c.stack.bay == own.bay and abs(c.stack.column - own.column) == 1)


def _in_line(long: Standing, columns: Sequence[Column]) -> Iterator[Column]:
    """The stacks ahead and astern. Two rows of a bay of another width may overlap it."""
    return (c for c in columns if abs(c.stack.y_m - long.stack.y_m) < ROW_PITCH_M - TOLERANCE)


def _in_the_way(
    large: Standing, near: Iterator[Column], bays: set[int], why: str
) -> Iterator[Fault]:
    clear_m = large.base_m + SAME_HEIGHT_M + TOLERANCE
    neighbours = (each for column in near for each in column.boxes if bays & set(each.halves))
    if others := [other.stowed for other in neighbours if other.top_m > clear_m]:
        text = f"{named(large.stowed)} {why}, and {named(others[0])} is in its way"
        yield Fault("overhang", text, (large.box.id, *(other.box.id for other in others)))
