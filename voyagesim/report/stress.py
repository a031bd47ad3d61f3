"""A stress test in the terminal, within 80 columns."""

from collections.abc import Iterator, Sequence

import numpy as np
from rich.console import Console
from rich.table import Table

from voyagesim.formats.data.kpis import GROUPS, LABELS
from voyagesim.model.results.stress import Chance, Estimate, Notable, Stress, VariantSummary
from voyagesim.report.console import add_row, new_table, show, text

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
    first, variants = stress.summary[0], len(stress.variants)
    each = f", for each of {variants} variants" if variants > 1 else f", {first.label}"
    console.print(text(stress.name or "Stress test", "bold"))
    runs = len(stress.runs) // variants
    console.print(text(f"{runs:,} voyage{'s' * (runs != 1)}{each}; ± is 95 % confidence", "dim"))
    if stress.prices:
        console.print(text(f"Money: {stress.prices}", "dim"))
    tables = [_kpis(stress), _money(stress)]
    if variants > 1:
        tables = [_variants(stress), _line(stress), _differences(stress, ("rolled_teu", "restows"))]
        tables.append(_differences(stress, line_measures(stress)[-2:], title=""))
    if variants > 1 and any("delivered_teu" in summary.kpis for summary in stress.summary):
        tables.insert(1, _journeys(stress))
        tables.append(_differences(stress, ("delivered_teu", "mean_transit_days"), title=""))
    focus = max(stress.summary, key=_gravity)
    of = f" ({focus.label})" if variants > 1 else ""
    show(console, *tables, _chances(stress), _losses(focus, of), _years(focus, of))
    for line in worst_years(stress):
        console.print(text(line, "bold"))
    _show_voyages(console, f"Worst voyages{of}", focus.worst, "bold")
    failed = [voyage for summary in stress.summary for voyage in summary.failed]
    _show_voyages(
        console, f"{len(failed)} failed, and are in none of the figures", failed, "bold red"
    )
    show(console, *(text(line, "bold") for line in verdict_lines(stress)))


def verdict_lines(stress: Stress) -> Iterator[str]:
    """Say in a sentence which scenario is best, and how surely."""
    for verdict in stress.verdicts:
        best, second = (stress.summary[n].label for n in (verdict.best, verdict.second))
        by = "lower" if verdict.measure == "cost_per_teu" else "higher"
        lead = f"{LABELS[verdict.measure][0]} is {by} by {_mean(verdict.lead, verdict.measure)}"
        wins = f"and it leads in {verdict.wins:,} of {verdict.voyages:,} voyages"
        if verdict.is_clear:
            yield f"{best} is better than {second}. {lead}, {wins}."
        elif verdict.lead.p5 == verdict.lead.p95 == 0:
            yield f"{best} and {second} are level in {LABELS[verdict.measure][0]}."
        else:
            ahead = f"{best} is ahead of {second}, but that may be luck."
            yield f"{ahead} {lead}, {wins}; give more runs."


def _journeys(stress: Stress) -> Table:
    names = "delivered_teu", "lost_teu", "mean_transit_days", "missed_connections"
    table = new_table("", "<", "TEU delivered", "Lost", "Days", "Missed")
    for summary in stress.summary:
        add_row(table, summary.label, *(_mean(summary.kpis.get(name), name) for name in names))
    return table


def line_measures(stress: Stress) -> tuple[str, ...]:
    """Name the measures of time, fuel and money that any variant has."""
    money = "profit" if _earns(stress) else "cost_per_teu"
    if money == "profit" and all("profit_per_week" in each.kpis for each in stress.summary):
        money = "profit_per_week"
    waits = any(run.kpis and run.kpis.water_wait_h for run in stress.runs)
    names = *["water_wait_h"] * waits, "round_trip_h", "punctuality", "fuel_t", money
    return tuple(name for name in names if any(name in each.kpis for each in stress.summary))


def worst_years(stress: Stress) -> Iterator[str]:
    """Name each variant's worst year."""
    for summary in stress.summary:
        of = f" for {summary.label}" * (len(stress.summary) > 1)
        for year in (year for year in summary.years if year.year == summary.worst_year):
            if not any(year.harm):
                yield f"No year{of} has a violation, a rolled box or a wait for water."
                continue
            harm = f"{year.rolled_teu:,.0f} TEU rolled, {year.water_wait_h:,.0f} h held by water"
            harm += f", {year.overdue_teu:,.0f} TEU loaded after its end" * bool(year.overdue_teu)
            harm += f", violations {year.violations:g}" * bool(year.violations)
            yield f"The worst year{of} is {year.year}: {harm}."


def _years(summary: VariantSummary, of: str) -> Table:
    names = ["carried_teu", "rolled_teu", "water_wait_h", "violations"]
    names += ["profit"] * any(year.profit is not None for year in summary.years)
    table = new_table("", f"<Year{of}", *(LABELS[name][0] for name in names))
    for year in summary.years:
        cells = (year.year, *(f"{getattr(year, name) or 0:{LABELS[name][1]}}" for name in names))
        add_row(table, *(text(c, "bold" if year.year == summary.worst_year else "") for c in cells))
    return table


def _earns(stress: Stress) -> bool:
    return any(run.kpis and run.kpis.revenue for run in stress.runs)


def _gravity(summary: VariantSummary) -> list[float]:
    return [summary.kpis[n].mean for n in ("violations", "rolled_teu", "restows") if summary.kpis]


def _mean(estimate: Estimate | None, name: str, sign: str = "") -> str:
    if estimate is None:
        return ""
    size = abs(estimate.mean)
    form = ",.0f" if size >= 10_000 else ",.1f" if size >= 100 else ".2f"
    form = ".1%" if LABELS[name][1].endswith("%") else form
    low, high = estimate.interval or (0, 0)
    reach = f" ± {high - estimate.mean:{form}}" if low < high else ""
    if reach and name == "punctuality" and not sign:  # its interval is lopsided
        reach = f" ({100 * low:.0f}-{100 * high:.0f})"
    return f"{estimate.mean:{sign}{form}}{reach}"


def _histogram(values: Sequence[float]) -> str:
    """Draw a one-line histogram, in which even a single voyage shows as a bar."""
    if min(values) == max(values):
        return ""
    counts, _ = np.histogram(values, _BINS)
    return "".join(_BARS[int(np.ceil(8 * count / counts.max()))] for count in counts)


def _kpis(stress: Stress) -> Table:
    table = new_table("", "<", "Mean", "P5", "P50", "P95", "<Spread")
    for name in _SHOWN:
        if estimate := stress.summary[0].kpis.get(name):
            label, form = LABELS[name]
            every = (getattr(run.kpis, name) for run in stress.runs if run.kpis)
            values = [value for value in every if value is not None]
            percentiles = (format(p, form) for p in (estimate.p5, estimate.p50, estimate.p95))
            add_row(
                table, label, _mean(estimate, name), *percentiles, text(_histogram(values), "cyan")
            )
    return table


def _money(stress: Stress) -> Table:
    table, kpis = new_table("", "<", "Mean", "P5", "P95"), stress.summary[0].kpis
    earned = ["revenue"] * _earns(stress)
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
            add_row(table, label, _mean(estimate, name), *percentiles)
    return table


def _line(stress: Stress) -> Table:
    names = line_measures(stress)
    table = new_table("", "<", *(LABELS[name][0] for name in names))
    table.columns[0].overflow = "fold"  # labels may differ only in their last letters
    for summary in stress.summary if names else ():
        cells = [
            _mean(summary.kpis.get(name), name)
            if name not in summary.kpis or name == names[-1] or _is_unsure_share(summary, name)
            else format(summary.kpis[name].mean, LABELS[name][1])
            for name in names
        ]
        add_row(table, summary.label, *cells)
    return table


def _is_unsure_share(summary: VariantSummary, name: str) -> bool:
    return name == "punctuality" and len(set(summary.kpis[name].interval or ())) > 1


def _variants(stress: Stress) -> Table:
    table = new_table("", "<", "TEU carried", "TEU rolled", "P95", "Restows", "Hours")
    for summary in stress.summary:
        if kpis := summary.kpis:
            carried, rolled, restows = (
                _mean(kpis[n], n) for n in ("carried_teu", "rolled_teu", "restows")
            )
            p95, hours = f"{kpis['rolled_teu'].p95:,.0f}", f"{kpis['hours'].mean:,.0f}"
            add_row(table, summary.label, carried, rolled, p95, restows, hours)
    return table


def _differences(
    stress: Stress, names: Sequence[str], title: str = "Paired differences, on the same draws"
) -> Table:
    table = new_table(title, "<", "<Less", *(LABELS[name][0] for name in names))
    for variant, summary in zip(stress.variants, stress.summary, strict=True):
        if names and summary.against is not None:
            cells = (_mean(summary.differences.get(n), n, "+") for n in names)
            other = stress.variants[summary.against]
            label = stress.summary[summary.against].label
            less = other.policy if other.changes == variant.changes else label
            add_row(table, summary.label, less, *cells)
    return table


def _chance(chance: Chance) -> str:
    low, high = chance.interval
    return f"{chance.share:.1%} ({100 * low:.1f}-{100 * high:.1f})"


def _chances(stress: Stress) -> Table:
    table = new_table("", "<Chance of any", "Roll", "Restow", "Violation")
    for summary in stress.summary:
        if chances := summary.chances:
            cells = (_chance(chances[name]) for name in ("roll", "restow", "violation"))
            add_row(table, summary.label, *cells)
    return table


def _losses(summary: VariantSummary, of: str) -> Table:
    table = new_table("", f"<Where, for each voyage{of}", "TEU rolled", "Restows")
    for port in summary.ports[:_MOST_LINES]:
        add_row(table, port.port, f"{port.rolled_teu:.2f}", f"{port.restows:.2f}")
        for pair in summary.pairs[:_MOST_LINES]:
            if pair.port == port.port:
                add_row(
                    table, text(f"  to {pair.to}", "dim"), text(f"{pair.rolled_teu:.2f}", "dim")
                )
    return table


def _show_voyages(console: Console, title: str, voyages: Sequence[Notable], style: str) -> None:
    if voyages:
        show(console, text(title, style))
    for voyage in voyages[:_MOST_LINES]:
        console.print(text(f"Seed {voyage.seed}: {voyage.what}"))
        if voyage.command:
            console.print(text(f"  {voyage.command}", "dim"), soft_wrap=True)  # one line, to copy
