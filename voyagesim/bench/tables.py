"""Benchmark results in the terminal."""

from rich.console import Console
from rich.table import Table

from voyagesim.bench.master import Comparison
from voyagesim.bench.soak.suite import Soak
from voyagesim.bench.voyages import Results
from voyagesim.report.console import add_row, new_table, text
from voyagesim.report.master import percent

_GAP = 2  # between columns
_MOST_CASES = 10


def show(console: Console, result: Comparison | Results | Soak) -> None:
    if isinstance(result, Comparison):
        _show_comparison(console, result)
    elif isinstance(result, Results):
        _show_results(console, result)
    else:
        _show_soak(console, result)


def _show_comparison(console: Console, comparison: Comparison) -> None:
    console.print(_trials(comparison), "", _summaries(comparison))
    if any(trial.solver == "paper" for trial in comparison.trials):
        console.print(
            f"\npaper is the published MIP on {comparison.backend}, timed until it does as well "
            f"as ours. > marks its limit of {comparison.time_limit_s:g} s, where it never did."
        )


def _show_results(console: Console, results: Results) -> None:
    """Print a suite's rows. Figures that do not fit across the page go on in another table."""
    first, *rest = results.rows[0]
    names = [first, *(key for key in rest if key == "planner")]
    room = console.width + _GAP - sum(_width(results, key) for key in names)
    parts: list[list[str]] = [[]]
    for key in (key for key in rest if key not in names):
        if parts[-1] and sum(_width(results, each) for each in (*parts[-1], key)) > room:
            parts.append([])
        parts[-1].append(key)
    title = f"Suite {results.suite}, seed {results.seed}"
    console.print(_figures(title, results, names, parts[0]))
    for figures in parts[1:]:
        console.print("", _figures("", results, names, figures))


def _width(results: Results, key: str) -> int:
    return _GAP + max(map(len, (*key.split("_"), *(_cell(row[key]) for row in results.rows))))


def _cell(value: object) -> str:
    return "-" if value is None else f"{value:,.2f}" if isinstance(value, float) else str(value)


def _show_soak(console: Console, soak: Soak) -> None:
    totals = soak.totals
    sailed = "{voyages:,} synthetic voyages, {departures:,} departures, {boxes:,} boxes"
    found = "Crashes {crashes:,}, lost boxes {lost_boxes:,}, unexplained violations {unexplained:,}"
    faulty = [(number, each.faults) for number, each in enumerate(soak.findings) if each.faults]
    console.print(text(f"Soak {soak.seed}: {sailed.format(**totals)}, {soak.seconds:,.0f} s"))
    console.print(text(found.format(**totals), "bold red" if faulty else "bold"))
    table = new_table("", "<Rule", "<Unavoidable, because", "Count", "Cases", "First")
    for kind in soak.kinds:
        why, cases = kind["unavoidable"] or text("unexplained", "red"), kind["cases"]
        add_row(table, kind["rule"], why, f"{kind['count']:,}", f"{len(cases):,}", cases[0])
    if table.rows:
        console.print("", table)
    if faulty:
        console.print()
        for number, faults in faulty[:_MOST_CASES]:
            console.print(text(f"Case {number}: {faults[0]}"))
        command = f"voyagesim bench soak --seed {soak.seed} --case {faulty[0][0]} --out case.toml"
        console.print(text(f"To write one out: {command}", "dim"), soft_wrap=True)


def _figures(title: str, results: Results, names: list[str], figures: list[str]) -> Table:
    headers = *(f"<{key}" for key in names), *figures
    table = new_table(title, *(header.replace("_", "\n") for header in headers))
    for row in results.rows:
        add_row(table, *(_cell(row[key]) for key in (*names, *figures)))
    return table


def _trials(comparison: Comparison) -> Table:
    title = f"Suite {comparison.suite}, seed {comparison.seed} (synthetic instances)"
    headers = "<Instance", "Boxes", "<Solver", "<Status", "A bay", "Occupancy", "Gap", "Seconds"
    table = new_table(title, *headers, "MB")
    for trial in comparison.trials:
        add_row(
            table,
            trial.instance,
            trial.boxes,
            trial.solver,
            "VIOLATED" if trial.violations else trial.status,
            trial.units_per_bay or "-",
            percent(trial.occupancy),
            percent(trial.gap),
            f"{'>' * trial.timed_out}{trial.seconds:.3f}",
            _whole(trial.peak_mb),
        )
    return table


def _summaries(comparison: Comparison) -> Table:
    headers = "<Solver", "Plans", "Optimal", "Mean gap", "Mean seconds", "Times faster", "Peak MB"
    table = new_table("Summary", *headers)
    for summary in comparison.summaries:
        add_row(
            table,
            summary.solver,
            f"{summary.plans}/{summary.instances}",
            summary.optimal,
            percent(summary.mean_gap),
            f"{'>' * bool(summary.timed_out)}{summary.mean_seconds:.3f}",
            _whole(summary.speedup),
            _whole(summary.peak_mb),
        )
    return table


def _whole(figure: float | None) -> str:
    return "-" if figure is None else f"{figure:,.0f}"
