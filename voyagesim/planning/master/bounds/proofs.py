"""Prove that a problem has no plan, by giving CP-SAT parts of it."""

from dataclasses import replace

from voyagesim.model.results.master import Obstacle
from voyagesim.planning.master.bounds.counting import count_needs
from voyagesim.planning.master.mip.solve import solve
from voyagesim.planning.master.problem import NO_LIMIT, OPEN, Needs, Problem, merged
from voyagesim.planning.master.settings import RELAXATIONS
from voyagesim.planning.master.solution import Solution


def leg_bound(problem: Problem, needs: Needs, work: float) -> Solution:
    """Bound the units by solving each leg alone, as if the ship were restowed at each call."""
    bound = 0
    for leg, need in enumerate(needs.by_leg):
        cargo = (batch._replace(origin=leg) for batch in problem.cargo_on(leg))
        alone = replace(problem, batches=merged(cargo))
        if not need or alone.size > RELAXATIONS.largest_leg:
            bound += need
            continue
        span = range(leg, leg + 1)
        solution = solve(alone, count_needs(alone), work / problem.legs, legs=span)
        if solution.infeasible:
            return Solution(needs.total, infeasible=True, obstacle=_blame(alone, span, work))
        bound += solution.bound
    return Solution(bound)


def explain(problem: Problem, work: float) -> Obstacle:
    """Name the first leg and the limit that rule out a plan, in a problem that has none."""
    for last in range(1, problem.legs):
        so_far = replace(problem, batches=tuple(b for b in problem.batches if b.origin < last))
        if solve(so_far, count_needs(so_far), work / problem.legs, legs=range(last)).infeasible:
            return _blame(so_far, range(last), work)
    return _blame(problem, range(problem.legs), work)


def _blame(problem: Problem, legs: range, work: float) -> Obstacle:
    """Name the fewest limits that still leave no plan for these legs."""

    def has_none(lenient: Problem) -> bool:
        return solve(lenient, count_needs(lenient), work / 4, legs=legs).infeasible

    leg = legs[-1]
    given = "" if len(legs) == 1 else ", given what earlier calls must load"
    untrimmed = replace(problem, trim_grams=(OPEN,) * problem.legs)
    unbalanced = replace(untrimmed, side_grams=NO_LIMIT)
    if has_none(unbalanced):
        return Obstacle(leg, "units", f"the boxes do not pack into the units{given}")
    if has_none(untrimmed):
        return Obstacle(leg, "side difference", f"no stow keeps every bay within it{given}")
    if has_none(replace(problem, side_grams=NO_LIMIT)):
        return Obstacle(leg, "trim", f"no stow falls within the window{given}")
    return Obstacle(leg, "balance", f"no stow meets side difference and trim together{given}")
