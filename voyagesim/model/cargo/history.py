"""Bookings that belong to a week, shared among the sailings of a service."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from operator import attrgetter

from voyagesim.model.cargo.box import Booking

WEEK_DAYS = 7
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples spread lines of one box evenly over a week
_UNDATED = {"week": None, "weekday": None, "actual": None, "ids": (), "papers": (), "slot": None}
_OF_A_KIND = [name for name in Booking.model_fields if name not in (*_UNDATED, "count")]
_kind = attrgetter(*_OF_A_KIND)
unpriced_kind = attrgetter(*(name for name in _OF_A_KIND if name != "freight"))
_likeness = attrgetter("origin", "destination", "size", "weight_t")


class History:
    """The cargo lines of a scenario in time. After its last week it begins again."""

    def __init__(self, lines: Sequence[Booking], interval_days: float | None) -> None:
        self._lines, self.interval_days = lines, interval_days or WEEK_DAYS
        self._by_week: dict[int, list[int]] = defaultdict(list)  # 0 holds the undated lines
        for number, line in enumerate(lines):
            self._by_week[line.week or 0].append(number)
        self.weeks = max(self._by_week, default=0)

    def teu_by_week(self) -> list[int]:
        """What is booked for each week, without the lines that come with every sailing."""
        weeks = (self._by_week[week] for week in range(1, self.weeks + 1))
        return [sum(self._lines[n].count * self._lines[n].size // 20 for n in ns) for ns in weeks]

    def of_sailing(
        self, sailing: int, drawn: Callable[[int], int] | None = None
    ) -> Iterator[tuple[int, Booking]]:
        """The lines, or parts of lines, in a sailing's interval, each with its place in the list.

        `drawn` says which week of the history stands for each week of the run. Both count from 0.
        """
        yield from ((number, self._lines[number]) for number in self._by_week[0])
        start, end = (round(n * self.interval_days, 9) for n in (sailing, sailing + 1))
        for passing in range(
            int(start // WEEK_DAYS), math.ceil(end / WEEK_DAYS) * bool(self.weeks)
        ):
            week = drawn(passing) if drawn else passing % self.weeks
            days = start - WEEK_DAYS * passing, end - WEEK_DAYS * passing
            for number in self._by_week[week + 1]:
                line = _part(self._lines[number], days, (number + 1) * _GOLDEN % 1)
                if line.ids and passing >= (1 if drawn else self.weeks):  # met a second time, maybe
                    line = line.model_copy(update={"ids": ()})
                if line.count or line.actual:
                    yield number, line

    def mean(self) -> tuple[Booking, ...]:
        """The bookings of an average sailing. Fractions carry over to the most similar line."""
        alike: dict[tuple[object, ...], list[Booking]] = defaultdict(list)
        for line in (line for line in self._lines if line.week):
            alike[_kind(line)].append(line)
        groups = sorted(alike.values(), key=lambda lines: _likeness(lines[0]))
        share = self.interval_days / (WEEK_DAYS * self.weeks or 1)
        boxes = accumulate((sum(line.count for line in lines) for lines in groups), initial=0)
        mean, trips = [self._lines[number] for number in self._by_week[0]], set()
        totals = pairwise(int(total * share + 0.5) for total in boxes)
        for (line, *_), (before, after) in zip(groups, totals, strict=True):
            if after > before or (line.origin, line.destination) not in trips:  # keep every trip
                mean.append(line.model_copy(update=_UNDATED | {"count": after - before}))
                trips.add((line.origin, line.destination))
        return tuple(mean)


def _part(line: Booking, days: tuple[float, float], offset: float) -> Booking:
    """The boxes of a line between two times of its week. They come evenly over its day or week."""
    first, length = (line.weekday - 1, 1) if line.weekday else (0, WEEK_DAYS)
    low, high = (min(max(round((day - first) / length, 9), 0), 1) for day in days)
    if (low, high) == (0, 1):
        return line
    count, actual = (
        boxes and int(boxes * high + offset) - int(boxes * low + offset)
        for boxes in (line.count, line.actual)
    )
    later = {"ids": (), "papers": ()} if low else {}  # these go by order, from the first box
    return line.model_copy(update={"count": count, "actual": actual, **later})
