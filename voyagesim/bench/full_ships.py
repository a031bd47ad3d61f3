"""Benchmark voyages that are full on every leg: one JSON object a line."""

import json
from pathlib import Path
from typing import Annotated, NamedTuple

from pydantic import BaseModel, Field, TypeAdapter

from voyagesim.formats.scenario.read import scenario_from
from voyagesim.formats.stored.documents import shaped
from voyagesim.formats.text import read_text
from voyagesim.model.errors import InputError
from voyagesim.model.scenario import Scenario

MAX_BYTES = 10_000_000


class FullShip(NamedTuple):
    scenario: Scenario
    published: int | None  # the best restow count known
    proven: bool


class _Line(BaseModel):
    name: str = ""
    tiers: int
    stacks: int
    matrix: list[list[Annotated[int, Field(ge=0)]]]  # boxes, from the row's port to the column's
    published: int | None = None
    proven: bool = False


def read_full_ships(path: Path) -> list[FullShip]:
    """Read the instances in a file, or in every .jsonl and .json file of a folder."""
    files = sorted([*path.glob("*.jsonl"), *path.glob("*.json")]) if path.is_dir() else [path]
    adapter = TypeAdapter(_Line)
    ships = [
        _ship(shaped(adapter, value, where), where)
        for file in files
        for where, value in _values(file)
    ]
    if not ships:
        raise InputError(f"{path}: holds no instances; give a .jsonl file, or a folder of them")
    return ships


def _values(file: Path) -> list[tuple[str, object]]:
    """Read each JSON value with its place in the file, whether it takes one line or several."""
    text, decoder, values, position = read_text(file, MAX_BYTES), json.JSONDecoder(), [], 0
    line = 1
    while position < len(text):
        end = position + 1
        if not text[position].isspace():
            try:
                value, end = decoder.raw_decode(text, position)
            except (ValueError, RecursionError):
                raise InputError(f"{file}: line {line}: is not JSON; correct it") from None
            listed = value if isinstance(value, list) else [value]
            values += [(f"{file}: line {line}", each) for each in listed]
        line += text.count("\n", position, end)
        position = end
    return values


def _ship(line: _Line, where: str) -> FullShip:
    """Build a scenario of one 20 ft bay with no weight limits, so that only blocking matters."""
    ports = range(len(line.matrix))
    if any(len(row) != len(ports) for row in line.matrix):
        raise InputError(f"{where}: matrix is not square; give a row and a column for each port")
    cargo = [
        {"from": f"P{origin}", "to": f"P{destination}", "size": 20, "weight_t": 10, "count": count}
        for origin in ports
        for destination, count in enumerate(line.matrix[origin])
        if count
    ]
    tables = {
        "name": line.name,
        "vessel": {"bays": 1, "bay_length": 20, "rows": line.stacks, "tiers": line.tiers},
        "calls": [{"port": f"P{port}", "km": 100 * port} for port in ports],
        "cargo": cargo,
    }
    proven = line.proven and line.published is not None
    return FullShip(scenario_from(tables, where), line.published, proven)
