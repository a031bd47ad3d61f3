"""Lower bounds on the units of a master plan, from counting slots and weight."""

import math
from bisect import bisect_left
from itertools import accumulate

import numpy as np

from voyagesim.planning.master.problem import Batch, Load, Needs, Problem, Room


def count_needs(problem: Problem) -> Needs:
    """Count the units that each destination needs on each leg, for its TEU and its weight."""
    shelf = _Shelf(problem.units)
    by_destination: dict[tuple[int, int], int] = {}
    by_leg = []
    for leg in range(problem.legs):
        cargo = {
            destination: [problem.batches[index] for index in problem.aboard[leg, destination]]
            for destination in range(leg + 1, problem.legs + 1)
            if (leg, destination) in problem.aboard
        }
        needs = {
            (leg, destination): shelf.units_for(batches) for destination, batches in cargo.items()
        }
        by_destination |= needs
        by_leg.append(sum(needs.values()))
        if cargo and shelf.is_uneven and by_leg[leg] <= len(problem.units):
            pooled = shelf.units_for([batch for batches in cargo.values() for batch in batches])
            shared = shelf.units_when_shared([Load.of(batches) for batches in cargo.values()])
            by_leg[leg] = max(by_leg[leg], pooled, shared)
    return Needs(by_destination, by_leg)


def pooled_needs(problem: Problem) -> Needs:
    """Count the units that each leg needs if destinations may share a unit."""
    shelf = _Shelf(problem.units)
    cargo = map(problem.cargo_on, range(problem.legs))
    return Needs({}, [shelf.units_for(batches) if batches else 0 for batches in cargo])


def roomiest(units: list[Room]) -> Load:
    """Return the most that any of these units holds, in each measure."""
    return Load(*(max((unit[measure] for unit in units), default=0) for measure in range(3)))


class _Shelf:
    """The ship's units, roomiest first by each measure."""

    def __init__(self, units: tuple[Room, ...]) -> None:
        rooms = [unit.space for unit in units]
        self.is_uneven = len(set(rooms)) > 1
        self._units = units
        self._totals: list[list[int]] = [
            list(accumulate(sorted(measure, reverse=True), initial=0))
            for measure in zip(*rooms, strict=True)
        ]

    def units_for(self, cargo: list[Batch]) -> int:
        load = Load.of(cargo)
        # Boxes of 7, 14 and 21 t can use only 119 t of 120.
        step = math.gcd(*(batch.grams for batch in cargo))
        usable_grams = max(step, self._totals[2][1] // step * step)
        return max(-(-load.grams // usable_grams), *map(bisect_left, self._totals, load))

    def units_when_shared(self, loads: list[Load]) -> int:
        """Count the fewest units for these loads, which must share out the largest units.

        Each smaller unit counts as the roomiest of the smaller ones, which keeps the bound valid.
        """
        most_teu = self._totals[0][1]
        large = [unit for unit in self._units if unit.teu == most_teu]
        large_room = roomiest(large)
        small_room = roomiest([unit for unit in self._units if unit.teu < most_teu])
        too_many = len(self._units) + 1
        fewest = np.zeros(len(large) + 1, np.int64)  # by how many large ones may be taken
        for load in loads:
            after = np.full_like(fewest, too_many)
            for taken in range(len(fewest)):
                left = [
                    amount - taken * room for amount, room in zip(load, large_room, strict=True)
                ]
                small = max(_units_for(*pair) for pair in zip(left, small_room, strict=True))
                with_these = fewest[: len(fewest) - taken] + taken + min(small, too_many)
                np.minimum(after[taken:], with_these, out=after[taken:])
                if not small:
                    break
            fewest = after
        return int(fewest[-1])


def _units_for(amount: int, room: int) -> int:
    """Count the units for an amount. A room of 0 counts as 1, which keeps the bound valid."""
    return max(0, -(-amount // max(1, room)))
