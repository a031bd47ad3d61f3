"""Find the week of each row of a list. A fault here stops only those who need the weeks."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from voyagesim.formats.cargo.calendar import When, in_one_order, when
from voyagesim.formats.cargo.columns import Column, Layout
from voyagesim.formats.cargo.lines import CargoLine, CargoList, DateOrder, ReadOptions
from voyagesim.formats.cargo.values import NOTHING, CellError, folded
from voyagesim.formats.faults import quoted, refusal
from voyagesim.model.errors import InputError

_WEEKS = (
    r"(iso|calendar|year|sailing|booking|etd)?(week|wk)"
    r"(no|nr|num|number|of|commencing|starting|start|beginning|ending)?|cw|kw"
    r"|(年|自然|开航)?[周週][次数數别別序]?|第几周"
)
_HEADERS = (  # the preferred first, since a box is booked some time before it sails
    r"etd|atd|(etd|sail|sailing|departure|loading|load|shipment|shipping|ship|onboard|voyage)date"
    r"|船期|(预计)?(开航|開航|开船|离港|装船|裝船|出运|发运)(日期?|时间)",
    _WEEKS,
    r"date|(booking|booked|order)(date|on)|dateofbooking|日期|(订舱|訂艙|下单)(日期|时间)",
)
_OF_TIME = re.compile(r"date|week|time|\bet[ad]\b|日期|时间|周")
_COUNTS = re.compile(r"\d|.[周週]")  # which "Monday" and 周一 do not
_OFF = 'set columns.date="" if the list is for one sailing'


def with_date_column(layout: Layout, options: ReadOptions) -> Layout:
    """Give the meaning "date" to the column that best says when a row sails."""
    if "date" in options.columns:
        return layout
    free = [column for column in layout.columns if not column.meaning]
    for names in _HEADERS:
        for column in free:
            if is_headed(column.header, names) and any(map(_COUNTS.search, layout.tally(column))):
                columns = list(layout.columns)
                columns[column.position] = replace(column, meaning="date")
                return replace(layout, columns=columns)
    return layout


def is_headed(header: str, names: str) -> bool:
    """Try the header with no note in brackets, and each language of it alone."""
    bare = re.sub(r"[(\[【].*?[)\]】]|[\W_]", "", folded(header))
    parts = bare, re.sub(r"[\0-\x7f]", "", bare), re.sub(r"[^\0-\x7f]", "", bare)
    return any(re.fullmatch(names, part) for part in parts)


def dated(cargo: CargoList, layout: Layout, options: ReadOptions) -> CargoList:
    """Add each line's week, or else the faults that hide it. `options.week` keeps one week."""
    if columns := layout.of("date"):
        cargo = _with_weeks(cargo, layout, columns[0], options)
        _refuse_twins(cargo)
    elif "date" not in options.columns:
        cargo = replace(cargo, warnings=(*cargo.warnings, *_unused_dates(layout)))
    weeks = {line.week for line in cargo.lines if line.week is not None}
    if options.week:
        return _one_week(cargo, weeks, options.week)
    if cargo.date_faults:
        said = f"may hold several weeks: {cargo.date_faults[0]}"
    elif len(weeks) > 1:
        said = f"holds {max(weeks) - min(weeks) + 1} weeks of bookings, by {columns[0].name}"
    else:
        return cargo
    return replace(cargo, warnings=(*cargo.warnings, said))


def _with_weeks(
    cargo: CargoList, layout: Layout, column: Column, options: ReadOptions
) -> CargoList:
    at = column.position
    rows = {f"row {n}": folded(cells[at]) if at < len(cells) else "" for n, cells in layout.rows}
    texts = {line.place: rows[line.place] for line in cargo.lines}
    first_in = {text: place for place, text in reversed(texts.items())}
    read, faults = _read(list(dict.fromkeys(texts.values())), column, options.date_order)
    if faults:
        said = (f"{first_in[t]}, {column.name}: {quoted(t)} {cause}" for t, cause in faults.items())
        is_asked = "date" in options.columns or bool(options.date_order)
        return replace(
            cargo,
            date_faults=tuple(said) if len(first_in) > 1 else (),
            needs_weeks=is_asked or len({time.week for time in read.values()}) > 1,
        )
    lines = (_on(line, read[texts[line.place]]) for line in cargo.lines)
    return replace(cargo, lines=tuple(lines))


def _on(line: CargoLine, time: When) -> CargoLine:
    return replace(line, week=time.week, weekday=time.weekday)


def _read(
    texts: list[str], column: Column, order: DateOrder | None
) -> tuple[dict[str, When], dict[str, str]]:
    of_weeks = is_headed(column.header, _WEEKS)

    def one(text: str, order: DateOrder) -> When:
        try:
            if text in NOTHING:
                raise CellError("is blank; give every row its date or week")
            return when(text[:100], order, of_weeks)
        except CellError as error:
            raise CellError(f"{error}, or {_OFF}") from None

    read, faults = in_one_order(texts, order, one)
    return read, faults or dict(_without_years(read))


def _without_years(read: Mapping[str, When]) -> Iterator[tuple[str, str]]:
    """Find weeks that need a year: among some that have one, or on both sides of New Year."""
    bare = {time.week: text for text, time in read.items() if time.bare}
    leaps = [low for low, high in pairwise(sorted(bare)) if high - low > 26 and high <= 53]
    if bare and (leaps or not all(time.bare for time in read.values())):
        yield bare[min(bare)], "may be of another year than the rest; write it as 2026-W05"


def _unused_dates(layout: Layout) -> Iterator[str]:
    """Name a column of several weeks whose header does not say that the rows sail then."""
    for column in layout.columns:
        if not column.meaning and _OF_TIME.search(column.header):
            with suppress(CellError):
                if len({when(text, "dmy", False).week for text in layout.tally(column)}) > 1:
                    yield (
                        f"{column.name} holds several weeks, and is not used; if it says when "
                        f'each row sails, set columns.date="{column.letter}"'
                    )


def _refuse_twins(cargo: CargoList) -> None:
    """A box may come back in another week, but not in the same one."""
    seen: dict[tuple[str, int | None], str] = {}
    faults = [
        f"{line.place}: box {quoted(line.id)} is also in {first}; give each box one row a week"
        for line in cargo.lines
        if line.id and (first := seen.setdefault((line.id, line.week), line.place)) != line.place
    ]
    if faults:
        raise refusal(cargo.path, cargo.date_faults or faults)


def _one_week(cargo: CargoList, weeks: set[int], number: int) -> CargoList:
    if cargo.date_faults:
        raise refusal(cargo.path, cargo.date_faults)
    if not weeks:
        remedy = 'name their column with columns.date="HEADER"'
        raise InputError(f"{cargo.path}: week: the list gives no dates or weeks; {remedy}")
    if (week := min(weeks) + number - 1) not in weeks:
        held = f"the list runs from its week 1 to its week {max(weeks) - min(weeks) + 1}"
        raise InputError(f"{cargo.path}: week: {number} has no bookings; {held}")
    kept = (line for line in cargo.lines if line.week == week)
    return replace(cargo, lines=tuple(replace(line, week=None, weekday=None) for line in kept))
