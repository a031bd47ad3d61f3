"""Settle the columns that a header alone does not: by words within it, and by their values."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from voyagesim.formats.builtin import locode
from voyagesim.formats.cargo import special, values
from voyagesim.formats.cargo.box_types import counted_types, is_sized, is_type
from voyagesim.formats.cargo.columns import MAPPED, Column, Layout
from voyagesim.formats.cargo.headers import names_within, recognise
from voyagesim.formats.cargo.lines import Meaning, ReadOptions
from voyagesim.formats.cargo.status import booking_status, mentions_cancelling
from voyagesim.formats.cargo.values import CellError, readings, split_unit
from voyagesim.formats.faults import quoted, some

Test = Callable[[str], object]

_MOST = 0.8  # of a column's cells; the rest may be totals, notes or faults
_SAMPLE = 300  # of its distinct values
_HEAVIEST_TARE_T = 6.5
_BY_VALUES = 1000  # the rank of such a column, after every name
_BOX_WEIGHT = re.compile(r"^箱重|^(container|box)[ _]?weight")
_DIGIT = re.compile(r"\d")
_DANGER = re.compile(r"un ?\d{4}\b|(imo|imdg|dg|class) ?[1-9]\b|第?[1-9](\.\d)?类")
_GROSS: tuple[Meaning, ...] = ("weight", "total_weight")


def _parses(parse: Test) -> Test:
    def test(text: str) -> bool:
        try:
            parse(text)
        except CellError:
            return False
        return True

    return test


def _is_figure(text: str) -> bool:
    return bool(readings(split_unit(text)[0]))


def _is_place(text: str) -> bool:
    return any(map(str.isalpha, text)) and not re.search(r"\d{4}|\d[-/:]\d", text)


def _is_flag(text: str) -> bool:
    return text in values.YES or text in values.NO


def _is_counted_type(text: str) -> bool:
    try:
        found = counted_types(text)
    except CellError:
        return False
    return bool(found) and all(is_type(code) for code, _ in found)


# What a column must hold before a word within its header is believed.
_FITS: dict[Meaning, Test] = {
    **dict.fromkeys(("weight", "total_weight", "net_weight", "tare"), _is_figure),
    **dict.fromkeys(("from", "to"), _is_place),
    **dict.fromkeys(("size", "type"), is_type),
    **dict.fromkeys(("count", "actual"), str.isdigit),
    **dict.fromkeys(("reefer", "cancelled", "out_of_gauge"), _is_flag),
    **dict.fromkeys(("dangerous", "imdg", "imdg_subsidiary"), _parses(special.hazard)),
    **dict.fromkeys(("over_height", "over_width", "over_length"), _is_figure),
    **dict.fromkeys(("freight", "total_freight"), _parses(values.money)),
    "id": values.BOX_NUMBER.fullmatch,
    "count_and_type": _is_counted_type,
    "status": booking_status,
    "full_empty": values.is_full_or_empty,
    "weight_unit": _parses(values.weight_unit),
    "temperature": _parses(special.temperature_c),
    "un_number": _parses(special.un_numbers),
    "slot": _parses(values.iso_slot),
}


def is_overruled(meaning: Meaning | None, options: ReadOptions) -> bool:
    """Whether the user's column map speaks for this meaning."""
    summed = options.columns.get("net_weight") and meaning in _GROSS
    return bool(summed) or meaning in options.columns


def with_guesses(layout: Layout, options: ReadOptions) -> Layout:
    guesser = _Guesser(layout, options)
    for step in guesser.doubt, guesser.read_words, guesser.read_values, guesser.find_tare:
        for column in list(guesser.layout.columns):
            if column.rank != MAPPED and not column.box_type:
                step(column)
    guesser.find_bay()
    return replace(guesser.layout, warnings=(*guesser.warnings, *guesser.suspicions()))


class _Guesser:
    def __init__(self, layout: Layout, options: ReadOptions) -> None:
        self.layout = replace(layout, columns=list(layout.columns))
        self.warnings: list[str] = []
        self._options = options
        self._values = [Counter(layout.values(column)) for column in layout.columns]
        self._mapped = {values.folded(name) for name in options.ports}
        # A column whose meaning the user switched off, or gave to another, stays unused.
        names = (recognise(cell) for cell in layout.header[1])
        self._off = {at for at, n in enumerate(names) if n and is_overruled(n.meaning, options)}

    def doubt(self, column: Column) -> None:
        """Some familiar headers mean more than one thing."""
        meaning = column.meaning
        if not self._values[column.position]:
            return
        if meaning in ("size", "type", "count") and self._holds(column, _is_counted_type):
            self._give(column, "count_and_type")
        elif meaning == "weight" and column.is_vgm and self._holds(column, _is_flag, 1):
            self._give(column, "verified")
        elif meaning == "status" and self._holds(column, values.is_full_or_empty):
            self._give(column, "full_empty", _BY_VALUES)
        elif meaning == "full_empty" and self._holds(column, booking_status):
            self._give(column, "status")
        elif meaning == "full_empty" and self._holds(column, _is_heavy):  # 空重 is also a tare
            self._give(column, "tare")
        elif meaning == "type" and not self._holds(column, is_type, 1) and self._is_classes(column):
            self._give(column, "cargo_class")
        elif meaning == "reefer" and self._holds(column, _is_degrees):
            self._give(column, "temperature")
        elif meaning == "status" and not self._share(column, booking_status):
            self._give(column, None)
        elif meaning == "freight" and not any(map(_DIGIT.search, self._values[column.position])):
            self._give(column, None)  # such as "prepaid"

    def read_words(self, column: Column) -> None:
        if not self._is_free(column):
            return
        for meaning, rank, unit in names_within(self.layout.header[1][column.position]):
            # A row with a box number is one box, whatever else it counts.
            counts = meaning in ("count", "actual")
            barred = counts and (self.layout.of("id") or self.layout.is_counted)
            if meaning in _FITS and not barred and self._holds(column, _FITS[meaning]):
                self._give(replace(column, unit=unit), meaning, rank)
                return

    def read_values(self, column: Column) -> None:
        meaning = self._by_values(column) if self._is_free(column) else None
        if meaning and self._give(column, meaning, _BY_VALUES):
            self.warnings.append(
                f"{column.name} is read as {meaning}, by its values; "
                f'columns.{meaning}="" leaves it out'
            )

    def _by_values(self, column: Column) -> Meaning | None:
        layout, held = self.layout, self._values[column.position]
        typed = layout.of("type", "count_and_type") or any(c.box_type for c in layout.columns)
        if not layout.of("id") and self._holds(column, values.BOX_NUMBER.fullmatch):
            return "id"
        if not layout.is_counted and not layout.of("id") and self._holds(column, _is_counted_type):
            return "count_and_type"
        if self._holds(column, booking_status) and self._is_full(column):
            return "status" if any(booking_status(text) != "firm" for text in held) else None
        if not layout.of("full_empty", "empty") and self._holds(column, values.is_full_or_empty, 1):
            both = {values.is_empty_box(text) for text in held} == {True, False}
            return "full_empty" if both else None
        if special_meaning := self._special_by_values(column):
            return special_meaning
        if self._is_classes(column) and (typed or not self._holds(column, is_type, 1)):
            return "cargo_class" if self._news(column) else None
        if not typed and self._holds(column, _is_type_word):
            return "type"
        if not (typed or layout.of("size", "teu")) and set(held) <= {"20", "40", "45"}:
            return "size"
        is_port = layout.of("from") and not layout.of("to") and self._port_columns() == [column]
        return "to" if is_port and not self._options.discharge_port else None

    def _special_by_values(self, column: Column) -> Meaning | None:
        layout, held = self.layout, self._values[column.position]
        if not layout.of("weight_unit") and set(held) <= set(values.UNIT_WORDS):
            follows = column.position and layout.columns[column.position - 1].meaning in _GROSS
            return "weight_unit" if follows and set(held) != {"mt"} else None
        if self._holds(column, _DANGER.match):
            return "dangerous"
        is_class = column.header in ("class", "cls", "类别") and layout.of("dangerous", "un_number")
        if is_class and self._holds(column, _FITS["imdg"]):
            return "imdg"
        in_degrees = self._holds(column, lambda text: "°" in text and _is_degrees(text))
        return "temperature" if in_degrees and not layout.of("temperature") else None

    def find_tare(self, column: Column) -> None:
        """箱重, "box weight", is the gross in one list and the tare in the next."""
        others = [c for c in self.layout.of(*_GROSS, "net_weight") if c != column]
        named = _BOX_WEIGHT.match(column.header) and not self.layout.of("tare")
        is_tare = column.meaning == "weight" and named and others and self._holds(column, _is_tare)
        if is_tare and self._give(column, "tare"):
            self.warnings.append(
                f"{column.name} is read as the tare, beside {others[0].name}; "
                f'columns.weight="{column.letter}" takes it as the gross weight'
            )

    def find_bay(self) -> None:
        """贝位 is a whole slot or only its bay, and 行 is a bay or a row."""
        bays, slots = self.layout.of("bay"), self.layout.of("slot")
        if len(bays) > 1 and not self.layout.of("row"):
            self._give(bays[1], "row")
        if slots and self.layout.of("tier") and self._holds(slots[0], lambda text: len(text) < 4):
            self._give(slots[0], "bay")
            if bays and not self.layout.of("row"):
                self._give(bays[0], "row")
        if not self.layout.of("tier"):  # then Row or 行号 only numbers the lines
            for column in self.layout.of("row", "bay"):
                if column.rank != MAPPED:
                    self._give(column, None)

    def suspicions(self) -> Iterator[str]:
        """Columns that stay unused, though they seem to say something of the cargo."""
        for column in filter(self._is_free, self.layout.columns):
            held = self._values[column.position]
            if found := [text for text in held if mentions_cancelling(text)]:
                remedy = (
                    f'delete the rows that do not sail, or set columns.status="{column.letter}"'
                )
            elif found := self._news(column):
                remedy = "give that in a column of its own: F/E, Live reefer, IMDG class or OOG"
            elif column.header == "class" and self._holds(column, _FITS["imdg"]):
                found, remedy = list(held), f'columns.imdg="{column.letter}" reads it as IMDG'
            elif self._holds(column, _is_type_word) and self._holds(column, is_sized):
                found, remedy = list(held), f'columns.type="{column.letter}" reads it as the type'
            elif not self.layout.of("from") and column in self._port_columns():
                found, remedy = (
                    list(held),
                    f'columns.from="{column.letter}" reads it as the load port',
                )
            if found:
                shown = some([quoted(text) for text in found], 3)
                yield f"{column.name} is not used, but holds {shown}; {remedy}"

    def _news(self, column: Column) -> list[str]:
        """Its words for special cargo that no other column speaks of."""
        told = {
            "standard": True,
            "reefer": self.layout.of("reefer", "temperature"),
            "empty": self.layout.of("full_empty", "empty"),
            "dangerous": self.layout.of("dangerous", "imdg"),
            "out_of_gauge": self.layout.of("out_of_gauge", "over_height", "over_width"),
        }
        held = self._values[column.position]
        if set(held) <= set(values.UNIT_WORDS):  # MT is also a tonne
            return []
        return [text for text in held if not told[special.cargo_class(text) or "standard"]]

    def _is_classes(self, column: Column) -> bool:
        return self._holds(column, special.cargo_class, 1)

    def _port_columns(self) -> list[Column]:
        def is_port(text: str) -> bool:
            return bool(locode(text)) or text in self._mapped

        return [c for c in self.layout.columns if self._is_free(c) and self._holds(c, is_port)]

    def _is_free(self, column: Column) -> bool:
        at = column.position
        return not column.meaning and at not in self._off and bool(self._values[at])

    def _is_full(self, column: Column) -> bool:
        """Or else it is plainly a status, however few rows have one."""
        held = self._values[column.position]
        return 2 * held.total() >= len(self.layout.rows) or all(map(booking_status, held))

    def _holds(self, column: Column, test: Test, share: float = _MOST) -> bool:
        if share == 1:
            held = self._values[column.position]
            return bool(held) and all(map(test, held))
        return self._share(column, test) >= share

    def _share(self, column: Column, test: Test) -> float:
        sample = self._values[column.position].most_common(_SAMPLE)
        total = sum(times for _, times in sample)
        return sum(times for text, times in sample if test(text)) / (total or 1)

    def _give(self, column: Column, meaning: Meaning | None, rank: int = 0) -> bool:
        if is_overruled(meaning, self._options):
            self._off.add(column.position)
            meaning = None
        self.layout.columns[column.position] = replace(column, meaning=meaning, rank=rank)
        return meaning is not None


def _is_type_word(text: str) -> bool:
    """Not a bare number, which may as well be a weight."""
    return not readings(text) and is_type(text)


def _is_degrees(text: str) -> bool:
    return not _is_flag(text) and _FITS["temperature"](text) is True


def _is_heavy(text: str) -> bool:
    return max(readings(text), default=0) > 100


def _is_tare(text: str) -> bool:
    number, stated = split_unit(text)
    weights_t = (values.box_weight_t(number, stated or unit) for unit in ("kg", "t"))
    return any(weight_t and weight_t <= _HEAVIEST_TARE_T for weight_t in weights_t)
