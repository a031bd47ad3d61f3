"""Match this voyage's boxes to the earlier one's: by number, or else by kind."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import count
from typing import NamedTuple

from voyagesim.desk.keep.calls import Counterparts
from voyagesim.model.cargo.box import Box, is_label
from voyagesim.model.cargo.facts import same_booking
from voyagesim.model.cargo.stow import Rolled, Stowed
from voyagesim.model.results.record import CallRecord, Record
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.fleet import initial_stow


class _Offered(NamedTuple):
    kind: Hashable
    weight_t: float
    place: tuple[int, ...]  # the call and the slot of its loading; empty if it stays ashore


# From the surest likeness to the loosest. Those without the weight find boxes weighed anew.
_LIKENESSES: tuple[Callable[[_Offered], Hashable], ...] = (
    lambda box: box,
    lambda box: (box.kind, box.weight_t, bool(box.place)),
    lambda box: (box.kind, box.weight_t),
    lambda box: (box.kind, box.place),
    lambda box: box.kind,
)


def box_numbers(scenario: Scenario) -> set[str]:
    """The ids that the user gave. All others are labels, which shift when a booking changes."""
    booked = {number for line in scenario.cargo for number in line.ids}
    return booked | {box.id for box in scenario.on_board}


def given_ids(record: Record) -> set[str]:
    """A record's box numbers. A frozen call may have some that are no longer booked."""
    ids = (box.id for call in record.calls for box in call.draw.offered)
    return box_numbers(record.scenario) | {n for n in ids if not is_label(n)}


def earlier_ids(record: Record, calls: Counterparts) -> dict[str, str]:
    """The id that each box had in the earlier record, if it was there."""
    old, new = _boxes(calls.earlier), _boxes(record)
    was_numbered, is_numbered = given_ids(calls.earlier), box_numbers(record.scenario)
    sailed = {box.id for number in calls.frozen for box in record.calls[number].draw.offered}
    known = sailed | is_numbered
    found = {box_id: box_id for box_id in new if box_id in old and box_id in known}
    was = _offered(
        calls.earlier, (calls.box(box) for box in old.values() if box.id not in found), calls.new_of
    )
    now = _offered(record, (box for box in new.values() if box.id not in found), None)
    return found | _by_kind(was, now, was_numbered, is_numbered)


def _by_kind(
    old: dict[str, _Offered],
    new: dict[str, _Offered],
    was_numbered: set[str],
    is_numbered: set[str],
) -> dict[str, str]:
    """Pair boxes that are alike, surest first. Each pair is taken out of `old` and `new`."""
    found = {}
    for likeness in _LIKENESSES:
        # Two boxes with different numbers are never the same one.
        for may_be_numbered in False, True:
            alike: dict[Hashable, deque[str]] = defaultdict(deque)
            for box_id, box in old.items():
                if may_be_numbered or box_id not in was_numbered:
                    alike[likeness(box)].append(box_id)
            for box_id in [n for n in new if not (may_be_numbered and n in is_numbered)]:
                if matches := alike.get(likeness(new[box_id])):
                    found[box_id] = matches.popleft()
                    del old[found[box_id]], new[box_id]
    return found


def lasting_labels(record: Record, earlier: Record, found: dict[str, str]) -> dict[str, str]:
    """Map labels to new ones, so that each box keeps the name that the terminal knows."""
    numbers, old_numbers = box_numbers(record.scenario), given_ids(earlier)
    taken = numbers | {box.id for call in earlier.calls for box in call.draw.offered}
    labels = {}
    for number, call in enumerate(record.calls, 1):
        unused = _unused_labels(number, taken)
        for box in (box for box in call.draw.offered if box.id not in numbers):
            old = found.get(box.id)
            inherits = old and (old == box.id or old not in old_numbers)
            labels[box.id] = found[box.id] if inherits else next(unused)
    return {old: new for old, new in labels.items() if old != new}


def relabelled(calls: Iterable[CallRecord], labels: dict[str, str]) -> tuple[CallRecord, ...]:
    """The calls with their boxes renamed. The texts of violations are not changed."""

    @cache
    def renamed(box: Box) -> Box:
        return replace(box, id=labels[box.id]) if box.id in labels else box

    return tuple(
        replace(
            call,
            draw=replace(call.draw, offered=tuple(map(renamed, call.draw.offered))),
            stow=tuple(Stowed(renamed(box), *slot) for box, *slot in call.stow),
            restowed=tuple(labels.get(box_id, box_id) for box_id in call.restowed),
            rolled=tuple(Rolled(renamed(box), reason) for box, reason in call.rolled),
        )
        for call in calls
    )


def _unused_labels(call: int, taken: set[str]) -> Iterator[str]:
    return (label for serial in count(1) if (label := f"B{call}-{serial}") not in taken)


def _boxes(record: Record) -> dict[str, Box]:
    on_board = {stowed.box.id: stowed.box for stowed in initial_stow(record.scenario)}
    return on_board | {box.id: box for call in record.calls for box in call.draw.offered}


def _offered(
    record: Record, boxes: Iterable[Box], new_of: Mapping[int, int] | None
) -> dict[str, _Offered]:
    """Describe boxes for matching. `new_of` maps an earlier record's calls to this voyage's."""
    places = {
        stowed.box.id: (number if new_of is None else new_of.get(number, -1), *stowed[1:])
        for number, call in reversed(list(enumerate(record.calls)))
        for stowed in call.stow
    }
    return {
        box.id: _Offered(same_booking(box), box.weight_t, places.get(box.id, ())) for box in boxes
    }
