"""Design results as JSON."""

from pathlib import Path
from typing import Any

from voyagesim.formats.atomic import write_atomically
from voyagesim.formats.stored.documents import LARGEST_FIGURE, adapter_of, json_text, read_document
from voyagesim.model.errors import InputError
from voyagesim.model.results.design import Design

FORMAT = 1


def design_to_json(design: Design) -> dict[str, Any]:
    of_networks: Any = {"service": True, "options": {"__all__": {"transfer_cost_per_year"}}}
    exclude = None if design.service else of_networks
    return {
        "format": FORMAT,
        **adapter_of(Design).dump_python(design, mode="json", exclude=exclude),
    }


def save_design(design: Design, path: str | Path) -> None:
    write_atomically(Path(path), json_text(design_to_json(design)) + "\n")


def load_design(path: str | Path) -> Design:
    design: Design = read_document(path, Design, "design", "options", FORMAT)
    if not (design.options and _is_finite(adapter_of(Design).dump_python(design))):
        raise InputError(f"{path}: has no options, or a figure out of all range; undo the edit")
    return design


def _is_finite(value: object) -> bool:
    if isinstance(value, dict | tuple):
        return all(map(_is_finite, value.values() if isinstance(value, dict) else value))
    return not isinstance(value, float) or abs(value) < LARGEST_FIGURE  # which NaN is not
