"""Choose what to export from the name of the output, and write it."""

from collections.abc import Sequence
from pathlib import Path

from voyagesim.formats.atomic import write_atomically
from voyagesim.formats.data.words import ENGLISH, Words, words_in
from voyagesim.formats.export.baplie import BayPlan, bay_plan
from voyagesim.formats.export.tables import tables_for, tables_of
from voyagesim.formats.faults import quoted, suggest, warn
from voyagesim.formats.sheets.write import csv_bytes
from voyagesim.model.errors import InputError
from voyagesim.model.results.record import Record


def export(
    record: Record, out: Path, call: int | None = None, table: str | None = None, lang: str = "en"
) -> list[Path]:
    """Write a workbook, one CSV table, one BAPLIE, or a folder of them. `call` counts from 1.

    `lang` is that of a workbook. The other files are for programs, and stay in English.
    """
    say = words_in(lang)
    if call is not None and not 1 <= call <= len(record.calls):
        raise InputError(f"--call {call}: is not in the record; give 1 to {len(record.calls)}")
    numbers = range(len(record.calls)) if call is None else [call - 1]
    suffix = "" if out.is_dir() else out.suffix.lower()
    if table and table not in (names := list(tables_for(record))):
        raise InputError(f"--table {quoted(table)}: is unknown; {suggest(table, names)}")
    if table and suffix != ".csv":
        raise InputError(f"{out}: --table writes one CSV file; end the name in .csv")
    if say is not ENGLISH and suffix != ".xlsx":
        warn("--lang is for a workbook; CSV and BAPLIE stay English")
    if suffix:
        files = {out: _content(record, out, numbers, table or "moves", say)}
    else:
        files = _folder(record, out, numbers)
    for path, content in files.items():
        write_atomically(path, content.text if isinstance(content, BayPlan) else content)
    plans = (content for content in files.values() if isinstance(content, BayPlan))
    for caveat in dict.fromkeys(caveat for plan in plans for caveat in plan.caveats):
        warn(f"BAPLIE: {caveat}")
    return list(files)


def _content(
    record: Record, out: Path, numbers: Sequence[int], table: str, say: Words = ENGLISH
) -> bytes | BayPlan:
    match out.suffix.lower():
        case ".csv":
            header, rows, _ = tables_for(record)[table]
            return csv_bytes(header, rows(record, numbers))
        case ".xlsx":
            from voyagesim.formats.export.workbook import workbook_bytes

            return workbook_bytes(record, numbers, say)
        case ".edi" if len(numbers) == 1:
            return bay_plan(record, numbers[0])
        case ".edi":
            raise InputError(f"{out}: a BAPLIE holds one departure; choose it with --call")
    raise InputError(f"{out}: is no known kind; end the name in .xlsx, .csv or .edi, or in nothing")


def _folder(record: Record, folder: Path, numbers: Sequence[int]) -> dict[Path, bytes | BayPlan]:
    files = {folder / f"{table}.csv": numbers for table in tables_of(record, numbers)}
    files |= {folder / f"departure-{n + 1:02}.edi": [n] for n in numbers if record.calls[n].stow}
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made ({error.strerror}); choose another") from None
    return {path: _content(record, path, calls, path.stem) for path, calls in files.items()}
