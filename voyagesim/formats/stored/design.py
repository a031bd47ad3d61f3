"""Design results as JSON."""

from functools import cache
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from voyagesim.formats.atomic import write_atomically
from voyagesim.formats.stored.documents import json_text, parse_document, shaped
from voyagesim.formats.text import read_text
from voyagesim.model.errors import InputError
from voyagesim.model.results.design import Design

FORMAT = 1
MAX_DESIGN_BYTES = 500_000_000
_LARGEST = 1e18


def design_to_json(design: Design) -> dict[str, Any]:
    return {"format": FORMAT, **_adapter().dump_python(design, mode="json")}


def save_design(design: Design, path: str | Path) -> None:
    write_atomically(Path(path), json_text(design_to_json(design)) + "\n")


def load_design(path: str | Path) -> Design:
    text = read_text(Path(path), MAX_DESIGN_BYTES)
    document = parse_document(text, str(path), "design", "options", FORMAT)
    design = shaped(_adapter(), document, str(path))
    if not (design.options and _is_finite(_adapter().dump_python(design))):
        raise InputError(f"{path}: has no options, or a figure out of all range; undo the edit")
    return design


def _is_finite(value: object) -> bool:
    if isinstance(value, dict | tuple):
        return all(map(_is_finite, value.values() if isinstance(value, dict) else value))
    return not isinstance(value, float) or abs(value) < _LARGEST  # which NaN is not


@cache
def _adapter() -> TypeAdapter[Design]:
    return TypeAdapter(Design)
