"""Solve a program with SCIP or CBC, or write it as a file for another solver."""

import math
import time
from typing import Any, Literal

from voyagesim.model.results.master import Backend
from voyagesim.planning.common.program import pywraplp
from voyagesim.planning.master.paper.formulation import Answer, Program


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
        low, high, factors = row.in_tonnes()
        constraint = solver.Constraint(low, high, row.name)
        for index, factor in factors.items():
            constraint.SetCoefficient(columns[index], factor)
    for index in program.objective:
        solver.Objective().SetCoefficient(columns[index], 1)
    solver.Objective().SetMinimization()
    return solver


def solve_until(program: Program, backend: Backend, deadline: float, enough: int) -> Answer:
    """Solve until the deadline. It ignores Ctrl-C, so call it in a process of its own."""
    solver = _load(program, backend)
    began = time.perf_counter()
    solver.SetTimeLimit(max(1, round(1000 * (deadline - began))))
    if enough and backend == "scip":
        solver.SetSolverSpecificParametersAsString(f"limits/primal = {enough + 0.5}")
    status = solver.Solve()
    if status not in (solver.OPTIMAL, solver.FEASIBLE):
        # CBC says "infeasible" when time runs out in its presolve, and may stop somewhat early.
        cut_short = backend == "cbc" and time.perf_counter() > (began + deadline) / 2
        return Answer(None, 0, infeasible=status == solver.INFEASIBLE and not cut_short)
    values = [round(column.solution_value()) for column in solver.variables()]
    bound = math.ceil(max(0.0, solver.Objective().BestBound()) - 1e-6)
    return Answer(values, bound, infeasible=False)
