"""See whether a ship has water and room for what lies next, and how long she must wait if not."""

from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from voyagesim.checks.faults import TOLERANCE
from voyagesim.model.results.record import Activity, Afloat
from voyagesim.model.river.water import Stay
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.navigation.pilot import Pilot

_SHORT_KM = 0.5  # of a bridge, where she waits
_TICKS_H = 2 / 3600  # by which the clock may differ from the arithmetic


class Approach(NamedTuple):
    """A ship that is about to sail from `km` to the next mark, on a leg that ends at `to_km`."""

    km: float
    mark_km: float
    to_km: float
    afloat: Afloat
    given_up: Collection[str]  # the places for which she waits no more


class Hold(NamedTuple):
    km: float  # where she must wait
    activity: Activity
    place: str
    why: str


class Lookout:
    """Knows the water of a passage when she begins it, so that midnight cannot trap her."""

    def __init__(self, scenario: Scenario, pilot: Pilot) -> None:
        self._pilot, self._water, self._vessel = pilot, pilot.water, scenario.vessel
        self._most_h = 24 * scenario.river.max_wait_days

    def hold(self, approach: Approach, now_h: float, eased_kmh: float | None = None) -> Hold | None:
        """The first thing that stops her before the mark, if she goes on now."""
        afloat, ever = approach.afloat, self._water.tightest_ever(approach.km, approach.mark_km)
        is_clear = ever and afloat.draft_m <= ever.max_draft_m
        if not self._most_h or (ever and is_clear and afloat.air_draft_m <= ever.max_air_draft_m):
            return None
        speed_kmh = eased_kmh or self._vessel.speed_kmh
        return next(self._holds(approach, now_h, speed_kmh), None)

    def clear_h(self, approach: Approach, hold: Hold, now_h: float) -> float | None:
        """The first midnight from which she can pass a place, within the time that she waits."""
        for day in range(int(now_h // 24) + 1, int((now_h + self._most_h) // 24) + 1):
            holds = self._holds(approach, 24 * day, self._vessel.speed_kmh)
            if not any(each.km == hold.km for each in holds):
                return 24 * day
        return None

    def hopeful_h(self, approach: Approach, hold: Hold) -> float:
        """How long she waits in vain: not at all, if it is already known to be in vain."""
        unsure = self._water.may_surprise(hold.place, approach.km, approach.mark_km)
        return self._most_h if unsure else 0

    def _holds(self, approach: Approach, now_h: float, speed_kmh: float) -> Iterator[Hold]:
        km, afloat, hull = approach.km, approach.afloat, self._vessel.hull
        draft_m = hull.draft_m(afloat.displacement_t) if hull else 0
        limits = self._draft_limits(approach, now_h, draft_m, speed_kmh)
        for limit_m, reach in sorted(limits):
            if afloat.draft_m > limit_m + TOLERANCE and reach not in approach.given_up:
                why = f"draft is {afloat.draft_m:.2f} m; the limit at {reach} is {limit_m:g}"
                yield Hold(km, "low water", reach, why)
        for bridge in self._water.bridges_between(km, approach.mark_km):
            at_h = self._pilot.arrival_h(km, bridge.km, now_h, draft_m, speed_kmh)
            span_h = max(at_h - _TICKS_H, now_h), at_h + _TICKS_H
            limit_m, name = self._water.air_draft_limit_m(bridge, *span_h), bridge.name
            if afloat.air_draft_m > limit_m + TOLERANCE and name not in approach.given_up:
                why = f"air draft is {afloat.air_draft_m:.2f} m; the limit at {name} is {limit_m:g}"
                short_km = min(max(km, bridge.km - _SHORT_KM), bridge.km + _SHORT_KM)
                yield Hold(short_km, "low bridge", name, why)

    def _draft_limits(
        self, approach: Approach, now_h: float, draft_m: float, speed_kmh: float
    ) -> Iterator[tuple[float, str]]:
        """The limits of the reaches that she is entering, up to their ends or the next lock."""
        water, entered = self._water, None
        locks_km = {lock.km for lock in water.locks_between(approach.km, approach.to_km)}
        for km, mark_km in pairwise(water.marks_km(approach.km, approach.to_km)):
            end_h = self._pilot.arrival_h(km, mark_km, now_h, draft_m, speed_kmh)
            met = list(water.soundings(Stay(km, mark_km, now_h, end_h + _TICKS_H)))
            entered = {each.reach for each in met} if entered is None else entered
            met = [each for each in met if each.reach in entered]
            yield from map(water.draft_limit, met)
            if not met or mark_km in locks_km:
                return
            now_h = end_h
