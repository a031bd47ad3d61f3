"""Gilmore and Gomory's bound: cover some cargo with whole loads of one unit, in any fractions.

It sees the room that boxes leave unused because none is small enough, which counting does not.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from voyagesim.planning.common.program import pywraplp
from voyagesim.planning.master.problem import Batch, Room
from voyagesim.planning.master.settings import RELAXATIONS

Stock = list[tuple[tuple[int, int], int]]  # the TEU and grams of a box, and how many there are


def packing_bound(room: Room, cargo: Iterable[Batch]) -> int:
    """Bound the units that the cargo needs. Return 0 if there are too many ways to fill one."""
    boxes: Counter[tuple[int, int]] = Counter()
    for batch in cargo:
        boxes[batch.teu, batch.grams] += batch.boxes
    if len(boxes) > RELAXATIONS.most_packed_classes:
        return 0
    stock = sorted(boxes.items(), reverse=True)
    loads = list(islice(_loads(stock, room.teu, room.grams), RELAXATIONS.most_loads + 1))
    if len(loads) > RELAXATIONS.most_loads:
        return 0
    solver = pywraplp.Solver.CreateSolver("GLOP")
    demands = [solver.Constraint(count, math.inf) for _, count in stock]
    for load in loads:
        units = solver.NumVar(0, math.inf, "")
        solver.Objective().SetCoefficient(units, 1)
        for demand, count in zip(demands, load, strict=True):
            demand.SetCoefficient(units, count)
    if solver.Solve() != solver.OPTIMAL:
        return 0
    return math.ceil(float(solver.Objective().Value() - RELAXATIONS.tolerance))


def _loads(stock: Stock, teu: int, grams: int) -> Iterator[tuple[int, ...]]:
    """Yield each way to fill a unit, as boxes of each class. The last class takes what is left."""
    ((box_teu, box_grams), count), *rest = stock
    most = min(count, teu // box_teu, grams // box_grams)
    if not rest:
        yield (most,)
        return
    for taken in range(most + 1):
        for others in _loads(rest, teu - taken * box_teu, grams - taken * box_grams):
            yield taken, *others
