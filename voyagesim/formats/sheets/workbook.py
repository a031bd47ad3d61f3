"""Read XLSX and XLS workbooks.

A damaged or sparse workbook can make the native reader abort or take gigabytes, so it runs in
a process of its own (`unpack.py`) with limits on time and memory.
"""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

from voyagesim.formats.sheets.sheet import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, TOO_LARGE, Marks, Sheet
from voyagesim.model.errors import InputError

MAX_UNPACKED_BYTES = 150_000_000
_TIME_LIMIT_S = 60
_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"
_UNREADABLE = (
    "cannot be read as a workbook: it is damaged, has a password, or has cells far outside the "
    "list; copy the list to a new workbook, or save it as CSV"
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_workbook(data: bytes, where: str, sheet: str | None = None) -> list[Sheet]:
    """Read the sheet of that name, or else every visible one. Hidden ones come last, empty."""
    if data.startswith(_ZIP):
        _check_archive(data, where)
    script = Path(__file__).with_name("unpack.py")
    request = json.dumps([sheet, MAX_ROWS, MAX_COLUMNS, MAX_CELLS])
    try:
        child = subprocess.run(
            [sys.executable, "-P", script, request],
            input=data,
            capture_output=True,
            timeout=_TIME_LIMIT_S,
            check=True,
        )
    except subprocess.SubprocessError:
        raise InputError(f"{where}: {_UNREADABLE}") from None
    answer = json.loads(child.stdout)
    if "oversized" in answer:
        raise InputError(f"{where}: sheet {answer['oversized']!r} {TOO_LARGE}")
    if sheet and not answer["sheets"]:
        names = ", ".join(map(repr, answer["names"]))
        raise InputError(f"{where}: has no sheet {sheet!r}; choose from {names}")
    return [
        *(Sheet(rows, name, marks=Marks(**m)) for name, (rows, m) in answer["sheets"].items()),
        *(Sheet([], name, is_hidden=True) for name in answer["hidden"]),
    ]


def _check_archive(data: bytes, where: str) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            # A member that understates its size fails its checksum.
            damaged = unpacked <= MAX_UNPACKED_BYTES and archive.testzip() is not None
    except Exception:  # each compression method has errors of its own
        damaged = True
    if damaged:
        raise InputError(f"{where}: {_UNREADABLE}")
    if unpacked > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{where}: unpacks to {unpacked / 1e6:,.0f} MB, and the limit is "
            f"{MAX_UNPACKED_BYTES / 1e6:.0f} MB; copy only the list itself to a new workbook"
        )
