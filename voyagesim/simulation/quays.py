"""Rolled boxes, waiting for the next ship that makes the same call."""

import math
from collections import Counter, OrderedDict, defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace
from itertools import islice, takewhile
from typing import NamedTuple

from voyagesim.model.cargo.box import Box, Lot
from voyagesim.model.cargo.facts import kind_of, needs_of
from voyagesim.simulation.itinerary import Stop

_WEIGHT_STEP_T = 4  # boxes within it wait in one lane
_GROWTH = 2  # a lane shows so many more boxes for each that the last ship took


class _Place(NamedTuple):
    """A box's place in a queue."""

    turn: int
    since_h: float
    lane: Hashable


class _Queue:
    """The boxes at one call, longest waiting first, in lanes of those that are alike.

    A ship is offered the head of the queue and the head of each lane. So boxes that cannot sail
    hide none that can, and yet a backlog of any length costs little time.
    """

    def __init__(self, head: int) -> None:
        self._head, self._turns = head, 0
        self.places: OrderedDict[str, _Place] = OrderedDict()
        self._lanes: dict[Hashable, OrderedDict[str, Box]] = defaultdict(OrderedDict)
        self.last_taken: Counter[Hashable] = Counter()  # by lane

    def put(self, box: Box, now_h: float) -> None:
        """Add a box at the end. One that waits already keeps its place."""
        if box.id not in self.places:
            self._turns += 1
            self.places[box.id] = _Place(self._turns, now_h, _lane_of(box))
        self._lanes[self.places[box.id].lane][box.id] = box

    def remove(self, box_id: str) -> Box:
        lane = self.places.pop(box_id).lane
        box = self._lanes[lane].pop(box_id)
        if not self._lanes[lane]:
            del self._lanes[lane]
        return box

    def offered(self) -> list[Box]:
        if not self.places:
            return []
        at_head = Counter(place.lane for place in islice(self.places.values(), self._head))
        share = math.ceil(self._head / (len(self._lanes) or 1))
        boxes = (
            box
            for key, lane in self._lanes.items()
            for box in islice(
                lane.values(), max(at_head[key], share + _GROWTH * self.last_taken[key])
            )
        )
        return sorted(boxes, key=lambda box: self.places[box.id].turn)


class Quays:
    """The queue at each call. `head` is how many boxes of it a ship is sure to be offered."""

    def __init__(self, head: int, patience_days: float = math.inf) -> None:
        self._queues: dict[int, _Queue] = defaultdict(lambda: _Queue(head))
        self._patience_h = 24 * patience_days
        self.backlog_teu = 0

    def withdraw(self, now_h: float) -> None:
        """Take away the boxes, at every port, that have waited longer than their patience."""

        def is_spent(entry: tuple[str, _Place]) -> bool:
            return now_h - entry[1].since_h > self._patience_h

        for queue in self._queues.values():
            for box_id, _ in list(takewhile(is_spent, queue.places.items())):
                self.backlog_teu -= queue.remove(box_id).teu

    def waiting(self, stop: Stop) -> list[Box]:
        """The boxes that are offered again, longest waiting first, booked on this ship."""
        boxes = self._queues[stop.place].offered() if stop.sailing is not None else []
        return [booked_on(stop, box) for box in boxes]

    def lots(self, stop: Stop) -> list[Lot]:
        """The boxes of `waiting`, counted by kind."""
        kinds = Counter(map(kind_of, self._queues[stop.place].offered()))
        return [Lot(booked_on(stop, Box("", *kind)), count) for kind, count in kinds.items()]

    def since_h(self, stop: Stop, boxes: Iterable[Box]) -> dict[str, float]:
        """When each of these boxes was first left ashore, if it was."""
        places = self._queues[stop.place].places
        return {box.id: places[box.id].since_h for box in boxes if box.id in places}

    def settle(self, stop: Stop, now_h: float, loaded: list[Box], rolled: Iterable[Box]) -> None:
        """Update a queue after loading. Boxes rolled again keep their places."""
        queue = self._queues[stop.place]
        for box in loaded:
            self.backlog_teu -= queue.remove(box.id).teu if box.id in queue.places else 0
        for box in rolled:
            self.backlog_teu += box.teu * (box.id not in queue.places)
            queue.put(replace(box, times_rolled=box.times_rolled + 1), now_h)
        queue.last_taken = Counter(map(_lane_of, loaded if queue.places else ()))


def booked_on(stop: Stop, box: Box) -> Box:
    """The box, on a ride of as many legs from this stop."""
    return replace(box, origin=stop.number, destination=stop.number + box.destination - box.origin)


def _lane_of(box: Box) -> Hashable:
    """What tells whether a box can sail, and whether it pays to take it."""
    claim = box.priority, box.pin, box.freight, box.weight_t // _WEIGHT_STEP_T, box.high_cube
    return box.destination - box.origin, box.onward, needs_of(box), claim
