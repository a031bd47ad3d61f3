"""Settle which rows under a header are cargo, before any is read. `settled` has the steps."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from operator import itemgetter

from voyagesim.formats.cargo.box_types import counted_types, is_sized
from voyagesim.formats.cargo.columns import DANGERS, GROSS, NET, Column, Layout
from voyagesim.formats.cargo.headers import is_summary, is_total, recognise
from voyagesim.formats.cargo.lines import Meaning, ReadOptions
from voyagesim.formats.cargo.values import (
    BOX_NUMBER,
    NO,
    NOTHING,
    CellError,
    box_number,
    box_weight_t,
    folded,
    is_error,
    readings,
    split_unit,
)
from voyagesim.formats.cargo.weights import LIGHTEST_TARE_T
from voyagesim.formats.faults import quoted, some
from voyagesim.formats.sheets.sheet import Marks, Row
from voyagesim.model.cargo.box import PAPERS

_COUNTS: tuple[Meaning, ...] = "count", "actual", "count_and_type"
_ADDED_UP = *_COUNTS, *GROSS, *NET, "tare", "teu", "freight", "total_freight"


def settled(layout: Layout, marks: Marks, options: ReadOptions) -> Layout:
    width = len(layout.columns)
    rows = [row if len(row[1]) >= width else _padded(row, width) for row in layout.rows]
    layout = _heed_marks(replace(layout, rows=rows), marks)
    layout = _spread_merged(layout, marks)
    layout = _join_items(layout)
    return _drop_footer(layout, options)


def _padded(row: Row, width: int) -> Row:
    return row[0], row[1] + [""] * (width - len(row[1]))


def _leave_out(layout: Layout, rows: list[Row], why: str, warning: str) -> Layout:
    if not rows:
        return layout
    named = some([f"row {n} {quoted(' '.join(filter(None, cells)))}" for n, cells in rows], 3)
    return replace(
        layout,
        left_out=layout.left_out | {number: why for number, _ in rows},
        warnings=(*layout.warnings, f"{warning}: {named}"),
    )


def _heed_marks(layout: Layout, marks: Marks) -> Layout:
    """Leave out the rows that are struck through. Warn of other struck cells and hidden rows."""
    if not (marks.struck or marks.hidden):
        return layout
    struck, hidden = {(row, column) for row, column in marks.struck}, set(marks.hidden)
    used = [column for column in layout.columns if column.meaning]
    gone, partly = [], []
    for number, cells in layout.rows:
        filled = [column for column in used if cells[column.position]]
        through = [column for column in filled if (number, column.position) in struck]
        if 2 * len(through) > len(filled):
            gone.append((number, cells))
        else:
            partly += [f"row {number}, {column.name}" for column in through]
    unseen = [f"row {number}" for number, _ in layout.rows if number in hidden]
    warnings = [
        f"{treatment}: {some(places)}"
        for treatment, places in (
            ("text that is struck through is read; delete it if it does not hold", partly),
            ("hidden rows are read like the rest; delete any that do not sail", unseen),
        )
        if places
    ]
    layout = replace(layout, warnings=(*layout.warnings, *warnings))
    return _leave_out(layout, gone, "struck through", "rows that are struck through are left out")


def _spread_merged(layout: Layout, marks: Marks) -> Layout:
    """Give a merged cell to each of its rows, unless it may be their total."""
    rows, faults = layout.rows, []
    ids = [column.position for column in layout.of("id")]
    spans = [
        (rows[bisect_left(rows, top, key=_number) : bisect_right(rows, end, key=_number)], at)
        for top, end, at in marks.merged
        if top > layout.header[0] and at < len(layout.columns)
    ]
    # Figures come last, because they depend on whether their rows are one box.
    for span, at in sorted(spans, key=lambda span: layout.columns[span[1]].meaning in _ADDED_UP):
        if len(span) < 2 or not (text := span[0][1][at]):
            continue
        column = layout.columns[at]
        numbers = {cells[p] for _, cells in span for p in ids[:1]}
        if column.meaning in _ADDED_UP and not (len(numbers) == 1 and box_number(*numbers)):
            if (share := _share(layout, column, span)) is None:
                faults.append(
                    f"row {span[0][0]}, {column.name}: {quoted(text)} is merged down to row "
                    f"{span[-1][0]}, and may be the total; unmerge it, and give each row its own"
                )
            text = text if share is None else share
        for _, cells in span:
            cells[at] = text
    return replace(layout, faults=(*layout.faults, *faults))


_number = itemgetter(0)


def _share(layout: Layout, column: Column, span: list[Row]) -> str | None:
    """Return what each row takes of a merged figure, or None if that is in doubt."""
    text = span[0][1][column.position]
    if folded(text) in NO or is_error(text):
        return text
    if column.meaning in _COUNTS:  # of a booking whose boxes have a row each
        if column.box_type or column.port or not layout.of("id"):
            return None
        try:
            ((code, count),) = counted_types(text)
        except (CellError, ValueError):
            return "1" if readings(text) == (len(span),) else None
        return f"1x{code}" if count == len(span) else None
    others = [other for other in layout.of(*GROSS) if other != column]
    is_weighed = any(all(cells[other.position] for _, cells in span) for other in others)
    if column.meaning == "teu" or (is_weighed and column.meaning in (*GROSS, *NET, "tare")):
        return ""
    number, unit = split_unit(text)
    weight_t = box_weight_t(number, unit or column.unit or "kg") or box_weight_t(number, "t")
    is_too_light = weight_t and weight_t < LIGHTEST_TARE_T * len(span)
    return text if is_too_light and column.meaning in ("weight", "tare") else None


def _join_items(layout: Layout) -> Layout:
    """Find the rows that only add a dangerous item to a box of an earlier row."""
    dangers = [column.position for column in layout.of(*DANGERS)]
    if not dangers or layout.is_export:  # which has each box at each departure
        return layout
    # An item may have a net weight and papers of its own.
    own = *DANGERS, *PAPERS, *(NET if layout.of(*GROSS) else ())
    of_box = [c.position for c in layout.columns if c.meaning and c.meaning not in own]
    at = next((column.position for column in layout.of("id")), None)
    declared = itemgetter(*dangers, dangers[0])
    first: dict[str, Row] = {}
    further: dict[int, list[Row]] = defaultdict(list)
    last = None
    for row in layout.rows:
        if row[0] in layout.left_out:
            continue
        cells = row[1]
        text = "" if at is None else cells[at]
        box = first.setdefault(text.upper().replace(" ", ""), row) if text else last
        is_item = box and box is not row and _declares(declared(cells))
        if box and is_item and (not text or box_number(text)):
            told = [p for p in of_box if p != at and folded(cells[p]) not in NOTHING]
            if all(folded(cells[p]) == folded(box[1][p]) for p in told) if text else not told:
                further[box[0]].append(row)
                last = box
                continue
        last = row
    joined = {n: f"more goods in the box of row {box}" for box in further for n, _ in further[box]}
    return replace(layout, further=further, left_out=layout.left_out | joined)


@lru_cache(maxsize=1024)
def _declares(cells: tuple[str, ...]) -> bool:
    return any(map(str.isdigit, "".join(cell for cell in cells if folded(cell) not in NO)))


def _drop_footer(layout: Layout, options: ReadOptions) -> Layout:
    """Leave out a summary under the list. A row that may be a box stays, to be read or refused."""
    rows = layout.rows
    if layout.is_matrix or not (layout.of("to") or layout.of("id")):
        return layout
    numbered = _any_in(layout, ("id",), lambda cell: bool(BOX_NUMBER.fullmatch(cell)))
    routed = _any_in(layout, ("to",), _may_be_a_port)
    sized = _any_in(layout, ("size", "type"), is_sized)
    end = next((n for n in range(len(rows), 0, -1) if numbered(rows[n - 1][1])), 0)
    # Under a heading such as "Summary", even rows with ports and sizes are no cargo.
    headed = (n for n in range(end, len(rows)) if n and _is_heading(rows[n][1]))
    stop = next(headed, len(rows))
    end = next((n for n in range(stop, end, -1) if routed(rows[n - 1][1])), end)
    footer, is_closed = [], False
    is_routed = bool(layout.of("to")) and not options.discharge_port
    for n in range(end or len(rows), len(rows)):
        number, cells = rows[n]
        is_closed |= any(map(is_total, cells)) or (is_routed and number > rows[n - 1][0] + 1)
        is_bare = is_routed and bool(layout.of("size", "type")) and not sized(cells)
        if (n >= stop or is_closed or is_bare) and number not in layout.left_out:
            footer.append(rows[n])
    why_not = classifier(layout)
    footer = [row for row in footer if not why_not(row[1])]
    warning = "rows under the list are taken as its summary, and are left out"
    return _leave_out(layout, footer, "summary", warning)


def _any_in(
    layout: Layout, meanings: tuple[Meaning, ...], test: Callable[[str], bool]
) -> Callable[[list[str]], bool]:
    positions = [column.position for column in layout.of(*meanings)]
    return lambda cells: any(test(cells[at]) or is_error(cells[at]) for at in positions)


def _is_heading(cells: list[str]) -> bool:
    return cells.count("") == len(cells) - 1 and is_summary("".join(cells))


def classifier(layout: Layout) -> Callable[[list[str]], str]:
    """Return a function that says why a row is no cargo, or gives "" if it is."""
    keys = [c.position for c in layout.of("id", "from", "to", "size", "type", "count_and_type")]
    ports = [found[0].position for found in (layout.of("from"), layout.of("to")) if found]
    figures = [column.position for column in layout.of(*GROSS, *NET, "count", "actual", "teu")]
    header, is_matrix = layout.header[1], layout.is_matrix

    def why_not(cells: list[str]) -> str:
        if cells == header or (is_matrix and len(header) > 2 and cells[1:] == header[1:]):
            return "the header again"
        if _is_totals(cells, keys, ports):
            return "totals"
        for at in figures:
            if cells[at].isdecimal() or readings(split_unit(cells[at])[0]) or is_error(cells[at]):
                return ""
        if _translates_header(cells, layout):
            return "the header again"
        return "no cargo" if _is_note(cells, keys, figures) else ""

    return why_not


def _translates_header(cells: list[str], layout: Layout) -> bool:
    names = ((column, recognise(cells[column.position])) for column in layout.columns)
    return sum(name.meaning == c.meaning for c, name in names if name) > 1


def _is_totals(cells: list[str], keys: list[int], ports: list[int]) -> bool:
    """Say whether a row holds totals. It must lack a port, as a shipper may be called Total."""
    if ports and all(map(_may_be_a_port, map(cells.__getitem__, ports))):
        return False
    if any(BOX_NUMBER.fullmatch(cells[position]) for position in keys):
        return False
    return any(map(is_total, cells))


@lru_cache(maxsize=1024)
def _may_be_a_port(cell: str) -> bool:
    return bool(cell) and not is_total(cell)


def _is_note(cells: list[str], keys: list[int], figures: list[int]) -> bool:
    """Say whether a row with no figure is a note, such as a signature: no box number or size."""
    if any(
        BOX_NUMBER.fullmatch(cells[p]) or is_sized(cells[p]) or is_error(cells[p]) for p in keys
    ):
        return False
    return (
        sum(map(bool, cells)) == 1
        or sum(bool(cells[p]) for p in (*keys, *figures)) < 2
        or (all(":" in cell or "：" in cell for cell in cells if cell))
    )
