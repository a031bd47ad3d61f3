"""What the river is at a place and time. No other module knows that it changes by the month."""

import math
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from voyagesim.model.decision import Leg
from voyagesim.model.river.dates import time_at
from voyagesim.model.river.features import Closure, Reach, River

_INSTANT_H = 0.5e-6 / 3600  # a sum of hours may miss the turn of a month by so much


class Stay(NamedTuple):
    """A ship is somewhere in this stretch, at some time in this span."""

    from_km: float
    to_km: float
    from_h: float
    to_h: float


class Sounding(NamedTuple):
    """A reach's depth, and the first hour of a stay at which it holds."""

    depth_m: float
    reach: str
    from_h: float


class Flow(NamedTuple):
    """The water at one place and hour."""

    current_kmh: float
    mean_depth_m: float | None  # None where no reach gives a depth
    until_h: float  # when it may next change


class Water:
    """A river in time. Hours count from the start date. It remembers its answers, so keep it."""

    def __init__(self, river: River, start_date: date) -> None:
        self._river, self.start_date = river, start_date
        self._marks_km = {lock.km for lock in river.locks}
        for stretch in (*river.reaches, *river.closures):
            self._marks_km |= {stretch.from_km, stretch.to_km}
        remembered = lru_cache(maxsize=8192)
        self.marks_km = remembered(self._marks_between)
        self._month_on = remembered(self._month_and_end_h)
        self._reaches = remembered(self._reaches_between)
        self.locks_between = remembered(river.locks_between)
        self._leg_on = remembered(self._leg_on_day)
        self._flow = remembered(self._flow_in)

    def at(self, km: float, hours: float) -> Flow:
        return self._flow(km, *self._month_on(hours // 24))

    def depth_marks_km(self, from_km: float, to_km: float) -> list[float]:
        """The ends of a leg and the places between where the depth changes, in the order sailed."""
        reaches = (reach for reach in self._reaches(from_km, to_km) if reach.depth_m)
        ends_km = {from_km, to_km, *(km for r in reaches for km in (r.from_km, r.to_km))}
        return [km for km in self.marks_km(from_km, to_km) if km in ends_km]

    def soundings(self, stay: Stay) -> Iterator[Sounding]:
        """Every depth that a ship may meet during a stay."""
        for month, from_h in self._months(stay.from_h, stay.to_h):
            for reach in self._reaches(stay.from_km, stay.to_km):
                if reach.depth_m:
                    yield Sounding(reach.depth_m[month - 1], reach.name, from_h)

    def draft_limit(self, sounding: Sounding) -> tuple[float, str]:
        """The most that a ship may draw there, and the name of the place."""
        return round(sounding.depth_m - self._river.under_keel_m, 3), sounding.reach

    def leg(self, from_km: float, to_km: float, stays: Iterable[Stay]) -> Leg:
        """The tightest limits of a leg, for a ship that makes these stays on the way."""
        river, locks = self._river, self.locks_between(from_km, to_km)
        drafts = [self.draft_limit(each) for stay in stays for each in self.soundings(stay)]
        drafts += [(lock.max_draft_m, lock.name) for lock in locks if lock.max_draft_m]
        heights = [
            (bridge.clearance_m - river.under_bridge_m, bridge.name)
            for bridge in river.bridges
            if bridge.meets(from_km, to_km)
        ]
        barred = tuple((imdg, lock.name) for lock in locks for imdg in lock.barred_imdg)
        unlimited = math.inf, ""
        return Leg(*min(drafts, default=unlimited), *min(heights, default=unlimited), barred)

    def leg_during(self, from_km: float, to_km: float, from_h: float, to_h: float) -> Leg:
        """The tightest limits of a leg, anywhere on it and at any time in a span."""
        return self.leg(from_km, to_km, [Stay(from_km, to_km, from_h, to_h)])

    def leg_at(self, from_km: float, to_km: float, hours: float) -> Leg:
        """The limits of a whole leg at one moment."""
        return self._leg_on(from_km, to_km, (hours + _INSTANT_H) // 24)

    def strongest_current_kmh(self, from_km: float, to_km: float) -> float:
        """The most that the current on a leg may be, at any time."""
        reaches = self._reaches(from_km, to_km)
        return max([self._river.current_kmh, *(c for r in reaches for c in r.current_kmh or ())])

    def is_same_season(self, one_h: float, other_h: float) -> bool:
        """Whether the whole river is sure to be the same at two times."""
        return self._month_on(one_h // 24)[0] == self._month_on(other_h // 24)[0]

    def may_close(self, closure: Closure, from_h: float, to_h: float) -> bool:
        """Whether a random closure is in season at any time in a span."""
        return any(month in closure.months for month, _ in self._months(from_h, to_h))

    def _marks_between(self, from_km: float, to_km: float) -> tuple[float, ...]:
        """A leg's ends, locks, and ends of reaches and closures, in the order sailed."""
        between = {km for km in self._marks_km if min(from_km, to_km) < km < max(from_km, to_km)}
        return tuple(sorted({from_km, to_km, *between}, reverse=to_km < from_km))

    def _leg_on_day(self, from_km: float, to_km: float, day: float) -> Leg:
        return self.leg_during(from_km, to_km, 24 * day, 24 * day)

    def _reaches_between(self, from_km: float, to_km: float) -> list[Reach]:
        return [reach for reach in self._river.reaches if reach.meets(from_km, to_km)]

    def _flow_in(self, km: float, month: int, end_h: float) -> Flow:
        """The flow in a month. Of overlapping reaches, the last gives the current."""
        river, reaches = self._river, self._reaches(km, km)
        currents_kmh = [reach.current_kmh[month - 1] for reach in reaches if reach.current_kmh]
        depths_m = [reach.depth_m[month - 1] for reach in reaches if reach.depth_m]
        # A maintained depth is that of the worst bar, and most of a reach is deeper.
        mean_depth_m = river.mean_depth_ratio * min(depths_m) if depths_m else None
        return Flow([river.current_kmh, *currents_kmh][-1], mean_depth_m, end_h)

    def _months(self, from_h: float, to_h: float) -> Iterator[tuple[int, float]]:
        """Each month that a span touches, with the span's first hour in it. Twelve are enough."""
        for _ in range(12):
            month, end_h = self._month_on((from_h + _INSTANT_H) // 24)
            yield month, from_h
            if end_h >= to_h - _INSTANT_H:
                return
            from_h = end_h

    def _month_and_end_h(self, day: float) -> tuple[int, float]:
        time = time_at(self.start_date, 24 * day)
        years, month = divmod(time.month, 12)
        return time.month, 24.0 * (day + (datetime(time.year + years, month + 1, 1) - time).days)
