"""Book one market, week by week, on the sailings of a network.

Cargo is drawn by pair and week, before it gets a path. So all networks on one market, and all
their fleets and timetables, are offered the same boxes under the same numbers.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from voyagesim.model.cargo.box import Booking, Box, Lot
from voyagesim.model.cargo.facts import traits_of
from voyagesim.model.cargo.history import WEEK_DAYS
from voyagesim.model.network import Network, Way
from voyagesim.model.results.record import Refused
from voyagesim.simulation.chance.demand import (
    Supply,
    drawn_week,
    labels,
    turnout,
    weighings,
    whole_boxes,
)
from voyagesim.simulation.chance.streams import Source, factors, key_of
from voyagesim.simulation.network.paths import PathBook

_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples take the fractions of a box in fair turns

Berthing = tuple[int, int, int]  # a service, one of its sailings, and a place in its loop


class Market:
    def __init__(self, network: Network, book: PathBook) -> None:
        self._network, self._book, self._history = network, book, network.history()
        self._numbers = {box_id for line in network.cargo for box_id in line.ids}

    def booked(self) -> dict[Berthing, list[Lot]]:
        """The forecast of each call. A lot's trip is in places of the loop, and it may be empty."""
        lots = defaultdict(list)
        mean = self._network.mean_sailing().cargo if self._network.uncertainty.draw_weeks else None
        for week in range(self._network.network.weeks):
            for line in self._priced(mean or self._lines(week, None)):
                for way, berthing, boxes in self._shared_out(week, line, line.count):
                    box = Box("", line.size, line.weight_t, *way[0][1:], *traits_of(line, way[1:]))
                    lots[berthing].append(Lot(box, boxes))
        return dict(lots)

    def drawn(
        self, seed: int, numbers: Mapping[Berthing, int]
    ) -> tuple[dict[Berthing, list[Box]], tuple[Refused, ...]]:
        """The boxes that turn up for each call, whose number is given, and those with no ship."""
        offered: dict[Berthing, list[Box]] = defaultdict(list)
        unserved: Counter[tuple[str, str, int]] = Counter()
        for week in range(self._network.network.weeks):
            for line, boxes, supply in self._turned_up(week, seed):
                shares = list(self._shared_out(week, line, boxes))
                for (first, *onward), berthing, share in shares:
                    trip = numbers[berthing], numbers[berthing] + first.end - first.start
                    offered[berthing] += supply.take(share, *trip, tuple(onward))
                if not shares:
                    unserved[line.origin, line.destination, line.size] += boxes
                    supply.take(boxes, 0, 0)  # so that the rest keep their numbers and weights
        return dict(offered), tuple(Refused(*kind, boxes) for kind, boxes in (+unserved).items())

    def _lines(self, week: int, seed: int | None) -> tuple[Booking, ...]:
        history = self._history
        if seed is None or not self._network.uncertainty.draw_weeks:
            return tuple(line for _, line in history.of_sailing(week))
        lines = history.of_sailing(week, lambda week: drawn_week(seed, week, history.weeks))
        return tuple(line for _, line in lines)

    def _priced(self, lines: tuple[Booking, ...]) -> Iterator[Booking]:
        for line in lines:
            freight = self._network.freight_of(line)
            yield line if freight == line.freight else line.model_copy(update={"freight": freight})

    def _turned_up(self, week: int, seed: int) -> Iterator[tuple[Booking, int, Supply]]:
        """Each line of a week, how many of its boxes come, and those boxes."""
        chance, pairs = self._network.uncertainty, defaultdict(list)
        for line in self._priced(self._lines(week, seed)):
            pairs[line.origin, line.destination].append(line)
        names = labels(week, self._numbers)
        for pair, lines in sorted(pairs.items()):
            where = week, key_of(*pair)
            swing = factors(seed, Source.VOLUME, where, chance.demand_cv)
            counts = turnout(chance, seed, where, lines, swing)
            weighed = weighings(chance, seed, where, sum(counts)) if chance.weight_cv else None
            for line, boxes in zip(lines, counts, strict=True):
                ids = line.ids if line.week or not week else ()  # a number holds for one box
                yield line, boxes, Supply(line, ids, names, weighed)

    def _shared_out(
        self, week: int, line: Booking, boxes: int
    ) -> Iterator[tuple[Way, Berthing, int]]:
        """Share a line's boxes among its paths, and among the sailings that the week overlaps."""
        ways, offset = self._book.shares(week, line), (0.5 + week * _GOLDEN) % 1
        counts = whole_boxes(np.array([share * boxes for _, share in ways]).round(9), offset)
        for (way, _), on_way in zip(ways, counts.tolist(), strict=True):
            service, start, _ = way[0]
            a_week = WEEK_DAYS / self._network.services[service].interval_days
            begin, end, before = round(week * a_week, 9), round((week + 1) * a_week, 9), 0
            for sailing in range(int(begin), math.ceil(end)):
                so_far = int(on_way * min((sailing + 1 - begin) / (end - begin), 1) + offset)
                yield way, (service, sailing, start), so_far - before
                before = so_far
