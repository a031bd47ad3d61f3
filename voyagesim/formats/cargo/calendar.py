"""Dates and weeks as people write them."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from typing import NamedTuple, TypeVar, get_args

from voyagesim.formats.cargo.lines import DateOrder
from voyagesim.formats.cargo.values import CellError

_MONTHS = "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"
_TIME = re.compile(r"(t|\s+|(?<=日))([上下]午 ?)?\d{1,2}[:时]\d\d.*")
_WEEK_WORD = r"(?:weeks?|wk|cw|kw|ww|w|第)"
_YEAR_AND_WEEK = re.compile(rf"(\d{{4}}|\d\d(?= ?-?{_WEEK_WORD}))\D*(\d\d?)[周週]?")
_WEEK_AND_YEAR = re.compile(r"\D*(\d\d?)\D+(\d{4})")
_WEEK = re.compile(rf"{_WEEK_WORD}?[ .#-]*(\d{{1,3}}) ?[周週]?")
_DIGITS = "一二三四五六七八九"
_SPREADSHEET_DAY_0 = date(1899, 12, 30)

Read = TypeVar("Read")


class When(NamedTuple):
    week: int  # counted from the start of the calendar, unless it is `bare`
    weekday: int | None = None  # Monday is 1
    bare: bool = False  # a week's number with no year


def when(text: str, order: DateOrder, of_weeks: bool) -> When:
    """Read a folded cell. `order` settles a date in figures, unless its year comes first in full.

    In a column `of_weeks`, a number alone is that of a week.
    """
    text = _plain(text)
    of_weeks = of_weeks or bool(re.search(rf"(?<![a-z]){_WEEK_WORD} ?\d|\d ?[周週]", text))
    try:
        return (_week(text) if of_weeks else None) or _on(_date(text, order))
    except CellError:
        raise
    except (ValueError, OverflowError):
        raise CellError("is no date or week; write it as 2026-01-31 or 2026-W05") from None


def day_of(text: str, order: DateOrder) -> date:
    """Read a folded cell that must be a date."""
    try:
        day = _date(_plain(text), order)
        _on(day)
    except CellError:
        raise
    except (ValueError, OverflowError):
        raise CellError("is no date; write it as 2026-01-31") from None
    return day


def in_one_order(
    texts: Sequence[str], order: DateOrder | None, read: Callable[[str, DateOrder], Read]
) -> tuple[dict[str, Read], dict[str, str]]:
    """Read a column's cells in the one order that fits them all. Returns them, and any faults."""
    tried = {
        each: _in_order(texts, each, read) for each in ([order] if order else get_args(DateOrder))
    }
    fitting = {each: values for each, (values, faults) in tried.items() if not faults}
    if not fitting:
        return min(tried.values(), key=lambda outcome: len(outcome[1]))
    values, *others = fitting.values()
    for text in texts:
        if any(other[text] != values[text] for other in others):
            orders = " or ".join(f'"{each}"' for each in fitting)
            return {}, {text: f"can be read in more than one way; set date_order to {orders}"}
    return values, {}


def _in_order(
    texts: Sequence[str], order: DateOrder, read: Callable[[str, DateOrder], Read]
) -> tuple[dict[str, Read], dict[str, str]]:
    values, faults = {}, {}
    for text in texts:
        try:
            values[text] = read(text, order)
        except CellError as error:
            faults[text] = str(error)
    return values, faults


def _plain(text: str) -> str:
    return re.sub(f"[{_DIGITS}十]+(?=[周週月日])", _chinese_number, _TIME.sub("", text)).strip()


def _on(day: date) -> When:
    if not 1900 <= day.year <= 2200:
        raise ValueError
    return When((day.toordinal() - 1) // 7, day.isoweekday())


def _week(text: str) -> When | None:
    if re.fullmatch(r"\d+(\.0+|(\.\d+)?e\+0?\d)", text) and float(text).is_integer():
        text = str(int(float(text)))  # as a spreadsheet formats a number
    if found := _WEEK.fullmatch(text):
        return When(int(found[1]), bare=True)
    if found := _YEAR_AND_WEEK.fullmatch(text):
        year, week = map(int, found.groups())
    elif found := _WEEK_AND_YEAR.fullmatch(text):
        week, year = map(int, found.groups())
    else:
        return None
    is_day = (text.isdigit() and len(text) == 5) or any(month in text for month in _MONTHS)
    return None if is_day else When(_on(date.fromisocalendar(_in_full(year), week, 1)).week)


def _date(text: str, order: DateOrder) -> date:
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return _SPREADSHEET_DAY_0 + timedelta(int(text[:5]))
    if re.fullmatch(r"(19|20)\d{6}", text):
        return date.fromisoformat(text)
    numbers = re.findall(r"\d+", text)
    months = [n for n, month in enumerate(_MONTHS, 1) if month in text]
    if len(numbers) + len(months) == 2:
        raise CellError("is not a whole date; give its day, month and year, as in 2026-01-31")
    if len(numbers) + len(months) != 3:
        raise ValueError
    if len(numbers[0]) == 4 or "年" in text:
        order = "ymd"
    elif months:
        order = "dmy"
    if months:
        numbers.insert(1, str(months[0]))
    year, month, day = (int(numbers[order.index(part)]) for part in "ymd")
    return date(_in_full(year), month, day)


def _in_full(year: int) -> int:
    return year + 2000 if year < 100 else year


def _chinese_number(found: re.Match[str]) -> str:
    tens, ten, ones = found[0].rpartition("十")
    value = {"": 0} | {digit: n for n, digit in enumerate(_DIGITS, 1)}
    if tens not in value or ones not in value:
        return found[0]
    return str(10 * (value[tens] or bool(ten)) + value[ones])
