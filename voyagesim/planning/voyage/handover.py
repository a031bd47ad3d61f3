"""Carry an earlier plan over to this call's cargo: the last call's, or one that is to be kept."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.facts import Likeness, same_box, same_space
from voyagesim.model.cargo.stow import Stowed
from voyagesim.planning.voyage.problem import ON_BOARD, ON_QUAY, Consignment, Problem
from voyagesim.planning.voyage.solution import Blocks, Layout, Plan, Wish, halves_of


@dataclass(frozen=True)
class Handover:
    layout: Layout  # where the earlier plan would have each of the present boxes
    as_forecast: bool = False  # the cargo that the earlier plan knew of is unchanged
    is_complete: bool = False  # and no other has come into view
    wishes: tuple[Wish, ...] = ()
    blocks: Blocks | None = None  # the earlier plan's, if it is complete


def hand_over(plan: Plan | None, problem: Problem) -> Handover:
    if plan is None:
        return Handover(Layout.empty(problem))
    earlier, passed = plan.problem, problem.situation.call - plan.problem.situation.call
    source = np.full(len(problem.consignment_of), -1)
    spare = _runs(earlier, lambda each: each.origin > passed)
    wanting = _runs(problem, lambda each: each.origin > ON_BOARD)
    as_forecast = True
    for likeness in same_box, same_space:
        spare, wanting = _match_runs(spare, wanting, likeness, source)
        # Calls that have only now come into view do not count as a change.
        last = plan.last_loading_call
        as_forecast &= not spare and all(box.origin > last for box, _ in wanting)
    index_of = {box.id: index for index, box in enumerate(earlier.boxes)}
    aboard = np.flatnonzero(problem.table["origin"][problem.consignment_of] == ON_BOARD)
    source[aboard] = [index_of.get(problem.boxes[index].id, -1) for index in aboard.tolist()]
    layout, found = Layout.empty(problem), source >= 0
    for now, then in (layout.stack, plan.layout.stack), (layout.put_down, plan.layout.put_down):
        ahead = then[source[found], passed : passed + now.shape[1]]
        now[found, : ahead.shape[1]] = ahead
    if wanting or not as_forecast:
        return Handover(layout, as_forecast)
    blocks = plan.blocks and _moved_on(plan.blocks, passed, problem)
    is_beyond_blocks = blocks is not None and blocks.given[:, ON_QUAY].all()
    return Handover(layout, as_forecast, is_complete=not is_beyond_blocks, blocks=blocks)


def _moved_on(blocks: Blocks, calls: int, problem: Problem) -> Blocks:
    """Count the legs and ports of earlier blocks from this call."""
    legs = len(problem.legs) + 1
    given = np.zeros((len(blocks.given), legs, legs + 1), np.bool_)
    ahead = blocks.given[:, calls : calls + legs, calls : calls + legs + 1]
    given[:, : ahead.shape[1], : ahead.shape[2]] = ahead
    return Blocks.around(problem, given)


_Runs = list[tuple[Box, range]]  # boxes that are alike, by their numbers in a problem


def _runs(problem: Problem, wanted: Callable[[Consignment], bool]) -> _Runs:
    stops = np.cumsum(problem.table["count"]).tolist()
    runs = zip(problem.consignments, stops, strict=True)
    return [(each.box, range(stop - each.count, stop)) for each, stop in runs if wanted(each)]


def _match_runs(
    spare: _Runs, wanting: _Runs, likeness: Likeness, source: np.ndarray
) -> tuple[_Runs, _Runs]:
    """Write each match into `source`, and return what is left on both sides."""
    queues: dict[Hashable, _Runs] = defaultdict(list)
    for box, numbers in reversed(spare):
        queues[likeness(box), box.pin].append((box, numbers))
    unmatched = []
    for box, numbers in wanting:
        queue = queues[likeness(box), box.pin]
        while numbers and queue:
            other, offered = queue.pop()
            count = min(len(numbers), len(offered))
            source[numbers.start : numbers.start + count] = offered[:count]
            numbers = numbers[count:]
            queue += [(other, offered[count:])] * (count < len(offered))
        unmatched += [(box, numbers)] * bool(numbers)
    return [run for queue in queues.values() for run in queue], unmatched


def keep(problem: Problem) -> Handover:
    """Wish each box into the slot that `Situation.kept` loads it in."""
    situation, layout = problem.situation, Layout.empty(problem)
    origin = problem.table["origin"][problem.consignment_of]
    covered = {
        (b, s.row, s.tier - 2, s.box.origin)
        for stow in situation.kept
        for s in stow
        for b in halves_of(s.bay)
    }
    wishes = []
    for leg, stow in enumerate(situation.kept[: len(problem.legs)], ON_QUAY):
        loaded = [stowed for stowed in stow if stowed.box.origin == situation.call + leg - 1]
        # Of boxes that are alike, those that bear no other are then the ones cancelled.
        loaded.sort(key=lambda stowed: (not _bears_cargo(stowed, covered), stowed.tier))
        boxes = {index: problem.boxes[index] for index in np.flatnonzero(origin == leg).tolist()}
        for index, place in _match_boxes([stowed.box for stowed in loaded], boxes).items():
            box, bay, row, tier = loaded[place]
            stack = problem.vessel.stack_at.get((bay, row))
            if (
                stack
                and stack.has_slot(box.size, bay, tier)
                and boxes[index].pin in (None, (bay, row, tier))
            ):
                wishes.append(Wish(index, bay, row, tier))
    return Handover(layout.loading(problem, wishes), wishes=tuple(wishes))


def _bears_cargo(stowed: Stowed, covered: set[tuple[int, int, int, int]]) -> bool:
    """Say whether a box ever has another put on it. `covered` holds such cells, by call."""
    box, _, row, tier = stowed
    calls = range(box.origin, box.destination)
    return any((bay, row, tier, call) in covered for bay in halves_of(stowed.bay) for call in calls)


def _numbered(box: Box) -> Hashable:
    return (box.id, box.size) if box.id else object()


def _match_boxes(earlier: Sequence[Box], boxes: dict[int, Box]) -> dict[int, int]:
    """Match each box to a place in `earlier`, if it has one: by number, or else by kind."""
    matches: dict[int, int] = {}
    for likeness in _numbered, same_box, same_space:
        taken = set(matches.values())
        queues: dict[Hashable, deque[int]] = defaultdict(deque)
        for place, box in enumerate(earlier):
            if place not in taken:
                queues[likeness(box)].append(place)
        for index, box in boxes.items():
            if index not in matches and (queue := queues.get(likeness(box))):
                matches[index] = queue.popleft()
    return matches
