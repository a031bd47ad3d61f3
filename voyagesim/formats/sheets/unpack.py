"""The child process of `workbook.py`: a workbook on standard input, JSON on standard output."""

import contextlib
import io
import json
import re
import sys
import zipfile
from collections.abc import Iterator

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MEMORY_LIMIT_BYTES = 700_000_000
_MAX_CHARS = 50_000_000  # a shared string is stored once, but can fill every cell
_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(["'])""")
# A formula with no result is left by programs that write workbooks without calculating them.
_NO_RESULT = re.compile(
    rb"<(\w+:|)c\s+(?![^<>]*t=.str)[^<>]*?(r=.\w+.)[^<>]*(?<!/)>\s*<\1f\b[^<>]*(?:/>|>[^<]*</\1f>)"
    rb"\s*(?:<\1v\s*/>|<\1v></\1v>)?\s*</\1c>"
)


def _unpack(wanted: str | None, max_rows: int, max_columns: int, max_cells: int) -> object:
    data = sys.stdin.buffer.read()
    is_xls = not data.startswith(b"PK")
    book = CalamineWorkbook.from_filelike(io.BytesIO(data if is_xls else _errors_as_text(data)))
    sheets = {}
    for about in book.sheets_metadata:
        visible = about.visible == SheetVisibleEnum.Visible
        chosen = about.name.strip().casefold() == wanted.strip().casefold() if wanted else visible
        if not chosen or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        max_cells -= height * width
        if height > max_rows or width > max_columns or max_cells < 0:
            return {"oversized": about.name}
        grid = _grid(sheet)
        for row, column, error in _xls_errors(data, about.name) if is_xls else ():
            grid[row][column] = error
        sheets[about.name] = [(n, cells) for n, cells in enumerate(grid, 1) if any(cells)]
    return {"names": book.sheet_names, "sheets": sheets}


def _errors_as_text(data: bytes) -> bytes:
    """Rewrite error cells such as #N/A as text, since Calamine would read them as blanks."""
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(copy := io.BytesIO(), "w") as new,
    ):
        for name in dict.fromkeys(old.namelist()):
            part = old.read(name)
            if name.lower().endswith(".xml") and b"sheetData" in part:
                part = _NO_RESULT.sub(rb'<\1c \2 t="str"><\1v>#UNCALCULATED!</\1v></\1c>', part)
                part = _ERROR_TYPE.sub(rb"\1str\2", part)
            elif name == "content.xml":  # LibreOffice's own format
                part = part.replace(b'office:string-value="" calcext:value-type="error"', b"")
            new.writestr(name, part)
    return copy.getvalue()


def _xls_errors(data: bytes, name: str) -> Iterator[tuple[int, int, str]]:
    import xlrd

    options = {"on_demand": True, "ragged_rows": True, "ignore_workbook_corruption": True}
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options)
    sheet = book.sheet_by_name(name)
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                code = sheet.cell_value(row, column)
                yield row, column, xlrd.error_text_from_code.get(code, "#N/A")


def _grid(sheet: CalamineSheet) -> list[list[str]]:
    grid: list[list[str]] = []
    chars = 0
    for row in sheet.to_python(skip_empty_area=False):
        grid.append([_text(value) for value in row])
        chars += sum(map(len, grid[-1]))
        if chars > _MAX_CHARS:
            raise MemoryError
    # A name merged down several rows holds for each. A number might be their sum, so it is left.
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        cells = grid[top][column : column + 1] if top < len(grid) else []
        if cells and any(map(str.isalpha, cells[0])) and len(cells[0]) < 100:
            for below in grid[top + 1 : bottom + 1]:
                below[column] = cells[0]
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
