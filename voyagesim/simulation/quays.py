"""Rolled boxes, waiting for the next ship that makes the same call."""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from voyagesim.model.cargo.box import Box
from voyagesim.simulation.itinerary import Stop


class Quays:
    """The queue at each call. A ship is offered only its head, so a backlog costs no time."""

    def __init__(self, most_offered: int) -> None:
        self._most = most_offered
        self._queues: dict[int, deque[Box]] = defaultdict(deque)
        self.backlog_teu = 0

    def waiting(self, stop: Stop) -> list[Box]:
        """The boxes at the head of the queue, longest waiting first, booked on this ship."""
        head = islice(self._queues[stop.place], self._most if stop.sailing is not None else 0)
        return [
            replace(box, origin=stop.number, destination=stop.number + box.destination - box.origin)
            for box in head
        ]

    def settle(self, stop: Stop, offered_again: int, rolled: Iterable[Box]) -> None:
        """Update a queue after loading. Boxes rolled again stay first, and new ones go last."""
        queue = self._queues[stop.place]
        self.backlog_teu -= sum(queue.popleft().teu for _ in range(offered_again))
        boxes = [replace(box, times_rolled=box.times_rolled + 1) for box in rolled]
        queue.extendleft(box for box in reversed(boxes) if box.times_rolled > 1)
        queue.extend(box for box in boxes if box.times_rolled == 1)
        self.backlog_teu += sum(box.teu for box in boxes)
