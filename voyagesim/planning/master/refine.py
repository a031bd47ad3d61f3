"""Close the search's gap from both ends, confirm its plan, or find what it missed."""

from voyagesim.planning.master.bounds.proofs import explain, leg_bound
from voyagesim.planning.master.bounds.sharpen import sharpen
from voyagesim.planning.master.mip.solve import solve
from voyagesim.planning.master.problem import Counts, Needs, Problem
from voyagesim.planning.master.search.search import search
from voyagesim.planning.master.settings import RESTART_BOXES, RESTARTS, WHOLE_SHIP
from voyagesim.planning.master.solution import Solution


def refine(problem: Problem, needs: Needs, searched: Solution, effort: float) -> Solution:
    if searched.counts is None:
        return _find(problem, needs, searched, effort)
    needs, bound = sharpen(problem, needs, searched.counts, effort)
    counts = _search_again(problem, needs, searched.counts, bound, effort)
    settled = problem.occupied(counts) == bound
    if problem.size > (WHOLE_SHIP.largest_to_check if settled else WHOLE_SHIP.largest_to_improve):
        return Solution(bound, counts)
    solved = solve(problem, needs, WHOLE_SHIP.work * effort, bound=bound, start=counts)
    if solved.counts is None or problem.occupied(solved.counts) > problem.occupied(counts):
        return Solution(bound, counts)
    return solved


def _search_again(
    problem: Problem, needs: Needs, best: Counts, bound: int, effort: float
) -> Counts:
    """Repeat the search with other seeds and the sharper needs, and return the best plan."""
    boxes = sum(batch.boxes for batch in problem.batches)
    for seed, length in enumerate(RESTARTS, start=1):
        if problem.occupied(best) == bound or boxes * sum(RESTARTS[:seed]) > RESTART_BOXES:
            break
        found = search(problem, needs, effort * length, seed).counts
        best = min(best, found or best, key=problem.occupied)
    return best


def _find(problem: Problem, needs: Needs, searched: Solution, effort: float) -> Solution:
    work = WHOLE_SHIP.cold_work * effort
    by_leg = leg_bound(problem, needs, work / 2)
    if by_leg.infeasible:
        return by_leg
    if problem.size > WHOLE_SHIP.largest_to_check:
        return searched._replace(bound=by_leg.bound)
    solved = solve(problem, needs, work, bound=by_leg.bound)
    if solved.infeasible:
        return solved._replace(obstacle=explain(problem, work))
    return solved if solved.counts is not None else searched._replace(bound=solved.bound)
