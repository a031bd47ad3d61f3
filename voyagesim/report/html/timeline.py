"""The time-distance chart: where each ship was, and what held her."""

import math
from collections.abc import Iterator, Sequence
from itertools import count

from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.record import Closed, Event, Record
from voyagesim.report.dates import Calendar
from voyagesim.report.html.axes import Axis, date_axis, spread
from voyagesim.report.html.chart import WHOLE, Chart, Point
from voyagesim.report.html.places import places_of

_PANEL_H = 45 * 24  # a longer voyage is cut into panels
_MOST_PANELS = 6
_SHIP_COLOURS, _SHIP_DASHES = 6, 5  # in page.css; with no common factor, 30 ships all differ
# The least width and height of each look, in pixels. The heights tell them apart in grey.
_SIZES = {"timetable": (0, 2.5), "working": (2, 6), "lock": (3, 10), "waiting": (2, 6)}
_LANE_PX, _NUMBER_PX = 7.5, 11

Shown = tuple[Event, list[Point]]


def time_distance(
    record: Record, say: Words = ENGLISH, width: int = WHOLE, looks: Sequence[str] = ()
) -> Iterator[Chart]:
    """Draw the panels. With no `looks`, each ship has her own, and her number."""
    hours, calendar = max(record.end_h, 1), Calendar(record, say)
    panels = min(_MOST_PANELS, math.ceil(hours / _PANEL_H))
    river, events, closures = places_of(record, say, with_km=width == WHOLE)
    height = max(250 if panels == 1 else 200, 15 * len(river.ticks))
    for panel in range(panels):
        from_h, to_h = hours * panel / panels, hours * (panel + 1) / panels
        time = date_axis(from_h, to_h, calendar, most=width // 88)
        chart = Chart("", time, river, width, height)
        shown = [(event, ends) for event in events if (ends := _ends(time, event))]
        shown = list(_side_by_side(chart, shown))
        _draw_closures(chart, closures, say)
        # A track runs over her waits, so that each is seen to be hers.
        _draw_stops(chart, [each for each in shown if _is_wait(each[0])], calendar, say)
        _draw_tracks(chart, shown, looks, say)
        _draw_stops(chart, [each for each in shown if each[0].activity in _SIZES], calendar, say)
        if record.calls[-1].ship and not looks:
            _number_ships(chart, shown)
        yield chart


def ship_look(ship: int) -> str:
    return f"s{ship % _SHIP_COLOURS} d{ship % _SHIP_DASHES}"


def _draw_closures(chart: Chart, closures: Sequence[Closed], say: Words) -> None:
    for closed in closures:
        start, end = (_within(chart.x, hours) for hours in (closed.start_h, closed.end_h))
        one_km, other_km = (_within(chart.y, km) for km in (closed.from_km, closed.to_km))
        if start < end and one_km != other_km:
            hours = closed.end_h - closed.start_h
            tip = say("{place}: closed for {n:,.1f} h", place=say.place(closed.name), n=hours)
            chart.box("closed", (start, one_km), (end, other_km), tip, least=(1.5, 0))


def _is_wait(event: Event) -> bool:
    return event.activity != "sailing" and event.activity not in _SIZES


def _side_by_side(chart: Chart, shown: Sequence[Shown]) -> Iterator[Shown]:
    """Yield events in order of time, moving waits that would hide each other into lanes."""
    px_h, px_km = chart.per_px()
    taken: list[Point] = []  # until when, and where, each wait is drawn
    for event, ends in sorted(shown, key=lambda each: each[0].start_h):
        if _is_wait(event):
            (start, km), (end, _) = ends
            taken = [(until, at_km) for until, at_km in taken if until > start + px_h / 2]
            km = _free_lane(km, _LANE_PX * px_km, [at_km for _, at_km in taken])
            taken.append((end, km))
            ends = [(start, km), (end, km)]
        yield event, ends


def _draw_tracks(chart: Chart, shown: Sequence[Shown], looks: Sequence[str], say: Words) -> None:
    for ship in sorted({event.ship for event, _ in shown}):
        track = [point for event, ends in shown if event.ship == ship for point in ends]
        look = looks[ship] if looks else ship_look(ship)
        chart.line(f"track {look}", track, tip=say("ship {n}", n=ship + 1))


def _number_ships(chart: Chart, shown: Sequence[Shown]) -> None:
    """Write a ship's number wherever she berths at the port furthest upstream."""
    berthed = [(event, ends[0]) for event, ends in shown if event.activity == "working"]
    head_km = max((km for _, (_, km) in berthed), default=0)
    numbers = [(str(event.ship + 1), hours) for event, (hours, km) in berthed if km == head_km]
    gap_h = _NUMBER_PX * chart.per_px()[0]
    if len(numbers) * gap_h < chart.x.high - chart.x.low:
        places_h = spread([hours for _, hours in numbers], gap_h, chart.x.high)
        for (number, _), hours in zip(numbers, places_h, strict=True):
            chart.label("strong middle", (hours, head_km), number, shift=(0, -7))


def _draw_stops(chart: Chart, shown: Sequence[Shown], calendar: Calendar, say: Words) -> None:
    for event, (start, end) in shown:
        look = "waiting" if _is_wait(event) else event.activity
        tip = say(
            "Ship {ship}, {place}: {activity}, {n:,.1f} h from {time}",
            ship=event.ship + 1,
            place=say.place(event.place),
            activity=say(event.activity),
            n=event.end_h - event.start_h,
            time=calendar.moment(event.start_h),
        )
        chart.box(look, start, end, tip, least=_SIZES[look])


def _free_lane(km: float, lane_km: float, taken_km: Sequence[float]) -> float:
    lanes = (km + side * step * lane_km for step in count() for side in (1, -1))
    return next(lane for lane in lanes if all(abs(lane - at) > 0.99 * lane_km for at in taken_km))


def _ends(time: Axis, event: Event) -> list[Point]:
    """Return the ends of the part of an event that falls in a panel, if any does."""
    start, end = event.start_h, event.end_h
    first, last = _within(time, start), _within(time, end)
    if first == last:
        return []
    speed = (event.to_km - event.from_km) / (end - start)
    return [(moment, event.from_km + speed * (moment - start)) for moment in (first, last)]


def _within(axis: Axis, value: float) -> float:
    return min(max(value, axis.low), axis.high)
