"""Follow every box through a record, without the checker's own count."""

from collections.abc import Iterator

from voyagesim.model.cargo.box import Box
from voyagesim.model.results.record import Record


def lost_boxes(record: Record) -> Iterator[str]:
    """Describe each offered box that is neither landed once at its port nor recorded as rolled."""
    calls = record.calls
    ashore: dict[str, tuple[str, str]] = {}  # where each box waits, and where it is bound
    bound_for: dict[str, str] = {}
    rolled: set[str] = set()
    on_board: dict[str, Box] = {}
    for call in calls:
        ashore |= {box.id: (call.port, calls[box.destination].port) for box in call.draw.offered}
        rolled.update(box.id for box, _ in call.rolled)
    for number, call in enumerate(calls):
        leaving = {stowed.box.id: stowed.box for stowed in call.stow}
        for name in sorted(on_board.keys() - leaving.keys()):
            if bound_for[name] != call.port:
                yield f"{name} for {bound_for[name]} is landed at {call.port}"
        for name in sorted(leaving.keys() - on_board.keys()):
            origin, bound_for[name] = ashore.pop(name, ("", calls[leaving[name].destination].port))
            if origin != call.port:
                yield f"{name} is loaded at {call.port}, where it was not waiting"
        on_board = leaving
        if number + 1 == len(calls) or calls[number + 1].ship != call.ship:
            yield from (f"{name} is never landed" for name in on_board)
            on_board = {}
    yield from (f"{name} is neither loaded nor rolled" for name in ashore if name not in rolled)
