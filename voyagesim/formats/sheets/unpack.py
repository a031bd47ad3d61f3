"""The child process of `workbook.py`: a workbook on standard input, JSON on standard output.

Calamine reads the values. What it does not see is found here: errors, formulas with no result, and
the marks of `sheet.Marks`. This file imports nothing of the package, so that it starts quickly.
"""

import contextlib
import io
import json
import posixpath
import re
import sys
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

Grid = list[list[str]]
Marks = dict[str, Any]

_MEMORY_LIMIT_BYTES = 700_000_000
_MAX_CHARS = 50_000_000  # a shared string is stored once, but can fill every cell
_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(["'])""")
_FORMULA = re.compile(
    rb"<(?P<ns>\w+:|)c\s(?P<about>[^<>]*)(?<!/)>\s*<\1f\b[^<>]*(?:/>|>[^<]*</\1f>)"
    rb"\s*(?:<\1v\s*/>|<\1v>(?P<result>[^<]*)</\1v>)?\s*</\1c>"
)
_ADDRESS = rb"""\br=["']([A-Z]+\d+)["']"""
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row(?=[^<>]*\s(?:hidden=["'][1t]))[^<>]*\sr=["'](\d+)""")


def _unpack(wanted: str | None, max_rows: int, max_columns: int, max_cells: int) -> object:
    data = sys.stdin.buffer.read()
    package = _Package(data) if data.startswith(b"PK") else None
    book = CalamineWorkbook.from_filelike(io.BytesIO(package.with_errors() if package else data))
    sheets, hidden = {}, []
    for about in book.sheets_metadata:
        visible = about.visible == SheetVisibleEnum.Visible
        chosen = about.name.strip().casefold() == wanted.strip().casefold() if wanted else visible
        hidden += [about.name] * (not visible and not wanted)
        if not chosen or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        max_cells -= height * width
        if height > max_rows or width > max_columns or max_cells < 0:
            return {"oversized": about.name}
        grid = _grid(sheet)
        marks = package.marks(about.name) if package else _xls_marks(data, about.name, grid)
        merged = sheet.merged_cell_ranges or ()
        marks["merged"] = [(a + 1, z + 1, column) for (a, column), (z, _) in merged if z > a]
        sheets[about.name] = [(n, cells) for n, cells in enumerate(grid, 1) if any(cells)], marks
    return {"names": book.sheet_names, "sheets": sheets, "hidden": hidden}


class _Package:
    """The parts of an XLSX file."""

    def __init__(self, data: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            self._parts = {name: archive.read(name) for name in archive.namelist()}
        self._doubts: dict[str, list[str]] = {}

    def with_errors(self) -> bytes:
        """Rewrite errors and missing results as text, since Calamine would read them as blanks."""
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as new:
            for name, part in self._parts.items():
                if name.lower().endswith(".xml") and b"sheetData" in part:
                    part = self._with_results(name, part) if b"f>" in part else part
                    if b'"e"' in part or b"'e'" in part:
                        part = _ERROR_TYPE.sub(rb"\1str\2", part)
                elif name == "content.xml":  # LibreOffice's own format
                    part = part.replace(b'office:string-value="" calcext:value-type="error"', b"")
                new.writestr(name, part)
        return copy.getvalue()

    def _with_results(self, name: str, part: bytes) -> bytes:
        """Mark formulas that were never worked out.

        A program that cannot calculate stores no result, or stores 0 and asks Excel to calculate.
        """
        asks = re.search(rb"fullCalcOnLoad=.[1t]", self._parts.get("xl/workbook.xml", b""))
        results = {found["result"] or b"" for found in _FORMULA.finditer(part)} if asks else set()
        is_unworked = bool(asks) and results <= {b"", b"0"}
        if b"0" in results and not is_unworked:
            self._doubts[name] = [
                "some formulas give 0, and may never have been worked out; "
                "open the workbook in Excel and save it"
            ]

        def marked(cell: re.Match[bytes]) -> bytes:
            is_missing = not cell["result"] and not re.search(rb"t=.str", cell["about"])
            if not (is_unworked or is_missing):
                return cell[0]
            about, ns = re.sub(rb"""\bt=["']\w+["']""", b"", cell["about"]), cell["ns"]
            return b'<%bc %b t="str"><%bv>#UNCALCULATED!</%bv></%bc>' % (ns, about, ns, ns, ns)

        return _FORMULA.sub(marked, part)

    def marks(self, sheet: str) -> Marks:
        links = self._links("xl/workbook.xml")
        entries = self._tree("xl/workbook.xml").iterfind(".//{*}sheet")
        ids = (v for e in entries if e.get("name") == sheet for k, v in e.items() if "}id" in k)
        if (name := links.get(next(ids, ""), "")) not in self._parts:
            unseen = (
                "merged cells, struck or hidden rows and some errors are not seen in this format"
            )
            return {"doubts": [f"{unseen}; save it as XLSX to be sure"]}
        part = self._parts[name]
        notes = (self._tree(path) for path in self._links(name).values() if "omment" in path)
        return {
            "struck": list(self._struck(part)),
            "hidden": [int(n) for n in _HIDDEN_ROW.findall(part)] if b"hidden" in part else [],
            "notes": [
                (*_place(note.get("ref", "A1")), " ".join("".join(note.itertext()).split()))
                for tree in notes
                for note in tree.iterfind(".//{*}comment")
            ],
            "doubts": self._doubts.get(name, []) + self._struck_by_rule(part),
        }

    def _struck(self, part: bytes) -> Iterator[tuple[int, int]]:
        """Find the cells whose font is struck through, or the font of some of their text."""
        styles = self._tree("xl/styles.xml")
        fonts = _struck_among(styles, "{*}fonts/{*}font")
        formats = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        signs = [rb"""[^<>]*\bs=["']%d["']""" % n for n, xf in formats if xf.get("fontId") in fonts]
        if b"strike" in self._parts.get("xl/sharedStrings.xml", b""):
            shared = b"|".join(
                map(str.encode, _struck_among(self._tree("xl/sharedStrings.xml"), "*"))
            )
            signs += [rb"""[^<>]*\bt=["']s["'][^<>]*><(?:\w+:)?v>(?:%b)<""" % shared] * bool(shared)
        if b"strike" in part:
            signs.append(rb"""[^<>]*(?<!/)>(?:(?!</(?:\w+:)?c>).)*?strike(?:\s*/| val=.[1t])""")
        cell = rb"<(?:\w+:)?c(?=\s)(?=%b)[^<>]*%b" % (b"|".join(signs), _ADDRESS)
        return (_place(address.decode()) for address in (re.findall(cell, part) if signs else ()))

    def _struck_by_rule(self, part: bytes) -> list[str]:
        rules = _struck_among(self._tree("xl/styles.xml"), "{*}dxfs/{*}dxf")
        if not any(f'dxfId="{rule}"'.encode() in part for rule in rules):
            return []
        return ["a conditional format strikes some cells through, but they are read; check them"]

    def _tree(self, name: str) -> Element:
        return fromstring(self._parts.get(name, b"<none/>"))

    def _links(self, name: str) -> dict[str, str]:
        """Return the parts that a part refers to, by their ids."""
        folder, file = posixpath.split(name)
        return {
            link.get("Id", ""): posixpath.normpath(
                posixpath.join("/", folder, link.get("Target", ""))
            ).lstrip("/")
            for link in self._tree(f"{folder}/_rels/{file}.rels")
        }


def _struck_among(tree: Element, path: str) -> set[str]:
    """Return the places, counted from 0, of the elements that strike text through."""
    return {
        str(number)
        for number, element in enumerate(tree.iterfind(path))
        if any(s.get("val", "1") in ("1", "true") for s in element.iterfind(".//{*}strike"))
    }


def _place(address: str) -> tuple[int, int]:
    """Turn B3 into row 3, and column 1 counted from 0."""
    letters = address.rstrip("0123456789")
    column = sum((ord(letter) - ord("@")) * 26**n for n, letter in enumerate(reversed(letters)))
    return int(address[len(letters) :]), column - 1


def _xls_marks(data: bytes, name: str, grid: Grid) -> Marks:
    """Return the marks of an XLS sheet, and write its errors into `grid`."""
    import xlrd

    options = ("on_demand", "ragged_rows", "ignore_workbook_corruption", "formatting_info")
    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), **dict.fromkeys(options, True)
    )
    sheet = book.sheet_by_name(name)
    fonts = {number for number, font in enumerate(book.font_list) if font.struck_out}
    formats = {number for number, xf in enumerate(book.xf_list) if xf.font_index in fonts}
    runs = sheet.rich_text_runlist_map.items()
    struck = [(row + 1, at) for (row, at), run in runs if any(font in fonts for _, font in run)]
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                code = sheet.cell_value(row, column)
                grid[row][column] = xlrd.error_text_from_code.get(code, "#N/A")
            if formats and kind and sheet.cell_xf_index(row, column) in formats:
                struck.append((row + 1, column))
    return {
        "struck": struck,
        "hidden": [row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden],
        "notes": [(row + 1, at, note.text) for (row, at), note in sheet.cell_note_map.items()],
    }


def _grid(sheet: CalamineSheet) -> Grid:
    grid: Grid = []
    chars = 0
    for row in sheet.to_python(skip_empty_area=False):
        grid.append([_text(value) for value in row])
        chars += sum(map(len, grid[-1]))
        if chars > _MAX_CHARS:
            raise MemoryError
    return grid


def _text(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value).strip()


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # macOS refuses this one
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_LIMIT_BYTES, _MEMORY_LIMIT_BYTES))
    answer = json.dumps(_unpack(*json.loads(sys.argv[1])), ensure_ascii=False)
    sys.stdout.buffer.write(answer.encode(errors="replace"))
