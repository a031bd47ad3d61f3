"""Gilmore and Gomory's bound: cover some cargo with whole loads of one unit, in any fractions.

It sees the room that boxes leave unused because none is small enough, which counting does not.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from voyagesim.planning.common.program import Program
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
    program = Program()
    units = program.add_columns([math.inf] * len(loads), gain=-1)
    for (_, count), in_each_load in zip(stock, zip(*loads, strict=True), strict=True):
        program.add_row(units, in_each_load, least=count)
    answer = program.solve_relaxed()
    return math.ceil(-answer.bound - RELAXATIONS.tolerance) if answer.is_proven else 0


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
