"""The tables of an export. Calls and ships count from 1, as they do on screen."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from typing import NamedTuple

from voyagesim.checks.handling import handling_between
from voyagesim.formats.cargo.box_types import iso_code
from voyagesim.model.cargo import Box
from voyagesim.model.record import Record
from voyagesim.model.stow import Stow, Stowed
from voyagesim.simulation.fleet import initial_stow

Rows = Iterator[Sequence[object]]

_BOX = "Container No", "ISO type", "Weight (t)", "F/E", "Live reefer", "POL", "POD"
_SLOT = "Bay", "Row", "Tier"


class Table(NamedTuple):
    header: tuple[str, ...]
    rows: Callable[[Record, Sequence[int]], Rows]  # for some of a record's calls


def work_order(record: Record, number: int) -> list[tuple[str, Stowed]]:
    """Bay by bay from the bow: all that comes off, top down; then all that goes on, bottom up."""
    departure, stacks = record.calls[number].stow, record.scenario.vessel.stack_at
    handling = handling_between(_arrival(record, number), departure)
    restowed = {stowed.box.id for stowed in handling.restowed}
    off = [("discharge", s) for s in handling.discharged]
    off += [("restow off", s) for s in handling.restowed]
    on = [("load", s) for s in handling.loaded]
    on += [("restow on", s) for s in departure if s.box.id in restowed]

    def in_order(moves: list[tuple[str, Stowed]], upward: int) -> list[tuple[str, Stowed]]:
        def turn(move: tuple[str, Stowed]) -> tuple[int, ...]:
            _, bay, row, tier = move[1]
            stack = stacks.get((bay, row))  # an edited record may name any slot
            return stack.bay if stack else bay, upward * tier, row, bay

        return sorted(moves, key=turn)

    return in_order(off, -1) + in_order(on, 1)


def _arrival(record: Record, number: int) -> Stow:
    """A ship is empty after its last call, which serves for the next ship's first."""
    return record.calls[number - 1].stow if number else initial_stow(record.scenario)


def _box(record: Record, box: Box) -> tuple[object, ...]:
    return (
        box.id,
        iso_code(box.size, box.high_cube, box.reefer),
        box.weight_t,
        "E" if box.empty else "F",
        "Y" if box.reefer else "N",
        record.calls[box.origin].port if box.origin >= 0 else "before the voyage",
        record.calls[box.destination].port,
    )


def _kpis(record: Record, numbers: Sequence[int]) -> Rows:
    return ((name, value) for name, value in asdict(record.kpis).items() if value is not None)


def _calls(record: Record, numbers: Sequence[int]) -> Rows:
    for number in numbers:
        call = record.calls[number]
        state = call.condition
        yield (
            *(number + 1, call.port, call.ship + 1, round(call.arrive_h, 2)),
            *(round(call.depart_h, 2), call.discharged, len(call.restowed), call.loaded),
            *(sum(box.teu for box, _ in call.rolled), state.teu, state.weight_t),
            *(state.side_difference_t, state.trim_t, "; ".join(call.violations)),
        )


def _moves(record: Record, numbers: Sequence[int]) -> Rows:
    for number in numbers:
        port = record.calls[number].port
        for step, (move, stowed) in enumerate(work_order(record, number), 1):
            yield number + 1, port, step, move, *stowed[1:], *_box(record, stowed.box)


def _stow(record: Record, numbers: Sequence[int]) -> Rows:
    for number in numbers:
        call = record.calls[number]
        for stowed in sorted(call.stow, key=lambda stowed: stowed[1:]):
            yield number + 1, call.port, *stowed[1:], *_box(record, stowed.box)


def _rolled(record: Record, numbers: Sequence[int]) -> Rows:
    for number in numbers:
        call = record.calls[number]
        for box, reason in call.rolled:
            yield number + 1, call.port, *_box(record, box), reason


TABLES = {
    "kpis": Table(("KPI", "Value"), _kpis),
    "calls": Table(
        (
            *("Call", "Port", "Ship", "Arrive (h)", "Depart (h)", "Discharged", "Restowed"),
            *("Loaded", "Rolled TEU", "TEU on board", "Cargo (t)", "Side difference (t)"),
            *("Trim (t)", "Violations"),
        ),
        _calls,
    ),
    "moves": Table(("Call", "Port", "Step", "Move", *_SLOT, *_BOX), _moves),
    "stow": Table(("Call", "Port", *_SLOT, *_BOX), _stow),
    "rolled": Table(("Call", "Port", *_BOX, "Reason"), _rolled),
}
