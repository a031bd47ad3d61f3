"""Start a voyage from a bay plan, which may be that of a call in the middle."""

from collections.abc import Iterator, Sequence

from voyagesim.formats.cargo.bay_plan import stow_of
from voyagesim.formats.cargo.decks import with_deck_for
from voyagesim.formats.cargo.lines import CargoList
from voyagesim.formats.data.builtin import port_among
from voyagesim.formats.faults import quoted, warn
from voyagesim.formats.scenario.joining import changed, spellings
from voyagesim.model.cargo.box import Booking
from voyagesim.model.route import Call
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.slots import Slot


def arrival_call(scenario: Scenario, plan: CargoList, port: str | None) -> int:
    """Find the call that the ship is reaching: `port`, or else the bay plan's next port."""
    ports = [call.port for call in scenario.loop]
    if port:
        spellings([(port, "[files], arrival_at")], scenario.loop, plan.path)
    before = [ports[-1] if scenario.service else "", *ports[:-1]]
    named = port or plan.next_port, plan.departure_port
    reaching, left = (port_among(name, ports) for name in named)
    fits = [(to == reaching, last == left) for to, last in zip(ports, before, strict=True)]
    if any(named) and not any(max(fits)):
        warn(
            f"{plan.path}: sails from {quoted(plan.departure_port)} to {quoted(plan.next_port)}, "
            f"which fits no call, so it is taken as the arrival at {scenario.loop[0].port}; "
            "map its ports under [files.ports], or set arrival_at"
        )
    return fits.index(max(fits))


def with_arrival(scenario: Scenario, plan: CargoList, start: int) -> Scenario:
    """Return the rest of the voyage from call `start`, with the boxes of `plan` on board."""
    loop = scenario.loop
    behind = tuple(call.model_copy(update={"left_at": None}) for call in loop[:start])
    calls = loop[start:] + behind if scenario.service else loop[start:]
    ports = spellings(((line.destination, line.place) for line in plan.lines), calls, plan.path)
    if len(calls) < 2:  # only the last leg is left, so it is sailed from its beginning
        calls = loop[-2:]
    stow = stow_of(plan, lambda line: (-1, 0))
    scenario = _with_deck(scenario, [stowed[1:] for stowed in stow], plan.path)
    on_board = [
        {"id": box.id, "bay": bay, "row": row, "tier": tier}
        | {"from": line.origin or None, "to": ports[line.destination]}
        | line.kind._asdict()
        for line, (box, bay, row, tier) in zip(plan.lines, stow, strict=True)
    ]
    if scenario.on_board:
        warn(f"{plan.path}: takes the place of the scenario's own [[on_board]] lines")
    if start:
        passed = "" if scenario.service else "; cargo for the calls before it is left out"
        warn(f"{plan.path}: is the arrival at {loop[start].port}, call {start + 1}{passed}")
    called = {call.port for call in calls}
    surges = tuple(surge for surge in scenario.uncertainty.surges if surge.port in called)
    return changed(
        scenario,
        plan.path,
        calls=_retimed(calls) if start else scenario.calls,
        cargo=list(_still_ashore(scenario, plan, start)),
        on_board=on_board,
        uncertainty=scenario.uncertainty.model_copy(update={"surges": surges}),
    )


def _still_ashore(scenario: Scenario, plan: CargoList, start: int) -> Iterator[Booking]:
    """Yield the bookings that are still to be loaded.

    A rotation books the same cargo for every sailing, so it loses only the box numbers.
    """
    aboard = {line.id for line in plan.lines}
    found = 0
    for (origin, _), line in zip(scenario.arcs, scenario.cargo, strict=True):
        if origin < start and not scenario.service:
            continue
        ids = tuple(number for number in line.ids if number not in aboard)
        loaded = 0 if scenario.service else len(line.ids) - len(ids)
        found += loaded
        actual = line.actual and max(line.actual - loaded, 0)
        yield line.model_copy(
            update={"ids": ids, "count": max(line.count - loaded, 0), "actual": actual}
        )
    if found:
        warn(f"{plan.path}: has {found} booked boxes on board already, which are not loaded again")


def _retimed(calls: Sequence[Call]) -> list[Call]:
    """Count due times from the new first call, and drop those that cannot be."""
    first_h = calls[0].due_h
    due_h = [
        None
        if first_h is None or call.due_h is None or call.due_h < first_h
        else call.due_h - first_h
        for call in calls
    ]
    return [call.model_copy(update={"due_h": h}) for call, h in zip(calls, due_h, strict=True)]


def _with_deck(scenario: Scenario, slots: Sequence[Slot], where: str) -> Scenario:
    """Fit the ship's deck to the bay plan. Pins stay in their cells."""
    was, vessel = scenario.vessel, with_deck_for(scenario.vessel, slots)
    if vessel.deck == was.deck:
        return scenario
    if was.deck:
        warn(
            f"{where}: has deck cargo over holds that are not full; their free cells stay unused, "
            "and the boxes in them count as standing just beneath the deck"
        )
        return scenario.model_copy(update={"vessel": vessel})
    warn(
        f"{where}: has deck tiers, so each stack's deck is taken to begin on the cargo in its "
        "hold; deck under [vessel] says where it really does"
    )
    cargo = tuple(
        line.model_copy(update={"slot": vessel.as_numbered(line.slot)}) if line.slot else line
        for line in scenario.cargo
    )
    return scenario.model_copy(update={"vessel": vessel, "cargo": cargo})
