"""What the river is at a place and time. No other module knows of its months or its gauges."""

import math
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from voyagesim.model.decision import Leg
from voyagesim.model.river.course import Course, Site
from voyagesim.model.river.dates import in_year, time_at
from voyagesim.model.river.features import Bridge, Closure, Gauge, Lock, Reach, River, in_month
from voyagesim.model.route import OPEN_WATER_KM

YEAR_DAYS = 365
_INSTANT_H = 0.5e-6 / 3600  # a sum of hours may miss midnight by so much
_MOST_DAYS = 4000  # that one span is searched, day by day
_STALE_DAYS = 14  # a reading that has to stand for longer is remarked on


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


class Rule(NamedTuple):
    """A scenario's own rule from a gauge's level to a depth, or to a bridge's clearance."""

    place: str
    gauge: str
    at_zero_m: float
    is_bridge: bool


class _Knowledge(NamedTuple):
    today: int  # as an ordinal
    is_wary: bool  # whether limits keep a margin for what the gauges may do next


class Water:
    """A river in time. Hours count from midnight on the start date. It remembers its answers.

    It tells the truth. Whoever decides ahead of time must ask `known_at` or `feared_at` instead.
    """

    def __init__(
        self,
        river: River,
        start_date: date,
        course: Course | None = None,
        knowledge: _Knowledge | None = None,
    ) -> None:
        self._river, self.start_date, self._knowledge = river, start_date, knowledge
        self._course = course = course or Course(river)
        self._day_0 = start_date.toordinal()
        self._gauges = {gauge.name: gauge for gauge in river.gauges}
        self._levels_move = bool(river.gauges) and (not knowledge or knowledge.is_wary)
        self.changes_daily = self._levels_move or bool(river.depths)
        self._holds_news = bool(river.gauges) or any(line.published for line in river.depths)
        self.marks_km, self.locks_between = course.marks_km, course.locks
        self.depth_marks_km, self.fine_marks_km = course.depth_marks_km, course.fine_marks_km
        self.bridges_between = course.bridges
        remembered = lru_cache(maxsize=8192)
        self._month_on = remembered(self._month_and_end_h)
        self._depths_on = remembered(self._depths_on_day)
        self._leg_on = remembered(self._leg_on_day)
        self._flow = remembered(self._flow_on_day)
        self.tightest_ever = remembered(self._tightest_ever)
        self._view = lru_cache(maxsize=4)(lambda known: Water(river, start_date, course, known))

    def known_at(self, hours: float) -> "Water":
        """The river as it is known then: each gauge stays at its latest reading."""
        return self._view(_Knowledge(self._ordinal(hours), False)) if self._holds_news else self

    def feared_at(self, hours: float) -> "Water":
        """The same, but its limits allow for a fall or a rise, at the river's `risk`."""
        return self._view(_Knowledge(self._ordinal(hours), True)) if self._holds_news else self

    def lasting(self) -> "Water":
        """The river without the limits that may be gone the next day, and so can be waited out."""
        river = self._river
        daily = {each.ends_km for each in river.depths} | {
            r.ends_km for r in river.reaches if r.gauge
        }
        steady = (r for r in river.reaches if not any(r.meets(*ends_km) for ends_km in daily))
        bridges = tuple(bridge for bridge in river.bridges if not bridge.gauge)
        changes = {"reaches": tuple(steady), "bridges": bridges, "gauges": (), "depths": ()}
        return Water(river.model_copy(update=changes), self.start_date)

    def at(self, km: float, hours: float) -> Flow:
        if km <= OPEN_WATER_KM:
            return Flow(0.0, None, math.inf)
        return self._flow(km, hours // 24)

    def soundings(self, stay: Stay) -> Iterator[Sounding]:
        """Every depth that a ship may meet during a stay."""
        for site in self._course.sites(stay.from_km, stay.to_km):
            for day, from_h in self._spells(stay.from_h, stay.to_h, self._is_daily(site)):
                for depth_m, name in self._depths_on(site, day):
                    yield Sounding(depth_m, name, from_h)

    def draft_limit(self, sounding: Sounding) -> tuple[float, str]:
        """The most that a ship may draw there, and the name of the place."""
        return round(sounding.depth_m - self._river.under_keel_m, 3), sounding.reach

    def air_draft_limit_m(self, bridge: Bridge, from_h: float, to_h: float) -> float:
        """The most that a ship may stand above the water, to pass at any time in a span."""
        spells = self._spells(from_h, to_h, bool(bridge.gauge) and self._levels_move)
        return min(self._clearance_m(bridge, day) for day, _ in spells) - self._river.under_bridge_m

    def leg(self, from_km: float, to_km: float, stays: Iterable[Stay]) -> Leg:
        """The tightest limits of a leg, for a ship that makes these stays on the way."""
        locks, stays = self.locks_between(from_km, to_km), list(stays)
        drafts = [self.draft_limit(each) for stay in stays for each in self.soundings(stay)]
        drafts += [(lock.max_draft_m, lock.name) for lock in locks if lock.max_draft_m]
        heights = [
            (self.air_draft_limit_m(bridge, stay.from_h, stay.to_h), bridge.name)
            for stay in stays
            for bridge in self.bridges_between(stay.from_km, stay.to_km)
        ]
        barred = tuple((imdg, lock.name) for lock in locks for imdg in lock.barred_imdg)
        unlimited = math.inf, ""
        return Leg(*min(drafts, default=unlimited), *min(heights, default=unlimited), barred)

    def leg_during(self, from_km: float, to_km: float, from_h: float, to_h: float) -> Leg:
        """The tightest limits of a leg, anywhere on it and at any time in a span."""
        return self.leg(from_km, to_km, [Stay(from_km, to_km, from_h, to_h)])

    def leg_at(self, from_km: float, to_km: float, hours: float) -> Leg:
        """The limits of a whole leg at one moment."""
        day = (hours + _INSTANT_H) // 24
        last_alike = day if self.changes_daily else self._month_on(day)[1] / 24 - 1
        return self._leg_on(from_km, to_km, last_alike)

    def may_surprise(self, place: str, from_km: float, to_km: float) -> bool:
        """Whether news may come of a reach or a bridge in a stretch."""
        if bridges := [b for b in self.bridges_between(from_km, to_km) if b.name == place]:
            return any(bridge.gauge for bridge in bridges)
        return any(
            site.is_gauged or any(line.published for *_, line in site.dated)
            for site in self._course.sites(from_km, to_km)
        )

    def mean_wait_h(self, lock: Lock, ship: int, from_h: float, to_h: float = 0) -> float:
        """The mean wait of a ship that comes to a lock at an hour, or the longest in a span."""
        if not lock.varies:
            return self._river.usual_wait_h(lock, ship)
        favoured = ship + 1 in self._river.priority_ships
        return max(
            lock.mean_wait_h(time_at(self.start_date, 24 * day).date(), favoured)
            for day, _ in self._spells(from_h, to_h, bool(lock.periods))
        )

    def strongest_current_kmh(self, from_km: float, to_km: float) -> float:
        """The most that the current on a leg may be, at any time."""
        reaches = (reach for reach in self._river.reaches if reach.meets(from_km, to_km))
        return max([self._river.current_kmh, *(c for r in reaches for c in r.current_kmh or ())])

    def is_same_season(self, one_h: float, other_h: float) -> bool:
        """Whether the whole river is sure to be the same at two times."""
        if self.changes_daily:
            return one_h // 24 == other_h // 24
        return self._month_on(one_h // 24)[0] == self._month_on(other_h // 24)[0]

    def may_close(self, closure: Closure, from_h: float, to_h: float) -> bool:
        """Whether a random closure is in season at any time in a span."""
        spells = self._spells(from_h, to_h, daily=False)
        return any(self._month_on(day)[0] in closure.months for day, _ in spells)

    def rules(self, from_km: float, to_km: float) -> list[Rule]:
        """The rules by which gauges set the limits of a stretch."""
        reaches = (reach for reach in self._river.reaches if reach.meets(from_km, to_km))
        bridges = self.bridges_between(from_km, to_km)
        return [
            *(Rule(r.name, r.gauge, r.depth_at_zero_m or 0, False) for r in reaches if r.gauge),
            *(Rule(b.name, b.gauge, b.clearance_at_zero_m or 0, True) for b in bridges if b.gauge),
        ]

    def whole_years(self, from_km: float, to_km: float) -> list[int]:
        """The years in which every gauge of a stretch spans 365 days from the start's day."""
        if not (series := [gauge.readings_m for gauge in self._gauges_of(from_km, to_km)]):
            return []
        first, last = max(s.first_day for s in series), min(s.last_day for s in series)
        years = range(date.fromordinal(first).year, date.fromordinal(last).year + 1)
        starts = {year: in_year(self.start_date, year).toordinal() for year in years}
        return [year for year, day in starts.items() if first <= day <= last - YEAR_DAYS + 1]

    def unread(self, from_km: float, to_km: float) -> Iterator[tuple[str, date]]:
        """The gauges of a stretch that begin after the start date, each with its first day."""
        for gauge in self._gauges_of(from_km, to_km):
            if gauge.readings_m.first_day > self._day_0:
                yield gauge.name, date.fromordinal(gauge.readings_m.first_day)

    def doubts(self, from_km: float, to_km: float, until_h: float) -> Iterator[str]:
        """Name each gauge of a stretch whose reading has to stand for long before an hour."""
        for gauge in self._gauges_of(from_km, to_km):
            series, last = gauge.readings_m, self._ordinal(until_h)
            days = (*range(self._day_0, min(last, series.last_day)), last)
            age, read_on = max((day - series.read_on(day), series.read_on(day)) for day in days)
            if age > _STALE_DAYS:
                yield (
                    f"gauge {gauge.name!r} has no reading in the {age:,} days after "
                    f"{date.fromordinal(read_on)}, so that one is taken to hold"
                )

    def _gauges_of(self, from_km: float, to_km: float) -> list[Gauge]:
        names = dict.fromkeys(rule.gauge for rule in self.rules(from_km, to_km))
        return [self._gauges[name] for name in names]

    def _tightest_ever(self, from_km: float, to_km: float) -> Leg | None:
        """Limits that hold at all times, where they are quick to find."""
        sites, bridges = self._course.sites(from_km, to_km), self.bridges_between(from_km, to_km)
        if any(map(self._is_daily, sites)) or any(bridge.gauge for bridge in bridges):
            return None
        return self.leg_during(from_km, to_km, 0, math.inf)

    def _leg_on_day(self, from_km: float, to_km: float, day: float) -> Leg:
        return self.leg_during(from_km, to_km, 24 * day, 24 * day)

    def _flow_on_day(self, km: float, day: float) -> Flow:
        """Of overlapping reaches, the last gives the current."""
        river, site, (month, end_h) = self._river, self._course.site(km), self._month_on(day)
        currents_kmh = [r.current_kmh[month - 1] for r in site.currents if r.current_kmh]
        depths = self._depths_on(site, day)
        # A maintained depth is that of the worst bar, and most of a reach is deeper.
        mean_depth_m = river.mean_depth_ratio * min(depths)[0] if depths else None
        until_h = 24 * (day + 1) if self._is_daily(site) else end_h
        return Flow([river.current_kmh, *currents_kmh][-1], mean_depth_m, until_h)

    def _is_daily(self, site: Site) -> bool:
        return bool(site.dated) or (site.is_gauged and self._levels_move)

    def _depths_on_day(self, site: Site, day: float) -> list[tuple[float, str]]:
        """A dated depth comes before all else."""
        today = self._knowledge.today if self._knowledge else math.inf
        for line in site.in_force(self._day_0 + int(day)):
            if not line.published or line.published.toordinal() <= today:
                return [(line.depth_m, line.name)]
        return [(self._depth_m(reach, day), reach.name) for reach in site.reaches]

    def _depth_m(self, reach: Reach, day: float) -> float:
        if reach.gauge:
            lowest_m, _ = self._levels_m(reach.gauge, day)
            return max(round((reach.depth_at_zero_m or 0) + lowest_m, 3), 0)
        return in_month(reach.depth_m or 0, self._month_on(day)[0])

    def _clearance_m(self, bridge: Bridge, day: float) -> float:
        if bridge.gauge:
            _, highest_m = self._levels_m(bridge.gauge, day)
            return round((bridge.clearance_at_zero_m or 0) - highest_m, 3)
        return in_month(bridge.clearance_m or 0, self._month_on(day)[0])

    def _levels_m(self, name: str, day: float) -> tuple[float, float]:
        """The lowest and the highest that a gauge is taken to read on a day."""
        gauge, ordinal, known = self._gauges[name], self._day_0 + int(day), self._knowledge
        today = min(known.today, ordinal) if known else ordinal
        asked = ordinal if known and known.is_wary else 0
        return gauge.readings_m.likely_m(today, asked, self._river.risk, gauge.daily_change_m)

    def _spells(self, from_h: float, to_h: float, daily: bool) -> Iterator[tuple[float, float]]:
        """The first day and hour of a span in each day that it touches, or else in each month."""
        for _ in range(_MOST_DAYS if daily else 12):
            day = (from_h + _INSTANT_H) // 24
            yield day, from_h
            from_h = 24 * (day + 1) if daily else self._month_on(day)[1]
            if from_h >= to_h - _INSTANT_H:
                return

    def _ordinal(self, hours: float) -> int:
        return self._day_0 + int((hours + _INSTANT_H) // 24)

    def _month_and_end_h(self, day: float) -> tuple[int, float]:
        time = time_at(self.start_date, 24 * day)
        years, month = divmod(time.month, 12)
        return time.month, 24.0 * (day + (datetime(time.year + years, month + 1, 1) - time).days)
