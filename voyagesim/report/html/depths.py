"""The river's depth along the route, with the ship's draft on it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import numpy as np

from voyagesim.formats.data.words import Words
from voyagesim.model.results.record import CallRecord, Event, Record
from voyagesim.model.river.water import Stay, Water
from voyagesim.report.html.axes import Axis, span_axis
from voyagesim.report.html.chart import WHOLE, Chart, Point
from voyagesim.report.route import departures

_DEEPEST_SHOWN = 1.7  # times the load line, so that the deep estuary does not flatten the rest
_INSIDE_KM = 1e-6  # a ship that waits at a stretch's end is not yet in it


class Passage(NamedTuple):
    """One pass through a stretch of one depth. Kilometres count from the leg's start."""

    from_km: float
    to_km: float
    depth_m: float  # inf where the scenario gives none
    reach: str
    draft_m: float


def depth_chart(record: Record, say: Words, width: int = WHOLE) -> Chart | None:
    """Draw each stretch at its tightest passage. None if there is no hull or no depth."""
    scenario, hull = record.scenario, record.scenario.vessel.hull
    legs = _tightest_passages(record) if hull else []
    depths_m = [passage.depth_m for leg in legs for passage in leg if passage.depth_m < math.inf]
    if not hull or not depths_m:
        return None
    starts_km = [0, *accumulate(leg[-1].to_km if leg else 0 for leg in legs)]
    ports = [say.place(call.port) for call in record.calls[: len(starts_km)]]
    drafts_m = [passage.draft_m for leg in legs for passage in leg]
    deepest_m = min(max(depths_m), _DEEPEST_SHOWN * hull.load_line_m)
    y = span_axis(0, 1.15 * max(deepest_m, *drafts_m), steps=6)
    x = Axis(0, starts_km[-1], list(zip(starts_km, ports, strict=True)))
    chart = Chart("", x, y._replace(low=y.high, high=0), width, 190)
    route = [
        passage._replace(from_km=start_km + passage.from_km, to_km=start_km + passage.to_km)
        for start_km, leg in zip(starts_km, legs, strict=False)
        for passage in leg
    ]
    _draw_water(chart, route, scenario.river.under_keel_m, say)
    for start_km, (call, after) in zip(starts_km[:-1], pairwise(record.calls), strict=False):
        for lock in scenario.river.locks_between(call.km, after.km):
            if lock.max_draft_m and lock.max_draft_m < y.high:
                at = start_km + abs(lock.km - call.km), lock.max_draft_m
                tip = f"{say.place(lock.name)}: {say('{n:.2f} m', n=lock.max_draft_m)}"
                chart.box("lock", at, (at[0], y.high), tip, least=(4, 0))
    return chart


def _draw_water(chart: Chart, route: Sequence[Passage], under_keel_m: float, say: Words) -> None:
    floor_m = chart.y.low
    for from_km, to_km, depth_m, reach, draft_m in route:
        if depth_m < floor_m:
            chart.box("bed", (from_km, depth_m), (to_km, floor_m))
        if depth_m < math.inf:
            figures = say("depth {depth:.2f} m, draft {draft:.2f} m", depth=depth_m, draft=draft_m)
            tip = f"{say.place(reach)}: {figures}"
            chart.box("water", (from_km, 0), (to_km, min(depth_m, floor_m)), tip)
    limited = (passage for passage in route if passage.depth_m - under_keel_m < floor_m)
    chart.line("limit", *(_level(passage, passage.depth_m - under_keel_m) for passage in limited))
    chart.line("keel", [point for passage in route for point in _level(passage, passage.draft_m)])
    aground = (p for p in route if round(p.depth_m - under_keel_m - p.draft_m, 3) < 0)
    chart.dots("outside", [((p.from_km + p.to_km) / 2, p.draft_m) for p in aground], symbol=2)
    for from_km, to_km, depth_m in _runs(route):
        if depth_m < math.inf and to_km - from_km > 22 * chart.per_px()[0]:
            middle = (from_km + to_km) / 2, floor_m
            chart.label("tick middle", middle, f"{depth_m:g}", shift=(0, -4))


def _level(passage: Passage, metres: float) -> list[Point]:
    return [(passage.from_km, metres), (passage.to_km, metres)]


def _runs(route: Sequence[Passage]) -> Iterator[tuple[float, float, float]]:
    """From, to and depth, with neighbours of one depth joined."""
    for depth_m, same in groupby(route, lambda passage: passage.depth_m):
        run = list(same)
        yield run[0].from_km, run[-1].to_km, depth_m


def _tightest_passages(record: Record) -> list[list[Passage]]:
    """The tightest passage of each stretch, for each leg of the route in order."""
    under_way: dict[int, list[Event]] = defaultdict(list)
    for event in record.events:
        if event.from_km != event.to_km:
            under_way[event.call].append(event)
    water, legs = record.scenario.water(), []
    for numbers in departures(record):
        sailed = (
            _passages(water, record.calls[n], record.calls[n + 1].km, under_way[n]) for n in numbers
        )
        stretches = zip(*sailed, strict=True)
        legs.append(
            [min(one, key=lambda p: (p.depth_m - p.draft_m, -p.draft_m)) for one in stretches]
        )
    return legs


def _passages(
    water: Water, call: CallRecord, to_km: float, events: Sequence[Event]
) -> Iterator[Passage]:
    track_km = [abs(km - call.km) for e in events for km in (e.from_km, e.to_km)] or [0]
    track_h = [hours for e in events for hours in (e.start_h, e.end_h)] or [call.depart_h]
    draft_m = call.condition.afloat.draft_m if call.condition.afloat else 0
    for one_km, other_km in pairwise(water.depth_marks_km(call.km, to_km)):
        first, last = abs(one_km - call.km), abs(other_km - call.km)
        enters_h, leaves_h = np.interp([first + _INSIDE_KM, last - _INSIDE_KM], track_km, track_h)
        soundings = water.soundings(Stay(one_km, other_km, enters_h, leaves_h))
        depth_m, reach, _ = min(soundings, default=(math.inf, "", 0))
        yield Passage(first, last, depth_m, reach, draft_m)
