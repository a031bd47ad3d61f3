"""The load, balance and stability on leaving each port, drawn against the limits."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from voyagesim.checks.ballast import held_t
from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.record import CallRecord, Record
from voyagesim.model.ship.vessel import Vessel
from voyagesim.report.dates import Calendar
from voyagesim.report.html.axes import date_axis, name_axis, number_axis
from voyagesim.report.html.chart import THIRD, WHOLE, Chart
from voyagesim.report.route import departures

_MOST_PORTS_IN_A_THIRD = 14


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


def limit_charts(record: Record, say: Words = ENGLISH) -> Iterator[Chart]:
    """A bar for each port of the route, or the range of its departures if there are several."""
    by_port = [[record.calls[number] for number in numbers] for numbers in departures(record)]
    ports = [say.place(calls[0].port) for calls in by_port]
    vessel, several = record.scenario.vessel, len(by_port[0]) > 1
    readings = [[dict(_readings(vessel, c, several, say)) for c in calls] for calls in by_port]
    for title in readings[0][0]:
        yield _chart(title, ports, [[each[title] for each in port] for port in readings], say)
    if record.scenario.service and record.kpis.rolled_teu:
        yield _backlog(record, say)


def _readings(
    vessel: Vessel, call: CallRecord, several: bool, say: Words
) -> Iterator[tuple[str, Reading]]:
    condition, hull, afloat = call.condition, vessel.hull, call.condition.afloat
    yield say("Load, TEU"), Reading(condition.teu, most=vessel.teu)
    yield say("Cargo, t"), Reading(condition.weight_t, most=hull.deadweight_t if hull else None)
    if vessel.side_difference_t is not None or not hull:
        heel = Reading(condition.side_difference_t, most=vessel.side_difference_t)
        yield say("Heel: side difference of the worst bay, t"), heel
    if vessel.trim_window_t or not hull:
        window_t = vessel.trim_window_t if condition.teu else None  # an empty ship is exempt
        yield say("Trim: aft less fore, t"), Reading(condition.trim_t, *window_t or ())
    if hull and afloat:
        deepest_m, _ = binding_draft(hull, call.limits)
        if several:  # the limit changes with the water, so only the margins compare
            yield say("Draft to spare, m"), Reading(deepest_m - afloat.draft_m, least=0)
        else:
            yield say("Draft, m"), Reading(afloat.draft_m, most=deepest_m)
        yield say("Trim by the stern, m"), _either_way(afloat.trim_m, hull.max_trim_m)
        yield say("List to starboard, degrees"), _either_way(afloat.list_deg, hull.max_list_deg)
        yield say("GM, m"), Reading(afloat.gm_m, least=hull.min_gm_m)
        if afloat.max_kg_m and afloat.fluid_kg_m is not None:
            yield say("KG to spare, m"), Reading(afloat.max_kg_m - afloat.fluid_kg_m, least=0)
        if afloat.blind_m is not None:
            yield say("Blind zone, m"), Reading(afloat.blind_m, most=hull.max_blind_m)
        if vessel.tanks:
            yield say("Ballast, t"), Reading(sum(held_t(vessel, call.ballast).values()))
        bridge_m = call.limits.max_air_draft_m if call.limits.lowest_bridge else None
        yield say("Air draft, m"), Reading(afloat.air_draft_m, most=bridge_m)


def _either_way(value: float, limit: float | None) -> Reading:
    return Reading(value) if limit is None else Reading(value, -limit, limit)


def _chart(
    title: str, ports: Sequence[str], by_port: Sequence[Sequence[Reading]], say: Words
) -> Chart:
    placed = [(place, reading) for place, readings in enumerate(by_port) for reading in readings]
    y = number_axis([0, *(figure for _, r in placed for figure in (r.value, *r.limits))])
    width = THIRD if len(ports) <= _MOST_PORTS_IN_A_THIRD else WHOLE
    chart = Chart(title, name_axis(ports), y, width, height=120)
    limits = [sorted({limit for r in readings for limit in r.limits}) for readings in by_port]
    for place, readings in enumerate(by_port):
        values = [reading.value for reading in readings]
        low, high = (min(values), max(values)) if len(by_port[0]) > 1 else (0, values[0])
        figures = " – ".join(dict.fromkeys(f"{round(v, 2):,g}" for v in (min(values), max(values))))
        tip = f"{ports[place]}: {figures}"
        tip += "".join(say("; limit {n:,g}", n=limit) for limit in limits[place])
        chart.box("bar", (place - 0.28, low), (place + 0.28, high), tip, least=(0, 1))
        if len(by_port[0]) > 1:
            chart.line("median", [(place + aside, median(values)) for aside in (-0.28, 0.28)])
    _draw_limits(chart, limits)
    chart.dots("outside", [(place, r.value) for place, r in placed if r.outside], symbol=2)
    return chart


def _draw_limits(chart: Chart, by_port: Sequence[Sequence[float]]) -> None:
    if all(limits == by_port[0] for limits in by_port):
        for limit in by_port[0]:
            chart.rule("limit", y=limit)
    else:
        steps = ([(x - 0.5, y), (x + 0.5, y)] for x, limits in enumerate(by_port) for y in limits)
        chart.line("limit", *steps)


def _backlog(record: Record, say: Words) -> Chart:
    points = sorted((call.berth_h, call.backlog_teu) for call in record.calls)
    x = date_axis(0, max(record.end_h, 1), Calendar(record, say), most=4)
    y = number_axis([0, *(teu for _, teu in points)])
    chart = Chart(say("Waiting at all ports, TEU"), x, y, height=120)
    held = ([(hours, teu), (until_h, teu)] for (hours, teu), (until_h, _) in pairwise(points))
    chart.line("keel", [*(point for step in held for point in step), points[-1]])
    return chart
