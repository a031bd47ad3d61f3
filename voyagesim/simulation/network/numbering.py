"""Number a ship's calls anew, with all that refers to them.

While a network sails, each service numbers its own calls, and leaves room for those that a ship
may have to make. A record has one list with no gaps.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.facts import all_but
from voyagesim.model.cargo.stow import Rolled, Stowed
from voyagesim.model.results.record import CallRecord, Event

_traits = all_but("id", "size", "weight_t", "origin", "destination")


def renumbered(calls: Iterable[CallRecord], by: int, ship: int) -> Iterator[CallRecord]:
    """One ship's calls, each so many places later, and she under another number."""
    moved: dict[int, Box] = {}  # by identity, so that a box on many legs is still stored once

    def move(box: Box) -> Box:
        if id(box) not in moved:
            trip = box.origin + by, box.destination + by
            moved[id(box)] = Box(box.id, box.size, box.weight_t, *trip, *_traits(box))
        return moved[id(box)]

    for call in calls:
        if (outlook := call.outlook) and outlook.blocks:
            blocks = (replace(b, to=tuple(n + by for n in b.to)) for b in outlook.blocks)
            outlook = replace(outlook, blocks=tuple(blocks))
        yield replace(
            call,
            ship=ship,
            outlook=outlook,
            draw=replace(call.draw, offered=tuple(map(move, call.draw.offered))),
            stow=tuple(Stowed(move(box), *slot) for box, *slot in call.stow),
            rolled=tuple(Rolled(move(box), reason) for box, reason in call.rolled),
        )


def relogged(events: Iterable[Event], by: int, ship: int) -> Iterator[Event]:
    return (replace(event, ship=ship, call=event.call + by) for event in events)
