"""Heel and trim as differences of weight, the way the published model has them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from voyagesim.checks.faults import TOLERANCE, Fault
from voyagesim.checks.stacking import Column
from voyagesim.model.ship.vessel import Vessel


def side_differences_t(columns: Sequence[Column]) -> dict[int, float]:
    """How much the two sides of each ISO bay differ."""
    starboard_t: dict[int, float] = defaultdict(float)
    for column in columns:
        starboard_t[column.stack.bay] += column.stack.side * column.weight_t
    return {bay: abs(difference_t) for bay, difference_t in starboard_t.items()}


def trim_t(columns: Sequence[Column]) -> float:
    return sum(column.stack.end * column.weight_t for column in columns)


def side_difference(vessel: Vessel, columns: Sequence[Column]) -> Iterator[Fault]:
    if (limit_t := vessel.side_difference_t) is not None:
        for bay, difference_t in side_differences_t(columns).items():
            if difference_t > limit_t + TOLERANCE:
                text = f"the sides differ by {difference_t:g} t; the limit is {limit_t:g}"
                ids = (s.box.id for c in columns if c.stack.bay == bay for s in c.boxes)
                yield Fault("side_difference", f"bay {bay}: {text}", tuple(ids))


def trim_window(vessel: Vessel, columns: Sequence[Column]) -> Iterator[Fault]:
    if columns and vessel.trim_window_t:  # no stow can trim an empty ship
        low_t, high_t = vessel.trim_window_t
        if not low_t - TOLERANCE <= (found_t := trim_t(columns)) <= high_t + TOLERANCE:
            text = f"aft less fore is {found_t:g} t, outside {low_t:g} to {high_t:g}"
            yield Fault("trim_window", text)
