"""Build the voyage MIP over a window, solve it from the search's plan, and read the answer."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python.cp_model import CpModel, CpSolver

from voyagesim.planning.common import cpsat
from voyagesim.planning.voyage.mip.constraints import Constraints
from voyagesim.planning.voyage.mip.objective import add_objective
from voyagesim.planning.voyage.mip.variables import Variables
from voyagesim.planning.voyage.mip.window import Window
from voyagesim.planning.voyage.search.state import ASHORE, State

# The models are small and start from a good plan, so a long presolve does not pay.
_PARAMETERS = {
    "max_presolve_iterations": 1,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "keep_all_feasible_solutions_in_presolve": True,
}


class Result(NamedTuple):
    berth: NDArray[np.int32] | None  # None if the work ran out before any answer
    is_optimal: bool  # within the window


def build(state: State, window: Window, bound: int) -> tuple[CpModel, Variables]:
    model = CpModel()
    variables = Variables(model, state, window)
    Constraints(model, state, window, variables).add_all()
    add_objective(model, state, window, variables, bound)
    return model, variables


def solve_window(state: State, window: Window, bound: int, work: float) -> Result:
    model, variables = build(state, window, bound)
    status, solver = cpsat.solve(model, work, **_PARAMETERS)
    if status not in ("optimal", "feasible"):
        return Result(None, False)
    return Result(_berths(state, window, variables, solver), status == "optimal")


def _berths(
    state: State, window: Window, variables: Variables, solver: CpSolver
) -> NDArray[np.int32]:
    berth = state.berth.copy()
    for kind, boxes in window.free.items():
        berth[boxes] = ASHORE
        waiting = iter(boxes)
        for stack, counts in variables.count.items():
            for _ in range(solver.value(counts[kind]) if kind in counts else 0):
                box = next(waiting)
                berth[box, kind.origin : kind.end] = 2 * stack
                berth[box, kind.origin] += 1
    return berth
