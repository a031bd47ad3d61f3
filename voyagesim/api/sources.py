"""Turn users' arguments into scenarios, records, paths, cargo lists and policies."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from voyagesim.api.values import is_frame, rows_of
from voyagesim.desk.vetted import load_scenario
from voyagesim.formats.scenario.read import with_overrides
from voyagesim.formats.stored.record import load_record
from voyagesim.model.cargo.box import Booking
from voyagesim.model.decision import PolicyFactory
from voyagesim.model.errors import InputError
from voyagesim.model.results.kept import Move
from voyagesim.model.results.record import Record
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.voyage import named_policy

if TYPE_CHECKING:
    from pandas import DataFrame

    from voyagesim.formats.cargo.read import InMemory

PathLike: TypeAlias = str | os.PathLike[str]
Overrides: TypeAlias = Mapping[str, object] | None
ScenarioLike: TypeAlias = Scenario | PathLike | Mapping[str, Any]
RecordLike: TypeAlias = Record | PathLike
PolicyLike: TypeAlias = str | PolicyFactory | None

_CARGO_FILES = "forecast", "actual", "arrival", "path"


def scenario_of(source: ScenarioLike, overrides: Overrides = None) -> Scenario:
    changes = _changes(overrides)
    if isinstance(source, Scenario):
        return with_overrides(source, changes) if changes else source
    if isinstance(source, Mapping):
        tables = dict(source)
        if is_frame(tables.get("cargo")):
            changes = _changes({"cargo": tables.pop("cargo")}) | changes
        return load_scenario(_without_frames(tables), changes)
    return load_scenario(_name("scenario", source, "a Scenario, a file, a name or a dict"), changes)


def file_or_scenario(
    source: ScenarioLike, overrides: Overrides
) -> tuple[str | Scenario, Overrides]:
    """Return a file's name and the overrides if possible, or else the loaded scenario.

    A stress test quotes the name in its commands, and a check reads the file's `[files]` options.
    """
    if isinstance(source, str | os.PathLike) and not holds_frame(overrides):
        return os.fspath(source), overrides
    return scenario_of(source, overrides), None


def record_of(source: RecordLike) -> Record:
    if isinstance(source, Record):
        return source
    return load_record(_name("record", source, "a Record, or the file of one"))


def plan_of(source: RecordLike) -> tuple[Record, list[Move]]:
    """Return a record and, if it comes in its exported workbook, the moves made there."""
    from voyagesim.formats.export.edited import read_plan

    if isinstance(source, Record):
        return source, []
    return read_plan(Path(_name("record", source, "a Record, its file or its workbook")))


def path_of(what: str, source: object) -> Path:
    return Path(_name(what, source, "the name of a file"))


def cargo_list_of(what: str, source: "PathLike | DataFrame") -> "Path | InMemory":
    if is_frame(source):
        from voyagesim.formats.cargo.read import InMemory

        return InMemory(f"the {what} DataFrame", rows_of(source))
    return Path(_name(what, source, "a file or a DataFrame"))


def policy_of(policy: PolicyLike) -> tuple[str | None, PolicyFactory | None]:
    """Return a built-in policy's name, or else the factory of the user's own policy."""
    if isinstance(policy, str):
        return named_policy(policy)
    if policy is not None and not callable(policy):
        raise InputError(
            f"policy: an object of type {type(policy).__name__} cannot be used, as each ship needs "
            "its own; give a name, a class or a function of (settings, seed)"
        )
    return None, policy


def holds_frame(value: object) -> bool:
    if isinstance(value, Mapping | list | tuple):
        return any(map(holds_frame, value.values() if isinstance(value, Mapping) else value))
    return is_frame(value)


def _name(what: str, source: object, remedy: str) -> str:
    if not isinstance(source, str | os.PathLike):
        kind = type(source).__name__
        raise InputError(f"{what}: an object of type {kind} cannot be used; give {remedy}")
    return str(os.fspath(source))


def _changes(overrides: Overrides) -> dict[str, Any]:
    """Check the overrides and convert their DataFrames. One under `cargo` replaces the forecast."""
    if not isinstance(overrides, Mapping | None):
        raise InputError('overrides: give a dict, such as {"vessel.tiers": 4} or {"cargo": frame}')
    changes = dict(overrides or {})
    if is_frame(cargo := changes.get("cargo")):
        as_list = not _has_cargo_keys(cargo)
        changes["cargo"] = None if as_list else cargo
        changes.setdefault("files.forecast", cargo if as_list else None)
    return _without_frames(changes)


def _has_cargo_keys(frame: "DataFrame") -> bool:
    """Whether the frame's columns are the keys of `[[cargo]]`, and not those of a load list."""
    keys = {field.alias or name: field for name, field in Booking.model_fields.items()}
    required = {key for key, field in keys.items() if field.is_required()}
    columns = {*frame.columns, *frame.index.names} - {None}
    return required <= columns <= keys.keys()


def _without_frames(table: Mapping[str, Any]) -> dict[str, Any]:
    """Replace each DataFrame by a cargo list, or by a list of tables such as `[[calls]]`."""
    changed = dict(table)
    for key, value in table.items():
        if not isinstance(key, str):
            raise InputError(f"{key!r} is not a key of a scenario; write keys as text")
        name = key.rpartition(".")[2]
        if isinstance(value, Mapping):
            changed[key] = _without_frames(value) if holds_frame(value) else value
        elif is_frame(value) and name in _CARGO_FILES:
            changed[key] = cargo_list_of("cargo" if name == "path" else name, value)
        elif is_frame(value):
            header, *rows = rows_of(value)
            pairs = (zip(header, row, strict=True) for row in rows)
            changed[key] = [{k: cell for k, cell in row if cell is not None} for row in pairs]
    return changed
