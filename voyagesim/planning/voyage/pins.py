"""Start each pinned box in its slot, with cargo beneath it that stays at least as long."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.voyage.handover import Handover
from voyagesim.planning.voyage.problem import ON_BOARD, Consignment, Problem
from voyagesim.planning.voyage.solution import Layout, Wish, halves_of


def with_pins(problem: Problem, handover: Handover) -> Handover:
    if not any(each.box.pin for each in problem.consignments):
        return handover
    pins = [Wish(index, *box.pin) for index, box in enumerate(problem.boxes) if box.pin]
    wishes = {wish.box: wish for wish in handover.wishes}
    fixed = {pin.box: pin for pin in pins}
    layout = handover.layout
    to_load = [pin for pin in pins if _trip(problem, pin.box).origin > ON_BOARD]
    for pin in (pin for pin in to_load if not layout.carried[pin.box]):
        stays = ~_in_the_way(problem, layout, pin, wishes)
        stays[list(fixed)] = True
        layout, wishes = (
            layout.only(stays),
            {box: wish for box, wish in wishes.items() if stays[box]},
        )
    for pin in sorted(to_load, key=lambda pin: pin.tier):
        fixed |= {prop.box: prop for prop in _props(problem, layout, pin, wishes, fixed)}
    loaded = [wish for wish in fixed.values() if _trip(problem, wish.box).origin > ON_BOARD]
    layout = layout.loading(problem, loaded)
    return replace(handover, layout=layout, wishes=tuple((wishes | fixed).values()))


def _in_the_way(
    problem: Problem, layout: Layout, pin: Wish, wishes: dict[int, Wish]
) -> NDArray[np.bool_]:
    """Find what an earlier plan loads in a new pin's stack, except boxes that bear the pin."""
    trip = _trip(problem, pin.box)
    there = layout.stack[:, 1 : trip.destination] == problem.stack_index[pin.bay, pin.row]
    in_the_way = np.asarray(there.any(axis=1))
    for box in np.flatnonzero(in_the_way).tolist():
        other, is_lower = _trip(problem, box), box in wishes and wishes[box].tier < pin.tier
        bears = is_lower and _outlasts(other, trip) and other.box.size <= trip.box.size
        in_the_way[box] = other.origin > ON_BOARD and not bears
    return in_the_way


def _trip(problem: Problem, box: int) -> Consignment:
    return problem.consignments[int(problem.consignment_of[box])]


def _props(
    problem: Problem, layout: Layout, pin: Wish, wishes: dict[int, Wish], fixed: dict[int, Wish]
) -> Iterator[Wish]:
    """Wish a box into each bare cell beneath a pin, from the bottom up, while any are left."""
    trip, stack = _trip(problem, pin.box), problem.vessel.stack_at[pin.bay, pin.row]
    passed = problem.situation.call - 1
    standing = [
        s[1:] for s in problem.situation.arrival if s.box.destination - passed > trip.origin
    ]
    standing += (
        wish[1:]
        for wish in (wishes | fixed).values()
        if _outlasts(_trip(problem, wish.box), trip) and wish.box != pin.box
    )
    filled = {
        (half, tier) for bay, row, tier in standing if row == pin.row for half in halves_of(bay)
    }
    there = layout.stack[:, trip.origin] == problem.stack_index[pin.bay, pin.row]
    spare = [
        index
        for index, box in enumerate(problem.boxes)
        if index not in fixed
        and not (box.imdg or box.bears_nothing or (index in wishes and there[index]))
        and _trip(problem, index).origin > ON_BOARD
        and _outlasts(_trip(problem, index), trip)
    ]
    # Those of its own call and port are the surest.
    spare.sort(
        key=lambda i: (not there[i], -_trip(problem, i).origin, _trip(problem, i).destination)
    )
    twenties = [index for index in spare if problem.boxes[index].size == 20]
    forties = [index for index in spare if problem.boxes[index].size == 40 and pin.bay % 2 == 0]
    cells: dict[int, list[tuple[int, int]]] = {20: [], 40: []}
    for tier in range(pin.tier - 2, 0, -2):
        bare = [
            half
            for half in halves_of(pin.bay)
            if (half, tier) not in filled and stack.has_slot(20, half, tier)
        ]
        if len(bare) == 2 and not cells[20] and len(cells[40]) < len(forties):
            cells[40].append((pin.bay, tier))
        else:
            cells[20] += ((half, tier) for half in bare)
    for size, boxes in (20, twenties), (40, forties):
        chosen = boxes[: len(cells[size])]
        chosen.sort(key=lambda index: (_trip(problem, index).origin, index))
        for index, (bay, tier) in zip(chosen, reversed(cells[size]), strict=False):
            yield Wish(index, bay, pin.row, tier)


def _outlasts(one: Consignment, other: Consignment) -> bool:
    return one.origin <= other.origin and other.destination <= one.destination
