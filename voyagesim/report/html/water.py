"""The water that she loaded for, against the water that she met."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from voyagesim.formats.data.words import Words
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import WAITS_FOR_WATER, Afloat, Event, Record
from voyagesim.report.dates import Calendar
from voyagesim.report.html.axes import date_axis, number_axis
from voyagesim.report.html.chart import WHOLE, Chart, Point

_NEAR_M = 0.5  # a limit that is further from her draft, or her air draft, is of no interest


class Sailed(NamedTuple):
    """One leg on which the river mattered."""

    number: int
    span_h: tuple[float, float]
    loaded_for: Leg
    met: Leg
    afloat: Afloat
    waits: list[Event]

    @property
    def is_shallow(self) -> bool:
        least_m = min(self.loaded_for.max_draft_m, self.met.max_draft_m)
        return least_m < self.afloat.draft_m + _NEAR_M

    @property
    def is_low(self) -> bool:
        least_m = min(self.loaded_for.max_air_draft_m, self.met.max_air_draft_m)
        return least_m < self.afloat.air_draft_m + _NEAR_M


def tight_legs(record: Record) -> list[Sailed]:
    """The legs with a wait, or with a limit near her draft or air draft, in order of time."""
    waits = defaultdict(list)
    for event in record.events:
        if event.activity in WAITS_FOR_WATER:
            waits[event.call].append(event)
    legs = (
        Sailed(
            n, (c.depart_h, record.calls[n + 1].arrive_h), c.loaded_for, c.limits, afloat, waits[n]
        )
        for n, c in enumerate(record.calls[:-1])
        if c.loaded_for and (afloat := c.condition.afloat)
    )
    tight = (leg for leg in legs if leg.waits or leg.is_shallow or leg.is_low)
    return sorted(tight, key=lambda leg: leg.span_h)


def water_chart(
    record: Record, legs: Sequence[Sailed], say: Words, width: int = WHOLE
) -> Chart | None:
    """Draw the legs against the day's draft limit. None unless that changes from day to day."""
    hull, water = record.scenario.vessel.hull, record.scenario.water()
    legs = [leg for leg in legs if max(leg.loaded_for.max_draft_m, leg.met.max_draft_m) < math.inf]
    if not (hull and water.changes_daily and any(leg.is_shallow for leg in legs)):
        return None
    end_h, ends_km = max(record.end_h, 1), record.scenario.ends_km
    daily_m = [
        water.leg_at(*ends_km, hours).max_draft_m for hours in range(0, math.ceil(end_h), 24)
    ]
    shown_m = [m for leg in legs for m in (leg.loaded_for.max_draft_m, leg.met.max_draft_m)]
    shown_m += [leg.afloat.draft_m for leg in legs]
    y = number_axis([min(*daily_m, *shown_m), max(shown_m)], steps=5)
    chart = Chart("", date_axis(0, end_h, Calendar(record, say), most=width // 88), y, width, 220)
    for event in (event for leg in legs for event in leg.waits):
        tip = say.sentence(event.why or "")
        chart.box("closed", (event.start_h, y.low), (event.end_h, y.high), tip, least=(1.5, 0))
    chart.line("allowed", _steps([min(metres, y.high) for metres in daily_m], end_h))
    for leg in legs:
        at_h, half_h = (
            sum(leg.span_h) / 2,
            max(leg.span_h[1] - leg.span_h[0], 8 * chart.per_px()[0]) / 2,
        )
        tip = say(
            "Call {call}: loaded for {told:.2f} m, met {met:.2f} m, draft {draft:.2f} m",
            call=leg.number + 1,
            told=leg.loaded_for.max_draft_m,
            met=leg.met.max_draft_m,
            draft=leg.afloat.draft_m,
        )
        told_m = leg.loaded_for.max_draft_m
        chart.line("keel", [(at_h - half_h, told_m), (at_h + half_h, told_m)], tip=tip)
        chart.dots("mean", [(at_h, leg.met.max_draft_m)], tip=tip)
    return chart


def _steps(daily_m: Sequence[float], end_h: float) -> Iterator[Point]:
    for day, metres in enumerate(daily_m):
        yield from ((24 * day, metres), (min(24 * (day + 1), end_h), metres))
