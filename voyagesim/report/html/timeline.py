"""The time-distance chart: where each ship was, and what held her."""

import math
from collections.abc import Iterator

from voyagesim.model.record import Event, Record
from voyagesim.report.html.axes import Axis, span_axis
from voyagesim.report.html.chart import WHOLE, Chart, Point

_PANEL_H = 60 * 24  # a longer voyage is cut into panels
_MOST_PANELS = 4
_LONGEST_IN_HOURS = 10 * 24
# The least width and height of each look, in pixels. The heights tell them apart in grey.
_SIZES = {"timetable": (0, 2.5), "working": (2, 6), "lock": (4, 9), "waiting": (2, 13)}


def time_distance(record: Record) -> Iterator[Chart]:
    hours = max(record.kpis.hours, 1)
    unit, unit_h = ("Days", 24) if hours > _LONGEST_IN_HOURS else ("Hours", 1)
    panels = min(_MOST_PANELS, math.ceil(hours / _PANEL_H))
    river = _river_axis(record)
    height = max(250 if panels == 1 else 130, 15 * len(river.ticks))
    title = f"{unit} from {record.scenario.start_date}"
    for panel in range(panels):
        start, end = (hours / unit_h * n / panels for n in (panel, panel + 1))
        time = span_axis(start, end, title if panel == panels - 1 else "", steps=12)
        chart = Chart("", time, river, WHOLE, height)
        _draw_closures(chart, record, unit_h)
        _draw_events(chart, record, unit_h)
        yield chart


def _river_axis(record: Record) -> Axis:
    places = {(call.km, call.port) for call in record.scenario.calls}
    low_km, high_km = min(places)[0], max(places)[0]
    locks = record.scenario.river.locks_between(low_km, high_km)
    places |= {(lock.km, lock.name) for lock in locks}
    margin_km = (high_km - low_km) * 0.05 or 1
    ticks = [(km, f"{name}, km {km:,.0f}") for km, name in sorted(places)]
    return Axis(low_km - margin_km, high_km + margin_km, ticks)


def _draw_closures(chart: Chart, record: Record, unit_h: int) -> None:
    for closed in record.closures:
        start, end = (_within(chart.x, h / unit_h) for h in (closed.start_h, closed.end_h))
        one_km, other_km = (_within(chart.y, km) for km in (closed.from_km, closed.to_km))
        if start < end and one_km != other_km:
            tip = f"{closed.name}: closed for {closed.end_h - closed.start_h:,.1f} h"
            chart.box("closed", (start, one_km), (end, other_km), tip, least=(1.5, 0))


def _draw_events(chart: Chart, record: Record, unit_h: int) -> None:
    shown = [(event, ends) for event in record.events if (ends := _ends(chart.x, event, unit_h))]
    for ship in sorted({event.ship for event, _ in shown}):
        track = [point for event, ends in shown if event.ship == ship for point in ends]
        chart.line(f"track ship{ship % 3}", track, tip=f"Ship {ship + 1}")
    for event, (start, end) in shown:
        if event.activity != "sailing":
            look = event.activity if event.activity in _SIZES else "waiting"
            tip = f"{event.place}: {event.activity}, {event.end_h - event.start_h:,.1f} h"
            chart.box(look, start, end, tip, least=_SIZES[look])


def _ends(time: Axis, event: Event, unit_h: int) -> list[Point]:
    """Of the part of an event that falls in a panel; none if no part does."""
    start, end = event.start_h / unit_h, event.end_h / unit_h
    first, last = _within(time, start), _within(time, end)
    if first == last:
        return []
    speed = (event.to_km - event.from_km) / (end - start)
    return [(moment, event.from_km + speed * (moment - start)) for moment in (first, last)]


def _within(axis: Axis, value: float) -> float:
    return min(max(value, axis.low), axis.high)
