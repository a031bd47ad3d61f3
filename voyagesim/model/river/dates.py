"""Hours from a scenario's start, as dates."""

from datetime import date, datetime, timedelta

_LONGEST_H = 24 * 366 * 1000  # keeps absurd delays within the calendar


def time_at(start_date: date, hours: float) -> datetime:
    start = datetime.combine(start_date, datetime.min.time())
    return start + timedelta(hours=min(hours, _LONGEST_H))
