"""Solve a program with CP-SAT."""

import time
from math import inf

from voyagesim.planning.common import cpsat
from voyagesim.planning.common.cpsat import cp_model
from voyagesim.planning.master.paper.formulation import Answer, Program


def solve(program: Program, work: float = inf, deadline: float = inf, enough: int = 0) -> Answer:
    """Solve until the work is spent, the deadline comes, or the objective is down to `enough`."""
    model, callback = _load(program), _StopAt(enough) if enough else None
    seconds = max(0.0, deadline - time.perf_counter())
    status, solver = cpsat.solve(model, work, callback, max_time_in_seconds=seconds)
    if status == "infeasible":
        return Answer(None, 0, infeasible=True)
    values = None if status == "not found" else list(solver.response_proto.solution)
    return Answer(values, max(0, round(solver.best_objective_bound)), infeasible=False)


def _load(program: Program) -> cp_model.CpModel:
    model = cp_model.CpModel()
    columns = [model.new_int_var(column.low, column.high, "") for column in program.columns]
    for row in program.rows:
        terms = [columns[index] for index in row.factors]
        total = cp_model.LinearExpr.weighted_sum(terms, list(row.factors.values()))
        model.add_linear_constraint(
            total, cp_model.INT_MIN if row.low is None else row.low, row.high
        )
    model.minimize(cp_model.LinearExpr.sum([columns[index] for index in program.objective]))
    return model


class _StopAt(cp_model.CpSolverSolutionCallback):
    def __init__(self, enough: int) -> None:
        super().__init__()
        self._enough = enough

    def on_solution_callback(self) -> None:
        if self.objective_value <= self._enough:
            self.stop_search()
