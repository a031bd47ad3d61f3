"""A voyage's hours as dates and times. They are local time, from midnight on the start date."""

from datetime import date, datetime

from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.record import Record
from voyagesim.model.river.dates import time_at

_MONTHS = "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"
_LONGEST_WITHOUT_YEAR_H = 365 * 24


def day_text(when: date, say: Words = ENGLISH, *, year: bool = False) -> str:
    day = say("{day} {month}", day=when.day, month=say(_MONTHS[when.month - 1]))
    return say("{day} {year}", day=day, year=when.year) if year else day


class Calendar:
    def __init__(self, record: Record, say: Words = ENGLISH) -> None:
        self._start, self._say = record.scenario.start_date, say
        self._needs_year = record.kpis.hours > _LONGEST_WITHOUT_YEAR_H

    def day(self, hours: float, *, year: bool = False) -> str:
        return day_text(self._time(hours), self._say, year=year or self._needs_year)

    def clock(self, hours: float) -> str:
        return f"{self._time(hours):%H:%M}"

    def moment(self, hours: float) -> str:
        return f"{self.day(hours)} {self.clock(hours)}"

    def clock_since(self, earlier_h: float, hours: float) -> str:
        """Write a time with the days since `earlier_h`: 02:10+1 is on the next day."""
        days = (self._time(hours).date() - self._time(earlier_h).date()).days
        return self.clock(hours) + (f"+{days}" if days else "")

    def _time(self, hours: float) -> datetime:
        return time_at(self._start, round(hours * 60) / 60)
