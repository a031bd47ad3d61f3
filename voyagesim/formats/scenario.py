"""Scenario files to `Scenario` and back."""

import copy
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from voyagesim.formats.builtin import bundled, bundled_names, expand
from voyagesim.formats.cargo.lines import ReadOptions
from voyagesim.formats.faults import quoted, refusal, suggest
from voyagesim.formats.text import read_text
from voyagesim.formats.toml_faults import syntax_fault, validation_faults
from voyagesim.model.errors import InputError
from voyagesim.model.scenario import Scenario

FORMAT = 1
MAX_SCENARIO_BYTES = 8_000_000


def load_scenario(source: str | Path, overrides: Mapping[str, object] | None = None) -> Scenario:
    """Read a scenario file, or a bundled scenario by its name.

    `overrides` replace values by dotted key, such as `{"planner.mixing": "never"}`. Lists count
    from 1, as in `"cargo.3.count"`, and a value of None removes the key.
    """
    path = _find(source)
    text = read_text(path, MAX_SCENARIO_BYTES)
    try:
        raw = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise refusal(str(source), [syntax_fault(error, text)]) from None
    if not raw:
        raise InputError(f"{source}: is empty; `voyagesim init` writes a scenario to start from")
    for key, value in (overrides or {}).items():
        _override(raw, key, value)
    return _validated(raw, str(source), path.parent, text, overrides or {})


def scenario_from(raw: dict[str, Any], where: str) -> Scenario:
    """Check what a scenario file would hold. `where` names it in messages."""
    return _validated(raw, where, Path(), "", ())


def parse_override(assignment: str) -> tuple[str, object]:
    """Split `key=value`. The value is read as TOML if it can be, and else as text."""
    key, equals, value = (part.strip() for part in assignment.partition("="))
    if not (key and equals):
        raise InputError(f"{quoted(assignment)} is not key=value; write, say, vessel.tiers=4")
    try:
        return key, tomllib.loads(f"value = {value}")["value"]
    except (ValueError, RecursionError):
        return key, value


def read_options(overrides: Mapping[str, object]) -> ReadOptions:
    """The options of `[files]` by dotted key, for reading one file with no scenario."""
    raw: dict[str, Any] = {}
    for key, value in overrides.items():
        _override(raw, key.removeprefix("files."), value)
    try:
        return ReadOptions.model_validate(raw)
    except ValidationError as error:
        raise refusal("--set", validation_faults(error, ReadOptions)) from None


def scenario_to_toml(scenario: Scenario) -> str:
    """A self-contained file that loads as an equal scenario."""
    import tomli_w

    tables = scenario.model_dump(by_alias=True, exclude_defaults=True, exclude_none=True)
    return tomli_w.dumps({"format": FORMAT} | tables)


def _find(source: str | Path) -> Path:
    path = Path(source)
    try:
        if path.exists() and not path.is_dir():
            return path
    except OSError:
        return path  # reading it says what is wrong
    if found := bundled(str(source)):
        return found
    if path.suffix or len(path.parts) != 1 or path.is_dir():
        return path
    remedy = suggest(str(source), list(bundled_names()))
    raise InputError(f"{source}: no such file or bundled scenario; {remedy}")


def _override(raw: dict[str, Any], key: str, value: object) -> None:
    *parents, last = key.split(".")
    node: Any = raw
    for part in parents:
        step = _step(node, part, key)
        node = node.setdefault(step, {}) if isinstance(node, dict) else node[step]
    step = _step(node, last, key)
    if value is not None:
        node[step] = str(value) if isinstance(value, Path) else copy.deepcopy(value)
    elif isinstance(node, list) or step in node:
        del node[step]


def _step(node: object, part: str, key: str) -> Any:
    if isinstance(node, dict):
        return part
    if not isinstance(node, list):
        raise InputError(f"override {key}: what comes before {part!r} is not a table; shorten it")
    if part not in map(str, range(1, len(node) + 1)):
        raise InputError(f"override {key}: {part!r} is not in the list; give 1 to {len(node)}")
    return int(part) - 1


def _validated(
    raw: dict[str, Any], where: str, folder: Path, text: str, overridden: Collection[str]
) -> Scenario:
    version = raw.get("format", FORMAT)
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"{where}: has format {version}, but this release reads up to {FORMAT}; "
            "upgrade voyagesim"
        )
    tables = {key: value for key, value in raw.items() if key != "files"}
    try:
        scenario = Scenario.model_validate(expand(tables))
    except ValidationError as error:
        raise refusal(where, validation_faults(error, Scenario, text, overridden)) from None
    except InputError as error:
        raise refusal(where, [str(error)]) from None
    if "files" not in raw:
        return scenario
    from voyagesim.formats.files.resolve import Files, with_files

    try:
        files = Files.model_validate(raw["files"])
    except ValidationError as error:
        faults = validation_faults(error, Files, text, overridden, under=("files",))
        raise refusal(where, faults) from None
    return with_files(scenario, files, folder)
