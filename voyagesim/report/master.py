"""A master plan in the terminal."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from rich.columns import Columns
from rich.console import Console
from rich.table import Table
from rich.text import Text

from voyagesim.model.results.master import LevelPlan, MasterPlan
from voyagesim.report.answers.master import master_in_words
from voyagesim.report.console import add_row, new_table, show, show_answer, show_lines, text


def show_master(console: Console, plan: MasterPlan, plans: bool = False) -> None:
    name, ports = plan.scenario.name or "Master plan", plan.ports
    model = "the published model" + ", without its no-mixing rule" * plan.relaxed
    console.print(text(name, "bold"), text(f"A master plan by {model}", "dim"), sep="\n")
    show_answer(console, master_in_words(plan))
    if plan.violations:
        show_lines(console, text("Violations", "bold red"), plan.violations, len(plan.violations))
    if best := plan.best:
        show(console, _legs(plan, ports), text("Units on departure", "bold"))
        console.print("A line for each bay from the bow, port side first. A figure is the call at")
        console.print("which that unit is discharged; + is several calls, and . is empty.")
        maps = [_unit_map(best, leg, ports[leg]) for leg in range(best.legs)]
        show(console, Columns(maps, padding=(1, 3)))
    if plan.notes:
        show_lines(console, text("Notes", "bold"), plan.notes, len(plan.notes))
    if plans:
        show(console, _levels(plan))
        for level in (level for level in plan.levels if level.obstacle):
            console.print(text(_obstacle(level, ports)))
        console.print(text(_account(plan)))


def percent(share: Fraction | float | None) -> str:
    return "-" if share is None else f"{float(share):.2%}"


def _levels(plan: MasterPlan) -> Table:
    sizes = "Units\na bay", "Units\nin all", "Vari-\nables", "Con-\nstraints"
    table = new_table("Granularities", *sizes, "Bound", "Occupancy", "Gap", "Time,\ns", "<Status")
    for level in plan.levels:
        add_row(
            table,
            level.units_per_bay,
            level.units,
            f"{level.variables:,}",
            f"{level.constraints:,}",
            "-" if level.status == "infeasible" else percent(level.least_occupancy),
            percent(level.occupancy),
            percent(level.gap),
            f"{level.seconds:.3f}" if level.seconds else "-",
            text(level.status, "bold" if level is plan.best else ""),
        )
    return table


def _legs(plan: MasterPlan, ports: Sequence[str]) -> Table:
    vessel = plan.scenario.vessel
    table = new_table("", "Call", "<Port", "TEU", "Tonnes", "Units used", "Heel, t", "Trim, t")
    for call, leg in enumerate(plan.legs):
        worst_t = max(map(abs, leg.side_differences_t))
        figures = f"{leg.weight_t:,.0f}", leg.occupied, f"{worst_t:.1f}", f"{leg.trim_t:.1f}"
        add_row(table, call + 1, ports[call], leg.teu, *figures)
    add_row(table, len(ports), ports[-1])
    side = "none" if vessel.side_difference_t is None else f"{vessel.side_difference_t:g}"
    trim = "{:g} to {:g}".format(*vessel.trim_window_t) if vessel.trim_window_t else "none"
    add_row(table, "", text("Limit", "dim"), "", "", "", side, trim)
    return table


def _unit_map(level: LevelPlan, leg: int, port: str) -> Text:
    ends: dict[tuple[int, int], set[int]] = defaultdict(set)
    for line in level.assignment or ():
        if line.kind.origin <= leg < line.kind.destination:
            ends[line.bay, line.unit].add(line.kind.destination + 1)
    width = len(str(level.legs + 1))
    lines = [
        " ".join(_mark(ends[bay, unit]).rjust(width) for unit in range(len(units)))
        for bay, units in enumerate(level.widths)
    ]
    title = text(f"{leg + 1} {port[:20]}", "underline")
    return Text("\n").join([title, *map(Text, lines)])


def _mark(destinations: set[int]) -> str:
    return "+" if len(destinations) > 1 else str(next(iter(destinations), "."))


def _obstacle(level: LevelPlan, ports: Sequence[str]) -> str:
    assert level.obstacle
    leg = level.obstacle.leg
    return (
        f"{level.units_per_bay} a bay, {ports[leg]} to {ports[leg + 1]}, "
        f"{level.obstacle.limit}: {level.obstacle.detail}."
    )


def _account(plan: MasterPlan) -> str:
    solved = f"Solver {plan.solver}: {plan.status}, in {plan.seconds:.3f} s."
    if not (best := plan.best):
        return solved
    chosen = f"{best.units_per_bay} units a bay, {percent(best.occupancy)} occupied"
    return f"{solved} Chosen: {chosen}, gap {percent(plan.gap)}."
