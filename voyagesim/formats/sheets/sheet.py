"""A spreadsheet of any kind as rows of text, and the limits on its size."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from voyagesim.model.errors import InputError

MAX_ROWS = 200_000
MAX_COLUMNS = 256
MAX_CELLS = 5_000_000
TOO_LARGE = (
    f"has more than {MAX_ROWS:,} rows, {MAX_COLUMNS} columns or {MAX_CELLS:,} cells; "
    "copy only the list itself to a new file"
)

Row = tuple[int, list[str]]  # the number that the user sees, and the cells


@dataclass(frozen=True, slots=True)
class Marks:
    """What a worksheet shows beside its values. Rows count from 1, and columns from 0."""

    merged: Sequence[tuple[int, int, int]] = ()  # the first row, the last, and the column
    struck: Sequence[tuple[int, int]] = ()  # cells with text that is struck through
    hidden: Sequence[int] = ()  # rows
    notes: Sequence[tuple[int, int, str]] = ()  # comments on cells
    doubts: Sequence[str] = ()  # warnings of what could not be seen


@dataclass(frozen=True, slots=True)
class Sheet:
    """The rows that are not blank, with every cell as trimmed text."""

    rows: list[Row]
    name: str = ""  # of a worksheet
    separator: str = ""  # of a CSV file
    marks: Marks = field(default_factory=Marks)
    is_hidden: bool = False  # then its rows are not read


def sheet_of(rows: Iterable[Sequence[object]], where: str) -> Sheet:
    kept: list[Row] = []
    for number, values in enumerate(rows, 1):
        if number > MAX_ROWS or len(values) > MAX_COLUMNS or number * len(values) > MAX_CELLS:
            raise InputError(f"{where}: {TOO_LARGE}")
        if any(cells := [_text(value) for value in values]):
            kept.append((number, cells))
    return Sheet(kept, where)


def _text(value: object) -> str:
    text = f"{value:.15g}" if isinstance(value, float) else str(value).strip()
    return "" if value is None or text in ("nan", "<NA>", "NaT") else text


def column_letter(index: int) -> str:
    """Name a column as a spreadsheet does: A for 0, and AA for 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
