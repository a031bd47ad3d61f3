"""What every export says in the same way: load ports, verified weights and times."""

from collections.abc import Callable
from datetime import datetime
from typing import NamedTuple

from voyagesim.model.cargo.box import Box
from voyagesim.model.results.record import Record
from voyagesim.model.river.dates import time_at
from voyagesim.simulation.navigation.expected import expected_times


class PaperTimes(NamedTuple):
    arrives: datetime
    leaves: datetime
    earliest: datetime  # of her arrival, as is the next
    latest: datetime


def load_ports(record: Record) -> Callable[[Box], str | None]:
    """Return a function that gives a box's load port, also for boxes on board at the start."""
    earlier = {box.id: box.origin for box in record.scenario.on_board}
    return lambda box: record.calls[box.origin].port if box.origin >= 0 else earlier.get(box.id)


def is_verified(record: Record, box: Box) -> bool:
    """Say whether a box's weight is a verified gross mass, and not one drawn by chance."""
    return box.vgm and (box.origin < 0 or not record.scenario.uncertainty.weight_cv)


def paper_times(record: Record, number: int) -> PaperTimes:
    """Return the times of a call as they are expected, and not as one run drew them."""
    times = expected_times(record)[number]
    hours = times.arrive_h, times.depart_h, times.earliest_h, times.latest_h
    return PaperTimes(*(minute_at(record, each) for each in hours))


def minute_at(record: Record, hours: float) -> datetime:
    """Return the date and time of an hour of the voyage, to the nearest minute."""
    return time_at(record.scenario.start_date, hours + 1 / 120).replace(second=0, microsecond=0)
