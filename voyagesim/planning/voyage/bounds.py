"""What counting alone says of any plan."""

import math
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.voyage.problem import ON_BOARD, Counts, Problem

_SLACK_T = 1e-6


def _by_trip(problem: Problem, amounts: NDArray[np.generic]) -> NDArray[np.float64]:
    """Sum amounts by origin and destination."""
    legs = len(problem.legs)
    table = np.zeros((legs + 1, legs + 2))
    np.add.at(table, (problem.table["origin"], problem.table["destination"]), amounts)
    return table


def occupancy_bound(problem: Problem, counts: Counts, with_restows: bool) -> int:
    """Count the units that each destination needs on each leg, for its TEU and its weight.

    With no restows it also keeps the units that it has on arrival.
    """
    stacks, units, table = problem.vessel.stacks, problem.level.units, problem.table
    needs = np.zeros((len(problem.legs) + 1, len(problem.legs) + 2), np.int64)
    firsts = [unit.stacks.start for unit in units]
    for amount, limits in (
        (table["teu"], [stack.teu for stack in stacks]),
        (table["weight_t"], [stack.limit_t for stack in stacks]),
    ):
        roomiest_first = [0, *accumulate(sorted(np.add.reduceat(limits, firsts), reverse=True))]
        on_board = _by_trip(problem, amount * counts).cumsum(axis=0)
        needs = np.maximum(needs, np.searchsorted(roomiest_first, on_board - _SLACK_T))
    if not with_restows:
        unit_of = [number for number, unit in enumerate(units) for _ in unit.stacks]
        held = {(unit_of[stack], destination) for stack, destination in problem.arrival_stacks}
        needs = np.maximum(needs, np.bincount([d for _, d in held], minlength=needs.shape[1]))
    return int(np.triu(needs, 1)[1:].sum())


def rolled_bound(problem: Problem) -> int:
    """Bound the worth that slots alone force ashore, by dropping the farthest boxes first."""
    table = problem.table
    joining = _by_trip(problem, table["teu"] * table["count"])
    optional, dropped_teu = np.zeros(joining.shape[1]), 0.0
    for leg in range(1, len(joining)):
        optional += joining[leg]
        room_teu = max(0, problem.vessel.teu - joining[ON_BOARD, leg + 1 :].sum())
        carried = np.diff(np.minimum(optional[leg + 1 :].cumsum(), room_teu), prepend=0)
        dropped_teu += (optional[leg + 1 :] - carried).sum()
        optional[leg + 1 :] = carried
    offered = table[table["origin"] > ON_BOARD]
    return math.floor(dropped_teu * min(offered["worth"] / offered["teu"], default=0))
