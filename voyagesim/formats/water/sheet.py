"""A sheet of dated figures: find its header, and read whole columns of dates and lengths."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from voyagesim.formats.cargo.calendar import day_of, in_one_order
from voyagesim.formats.cargo.lines import DateOrder
from voyagesim.formats.cargo.values import NOTHING, folded, is_error, readings
from voyagesim.formats.cargo.weeks import is_headed
from voyagesim.formats.faults import quoted, refusal, some, warn
from voyagesim.formats.sheets.delimited import read_delimited
from voyagesim.formats.sheets.sheet import Sheet, column_letter
from voyagesim.formats.sheets.workbook import is_workbook, read_workbook
from voyagesim.formats.text import decode, read_bytes
from voyagesim.model.errors import InputError
from voyagesim.model.table import Name, Table

MAX_SHEET_BYTES = 30_000_000
DATE = r"date|day|datum|datetime|time|timestamp|(观测|测量)?(日期|时间)"
_HEADER_ROWS = 30  # that are searched
_PER_M = {"m": 1, "cm": 100}
_UNITS = {"m": "m", "米": "m", "cm": "cm", "厘米": "cm", "mm": "mm", "ft": "ft", "feet": "ft"}
_UNIT = re.compile(r"(?<![a-z])(cm|mm|m|ft|feet|厘米|米)[)\]]?$")
_GAPS = NOTHING | {"缺测", "缺", "停测", "missing", "---", "?"}

Unit = Annotated[Literal["m", "cm"], BeforeValidator(lambda unit: str(unit).strip().lower())]


class Source(Table):
    """A sheet that a scenario names, and how to read it."""

    file: Annotated[str, Field(min_length=1, max_length=1000)]
    """A CSV, XLSX or XLS file, relative to the scenario."""
    unit: Unit | None = None
    """The unit of the figures. By default it is that of the header, or else `m`."""
    sheet: Name | None = None
    """The worksheet, if several fit."""
    encoding: Name | None = None
    """The encoding of the text, if it is a rare one."""
    date_order: DateOrder | None = None
    """The order of day, month and year in dates such as 01/02/2026. By default it is the one that
    fits every row."""

    def path_in(self, folder: Path) -> Path:
        return folder / self.file.replace("\\", "/")


class DatedSheet:
    """The table under the first row that has a cell for which `is_key` holds."""

    def __init__(
        self, source: Source, folder: Path, is_key: Callable[[str], bool], wanted: str
    ) -> None:
        self._source, self.where = source, str(source.path_in(folder))
        data = read_bytes(source.path_in(folder), MAX_SHEET_BYTES)
        if is_workbook(data):
            sheets = read_workbook(data, self.where, source.sheet)
        else:
            sheets = [read_delimited(decode(data, self.where, source.encoding), self.where, is_key)]
        sheet, at = self._headed(sheets, is_key, wanted)
        self.header = sheet.rows[at][1]
        self.rows = {
            row: list(cells) for row, cells in sheet.rows[at + 1 :] if cells != self.header
        }
        for first, last, column in sheet.marks.merged:
            for row in (row for row in range(first + 1, last + 1) if row in self.rows):
                self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
                self.rows[row][column] = self.text(first, column)
        for row, cells in self.rows.items() if sheet.separator else ():
            if any(cells[len(self.header) :]):
                raise InputError(
                    f"{self.where}: row {row}: has more cells than the header; "
                    "write numbers with a decimal point"
                )
        for doubt in sheet.marks.doubts:
            warn(f"{self.where}: {doubt}")
        if struck := sorted({str(row) for row, _ in sheet.marks.struck}):
            warn(f"{self.where}: text is struck through in row {some(struck)}, but it is read")

    def columns(self, names: str) -> list[int]:
        return [at for at, header in enumerate(self.header) if is_headed(header, names)]

    def text(self, row: int, column: int) -> str:
        cells = self.rows.get(row, ())
        return cells[column] if column < len(cells) else ""

    def place(self, row: int, column: int) -> str:
        return f"row {row}, column {column_letter(column)}: {quoted(self.text(row, column))}"

    def days(self, column: int, rows: Iterable[int]) -> dict[int, date]:
        """Read dates in the one order of day, month and year that fits them all."""
        texts = {row: folded(self.text(row, column))[:100] for row in rows}
        days, faults = in_one_order(
            list(dict.fromkeys(texts.values())), self._source.date_order, day_of
        )
        self._refuse({row: faults[text] for row, text in texts.items() if text in faults}, column)
        return {row: days[text] for row, text in texts.items()}

    def lengths_m(self, column: int) -> dict[int, float]:
        """Read a column of levels or depths. A gap leaves its row out."""
        in_header = _unit_of(folded(self.header[column]))
        unit = self._source.unit or in_header or "m"
        if unit not in _PER_M or in_header not in (None, unit):
            header = quoted(self.header[column])
            remedy = "correct unit" if in_header in _PER_M else "give it in m or cm"
            raise InputError(f"{self.where}: column {header} is in {in_header}; {remedy}")
        return {row: round(n / _PER_M[unit], 4) for row, n in self.numbers(column, unit).items()}

    def numbers(self, column: int, unit: str) -> dict[int, float]:
        """Read a column. Its other cells settle whether 1,250 has a decimal comma."""
        texts = {row: folded(self.text(row, column)) for row in self.rows}
        given = {
            row: text for row, text in texts.items() if text not in _GAPS and not is_error(text)
        }
        meant = {row: _numbers(text, unit) for row, text in given.items()}
        remedy = f"is no figure in {unit}; correct it, or leave it blank"
        self._refuse({row: remedy for row, numbers in meant.items() if not numbers}, column)
        if unit == "m":  # no river is a thousand metres deep
            return {row: min(numbers, key=abs) for row, numbers in meant.items()}
        sure = [given[row] for row, numbers in meant.items() if len(numbers) == 1]
        marks = {found[1] for text in sure if (found := re.search(r"([.,])\d+\D*$", text))}
        if not sure or len(marks) > 1:
            remedy = "can be read in two ways; write it with no mark between thousands"
            self._refuse({row: remedy for row, numbers in meant.items() if numbers[1:]}, column)
        return {
            row: (min if marks & set(given[row]) else max)(numbers, key=abs)
            for row, numbers in meant.items()
        }

    def _refuse(self, causes: Mapping[int, str], column: int) -> None:
        if causes:
            raise refusal(self.where, [f"{self.place(r, column)} {causes[r]}" for r in causes])

    def _headed(
        self, sheets: list[Sheet], is_key: Callable[[str], bool], wanted: str
    ) -> tuple[Sheet, int]:
        found = []
        for sheet in sheets:
            rows = enumerate(sheet.rows[:_HEADER_ROWS])
            with suppress(StopIteration):
                at = next(n for n, (_, c) in rows if any(map(is_key, c)) and sum(map(bool, c)) > 1)
                found.append((sheet, at))
        if not found:
            raise InputError(
                f"{self.where}: has no header in its first {_HEADER_ROWS} rows; {wanted}"
            )
        if len(found) > 1:
            names = ", ".join(repr(sheet.name) for sheet, _ in found)
            raise InputError(f"{self.where}: the sheets {names} all fit; set sheet to one of them")
        return found[0]


def _unit_of(text: str) -> str | None:
    return _UNITS[found[1]] if (found := _UNIT.search(text)) else None


def _numbers(text: str, unit: str) -> list[float]:
    text = text.replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    if _unit_of(text) == unit:
        text = _UNIT.sub("", text)
    sign = -1 if text.startswith("-") else 1
    return [sign * number for number in readings(text.removeprefix("-").strip())]
