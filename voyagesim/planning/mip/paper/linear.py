"""A program on SCIP, HiGHS or CBC, or as a file for another solver."""

import math
import time
from typing import Any, Literal

from ortools.linear_solver import pywraplp

from voyagesim.model.master import Backend
from voyagesim.planning.master.problem import GRAMS_PER_T
from voyagesim.planning.mip.paper.formulation import Answer, Program

_STOP_AT = {"scip": "limits/primal = {}", "highs": "objective_target = {}"}


def as_text(program: Program, form: Literal["mps", "lp"]) -> str:
    solver = _load(program, "scip")
    if form == "lp":
        return str(solver.ExportModelAsLpFormat(False))
    return str(solver.ExportModelAsMpsFormat(False, False))


def _load(program: Program, backend: Backend) -> Any:
    solver = pywraplp.Solver.CreateSolver(backend.upper())
    if solver is None:
        raise RuntimeError(f"this build of OR-Tools has no {backend}")
    columns = [solver.IntVar(low, high, name) for name, low, high in program.columns]
    for row in program.rows:
        scale = GRAMS_PER_T if row.in_grams else 1
        low = -math.inf if row.low is None else row.low
        constraint = solver.Constraint(low / scale, row.high / scale, row.name)
        for index, factor in row.factors.items():
            constraint.SetCoefficient(columns[index], factor / scale)
    for index in program.objective:
        solver.Objective().SetCoefficient(columns[index], 1)
    solver.Objective().SetMinimization()
    return solver


def solve_until(program: Program, backend: Backend, deadline: float, enough: int) -> Answer:
    """For a process of its own: nothing here answers Ctrl-C, and HiGHS prints a banner."""
    solver = _load(program, backend)
    solver.SetTimeLimit(max(1, round(1000 * (deadline - time.perf_counter()))))
    if enough and backend in _STOP_AT:
        solver.SetSolverSpecificParametersAsString(_STOP_AT[backend].format(enough + 0.5))
    status = solver.Solve()
    if status not in (solver.OPTIMAL, solver.FEASIBLE):
        return Answer(None, 0, infeasible=status == solver.INFEASIBLE)
    values = [round(column.solution_value()) for column in solver.variables()]
    bound = math.ceil(max(0.0, solver.Objective().BestBound()) - 1e-6)
    return Answer(values, bound, infeasible=False)
