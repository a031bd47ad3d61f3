"""List the calls whose expected times have changed since the earlier plan."""

from collections.abc import Iterator
from datetime import timedelta

from voyagesim.desk.keep.calls import Counterparts
from voyagesim.formats.export.facts import paper_times
from voyagesim.model.results.kept import Retimed
from voyagesim.model.results.record import Record

_WORTH_TELLING = timedelta(minutes=30)  # a box more or less is not


def retimed(record: Record, calls: Counterparts) -> Iterator[Retimed]:
    """Compare the times that the two plans' papers carry."""
    earlier = {new: paper_times(calls.earlier, old)[:2] for new, old in calls.old_of.items()}
    for number, was in sorted(earlier.items()):
        now = paper_times(record, number)[:2]
        if any(abs(one - other) >= _WORTH_TELLING for one, other in zip(was, now, strict=True)):
            (arrived, left), (arrives, leaves) = (
                [f"{time:%Y-%m-%d %H:%M}" for time in times] for times in (was, now)
            )
            later_h, port = (
                round((now[1] - was[1]) / timedelta(hours=1), 2),
                record.calls[number].port,
            )
            yield Retimed(number, port, arrived, arrives, left, leaves, later_h)
