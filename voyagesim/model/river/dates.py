"""Hours from midnight on a scenario's start date, as dates and times."""

from datetime import date, datetime, time, timedelta

_LONGEST_H = 24 * 366 * 1000  # keeps absurd delays within the calendar


def time_at(start_date: date, hours: float) -> datetime:
    return datetime.combine(start_date, time()) + timedelta(hours=min(hours, _LONGEST_H))


def hour_of(start_date: date, moment: datetime) -> float:
    return (moment - datetime.combine(start_date, time())) / timedelta(hours=1)


def in_year(day: date, year: int) -> date:
    """The same day of another year. 29 February becomes the 28th."""
    return date(year, day.month, min(day.day, 28) if day.month == 2 else day.day)
