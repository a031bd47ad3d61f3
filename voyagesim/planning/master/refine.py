"""Hand the search's result to CP-SAT: confirm it, bound it, improve it, or find what it missed."""

from voyagesim.planning.master.bounds.relaxations import explain, leg_bound, packing_bound
from voyagesim.planning.master.mip.solve import solve
from voyagesim.planning.master.neighbourhoods import improve_by_bays
from voyagesim.planning.master.problem import Counts, Needs, Problem
from voyagesim.planning.master.settings import WHOLE_SHIP
from voyagesim.planning.master.solution import Solution


def refine(problem: Problem, needs: Needs, searched: Solution, effort: float) -> Solution:
    if searched.counts is None:
        return _find(problem, needs, searched, effort)
    work, counts = WHOLE_SHIP.work * effort, searched.counts
    bound = _stronger_bound(problem, needs, counts, work)
    settled = problem.occupied(counts) == bound
    if problem.size > (WHOLE_SHIP.largest_to_check if settled else WHOLE_SHIP.largest_to_improve):
        return Solution(bound, counts if settled else improve_by_bays(problem, counts, bound, work))
    solved = solve(problem, needs, work, bound=bound, start=counts)
    if solved.counts is None or problem.occupied(solved.counts) > problem.occupied(counts):
        return Solution(bound, counts)
    return solved


def _stronger_bound(problem: Problem, needs: Needs, counts: Counts, work: float) -> int:
    bound, occupied = needs.total, problem.occupied(counts)
    if bound < occupied:
        bound = max(bound, packing_bound(problem, needs, counts, work))
    if bound < occupied:
        bound = max(bound, leg_bound(problem, needs, counts, work).bound)
    return bound


def _find(problem: Problem, needs: Needs, searched: Solution, effort: float) -> Solution:
    work = WHOLE_SHIP.cold_work * effort
    by_leg = leg_bound(problem, needs, None, work / 2)
    if by_leg.infeasible:
        return by_leg
    if problem.size > WHOLE_SHIP.largest_to_check:
        return searched._replace(bound=by_leg.bound)
    solved = solve(problem, needs, work, bound=by_leg.bound)
    if solved.infeasible:
        return solved._replace(obstacle=explain(problem, work))
    return solved if solved.counts is not None else searched._replace(bound=solved.bound)
