"""Distributions, paired differences and sweep curves, each for a choice of KPIs."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from voyagesim.formats.data.kpis import LABELS
from voyagesim.model.results.stress import Estimate, Stress, Variant
from voyagesim.report.html.axes import Axis, name_axis, number_axis
from voyagesim.report.html.chart import HALF, Chart
from voyagesim.report.html.page import colour

_BINS = 16
_ROW_PX = 22
_DODGE = 0.012  # of the axis, so that the intervals of two curves do not hide each other


def distributions(stress: Stress, names: Sequence[str]) -> list[Chart]:
    """Draw each KPI as a histogram for one variant, or as box plots for several."""
    charts = []
    for name in names:
        values: dict[int, list[float]] = defaultdict(list)
        for run in stress.runs:
            if (value := getattr(run.kpis, name, None)) is not None:
                values[run.variant].append(value)
        if values and len(stress.variants) == 1:
            charts.append(_histogram(name, values[0]))
        elif values:
            charts.append(_box_plots(stress, name, values))
    return charts


def differences(stress: Stress, names: Sequence[str]) -> list[Chart]:
    charts = []
    for name in names:
        rows = [
            (n, s.differences[name]) for n, s in enumerate(stress.summary) if name in s.differences
        ]
        if not rows:
            continue
        x = _axis(name, [0, *(end for _, estimate in rows for end in _ends(estimate))])
        y = name_axis([stress.summary[n].label for n, _ in rows], downward=True)
        chart = Chart(LABELS[name][0], x, y, HALF, _ROW_PX * len(rows))
        chart.rule("whisker", x=0)
        for row, (number, estimate) in enumerate(rows):
            policy = _policy_number(stress, number)
            chart.line(f"curve {colour(policy)}", [(end, row) for end in _ends(estimate)])
            chart.dots(f"point {colour(policy)}", [(estimate.mean, row)], policy, _tip(estimate))
        charts.append(chart)
    return charts


def sweeps(stress: Stress, key: str, names: Sequence[str]) -> list[Chart]:
    """Draw each KPI against `key`, with a curve for each policy and each other swept value."""
    x, places = _sweep_axis(key, [variant.changes[key] for variant in stress.variants])
    curves: dict[str, list[int]] = defaultdict(list)
    for number in sorted(range(len(places)), key=places.__getitem__):
        curves[_curve_label(stress.variants[number], key)].append(number)
    charts = []
    for name in names:
        found = {n: s.kpis[name] for n, s in enumerate(stress.summary) if name in s.kpis}
        found = {n: _within_reach(name, estimate) for n, estimate in found.items()}
        ends = [end for estimate in found.values() for end in _ends(estimate)]
        chart = Chart(LABELS[name][0], x, _axis(name, ends))
        for series, (label, numbers) in enumerate(curves.items()):
            aside = (series - (len(curves) - 1) / 2) * _DODGE * (x.high - x.low)
            points = [(places[n] + aside, found[n]) for n in numbers if n in found]
            _draw_curve(chart, series, label, points)
        charts.append(chart)
    return charts


def _within_reach(name: str, estimate: Estimate) -> Estimate:
    """Cut an interval to what is possible: 0 or more except for profit, and 1 for a share."""
    if name == "profit" or not estimate.interval:
        return estimate
    most = 1 if LABELS[name][1].endswith("%") else math.inf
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


def _sweep_axis(key: str, values: Sequence[object]) -> tuple[Axis, Sequence[float]]:
    """Return an axis and each value's place: numbers to scale, anything else in order."""
    numbers = [v for v in values if isinstance(v, int | float) and not isinstance(v, bool)]
    if len(numbers) == len(values) and len(set(numbers)) > 1:
        axis = number_axis(numbers, key)
        return axis.widened((axis.high - axis.low) * 0.06), numbers
    labels = list(dict.fromkeys(map(str, values)))
    return name_axis(labels, key), [labels.index(str(value)) for value in values]


def _curve_label(variant: Variant, key: str) -> str:
    others = (f"{other}={value}" for other, value in variant.changes.items() if other != key)
    return ", ".join([variant.policy, *others])


def _histogram(name: str, values: Sequence[float]) -> Chart:
    """Draw a histogram with bins of a round width, which never split a whole number."""
    (first, _), (second, _), *_ = number_axis(values, steps=_BINS).ticks
    whole = all(isinstance(value, int) for value in values)
    width = max(second - first, whole)
    start = first // width * width - whole / 2 if whole else first
    counts = Counter(math.floor((value - start) / width + 1e-9) for value in values)
    span = [start + min(counts) * width + whole / 2, start + (max(counts) + 1) * width - whole / 2]
    x = _axis(name, [*span, span[0] + 4 * whole]).widened(whole * 0.6)
    y = number_axis([0, 4, *counts.values()])
    chart = Chart(LABELS[name][0], x, y, height=120)
    for number, count in sorted(counts.items()):
        left = start + number * width
        corners = (left + width * 0.05, 0), (left + width * 0.95, count)
        chart.box("bar", *corners, tip=f"{count:,} of {len(values):,} voyages")
    return chart


def _box_plots(stress: Stress, name: str, values: dict[int, list[float]]) -> Chart:
    x = _axis(name, (value for own in values.values() for value in own))
    y = name_axis([summary.label for summary in stress.summary], downward=True)
    chart = Chart(LABELS[name][0], x, y, HALF, _ROW_PX * len(stress.summary))
    for number, own in values.items():
        chart.box_plot(colour(_policy_number(stress, number)), number, own, LABELS[name][1])
    return chart


def _policy_number(stress: Stress, variant: int) -> int:
    policies = list(dict.fromkeys(each.policy for each in stress.variants))
    return policies.index(stress.variants[variant].policy)


def _axis(name: str, values: Iterable[float]) -> Axis:
    return number_axis(values, percent=LABELS[name][1].endswith("%"))


def _ends(estimate: Estimate) -> tuple[float, float]:
    return estimate.interval or (estimate.mean, estimate.mean)


def _tip(estimate: Estimate) -> str:
    return "{:,.5g} ({:,.5g} to {:,.5g})".format(estimate.mean, *_ends(estimate))
