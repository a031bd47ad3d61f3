"""The child process of `workbook.py`: a workbook on standard input, JSON on standard output."""

import contextlib
import io
import json
import sys

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MEMORY_LIMIT_BYTES = 700_000_000
_MAX_CHARS = 50_000_000  # a shared string is stored once, but can fill every cell


def _unpack(wanted: str | None, max_rows: int, max_columns: int, max_cells: int) -> object:
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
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
        sheets[about.name] = [(n, cells) for n, cells in enumerate(_grid(sheet), 1) if any(cells)]
    return {"names": book.sheet_names, "sheets": sheets}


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
