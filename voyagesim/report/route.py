"""Which of a record's calls are departures, and the draft that each may have."""

from collections import defaultdict
from itertools import groupby

from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.model.results.record import Record


def sails_on(record: Record, number: int) -> bool:
    """Say whether the ship leaves this call, which she does unless it is her last."""
    following = record.calls[number + 1 : number + 2]
    return any(after.ship == record.calls[number].ship for after in following)


def departures(record: Record) -> list[list[int]]:
    """List, for each port of the route in order, the numbers of the calls that leave it."""
    by_place: dict[int, list[int]] = defaultdict(list)
    for _, numbers in groupby(range(len(record.calls)), lambda n: record.calls[n].ship):
        for step, number in enumerate(list(numbers)[:-1]):
            by_place[step % len(record.scenario.loop)].append(number)
    return list(by_place.values())


def draft_limits(record: Record) -> dict[int, tuple[float, str]]:
    """Map each departure's number to its draft limit and place. It is empty with no hull."""
    hull = record.scenario.vessel.hull
    calls = enumerate(record.calls)
    return {n: binding_draft(hull, c.limits) for n, c in calls if hull and sails_on(record, n)}


def least_draft_to_spare(record: Record) -> tuple[float, str] | None:
    """The smallest margin of any departure, and the place that sets its limit."""
    margins = (
        (limit_m - afloat.draft_m, place)
        for number, (limit_m, place) in draft_limits(record).items()
        if (afloat := record.calls[number].condition.afloat)
    )
    return min(margins, default=None)
