"""Start a voyage from a bay plan, which may be that of a call in the middle."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from voyagesim.formats.builtin import port_key
from voyagesim.formats.cargo.lines import CargoLine, CargoList
from voyagesim.formats.faults import refusal
from voyagesim.formats.files.joining import changed, spellings, warn
from voyagesim.model.cargo import Booking
from voyagesim.model.route import Call
from voyagesim.model.scenario import Scenario
from voyagesim.model.vessel import Vessel

FIRST_DECK_TIER = 70  # ships number their deck from 72, 80 or 82

Slot = tuple[int, int, int]


def arrival_call(scenario: Scenario, plan: CargoList, port: str | None) -> int:
    """The call that the ship is reaching: `port`, or else the one that the bay plan points to."""
    keys = [port_key(call.port) for call in scenario.loop]
    if port:
        spellings([(port, "[files], arrival_at")], scenario.loop, plan.path)
    before = [keys[-1] if scenario.service else None, *keys[:-1]]
    reaching, left = port_key(port or plan.next_port), port_key(plan.departure_port)
    fits = [(key == reaching, previous == left) for key, previous in zip(keys, before, strict=True)]
    return fits.index(max(fits))


def with_arrival(scenario: Scenario, plan: CargoList, start: int) -> Scenario:
    """The rest of the voyage from call `start`, with the boxes of `plan` on board."""
    loop = scenario.loop
    calls = loop[start:] + loop[:start] if scenario.service else loop[start:]
    ports = spellings(((line.destination, line.place) for line in plan.lines), calls, plan.path)
    if len(calls) < 2:  # only the last leg is left, so it is sailed from its beginning
        calls = loop[-2:]
    on_board = [
        dict(zip(("bay", "row", "tier"), slot, strict=True))
        | {"id": line.id or "slot {:03}{:02}{:02}".format(*slot), "to": ports[line.destination]}
        | line.kind._asdict()
        for line, slot in zip(plan.lines, _slots(plan, scenario.vessel), strict=True)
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
    """A rotation books the same cargo for every sailing, so only its box numbers are used up."""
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
    """Due times count from the first call. Those that cannot be moved to it are dropped."""
    first_h = calls[0].due_h
    due_h = [
        None
        if first_h is None or call.due_h is None or call.due_h < first_h
        else call.due_h - first_h
        for call in calls
    ]
    return [call.model_copy(update={"due_h": h}) for call, h in zip(calls, due_h, strict=True)]


def _slots(plan: CargoList, vessel: Vessel) -> list[Slot]:
    if faults := [_slot_fault(line) for line in plan.lines if not line.slot or line.count != 1]:
        raise refusal(plan.path, faults)
    slots = [line.slot for line in plan.lines if line.slot]
    if any(tier >= FIRST_DECK_TIER for _, _, tier in slots):
        warn(f"{plan.path}: deck tiers are renumbered to go on from the hold, as with no hatches")
    # Lowest first, so that each deck box finds the top of what stands beneath it.
    tops: dict[tuple[int, int], int] = defaultdict(int)
    for index in sorted(range(len(slots)), key=lambda index: slots[index][2]):
        bay, row, tier = slots[index]
        halves = (bay,) if bay % 2 else (bay - 1, bay + 1)
        if tier >= FIRST_DECK_TIER and (stack := vessel.stack_at.get((bay, row))):
            tier = max(2 * stack.floor, *(tops[half, row] for half in halves)) + 2
        tops.update({(half, row): tier for half in halves})
        slots[index] = bay, row, tier
    return slots


def _slot_fault(line: CargoLine) -> str:
    return f"{line.place}: is not one box in a slot; give each a row and a slot, such as 0020104"
