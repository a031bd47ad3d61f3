"""Scenario files to `Scenario` and back."""

import copy
import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from voyagesim.formats.cargo.lines import ReadOptions
from voyagesim.formats.data.builtin import bundled, bundled_names, expand, tables_in, vessel_preset
from voyagesim.formats.data.ship_changes import ready_for
from voyagesim.formats.faults import quoted, refusal, some, suggest, warn
from voyagesim.formats.scenario.joining import changed
from voyagesim.formats.scenario.network import expand_network, is_network
from voyagesim.formats.scenario.river import water_paths, with_water
from voyagesim.formats.scenario.ship import sheet_paths, with_sheets
from voyagesim.formats.scenario.toml_faults import syntax_fault, validation_faults
from voyagesim.formats.text import read_text
from voyagesim.model.errors import InputError
from voyagesim.model.network import Network
from voyagesim.model.scenario import Scenario

FORMAT = 1
MAX_SCENARIO_BYTES = 8_000_000
MAX_KEY_PARTS = 16
# tomllib takes time by the square of a key's parts, so these are counted first.
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{MAX_KEY_PARTS}}}")
_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]|\\.)*+"?'
    r"|'{3}(?:[^']|'(?!''))*+'{0,5}|'[^'\n]*+'?|#[^\n]*+",
    re.DOTALL,
)
_TOO_DEEP = f"has a key of more than {MAX_KEY_PARTS} parts; write a short one, such as vessel.tiers"
_NAMING_A_FILE = "files.forecast", "files.actual", "files.arrival"

_FILE_KEYS = "forecast", "actual", "arrival", "arrival_at", "path"


def read_scenario(
    source: str | Path | Mapping[str, Any], overrides: Mapping[str, object] | None = None
) -> Scenario:
    """Read a scenario file, a bundled scenario by its name, or the tables that a file would hold.

    `overrides` replace values by dotted key, such as `{"planner.mixing": "never"}`. Lists count
    from 1, as in `"cargo.3.count"`, and a value of None removes the key.
    """
    if isinstance(source, Mapping):
        folder, text, raw, source = Path(), "", copy.deepcopy(dict(source)), "the scenario"
        _apply(raw, overrides or {})
    else:
        path, text, raw = _read(source, overrides or {})
        folder = path.parent
    scenario = _validated(raw, str(source), folder, text, overrides or {})
    for line in scenario.lines:
        _warn_of_ship(line, str(source) + f", service {line.name!r}" * (line is not scenario))
    if isinstance(scenario, Network):
        _warn_of_ports(scenario, str(source))
    return scenario


def _warn_of_ports(network: Network, source: str) -> None:
    called = {call.port for call in network.loop}
    if idle := [port.name for port in network.ports if port.name not in called]:
        warn(f"{source}: no service calls at {some(idle)}, so any cargo there is lost")


def _warn_of_ship(scenario: Scenario, source: str) -> None:
    if scenario.costs and scenario.costs.fuel_per_t and not scenario.vessel.engine:
        warn(f"{source}: fuel has a price, but this ship burns none; give [vessel.engine]")
    if (hull := scenario.vessel.hull) and hull.empty_t < (first_t := hull.table_range_t[0]):
        warn(
            f"{source}: the hydrostatic table begins at {first_t:,.0f} t, and the ship weighs "
            f"{hull.empty_t:,.0f} t empty; figures for a lighter ship are not from the table"
        )


def ship_and_route(
    source: str | Path, overrides: Mapping[str, object]
) -> tuple[Scenario, ReadOptions]:
    """Read a scenario without the cargo of its files, and its options for a bay plan."""
    path, text, raw = _read(source, overrides)
    files = raw.pop("files") if isinstance(raw.get("files"), dict) else {}
    own = files["arrival"] if isinstance(files.get("arrival"), dict) else {}
    options = {key: value for key, value in (files | own).items() if key not in _FILE_KEYS}
    return _validated(raw, str(source), path.parent, text, overrides), read_options(options)


def with_overrides(scenario: Scenario, overrides: Mapping[str, object]) -> Scenario:
    raw = scenario.model_dump(mode="json", by_alias=True, exclude_none=True)
    _apply(raw, overrides)
    return _validated(raw, scenario.name or "the scenario", Path(), "", overrides)


def scenario_inputs(source: str | Path, overrides: Mapping[str, object]) -> list[Path]:
    """List the scenario's file and those that it names, which no output may replace."""
    path, _, raw = _read(source, overrides)
    files = raw["files"] if isinstance(raw.get("files"), dict) else {}
    named = (value.get("path") if isinstance(value, dict) else value for value in files.values())
    fleets = raw, *tables_in(raw.get("services"))
    sheets = [sheet for each in fleets for sheet in sheet_paths(each.get("vessel"), path.parent)]
    sheets += water_paths(raw.get("river"), path.parent)
    return [path, *sheets, *(path.parent / name for name in named if isinstance(name, str))]


def scenario_from(raw: dict[str, Any], where: str) -> Scenario:
    """Check what a scenario file would hold. `where` names it in messages."""
    return _validated(raw, where, Path(), "", ())


def parse_override(assignment: str) -> tuple[str, object]:
    """Split `key=value`. The value is read as TOML if it can be, and else as text."""
    key, equals, value = (part.strip() for part in assignment.partition("="))
    if not (key and equals):
        raise InputError(f"{quoted(assignment)} is not key=value; write, say, vessel.tiers=4")
    if _deep_key_line(value):
        raise InputError(f"{quoted(assignment)} {_TOO_DEEP}")
    try:
        return key, tomllib.loads(f"value = {value}")["value"]
    except (ValueError, RecursionError):
        return key, value


def read_options(overrides: Mapping[str, object]) -> ReadOptions:
    """Read the options of `[files]` from dotted keys, for one file with no scenario."""
    raw: dict[str, Any] = {}
    for key, value in overrides.items():
        _override(raw, key.removeprefix("files."), value)
    try:
        return ReadOptions.model_validate(raw)
    except ValidationError as error:
        raise refusal("--set", validation_faults(error, ReadOptions)) from None


def scenario_to_toml(scenario: Scenario) -> str:
    """Write a self-contained file that loads as an equal scenario."""
    import tomli_w

    tables = scenario.model_dump(by_alias=True, exclude_defaults=True, exclude_none=True)
    return tomli_w.dumps({"format": FORMAT} | tables)


def _read(source: str | Path, overrides: Mapping[str, object]) -> tuple[Path, str, dict[str, Any]]:
    path = _find(source)
    text = read_text(path, MAX_SCENARIO_BYTES)
    if line := _deep_key_line(text):
        raise InputError(f"{source}: line {line}: {_TOO_DEEP}")
    try:
        raw = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise refusal(str(source), [syntax_fault(error, text)]) from None
    if not raw:
        raise InputError(f"{source}: is empty; `voyagesim init` writes a scenario to start from")
    _apply(raw, overrides)
    return path, text, raw


def _deep_key_line(text: str) -> int | None:
    """Find the line of a key with too many parts. Dots in strings and comments do not count."""
    bare = _STRING_OR_COMMENT.sub(lambda found: "x" + "\n" * found[0].count("\n"), text)
    found = _DEEP_KEY.search(bare)
    return bare.count("\n", 0, found.start()) + 1 if found else None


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
    remedy = suggest(str(source), bundled_names())
    raise InputError(f"{source}: no such file or bundled scenario; {remedy}")


def _apply(raw: dict[str, Any], overrides: Mapping[str, object]) -> None:
    services = enumerate(tables_in(raw.get("services")), 1)
    for under, table in ("", raw), *((f"services.{n}.", each) for n, each in services):
        if isinstance(vessel := table.get("vessel"), dict):
            own = {k.removeprefix(under): v for k, v in overrides.items() if k.startswith(under)}
            table["vessel"] = ready_for(vessel, own, vessel_preset(vessel.get("preset")))
    # A file is named before its own options are set, or naming it would undo them.
    for key in sorted(overrides, key=lambda key: key not in _NAMING_A_FILE):
        _override(raw, key, overrides[key])


def _override(raw: dict[str, Any], key: str, value: object) -> None:
    *parents, last = key.split(".")
    if len(parents) >= MAX_KEY_PARTS:
        raise InputError(f"override {quoted(key)}: {_TOO_DEEP}")
    node: Any = raw
    for depth, part in enumerate(parents, 1):
        step = _step(node, part, key)
        if (
            ".".join(parents[:depth]) in _NAMING_A_FILE
            and isinstance(node, dict)
            and isinstance(node.get(step), str)
        ):
            node[step] = {"path": node[step]}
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
    tables = {key: value for key, value in raw.items() if key not in ("files", "booking_level")}
    kind = Network if "services" in tables else Scenario
    try:
        tables = expand_network(tables, folder) if is_network(tables) else expand(tables)
        if isinstance(tables.get("vessel"), dict):
            tables["vessel"] = with_sheets(tables["vessel"], folder)
        if isinstance(tables.get("river"), dict):
            tables["river"] = with_water(tables["river"], folder)
        scenario = kind.model_validate(tables)
    except ValidationError as error:
        raise refusal(where, validation_faults(error, kind, text, overridden)) from None
    except InputError as error:
        raise refusal(where, [str(error)]) from None
    if "files" in raw:
        from voyagesim.formats.scenario.files import Files, with_files

        try:
            files = Files.model_validate(raw["files"])
        except ValidationError as error:
            faults = validation_faults(error, Files, text, overridden, under=("files",))
            raise refusal(where, faults) from None
        scenario = with_files(scenario, files, folder)
    return _booked_at(scenario, raw.get("booking_level", 1), where)


def _booked_at(scenario: Scenario, level: object, where: str) -> Scenario:
    """Scale the bookings by `level`. Fractions carry to the next line, so small lines grow too."""
    if isinstance(level, bool) or not (isinstance(level, int | float) and 0 <= level <= 10):
        raise InputError(f"{where}: booking_level: {quoted(level)} cannot be used; give 0 to 10")
    if level == 1:
        return scenario

    def scaled(counts: Iterable[int]) -> list[int]:
        totals = [int(total * level + 0.5) for total in accumulate(counts, initial=0)]
        return [after - before for before, after in pairwise(totals)]

    lines = scenario.cargo
    counts = scaled(0 if line.slot else line.count for line in lines)  # a pin is for one box
    actuals = scaled(0 if line.slot else line.actual or 0 for line in lines)
    cargo = [
        line
        if line.slot
        else dict(line) | {"count": count, "actual": None if line.actual is None else actual}
        for line, count, actual in zip(lines, counts, actuals, strict=True)
    ]
    return changed(scenario, where, cargo=cargo)
