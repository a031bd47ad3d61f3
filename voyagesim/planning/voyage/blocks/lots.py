"""The cargo as the block model sees it: lots to be placed, and boxes that have their stacks."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.cargo.box import Box
from voyagesim.model.ship.vessel import Stack
from voyagesim.planning.voyage.blocks.settings import SMALLEST_CLASSED, WEIGHT_CLASSES
from voyagesim.planning.voyage.limits import takes
from voyagesim.planning.voyage.problem import Problem
from voyagesim.planning.voyage.solution import ASHORE, Layout

Mask = NDArray[np.bool_]
Figures = NDArray[np.float64]
Indices = NDArray[np.int64]

DANGEROUS = 0  # no box is bound for call 0, so that port stands for dangerous goods
_GOLDEN_RATIO = 0.6180339887  # its multiples are spread evenly, however few are taken


class Lots:
    """Boxes of one arc, one weight class and the same needs. Each array goes by lot."""

    def __init__(self, problem: Problem, boxes: Mask) -> None:
        self.boxes = np.flatnonzero(boxes)
        table = problem.table[problem.consignment_of[self.boxes]]
        keys = _lot_keys(problem, problem.consignment_of[self.boxes])
        _, first, self._lot_of = np.unique(keys, return_index=True, return_inverse=True)
        self._box_teu = table["teu"]
        self.origin, self.destination = table["origin"][first], table["destination"][first]
        self.teu = np.bincount(self._lot_of, table["teu"]).astype(float)
        self.twenties = np.bincount(self._lot_of, table["teu"] == 1)
        self.patterns = [problem.boxes[box] for box in self.boxes[first].tolist()]
        self.is_empty = table["empty"][first] > 0
        # What each TEU of the lot brings with it.
        self.weight_t = np.bincount(self._lot_of, table["weight_t"]) / self.teu
        self.moves = np.bincount(self._lot_of) / self.teu
        self.reefers = self.moves * table["reefer"][first]
        self.rides = np.zeros((len(first), len(problem.legs) + 1), np.bool_)  # by leg too
        for leg in range(1, len(problem.legs) + 1):
            self.rides[:, leg] = np.isin(
                problem.consignment_of[self.boxes[first]], problem.flows.cargo_on(leg)
            )
        self.ports = self.destination[:, None] == np.arange(len(problem.legs) + 2)  # by port too
        self.ports[:, DANGEROUS] = [bool(box.imdg) for box in self.patterns]

    def may_stand_in(self, stacks: tuple[Stack, ...]) -> Mask:
        """Say, by lot and stack, where its needs are met. The model minds size and weight."""
        may = np.ones((len(self.teu), len(stacks)), np.bool_)
        has_room = np.array([stack.room_for_45ft for stack in stacks])
        for lot, box in enumerate(self.patterns):
            if any(_needs(box)[1:]):
                small = replace(box, size=20, weight_t=0)
                may[lot] = [takes(stack, small) for stack in stacks]
                may[lot] &= has_room | (not box.is_45ft or not (may[lot] & has_room).any())
        return may

    def clashes(self) -> Mask:
        """Say of each pair whether the later would block the earlier, or stand on its empties."""
        origin, destination = self.origin[:, None], self.destination[:, None]
        comes_later = (origin < self.origin) & (self.origin < destination)
        harms = (destination < self.destination) | (self.is_empty[:, None] & ~self.is_empty)
        return np.asarray(comes_later & harms | (comes_later & harms).T)

    def by_port(self, teu: Figures) -> Figures:
        """Turn TEU by lot and unit into TEU by unit, leg and port."""
        return np.asarray((teu.T[:, None, :] * self.rides.T) @ self.ports)

    def deal(self, teu: Figures) -> Indices:
        """Give each box a unit, or ASHORE, from the TEU by lot and unit."""
        units = np.empty(len(self.boxes), np.int64)
        for lot, shares in enumerate(teu):
            boxes = np.flatnonzero(self._lot_of == lot)
            # Boxes come in order of weight, and each unit should get some of all.
            boxes = boxes[np.argsort(np.arange(len(boxes)) * _GOLDEN_RATIO % 1)]
            middles = np.cumsum(self._box_teu[boxes]) - self._box_teu[boxes] / 2
            units[boxes] = np.searchsorted(np.cumsum(shares), middles)
        return np.where(units < teu.shape[1], units, ASHORE)


def _needs(box: Box) -> tuple[object, ...]:
    return box.empty, box.reefer, box.hazards, box.bears_nothing, box.is_45ft


def _lot_keys(problem: Problem, consignment: Indices) -> Indices:
    """Number the boxes of these consignments so that those of one lot are equal."""
    kinds: dict[object, int] = {}
    keys = ((each.origin, each.destination, _needs(each.box)) for each in problem.consignments)
    kind = np.array([kinds.setdefault(key, len(kinds)) for key in keys], np.int64)[consignment]
    table = problem.table[consignment]
    order = np.lexsort((table["weight_t"] / table["teu"], kind))
    lighter_teu = np.empty(len(kind))  # in this kind and those before it
    lighter_teu[order] = np.cumsum(table["teu"][order]) - table["teu"][order] / 2
    teu = np.bincount(kind, table["teu"])
    rank = (lighter_teu - (np.cumsum(teu) - teu)[kind]) / teu[kind]
    is_large = teu[kind] > SMALLEST_CLASSED * problem.vessel.teu / problem.vessel.bays
    weight_class = (rank * WEIGHT_CLASSES).astype(np.int64) * (is_large & (table["empty"] == 0))
    return np.asarray(kind * WEIGHT_CLASSES + weight_class)


class Held:
    """What the boxes of a layout bring to each stack. Each array goes by stack and leg."""

    def __init__(self, problem: Problem, placed: Layout) -> None:
        box, leg = np.nonzero(placed.stack != ASHORE)
        owner, stack = problem.consignment_of[box], placed.stack[box, leg]
        table, calls = problem.table[owner], len(problem.legs) + 2
        is_dangerous = np.array([bool(each.box.imdg) for each in problem.consignments])[owner]
        shape = len(problem.vessel.stacks), calls - 1, calls

        def total(amounts: NDArray[np.generic], *index: NDArray[np.integer]) -> Figures:
            axes = shape[: len(index)]
            sums = np.bincount(np.ravel_multi_index(index, axes), amounts, math.prod(axes))
            return sums.reshape(axes).astype(float)

        self.weight_t = total(table["weight_t"], stack, leg)
        self.reefers = total(table["reefer"], stack, leg)
        self.loaded = total(leg == table["origin"], stack, leg)
        self.leaving = total(leg + 1 == table["destination"], stack, leg)
        self.by_port = total(table["teu"], stack, leg, table["destination"])  # by port too
        self.teu = self.by_port.sum(axis=2)
        self.by_port[:, :, DANGEROUS] = total(table["teu"] * is_dangerous, stack, leg)
