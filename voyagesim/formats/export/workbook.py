"""Every table, and drawn bay plans, in one XLSX workbook."""

import io
from collections.abc import Sequence
from itertools import cycle, groupby
from typing import Any

import xlsxwriter

from voyagesim.checks.stacking import bays_taken
from voyagesim.formats.export.tables import TABLES
from voyagesim.model.errors import InputError
from voyagesim.model.record import Record
from voyagesim.model.stow import Stowed

_EXCEL_ROWS = 1_048_576
# Pale, so that black text prints well. Every box also names its port.
_FILLS = "#9ECAE9", "#FFD08A", "#A5DFC9", "#F7F1A0", "#E6BCD5", "#F2B08C", "#C9C3EE", "#D9D9D9"
_CELL = {"border": 1, "align": "center", "valign": "vcenter", "text_wrap": True, "font_size": 8}


def workbook_bytes(record: Record, numbers: Sequence[int]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        for name, table in TABLES.items():
            sheet = book.add_worksheet("KPIs" if name == "kpis" else name.title())
            _write_table(book, sheet, table.header, list(table.rows(record, numbers)))
        _BayPlans(book, record).draw(numbers)
    return content.getvalue()


def _put(sheet: Any, row: int, column: int, value: object, style: Any = None) -> None:
    """Never `sheet.write`, which takes some text for a formula or a link."""
    if row >= _EXCEL_ROWS:
        raise InputError("the voyage has more rows than Excel holds; export one call, or CSV")
    write = sheet.write_string if isinstance(value, str) else sheet.write_number
    write(row, column, value, style)


def _write_table(
    book: Any, sheet: Any, header: Sequence[str], rows: list[Sequence[object]]
) -> None:
    bold = book.add_format({"bold": True, "bottom": 1})
    for number, cells in enumerate([header, *rows]):
        for column, value in enumerate(cells):
            _put(sheet, number, column, value, None if number else bold)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.autofilter(0, 0, len(rows), len(header) - 1)
    sheet.autofit()


class _BayPlans:
    """A band for each departure, with its 20 ft bays side by side, seen from aft."""

    def __init__(self, book: Any, record: Record) -> None:
        self._record, self._sheet = record, book.add_worksheet("Bay plans")
        self._bold = book.add_format({"bold": True})
        self._label = book.add_format({"align": "center", "valign": "vcenter"})
        self._free = book.add_format(_CELL)
        fills = [book.add_format(_CELL | {"bg_color": fill}) for fill in _FILLS]
        self._fill = dict(zip(dict.fromkeys(call.port for call in record.calls), cycle(fills)))
        stacks = record.scenario.vessel.stacks
        self._bays = [list(group) for _, group in groupby(stacks, lambda stack: stack.bay)]
        self._levels = max(stack.floor + stack.tiers for stack in stacks)

    def draw(self, numbers: Sequence[int]) -> None:
        departures = [number for number in numbers if self._record.calls[number].stow]
        for band, number in enumerate(departures):
            self._departure(band * (self._levels + 4), number)

    def _departure(self, top: int, number: int) -> None:
        call, sheet = self._record.calls[number], self._sheet
        boxes = {(bay, s.row, s.tier): s for s in call.stow for bay in bays_taken(s)}
        lines = {2 * (self._levels - step): top + 2 + step for step in range(self._levels)}
        _put(sheet, top, 0, f"Call {number + 1}: leaving {call.port}", self._bold)
        for line in lines.values():
            sheet.set_row(line, 36)
        left = 0
        for stacks in self._bays:
            for bay in stacks[0].halves:
                forty = f" ({stacks[0].bay:02})" if stacks[0].length == 40 else ""
                _put(sheet, top + 1, left + 1, f"Bay {bay:02}{forty}", self._bold)
                for tier, line in lines.items():
                    _put(sheet, line, left, tier, self._label)
                    for column, stack in enumerate(stacks, left + 1):
                        if stack.has_slot(20, bay, tier):
                            self._slot(line, column, bay, boxes.get((bay, stack.row, tier)))
                for column, stack in enumerate(stacks, left + 1):
                    _put(sheet, top + 2 + self._levels, column, stack.row, self._label)
                sheet.set_column(left + 1, left + len(stacks), 11)
                left += len(stacks) + 1

    def _slot(self, line: int, column: int, bay: int, stowed: Stowed | None) -> None:
        """A 40 ft box is written in its fore bay, and crossed out in its aft one."""
        if not stowed:
            self._sheet.write_blank(line, column, None, self._free)
            return
        box = stowed.box
        port = self._record.calls[box.destination].port
        words = "X" if bay > stowed.bay else f"{port}\n{box.id}\n{box.size}' {box.weight_t:.1f} t"
        _put(self._sheet, line, column, words, self._fill[port])
