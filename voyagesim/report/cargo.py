"""What was understood of a cargo file."""

from collections.abc import Iterator
from typing import Any

from rich.console import Console
from rich.table import Table

from voyagesim.formats.faults import some
from voyagesim.report.answers.phrases import count_of_boxes
from voyagesim.report.console import add_row, new_table, show, text

_MOST_PORTS = 60
_MOST_UNUSED = 20


def show_cargo(console: Console, summary: dict[str, Any]) -> None:
    console.print(text(" ".join(_in_words(summary))))
    kinds = "40 ft: {boxes_40ft:,}; high cubes: {high_cubes:,}; live reefers: {live_reefers:,}; "
    show(console, text((kinds + "empties: {empties:,}").format_map(summary)))
    special = "dangerous: {dangerous:,}; out of gauge: {out_of_gauge:,}"
    if summary["dangerous"] or summary["out_of_gauge"]:
        console.print(text(special.format_map(summary).capitalize()))
    if summary["freight"] is not None:
        console.print(text("Freight: {freight:,.0f}".format_map(summary)))
    console.print(text("Read as {read_as}\nWeights: {weight_unit}".format_map(summary)))
    if summary["skipped"]:
        console.print(text(f"Skipped {some(summary['skipped'])}"))
    if summary["unused"]:
        console.print(text(f"Not used: {some(summary['unused'], _MOST_UNUSED)}"))
    columns = new_table("", "<In the file", "<Read as")
    for name, meaning in summary["columns"].items():
        add_row(columns, name, meaning)
    show(console, columns, *_matrices(summary["pairs"], console.width))


def _in_words(summary: dict[str, Any]) -> Iterator[str]:
    if not summary["boxes"]:
        yield "The file holds no boxes."
        return
    totals = "{teu:,} TEU, {weight_t:,.3f} t".format_map(summary)
    yield f"The file holds {count_of_boxes(summary['boxes'])}, {totals}."
    most = max(summary["pairs"], key=lambda pair: pair["teu"])
    trip = f"from {most['from']} " * bool(most["from"]) + f"to {most['to']}"
    if summary["pairs"][1:]:
        yield f"The largest flow is {most['teu']:,} TEU {trip}."
    else:
        yield f"All of it goes {trip}."
    yield "Check below that each column is read as you mean it."


def _matrices(pairs: list[dict[str, Any]], width: int) -> list[Table]:
    """Return the O-D matrix, cut into as many tables as the terminal's width needs."""
    cells = {(pair["from"], pair["to"]): f"{pair['teu']:,}" for pair in pairs}
    origins, destinations = (list(dict.fromkeys(key[end] for key in cells)) for end in (0, 1))
    title = "TEU from port to port"
    if max(len(origins), len(destinations)) > _MOST_PORTS:
        title += f" (the first {_MOST_PORTS} ports; --json has all)"
        del origins[_MOST_PORTS:], destinations[_MOST_PORTS:]
    widest = max([9, *(text(name).cell_len for name in (*origins, *destinations))])
    step = max(1, width // (widest + 2) - 1)
    tables = []
    for start in range(0, len(destinations), step):
        across = destinations[start : start + step]
        table = new_table("" if start else title, "<From \\ to")
        for name in across:  # not through new_table, which reads a leading < as alignment
            table.add_column(text(name), justify="right")
        for origin in origins:
            add_row(table, origin or "not given", *(cells.get((origin, d), "·") for d in across))
        tables.append(table)
    return tables
