"""Read one of a ship's sheets as lines of figures, in our units and with x from midships."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from voyagesim.formats.cargo.values import folded, readings, without_point
from voyagesim.formats.faults import quoted, refusal, some, warn
from voyagesim.formats.sheets.delimited import read_delimited
from voyagesim.formats.sheets.sheet import Row, Sheet, column_letter
from voyagesim.formats.sheets.workbook import is_workbook, read_workbook
from voyagesim.formats.ship.headers import ALONG, TEXT, Header, Origin, Way, header_of
from voyagesim.formats.text import decode, read_bytes
from voyagesim.model.errors import InputError
from voyagesim.model.ship.booklet import MAX_LINES
from voyagesim.model.table import Name, Table

MAX_SHEET_BYTES = 5_000_000
_HEADER_ROWS = 30  # that are searched
_NEEDS_A_UNIT = "most_shear_t", "least_shear_t", "most_bending_tm", "least_bending_tm"
_TOTAL = re.compile(r"(sub|grand )?totals?:?|sum|[合总小]计:?")

Line = dict[str, Any]


class Source(Table):
    """A sheet that a scenario names, and how to read it."""

    path: Annotated[str, Field(min_length=1, max_length=1000)]
    """A CSV, XLSX or XLS file, relative to the scenario."""
    sheet: Name | None = None
    """The worksheet, if several fit."""
    encoding: Name | None = None
    """The encoding of the text, if it is a rare one."""
    x_from: Origin | None = None
    """Where the sheet measures x from. `stern` is the aft perpendicular."""
    x_positive: Way | None = None
    """The direction in which the sheet's x grows."""
    condition: int | Name | None = None
    """Read only the lines that have this, or nothing, in the column `condition`."""

    def file_in(self, folder: Path) -> Path:
        return folder / self.path.replace("\\", "/")


class ShipSheet:
    """The table under the first header that has all the `needed` keys."""

    def __init__(
        self, source: Source, folder: Path, needed: Collection[str], optional: Collection[str] = ()
    ) -> None:
        self._source, self.where = source, str(source.file_in(folder))
        self._keys = {*needed, *optional}
        sheet, at = _find_header(_sheets(source, folder), needed, self.where)
        self.header, self.rows = sheet.rows[at], sheet.rows[at + 1 :]
        if self.rows and not any(re.match(r"[-+]?[.,]?\d", cell) for cell in self.rows[0][1]):
            self._take_units(self.rows.pop(0)[1])
        self.rows = [row for row in self.rows if row[1] != sheet.rows[at][1]]  # on each new page
        if not 0 < len(self.rows) <= MAX_LINES:
            raise InputError(f"{self.where}: has {len(self.rows):,} lines; give 1 to {MAX_LINES:,}")
        self._marks = {mark for _, cells in self.rows for mark in map(_decimal_mark, cells)} - {""}
        self._columns = dict(self._known_columns())
        for doubt in sheet.marks.doubts:
            warn(f"{self.where}: {doubt}")
        if struck := sorted({str(row) for row, _ in sheet.marks.struck}):
            warn(f"{self.where}: text is struck through in row {some(struck)}, but it is read")

    def others(self) -> dict[int, str]:
        """The headers that name no key, by column."""
        return {n: cell for n, cell in enumerate(self.header[1]) if cell and n not in self._columns}

    def lines(self, length_m: float) -> dict[int, Line]:
        """The lines by their row. A blank cell leaves its key out."""
        lines: dict[int, Line] = {}
        for row, cells in self.rows:
            if not any(_TOTAL.fullmatch(folded(cell)) for cell in cells):
                lines[row] = {
                    header.key: text if header.key in TEXT else self._figure(row, at, text, header)
                    for at, header in self._columns.items()
                    if (text := cells[at] if at < len(cells) else "")
                }
        lines = self._of_one_condition({row: line for row, line in lines.items() if line})
        self._from_midships(lines.values(), length_m)
        return lines

    def number(self, row: int, column: int, text: str) -> float:
        """Read a cell. The sheet's other cells settle whether 1,250 has a decimal comma."""
        plain = folded(text).replace("\N{MINUS SIGN}", "-")
        values = readings(plain.removeprefix("-").strip())
        place = f"{self.where}: row {row}, column {column_letter(column)}: {quoted(text)}"
        if not values:
            raise InputError(f"{place} is not a number; correct it")
        if len(values) > 1 and (len(self._marks) > 1 or (not self._marks and "," in plain)):
            raise InputError(
                f"{place} may be {values[0]:g} or {values[1]:g}; "
                "write all numbers with a decimal point and no commas"
            )
        value = values[-1] if self._marks == {","} else values[0]
        return -value if plain.startswith("-") else value

    def _figure(self, row: int, column: int, text: str, header: Header) -> float:
        return round(self.number(row, column, text) * (header.factor or 1), 6)

    def _take_units(self, cells: list[str]) -> None:
        """Join a second line of the header, which holds the units, to the first."""
        row, names = self.header
        units = [cell.strip("()[]（）-") for cell in cells] + [""] * len(names)
        joined = zip(names, units, strict=False)
        self.header = row, [f"{a} ({b})" if b and "_" not in a else a for a, b in joined]

    def _known_columns(self) -> Iterator[tuple[int, Header]]:
        row, cells = self.header
        seen: dict[str, str] = {}
        for at, cell in enumerate(cells):
            if not (header := header_of(cell)) or header.key not in self._keys:
                continue
            place = f"{self.where}: row {row}, {quoted(cell)}"
            if header.key in seen:
                raise InputError(f"{place}: means the same as {seen[header.key]!r}; keep one")
            is_bare = header.key in _NEEDS_A_UNIT and not (header.unit or header.is_own)
            if is_bare or (header.factor is None and header.key not in TEXT):
                raise InputError(
                    f"{place}: its unit is not known; put one of {header.known_units} in brackets"
                )
            seen[header.key] = cell
            yield at, header

    def _of_one_condition(self, lines: dict[int, Line]) -> dict[int, Line]:
        """Keep the lines of the condition that is asked for, and those that name none."""
        named = {row: without_point(line.pop("condition", "")) for row, line in lines.items()}
        found = [name for name in dict.fromkeys(named.values()) if name]
        wanted = self._source.condition
        if wanted is None and len(found) < 2:
            return lines
        if wanted is None or folded(str(wanted)) not in map(folded, found):
            cause = "holds several conditions" if wanted is None else f"has no condition {wanted}"
            remedy = f"set condition to one of {some(found, 12)}" if found else "leave that key out"
            raise InputError(f"{self.where}: {cause}; {remedy}")
        return {
            row: v for row, v in lines.items() if folded(named[row]) in ("", folded(str(wanted)))
        }

    def _from_midships(self, lines: Collection[Line], length_m: float) -> None:
        headers = [header for header in self._columns.values() if header.key in ALONG]
        origin = self._agreed("x_from", {header.origin for header in headers})
        way = self._agreed("x_positive", {header.way for header in headers})
        places = [(line, key) for line in lines for key in ALONG if key in line]
        xs_m = [line[key] for line, key in places]
        # A centre of buoyancy lies near midships; anything else, at least on the ship.
        reach_m = length_m * (0.25 if "lcb_m" in self._keys else 0.6)
        if not origin and max(xs_m, default=0) > reach_m:
            raise InputError(
                f"{self.where}: an x of {max(xs_m):g} m is too far from midships; if the sheet "
                'measures from the aft perpendicular, name it as { path = "...", x_from = "stern" }'
            )
        if not (way or origin == "stern" or self._source.x_from or all(h.is_own for h in headers)):
            warn(
                f"{self.where}: x is read as forward of midships; "
                'set x_positive to "forward" to agree, or to "aft", or set x_from to "stern"'
            )
        sign, start_m = -1 if way == "aft" else 1, -length_m / 2 if origin == "stern" else 0
        for line, key in places:
            line[key] = round(start_m + sign * line[key], 6)

    def _agreed(self, option: str, stated: set[Any]) -> Any:
        said = (stated | {getattr(self._source, option)}) - {None}
        if len(said) > 1:
            raise InputError(
                f"{self.where}: its headers and {option} do not agree "
                f"({' and '.join(sorted(said))}); measure every x in the same way"
            )
        return next(iter(said), None)


def _sheets(source: Source, folder: Path) -> list[Sheet]:
    path = source.file_in(folder)
    data = read_bytes(path, MAX_SHEET_BYTES)
    if is_workbook(data):
        return read_workbook(data, str(path), source.sheet)
    text = decode(data, str(path), source.encoding)
    return [read_delimited(text, str(path), lambda cell: header_of(cell) is not None)]


def _find_header(sheets: list[Sheet], needed: Collection[str], where: str) -> tuple[Sheet, int]:
    def missing(row: Row) -> list[str]:
        found = {header.key for header in map(header_of, row[1]) if header}
        return [key for key in needed if key not in found]

    best = [
        min(((missing(row), at) for at, row in enumerate(head)), key=lambda it: len(it[0]))
        if (head := sheet.rows[:_HEADER_ROWS])
        else (list(needed), 0)
        for sheet in sheets
    ]
    whole = [(sheet, at) for sheet, (lacks, at) in zip(sheets, best, strict=True) if not lacks]
    if len(whole) > 1:
        names = ", ".join(repr(sheet.name) for sheet, _ in whole)
        raise InputError(f"{where}: the sheets {names} could all be meant; set sheet to one")
    if not whole:
        lacks = min((lacks for lacks, _ in best), key=len, default=list(needed))
        raise refusal(where, [f"no column is known as {', '.join(lacks)}; head it with that name"])
    return whole[0]


def _decimal_mark(cell: str) -> str:
    """The decimal mark that a cell must have, if it can be read in only one way."""
    text = folded(cell).lstrip("-\N{MINUS SIGN}")
    found = re.search(r"([.,])\d*$", text)
    is_sure = found and text.count(found[1]) == 1 and len(readings(text)) == 1
    return found[1] if found and is_sure else ""
