"""Boxes that a planner has moved by hand: judge each move, and pin the box."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice, takewhile
from typing import NamedTuple

from voyagesim.checks.departure import check_departure
from voyagesim.checks.faults import Fault
from voyagesim.checks.handling import handling_between
from voyagesim.desk.keep.boxes import box_numbers
from voyagesim.desk.keep.calls import Counterparts
from voyagesim.formats.faults import MAX_LISTED, warn
from voyagesim.model.cargo.box import Box, is_label
from voyagesim.model.cargo.facts import all_but, same_booking
from voyagesim.model.cargo.stow import Stowed
from voyagesim.model.errors import InputError
from voyagesim.model.results.kept import Move
from voyagesim.model.results.record import CallDraw, Record
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.slots import Slot, slot_code
from voyagesim.simulation.fleet import initial_stow

_but_for_its_pin = all_but("id", "pin")


class _Stay(NamedTuple):
    """The departures for which a moved box stands in its new slot."""

    move: Move
    calls: range
    slot: Slot  # from the floor
    is_loading: bool  # or else it begins with a restow


class Edits:
    """An earlier record with the moves made in it. Those that break a rule are refused."""

    def __init__(self, earlier: Record, moves: Sequence[Move], scenario: Scenario) -> None:
        self._earlier, self._scenario, self._moves = earlier, scenario, moves
        self._stays = self._stays_of(moves)
        self.record = self._edited() if moves else earlier
        edited = {(move.call, move.id) for move in moves}
        pins = {box.id for call in self.record.calls for box in call.draw.offered if box.pin}

        def is_to_blame(stay: _Stay, number: int, fault: Fault) -> bool:
            """Cargo that is loaded later makes way for a move, unless it is pinned too."""
            is_shown = number == stay.calls[0] or (number, stay.move.id) in edited
            is_pinned = len(fault.boxes) > 1 and pins.issuperset(fault.boxes)
            return stay.move.id in fault.boxes and number in stay.calls and (is_shown or is_pinned)

        _refuse(
            (stay.move, _breaks(fault, self.record, number))
            for number, fault in self._faults()
            for stay in self._stays
            if is_to_blame(stay, number, fault)
        )

    def pinned(
        self, draws: Sequence[CallDraw], calls: Counterparts
    ) -> tuple[list[CallDraw], dict[str, str]]:
        """Pin the boxes that were moved by hand, now or before. Also gives each one's new id."""
        draws, numbers = list(draws), box_numbers(self._scenario)
        ids: dict[str, str] = {}
        for old in self._pinned_by_hand():
            number = calls.new_of.get(old.origin)
            offered = () if number is None else draws[number].offered
            free = [box for box in offered if box.id not in ids.values()]
            found = _same_box(calls.box(old), free, numbers, not is_label(old.id))
            if found and number is not None:
                ids[old.id] = found.id
                boxes = (replace(box, pin=old.pin) if box is found else box for box in offered)
                draws[number] = replace(draws[number], offered=tuple(boxes))
        return draws, ids

    def refuse_unmet(self, new: Record, ids: Mapping[str, str], is_worse: bool) -> None:
        """Refuse the moves that `new` does not obey, or all of them if it `is_worse` for them."""
        slots = {(s.box.id, *s[1:]) for call in new.calls for s in call.stow}
        unmet = []
        for move, _, slot, is_loading in self._stays:
            if is_loading and move.id not in ids:
                warn(f"{move.place}: {move.id} is no longer offered there, so it is not moved")
            elif is_worse or (ids.get(move.id, move.id), *slot) not in slots:
                unmet.append(move)
        _refuse((move, self._why_unmet(move)) for move in unmet)

    def _stays_of(self, moves: Sequence[Move]) -> list[_Stay]:
        stays: dict[tuple[str, int], _Stay] = {}
        for move in sorted(moves, key=lambda move: move.call):
            calls, is_loading = _standing(self._earlier, move)
            stay = _Stay(move, calls, self._scenario.vessel.from_floor(move.slot), is_loading)
            if (other := stays.setdefault((move.id, calls.stop), stay)).slot != stay.slot:
                raise InputError(
                    f"{move.place}: puts {move.id} in {slot_code(move.slot)}, and another row puts "
                    f"it in {slot_code(other.move.slot)}; give it one slot"
                )
        return list(stays.values())

    def _edited(self) -> Record:
        pins = {stay.move.id: stay.slot for stay in self._stays if stay.is_loading}
        slots = {(n, stay.move.id): stay.slot for stay in self._stays for n in stay.calls}

        def pinned(box: Box) -> Box:
            return replace(box, pin=pins[box.id]) if box.id in pins else box

        calls = (
            replace(
                call,
                draw=replace(call.draw, offered=tuple(map(pinned, call.draw.offered))),
                stow=tuple(Stowed(pinned(b), *slots.get((n, b.id), was)) for b, *was in call.stow),
            )
            for n, call in enumerate(self._earlier.calls)
        )
        return replace(self._earlier, calls=tuple(calls))

    def _faults(self) -> Iterator[tuple[int, Fault]]:
        """The faults that the edited departures have, and did not have before."""
        scenario, calls = self._scenario, self.record.calls
        cancelled = box_numbers(self._earlier.scenario) - box_numbers(scenario)
        for number in sorted({number for stay in self._stays for number in stay.calls}):
            call = calls[number]
            arrival = calls[number - 1].stow if number else initial_stow(self._earlier.scenario)
            stow = tuple(stowed for stowed in call.stow if stowed.box.id not in cancelled)
            handling, mixing = handling_between(arrival, stow), scenario.planner.mixing
            verdict = check_departure(
                scenario.vessel, stow, mixing, handling, call.limits, call.ballast
            )
            yield from ((number, f) for f in verdict.faults if f.text not in call.violations)

    def _pinned_by_hand(self) -> Iterator[Box]:
        earlier, stacks = self._earlier.scenario, self._scenario.vessel.stack_at
        booked = {earlier.vessel.from_floor(line.slot) for line in earlier.cargo if line.slot}
        moved = {move.id for move in self._moves}
        for box in (box for call in self.record.calls for box in call.draw.offered):
            if box.pin and (box.id in moved or box.pin not in booked):
                bay, row, level = box.pin
                if (stack := stacks.get((bay, row))) and stack.has_slot(box.size, bay, level):
                    yield box

    def _why_unmet(self, move: Move) -> str:
        for number, fault in self._faults():
            return _breaks(fault, self.record, number)
        return (
            f"no plan was found with {move.id} in {slot_code(move.slot)}; "
            "give another slot, or move it with the scenario as it was"
        )


def _standing(record: Record, move: Move) -> tuple[range, bool]:
    """The departures for which a box stays where it is at a move, and whether it is loaded there.

    One that she arrives with is restowed at the move's own call.
    """
    calls = record.calls
    box = next(stowed.box for stowed in calls[move.call].stow if stowed.box.id == move.id)

    def stands(number: int) -> bool:
        return box.origin < number < box.destination and move.id not in calls[number].restowed

    before = len(list(takewhile(stands, range(move.call, -1, -1))))
    after = len(list(takewhile(stands, range(move.call + 1, len(calls)))))
    first = move.call - before
    return range(move.call if first < 0 else first, move.call + after + 1), 0 <= first == box.origin


def _same_box(old: Box, offered: Sequence[Box], numbers: set[str], is_numbered: bool) -> Box | None:
    """Find an earlier box among those offered: by its number, or else by its kind."""
    if is_numbered:
        return next((box for box in offered if box.id == old.id), None)
    free = [box for box in offered if box.id == old.id or not (box.id in numbers or box.pin)]
    free.sort(key=lambda box: box.id != old.id)
    likenesses = _but_for_its_pin, same_booking
    return next((box for like in likenesses for box in free if like(box) == like(old)), None)


def _breaks(fault: Fault, record: Record, number: int) -> str:
    return (
        f"the move breaks the rule {fault.rule!r} on leaving "
        f"{record.calls[number].port}: {fault.text}; give another slot"
    )


def _refuse(faults: Iterable[tuple[Move, str]]) -> None:
    """Raise the first fault of each move, if there are any."""
    first: dict[Move, str] = {}
    for move, fault in faults:
        first.setdefault(move, f"{move.place}: {fault}")
    if first:
        raise InputError("\n".join(islice(first.values(), MAX_LISTED)))
