"""List the changes that each terminal must make to the earlier plan."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, get_args

from voyagesim.desk.keep.calls import Counterparts
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.facts import LABELS
from voyagesim.model.results.kept import Amendment, Change, Kept
from voyagesim.model.results.record import Record
from voyagesim.model.ship.slots import Slot


class _Order(NamedTuple):
    """Where one plan has a box on leaving one call."""

    box: Box
    to: str
    slot: Slot
    is_loaded: bool  # here, as is the next
    is_restowed: bool


def account(record: Record, calls: Counterparts, earlier_ids: dict[str, str]) -> Kept:
    amendments = [*_of_dropped_calls(calls), *_of_calls(record, calls, earlier_ids)]
    carried = {stowed.box.id for call in calls.earlier.calls for stowed in call.stow}
    in_both = {
        box.id
        for call in record.calls
        for box, *_ in call.stow
        if earlier_ids.get(box.id) in carried
    }
    moved = {amendment.id for amendment in amendments if amendment.change == "moved"}
    return Kept(calls.frozen, len(in_both), len(moved), tuple(amendments))


def _of_dropped_calls(calls: Counterparts) -> Iterator[Amendment]:
    """Cancel the loading at calls that are dropped, but not at those already behind her."""
    first = min(calls.new_of)
    for number, call in enumerate(calls.earlier.calls):
        if number not in calls.new_of and (number > first or calls.port(number) in calls.sent_to):
            for was in _orders(calls.earlier, number).values():
                if was.is_loaded:
                    yield _amendment(None, call.port, "cancelled", was, None, "no call")


def _of_calls(
    record: Record, calls: Counterparts, earlier_ids: dict[str, str]
) -> Iterator[Amendment]:
    old: dict[str, _Order] = {}
    for number, call in enumerate(record.calls):
        if number in calls.old_of:
            old = _orders(calls.earlier, calls.old_of[number], calls)
        else:  # a new call, at which the earlier plan did nothing
            old = {n: was._replace(is_loaded=False, is_restowed=False) for n, was in old.items()}
        new = {earlier_ids.get(n, ("new", n)): now for n, now in _orders(record, number).items()}
        reasons = {earlier_ids.get(box.id): reason for box, reason in call.rolled}
        found = [
            _amendment(number, call.port, change, old.get(str(key)), now, note)
            for key, now in new.items()
            for change, note in _changes(old.get(str(key)), now)
        ]
        for key, was in old.items():
            if was.is_loaded and not (key in new and new[key].is_loaded):
                change: Change = "rolled" if key in reasons else "cancelled"
                found.append(_amendment(number, call.port, change, was, None, reasons.get(key, "")))
        yield from sorted(found, key=_in_working_order)


def _changes(was: _Order | None, now: _Order) -> Iterator[tuple[Change, str]]:
    if now.is_loaded and was and was.is_loaded:
        notes = "; ".join(_other_particulars(was, now))
        if was.slot != now.slot or notes:
            yield "moved" if was.slot != now.slot else "amended", notes
    elif now.is_loaded:
        yield "added", ""
    elif was and was.slot != now.slot and (was.is_restowed or now.is_restowed):
        yield "moved", "restow" if now.is_restowed else "restow no longer needed"


def _other_particulars(was: _Order, now: _Order) -> Iterator[str]:
    if was.to != now.to:
        yield f"was for {was.to}"
    for name, label in LABELS.items() if was.box != now.box else ():
        if (value := getattr(was.box, name)) != getattr(now.box, name):
            yield f"{label} was {_written(value)}" + " t" * (name == "weight_t")


def _written(value: object) -> str:
    if isinstance(value, tuple):
        return "+".join(map(str, value)) or "not given"
    if value is None or isinstance(value, bool):
        return {None: "not given", True: "yes", False: "no"}[value]
    return f"{value:g}" if isinstance(value, float) else str(value)


def _orders(record: Record, number: int, calls: Counterparts | None = None) -> dict[str, _Order]:
    call = record.calls[number]
    restowed = set(call.restowed)
    return {
        box.id: _Order(
            box,
            calls.port(box.destination) if calls else record.calls[box.destination].port,
            record.scenario.vessel.as_numbered((bay, row, tier)),
            box.origin == number,
            box.id in restowed,
        )
        for box, bay, row, tier in call.stow
    }


def _amendment(
    call: int | None, port: str, change: Change, was: _Order | None, now: _Order | None, note: str
) -> Amendment:
    latest = now or was
    assert latest
    box, slots = latest.box, (was and was.slot, now and now.slot)
    amendment = Amendment(
        call, port, change, box.id, box.size, box.weight_t, latest.to, *slots, note
    )
    return replace(amendment, was=None) if change == "added" else amendment


def _in_working_order(amendment: Amendment) -> tuple[int, Slot | None]:
    """A sort key that puts the changes that free slots before those that fill them."""
    return get_args(Change).index(amendment.change), amendment.now or amendment.was
