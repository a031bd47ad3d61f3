"""Hours from a scenario's start, as dates."""

from datetime import date, datetime, timedelta

_LONGEST_H = 24 * 366 * 1000  # keeps absurd delays within the calendar


def time_at(start_date: date, hours: float) -> datetime:
    start = datetime.combine(start_date, datetime.min.time())
    return start + timedelta(hours=min(hours, _LONGEST_H))


def month_by_month(start_date: date, from_h: float, to_h: float) -> list[datetime]:
    """The first moment of a spell in each month that it touches. A year of them is enough."""
    times, end = [time_at(start_date, from_h)], time_at(start_date, to_h)
    while len(times) < 12:
        years, month = divmod(times[-1].month, 12)
        turn = datetime(times[-1].year + years, month + 1, 1)
        if turn >= end:
            break
        times.append(turn)
    return times
