"""Solve the published formulation cold, on one thread, against the clock."""

import time

from voyagesim.model.results.master import Backend
from voyagesim.planning.master.paper import highs, linear, sat
from voyagesim.planning.master.paper.formulation import Formulation
from voyagesim.planning.master.problem import Problem
from voyagesim.planning.master.solution import Solution


def solve_timed(
    problem: Problem, backend: Backend, seconds: float, relaxed: bool, enough: int
) -> tuple[Solution, float]:
    """Build and solve the model, and return the plan and the seconds. Use a process of its own.

    All back ends but CBC stop early at a plan that occupies no more than `enough` units.
    """
    began = time.perf_counter()
    formulation = Formulation(problem, relaxed=relaxed)
    program = formulation.program()
    if backend == "cp-sat":
        answer = sat.solve_until(program, began + seconds, enough)
    elif backend == "highs":
        answer = highs.solve_until(program, began + seconds, enough)
    else:
        answer = linear.solve_until(program, backend, began + seconds, enough)
    counts = None if answer.values is None else formulation.counts(answer.values)
    return Solution(answer.bound, counts, answer.infeasible), time.perf_counter() - began
