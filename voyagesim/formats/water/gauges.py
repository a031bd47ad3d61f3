"""Read a gauge's daily levels."""

import re
from datetime import date
from itertools import pairwise
from pathlib import Path

from voyagesim.formats.cargo.values import folded
from voyagesim.formats.cargo.weeks import is_headed
from voyagesim.formats.faults import quoted, refusal, suggest
from voyagesim.formats.water.sheet import DATE, DatedSheet, Source
from voyagesim.model.errors import InputError
from voyagesim.model.river.series import Series
from voyagesim.model.table import Name

_MOST_LEAP_M = 15  # from one reading to the next, and a metre more for each day between


class GaugeSource(Source):
    column: Name | None = None
    """The header of the readings. By default it is the gauge's name, or else the only column."""
    date_column: Name | None = None
    """The header of the dates. By default it is date, day, Datum, 日期 or the like."""


def read_gauge(source: GaugeSource, name: str, folder: Path) -> Series:
    def is_date(cell: str) -> bool:
        named = source.date_column
        return _bare(cell) == _bare(named) if named else is_headed(cell, DATE)

    wanted = 'head the dates "date", or name their column with date_column'
    sheet = DatedSheet(source, folder, is_date, wanted)
    dates = [at for at, header in enumerate(sheet.header) if is_date(header)]
    dates.sort(key=lambda at: is_headed(sheet.header[at], "time|时间"))
    column = _column(sheet, source.column, name, dates)
    levels_m = sheet.lengths_m(column)
    if not levels_m:
        header = quoted(sheet.header[column])
        raise InputError(f"{sheet.where}: column {header} has no reading; name another column")
    days = sheet.days(dates[0], levels_m)
    faults = []
    for one, other in pairwise(sorted(days, key=days.__getitem__)):
        apart, leap_m = (days[other] - days[one]).days, abs(levels_m[other] - levels_m[one])
        if leap_m and not apart:
            cause = f"differs from row {one}, which is also for {days[one]}; give one reading a day"
            faults.append(f"{sheet.place(other, column)} {cause}")
        elif leap_m > _MOST_LEAP_M + apart:
            cause = f"is {leap_m:,.0f} m from the reading in row {one}"
            remedy = 'leave a gap blank, or set unit = "cm"'
            faults.append(f"{sheet.place(other, column)} {cause}; {remedy}")
    if faults:
        raise refusal(sheet.where, faults)
    readings_m: dict[date, float] = {days[row]: level_m for row, level_m in levels_m.items()}
    return Series.of(readings_m)


def _column(sheet: DatedSheet, asked: str | None, name: str, dates: list[int]) -> int:
    headers = {at: header for at, header in enumerate(sheet.header) if header and at not in dates}
    for plain in folded, _bare, _without_unit:
        found = [at for at, header in headers.items() if plain(header) == plain(asked or name)]
        if len(found) > 1:
            raise InputError(f"{sheet.where}: has two columns {quoted(asked or name)}; rename one")
        if found:
            return found[0]
    if len(headers) == 1 and not asked:
        return next(iter(headers))
    remedy = suggest(asked or name, list(headers.values())) if headers else "add it"
    raise InputError(f"{sheet.where}: has no column {quoted(asked or name)}; set column: {remedy}")


def _bare(header: str) -> str:
    return re.sub(r"[\W_]", "", folded(header))


def _without_unit(header: str) -> str:
    return _bare(re.sub(r"[(\[].*|[ _]c?m$", "", folded(header)))
