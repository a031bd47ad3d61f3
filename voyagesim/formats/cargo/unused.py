"""Account for all that a sheet holds and the reader does not use.

Each such thing is listed. One that may bear on safety, or on what sails, is also warned of.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from voyagesim.formats.cargo import values
from voyagesim.formats.cargo.box_types import box_type, is_sized, type_group
from voyagesim.formats.cargo.columns import DANGERS, GROSS, NET, Column, Layout
from voyagesim.formats.cargo.lines import Meaning, ReadOptions
from voyagesim.formats.cargo.looks import Held, is_flag, is_tonnage, is_type_word
from voyagesim.formats.cargo.status import mentions_cancelling
from voyagesim.formats.cargo.values import BOX_NUMBER, NO, CellError, folded
from voyagesim.formats.cargo.vocabulary import hints
from voyagesim.formats.data.builtin import port_key
from voyagesim.formats.faults import quoted, some
from voyagesim.formats.sheets.sheet import Sheet, column_letter

# Each matter of safety: the columns that tell of it, and the types of box that it goes with.
TOLD_BY: dict[str, tuple[Meaning, ...]] = {
    "dimension": ("over_height", "over_width", "over_length", "out_of_gauge"),
    "class": DANGERS,
    "temperature": ("temperature", "reefer"),
}
_TYPE_GROUPS = {"dimension": {"U", "P"}, "class": {"T", "K"}, "temperature": {"R", "H"}}
_IN_HEADER, _IN_VALUE = hints("header"), hints("value")
_STATUS = re.compile("status|状态")
_STANDS = re.compile("confirmed|active|valid|firm|有效|确认")
_DELETE = "delete any row that does not sail"
_FIGURE = re.compile(r"\d+(?:\.\d+)?")
_IMDG_CLASS = re.compile(r"[3789]|1\.[1-6][a-s]?|[24]\.[1-3]|[56]\.[12]")
_SAMPLE = 200  # rows


@lru_cache(maxsize=4096)
def topic_of(text: str) -> str | None:
    """Return the matter of safety that free text seems to speak of."""
    text = folded(text)
    return next((topic for topic, hint in _IN_VALUE.items() if hint.search(text)), None)


def with_columns_accounted(
    layout: Layout, unread: Iterable[tuple[Column, Held]], options: ReadOptions
) -> Layout:
    """List the unused columns that hold values, and warn of those that seem to matter."""
    unread = list(unread)
    doubts = (_suspicion(column, held, layout, options) for column, held in unread)
    return replace(
        layout,
        warnings=(*layout.warnings, *filter(None, doubts)),
        unused=(*layout.unused, *(column.name for column, held in unread if held)),
    )


def with_rest_accounted(layout: Layout, sheet: Sheet, others: Sequence[Sheet]) -> Layout:
    """List the title, the notes on cells and the other sheets, and warn as for a column."""
    unused, warnings = [], list(sheet.marks.doubts)
    for place, texts in _outside(layout, sheet, [] if layout.is_export else others):
        unused.append(place)
        telling = (t for t in texts if BOX_NUMBER.fullmatch(t) or topic_of(t))
        if found := [*map(quoted, islice(telling, 3))]:
            warnings.append(
                f"{place} is not read, but holds {some(found)}; put what matters into the list"
            )
    return replace(layout, unused=(*layout.unused, *unused), warnings=(*layout.warnings, *warnings))


def _outside(
    layout: Layout, sheet: Sheet, others: Sequence[Sheet]
) -> Iterator[tuple[str, Iterable[str]]]:
    if layout.title:
        yield "the text above the header", (cell for _, cells in layout.title for cell in cells)
    for row, column, text in sheet.marks.notes:
        yield f"the note on cell {column_letter(column)}{row}", [text]
    for other in others:
        if other.rows or other.is_hidden:
            place = f"{'hidden ' * other.is_hidden}sheet {other.name!r}"
            yield place, (cell for _, cells in other.rows[:_SAMPLE] for cell in cells)


def _suspicion(column: Column, held: Held, layout: Layout, options: ReadOptions) -> str | None:
    text = "\n".join(held)  # one search is much quicker than one for each value
    if mentions_cancelling(text):
        found, remedy = [*filter(mentions_cancelling, held)], _DELETE
    elif found := held.untold_classes(layout):
        remedy = "give that in a column of its own: F/E, Live reefer, IMDG class or OOG"
    elif meaning := _likely_meaning(column, held, layout, options):
        found, remedy = list(held), f'columns.{meaning}="{column.letter}" reads it as {meaning}'
    elif _may_withdraw(column, held):
        found, remedy = list(held), _DELETE
    elif unsafe := next(_matters_of_safety(column, held, text, layout), None):
        topic, found = unsafe
        meaning = "imdg" if topic == "class" else TOLD_BY[topic][0]
        remedy = (
            f"if that is a {topic}, the stow may be unsafe; give it in a column of its own, "
            f'or name this one, as in columns.{meaning}="{column.letter}"'
        )
    else:
        return None
    return f"{column.name} is not used, but holds {some([*map(quoted, found)], 3)}; {remedy}"


def _matters_of_safety(
    column: Column, held: Held, text: str, layout: Layout
) -> Iterator[tuple[str, list[str]]]:
    """Yield each matter that a column seems to speak of, with the cells that no other column tells.

    The signs are its header, words in it, the form of its values, and the boxes that have one.
    """
    at, header = column.position, column.header.replace("_", " ")

    def rows() -> Iterator[tuple[str, list[str]]]:
        found = ((folded(cells[at]), cells) for _, cells in layout.rows if at < len(cells))
        return ((cell, cells) for cell, cells in found if cell not in NO and cell != column.header)

    is_ship_number = held.only(re.compile(r"\d{7}").fullmatch)
    for topic, in_value in _IN_VALUE.items():
        is_headed = _IN_HEADER[topic].search(header) and not is_ship_number
        if is_headed or _looks_like(topic, held, layout, islice(rows(), _SAMPLE)):
            said = ((cell, cell, cells) for cell, cells in rows())
        elif in_value.search(text):
            said = (
                (cell, hint[0], cells) for cell, cells in rows() for hint in in_value.finditer(cell)
            )
        else:
            continue
        told = [other.position for other in layout.of(*TOLD_BY[topic])]
        untold = (cell for cell, hint, cells in said if not _is_told(hint, cells, told))
        if found := list(dict.fromkeys(islice(untold, _SAMPLE))):
            yield topic, found


def _looks_like(
    topic: str, held: Held, layout: Layout, rows: Iterable[tuple[str, list[str]]]
) -> bool:
    """Say whether figures under an unknown header are those of a matter of safety."""
    given = Held({text: times for text, times in held.most_common(_SAMPLE) if text not in NO})
    if not given.only(re.compile(r"[-+]?\d{1,4}([.,]\d+)?[a-z]{0,2}").fullmatch):
        return False
    if topic == "temperature" and given.share(lambda text: text.startswith("-")) >= 0.5:
        return True
    is_sparse = held.total() - sum(held[text] for text in NO) < len(layout.rows)
    if topic == "class" and given.only(_IMDG_CLASS.fullmatch):
        return is_sparse or bool(given.share(lambda text: "." in text))
    types = [column.position for column in layout.of("type", "size")]
    return is_sparse and all(_groups(cells, types) & _TYPE_GROUPS[topic] for _, cells in rows)


def _groups(cells: list[str], positions: list[int]) -> set[str]:
    found = set()
    for at in positions:
        with suppress(CellError, IndexError):
            found.add(type_group(box_type(cells[at], 40).iso_type()))
    return found


def _is_told(hint: str, cells: list[str], positions: list[int]) -> bool:
    """Say whether these cells of a row speak of the matter, with every figure of the hint."""
    told = " ".join(
        cells[at] for at in positions if at < len(cells) and folded(cells[at]) not in NO
    )
    return bool(told) and set(_FIGURE.findall(hint)) <= set(_FIGURE.findall(told))


def _likely_meaning(
    column: Column, held: Held, layout: Layout, options: ReadOptions
) -> Meaning | None:
    if column.header == "class" and held.fits("imdg"):
        return "imdg"
    if held.mostly(lambda text: is_type_word(text) and is_sized(text)):
        return "type"
    if not layout.of(*GROSS, *NET) and not options.weight_t and held.mostly(is_tonnage):
        return "weight"
    if layout.is_export or not held.are_ports(options):
        return None
    if not layout.of("from"):
        return "from"
    ends = [layout.values(other) for other in layout.of("from", "to")]
    named = [*map(port_key, layout.values(column))]
    return None if any(named == [*map(port_key, end)] for end in ends) else "to"


def _may_withdraw(column: Column, held: Held) -> bool:
    """Say whether a column may cancel bookings: an unknown status, or "confirmed" with a no."""
    if _STANDS.search(column.header) and held.only(is_flag):
        return not values.NO.isdisjoint(held)
    return bool(_STATUS.search(column.header)) and len(held) > 1 and not held.fits("status")
