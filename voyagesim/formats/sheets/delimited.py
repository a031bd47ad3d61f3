"""Read CSV with any of the usual separators."""

import csv
import io
import re
from collections.abc import Callable

from voyagesim.formats.sheets.sheet import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, TOO_LARGE, Row, Sheet
from voyagesim.model.errors import InputError

SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", "，": "wide commas"}
_HEAD_CHARS = 30_000
_HEAD_LINES = 60
_PADDED_QUOTE = r'" +(?={}|$)'


def read_delimited(text: str, where: str, is_header: Callable[[str], bool]) -> Sheet:
    """Read CSV, choosing the separator that gives the most cells for which `is_header` holds."""
    if declared := re.match(r'"?sep=(.)"?\n', text):  # Excel's hint
        separator, text = declared[1], text[declared.end() - 1 :]
        if separator not in SEPARATORS:
            raise InputError(f"{where}: line 1: unusual separator; use commas, semicolons or tabs")
    else:
        head = text[:_HEAD_CHARS].split("\n")[:_HEAD_LINES]
        separator = max(SEPARATORS, key=lambda candidate: _fit(head, candidate, is_header))
    if text.count("\n") > 10 * MAX_ROWS or text.count(separator) > MAX_CELLS:
        raise InputError(f"{where}: {TOO_LARGE}")
    return Sheet(_rows(text, separator, where), separator=separator)


def _fit(lines: list[str], separator: str, is_header: Callable[[str], bool]) -> tuple[int, int]:
    rows = [line.split(separator)[:MAX_COLUMNS] for line in lines if separator in line]
    return max((sum(map(is_header, cells)) for cells in rows), default=0), len(rows)


def _rows(text: str, separator: str, where: str) -> list[Row]:
    # Strict, or one stray quote would swallow the rows beneath it. Padding is harmless, though.
    text = re.sub(_PADDED_QUOTE.format(re.escape(separator)), '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows: list[Row] = []
    number = 0
    trim = _plain if "=" in text or "'" in text else str.strip
    try:
        for number, cells in enumerate(reader, 1):
            if len(rows) > MAX_ROWS or any(cells[MAX_COLUMNS:]):
                raise InputError(f"{where}: {TOO_LARGE}")
            if any(trimmed := list(map(trim, cells[:MAX_COLUMNS]))):
                rows.append((number, trimmed))
    except csv.Error as error:
        raise InputError(
            f"{where}: row {number + 1}: is not valid CSV ({error}); look for an unmatched quote"
        ) from None
    return rows


def _plain(cell: str) -> str:
    """Trim a cell, and undo the two ways of telling Excel that it is text."""
    cell = cell.strip()
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if cell.startswith(("'=", "'+", "'-", "'@")) else cell
