"""Read the files that a scenario names into it, so that it stands alone."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field, WrapValidator

from voyagesim.formats.cargo.lines import CargoList, ReadOptions
from voyagesim.formats.cargo.read import InMemory, read_cargo
from voyagesim.formats.scenario.arrival import arrival_call, with_arrival
from voyagesim.formats.scenario.bookings import with_bookings
from voyagesim.formats.scenario.heading import with_heading
from voyagesim.formats.scenario.joining import knowing_exports
from voyagesim.model.errors import InputError
from voyagesim.model.network import one_service
from voyagesim.model.scenario import Scenario
from voyagesim.model.table import Name

_NAMES_AN_OPTION = re.compile(r"columns\.|\bset \w|\bin types\b")


def _or_in_memory(value: object, check: Callable[[object], object]) -> object:
    return value if isinstance(value, InMemory) else check(value)


class Source(ReadOptions):
    """One file, with the options that hold for it alone."""

    path: Annotated[str, Field(min_length=1, max_length=1000), WrapValidator(_or_in_memory)]
    """The file, relative to the scenario."""


def _as_table(value: object) -> object:
    return {"path": value} if isinstance(value, str | InMemory) else value


class Files(ReadOptions):
    """The `[files]` table. Its options hold for all three files."""

    forecast: Annotated[Source | None, BeforeValidator(_as_table)] = None
    """The bookings. They replace `[[cargo]]`."""
    actual: Annotated[Source | None, BeforeValidator(_as_table)] = None
    """All the cargo that really comes at the load ports that the file names. A booking there that
    it lacks does not come. Other ports keep their forecast."""
    arrival: Annotated[Source | None, BeforeValidator(_as_table)] = None
    """The boxes on board at the start."""
    arrival_at: Name | None = None
    """The port at which the ship arrives with those boxes. By default the bay plan says which."""


def with_files(scenario: Scenario, files: Files, folder: Path) -> Scenario:
    if files.arrival:
        one_service(scenario, "an arrival plan", "leave it out, as its ships start empty")
    forecast, actual, arrival = (
        _read(role, files, folder, scenario) for role in ("forecast", "actual", "arrival")
    )
    if plan := next((f for f in (arrival, actual, forecast) if f and f.is_bay_plan), None):
        scenario = with_heading(scenario, plan)
    start = arrival_call(scenario, arrival, files.arrival_at) if arrival else 0
    if forecast or actual:
        scenario = with_bookings(scenario, forecast, actual, scenario.loop[start].port)
    return with_arrival(scenario, arrival, start) if arrival else scenario


def _read(role: str, files: Files, folder: Path, scenario: Scenario) -> CargoList | None:
    if not (source := getattr(files, role)):
        return None
    options = {
        name: getattr(source if name in source.model_fields_set else files, name)
        for name in ReadOptions.model_fields
    }
    options |= {name: getattr(files, name) | options[name] for name in ("ports", "types")}
    path = source.path
    if isinstance(path, str):  # a scenario written on Windows has backslashes in its paths
        path = folder / path.replace("\\", "/")
    try:
        return read_cargo(path, knowing_exports(ReadOptions(**options), scenario))
    except InputError as error:
        if not _NAMES_AN_OPTION.search(str(error)):
            raise
        way = f"An option goes under [files], or in --set files.{role}.OPTION=VALUE"
        raise InputError(f"{error}\n{way}") from None
