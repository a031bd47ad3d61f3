"""What stored JSON documents have in common: a format version, and checked reading."""

import json
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from voyagesim.formats.faults import quoted
from voyagesim.formats.text import read_text
from voyagesim.model.errors import InputError

MAX_DOCUMENT_BYTES = 500_000_000
LARGEST_FIGURE = 1e18

Shape = TypeVar("Shape")


def json_text(document: object) -> str:
    return json.dumps(document, allow_nan=False, separators=(",", ":"))


@cache
def adapter_of(shape: type) -> TypeAdapter[Any]:
    return TypeAdapter(shape)


def read_document(path: str | Path, shape: type, noun: str, key: str, newest: int) -> Any:
    """Read a JSON file as `shape`. `key` is one that only this kind of document has."""
    text = read_text(Path(path), MAX_DOCUMENT_BYTES)
    return document_in(text, str(path), shape, noun, key, newest)


def document_in(text: str, where: str, shape: type, noun: str, key: str, newest: int) -> Any:
    try:
        document = json.loads(text, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{where}: is not whole JSON ({str(error)[:100]}); it may be cut off, or not be a "
            f"{noun}, so write it again"
        ) from None
    if not (isinstance(document, dict) and key in document):
        raise InputError(f"{where}: is not a {noun}; check that it is the right file")
    if (version := document.get("format")) not in range(1, newest + 1):
        remedy = (
            "upgrade voyagesim" if isinstance(version, int) and version > 0 else "undo the edit"
        )
        raise InputError(
            f"{where}: has format {quoted(version)}, and this release reads 1 to {newest}; {remedy}"
        )
    return shaped(adapter_of(shape), document, where)


def shaped(adapter: TypeAdapter[Shape], value: object, where: str) -> Shape:
    try:
        return adapter.validate_python(value)
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"])) or "the whole"
        raise InputError(f"{where}: {place}: {fault['msg'].lower()}; correct it") from None
