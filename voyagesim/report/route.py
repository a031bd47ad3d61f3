"""Which of a record's calls are departures."""

from collections import defaultdict
from itertools import groupby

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
