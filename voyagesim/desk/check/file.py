"""Judge the stow in a list or a BAPLIE against a scenario's ship and river."""

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from voyagesim.checks.ballast import filling, plain_ballast
from voyagesim.desk.check.stow import check_stow, route_of
from voyagesim.formats.cargo.bay_plan import stow_of
from voyagesim.formats.cargo.decks import with_deck_for
from voyagesim.formats.cargo.exported import SeveralDeparturesError
from voyagesim.formats.cargo.lines import CargoLine, CargoList, ReadOptions
from voyagesim.formats.cargo.read import InMemory, read_cargo
from voyagesim.formats.data.builtin import port_among
from voyagesim.formats.faults import quoted, suggest, warn
from voyagesim.formats.scenario.joining import knowing_exports, spellings
from voyagesim.formats.scenario.read import ship_and_route
from voyagesim.model.cargo.stow import Stowed
from voyagesim.model.errors import InputError
from voyagesim.model.network import one_service
from voyagesim.model.results.stow_check import StowCheck
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.vessel import Vessel


def check(
    scenario: Scenario | str | Path,
    stow: str | Path | InMemory | None,
    *,
    leaving: str | None = None,
    ballast: Mapping[str, object] | None = None,
    overrides: Mapping[str, object] | None = None,
) -> StowCheck:
    """Judge the stow in a file as it stands. `leaving` names the port, if the file does not.

    A scenario file's options under `[files]` say how the stow is read.
    """
    options = ReadOptions()
    if not isinstance(scenario, Scenario):
        scenario, options = ship_and_route(scenario, overrides or {})
    elif overrides:
        raise InputError("overrides: they change a scenario file; pass its name, or leave them out")
    one_service(scenario, "check")
    tonnes = _stated(scenario.vessel, ballast or {})
    if stow is None:
        return check_stow(scenario, (), _leaving_empty(scenario, leaving), ballast=tonnes)
    plan = _read(stow, knowing_exports(options, scenario), leaving)
    route = route_of(scenario)
    ports = [call.port for call in route]
    called = cache(lambda name: port_among(name, ports) or "")
    spellings(((line.destination, line.place) for line in plan.lines), route, plan.path)
    if not plan.lines:
        warn(f"{plan.path}: holds no boxes, so an empty ship is judged; check that it is whole")
    if leaving:
        spellings([(leaving, "leaving")], route, plan.path)
    start = _departure(plan, called, scenario, leaving)

    def trip_of(line: CargoLine) -> tuple[int, int]:
        origins = (n for n in range(start, -1, -1) if ports[n] == called(line.origin))
        return next(origins, -1), ports.index(called(line.destination), start + 1)

    given = stow_of(plan, trip_of)
    vessel = with_deck_for(scenario.vessel, [stowed[1:] for stowed in given])
    placed = tuple(Stowed(stowed.box, *vessel.from_floor(stowed[1:])) for stowed in given)
    scenario = scenario.model_copy(update={"vessel": vessel})
    return check_stow(scenario, placed, start, plan.departure_time, has_covers=True, ballast=tonnes)


def check_to_json(found: StowCheck) -> dict[str, Any]:
    limits = asdict(found.limits)
    return {
        "format": 1,
        "violations": found.violations,
        "rules": found.rules,
        "not_checked": found.not_checked,
        "hatch_covers": found.hatch_covers,
        "leaving": found.ports[found.leaving] if found.leaving >= 0 else None,
        "next_port": found.ports[found.leaving + 1],
        "date": found.day.isoformat(),
        "boxes": len(found.stow),
        "ballast": found.ballast,
        "condition": asdict(found.condition),
        "limits": {key: value for key, value in limits.items() if value not in (math.inf, "", ())},
        "practice": found.practice,
        "restows": [{"port": blocked.port, "ids": blocked.ids} for blocked in found.restows],
    }


def _stated(vessel: Vessel, ballast: Mapping[str, object]) -> dict[str, float]:
    """The ballast that a user states. What no tank could hold is bad input."""
    tonnes = dict.fromkeys(ballast, 0.0) | plain_ballast(ballast)
    for fault in filling(vessel, tonnes):
        names = ", ".join(repr(tank.name) for tank in vessel.tanks)
        remedy = f"the tanks are {names}" if names else "list them under [[vessel.tanks]]"
        raise InputError(f"{fault.text}; {remedy}")
    return tonnes


def _leaving_empty(scenario: Scenario, port: str | None) -> int:
    """The call for a ship with no boxes, whose load is all in her weights and tanks."""
    if not (scenario.vessel.weights or scenario.vessel.tanks):
        raise InputError("there is no stow to judge; name its file with --stow")
    warn("no stow is named, so the ship is judged with no boxes")
    ports = [call.port for call in route_of(scenario)[:-1]]
    if not (found := port_among(port, ports) if port else ports[0]):
        raise InputError(
            f"leaving: the ship does not sail from {quoted(port)}; {suggest(str(port), ports)}"
        )
    return ports.index(found)


def _read(stow: str | Path | InMemory, options: ReadOptions, leaving: str | None) -> CargoList:
    """Read a stow. Of an export that has several departures, `leaving` chooses one."""
    try:
        return read_cargo(stow, options)
    except SeveralDeparturesError as error:
        port = port_among(leaving or "", error.ports.values())
        calls = [call for call, name in error.ports.items() if name == port]
        if len(calls) == 1 and not options.call:
            return read_cargo(stow, options.model_copy(update={"call": int(calls[0])}))
        by_port = "" if calls else "--leaving PORT or "
        raise InputError(f"{error.cause}; choose one with {by_port}--set files.call=N") from None


def _departure(
    plan: CargoList, called: Callable[[str], str], scenario: Scenario, port: str | None
) -> int:
    """Choose the call that the stow leaves, so that every box can be delivered.

    -1 means that she has not yet reached the first call.
    """
    keys = [call.port for call in route_of(scenario)]
    left, reaching = called(port or plan.departure_port), called(plan.next_port)
    origins = {called(line.origin) for line in plan.lines}.intersection(keys)
    destinations = {called(line.destination) for line in plan.lines}
    calls = range(len(scenario.loop)) if scenario.service else range(-1, len(keys) - 1)
    possible = [n for n in calls if destinations <= set(keys[n + 1 :])]
    possible = [n for n in possible if not port or (n >= 0 and keys[n] == left)]
    if not possible:
        raise InputError(
            f"{plan.path}: is not the stow on leaving {quoted(port)}, since not all its discharge "
            "ports are called after that; name an earlier port"
        )

    def fit(number: int) -> tuple[bool | int, ...]:
        here = keys[number] if number >= 0 else None
        ride = max((keys.index(key, number + 1) - number for key in destinations), default=0)
        is_loaded = bool(scenario.service) or origins <= set(keys[: number + 1])
        named = (here == left) + (keys[number + 1] == reaching)
        return named, is_loaded, here in origins, -ride if origins else -abs(number)

    best = max(possible, key=fit)
    if (port or plan.departure_port or plan.next_port) and not fit(best)[0]:
        warn(
            f"{plan.path}: its departure and next port fit no leg, so it is judged for the one to "
            f"{route_of(scenario)[best + 1].port}; --leaving names another"
        )
    return best
