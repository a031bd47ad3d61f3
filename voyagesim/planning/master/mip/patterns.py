"""Group the units, bays and boxes that are alike, for the pooled bound."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from voyagesim.planning.master.problem import Batch, Load, Problem
from voyagesim.planning.master.settings import RELAXATIONS


class BoxClass(NamedTuple):
    teu: int
    grams: int


Group = tuple[int, Load]  # a bay's units of one side and one space
Pattern = dict[Group, int]  # how many of each are occupied
Trip = tuple[int, int]  # origin and destination


class BayType(NamedTuple):
    fore_aft: int
    groups: tuple[tuple[Group, int], ...]  # each with its number of units

    @property
    def most_patterns(self) -> int:
        return math.prod(units + 1 for _, units in self.groups)

    def patterns(self) -> Iterator[Pattern]:
        """Yield every way to occupy the bay, but only one of two mirror images."""
        units = dict(self.groups)
        symmetric = _mirrored(units) == units
        for numbers in product(*(range(most + 1) for most in units.values())):
            pattern = {group: n for group, n in zip(units, numbers, strict=True) if n}
            repeats = symmetric and sorted(_mirrored(pattern).items()) < sorted(pattern.items())
            if pattern and not repeats:
                yield pattern


def bay_types(problem: Problem) -> Counter[BayType]:
    types: Counter[BayType] = Counter()
    for indices in problem.bays.values():
        units = [problem.units[index] for index in indices]
        groups = Counter((unit.side, unit.space) for unit in units)
        types[BayType(units[0].fore_aft, tuple(sorted(groups.items())))] += 1
    return types


def blended_cargo(batches: tuple[Batch, ...]) -> dict[tuple[Trip, BoxClass], float]:
    """Count the boxes in a few classes. A box of 12 t is half one of 10 t and half one of 14 t.

    Slots and weight add up as before in any unit, so every plan stays a plan.
    """
    weights = {teu: _few({b.grams for b in batches if b.teu == teu}) for teu in (1, 2)}
    cargo: dict[tuple[Trip, BoxClass], float] = defaultdict(float)
    for batch in batches:
        trip, classes = (batch.origin, batch.destination), weights[batch.teu]
        place = bisect_left(classes, batch.grams)
        heavier, light_share = classes[place], 0.0
        if heavier > batch.grams:
            lighter = classes[place - 1]
            light_share = (heavier - batch.grams) / (heavier - lighter)
            cargo[trip, BoxClass(batch.teu, lighter)] += batch.boxes * light_share
        cargo[trip, BoxClass(batch.teu, heavier)] += batch.boxes * (1 - light_share)
    return dict(cargo)


def _few(weights: set[int]) -> list[int]:
    """Pick the lightest weight, the heaviest, and some evenly between."""
    ordered, steps = sorted(weights), RELAXATIONS.pooled_weights - 1
    if len(ordered) <= steps + 1:
        return ordered
    return [ordered[step * (len(ordered) - 1) // steps] for step in range(steps + 1)]


def _mirrored(pattern: Pattern) -> Pattern:
    return {(-side, space): units for (side, space), units in pattern.items()}
