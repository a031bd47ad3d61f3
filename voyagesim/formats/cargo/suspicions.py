"""Warn of a column that stays unused, though it seems to say something of the cargo."""

import re

from voyagesim.formats.cargo import values
from voyagesim.formats.cargo.box_types import is_sized
from voyagesim.formats.cargo.columns import Column, Layout
from voyagesim.formats.cargo.lines import Meaning, ReadOptions
from voyagesim.formats.cargo.looks import Held, is_flag, is_type_word
from voyagesim.formats.cargo.status import mentions_cancelling
from voyagesim.formats.data.builtin import port_key
from voyagesim.formats.faults import quoted, some

_STATUS = re.compile("status|状态")
_STANDS = re.compile("confirmed|active|valid|firm|有效|确认")
_DELETE = "delete any row that does not sail"


def suspicion(column: Column, held: Held, layout: Layout, options: ReadOptions) -> str | None:
    if found := [text for text in held if mentions_cancelling(text)]:
        remedy = _DELETE
    elif found := held.untold_classes(layout):
        remedy = "give that in a column of its own: F/E, Live reefer, IMDG class or OOG"
    elif meaning := _likely_meaning(column, held, layout, options):
        found, remedy = list(held), f'columns.{meaning}="{column.letter}" reads it as {meaning}'
    elif _may_withdraw(column, held):
        found, remedy = list(held), _DELETE
    else:
        return None
    return f"{column.name} is not used, but holds {some([*map(quoted, found)], 3)}; {remedy}"


def _likely_meaning(
    column: Column, held: Held, layout: Layout, options: ReadOptions
) -> Meaning | None:
    if column.header == "class" and held.fits("imdg"):
        return "imdg"
    if held.mostly(lambda text: is_type_word(text) and is_sized(text)):
        return "type"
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
