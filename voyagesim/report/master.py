"""A master plan in the terminal."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from rich.columns import Columns
from rich.console import Console
from rich.table import Table
from rich.text import Text

from voyagesim.model.results.master import LevelPlan, MasterPlan
from voyagesim.report.console import add_row, new_table, text


def show_master(console: Console, plan: MasterPlan) -> None:
    name, ports = plan.scenario.name or "Master plan", plan.ports
    model = "without the no-mixing rule" if plan.relaxed else "published model"
    console.print(text(f"{name}: {model}, solver {plan.solver}\n", "bold"))
    console.print(_levels(plan), "")
    if best := plan.best:
        console.print(_legs(plan, ports), "")
        console.print(text("Units on departure", "bold"))
        console.print("A line for each bay from the bow, port side first. Figures are the")
        console.print("destination's call number; + is several and . is empty.\n")
        maps = [_unit_map(best, leg, ports[leg]) for leg in range(best.legs)]
        console.print(Columns(maps, padding=(1, 3)), "")
    else:
        for level in plan.levels:
            if level.obstacle:
                console.print(text(_obstacle(level, ports)))
    for note in plan.notes:
        console.print(text(f"Note: {note}"))
    for violation in plan.violations:
        console.print(text(f"Violation: {violation}", "red"))
    console.print(text(_verdict(plan), "bold"))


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
    table = new_table("Legs", "Call", "<From", "TEU", "Tonnes", "Units", "Worst side t", "Trim t")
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


def _verdict(plan: MasterPlan) -> str:
    if best := plan.best:
        proof = "proven optimal" if plan.status == "optimal" else f"gap {percent(plan.gap)}"
        return (
            f"Chosen: {best.units_per_bay} units a bay, {percent(best.occupancy)} occupied, "
            f"{proof}, in {plan.seconds:.3f} s."
        )
    if plan.status == "infeasible":
        return "Infeasible: no plan exists. `voyagesim run` rolls what does not fit."
    remedy = "a longer --time-limit" if plan.solver == "paper" else "--solver mip --effort high"
    return f"Not found: a plan may still exist. Try {remedy}."
