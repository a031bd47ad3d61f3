"""A stress test in the terminal, within 80 columns."""

from collections.abc import Sequence

import numpy as np
from rich.console import Console
from rich.table import Table

from voyagesim.formats.data.kpis import GROUPS, LABELS
from voyagesim.model.results.stress import Chance, Notable, Stress, VariantSummary
from voyagesim.report.answers.phrases import count_of_runs, policy_name
from voyagesim.report.answers.stress import stress_in_words, verdicts_by_point
from voyagesim.report.console import add_row, new_table, show, show_answer, text
from voyagesim.report.stress_words import (
    earns,
    gravity,
    heading,
    line_measures,
    mean_text,
    with_plain_labels,
    worst_years,
)

_SHOWN = (
    *("offered_teu", "carried_teu", "rolled_teu", "lost_teu", "backlog_teu"),
    *("delivered_teu", "transhipped_teu", "missed_connections", "max_hub_teu"),
    *("mean_transit_days", "restows", "violations"),
    *("slot_utilisation", "hours", "waiting_h", "water_wait_h"),
    *("round_trip_h", "punctuality", "fuel_t", "co2_t"),
)
_BARS = " ▁▂▃▄▅▆▇█"
_BINS = 12
_MOST_LINES = 5


def show_stress(console: Console, stress: Stress) -> None:
    console.print(
        text(stress.name or "Stress test", "bold"), text(heading(stress), "dim"), sep="\n"
    )
    show_answer(console, stress_in_words(stress))
    show(console, *map(text, verdicts_by_point(stress)))
    stress, variants = with_plain_labels(stress), len(stress.variants)
    tables = [_kpis(stress), _money(stress)]
    if variants > 1:
        tables = [_variants(stress), _line(stress), _differences(stress, ("rolled_teu", "restows"))]
        tables.append(_differences(stress, line_measures(stress)[-2:], title=""))
    if variants > 1 and any("delivered_teu" in summary.kpis for summary in stress.summary):
        tables.insert(1, _journeys(stress))
        tables.append(_differences(stress, ("delivered_teu", "mean_transit_days"), title=""))
    focus = max(stress.summary, key=gravity)
    of = f" ({focus.label})" if variants > 1 else ""
    show(console, *tables, _chances(stress), _losses(focus, of), _years(focus, of))
    for line in worst_years(stress):
        console.print(text(line, "bold"))
    _show_runs(console, f"Worst runs{of}", focus.worst, "bold")
    failed = [run for summary in stress.summary for run in summary.failed]
    _show_runs(console, f"{count_of_runs(len(failed))} failed", failed, "bold red")


def _journeys(stress: Stress) -> Table:
    names = "delivered_teu", "lost_teu", "mean_transit_days", "missed_connections"
    table = new_table("", "<", "TEU delivered", "Lost", "Days", "Missed")
    for summary in stress.summary:
        add_row(table, summary.label, *(mean_text(summary.kpis.get(name), name) for name in names))
    return table


def _years(summary: VariantSummary, of: str) -> Table:
    names = ["carried_teu", "rolled_teu", "water_wait_h", "violations"]
    names += ["profit"] * any(year.profit is not None for year in summary.years)
    table = new_table("", f"<Year{of}", *(LABELS[name][0] for name in names))
    for year in summary.years:
        cells = (year.year, *(f"{getattr(year, name) or 0:{LABELS[name][1]}}" for name in names))
        add_row(table, *(text(c, "bold" if year.year == summary.worst_year else "") for c in cells))
    return table


def _histogram(values: Sequence[float]) -> str:
    """Draw a one-line histogram, in which even a single run shows as a bar."""
    if min(values) == max(values):
        return ""
    counts, _ = np.histogram(values, _BINS)
    return "".join(_BARS[int(np.ceil(8 * count / counts.max()))] for count in counts)


def _kpis(stress: Stress) -> Table:
    table = new_table("", "<", "Mean", "Low", "Median", "High", "<Spread")
    table.caption, table.caption_justify = "About 9 runs in 10 lie between Low and High.", "left"
    for name in _SHOWN:
        estimate = stress.summary[0].kpis.get(name)
        if estimate and (estimate.mean or name in ("rolled_teu", "restows", "violations")):
            label, form = LABELS[name]
            every = (getattr(run.kpis, name) for run in stress.runs if run.kpis)
            values = [value for value in every if value is not None]
            percentiles = (format(p, form) for p in (estimate.p5, estimate.p50, estimate.p95))
            add_row(
                table,
                label,
                mean_text(estimate, name),
                *percentiles,
                text(_histogram(values), "cyan"),
            )
    return table


def _money(stress: Stress) -> Table:
    table, kpis = new_table("", "<", "Mean", "Low", "High"), stress.summary[0].kpis
    earned = ["revenue"] * earns(stress)
    costs = [name for name in GROUPS["Cost by kind"] if name in kpis and kpis[name].mean]
    for name in (
        *earned,
        *costs,
        "cost",
        *["profit", "profit_per_week"] * len(earned),
        "cost_per_teu",
    ):
        if estimate := kpis.get(name):
            label, form = LABELS[name]
            percentiles = (format(p, form) for p in (estimate.p5, estimate.p95))
            add_row(table, label, mean_text(estimate, name), *percentiles)
    return table


def _line(stress: Stress) -> Table:
    names = line_measures(stress)
    table = new_table("", "<", *(LABELS[name][0] for name in names))
    table.columns[0].overflow = "fold"  # labels may differ only in their last letters
    for summary in stress.summary if names else ():
        cells = [
            mean_text(summary.kpis.get(name), name)
            if name not in summary.kpis or name == names[-1] or _is_unsure_share(summary, name)
            else format(summary.kpis[name].mean, LABELS[name][1])
            for name in names
        ]
        add_row(table, summary.label, *cells)
    return table


def _is_unsure_share(summary: VariantSummary, name: str) -> bool:
    return name == "punctuality" and len(set(summary.kpis[name].interval or ())) > 1


def _variants(stress: Stress) -> Table:
    table = new_table("", "<", "TEU carried", "TEU rolled", "High", "Restows", "Hours")
    table.caption, table.caption_justify = "About 1 run in 20 rolls more TEU than High.", "left"
    for summary in stress.summary:
        if kpis := summary.kpis:
            carried, rolled, restows = (
                mean_text(kpis[n], n) for n in ("carried_teu", "rolled_teu", "restows")
            )
            p95, hours = f"{kpis['rolled_teu'].p95:,.0f}", f"{kpis['hours'].mean:,.0f}"
            add_row(table, summary.label, carried, rolled, p95, restows, hours)
    return table


def _differences(
    stress: Stress, names: Sequence[str], title: str = "Differences, run by run"
) -> Table:
    table = new_table(title, "<", "<Against", *(LABELS[name][0] for name in names))
    for variant, summary in zip(stress.variants, stress.summary, strict=True):
        if names and summary.against is not None:
            cells = (mean_text(summary.differences.get(n), n, "+") for n in names)
            other = stress.variants[summary.against]
            label = stress.summary[summary.against].label
            less = policy_name(other.policy) if other.changes == variant.changes else label
            add_row(table, summary.label, less, *cells)
    return table


def _chance(chance: Chance) -> str:
    low, high = chance.interval
    return f"{chance.share:.1%} ({100 * low:.0f}-{100 * high:.0f})"


def _chances(stress: Stress) -> Table:
    table = new_table("", "<Runs with any", "Rolled box", "Restow", "Violation")
    for summary in stress.summary:
        if chances := summary.chances:
            cells = (_chance(chances[name]) for name in ("roll", "restow", "violation"))
            add_row(table, summary.label, *cells)
    return table


def _losses(summary: VariantSummary, of: str) -> Table:
    table = new_table("", f"<Where, in an average run{of}", "TEU rolled", "Restows")
    for port in summary.ports[:_MOST_LINES]:
        add_row(table, port.port, f"{port.rolled_teu:,.2f}", f"{port.restows:,.2f}")
        for pair in summary.pairs[:_MOST_LINES]:
            if pair.port == port.port:
                add_row(
                    table, text(f"  to {pair.to}", "dim"), text(f"{pair.rolled_teu:,.2f}", "dim")
                )
    return table


def _show_runs(console: Console, title: str, runs: Sequence[Notable], style: str) -> None:
    if runs:
        show(console, text(title, style))
    for run in runs[:_MOST_LINES]:
        console.print(text(f"Seed {run.seed}: {run.what}"))
        if run.command:
            console.print(text(f"  {run.command}", "dim"), soft_wrap=True)  # one line, to copy
