"""Every table, and drawn bay plans, in one XLSX workbook that prints on A4."""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from functools import cache
from math import ceil
from typing import Any

import xlsxwriter
from rich.cells import cell_len

from voyagesim.formats.data.kpis import LABELS
from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.formats.export.bay_sheet import BayPlans
from voyagesim.formats.export.embedded import embed
from voyagesim.formats.export.paper import FONT, put, set_page
from voyagesim.formats.export.tables import tables_for, tables_of
from voyagesim.model.results.record import Record

_UPRIGHT_CHARS = 155  # a wider table is printed sideways
_WIDEST_CHARS = 36  # longer text wraps
_LINE_PT, _TALLEST_PT = 13, 409
# Columns are hidden, and so not printed, while they tell nothing. A program still finds them.
_UNREMARKABLE = {"Ship": 1, "VGM": "N", "Live reefer": "N", "Priority (2 first)": 0}
_TOLD_BY = {"Arrive (h)": "Arrive", "Depart (h)": "Depart", "Size": "ISO type"}
_FOR_PROGRAMS = "Other segments"
_OTHER_TIMES = "Earliest arrival", "Latest arrival", "Old arrival", "Old departure"
_NUMBER_FORMATS = {
    **dict.fromkeys(("Bay", "Row", "Tier", "Old bay", "Old row", "Old tier"), "00"),
    **dict.fromkeys(("Freight", "Revenue"), "#,##0"),
    **dict.fromkeys(("Cargo (t)", "Side difference (t)", "Trim (t)"), "0.0"),
    **dict.fromkeys(("Draft (m)", "Draft limit (m)", "List (deg)", "GM (m)"), "0.00"),
    **dict.fromkeys(("Arrive", "Depart", "Due", "Time", *_OTHER_TIMES), "yyyy-mm-dd hh:mm"),
    "Weight (t)": "0.000",
}
_SIDES = dict.fromkeys(("KPI", "Meaning", "Reason", "Note", "Violations"), "left")
_SIDES |= dict.fromkeys(("Value", "Weight (t)", "Cargo (t)", "Freight", "Revenue"), "right")

Cells = list[object]


def workbook_bytes(record: Record, numbers: Sequence[int], say: Words = ENGLISH) -> bytes:
    content = io.BytesIO()
    options = {"in_memory": True, "nan_inf_to_errors": True, "default_format_properties": FONT}
    with xlsxwriter.Workbook(content, options) as book:
        sheets = _TableSheets(book, record, say)
        for name in tables_of(record, numbers):
            sheets.add(name, [list(row) for row in tables_for(record)[name].rows(record, numbers)])
        for count, line in enumerate(lines := record.scenario.lines, 1):
            own = [n for n in numbers if record.scenario.line(record.calls[n].service) is line]
            title = say("Bay plans") + f" {count}" * (len(lines) > 1)
            if own or len(lines) == 1:
                BayPlans(book.add_worksheet(title), book, record, line.vessel, say).draw(own)
        embed(book, record, say)
    return content.getvalue()


class _TableSheets:
    def __init__(self, book: Any, record: Record, say: Words) -> None:
        self._book, self._record, self._say = book, record, say
        self._style = cache(self._new_style)
        look = {"bold": True, "bottom": 1, "bg_color": "#E8E8E8", "text_wrap": True}
        self._heading = book.add_format(look | {"align": "center", "valign": "top"})

    def add(self, name: str, rows: list[Cells]) -> None:
        header = tables_for(self._record)[name].header
        title = "KPIs" if name == "kpis" else name.replace("-", " ").capitalize()
        sheet = self._book.add_worksheet(self._say(title))
        rows = self._kpi_rows(rows) if name == "kpis" else self._translated(header, rows)
        widths = list(self._widths(header, rows))
        self._write_header(sheet, header, widths)
        for number, cells in enumerate(rows, 1):
            self._write_row(sheet, number, header, cells)
        sheet.autofilter(0, 0, len(rows), len(header) - 1)
        set_page(sheet, self._record, sideways=sum(widths) > _UPRIGHT_CHARS)
        if name == "moves":  # each terminal gets its own pages
            starts = [n + 1 for n in range(1, len(rows)) if rows[n][0] != rows[n - 1][0]]
            sheet.set_h_pagebreaks(starts)

    def _widths(self, header: Sequence[str], rows: list[Cells]) -> Iterator[float]:
        """Yield each column's width in characters, or 0 for a column to hide."""
        for at, title in enumerate(header):
            told = {cells[at] for cells in rows} - {None, ""}
            is_dull = rows and told <= {_UNREMARKABLE.get(title)}
            if is_dull or _TOLD_BY.get(title) in header or title == _FOR_PROGRAMS:
                yield 0
                continue
            words = re.split(" |(?=（)", self._say(title))
            needs = [*map(_chars, told), *(min(cell_len(word), 10) for word in words)]
            yield min(max(needs), _WIDEST_CHARS) * 1.1 + (3 if title in _SIDES else 1.5)

    def _write_header(self, sheet: Any, header: Sequence[str], widths: list[float]) -> None:
        lines = 1
        for column, (title, width) in enumerate(zip(map(self._say, header), widths, strict=True)):
            sheet.set_column(column, column, width or 10, None, {"hidden": not width})
            put(sheet, 0, column, title, self._heading)
            lines = max(lines, _lines(title, width - 1) if width else 1)
        sheet.set_row(0, _LINE_PT * (lines + 1))  # the last line is for the filters' buttons
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)

    def _write_row(self, sheet: Any, number: int, header: Sequence[str], cells: Cells) -> None:
        for column, (title, value) in enumerate(zip(header, cells, strict=True)):
            form = _kpi_format(cells[0]) if title == "Value" else _NUMBER_FORMATS.get(title)
            style = self._style(_SIDES.get(title, "center"), form or "General")
            put(sheet, number, column, value, style)
        texts = {t: cell for t, cell in zip(header, cells, strict=True) if isinstance(cell, str)}
        has_unseen = texts.pop(_FOR_PROGRAMS, None)  # Excel would make the row fit that, too
        lines = max((_lines(text, _WIDEST_CHARS) for text in texts.values()), default=1)
        if lines > 1 or has_unseen:
            sheet.set_row(number, min(_LINE_PT * lines, _TALLEST_PT))

    def _new_style(self, side: str, number_format: str) -> Any:
        look = {"num_format": number_format, "align": side, "valign": "top", "text_wrap": True}
        ruled = {"indent": int(side != "center"), "bottom": 7, "bottom_color": "#999999"}
        return self._book.add_format(look | ruled)

    def _kpi_rows(self, rows: list[Cells]) -> list[Cells]:
        """Translate the KPI rows. Revenue and profit are left out if no freight is given."""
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
            **dict.fromkeys(("Move", "Change", "Fate", "Meaning"), say),
            **dict.fromkeys(("Reason", "Note"), say.sentence),
            "Violations": self._violations,
        }
        for at, title in enumerate(header):
            for cells in rows if title in ways and say is not ENGLISH else ():
                cells[at] = cells[at] and ways[title](str(cells[at]))
        return rows

    def _violations(self, joined: str) -> str:
        """Translate a call's violations one by one. They may hold semicolons, so none is split."""
        calls = self._record.calls
        found = next(call.violations for call in calls if "; ".join(call.violations) == joined)
        return "；".join(map(self._say.sentence, found))


def _kpi_format(name: object) -> str:
    """Return a KPI's format, such as ",.1f" or ".0%", as a spreadsheet writes it."""
    form = LABELS[str(name)][1] if name in LABELS else ",.2f"
    decimals = "0" * int(form[-2])
    return f"#,##0{decimals and '.'}{decimals}{'%' if form.endswith('%') else ''}"


def _chars(value: object) -> int:
    if isinstance(value, datetime):
        return 14
    return len(f"{value:.3f}") if isinstance(value, float) else cell_len(str(value))


def _lines(text: str, chars: float) -> int:
    """Estimate how many lines `text` takes when it is wrapped at `chars`."""
    length = cell_len(text)
    return 1 if length <= chars else ceil(1.15 * length / chars)
