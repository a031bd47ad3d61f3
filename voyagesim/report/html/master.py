"""The page of a master plan."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from voyagesim.checks.master import check_master
from voyagesim.model.results.master import Assignment, LegLoad, LevelPlan, MasterPlan
from voyagesim.report.answers.master import master_in_words
from voyagesim.report.html.axes import name_axis, number_axis
from voyagesim.report.html.chart import HALF, THIRD, WHOLE, Chart, Drawing
from voyagesim.report.html.page import Badge, Tile, badges_of, render
from voyagesim.report.html.top_view import LEFT_PX, Frame, TopView

_STACK_PX = 30
_NARROWEST_BAY_PX, _WIDEST_BAY_PX = 66, 84


def master_page(plan: MasterPlan) -> str:
    ports = plan.ports
    badges = badges_of(ports, plan.scenario.edi.ports)
    best = plan.best
    return render(
        "master.html",
        plan=plan,
        calls=len(ports),
        summary=master_in_words(plan),
        tiles=_tiles(plan),
        obstacles=[
            f"{level.units_per_bay} a bay, leaving {ports[obstacle.leg]}: {obstacle.detail}"
            for level in plan.levels
            if (obstacle := level.obstacle)
        ],
        destinations=[badges[port] for port in dict.fromkeys(ports[1:])],
        maps=[
            _unit_map(plan, best, leg, [badges[port] for port in ports])
            for leg in range(len(plan.legs))
            if best
        ],
        granularities=_granularities(plan),
        balance=[chart for chart in _balance(plan, ports[:-1]) if chart] if plan.legs else [],
    )


def _tiles(plan: MasterPlan) -> list[Tile]:
    vessel, faults = plan.scenario.vessel, len(plan.violations)
    if not (best := plan.best):
        return []
    limit = "no limit" if vessel.side_difference_t is None else f"≤ {vessel.side_difference_t:g}"
    most_teu = max((leg.teu for leg in plan.legs), default=0)
    return [
        Tile("Units used", f"{float(best.occupancy or 0):.1%}", f"of {best.units:,}, on average"),
        Tile("Fullest leg, TEU", f"{most_teu:,}", f"of {vessel.teu:,} slots"),
        Tile("Worst side difference, t", f"{max(_sides_t(plan.legs), default=0):,.1f}", limit),
        Tile("Violations", f"{faults:,}", "of the limits checked", alarm=faults > 0),
    ]


def _unit_map(plan: MasterPlan, level: LevelPlan, leg: int, badges: Sequence[Badge]) -> Drawing:
    """Draw one leg's units from above."""
    load, bays = plan.legs[leg], len(level.widths)
    held: dict[tuple[int, int], list[Assignment]] = defaultdict(list)
    for line in level.assignment or ():
        if line.kind.origin <= leg < line.kind.destination:
            held[line.bay, line.unit].append(line)
    view = TopView([sum(widths) for widths in level.widths], _bay_px(bays), _STACK_PX)
    drawing = view.outline(
        f"Leaving {badges[leg].port}",
        f"{load.occupied} of {level.units} units, {load.teu:,} TEU, {load.weight_t:,.0f} t",
        [str(bay + 1) for bay in range(bays)],
        "diff.",
    )
    for bay, widths in enumerate(level.widths):
        x, y = view.foot(bay)
        drawing.add("text", "tick middle", f"{abs(load.side_differences_t[bay]):,.0f} t", x=x, y=y)
        for unit, (width, reach) in enumerate(zip(widths, accumulate(widths), strict=True)):
            _draw_unit(drawing, view.frame(bay, reach - width, width), held[bay, unit], badges)
    return drawing


def _bay_px(bays: int) -> int:
    """Choose a bay's width so that three maps, two or one fill the page. A longer ship scrolls."""
    shares = ((width - LEFT_PX - 2) // bays for width in (THIRD, HALF, WHOLE))
    return min(
        _WIDEST_BAY_PX, next((n for n in shares if n >= _NARROWEST_BAY_PX), _NARROWEST_BAY_PX)
    )


def _draw_unit(
    drawing: Drawing, frame: Frame, lines: Sequence[Assignment], badges: Sequence[Badge]
) -> None:
    marks = [badges[call] for call in sorted({line.kind.destination for line in lines})]
    tip = "\n".join(
        f"{line.count} × {line.kind.size} ft of {line.kind.weight_t:g} t, "
        f"{badges[line.kind.origin].port} to {badges[line.kind.destination].port}"
        for line in lines
    )
    look = "c7" if len(marks) > 1 else marks[0].colour if marks else ""
    drawing.add("rect", f"unit {look}" if lines else "free", "", tip, **frame._asdict(), rx=2)
    if lines:
        counts = (sum(line.count for line in lines if line.kind.size == size) for size in (20, 40))
        weight_t = sum(line.count * line.kind.weight_t for line in lines)
        middle, left, right = frame.y + frame.height / 2, frame.x + 3, frame.x + frame.width - 3
        drawing.add("text", "strong", marks[0].code + "*" * (len(marks) > 1), x=left, y=middle - 2)
        drawing.add("text", "", "{}+{}".format(*counts), x=left, y=middle + 10)
        drawing.add("text", "end", f"{weight_t:,.0f} t", x=right, y=middle - 2)


def _granularities(plan: MasterPlan) -> Chart:
    x = name_axis([str(level.units_per_bay) for level in plan.levels], "Units a bay")
    chart = Chart("Unit occupancy", x, number_axis([0, 1], percent=True))
    for place, level in enumerate(plan.levels):
        if level.occupancy is None:
            chart.label("tick middle", (place, 0), level.status, shift=(0, -8))
        else:
            share = float(level.occupancy)
            chart.box("bar", (place - 0.32, 0), (place + 0.32, share))
            chart.label("middle", (place, 0), f"{share:.1%}", shift=(0, -8))
        if level.status != "infeasible" and (bound := float(level.least_occupancy)) <= 1:
            chart.line("limit", [(place - 0.42, bound), (place + 0.42, bound)], tip=f"{bound:.2%}")
    return chart


def _balance(plan: MasterPlan, ports: Sequence[str]) -> Iterator[Chart | None]:
    vessel = plan.scenario.vessel
    checked = {
        str(level.units_per_bay): check_master(plan.scenario, level, relaxed=plan.relaxed).legs
        for level in plan.levels
        if level.assignment is not None
    }
    limit_t = [] if vessel.side_difference_t is None else [vessel.side_difference_t]
    sides_t = [_sides_t(legs) for legs in checked.values()]
    trims_t = [[leg.trim_t for leg in legs if leg.teu] for legs in checked.values()]
    window_t = vessel.trim_window_t or ()
    yield _box_plots("Side difference, t", "Units a bay", list(checked), sides_t, limit_t)
    yield _box_plots("Trim: aft less fore, t", "Units a bay", list(checked), trims_t, window_t)
    by_port = [_sides_t([leg]) for leg in plan.legs]
    yield _box_plots("Side difference of the chosen plan, t", "Leaving", ports, by_port, limit_t)


def _box_plots(
    title: str,
    across: str,
    names: Sequence[str],
    samples: Sequence[Sequence[float]],
    limits: Sequence[float],
) -> Chart | None:
    if not any(map(any, samples)):
        return None
    y = number_axis([0, *limits, *(value for sample in samples for value in sample)])
    margin = max(0, 4 - len(names)) / 2  # so that a lone box is not drawn wide
    chart = Chart(title, name_axis(names, across).widened(margin), y)
    for limit in limits:
        chart.rule("limit", y=limit)
    for place, sample in enumerate(samples):
        if sample:
            chart.box_plot("c0", place, sample, ",.1f")
    return chart


def _sides_t(legs: Sequence[LegLoad]) -> list[float]:
    return [abs(side_t) for leg in legs for side_t in leg.side_differences_t]
