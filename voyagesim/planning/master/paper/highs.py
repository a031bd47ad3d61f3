"""Solve a program with HiGHS, through MathOpt: `pywraplp` loses the plan if it stops early."""

import math
import time
from datetime import timedelta

from voyagesim.planning.common.or_tools import explained_import
from voyagesim.planning.master.paper.formulation import Answer, Program

with explained_import():
    from ortools.math_opt.python import mathopt


def solve_until(program: Program, deadline: float, enough: int) -> Answer:
    """Solve until the deadline. It ignores Ctrl-C, so call it in a process of its own."""
    model = mathopt.Model()
    columns = [model.add_integer_variable(lb=low, ub=high) for _, low, high in program.columns]
    for row in program.rows:
        low, high, factors = row.in_tonnes()
        constraint = model.add_linear_constraint(lb=low, ub=high)
        for index, factor in factors.items():
            constraint.set_coefficient(columns[index], factor)
    model.minimize(mathopt.fast_sum(columns[index] for index in program.objective))
    limits = mathopt.SolveParameters(
        time_limit=timedelta(seconds=max(0.001, deadline - time.perf_counter())),
    )
    if enough:
        limits.highs.double_options["objective_target"] = enough + 0.5
    result = mathopt.solve(model, mathopt.SolverType.HIGHS, params=limits)
    if result.termination.reason == mathopt.TerminationReason.INFEASIBLE:
        return Answer(None, 0, infeasible=True)
    found = result.has_primal_feasible_solution()
    values = [round(value) for value in result.variable_values(columns)] if found else None
    return Answer(values, math.ceil(max(0.0, result.dual_bound()) - 1e-6), infeasible=False)
