"""Read an exported workbook back, and find the slots that were changed in it."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from voyagesim.formats.data.words import Words
from voyagesim.formats.export.embedded import SHEET, embedded
from voyagesim.formats.export.tables import TABLES
from voyagesim.formats.faults import quoted, refusal, some, warn
from voyagesim.formats.sheets.sheet import Sheet
from voyagesim.formats.sheets.workbook import is_workbook, read_workbook
from voyagesim.formats.stored.documents import MAX_DOCUMENT_BYTES
from voyagesim.formats.stored.record import record_in
from voyagesim.formats.text import decode, read_bytes
from voyagesim.model.errors import InputError
from voyagesim.model.results.kept import Move
from voyagesim.model.results.record import Record

_SLOT = "Bay", "Row", "Tier"
_KEYS = {"stow": ("Call", "Container No"), "moves": ("Call", "Container No", "Move")}
_TAKING_OFF = "discharge", "restow off"  # from the slot that it left the call before in
_WATCHED = (
    *("ISO type", "Weight (t)", "F/E", "Live reefer", "POD", "Temperature (C)", "IMDG class"),
    *("Over height (cm)", "Over width (cm)"),
)


def read_plan(path: Path) -> tuple[Record, list[Move]]:
    """Read a record, or an exported workbook with the moves that were made in it."""
    where, data = str(path), read_bytes(path, MAX_DOCUMENT_BYTES)
    if not is_workbook(data):
        return record_in(decode(data, where), where), []
    if not (hidden := _sheet(data, where, SHEET)):
        raise InputError(
            f"{where}: lacks the hidden sheet {SHEET!r}; export the record to .xlsx again, and "
            "change the slots in that workbook"
        )
    record, say = embedded(hidden, where)
    moves: list[Move] = []
    for table in _KEYS:
        if sheet := _sheet(data, where, say(table.capitalize())):
            moves += _EditedSheet(sheet, table, record, say, where).moves()
    if not moves:
        warn(
            f"{where}: no slot was changed on the sheets {say('Stow')!r} and {say('Moves')!r}; "
            "the drawn bay plans are not read"
        )
    return record, moves


def _sheet(data: bytes, where: str, name: str) -> Sheet | None:
    try:
        return read_workbook(data, where, name)[0]
    except InputError as error:
        if f"has no sheet {name!r}" in str(error):
            return None
        raise


class _EditedSheet:
    """A table as it came back. Rows may be sorted, and rows and columns put in."""

    def __init__(self, sheet: Sheet, table: str, record: Record, say: Words, where: str) -> None:
        self._sheet, self._say, self._keys = sheet, say, _KEYS[table]
        self._where = f"{where}: sheet {sheet.name!r}"
        header, rows, _ = TABLES[table]
        sent = (
            dict(zip(header, row, strict=True)) for row in rows(record, range(len(record.calls)))
        )
        self._sent = {self._key({**row, "Move": say(str(row.get("Move")))}): row for row in sent}
        self._faults: list[str] = []

    def moves(self) -> list[Move]:
        moves: list[Move] = []
        seen, amended = set(), []
        for place, row in self._rows():
            if not (sent := self._sent.get(key := self._key(row))):
                self._faults.append(
                    f"{place}: call {quoted(row['Call'])} was planned with no such row for "
                    f"{quoted(row['Container No'])}; change only slots here, and cargo in its list"
                )
                continue
            seen.add(key)
            moves += self._moved(place, row, sent)
            amended += [f"{place}, {self._say(t)}" for t in _WATCHED if self._differs(t, row, sent)]
        if self._faults:
            raise refusal(self._where, self._faults)
        calls = {key[0] for key in seen}
        if gone := [key[1] for key in self._sent if key[0] in calls and key not in seen]:
            warn(f"{self._where}: has lost the rows of {some(gone)}; that cancels no box")
        if amended:
            warn(f"{self._where}: only slots are read, and not the changes in {some(amended)}")
        return moves

    def _key(self, row: dict[str, object] | dict[str, str]) -> tuple[str, ...]:
        return tuple(_plain(row[title]) for title in self._keys)

    def _rows(self) -> Iterator[tuple[str, dict[str, str]]]:
        """Yield the rows under the header that name a box, with their cells by English title."""
        needed = [self._say(title) for title in (*self._keys, *_SLOT)]
        rows = iter(self._sheet.rows)
        if not (header := next((cells for _, cells in rows if set(needed) <= set(cells)), None)):
            raise InputError(f"{self._where}: needs the columns {', '.join(needed)}; put them back")
        titles = (*self._keys, *_SLOT, *_WATCHED)
        columns = {t: header.index(self._say(t)) for t in titles if self._say(t) in header}
        for number, cells in rows:
            if cells[columns["Container No"]] and cells != header:
                yield f"row {number}", {title: cells[at] for title, at in columns.items()}

    def _moved(self, place: str, row: dict[str, str], sent: dict[str, object]) -> Iterator[Move]:
        for title in _SLOT:
            if not re.fullmatch(
                "[0-9]{1,3}" if title == "Bay" else "[0-9]{1,2}", _plain(row[title])
            ):
                cause = f"{quoted(row[title])} is no {title.lower()}; give its number, such as 02"
                self._faults.append(f"{place}, {self._say(title)}: {cause}")
                return
        bay, across, tier = (int(_plain(row[title])) for title in _SLOT)
        if [bay, across, tier] == [sent[title] for title in _SLOT]:
            return
        call = int(str(sent["Call"])) - 1 - (sent.get("Move") in _TAKING_OFF)
        if call < 0:
            self._faults.append(f"{place}: the box is there on arrival; put its slot back")
            return
        box_id = str(sent["Container No"])
        yield Move(call, box_id, (bay, across, tier), f"{self._where}, {place}")

    def _differs(self, title: str, row: dict[str, str], sent: dict[str, object]) -> bool:
        value = sent[title]
        written = self._say.place(str(value)) if title == "POD" else value
        return title in row and _plain(row[title]) != _plain(written)


def _plain(value: object) -> str:
    """A cell's text, whichever program has saved it."""
    text = f"{value:.15g}" if isinstance(value, float) else "" if value is None else str(value)
    text = unicodedata.normalize("NFKC", text).strip()
    return text.removesuffix(".0") if re.fullmatch(r"[0-9]+\.0", text) else text
