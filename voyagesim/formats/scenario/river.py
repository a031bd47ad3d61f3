"""Read the sheets that `[river]` names into it, and place the stretches that have only a name."""

from collections.abc import Iterator
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from voyagesim.formats.data.builtin import Raw, tables_in
from voyagesim.formats.scenario.toml_faults import validation_faults
from voyagesim.formats.water.bulletins import BulletinSource, place, read_bulletin
from voyagesim.formats.water.gauges import GaugeSource, read_gauge
from voyagesim.formats.water.sheet import Source
from voyagesim.model.errors import InputError
from voyagesim.model.river.features import Gauge

Kind = TypeVar("Kind", bound=Source)


def with_water(river: Raw, folder: Path) -> Raw:
    """Anything malformed is passed on untouched, for validation to name."""
    river, reaches = dict(river), [dict(line) for line in tables_in(river.get("reaches"))]
    for line in reaches:
        if not line.keys() & {"from_km", "to_km"} and "name" in line:
            _place(line, reaches, "[[river.reaches]]")
    gauges = [_gauge(n, line, folder) for n, line in enumerate(tables_in(river.get("gauges")), 1)]
    depths = list(_depths(river, folder, reaches))
    lists = {"reaches": reaches, "gauges": gauges, "depths": depths}
    return river | {key: lines for key, lines in lists.items() if lines}


def water_paths(river: object, folder: Path) -> list[Path]:
    lines = (*tables_in(river.get("gauges")), *_listed(river)) if isinstance(river, dict) else ()
    files = (line["file"] for line in lines if isinstance(line.get("file"), str))
    return [folder / file.replace("\\", "/") for file in files]


def _gauge(number: int, line: Raw, folder: Path) -> Raw:
    if "file" not in line:
        if "readings_m" not in line:
            raise InputError(f"[[river.gauges]] {number}: has no readings; give file or readings_m")
        return line
    own = {key: line[key] for key in Gauge.model_fields if key in line}
    rest = {key: value for key, value in line.items() if key not in own}
    source = _source(GaugeSource, rest, "gauges", number)
    return own | {"readings_m": read_gauge(source, str(line.get("name")), folder)}


def _depths(river: Raw, folder: Path, reaches: list[Raw]) -> Iterator[Raw]:
    for number, line in enumerate(map(dict, _listed(river)), 1):
        if "file" in line:
            yield from read_bulletin(
                _source(BulletinSource, line, "depths", number), folder, reaches
            )
        else:
            _place(line, reaches, f"[[river.depths]] {number}")
            yield line


def _listed(river: Raw) -> list[Raw]:
    """The lines of `depths`. A file may be given by its name alone, and one needs no list."""
    given = river.get("depths")
    lines = given if isinstance(given, list) else [given]
    return tables_in([{"file": line} if isinstance(line, str) else line for line in lines])


def _place(line: Raw, reaches: list[Raw], where: str) -> None:
    if fault := place(line, reaches):
        raise InputError(f"{where}: {fault}")


def _source(kind: type[Kind], line: Raw, key: str, number: int) -> Kind:
    try:
        return kind.model_validate(line)
    except ValidationError as error:
        faults = validation_faults(error, kind, under=("river", key, number - 1))
        raise InputError("\n".join(faults)) from None
