"""Read the sheets that a `[vessel]` table names into it, so that it stands alone."""

import copy
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from voyagesim.formats.faults import refusal, some, warn
from voyagesim.formats.scenario.toml_faults import validation_faults
from voyagesim.formats.ship.sheet import Line, ShipSheet, Source
from voyagesim.model.errors import InputError
from voyagesim.model.ship.booklet import Span, Station, Tank, Waterline, Weight
from voyagesim.model.table import Table

Raw = dict[str, Any]


def with_sheets(vessel: Raw, folder: Path) -> Raw:
    """The table with each sheet's lines in place of its name. Faults are left for validation."""
    if not any(_sources(vessel)):
        return vessel
    vessel, hull = copy.deepcopy(vessel), vessel.get("hull")
    length_m = hull.get("length_m") if isinstance(hull, dict) else None
    if not isinstance(length_m, int | float) or not length_m > 0:
        raise InputError("[vessel.hull], length_m: is needed to read the sheets; give it in metres")
    # From the last, since a sheet among a list of lines takes more than its one place.
    for key, holder, place in reversed(list(_sources(vessel))):
        lines = _READERS[key](_source(key, holder[place]), folder, length_m)
        holder[slice(place, place + 1) if isinstance(holder, list) else place] = lines
    return vessel


def sheet_paths(vessel: object, folder: Path) -> list[Path]:
    named = (holder[place] for _, holder, place in _sources(vessel))
    paths = (each if isinstance(each, str) else each["path"] for each in named)
    return [folder / path.replace("\\", "/") for path in paths if isinstance(path, str)]


def _sources(vessel: Any) -> Iterator[tuple[str, Any, Any]]:
    """Each key that names a sheet, with the table or list that holds the name and its place."""
    for key in _READERS:
        *parents, last = key.split(".")
        table = vessel.get(parents[0]) if parents and isinstance(vessel, dict) else vessel
        value = table.get(last) if isinstance(table, dict) else None
        if _names_a_sheet(value):
            yield key, table, last
        elif isinstance(value, list) and not parents:
            yield from ((key, value, at) for at, line in enumerate(value) if _names_a_sheet(line))


def _names_a_sheet(value: object) -> bool:
    return isinstance(value, str) or (isinstance(value, dict) and "path" in value)


def _source(key: str, named: str | Raw) -> Source:
    try:
        return Source.model_validate({"path": named} if isinstance(named, str) else named)
    except ValidationError as error:
        raise refusal(f"vessel.{key}", validation_faults(error, Source)) from None


def _sheet_of(kind: type[Table], source: Source, folder: Path, *extra: str) -> ShipSheet:
    needed = [key for key, field in kind.model_fields.items() if field.is_required()]
    sheet = ShipSheet(source, folder, needed, [*kind.model_fields, *extra])
    if unread := [*map(repr, sheet.others().values())]:
        warn(f"{sheet.where}: these columns are not read: {some(unread, 12)}")
    return sheet


def _checked(kind: type[Table], lines: dict[int, Line], where: str) -> list[Line]:
    faults = []
    for row, line in lines.items():
        try:
            kind.model_validate(line)
        except ValidationError as error:
            faults += [f"row {row}, {fault}" for fault in validation_faults(error, kind)]
    if faults:
        raise refusal(where, faults)
    return list(lines.values())


def _lines_of(kind: type[Table]) -> Callable[[Source, Path, float], list[Line]]:
    def read(source: Source, folder: Path, length_m: float) -> list[Line]:
        sheet = _sheet_of(kind, source, folder, "condition")
        return _checked(kind, sheet.lines(length_m), sheet.where)

    return read


def _hydrostatics(source: Source, folder: Path, length_m: float) -> list[Line]:
    """The lines for an even keel, from the lightest. A sheet may run either way."""
    sheet = _sheet_of(Waterline, source, folder, "trim_m")
    level = {row: v for row, v in sheet.lines(length_m).items() if not v.pop("trim_m", 0)}
    if len(lines := _checked(Waterline, level, sheet.where)) < 2:
        raise InputError(f"{sheet.where}: has too few lines for an even keel; give two or more")
    rows = list(level)[:: 1 if lines[0]["draft_m"] < lines[-1]["draft_m"] else -1]
    faults = [
        f"row {row}, {key}: {level[row][key]:g} is not more than the {level[last][key]:g} of row "
        f"{last}; correct it, since draft and displacement must rise together"
        for last, row in pairwise(rows)
        for key in ("draft_m", "displacement_t")
        if level[row][key] <= level[last][key]
    ]
    if faults:
        raise refusal(sheet.where, faults)
    return [level[row] for row in rows]


def _limits(source: Source, folder: Path, length_m: float) -> list[Line]:
    """The stations from aft, each once. A sagging limit may be written with no sign."""
    sheet = _sheet_of(Station, source, folder, *["condition"] * (source.condition is not None))
    lines = sheet.lines(length_m)
    for line in lines.values():
        line |= {key: -abs(value) for key, value in line.items() if key.startswith("least")}
    once = {tuple(line.items()): line for line in _checked(Station, lines, sheet.where)}
    return sorted(once.values(), key=lambda line: line["x_m"])


def _sections(source: Source, folder: Path, length_m: float) -> Raw:
    """A line for each x, and a column of areas for each draft."""
    sheet = ShipSheet(source, folder, ["x_m"])
    drafts_m = {
        sheet.number(sheet.header[0], at, cell.lower().removesuffix("m").strip()): at
        for at, cell in sheet.others().items()
    }
    if len(drafts_m) < len(sheet.others()):
        raise InputError(f"{sheet.where}: row {sheet.header[0]}: a draft is given twice; keep one")
    cells = {row: [*texts, *[""] * len(sheet.header[1])] for row, texts in sheet.rows}
    places = sorted((line["x_m"], row) for row, line in sheet.lines(length_m).items())
    columns = [drafts_m[draft_m] for draft_m in sorted(drafts_m)]
    return {
        "x_m": [x_m for x_m, _ in places],
        "drafts_m": sorted(drafts_m),
        "areas_m2": [[sheet.number(r, at, cells[r][at]) for at in columns] for _, r in places],
    }


_READERS: dict[str, Callable[[Source, Path, float], object]] = {
    "hull.hydrostatics": _hydrostatics,
    "weights": _lines_of(Weight),
    "tanks": _lines_of(Tank),
    "strength.lightship": _lines_of(Span),
    "strength.sections": _sections,
    "strength.limits": _limits,
}
