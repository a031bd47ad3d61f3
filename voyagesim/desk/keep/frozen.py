"""Repeat the calls that have sailed as the record has them, whatever is booked now."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from voyagesim.checks.rules import Departure
from voyagesim.desk.keep.boxes import box_numbers
from voyagesim.desk.keep.calls import Counterparts
from voyagesim.formats.faults import warn
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.facts import kind_of
from voyagesim.model.errors import InputError
from voyagesim.model.results.record import CallDraw
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.fleet import initial_stow


def as_sailed(scenario: Scenario, draws: Sequence[CallDraw], calls: Counterparts) -> list[CallDraw]:
    """The draws, with the record's in place of those of the frozen calls."""
    if not calls.frozen:
        return list(draws)
    _check_ship(scenario, calls)
    sailed = {number: _sailed_draw(number, draws[number], calls) for number in calls.frozen}
    taken = {box.id for draw in sailed.values() for box in draw.offered}
    numbers = box_numbers(scenario)

    def apart(box: Box) -> Box:
        if box.id in taken and box.id in numbers:
            raise InputError(
                f"freeze: box {box.id!r} is booked at {calls.stops[box.origin].call.port}, but was "
                "offered at a call that has sailed; remove the booking, or freeze an earlier call"
            )
        return replace(box, id=f"{box.id}+") if box.id in taken else box  # relabelled later

    return [
        sailed.get(number) or replace(draw, offered=tuple(map(apart, draw.offered)))
        for number, draw in enumerate(draws)
    ]


def with_cargo_on_board(scenario: Scenario, calls: Counterparts) -> Scenario:
    """Count a skipped port's cargo as diverted, if a frozen call has already loaded it."""
    sailed = set() if scenario.service else {calls.stops[n].call.port for n in calls.frozen}
    landed = {
        calls.port(box.destination): calls.stops[calls.box(box).destination].call.port
        for number in calls.frozen
        for box, *_ in calls.earlier.calls[calls.old_of[number]].stow
    }
    accounts = []
    for skipped in scenario.skipped:
        loaded = tuple(line for line in skipped.not_served if line.origin in sailed)
        ashore = tuple(line for line in skipped.not_served if line.origin not in sailed)
        changes: dict[str, object] = {"not_served": ashore, "diverted": skipped.diverted + loaded}
        changes["sent_to"] = landed.get(skipped.port, skipped.sent_to)
        accounts.append(skipped.model_copy(update=changes))
    return scenario.model_copy(update={"skipped": tuple(accounts)})


def unlabelled(boxes: Iterable[Box]) -> Counter[Hashable]:
    """Count the boxes of each kind, whatever their ids."""
    return Counter(map(kind_of, boxes))


def _sailed_draw(number: int, draw: CallDraw, calls: Counterparts) -> CallDraw:
    old = calls.old_of[number]
    call = calls.earlier.calls[old]
    offered = tuple(map(calls.box, call.draw.offered))
    served = (calls.box(box) for box in call.draw.offered if box.destination in calls.new_of)
    if draw.offered and unlabelled(draw.offered) not in (unlabelled(offered), unlabelled(served)):
        warn(f"call {number + 1} ({call.port}) is frozen, so changes to its cargo are passed over")
    same_leg = calls.new_of.get(old + 1) == number + 1
    lock_waits_h = (call.draw if same_leg else draw).lock_waits_h
    return replace(call.draw, offered=offered, lock_waits_h=lock_waits_h)


def _check_ship(scenario: Scenario, calls: Counterparts) -> None:
    arrived, arrives = (
        {(stowed.box.id, *stowed[1:]) for stowed in initial_stow(each)}
        for each in (calls.earlier.scenario, scenario)
    )
    if arrived != arrives:
        raise InputError(
            "freeze: the ship starts with other boxes on board than in the record; "
            "give the same arrival, or freeze nothing"
        )
    for number in calls.frozen:
        call = calls.earlier.calls[calls.old_of[number]]
        departure = Departure(scenario.vessel, call.stow, "restow", ())
        for fault in departure.faults(["slot", "footing"]):
            raise InputError(
                f"freeze: call {number + 1} ({call.port}) has sailed, but on this ship "
                f"{fault.text}; leave those cells open, or freeze an earlier call"
            )
