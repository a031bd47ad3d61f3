"""Write the draft, with every guess marked, and make sure that it loads."""

import logging
import os
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import tomli_w

from voyagesim.desk.drafting.calls import (
    UNNAMED_PORT,
    DraftCall,
    calls_for_bay_plan,
    calls_for_bookings,
)
from voyagesim.desk.drafting.grid import implied_vessel
from voyagesim.desk.drafting.presets import ships_for
from voyagesim.desk.pins import refuse_pins
from voyagesim.formats.atomic import check_writable, write_atomically
from voyagesim.formats.cargo.bay_plan import is_bay_plan, stow_of
from voyagesim.formats.cargo.lines import CargoList, ReadOptions
from voyagesim.formats.cargo.read import read_cargo
from voyagesim.formats.scenario.heading import date_of, edi_of
from voyagesim.formats.scenario.read import read_options, scenario_from
from voyagesim.model.errors import InputError
from voyagesim.model.scenario import Scenario
from voyagesim.model.settings import MAX_CALLS

Raw = dict[str, Any]

_GUESSED_DATE = "2026-07-01  # GUESS; it sets the river's depth and current"
_ANY_SHIP = ["bays = 1", "rows = 1", "tiers = 1"]


def draft_scenario(
    path: str | Path, cargo: str | Path, options: Mapping[str, object] | None = None
) -> Scenario:
    """Write a commented scenario for a booking list or a bay plan, and return it loaded.

    `options` are keys of `[files]` that say how to read the file, such as `{"unit": "kg"}`.
    """
    path = Path(path)
    if os.path.lexists(path):
        raise InputError(f"{path}: already exists; choose another name")
    check_writable(path)
    reading = read_options(options or {})
    boxes = read_cargo(cargo, reading)
    if not boxes.lines:
        raise InputError(f"{cargo}: holds no boxes to draft from; check that it is the right file")
    if (
        len({line.destination for line in boxes.lines} | {b.origin for b in boxes.lines})
        > 4 * MAX_CALLS
    ):
        raise InputError(f"{cargo}: names more ports than the limit of {MAX_CALLS} calls; split it")
    draft = _Draft(path, boxes, reading)
    with _unheard():  # the file has been warned of once
        text, scenario = draft.of_bay_plan() if is_bay_plan(boxes) else draft.of_bookings()
    write_atomically(path, text)
    return scenario


class _Draft:
    def __init__(self, path: Path, cargo: CargoList, options: ReadOptions) -> None:
        self._path, self._cargo, self._options = path, cargo, options

    def of_bay_plan(self) -> tuple[str, Scenario]:
        plan = self._cargo
        keys = implied_vessel(stow_of(plan, lambda line: (-1, 0)), plan.path)
        ship = [f"name = {_toml(plan.ship)}"] * bool(plan.ship) + list(_implied_ship(keys))
        order = "the next port is the bay plan's, and the rest follow the river or the stacks"
        return self._loaded(ship, calls_for_bay_plan(plan), order, "arrival")

    def of_bookings(self) -> tuple[str, Scenario]:
        calls, order = calls_for_bookings(self._cargo), "an order in which all the cargo can ride"
        refusals = []
        for keys, why in ships_for(self._loaded(_ANY_SHIP, calls, order, "forecast")[1]):
            ship = [f"# GUESS: {why}.", *(f"{key} = {_toml(value)}" for key, value in keys.items())]
            text, scenario = self._loaded(ship, calls, order, "forecast")
            try:
                refuse_pins(scenario, self._cargo.path)
                return text, scenario
            except InputError as refusal:
                refusals.append(refusal)
        raise refusals[-1]

    def _loaded(
        self, ship: Sequence[str], calls: Sequence[DraftCall], order: str, role: str
    ) -> tuple[str, Scenario]:
        source = Path(self._cargo.path)
        options = self._options.model_dump(exclude_defaults=True)
        edi = [f"{key} = {_toml(value)}" for key, value in edi_of(self._cargo).items()]
        lines = [
            "# Drafted by voyagesim init. Check each GUESS: the cargo file does not say it.",
            "format = 1",
            f"name = {_toml(source.stem[:200])}",
            f"start_date = {date_of(self._cargo) or _GUESSED_DATE}",
            *("", "[files]", f"{role} = {_toml(_from_folder(source, self._path))}"),
            *(f"{key} = {_toml(value)}" for key, value in options.items()),
            *(["", "[edi]", *edi] if edi else []),
            *("", "[vessel]", *ship),
            *("", f"# GUESS: {order}.", *_call_lines(calls)),
        ]
        text = "\n".join(lines).rstrip() + "\n"
        raw = tomllib.loads(text)
        raw["files"][role] = str(source)
        return text, scenario_from(raw, f"the draft from {source}")


def _implied_ship(keys: Raw) -> Iterator[str]:
    yield "# GUESS: the smallest grid that holds the bay plan."
    yield from (f"{key} = {keys[key]}" for key in ("bays", "rows", "tiers"))
    yield "# A bay plan gives no limits and no hull, so none is checked until you add it:"
    yield "# stack_limit_t = 200"
    yield "# side_difference_t = 60"
    yield "# plugs_per_stack = 2"
    for key, guess in (
        ("profile", "bays that differ, counted from 1 at the bow"),
        ("closed", "each floor lies under the lowest box of its stack, or of the one opposite"),
        ("deck", "it begins on the top box of each hold; a later line overrules an earlier one"),
    ):
        if keys[key]:
            yield from (f"# GUESS: {guess}.", f"{key} = [")
            yield from (f"    {_toml(line)}," for line in keys[key])
            yield "]"


def _call_lines(calls: Sequence[DraftCall]) -> Iterator[str]:
    for call in calls:
        unnamed = "  # GUESS: the file names none" * (call.port == UNNAMED_PORT)
        yield from ("[[calls]]", f"port = {_toml(call.port)}{unnamed}")
        if call.is_guessed:
            yield f"km = {call.km}  # GUESS: not a Yangtze port that is built in"
        yield ""
    if all(call.is_guessed for call in calls):
        yield from ("[river]", "current_kmh = 0  # GUESS: open water")


def _toml(value: object) -> str:
    """A value as TOML, on one line."""
    if isinstance(value, dict):
        pairs = (tomli_w.dumps({key: 0})[:-2] + _toml(each) for key, each in value.items())
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return tomli_w.dumps({"v": value}).removeprefix("v = ").rstrip("\n")


def _from_folder(source: Path, scenario: Path) -> str:
    """The path to write for a file: relative if it lies in or under the scenario's folder."""
    source, folder = source.resolve(), scenario.resolve().parent
    return (source.relative_to(folder) if source.is_relative_to(folder) else source).as_posix()


@contextmanager
def _unheard() -> Iterator[None]:
    def drop(record: logging.LogRecord) -> bool:
        return False

    logger = logging.getLogger("voyagesim")
    logger.addFilter(drop)
    try:
        yield
    finally:
        logger.removeFilter(drop)
