"""Rolled boxes, waiting for the next ship that makes the same call."""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from voyagesim.model.cargo.box import Box
from voyagesim.simulation.itinerary import Stop


class Quays:
    """A ship is offered only the head of a queue, so a long backlog costs no more time."""

    def __init__(self, most_offered: int) -> None:
        self._most = most_offered
        self._queues: dict[int, deque[Box]] = defaultdict(deque)
        self.backlog_teu = 0

    def waiting(self, stop: Stop) -> list[Box]:
        """Longest waiting first, and booked on this ship."""
        head = islice(self._queues[stop.place], self._most if stop.sailing is not None else 0)
        return [
            replace(box, origin=stop.number, destination=stop.number + box.destination - box.origin)
            for box in head
        ]

    def settle(self, stop: Stop, offered_again: int, rolled: Iterable[Box]) -> None:
        """Those rolled again keep their place at the head, and the new ones join the tail."""
        queue = self._queues[stop.place]
        self.backlog_teu -= sum(queue.popleft().teu for _ in range(offered_again))
        boxes = [replace(box, times_rolled=box.times_rolled + 1) for box in rolled]
        queue.extendleft(box for box in reversed(boxes) if box.times_rolled > 1)
        queue.extend(box for box in boxes if box.times_rolled == 1)
        self.backlog_teu += sum(box.teu for box in boxes)
