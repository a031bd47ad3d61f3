"""Read a cargo file, whatever its kind.

A list goes through these steps, and a BAPLIE joins at the last:
`layout` finds the header, `guesses` settles the columns that it leaves open, `body` settles which
rows are cargo, `unused` accounts for the rest, and `table` reads each row.
"""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from voyagesim.formats.cargo.body import settled
from voyagesim.formats.cargo.exported import read_stow
from voyagesim.formats.cargo.headers import recognise
from voyagesim.formats.cargo.layout import (
    HEADER_SEARCH_ROWS,
    find_layout,
    layout_faults,
    with_title_ports,
)
from voyagesim.formats.cargo.lines import CargoList, ReadOptions
from voyagesim.formats.cargo.table import read_table
from voyagesim.formats.cargo.unused import with_rest_accounted
from voyagesim.formats.cargo.weeks import dated, with_date_column
from voyagesim.formats.edifact.baplie_in import read_baplie
from voyagesim.formats.edifact.syntax import declared_encoding, is_edifact
from voyagesim.formats.faults import refusal, warn
from voyagesim.formats.sheets.delimited import SEPARATORS, read_delimited
from voyagesim.formats.sheets.sheet import Sheet, sheet_of
from voyagesim.formats.sheets.workbook import is_workbook, read_workbook
from voyagesim.formats.text import decode, read_bytes
from voyagesim.model.errors import InputError

MAX_CARGO_BYTES = 30_000_000
_NOT_READ = {  # by how they begin
    ("00:baplie",): "is a flat-file bay plan, which is not read; ask for EDIFACT",
    ("$60",): "is a bay plan in CASP ASC, which is not read; ask for BAPLIE",
    ("%pdf",): "is a PDF, which is not read; ask for the list as XLSX or CSV",
    ("<html", "<?xml", "<!doctype", "<table", "<meta"): (
        "is HTML or XML inside; open it in Excel and save it as XLSX"
    ),
}


@dataclass(frozen=True)
class InMemory:
    """A list that stands for a file, with its header first. None and NaN are blanks."""

    name: str
    rows: Sequence[Sequence[object]]


def read_cargo(path: str | Path | InMemory, options: ReadOptions | None = None) -> CargoList:
    """Read CSV, XLSX, XLS or BAPLIE. The content tells which, since file names often mislead."""
    with _uncollected():
        cargo = _read(path, options or ReadOptions())
    for warning in cargo.warnings:
        warn(f"{cargo.path}: {warning}")
    return cargo


@contextmanager
def _uncollected() -> Iterator[None]:
    """Pause the cycle collector, which would walk a long list many times and find nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _read(path: str | Path | InMemory, options: ReadOptions) -> CargoList:
    if isinstance(path, InMemory):
        return _read_sheets([sheet_of(path.rows, path.name)], options, path.name)
    where, data = str(path), read_bytes(Path(path), MAX_CARGO_BYTES)
    if is_workbook(data):
        return _read_sheets(read_workbook(data, where, options.sheet), options, where)
    _refuse_other_formats(data[:1000].decode("latin-1"), where)  # even if it cannot be decoded
    text = decode(data, where, options.encoding or declared_encoding(data))
    if is_edifact(text):
        return read_baplie(text, options, where)
    _refuse_other_formats(text, where)
    sheet = read_delimited(text, where, lambda cell: recognise(cell) is not None)
    return _read_sheets([sheet], options, where)


def _refuse_other_formats(text: str, where: str) -> None:
    for starts, cause in _NOT_READ.items():
        if text[:1000].lstrip().lower().startswith(starts):
            raise InputError(f"{where}: {cause}")


def _read_sheets(sheets: list[Sheet], options: ReadOptions, where: str) -> CargoList:
    if not any(sheet.rows for sheet in sheets):
        raise InputError(f"{where}: is empty; check that it is the right file")
    headed = [(sheet, layout) for sheet in sheets if (layout := find_layout(sheet, options))]
    if not headed:
        raise InputError(
            f"{where}: no header is recognised in the first {HEADER_SEARCH_ROWS} rows; head the "
            'columns POL, POD, Type and Weight, or name yours, as in columns.to="HEADER"'
        )
    # A sheet that names discharge ports is cargo even if it is faulty, and must not go unseen.
    lists = [(sheet, layout) for sheet, layout in headed if layout.of("to") or layout.is_matrix]
    lists = [(sheet, layout) for sheet, layout in lists if layout.rows] or lists[:1] or headed[:1]
    lists = [(sheet, layout) for sheet, layout in lists if layout.is_export][:1] or lists
    if len(lists) > 1:
        names = ", ".join(repr(sheet.name) for sheet, _ in lists)
        raise InputError(f"{where}: the sheets {names} all hold cargo; set sheet to one of them")
    sheet, layout = lists[0]
    layout, options = with_title_ports(layout, options)
    if faults := layout_faults(layout, options):
        raise refusal(where, faults)
    layout = layout if layout.is_export else with_date_column(layout, options)
    layout = settled(layout, sheet.marks, options)
    layout = with_rest_accounted(layout, sheet, [other for other in sheets if other is not sheet])
    shape = "an O-D matrix" if layout.is_matrix else "counts" if layout.is_counted else "boxes"
    source = (
        f"CSV with {SEPARATORS[sheet.separator]}" if sheet.separator else f"sheet {sheet.name!r}"
    )
    form = f"{source}: {shape} under row {layout.header[0]}"
    if layout.is_export:
        return read_stow(layout, options, where, form)
    return dated(read_table(layout, options, where, form), layout, options)
