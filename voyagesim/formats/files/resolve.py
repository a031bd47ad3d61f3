"""Read the files that a scenario names into it, so that it stands alone."""

from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field

from voyagesim.formats.cargo.lines import CargoList, ReadOptions
from voyagesim.formats.cargo.read import read_cargo
from voyagesim.formats.files.arrival import arrival_call, with_arrival
from voyagesim.formats.files.bookings import with_bookings
from voyagesim.model.scenario import Scenario
from voyagesim.model.table import Name


class Source(ReadOptions):
    """One file, with the options that hold for it alone."""

    path: Annotated[str, Field(min_length=1, max_length=1000)]


def _as_table(value: object) -> object:
    return {"path": value} if isinstance(value, str) else value


class Files(ReadOptions):
    """The `[files]` table. Its options hold for all three files."""

    forecast: Annotated[Source | None, BeforeValidator(_as_table)] = None
    actual: Annotated[Source | None, BeforeValidator(_as_table)] = None
    arrival: Annotated[Source | None, BeforeValidator(_as_table)] = None
    arrival_at: Name | None = None


def with_files(scenario: Scenario, files: Files, folder: Path) -> Scenario:
    forecast, actual, arrival = (
        _read(source, files, folder) if source else None
        for source in (files.forecast, files.actual, files.arrival)
    )
    start = arrival_call(scenario, arrival, files.arrival_at) if arrival else 0
    if forecast or actual:
        scenario = with_bookings(scenario, forecast, actual, scenario.loop[start].port)
    return with_arrival(scenario, arrival, start) if arrival else scenario


def _read(source: Source, files: Files, folder: Path) -> CargoList:
    options = {
        name: getattr(source if name in source.model_fields_set else files, name)
        for name in ReadOptions.model_fields
    }
    # A scenario written on Windows has backslashes in its paths.
    return read_cargo(folder / source.path.replace("\\", "/"), ReadOptions(**options))
