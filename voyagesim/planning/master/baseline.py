"""The published MIP at one level: solved cold, or written out for another solver."""

import time
from typing import Literal

from voyagesim.model.errors import InputError
from voyagesim.model.results.master import Backend
from voyagesim.planning.master.classes import in_classes
from voyagesim.planning.master.isolated import call_isolated
from voyagesim.planning.master.paper import highs, linear, sat
from voyagesim.planning.master.paper.formulation import Formulation
from voyagesim.planning.master.problem import Needs, Problem
from voyagesim.planning.master.solution import Solution

MOST_TERMS = 5_000_000  # box counts times legs; about 2 GB once built


def solve_published(
    problem: Problem, needs: Needs, backend: Backend, seconds: float, relaxed: bool, enough: int
) -> tuple[Solution, float]:
    """Solve the published MIP. Return the plan and the seconds, without the solver's start-up."""
    # The search cannot mend a plan that mixes destinations, so a relaxation keeps true weights.
    classed = None if relaxed else in_classes(problem)
    posed = _small_enough(classed.problem if classed else problem)
    solution, spent = call_isolated(_solve_timed, posed, backend, seconds, relaxed, enough)
    if classed is None:
        return solution, spent
    # Neither a bound nor a proof at mean weights holds at the true ones.
    if solution.counts is None:
        return Solution(needs.total), spent
    from voyagesim.planning.master.search.search import mend, warm_up

    warm_up()
    began = time.perf_counter()
    mended = mend(problem, needs, classed.true_counts(solution.counts))
    return mended, spent + time.perf_counter() - began


def published_text(problem: Problem, form: Literal["mps", "lp"], relaxed: bool) -> str:
    return linear.as_text(Formulation(_small_enough(problem), relaxed=relaxed).program(), form)


def _solve_timed(
    problem: Problem, backend: Backend, seconds: float, relaxed: bool, enough: int
) -> tuple[Solution, float]:
    """Build and solve the model, and return the plan and the seconds. Use a process of its own.

    All back ends but CBC stop early at a plan that occupies no more than `enough` units.
    """
    began = time.perf_counter()
    formulation = Formulation(problem, relaxed=relaxed)
    program = formulation.program()
    if backend == "cp-sat":
        answer = sat.solve(program, deadline=began + seconds, enough=enough)
    elif backend == "highs":
        answer = highs.solve_until(program, began + seconds, enough)
    else:
        answer = linear.solve_until(program, backend, began + seconds, enough)
    counts = None if answer.values is None else formulation.counts(answer.values)
    return Solution(answer.bound, counts, answer.infeasible), time.perf_counter() - began


def _small_enough(problem: Problem) -> Problem:
    terms = len(problem.units) * sum(len(batch.legs) for batch in problem.batches)
    if terms > MOST_TERMS:
        raise InputError(
            f"the published model would have {terms:,} box counts over its legs, and the limit is "
            f"{MOST_TERMS:,}; choose a coarser granularity, or round the weights"
        )
    return problem
