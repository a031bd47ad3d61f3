"""Every table, and drawn bay plans, in one XLSX workbook that prints on A4."""

import io
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

import xlsxwriter
from rich.cells import cell_len

from voyagesim.formats.export.bay_sheet import BayPlans
from voyagesim.formats.export.paper import put, set_page
from voyagesim.formats.export.tables import TABLES, tables_of
from voyagesim.formats.language.kpis import LABELS
from voyagesim.formats.language.words import ENGLISH, Words
from voyagesim.model.record import Record

_UPRIGHT_CHARS = 135  # a wider table is printed sideways
_WIDEST_CHARS = 44  # longer text wraps
_LINE_PT = 14
# A column is hidden while it holds only these. It is still there for a program to read.
_UNREMARKABLE: dict[str, object] = {"Ship": 1, "VGM": "N", "Live reefer": "N"}
_UNREMARKABLE |= {"Priority (2 first)": 0}
_NUMBER_FORMATS = dict.fromkeys(("Bay", "Row", "Tier", "Old bay", "Old row", "Old tier"), "00") | {
    "Weight (t)": "0.000"
}
_NUMBER_FORMATS |= dict.fromkeys(("Freight", "Revenue"), "#,##0")
_NUMBER_FORMATS |= dict.fromkeys(("Cargo (t)", "Side difference (t)", "Trim (t)"), "0.0")
_NUMBER_FORMATS |= dict.fromkeys(("Arrive (h)", "Depart (h)"), "0.0")
_NUMBER_FORMATS |= dict.fromkeys(("Draft (m)", "Draft limit (m)", "List (deg)", "GM (m)"), "0.00")
_NUMBER_FORMATS |= dict.fromkeys(("Arrive", "Depart", "Due"), "yyyy-mm-dd hh:mm")

Cells = list[object]


def workbook_bytes(record: Record, numbers: Sequence[int], say: Words = ENGLISH) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        sheets = _TableSheets(book, record, say)
        for name in tables_of(record, numbers):
            sheets.add(name, [list(row) for row in TABLES[name].rows(record, numbers)])
        BayPlans(book, record, say).draw(numbers)
    return content.getvalue()


class _TableSheets:
    def __init__(self, book: Any, record: Record, say: Words) -> None:
        self._book, self._record, self._say = book, record, say
        self._styles: dict[tuple[str, bool], Any] = {}
        look = {"bold": True, "bottom": 1, "bg_color": "#E8E8E8", "text_wrap": True}
        self._heading = book.add_format(look | {"align": "center", "valign": "top"})

    def add(self, name: str, rows: list[Cells]) -> None:
        header, say = TABLES[name].header, self._say
        sheet = self._book.add_worksheet(say(sheet_title(name)))
        rows = self._kpi_rows(rows) if name == "kpis" else self._translated(header, rows)
        widths = [
            _width(title, say(title), [r[at] for r in rows]) for at, title in enumerate(header)
        ]
        for column, (title, width) in enumerate(zip(header, widths, strict=True)):
            sheet.set_column(column, column, width or 9, None, {"hidden": not width})
            put(sheet, 0, column, say(title), self._heading)
        lines = max(_lines(say(t), w) for t, w in zip(header, widths, strict=True) if w)
        sheet.set_row(0, _LINE_PT * (lines + 1))  # the last line is for the filters' buttons
        for number, cells in enumerate(rows, 1):
            for column, value in enumerate(cells):
                form = (
                    _kpi_format(cells[0]) if name == "kpis" else _NUMBER_FORMATS.get(header[column])
                )
                put(sheet, number, column, value, self._style(form or "General", value))
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(rows), len(header) - 1)
        set_page(sheet, self._record, sideways=sum(widths) > _UPRIGHT_CHARS)
        if name == "moves":  # each terminal gets its own pages
            starts = [n + 1 for n in range(1, len(rows)) if rows[n][0] != rows[n - 1][0]]
            sheet.set_h_pagebreaks(starts)

    def _kpi_rows(self, rows: list[Cells]) -> list[Cells]:
        """With no freight, a revenue of nothing and a loss would mislead."""
        scenario = self._record.scenario
        unknown = () if scenario.has_freight else ("revenue", "profit")
        note = f" ({scenario.costs.note})" if scenario.costs and scenario.costs.note else ""
        return [
            [name, value, self._say(str(label)) + (note if name in ("revenue", "cost") else "")]
            for name, value, label in rows
            if name not in unknown
        ]

    def _translated(self, header: Sequence[str], rows: list[Cells]) -> list[Cells]:
        say = self._say
        ways: dict[str, Callable[[str], str]] = {
            **dict.fromkeys(("Port", "POD", "Skipped port"), say.place),
            "POL": lambda port: say(port) if port == "before the voyage" else say.place(port),
            **dict.fromkeys(("Move", "Change"), say),
            **dict.fromkeys(("Reason", "Note"), say.sentence),
            "Violations": lambda text: _sentences(text, say),
        }
        for at, title in enumerate(header):
            for cells in rows if title in ways and say is not ENGLISH else ():
                cells[at] = cells[at] and ways[title](str(cells[at]))
        return rows

    def _style(self, number_format: str, value: object) -> Any:
        wraps = isinstance(value, str) and cell_len(value) > _WIDEST_CHARS
        if (number_format, wraps) not in self._styles:
            look = {"num_format": number_format, "text_wrap": wraps, "valign": "top"}
            look |= {"align": "left" if wraps else "center", "bottom": 7, "bottom_color": "#999999"}
            self._styles[number_format, wraps] = self._book.add_format(look)
        return self._styles[number_format, wraps]


def sheet_title(table: str) -> str:
    return "KPIs" if table == "kpis" else table.replace("-", " ").capitalize()


def _sentences(text: str, say: Words) -> str:
    """Violations are joined by semicolons, and some hold one."""
    parts = text.replace("; the l", "\0the l").split("; ")
    return "；".join(say.sentence(part.replace("\0", "; ")) for part in parts)


def _kpi_format(name: object) -> str:
    """The spreadsheet's way to write a format such as ",.1f" or ".0%"."""
    form = LABELS[str(name)][1] if name in LABELS else ",.2f"
    decimals = "0" * int(form[-2])
    return f"#,##0{decimals and '.'}{decimals}{'%' if form.endswith('%') else ''}"


def _width(title: str, shown_title: str, values: list[object]) -> float:
    """In characters; 0 for a column with nothing to tell."""
    told = set(values) - {None, ""}
    if values and told <= {_UNREMARKABLE.get(title)}:
        return 0
    longest = max(map(_chars, told), default=0)
    words = [
        cell_len(word) if word.isascii() else min(cell_len(word), 8) for word in shown_title.split()
    ]
    return min(max(longest, *words), _WIDEST_CHARS) * 1.1 + 1.2


def _chars(value: object) -> int:
    if isinstance(value, datetime):
        return 15
    return len(f"{value:,.3f}") if isinstance(value, float) else cell_len(str(value))


def _lines(title: str, width: float) -> int:
    return max(
        len(title.split()) if cell_len(title) > width - 2 else 1,
        -int(-cell_len(title) // (width - 1)),
    )
