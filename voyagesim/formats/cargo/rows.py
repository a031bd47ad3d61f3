"""Turn the rows of a table into cargo lines."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from voyagesim.formats.cargo import values
from voyagesim.formats.cargo.box_types import counted_types
from voyagesim.formats.cargo.columns import Column, Layout
from voyagesim.formats.cargo.kinds import KindReader, Typed
from voyagesim.formats.cargo.lines import CargoLine, Meaning, ReadOptions
from voyagesim.formats.cargo.row import Row
from voyagesim.formats.cargo.status import booking_status
from voyagesim.formats.cargo.values import MAX_NAME, CellError, folded
from voyagesim.formats.data.builtin import port_key
from voyagesim.formats.faults import quoted
from voyagesim.formats.sheets import sheet
from voyagesim.model.ship.slots import Slot

_SLOT_PARTS: tuple[Meaning, ...] = "bay", "row", "tier"


class _Part(NamedTuple):
    """Boxes that are alike. A row has several where it counts by type or by port."""

    booked: int
    actual: int | None = None
    typed: Typed | None = None
    port: str = ""


class RowReader:
    """Reads the current row as cargo lines. They are valid only if `row.faults` is empty."""

    def __init__(self, layout: Layout, options: ReadOptions) -> None:
        self.row = Row(layout)
        self.kinds = KindReader(self.row, layout, options)
        self._ports = {folded(name): known for name, known in options.ports.items()}
        self._defaults = {"from": options.load_port, "to": options.discharge_port}
        self._spread = [column for column in layout.columns if column.box_type or column.port]
        self._has_slots = bool(layout.of("slot", "bay", "row", "tier"))
        self._money = partial(values.money, decimal_point=layout.is_export)
        self._currencies: set[str] = set()
        self._first_seen: dict[str, str] = {}

    def is_cancelled(self) -> bool:
        row = self.row
        for column in row.filled("status"):
            status = row.parse(column, booking_status)
            if status == "cancelled":
                return True
            if status != "firm":
                row.note(f"{column.name} says {row.text(column)[:30]!r}, which is taken as booked")
        return any(row.parse(column, _says_cancelled) for column in row.filled("cancelled"))

    def lines(self, further: Sequence[sheet.Row]) -> list[CargoLine]:
        """Read the row. `further` rows give more of its dangerous goods."""
        row = self.row
        ids = row.filled("id")
        parts, boxes = row.once(self._booked, bool(ids))
        if not boxes:
            return []
        if box_id := self._box_id(ids[0], boxes) if ids else "":
            row.label = f"{box_id} ({row.place})"
        slot, slot_fault = self._slot() if self._has_slots else (None, "")
        freight = self._freight(boxes)
        lines = []
        for part in parts:
            origin, destination = row.once(self._trip, part.port)
            kind, dangerous = self.kinds.kind(part.typed, boxes)
            line = CargoLine(
                place=row.place,
                origin=origin,
                destination=destination,
                kind=kind,
                count=part.booked,
                actual=part.actual,
                id=box_id,
                slot=slot,
                freight=freight,
                dangerous=dangerous,
                slot_fault=slot_fault,
            )
            lines.append(line)
        if further:
            goods = self.kinds.goods_with(further)
            return [replace(x, kind=x.kind._replace(**goods), dangerous=True) for x in lines]
        return lines

    def _booked(self, has_id: bool) -> tuple[list[_Part], int]:
        """Return the parts of the row that hold boxes, and the number of boxes in all."""
        parts = [part for part in self._parts(has_id) if part.booked or part.actual]
        return parts, sum(part.booked or part.actual or 0 for part in parts)

    def _parts(self, has_id: bool) -> list[_Part]:
        row = self.row
        if self._spread:
            return [
                _Part(row.parse(c, values.whole_number) or 0, None, _heading(c), c.port)
                for c in self._spread
                if row.text(c)
            ]
        if columns := row.filled("count_and_type"):
            found = row.parse(columns[0], _counted_types) or ()
            return [_Part(count, None, (columns[0], code)) for code, count in found]
        counting = [*row.columns["count"], *row.columns["actual"], *row.columns["count_and_type"]]
        if not any(map(row.text, counting)):
            if counting and not has_id:
                row.blank(counting[0], "give a number, or 0")
                return []
            return [_Part(1)]
        self._compare("count", values.readings)
        count = row.read("count", values.whole_number)
        actual = row.read("actual", values.whole_number)
        return [_Part((count if row.columns["count"] else actual) or 0, actual)]

    def _compare(self, meaning: Meaning, worth: Callable[[str], object]) -> None:
        """Add a note if two columns of this meaning disagree."""
        if len(self.row.columns[meaning]) > 1 and (columns := self.row.filled(meaning)):
            for other in columns[1:]:
                if worth(self.row.text(other)) != worth(self.row.text(columns[0])):
                    self.row.note_rival(columns[0], other)

    def _box_id(self, column: Column, boxes: int) -> str:
        row = self.row
        box_id = values.box_number(row.parse(column, _name) or "")
        if box_id and boxes > 1:
            cause = f"is one number for {boxes} boxes"
            row.fault(column, f'{cause}; give each box a row, or set columns.id=""')
        elif box_id and not row.columns["date"]:  # else it may come back; see `weeks.py`
            first = self._first_seen.setdefault(box_id, row.place)
            if first != row.place:
                row.fault(column, f"is also in {first}; give each box one row")
        return box_id

    def _trip(self, heading: str) -> tuple[str, str]:
        return self._port("from", heading), self._port("to", heading)

    def _port(self, meaning: Meaning, heading: str) -> str:
        row, default = self.row, self._defaults[meaning]
        if heading and not row.columns[meaning]:
            name = heading
        elif row.filled(meaning):
            name = row.read(meaning, _name) or ""
            self._compare(meaning, lambda text: port_key(self._known(text)))
        else:
            name = default or ""
            if row.columns[meaning] and not default:
                option = "load_port" if meaning == "from" else "discharge_port"
                row.blank(row.columns[meaning][0], f"name the port, or set {option}")
        return self._known(name)

    def _known(self, port: str) -> str:
        return self._ports.get(folded(port), port) if self._ports else port

    def _slot(self) -> tuple[Slot | None, str]:
        """Return the row's slot, or else a fault for those callers that need a slot."""
        row = self.row
        parts = [found[0] for meaning in _SLOT_PARTS if (found := row.filled(meaning))]
        if not (columns := row.filled("slot")[:1] or parts):
            return None, ""
        if columns is parts and len(parts) < len(_SLOT_PARTS):
            return None, self._missing_part()
        text = "-".join(row.parse(column, values.without_point) or "" for column in columns)
        try:
            return values.iso_slot(text), ""
        except CellError as error:
            row.note(f"{columns[0].name} gives no slot that can be read")
            off = "slot" if columns[0].meaning == "slot" else "tier"
            cause = f'{quoted(text)} {error}, or set columns.{off}="" to plan without'
            return None, f"{row.place}, {columns[0].name}: {cause}"

    def _missing_part(self) -> str:
        row = self.row
        part = next(meaning for meaning in _SLOT_PARTS if not row.filled(meaning))
        row.note(f"the {part} is not given, so there is no slot")
        way_out = 'or set columns.tier="" to plan without'
        if columns := row.columns[part]:
            return f"{row.place}, {columns[0].name}: is blank; give the {part}, {way_out}"
        return f'no column gives the {part}; name it with columns.{part}="HEADER", {way_out}'

    def _freight(self, boxes: int) -> float | None:
        row = self.row
        if not (columns := row.filled("freight") or row.filled("total_freight")):
            return None
        if not (found := row.parse(columns[0], self._money)):
            return None
        amount, currency = found
        self._currencies |= {currency, row.read("currency", values.currency) or ""} - {""}
        if len(self._currencies) > 1:
            names = " and ".join(sorted(self._currencies)[:2])
            fault = f"{columns[0].name}: has both {names}; give all freight in one currency"
            row.faults.append(fault)
        return round(amount / boxes, 6) if columns[0].meaning == "total_freight" else amount


def _heading(column: Column) -> Typed | None:
    return (column, column.box_type) if column.box_type else None


def _counted_types(text: str) -> tuple[tuple[str, int], ...]:
    return () if text == "0" else counted_types(text)


def _says_cancelled(text: str) -> bool:
    return booking_status(text) == "cancelled" or values.is_yes(text)


def _name(text: str) -> str:
    if len(text) > MAX_NAME:
        raise CellError(f"is longer than {MAX_NAME} characters; shorten it")
    if not text.isprintable():
        text = "".join(c for c in " ".join(text.split()) if c.isprintable())
    if not text:
        raise CellError("has nothing to read; type it again")
    return text
