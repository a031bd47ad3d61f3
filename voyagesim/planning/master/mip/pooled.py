"""A bound that knows of balance: count the bays that follow each pattern, and pool their cargo.

A bay with three stacks to port and two to starboard cannot fill all five, and the fore half must
weigh what the aft half does. The full model proves that slowly, as its bays and units can be
swapped in countless ways. Here they have no names, so there is nothing to swap.

Every plan is a solution of this model, in which boxes may be cut and may move at each call
between units of equal space. Its bound is therefore valid.
"""

import math
from collections import defaultdict
from typing import Any

from voyagesim.planning.common.program import pywraplp, run_scip
from voyagesim.planning.master.mip.patterns import BoxClass, Pattern, bay_types, blended_cargo
from voyagesim.planning.master.problem import GRAMS_PER_T, NO_LIMIT, OPEN, Load, Needs, Problem
from voyagesim.planning.master.settings import RELAXATIONS

Sum = Any  # of variables; OR-Tools gives these no types
Boxes = list[tuple[BoxClass, Sum]]
# Sums that must be zero: units (None) and boxes counted by pattern, less those by destination.
Tally = dict[tuple[Load, BoxClass | None], list[Sum]]


def pooled_bound(problem: Problem, needs: Needs, legs: range, effort: float) -> int:
    """Return a lower bound on the units that any plan occupies on these legs."""
    known = sum(needs.by_leg[leg] for leg in legs)
    model = _Pooled(problem, legs)
    if model.size > RELAXATIONS.largest_pooled:
        return known
    for leg in legs:
        model.add_destinations(leg, needs)
        model.add_bays(leg)
    return max(known, model.bound(math.ceil(RELAXATIONS.pooled_nodes * effort)))


class _Pooled:
    def __init__(self, problem: Problem, legs: range) -> None:
        self._problem, self._legs = problem, legs
        self._solver = solver = pywraplp.Solver.CreateSolver("SCIP")
        self._bay_types = bay_types(problem)
        self._spaces = sorted({unit.space for unit in problem.units})
        self._units: dict[tuple[Load, int, int], Sum] = {}  # by leg and destination too
        # Each trip's boxes are shared out among the spaces once, for all of its legs.
        self._boxes: dict[tuple[Load, int, int], Boxes] = defaultdict(list)
        for ((origin, destination), box), count in blended_cargo(problem.batches).items():
            if sailed := range(max(origin, legs.start), min(destination, legs.stop)):
                shares = {space: solver.NumVar(0, math.inf, "") for space in self._spaces}
                solver.Add(solver.Sum(shares.values()) == count)
                for space, share in shares.items():
                    for leg in sailed:
                        self._boxes[space, leg, destination].append((box, share))

    @property
    def size(self) -> int:
        groups = sum(bay.most_patterns * len(bay.groups) for bay in self._bay_types)
        classes = {box for boxes in self._boxes.values() for box, _ in boxes}
        return groups * len(classes) * len(self._legs)

    def add_destinations(self, leg: int, needs: Needs) -> None:
        """Give each destination units of its own, which it keeps until it is reached."""
        solver, on_leg = self._solver, []
        for destination in self._destinations(leg):
            own = []
            for space in self._spaces:
                units = self._units[space, leg, destination] = solver.IntVar(0, math.inf, "")
                self._fit(self._boxes[space, leg, destination], space, units)
                solver.Add(units >= self._units.get((space, leg - 1, destination), 0))
                own.append(units)
            solver.Add(solver.Sum(own) >= needs.by_destination[leg, destination])
            on_leg += own
        solver.Add(solver.Sum(on_leg) >= needs.by_leg[leg])

    def add_bays(self, leg: int) -> None:
        """Share out a leg's units and boxes among the bays' patterns, and limit the trim."""
        solver = self._solver
        tally: Tally = defaultdict(list)
        for space in self._spaces:
            for destination in self._destinations(leg):
                key = space, leg, destination
                _count(tally, space, self._units[key], self._boxes[key], sign=-1)
        trim_t = []
        for bay_type, count in self._bay_types.items():
            following = []
            for pattern in bay_type.patterns():
                following.append(solver.IntVar(0, count, ""))
                trim_t.append(bay_type.fore_aft * self._load(pattern, following[-1], tally))
            solver.Add(solver.Sum(following) <= count)
        for terms in tally.values():
            solver.Add(solver.Sum(terms) == 0)
        if any(box for _, box in tally) and self._problem.trim_grams[leg] != OPEN:
            low, high = self._problem.trim_grams[leg]
            solver.Add(solver.Sum(trim_t) >= low / GRAMS_PER_T)
            solver.Add(solver.Sum(trim_t) <= high / GRAMS_PER_T)

    def bound(self, nodes: int) -> int:
        solver = self._solver
        solver.Minimize(solver.Sum(self._units.values()))
        if run_scip(solver, nodes) not in (solver.OPTIMAL, solver.FEASIBLE):
            return 0
        return math.ceil(float(max(0.0, solver.Objective().BestBound()) - RELAXATIONS.tolerance))

    def _destinations(self, leg: int) -> list[int]:
        return [destination for on, destination in self._problem.aboard if on == leg]

    def _load(self, pattern: Pattern, bays: Sum, tally: Tally) -> Sum:
        """Fill the bays that follow one pattern. Returns their tonnes."""
        solver, weights_t, heel_t = self._solver, [], []
        classes = sorted({box for _, box in tally if box is not None})
        for (side, space), units in pattern.items():
            boxes = [(box, solver.NumVar(0, math.inf, "")) for box in classes]
            self._fit(boxes, space, units * bays)
            _count(tally, space, units * bays, boxes, sign=1)
            weights_t.append(self._tonnes(boxes))
            heel_t.append(side * weights_t[-1])
        if self._problem.side_grams < NO_LIMIT:
            limit_t = self._problem.side_grams / GRAMS_PER_T * bays
            solver.Add(solver.Sum(heel_t) <= limit_t)
            solver.Add(solver.Sum(heel_t) >= -limit_t)
        return solver.Sum(weights_t)

    def _fit(self, boxes: Boxes, space: Load, units: Sum) -> None:
        solver = self._solver
        solver.Add(solver.Sum(box.teu * count for box, count in boxes) <= space.teu * units)
        if 2 * space.forties < space.teu:
            forties = solver.Sum(count for box, count in boxes if box.teu == 2)
            solver.Add(forties <= space.forties * units)
        if space.grams < NO_LIMIT:
            solver.Add(self._tonnes(boxes) <= space.grams / GRAMS_PER_T * units)

    def _tonnes(self, boxes: Boxes) -> Sum:
        return self._solver.Sum(box.grams / GRAMS_PER_T * count for box, count in boxes)


def _count(tally: Tally, space: Load, units: Sum, boxes: Boxes, sign: int) -> None:
    for box, amount in [(None, units), *boxes]:
        tally[space, box].append(sign * amount)
