"""Turn the rows of a table into cargo lines, keeping every fault and every liberty taken."""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import TypeVar, get_args

from voyagesim.formats.cargo import values, weights
from voyagesim.formats.cargo.box_types import BoxType, box_type, is_high
from voyagesim.formats.cargo.layout import Column, Layout
from voyagesim.formats.cargo.lines import CargoLine, Kind, Meaning, ReadOptions
from voyagesim.formats.cargo.values import NOTHING, CellError, folded
from voyagesim.formats.faults import quoted
from voyagesim.model.cargo import MAX_PRIORITY

T = TypeVar("T")

BOX_NUMBER = re.compile(r"([A-Za-z]{3}[UJZujz]) *([0-9]{6}) *-?([0-9])")
_MAX_NAME = 200


class RowReader:
    """Reads one row at a time. `faults` and `notes` gather over all of them."""

    def __init__(self, layout: Layout, options: ReadOptions) -> None:
        self.faults: list[str] = []
        self.notes: dict[str, list[str]] = defaultdict(list)  # what was done, and to which boxes
        self.units = {
            column.position: weights.column_unit(column, layout, options.unit)
            for column in layout.of("weight", "total_weight")
        }
        self.matrix_type = layout.box_type
        self._options = options
        self._noun = layout.noun
        self._is_matrix = layout.is_matrix
        self._types = {folded(code): known for code, known in options.types.items()}
        self._ports = {folded(name): known for name, known in options.ports.items()}
        self._columns = {meaning: layout.of(meaning) for meaning in get_args(Meaning)}
        self._columns["weight"] = layout.of("weight", "total_weight")
        self._spread = [column for column in layout.columns if column.box_type or column.port]
        self._first_seen: dict[str, str] = {}
        self._cells: list[str] = []
        self._place = self._label = ""

    def lines(self, number: int, cells: list[str]) -> list[CargoLine]:
        """The row's cargo. It is to be trusted only while there are no faults."""
        self._cells, self._place = cells, f"{self._noun} {number}"
        counts = self._counts()
        boxes = sum(count or actual or 0 for _, count, actual in counts)
        if not boxes:
            return []
        box_id = self._box_id(boxes)
        self._label = f"{box_id} ({self._place})" if box_id else self._place
        self._note_unmodelled()
        return [
            CargoLine(
                self._place,
                self._port("from", heading),
                self._port("to", heading),
                self._kind(heading, boxes),
                count,
                actual,
                box_id,
                self._slot(),
            )
            for heading, count, actual in counts
            if count or actual
        ]

    def _counts(self) -> list[tuple[Column | None, int, int | None]]:
        if self._spread:
            filled = [c for c in self._spread if folded(self._cells[c.position]) not in NOTHING]
            return [(c, self._parse(c, values.whole_number) or 0, None) for c in filled]
        if not (self._columns["count"] or self._columns["actual"]):
            return [(None, 1, None)]
        count = self._read("count", values.whole_number)
        actual = self._read("actual", values.whole_number)
        if not (self._filled("count") or self._filled("actual")):
            if self._filled("id"):
                return [(None, 1, None)]
            self._blank("count" if self._columns["count"] else "actual", "give a number, or 0")
        return [(None, (count if self._columns["count"] else actual) or 0, actual)]

    def _box_id(self, boxes: int) -> str:
        if not (column := self._filled("id")):
            return ""
        box_id = self._parse(column, _name) or ""
        if match := BOX_NUMBER.fullmatch(box_id if box_id.isascii() else folded(box_id)):
            box_id = "".join(match.groups()).upper()
        if boxes > 1:
            self._fault(column, f"is one number for {boxes} boxes; give each box a row")
        elif (first := self._first_seen.setdefault(box_id, self._place)) != self._place:
            self._fault(column, f"is also in {first}; give each box one row")
        return box_id

    def _port(self, meaning: Meaning, heading: Column | None) -> str:
        if heading and heading.port and not self._columns[meaning]:
            name = heading.port
        elif self._filled(meaning):
            name = self._read(meaning, _name) or ""
        elif meaning == "from" and (self._options.load_port or not self._columns[meaning]):
            name = self._options.load_port or ""
        else:
            name = ""
            self._blank(meaning, "name the port")
        return self._ports.get(folded(name), name) if self._ports else name

    def _kind(self, heading: Column | None, boxes: int) -> Kind:
        length_ft, high_cube, reefer = self._box_type(heading, boxes)
        if length_ft == 45:
            self._note("45 ft boxes are planned as 40 ft high cubes, with no overhang")
        size = 20 if length_ft == 20 else 40
        empty = bool(
            self._read("full_empty", values.is_empty_box) or self._read("empty", values.says_empty)
        )
        if self._filled("reefer"):
            reefer = bool(self._read("reefer", values.is_yes))
        elif self._filled("temperature"):
            reefer = reefer or self._noun != "row"  # a sheet may hold 0 for its dry boxes
        elif self._columns["temperature"] or self._columns["reefer"] or empty:
            reefer = False
        high_cube = high_cube or length_ft == 45 or bool(self._read("height", is_high))
        priority = self._read("priority", _priority) or 0
        return Kind(size, self._weight_t(size, empty, boxes), high_cube, reefer, empty, priority)

    def _box_type(self, heading: Column | None, boxes: int) -> BoxType:
        """Size and type may stand in one column or several, which must then agree."""
        length_ft, high_cube, reefer = None, False, False
        faults = len(self.faults)
        headed = [heading] if heading and heading.box_type else []
        for column in (*headed, *self._columns["size"], *self._columns["type"]):
            if not (code := column.box_type or self._cells[column.position]):
                continue
            try:
                found = box_type(self._types.get(folded(code), code), length_ft)
            except CellError as error:
                self._fault(column, str(error))
                continue
            if length_ft and found.length_ft not in (None, length_ft):
                self._fault(column, f"is not {length_ft} ft, as another column says; correct one")
            length_ft = length_ft or found.length_ft
            high_cube, reefer = high_cube or found.high_cube, reefer or found.reefer
        if not length_ft and len(self.faults) == faults:
            implied = self._implied_type(boxes)
            return BoxType(implied[0], high_cube or implied[1], reefer or implied[2])
        return BoxType(length_ft, high_cube, reefer)

    def _implied_type(self, boxes: int) -> BoxType:
        if column := self._filled("teu"):
            teu = self._parse(column, values.whole_number)
            if teu not in (boxes, 2 * boxes, None):
                self._fault(column, "does not tell 20 ft from 40 ft; add a size and a count column")
            return BoxType(20 if teu == boxes else 40)
        if code := self._options.box_type or self.matrix_type:
            try:
                return box_type(code)
            except CellError as error:
                self.faults.append(f"box type {quoted(code)} {error}")
        elif self._is_matrix:
            self._note("no size is given, so each box is taken as 20 ft; box_type sets another")
        else:
            self.faults.append(f"{self._place}: gives no length; write 20 or 40, or set box_type")
        return BoxType(20)

    def _weight_t(self, size: int, empty: bool, boxes: int) -> float:
        for column in self._columns["weight"]:
            text = self._cells[column.position]
            if folded(text) in NOTHING or (text[0] == "0" and values.readings(text) == (0,)):
                continue
            shared = boxes if column.meaning == "total_weight" else 1
            try:
                weight_t = weights.weight_t(text, self.units[column.position][0], shared)
            except CellError as error:
                self._fault(column, str(error))
                return 0
            if weight_t < weights.LIGHTEST_TARE_T:
                self._note("weights below that of an empty box may lack the tare, but are kept")
            return weight_t
        if self._options.weight_t and not empty:
            return self._options.weight_t
        if self._columns["weight"] and not empty:
            self._blank("weight", "give the gross weight, or set weight_t", "is blank or 0")
        weight_t = weights.ASSUMED_T[size, empty]
        what = f"{'empty' if empty else 'laden'} {size} ft box"
        self._note(f"no weight is given, so {weight_t:g} t is assumed for each {what}")
        return weight_t

    def _slot(self) -> tuple[int, int, int] | None:
        """Only an arrival condition needs slots, so a load list is not refused over them."""
        parts = [self._filled(meaning) for meaning in ("slot", "bay", "row", "tier")]
        if not any(parts):
            return None
        slot, *numbers = (self._cells[column.position] if column else "" for column in parts)
        try:
            return values.iso_slot(slot or "-".join(numbers))
        except CellError:
            return None

    def _note_unmodelled(self) -> None:
        if any(values.is_marked(self._cells[c.position]) for c in self._columns["dangerous"]):
            self._note("dangerous goods are planned as ordinary boxes, with no segregation")
        if any(values.is_marked(self._cells[c.position]) for c in self._columns["out_of_gauge"]):
            self._note("out-of-gauge cargo is planned as in gauge, with no room kept round it")

    def _filled(self, meaning: Meaning) -> Column | None:
        for column in self._columns[meaning]:
            if folded(self._cells[column.position]) not in NOTHING:
                return column
        return None

    def _read(self, meaning: Meaning, parse: Callable[[str], T]) -> T | None:
        column = self._filled(meaning)
        return self._parse(column, parse) if column else None

    def _parse(self, column: Column, parse: Callable[[str], T]) -> T | None:
        try:
            return parse(self._cells[column.position])
        except CellError as error:
            self._fault(column, str(error))
            return None

    def _fault(self, column: Column, cause: str) -> None:
        value = quoted(self._cells[column.position])
        self.faults.append(f"{self._place}, {column.name}: {value} {cause}")

    def _blank(self, meaning: Meaning, remedy: str, cause: str = "is blank") -> None:
        self.faults.append(f"{self._place}, {self._columns[meaning][0].name}: {cause}; {remedy}")

    def _note(self, treatment: str) -> None:
        if self.notes[treatment][-1:] != [self._label]:
            self.notes[treatment].append(self._label)


def _name(text: str) -> str:
    if len(text) > _MAX_NAME:
        raise CellError(f"is longer than {_MAX_NAME} characters; shorten it")
    if not text.isprintable():
        text = "".join(c for c in " ".join(text.split()) if c.isprintable())
    if not text:
        raise CellError("has nothing to read; type it again")
    return text


def _priority(text: str) -> int:
    if (priority := values.whole_number(text)) > MAX_PRIORITY:
        raise CellError(f"is not a priority; give 0 to {MAX_PRIORITY}, where the higher goes first")
    return priority
