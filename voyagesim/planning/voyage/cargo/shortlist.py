"""Cut a long queue down to the boxes that the search needs, so that it costs no more time."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace

from voyagesim.model.cargo.facts import needs_of
from voyagesim.planning.voyage.problem import ON_BOARD, Consignment, Counts, Problem
from voyagesim.planning.voyage.settings import SHIPLOADS_PLANNED


def is_crowded(problem: Problem) -> bool:
    """Say whether `shortlisted` might cut anything."""
    room_teu = SHIPLOADS_PLANNED * problem.vessel.teu
    if problem.offered_teu <= room_teu:
        return False
    teu: Counter[Hashable] = Counter()
    for each in problem.consignments:
        teu[_rivals(each)] += each.count * each.box.teu
    return max(teu.values(), default=0) > room_teu


def shortlisted(problem: Problem, chosen: Counts, bound: int = 0) -> Problem:
    """Keep the chosen boxes, and at each call the foremost of those that need one kind of slot.

    The choice and its `bound` are those of the whole offer.
    """
    room_teu, counts = SHIPLOADS_PLANNED * problem.vessel.teu, chosen.tolist()
    taken: Counter[Hashable] = Counter()
    for index, each in sorted(enumerate(problem.consignments), key=lambda pair: _turn(pair[1])):
        count = min(each.count, (room_teu - taken[_rivals(each)]) // each.box.teu)
        taken[_rivals(each)] += count * each.box.teu
        counts[index] = each.count if each.origin == ON_BOARD else max(counts[index], count)
    kept = (
        replace(each, count=count, actual=each.actual[:count])
        for each, count in zip(problem.consignments, counts, strict=True)
        if count
    )
    return replace(problem, consignments=tuple(kept), offer_bound=bound)


def _rivals(each: Consignment) -> Hashable:
    return each.origin, needs_of(each.box), each.box.high_cube


def _turn(each: Consignment) -> tuple[float, ...]:
    return -each.worth, each.destination, each.box.weight_t
