"""The master plan's search as a step of a voyage: place cargo around the boxes on board."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.ship.vessel import Vessel
from voyagesim.planning.common.granularity import Level
from voyagesim.planning.master.bounds.counting import count_needs
from voyagesim.planning.master.problem import Batch as Batch
from voyagesim.planning.master.problem import Needs, Problem, problem_of
from voyagesim.planning.master.search.search import search_around
from voyagesim.planning.master.search.state import NONE

Numbers = NDArray[np.int64]


def place_around(
    vessel: Vessel,
    level: Level,
    legs: int,
    aboard: Sequence[tuple[int, Batch]],
    batches: Sequence[Batch],
    least_share: float,
    effort: float,
) -> Numbers | None:
    """Give a unit to each box of `batches`. `aboard` has the unit of each batch that is fixed.

    Where the ports need more units than there are, some boxes get none, shown as -1. If fewer than
    `least_share` would get one, there is no answer. The limits of balance may be left broken.
    """
    whole = problem_of(vessel, level, [*batches, *(batch for _, batch in aboard)], legs)
    held = Counter(
        (leg, port)
        for _, leg, port in {(u, leg, b.destination) for u, b in aboard for leg in b.legs}
    )
    booked = counts = np.array([batch.boxes for batch in batches], np.int64)
    problem, shares = whole, np.ones(legs)
    while max((needs := _needs(problem, held)).by_leg) > len(whole.units):
        shares *= np.minimum(1, len(whole.units) / np.maximum(needs.by_leg, 1))
        kept = booked * [shares[batch.origin : batch.destination].min() for batch in batches]
        counts = np.minimum(counts, np.diff(np.floor(np.cumsum(kept)), prepend=0).astype(np.int64))
        if counts.sum() <= least_share * booked.sum():
            return None
        fewer = [b._replace(boxes=n) for b, n in zip(batches, counts.tolist(), strict=True) if n]
        problem = replace(whole, batches=(*fewer, *whole.batches[len(batches) :]))
    fixed = [NONE] * np.count_nonzero(counts) + [unit for unit, _ in aboard]
    units = np.full(booked.sum(), NONE)
    rank = np.arange(len(units)) - (np.cumsum(booked) - booked).repeat(booked)
    units[rank < counts.repeat(booked)] = search_around(problem, needs, fixed, effort)[
        : counts.sum()
    ]
    return units


def _needs(problem: Problem, held: Counter[tuple[int, int]]) -> Needs:
    """Count the units of each leg and port: those that it needs, or those that it holds."""
    counted = count_needs(problem)
    by_port = {key: max(need, held[key]) for key, need in counted.by_destination.items()}
    by_leg = [0] * problem.legs
    for (leg, _), need in by_port.items():
        by_leg[leg] += need
    return Needs(by_port, by_leg)
