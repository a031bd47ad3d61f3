"""Let CP-SAT restow a few bays at a time while the rest of the ship stays as it is."""

import random
from collections import Counter

from voyagesim.planning.master.bounds.counting import count_needs
from voyagesim.planning.master.mip.solve import solve
from voyagesim.planning.master.problem import OPEN, Counts, Problem
from voyagesim.planning.master.settings import FEW_BAYS


def improve_by_bays(problem: Problem, counts: Counts, bound: int, work: float) -> Counts:
    dice = random.Random(bound)
    solves = 0
    for _ in range(FEW_BAYS.draws):
        bays = sorted(dice.sample(list(problem.bays), min(FEW_BAYS.bays, len(problem.bays))))
        units = [unit for bay in bays for unit in problem.bays[bay]]
        part, start, batches = _part(problem, counts, units)
        # Most choices of bays are as full as counting allows, and need no solver to say so.
        needs = count_needs(part)
        if part.size > FEW_BAYS.largest or needs.total == part.occupied(start):
            continue
        better = solve(part, needs, work / FEW_BAYS.solves, start=start).counts
        if better is not None and part.occupied(better) < part.occupied(start):
            counts = {pair: count for pair, count in counts.items() if pair[0] not in units}
            counts |= {(units[u], batches[b]): count for (u, b), count in better.items()}
        solves += 1
        if solves == FEW_BAYS.solves or problem.occupied(counts) == bound:
            break
    return counts


def _part(problem: Problem, counts: Counts, units: list[int]) -> tuple[Problem, Counts, list[int]]:
    """Some units as a problem of their own, their present stow, and the batches that they hold."""
    unit_numbers = {unit: number for number, unit in enumerate(units)}
    boxes: Counter[int] = Counter()
    other_trim = [0] * problem.legs
    for (unit, index), count in counts.items():
        if unit in unit_numbers:
            boxes[index] += count
            continue
        for leg in problem.batches[index].legs:
            other_trim[leg] += problem.units[unit].fore_aft * count * problem.batches[index].grams
    batch_numbers = {index: number for number, index in enumerate(boxes)}
    part = Problem(
        units=tuple(problem.units[unit] for unit in units),
        batches=tuple(problem.batches[index]._replace(boxes=boxes[index]) for index in boxes),
        side_grams=problem.side_grams,
        trim_grams=tuple(
            OPEN if (low, high) == OPEN else (low - other, high - other)
            for (low, high), other in zip(problem.trim_grams, other_trim, strict=True)
        ),
    )
    start = {
        (unit_numbers[unit], batch_numbers[index]): count
        for (unit, index), count in counts.items()
        if unit in unit_numbers
    }
    return part, start, list(boxes)
