"""Blocks for the fewest stacks: the master plan's own search, with the boxes on board fixed."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from voyagesim.planning.master.around import Batch, place_around
from voyagesim.planning.voyage.blocks.lots import Indices, Mask
from voyagesim.planning.voyage.blocks.settings import LEAST_IN_TIGHT_BLOCKS
from voyagesim.planning.voyage.problem import ON_QUAY, Problem
from voyagesim.planning.voyage.settings import Budget
from voyagesim.planning.voyage.solution import ASHORE, Blocks, Layout

_GRAMS_PER_T = 1e6


def tight_blocks(problem: Problem, fixed: Layout, wanted: Mask, budget: Budget) -> Blocks | None:
    """Give each port units of its own. There are no blocks if the ship is far too full for that.

    The master plan counts calls from 0, and a voyage's problem from 1.
    """
    level, loose = problem.level, wanted & ~fixed.carried
    firsts = np.array([unit.stacks.start for unit in level.units])
    table, counts = problem.table, problem.counts_of(loose)
    grams = np.maximum(1, np.rint(table["weight_t"] * _GRAMS_PER_T)).astype(np.int64)
    figures = table["origin"] - 1, table["destination"] - 1, table["teu"], grams, counts
    batches = [Batch(*row) for row in np.column_stack(figures)[counts > 0].tolist()]
    aboard = _aboard(problem, fixed, firsts)
    placed = place_around(
        problem.vessel,
        level,
        len(problem.legs),
        aboard,
        batches,
        LEAST_IN_TIGHT_BLOCKS,
        budget.tight_effort,
    )
    if placed is None:
        return None
    boxes = np.flatnonzero(loose)
    trips = table[problem.consignment_of[boxes[placed != ASHORE]]]
    starts = np.zeros((len(firsts), len(problem.legs) + 1, len(problem.legs) + 2), np.bool_)
    starts[placed[placed != ASHORE], trips["origin"], trips["destination"]] = True
    legs, ports = np.ogrid[: starts.shape[1], : starts.shape[2]]
    given = np.logical_or.accumulate(starts, axis=1) & (legs < ports)
    given = given.repeat([len(unit.stacks) for unit in level.units], axis=0)
    for stack, destination in problem.arrival_stacks:
        given[stack, :destination, destination] = True
    return Blocks.around(problem, given, boxes, placed, firsts)


def _aboard(problem: Problem, fixed: Layout, firsts: Indices) -> list[tuple[int, Batch]]:
    """List each unit's boxes in transit, as batches of a mean weight.

    A unit that arrives mixed belongs to each of its ports in turn, the nearest first.
    """
    boxes = np.flatnonzero(fixed.stack[:, ON_QUAY] != ASHORE)
    units = np.searchsorted(firsts, fixed.stack[boxes, ON_QUAY], "right") - 1
    table = problem.table[problem.consignment_of[boxes]][["destination", "teu", "weight_t"]]
    held: dict[int, list[tuple[int, int, float]]] = defaultdict(list)
    for unit, box in zip(units.tolist(), table.tolist(), strict=True):
        held[unit].append(box)
    aboard = []
    for unit, cargo in held.items():
        for origin, port in pairwise([ON_QUAY, *sorted({box[0] for box in cargo})]):
            for size in 1, 2:
                if weights_t := [t for to, teu, t in cargo if to >= port and teu == size]:
                    grams = max(1, round(sum(weights_t) / len(weights_t) * _GRAMS_PER_T))
                    aboard.append((unit, Batch(origin - 1, port - 1, size, grams, len(weights_t))))
    return aboard
