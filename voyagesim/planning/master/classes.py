"""Weight classes, for lists in which nearly every box has a weight of its own."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import groupby

from voyagesim.planning.master.problem import Batch, Counts, Problem

MOST_WEIGHTS = 8  # of one size on one arc
CLASSES = 3  # light, medium and heavy


@dataclass(frozen=True)
class Classed:
    problem: Problem  # each class weighs the mean of its boxes
    members: list[list[int]]  # for each class, the true batch of each of its boxes

    def true_counts(self, counts: Counts) -> Counts:
        """Turn a plan for classes into one for true boxes, with weights spread evenly on units."""
        turns = sorted(
            (index, (turn + 0.5) / count, unit)
            for (unit, index), count in counts.items()
            for turn in range(count)
        )
        boxes = (batch for members in self.members for batch in members)
        return dict(Counter(zip((unit for _, _, unit in turns), boxes, strict=True)))


def in_classes(problem: Problem) -> Classed | None:
    """Group the boxes into weight classes. Return None if the weights are few enough already."""
    batches = problem.batches
    order = sorted(range(len(batches)), key=batches.__getitem__)
    groups = [list(group) for _, group in groupby(order, lambda index: batches[index][:3])]
    if all(len(group) <= MOST_WEIGHTS for group in groups):
        return None
    members = []
    for group in groups:
        boxes = [index for index in group for _ in range(batches[index].boxes)]
        size = -(-len(boxes) // CLASSES)
        members += [boxes[first : first + size] for first in range(0, len(boxes), size)]
    means = tuple(_mean_of([batches[index] for index in boxes]) for boxes in members)
    return Classed(replace(problem, batches=means), members)


def _mean_of(boxes: list[Batch]) -> Batch:
    mean = round(sum(box.grams for box in boxes) / len(boxes))
    return boxes[0]._replace(grams=mean, boxes=len(boxes))
