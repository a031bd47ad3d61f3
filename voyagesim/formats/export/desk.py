"""The tables of a voyage that was planned again, or that skips a port."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from voyagesim.model.results.record import Record

AMENDMENTS_HEADER = (
    *("Call", "Port", "Change", "Container No", "Size", "Weight (t)", "POD"),
    *("Old bay", "Old row", "Old tier", "Bay", "Row", "Tier", "Note"),
)
TIMES_HEADER = "Call", "Port", "Old arrival", "Arrive", "Old departure", "Depart", "Later by (h)"
NOT_SERVED_HEADER = "Skipped port", "Container No", "Qty", "Size", "Weight (t)", "POL", "POD"

_NO_SLOT = None, None, None


def amendments(record: Record, numbers: Sequence[int]) -> Iterator[Sequence[object]]:
    """Yield the amendments of these calls. Those of a dropped call need the whole voyage."""
    wanted: set[int | None] = {*numbers, None} if len(numbers) == len(record.calls) else {*numbers}
    for each in record.kept.amendments if record.kept else ():
        if each.call in wanted:
            yield (
                *(None if each.call is None else each.call + 1, each.port, each.change, each.id),
                *(each.size, each.weight_t, each.to, *(each.was or _NO_SLOT)),
                *(*(each.now or _NO_SLOT), each.note),
            )


def times(record: Record, numbers: Sequence[int]) -> Iterator[Sequence[object]]:
    for each in record.kept.times if record.kept else ():
        if each.call in numbers:
            moments = each.was_arriving, each.arrives, each.was_leaving, each.leaves
            yield each.call + 1, each.port, *map(datetime.fromisoformat, moments), each.later_h


def not_served(record: Record, numbers: Sequence[int]) -> Iterator[Sequence[object]]:
    for skipped in record.scenario.skipped:
        for line in skipped.not_served:
            count = line.turning_up
            rows = [(number, 1) for number in line.ids[:count]] + [("", count - len(line.ids))]
            trip = line.size, line.weight_t, line.origin, line.destination
            yield from ((skipped.port, number, boxes, *trip) for number, boxes in rows if boxes > 0)
