"""Each departure's load, balance and stability, drawn against the limits."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from voyagesim.model.record import CallRecord, Record
from voyagesim.model.vessel import Vessel
from voyagesim.report.html.axes import name_axis, number_axis, span_axis
from voyagesim.report.html.chart import Chart

_MOST_NAMED = 16  # more departures than this are placed by day


class Reading(NamedTuple):
    value: float
    least: float | None = None
    most: float | None = None

    @property
    def limits(self) -> list[float]:
        return [limit for limit in (self.least, self.most) if limit is not None]

    @property
    def outside(self) -> bool:
        value = round(self.value, 3)
        return (self.least is not None and value < round(self.least, 3)) or (
            self.most is not None and value > round(self.most, 3)
        )


def limit_charts(record: Record) -> Iterator[Chart]:
    """A ship's last call is no departure."""
    calls = [call for call, after in pairwise(record.calls) if call.ship == after.ship]
    readings = [dict(_readings(record.scenario.vessel, call)) for call in calls]
    for title in readings[0]:
        yield _chart(title, calls, [reading[title] for reading in readings])
    if record.scenario.service and record.kpis.rolled_teu:
        yield _chart("Waiting at all ports, TEU", calls, [Reading(c.backlog_teu) for c in calls])


def _readings(vessel: Vessel, call: CallRecord) -> Iterator[tuple[str, Reading]]:
    condition, hull, afloat = call.condition, vessel.hull, call.condition.afloat
    yield "Load, TEU", Reading(condition.teu, most=vessel.teu)
    yield "Cargo, t", Reading(condition.weight_t, most=hull.deadweight_t if hull else None)
    if vessel.side_difference_t is not None or not hull:
        heel = Reading(condition.side_difference_t, most=vessel.side_difference_t)
        yield "Heel: side difference of the worst bay, t", heel
    if vessel.trim_window_t or not hull:
        window_t = vessel.trim_window_t if condition.teu else None  # an empty ship is exempt
        yield "Trim: aft less fore, t", Reading(condition.trim_t, *window_t or ())
    if hull and afloat:
        deepest_m = min(hull.load_line_m, call.limits.max_draft_m)
        yield "Draft, m", Reading(afloat.draft_m, most=deepest_m)
        yield "Trim by the stern, m", _either_way(afloat.trim_m, hull.max_trim_m)
        yield "List to starboard, degrees", _either_way(afloat.list_deg, hull.max_list_deg)
        yield "GM, m", Reading(afloat.gm_m, least=hull.min_gm_m)
        bridge_m = call.limits.max_air_draft_m if call.limits.lowest_bridge else None
        yield "Air draft, m", Reading(afloat.air_draft_m, most=bridge_m)


def _either_way(value: float, limit: float | None) -> Reading:
    return Reading(value) if limit is None else Reading(value, -limit, limit)


def _chart(title: str, calls: Sequence[CallRecord], readings: Sequence[Reading]) -> Chart:
    named = len(calls) <= _MOST_NAMED
    places = [n if named else call.depart_h / 24 for n, call in enumerate(calls)]
    ports = [call.port for call in calls]
    x = name_axis(ports) if named else span_axis(0, max(places) + 1, "Day")
    y = number_axis([0, *(figure for r in readings for figure in (r.value, *r.limits))])
    chart = Chart(title, x, y, height=120)
    placed = list(zip(places, readings, strict=True))
    if named:
        for (place, reading), call in zip(placed, calls, strict=True):
            tip = f"Leaving {call.port}: {reading.value:,g}"
            tip += "".join(f"; limit {limit:,g}" for limit in reading.limits)
            chart.box("bar", (place - 0.28, 0), (place + 0.28, reading.value), tip, least=(0, 1))
    else:
        chart.line("specks", *([(place, reading.value)] * 2 for place, reading in placed))
    _draw_limits(chart, placed, 0.5 if named else x.high / 200)
    chart.dots("outside", [(place, r.value) for place, r in placed if r.outside], symbol=2)
    return chart


def _draw_limits(chart: Chart, placed: Sequence[tuple[float, Reading]], reach: float) -> None:
    limits = placed[0][1].limits
    if all(reading.limits == limits for _, reading in placed):
        for limit in limits:
            chart.rule("limit", y=limit)
    else:
        steps = ([(x - reach, y), (x + reach, y)] for x, reading in placed for y in reading.limits)
        chart.line("limit", *steps)
