"""The record that a workbook carries on a hidden sheet, so that its edits can be found."""

import base64
import zlib
from typing import Any

from voyagesim.formats.data.words import LANGUAGES, Words, words_in
from voyagesim.formats.sheets.sheet import Sheet
from voyagesim.formats.stored.documents import MAX_DOCUMENT_BYTES, json_text
from voyagesim.formats.stored.record import record_in, record_to_json
from voyagesim.model.errors import InputError
from voyagesim.model.results.record import Record

SHEET = "Record"
_NOTE = "The whole voyage record, packed, for voyagesim run --keep. Do not edit it."
_CELL_CHARS = 30_000  # Excel holds 32,767


def embed(book: Any, record: Record, say: Words) -> None:
    text = json_text(record_to_json(record, None))
    packed = base64.b64encode(zlib.compress(text.encode())).decode()
    parts = (packed[start : start + _CELL_CHARS] for start in range(0, len(packed), _CELL_CHARS))
    sheet = book.add_worksheet(SHEET)
    # The quotes stop a spreadsheet from reading a part as a number or a formula.
    for row, cell in enumerate((_NOTE, say.lang, *(f'"{part}"' for part in parts))):
        sheet.write_string(row, 0, cell)
    sheet.hide()


def embedded(sheet: Sheet, where: str) -> tuple[Record, Words]:
    """Unpack the record, and give the language of its workbook."""
    damaged = InputError(f"{where}: its hidden sheet {SHEET!r} was changed; export it again")
    unpacker = zlib.decompressobj()
    try:
        _, lang, *parts = (cells[0].strip('"') for _, cells in sheet.rows)
        text = unpacker.decompress(base64.b64decode("".join(parts)), MAX_DOCUMENT_BYTES).decode()
    except (ValueError, zlib.error):
        raise damaged from None
    if not unpacker.eof or lang not in LANGUAGES:
        raise damaged
    return record_in(text, where), words_in(lang)
