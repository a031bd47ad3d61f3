"""Small parts of a problem that CP-SAT can settle: for a better bound, or a proof of no plan."""

from collections import Counter
from dataclasses import replace

from voyagesim.model.master import Obstacle
from voyagesim.planning.master.bounds.counting import count_needs, roomiest
from voyagesim.planning.master.mip.solve import solve
from voyagesim.planning.master.problem import (
    NO_LIMIT,
    OPEN,
    Counts,
    Needs,
    Problem,
    Room,
    merged,
)
from voyagesim.planning.master.settings import RELAXATIONS
from voyagesim.planning.master.solution import Solution


def packing_bound(problem: Problem, needs: Needs, counts: Counts, work: float) -> int:
    """Each destination by itself, in the roomiest units, with no care for balance."""
    used = Counter(destination for _, _, destination in problem.holdings(counts))
    room = Room(*roomiest(list(problem.units)), bay=0, side=0, fore_aft=0)
    bound = 0
    for destination in sorted(used):
        need = sum(needs.by_destination.get((leg, destination), 0) for leg in range(destination))
        # A packing that beats the plan cannot open more units than this.
        units = needs.by_destination[destination - 1, destination] + used[destination] - need
        batches = tuple(batch for batch in problem.batches if batch.destination == destination)
        alone = Problem((room,) * units, batches, NO_LIMIT, (OPEN,) * problem.legs)
        worth_trying = used[destination] > need and alone.size <= RELAXATIONS.largest_leg
        bound += (
            max(need, solve(alone, count_needs(alone), work / len(used)).bound)
            if worth_trying
            else need
        )
    return bound


def leg_bound(problem: Problem, needs: Needs, counts: Counts | None, work: float) -> Solution:
    """Each leg by itself, with every limit, as if the ship were stowed afresh at each call."""
    used = Counter(leg for _, leg, _ in problem.holdings(counts or {}))
    bound = 0
    for leg, need in enumerate(needs.by_leg):
        cargo = (problem.batches[index]._replace(origin=leg) for index in problem.on_leg(leg))
        alone = replace(problem, batches=merged(cargo))
        if used[leg] == need or alone.size > RELAXATIONS.largest_leg:
            bound += need
            continue
        span = range(leg, leg + 1)
        solution = solve(alone, count_needs(alone), work / problem.legs, legs=span)
        if solution.infeasible:
            return Solution(needs.total, infeasible=True, obstacle=_blame(alone, span, work))
        bound += solution.bound
    return Solution(bound)


def explain(problem: Problem, work: float) -> Obstacle:
    """For a problem known to have no plan: the first leg, and the limit, found to rule one out."""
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
