"""A design in the terminal, within 80 columns."""

from collections import defaultdict

from rich.console import Console
from rich.table import Table

from voyagesim.model.results.design import Design, Option
from voyagesim.report import design_words as words
from voyagesim.report.answers.design import design_in_words, other_faults
from voyagesim.report.console import add_row, new_table, show, show_answer, text

_SERVICE = {  # field: header, format
    "punctuality": ("On\ntime", ".0%"),
    "rolled_share": ("Rolled", ".1%"),
    "co2_t_per_year": ("CO2, t", ",.0f"),
    "worst_year": ("Worst\nyear", "d"),
}


def show_design(console: Console, design: Design) -> None:
    console.print(text(design.name or "Design", "bold"))
    console.print(text(words.heading(design), "dim"))
    show_answer(console, design_in_words(design))
    show(console, *(text(fault, "bold red") for fault in other_faults(design)))
    show(console, _ranking(design), _remarks(design), _leader(design))


def _ranking(design: Design) -> Table:
    scale, named, measure = words.scale_of(design), words.labels(design), design.ranked_by
    service = {
        name: column
        for name, column in _SERVICE.items()
        if any(getattr(option, name) is not None for option in design.options)
    }
    headers = (header for header, _ in service.values())
    table = new_table(
        "", "", "<Option", scale.title.replace(", ", ",\n"), "Against\nthe best", *headers
    )
    for rank, option in enumerate(design.options, 1):
        if option.carried_teu_per_year is None:
            continue
        gap = option.difference
        cells = (
            f"#{rank}",
            named[option.number],
            scale.show(getattr(option, measure), option.intervals.get(measure)),
            scale.show(gap.mean, gap.interval, "+") if gap else "",
            *(_figure(option, name, form) for name, (_, form) in service.items()),
        )
        leads = option is design.leader or option.ties_with_leader
        style = "bold" if leads else "" if option.keeps_timetable else "yellow"
        add_row(table, *(text(cell, style) for cell in cells))
    return table


def _figure(option: Option, name: str, form: str) -> str:
    value, ends = getattr(option, name), option.intervals.get(name)
    if value is None:
        return ""
    span = f"\n({100 * ends[0]:.0f}-{100 * ends[1]:.0f})" if ends and name == "punctuality" else ""
    return f"{value:{form}}{span}"


def _remarks(design: Design) -> Table:
    named, table = words.labels(design), new_table("", "<Late, in doubt or ruled out", "<Why")
    alike = defaultdict(list)
    for rank, option in enumerate(design.options, 1):
        if remark := words.remark(design, option):
            alike[remark].append(f"#{rank}: {named[option.number]}")
    for remark, options in alike.items():
        add_row(table, "\n".join(options), remark)
    return table


def _leader(design: Design) -> Table:
    lines = list(words.year_lines(design.leader)) if design.leader else []
    table = new_table("", "<The best, for a year", "", "<", "")
    half = (len(lines) + 1) // 2
    for one, other in zip(lines[:half], [*lines[half:], ("", "")], strict=False):
        add_row(table, *one, f"   {other[0]}", other[1])
    return table
