"""Where to put the cargo, by granularity: the same arcs, with the ship cut into units.

Levels are solved from bays down while the budget lasts, each within the units that the one before
used. Boxes that already have a place stay there. The answer only guides the search, which deals in
whole boxes, so the models are solved in fractions and their limits of balance are soft.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.granularity import Level, levels
from voyagesim.planning.common.program import Program, Values
from voyagesim.planning.voyage.limits import takes
from voyagesim.planning.voyage.problem import Problem
from voyagesim.planning.voyage.solution import ASHORE, Allotment, Layout

Mask = NDArray[np.bool_]

# What the objective takes off, beside 1 for each TEU that is placed.
_BREACH_T = 0.01
_UNEVEN_T = 0.001
_LEANING_TM = 0.0002
_CRANE_MOVE = 0.01
_NEW_UNIT = 0.005  # for each TEU in a unit that does not yet hold its destination
_TRACE = 1e-6


def allot(problem: Problem, placed: Layout, wanted: Mask, columns: int) -> Allotment | None:
    """The granularity heuristic: of the levels solved, keep the finest that places most."""
    cargo = _Cargo(problem, placed, wanted & ~placed.carried)
    open_to = np.ones((len(cargo.count), len(problem.vessel.stacks)), np.bool_)
    best: tuple[int, Level, Values] | None = None
    for level in levels(problem.vessel):
        model = _Model(cargo, level, open_to, columns)
        columns -= model.size
        if columns < 0 or not model.size or (boxes := model.solve()) is None:
            break
        teu = round(cargo.teu @ boxes.sum(axis=1))
        if best is None or teu >= best[0]:
            best = teu, level, boxes
        open_to = (boxes > _TRACE)[:, model.unit_of]
        if len(level.units) == len(problem.level.units):
            break
    return best and Allotment(best[1], cargo.deal(best[2]))


class _Cargo:
    """The boxes to place, in lots of one trip and kind, and what each stack holds already."""

    def __init__(self, problem: Problem, placed: Layout, loose: Mask) -> None:
        self.problem, self._placed = problem, placed
        self._table = table = problem.table[problem.consignment_of]
        self._loose = np.flatnonzero(loose)
        kinds = table[self._loose][["origin", "destination", "teu", "reefer"]].tolist()
        lots: dict[tuple[int, ...], int] = {}
        self._lot_of = np.array([lots.setdefault(kind, len(lots)) for kind in kinds], np.int64)
        self.origin, self.destination, self.teu, self.reefer = np.array([*lots]).reshape(-1, 4).T
        self.count = np.bincount(self._lot_of)
        self.weight_t = np.bincount(self._lot_of, table["weight_t"][self._loose]) / self.count
        lightest = dict(zip(self._lot_of.tolist(), self._loose.tolist(), strict=True))
        self.pattern = [problem.boxes[lightest[lot]] for lot in range(len(lots))]

    def held(self, leg: int, field: str | None, boxes: Mask | bool = True) -> Values:
        """A sum for each stack, over the boxes that stand in it on a leg."""
        stack = self._placed.stack[:, leg]
        there = (stack != ASHORE) & boxes
        amounts = self._table[field][there] if field else None
        return np.bincount(stack[there], amounts, len(self.problem.vessel.stacks)).astype(float)

    def boxes_where(self, field: str, call: int) -> Mask:
        return np.asarray(self._table[field] == call)

    def rides(self, leg: int) -> Mask:
        arcs = set(self.problem.flows.active_arcs(leg))
        trips = zip(self.origin.tolist(), self.destination.tolist(), strict=True)
        return np.array([trip in arcs for trip in trips])

    def deal(self, boxes: Values) -> NDArray[np.int64]:
        """A unit for each box. Units take turns, so that each gets its share of the heavy ones."""
        unit = np.full(len(self._table), ASHORE)
        for lot, shares in enumerate(boxes):
            counts = np.diff(np.rint(np.cumsum(shares)), prepend=0).astype(np.int64)
            turns = np.concatenate(
                [(np.arange(count) + 0.5) / count for count in counts if count] or [[]]
            )
            units = np.repeat(np.arange(len(counts)), counts)[np.argsort(turns, kind="stable")]
            unit[self._loose[self._lot_of == lot][: len(units)]] = units
        return unit


class _Model:
    """One level. A column is the boxes of one lot in one unit."""

    def __init__(self, cargo: _Cargo, level: Level, open_to: Mask, most_columns: int) -> None:
        self._cargo, self._level, self._vessel = cargo, level, cargo.problem.vessel
        stacks = self._vessel.stacks
        self.unit_of = np.repeat(np.arange(len(level.units)), [len(u.stacks) for u in level.units])
        self._firsts = [unit.stacks.start for unit in level.units]
        may = open_to[:, self._firsts]
        self.size = int(may.sum())
        if self.size <= most_columns:
            for lot, unit in np.argwhere(may).tolist():
                may[lot, unit] = any(
                    takes(stacks[s], cargo.pattern[lot]) for s in level.units[unit].stacks
                )
        self._lot, self._unit = np.nonzero(may)
        self._program = Program()

    def solve(self) -> Values | None:
        """Boxes by lot and unit."""
        cargo, problem = self._cargo, self._cargo.problem
        gain = cargo.teu[self._lot] * (1 - _NEW_UNIT * self._opens_unit())
        self._columns = self._program.add_columns(cargo.count[self._lot], gain)
        for lot, count in enumerate(cargo.count):
            self._program.add_row(self._columns, self._lot == lot, most=count)
        for leg in range(1, len(problem.legs) + 1):
            rides = cargo.rides(leg)[self._lot]
            if not rides.any():
                continue
            if (cargo.origin == leg).any():  # a unit fills up only at a call that loads
                self._capacity(leg, rides)
            weight_t, held_t = cargo.weight_t[self._lot] * rides, cargo.held(leg, "weight_t")
            for levers, least, most, price in self._balance(weight_t, held_t):
                now = float(levers @ held_t)
                factors = self._mean(levers)[self._unit] * weight_t
                if factors.any():
                    self._program.add_soft_row(
                        self._columns, factors, least - now, most - now, price
                    )
        for call in range(1, len(problem.legs) + 2) if problem.aim == "seaworthy" else ():
            self._cranes(call)
        if (values := self._program.solve_relaxed().values) is None:
            return None
        boxes = np.zeros((len(cargo.count), len(self._level.units)))
        boxes[self._lot, self._unit] = values[self._columns]
        return boxes

    def _sum(self, by_stack: Values | list[float]) -> Values:
        return np.add.reduceat(np.asarray(by_stack, float), self._firsts)

    def _mean(self, by_stack: Values) -> Values:
        return np.asarray(self._sum(by_stack) / np.bincount(self.unit_of))

    def _opens_unit(self) -> Mask:
        cargo = self._cargo
        holds = [
            self._sum(cargo.held(origin, None, cargo.boxes_where("destination", destination))) > 0
            for origin, destination in zip(cargo.origin, cargo.destination, strict=True)
        ]
        return np.asarray(~np.array(holds)[self._lot, self._unit])

    def _capacity(self, leg: int, rides: Mask) -> None:
        """Slots, stack weight and plugs, in each unit."""
        cargo, stacks = self._cargo, self._vessel.stacks
        for field, limits in (
            ("teu", [stack.teu for stack in stacks]),
            ("weight_t", [stack.limit_t for stack in stacks]),
            ("reefer", [stack.plugs for stack in stacks]),
        ):
            use = getattr(cargo, field)[self._lot] * rides
            room = self._sum(np.maximum(0, limits - cargo.held(leg, field)))
            most = np.bincount(self._unit, use * cargo.count[self._lot], len(room))
            for unit in np.flatnonzero(most > room):
                self._program.add_row(self._columns, use * (self._unit == unit), most=room[unit])

    def _balance(
        self, weight_t: Values, held_t: Values
    ) -> Iterator[tuple[Values, float, float, float]]:
        """A lever for each stack, the range of their moment, and the price of leaving it."""
        vessel, stacks = self._vessel, self._vessel.stacks
        bay = np.array([stack.bay_index for stack in stacks])
        if vessel.trim_window_t:
            yield np.array([stack.end for stack in stacks]), *vessel.trim_window_t, _BREACH_T
        if (limit_t := vessel.side_difference_t) is not None and self._level.units_per_bay > 1:
            side = np.array([stack.side for stack in stacks])
            for index in range(vessel.bays):
                yield side * (bay == index), -limit_t, limit_t, _BREACH_T
        if hull := vessel.hull:
            level_tm = -hull.lightship_t * hull.lightship_x_m
            yield (
                np.array([s.x_m + hull.cargo_x_m for s in stacks]),
                level_tm,
                level_tm,
                _LEANING_TM,
            )
            yield np.array([stack.y_m for stack in stacks]), 0, 0, _LEANING_TM
        if self._cargo.problem.aim == "seaworthy":
            share = np.bincount(bay, [stack.teu for stack in stacks]) / vessel.teu
            for index in range(vessel.bays):
                yield (bay == index) - share[index], 0, 0, _UNEVEN_T

    def _cranes(self, call: int) -> None:
        """No two neighbouring bays should have more than one crane's share of the moves."""
        cargo, cranes = self._cargo, self._cargo.problem.cranes[call - 1]
        handled = ((cargo.origin == call) | (cargo.destination == call))[self._lot]
        if not handled.any():
            return
        moves = cargo.held(call - 1, None, cargo.boxes_where("destination", call))
        if call <= len(cargo.problem.legs):
            moves += cargo.held(call, None, cargo.boxes_where("origin", call))
        bay = np.array([stack.bay_index for stack in self._vessel.stacks])
        for first in range(self._vessel.bays - 1):
            excess = ((bay == first) | (bay == first + 1)) - 1 / cranes
            factors = self._mean(excess)[self._unit] * handled
            self._program.add_soft_row(
                self._columns, factors, -math.inf, -excess @ moves, _CRANE_MOVE
            )
