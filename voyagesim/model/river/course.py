"""Where things lie along a river. `Water` says what they are at a time."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from voyagesim.model.river.features import Bridge, DatedDepth, Reach, River

_SPAN_KM = 0.001  # of a bridge, along the river


class Site:
    """What gives the depth and the current at one place, or all along a stretch between marks."""

    def __init__(self, reaches: Sequence[Reach], currents: Sequence[Reach]) -> None:
        self.reaches, self.currents = reaches, currents
        self.is_gauged = any(reach.gauge for reach in reaches)
        self.dated: list[tuple[int, int, DatedDepth]] = []  # with first and last days, in order
        self._longest = 0

    def add(self, lines: Sequence[DatedDepth], hold_days: int) -> None:
        for line in lines:
            first = line.first_day.toordinal()
            last = line.last_day.toordinal() if line.last_day else first + hold_days - 1
            self.dated.append((first, last, line))
            self._longest = max(self._longest, last - first)
        self.dated.sort(key=lambda entry: (entry[0], -entry[2].depth_m))

    def in_force(self, day: int) -> Iterator[DatedDepth]:
        """The dated depths of a day: the latest first, and of one date the shallowest."""
        for place in reversed(range(bisect_right(self.dated, day, key=lambda entry: entry[0]))):
            first, last, line = self.dated[place]
            if first < day - self._longest:
                return
            if day <= last:
                yield line


class Course:
    """A river's marks, sites and structures. It remembers its answers."""

    def __init__(self, river: River) -> None:
        self._river = river
        self._dated: dict[tuple[float, float], list[DatedDepth]] = defaultdict(list)
        for line in river.depths:
            self._dated[line.ends_km].append(line)
        deep = (reach.ends_km for reach in river.reaches if reach.has_depth)
        self._depth_marks_km = {km for ends_km in (*deep, *self._dated) for km in ends_km}
        self._marks_km = self._depth_marks_km | {lock.km for lock in river.locks}
        for stretch in (*river.reaches, *river.closures):
            self._marks_km |= {stretch.from_km, stretch.to_km}
        self._in_order = sorted(self._marks_km)
        self._sites: dict[tuple[int, bool], Site] = {}
        remembered = lru_cache(maxsize=8192)
        self.marks_km = remembered(self._marks_between)
        self.sites = remembered(self._sites_between)
        self.locks = remembered(river.locks_between)
        self.bridges = remembered(self._bridges_between)

    def depth_marks_km(self, from_km: float, to_km: float) -> list[float]:
        """The ends of a leg and the places between where the depth changes, in the order sailed."""
        wanted = {from_km, to_km, *self._depth_marks_km}
        return [km for km in self.marks_km(from_km, to_km) if km in wanted]

    def fine_marks_km(self, from_km: float, to_km: float) -> Sequence[float]:
        """The marks, and both sides of each bridge whose clearance changes."""
        marks_km = self.marks_km(from_km, to_km)
        if not (bridges := [each for each in self.bridges(from_km, to_km) if each.varies]):
            return marks_km
        low_km = min(from_km, to_km)
        sides_km = (km for each in bridges for km in (max(each.km - _SPAN_KM, low_km), each.km))
        return sorted({*marks_km, *sides_km}, reverse=to_km < from_km)

    def site(self, km: float) -> Site:
        key = bisect_right(self._in_order, km), km in self._marks_km
        if key not in self._sites:
            self._sites[key] = self._site_at(km)
        return self._sites[key]

    def _site_at(self, km: float) -> Site:
        """A stretch does not hold at its very ends, but it keeps a fallback from holding there."""
        reaches = self._river.reaches
        own = (reach.ends_km for reach in reaches if reach.has_depth and not reach.fallback)
        is_replaced = any(low_km <= km <= high_km for low_km, high_km in own)
        here = [reach for reach in reaches if reach.meets(km, km)]
        deep = [reach for reach in here if reach.has_depth and not (reach.fallback and is_replaced)]
        site = Site(deep, [reach for reach in here if reach.current_kmh])
        for (low_km, high_km), lines in self._dated.items():
            if low_km < km < high_km:
                site.add(lines, self._river.depths_hold_days)
        return site

    def _marks_between(self, from_km: float, to_km: float) -> tuple[float, ...]:
        """A leg's ends, its locks, and the ends of all stretches, in the order sailed."""
        between = {km for km in self._marks_km if min(from_km, to_km) < km < max(from_km, to_km)}
        return tuple(sorted({from_km, to_km, *between}, reverse=to_km < from_km))

    def _sites_between(self, from_km: float, to_km: float) -> list[Site]:
        parts = list(pairwise(self.marks_km(from_km, to_km))) or [(from_km, to_km)]
        return [self.site(sum(ends_km) / 2) for ends_km in parts]

    def _bridges_between(self, from_km: float, to_km: float) -> list[Bridge]:
        passed = (bridge for bridge in self._river.bridges if bridge.meets(from_km, to_km))
        return sorted(passed, key=lambda bridge: abs(bridge.km - from_km))
