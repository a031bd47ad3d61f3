"""Solve a program with CP-SAT."""

import time

from voyagesim.planning.common import cpsat
from voyagesim.planning.common.cpsat import cp_model
from voyagesim.planning.master.paper.formulation import Answer, Program


def solve_within_work(program: Program, work: float) -> Answer:
    return _answer(*cpsat.solve(_load(program), work))


def solve_until(program: Program, deadline: float, enough: int) -> Answer:
    """Solve until the deadline. It ignores Ctrl-C, so call it in a process of its own."""
    model = _load(program)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_time_in_seconds = max(0.0, deadline - time.perf_counter())
    status = solver.solve(model, _StopAt(enough))
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"invalid CP-SAT model: {model.validate()}")
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return _answer("feasible", solver)
    return _answer("infeasible" if status == cp_model.INFEASIBLE else "not found", solver)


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


def _answer(status: cpsat.Status, solver: cp_model.CpSolver) -> Answer:
    if status == "infeasible":
        return Answer(None, 0, infeasible=True)
    values = None if status == "not found" else list(solver.response_proto.solution)
    return Answer(values, max(0, round(solver.best_objective_bound)), infeasible=False)


class _StopAt(cp_model.CpSolverSolutionCallback):
    def __init__(self, enough: int) -> None:
        super().__init__()
        self._enough = enough

    def on_solution_callback(self) -> None:
        if self.objective_value <= self._enough:
            self.stop_search()
