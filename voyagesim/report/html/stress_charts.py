"""Distributions, paired differences and sweep curves. A KPI that never changes gets no chart."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from voyagesim.formats.data.kpis import LABELS
from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.stress import SCENARIO, Estimate, Stress, Variant
from voyagesim.report.answers.phrases import count_of_runs, policy_name
from voyagesim.report.html.axes import Axis, name_axis, number_axis
from voyagesim.report.html.chart import HALF, THIRD, WHOLE, Chart
from voyagesim.report.html.page import colour

_BINS = 16
_ROW_PX = 22
_POINT_PX = 11  # the room that a point takes across
_AXIS_PX = 110  # at most, beside a plot


def histograms(stress: Stress, names: Sequence[str], say: Words = ENGLISH) -> list[Chart]:
    """Draw the spread of each KPI of a lone variant."""
    return [_histogram(name, values[0], say) for name, values in _varying(stress, names)]


def box_plots(stress: Stress, names: Sequence[str], width: int, say: Words) -> list[Chart]:
    charts = []
    for name, values in _varying(stress, names):
        x = _axis(name, (value for own in values.values() for value in own), width)
        y = name_axis([summary.label for summary in stress.summary], downward=True)
        chart = Chart(say(LABELS[name][0]), x, y, width, _ROW_PX * len(stress.summary))
        for number, own in values.items():
            chart.box_plot(
                colour(_policy_number(stress, number)), number, own, LABELS[name][1], say
            )
        charts.append(chart)
    return charts


def _varying(stress: Stress, names: Sequence[str]) -> Iterator[tuple[str, dict[int, list[float]]]]:
    """Yield each KPI that differs between runs, with its values by variant."""
    for name in names:
        values: dict[int, list[float]] = defaultdict(list)
        for run in stress.runs:
            if (value := getattr(run.kpis, name, None)) is not None:
                values[run.variant].append(value)
        if any(min(own) < max(own) for own in values.values()):
            yield name, values


def differences(stress: Stress, names: Sequence[str], width: int, say: Words) -> list[Chart]:
    charts = []
    for name in names:
        rows = [
            (n, s.differences[name]) for n, s in enumerate(stress.summary) if name in s.differences
        ]
        if not any(estimate.mean or estimate.p5 or estimate.p95 for _, estimate in rows):
            continue
        x = _axis(name, [0, *(end for _, estimate in rows for end in _ends(estimate))], width)
        y = name_axis([stress.summary[n].label for n, _ in rows], downward=True)
        chart = Chart(say(LABELS[name][0]), x, y, width, _ROW_PX * len(rows))
        chart.rule("whisker", x=0)
        for row, (number, estimate) in enumerate(rows):
            policy = _policy_number(stress, number)
            chart.line(f"curve {colour(policy)}", [(end, row) for end in _ends(estimate)])
            chart.dots(f"point {colour(policy)}", [(estimate.mean, row)], policy, _tip(estimate))
        charts.append(chart)
    return charts


def sweeps(stress: Stress, key: str, names: Sequence[str], say: Words = ENGLISH) -> list[Chart]:
    """Draw each KPI against `key`, with a curve for each policy and each other swept value.

    The curves' points stand side by side, so that none hides another.
    """
    values = [variant.changes[key] for variant in stress.variants]
    if key == SCENARIO or len(set(map(str, values))) < 2:  # no curve leads from one to the next
        return []
    labels = [_curve_label(variant, key, say) for variant in stress.variants]
    x, places, width = _sweep_axis(key, values, len(set(labels)))
    curves: dict[str, list[int]] = defaultdict(list)
    for number in sorted(range(len(places)), key=places.__getitem__):
        curves[labels[number]].append(number)
    charts = []
    for name in names:
        found = {n: s.kpis[name] for n, s in enumerate(stress.summary) if name in s.kpis}
        if len({estimate.mean for estimate in found.values()}) < 2:
            continue
        found = {n: _within_reach(name, estimate) for n, estimate in found.items()}
        ends = [end for estimate in found.values() for end in _ends(estimate)]
        chart = Chart(say(LABELS[name][0]), x, _axis(name, ends), width)
        for series, (label, numbers) in enumerate(curves.items()):
            aside = (series - (len(curves) - 1) / 2) * _POINT_PX * chart.per_px()[0]
            points = [(places[n] + aside, found[n]) for n in numbers if n in found]
            _draw_curve(chart, series, label, points)
        charts.append(chart)
    return charts


def _within_reach(name: str, estimate: Estimate) -> Estimate:
    """Cut an interval to what is possible: 0 or more except for profit, and 1 for a share."""
    if name.startswith("profit") or not estimate.interval:
        return estimate
    most = 1 if _is_share(name) else math.inf
    low, high = estimate.interval
    return replace(estimate, interval=(max(low, 0), min(high, most)))


def _draw_curve(
    chart: Chart, series: int, label: str, points: Sequence[tuple[float, Estimate]]
) -> None:
    look = colour(series)
    chart.explain(label, f"point {look}", series)
    if points:
        chart.line(f"curve {look}", [(x, estimate.mean) for x, estimate in points])
    for x, estimate in points:
        chart.line(f"interval {look}", [(x, end) for end in _ends(estimate)])
        chart.dots(f"point {look}", [(x, estimate.mean)], series, f"{label}: {_tip(estimate)}")


def _sweep_axis(
    key: str, values: Sequence[object], curves: int
) -> tuple[Axis, Sequence[float], int]:
    """Return an axis, each value's place, and the width at which their points stay apart.

    Numbers stand to scale, unless that would crowd them. Anything else stands in order.
    """
    room_px = _POINT_PX * curves
    numbers = [v for v in values if isinstance(v, int | float) and not isinstance(v, bool)]
    if len(numbers) == len(values) and len(set(numbers)) > 1:
        axis, plot_px = number_axis(numbers, key), THIRD - _AXIS_PX
        axis = axis.widened((axis.high - axis.low) * room_px / plot_px)
        shares = sorted(set(map(axis.share, numbers)))
        if min(b - a for a, b in pairwise(shares)) * plot_px >= room_px:
            return axis, numbers, THIRD
    in_order = sorted(numbers) if len(numbers) == len(values) else values
    labels = list(dict.fromkeys(map(str, in_order)))
    width = next((w for w in (THIRD, HALF) if w - _AXIS_PX >= room_px * len(labels)), WHOLE)
    return name_axis(labels, key), [labels.index(str(value)) for value in values], width


def _curve_label(variant: Variant, key: str, say: Words) -> str:
    others = (f"{other}={value}" for other, value in variant.changes.items() if other != key)
    return ", ".join([policy_name(variant.policy, say), *others])


def _histogram(name: str, values: Sequence[float], say: Words) -> Chart:
    """Draw a histogram with bins of a round width, which never split a whole number."""
    (first, _), (second, _), *_ = number_axis(values, steps=_BINS).ticks
    whole = all(isinstance(value, int) for value in values) and not _is_share(name)
    width = max(second - first, whole)
    start = first // width * width - whole / 2 if whole else first
    last = round((1 - start) / width) - 1 if _is_share(name) else math.inf  # 100 % closes a bin
    counts = Counter(min(math.floor((value - start) / width + 1e-9), last) for value in values)
    span = [start + min(counts) * width + whole / 2, start + (max(counts) + 1) * width - whole / 2]
    x = _axis(name, [*span, span[0] + 4 * whole]).widened(whole * 0.6)
    y = number_axis([0, 4, *counts.values()])
    chart = Chart(say(LABELS[name][0]), x, y, height=120)
    runs = count_of_runs(len(values), say)
    for number, count in sorted(counts.items()):
        left = start + number * width
        corners = (left + width * 0.05, 0), (left + width * 0.95, count)
        chart.box("bar", *corners, tip=say("{n:,} of {runs}", n=count, runs=runs))
    return chart


def _policy_number(stress: Stress, variant: int) -> int:
    policies = list(dict.fromkeys(each.policy for each in stress.variants))
    return policies.index(stress.variants[variant].policy)


def _axis(name: str, values: Iterable[float], width: int = HALF) -> Axis:
    """A narrow chart of named rows has room for fewer steps."""
    return number_axis(values, percent=_is_share(name), steps=4 if width > THIRD else 2)


def _is_share(name: str) -> bool:
    return LABELS[name][1].endswith("%")


def _ends(estimate: Estimate) -> tuple[float, float]:
    return estimate.interval or (estimate.mean, estimate.mean)


def _tip(estimate: Estimate) -> str:
    return "{:,.5g} ({:,.5g} – {:,.5g})".format(estimate.mean, *_ends(estimate))
