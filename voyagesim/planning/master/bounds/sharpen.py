"""Raise counting's bound towards a plan in hand, by packing and by balance."""

from collections import Counter

from voyagesim.planning.master.bounds.counting import roomiest
from voyagesim.planning.master.mip.packing import packing_bound
from voyagesim.planning.master.mip.pooled import pooled_bound
from voyagesim.planning.master.problem import Counts, Needs, Problem, Room


def sharpen(problem: Problem, needs: Needs, counts: Counts, effort: float) -> tuple[Needs, int]:
    """Raise the needs that a plan exceeds. Return them, with a bound on their total."""
    occupied = problem.occupied(counts)
    if needs.total < occupied:
        needs = _by_packing(problem, needs, counts)
    if needs.total < occupied:
        needs = _by_balance(problem, needs, counts, effort)
    if needs.total < occupied and problem.legs > 1:
        return needs, pooled_bound(problem, needs, range(problem.legs), effort)
    return needs, needs.total


def _by_packing(problem: Problem, needs: Needs, counts: Counts) -> Needs:
    """Raise the needs by packing each destination alone on each leg, in the roomiest units."""
    used = Counter((leg, destination) for _, leg, destination in problem.holdings(counts))
    room = Room(*roomiest(list(problem.units)), bay=0, side=0, fore_aft=0)
    by_destination = dict(needs.by_destination)
    sums = [0] * problem.legs
    for key, need in needs.by_destination.items():
        if used[key] > need:
            cargo = (problem.batches[index] for index in problem.aboard[key])
            by_destination[key] = max(need, packing_bound(room, cargo))
        sums[key[0]] += by_destination[key]
    return Needs(by_destination, list(map(max, sums, needs.by_leg)))


def _by_balance(problem: Problem, needs: Needs, counts: Counts, effort: float) -> Needs:
    """Raise each leg's need to the pooled bound of that leg alone."""
    used = Counter(leg for _, leg, _ in problem.holdings(counts))
    by_leg = [
        pooled_bound(problem, needs, range(leg, leg + 1), effort) if used[leg] > need else need
        for leg, need in enumerate(needs.by_leg)
    ]
    return Needs(needs.by_destination, by_leg)
