"""Settle the columns that a header alone does not: by words within it, and by their values."""

import re
from dataclasses import replace

from voyagesim.formats.cargo import looks, special, values
from voyagesim.formats.cargo.box_types import is_type
from voyagesim.formats.cargo.columns import GROSS, MAPPED, NET, Column, Layout
from voyagesim.formats.cargo.headers import names_within, recognise
from voyagesim.formats.cargo.lines import Meaning, ReadOptions
from voyagesim.formats.cargo.looks import Held
from voyagesim.formats.cargo.status import booking_status
from voyagesim.formats.cargo.unused import with_columns_accounted

_BY_VALUES = 1000  # the rank of such a column, after every name
_BOX_WEIGHT = re.compile(r"箱重|(container|box)[ _]?weight")
_SURELY_A_SLOT = re.compile("slot|船箱位|贝位")


def is_overruled(meaning: Meaning | None, options: ReadOptions) -> bool:
    """Say whether the user's column map already settles this meaning."""
    summed = meaning in GROSS and any(options.columns.get(net) for net in NET)
    return summed or meaning in options.columns


def with_guesses(layout: Layout, options: ReadOptions) -> Layout:
    guesser = _Guesser(layout, options)
    for step in guesser.doubt, guesser.read_words, guesser.read_values, guesser.find_tare:
        for column, held in zip(list(guesser.layout.columns), guesser.held, strict=True):
            if held and column.rank != MAPPED and not column.box_type:
                step(column, held)
    guesser.find_bay()
    layout = replace(guesser.layout, warnings=tuple(guesser.warnings))
    unread = ((c, guesser.held[c.position]) for c in layout.columns if guesser.is_free(c))
    return with_columns_accounted(layout, unread, options)


class _Guesser:
    def __init__(self, layout: Layout, options: ReadOptions) -> None:
        self.layout = replace(layout, columns=list(layout.columns))
        self.held = [Held(layout.tally(column)) for column in layout.columns]
        self.warnings: list[str] = []
        self._options = options
        # A column whose meaning the user switched off, or gave to another, stays unused.
        names = (recognise(cell) for cell in layout.header[1])
        self._off = {at for at, n in enumerate(names) if n and is_overruled(n.meaning, options)}

    def is_free(self, column: Column) -> bool:
        return not column.meaning and column.position not in self._off

    def doubt(self, column: Column, held: Held) -> None:
        """Change or drop a column's meaning if its values do not fit its header."""
        if meaning := _other_meaning(column, held):
            self._give(column, meaning, _BY_VALUES)
        elif self._is_something_else(column, held):
            self._give(column, None)

    def _is_something_else(self, column: Column, held: Held) -> bool:
        match column.meaning:
            case "status":  # of customs, say
                return not held.share(booking_status)
            case "freight":  # prepaid
                return not held.share(re.compile(r"\d").search)
            case "dangerous":  # the ship's IMO number
                return held.only(re.compile(r"\d{7}").fullmatch)
            case "slot":  # on deck
                is_slot = held.share(values.parses(values.iso_slot)) or held.mostly(str.isdigit)
                return not (is_slot or _SURELY_A_SLOT.search(column.header))
            case "type" | "size":  # of the order; the cargo's volume
                types = self.layout.of("type", "count_and_type")
                typed = any(c.meaning and self.held[c.position].fits(c.meaning) for c in types)
                is_volume = column.header == "尺码" and not held.mostly(is_type)
                return typed and (is_volume or not held.share(is_type))
            case "net_weight":  # 重 beside 空 counts laden boxes
                return column.header == "重" and "空" in self.layout.header[1]
        return False

    def read_words(self, column: Column, held: Held) -> None:
        names = names_within(self.layout.header[1][column.position]) if self.is_free(column) else ()
        for meaning, rank, unit in names:
            # A row with a box number is one box, whatever else it counts.
            counted = self.layout.of("id") or self.layout.is_counted
            if held.fits(meaning) and not (counted and meaning in ("count", "actual")):
                self._give(replace(column, unit=unit), meaning, rank)
                return

    def read_values(self, column: Column, held: Held) -> None:
        if not self.is_free(column):
            return
        meaning = (
            self._as_state(held) or self._as_detail(column, held) or self._as_key(column, held)
        )
        if meaning and self._give(column, meaning, _BY_VALUES):
            self.warnings.append(
                f"{column.name} is read as {meaning}, by its values; "
                f'columns.{meaning}="" leaves it out'
            )

    def _as_state(self, held: Held) -> Meaning | None:
        layout = self.layout
        is_status = held.fits("status") and (
            held.only(booking_status) or 2 * held.total() >= len(layout.rows)
        )
        if is_status and not held.only(lambda text: booking_status(text) == "firm"):
            return "status"
        # An E alone may be for export.
        if held.only(values.is_full_or_empty) and len({*map(values.is_empty_box, held)}) == 2:
            return None if layout.of("full_empty", "empty") else "full_empty"
        is_class = held.only(special.cargo_class) and (self._is_typed() or not held.only(is_type))
        return "cargo_class" if is_class and held.untold_classes(layout) else None

    def _as_detail(self, column: Column, held: Held) -> Meaning | None:
        layout = self.layout
        follows_weight = column.position and layout.columns[column.position - 1].meaning in GROSS
        if follows_weight and held.fits("weight_unit") and set(held) != {"mt"}:  # or empty
            return "weight_unit"
        if held.mostly(looks.is_danger):
            return "dangerous"
        is_class = re.fullmatch(r"(class|cls|类别) ?\d?", column.header) and held.fits("imdg")
        if is_class and layout.of("dangerous", "un_number"):
            return "imdg"
        in_degrees = held.mostly(lambda text: "°" in text and looks.is_degrees(text))
        return "temperature" if in_degrees and not layout.of("temperature") else None

    def _as_key(self, column: Column, held: Held) -> Meaning | None:
        """Guess whether a column is the id, type, size or discharge port that the table lacks."""
        layout, options = self.layout, self._options
        if not layout.of("id") and held.fits("id"):
            return "id"
        if not (layout.is_counted or layout.of("id")) and held.fits("count_and_type"):
            return "count_and_type"
        if not self._is_typed() and held.mostly(looks.is_type_word):
            return "type"
        if not (self._is_typed() or layout.of("size", "teu")) and set(held) <= {"20", "40", "45"}:
            return "size"
        if layout.of("from") and not (layout.of("to") or options.discharge_port):
            free = filter(self.is_free, layout.columns)
            if [c for c in free if self.held[c.position].are_ports(options)] == [column]:
                return "to"
        return None

    def _is_typed(self) -> bool:
        headed = any(column.box_type for column in self.layout.columns)
        return headed or bool(self.layout.of("type", "count_and_type"))

    def find_tare(self, column: Column, held: Held) -> None:
        """Read a "box weight" (箱重) as the tare, if it is light and beside another weight."""
        others = [other for other in self.layout.of(*GROSS, *NET) if other != column]
        named = column.meaning == "weight" and _BOX_WEIGHT.match(column.header)
        is_tare = named and others and not self.layout.of("tare") and held.mostly(looks.is_tare)
        if is_tare and self._give(column, "tare"):
            self.warnings.append(
                f"{column.name} is read as the tare, beside {others[0].name}; "
                f'columns.weight="{column.letter}" takes it as the gross weight'
            )

    def find_bay(self) -> None:
        """Settle whether 贝位 is a whole slot or a bay, and whether 行 is a bay or a row."""
        layout = self.layout
        bays = layout.of("bay")
        if not layout.of("tier"):  # then Row or 行号 only numbers the lines
            is_whole = any(self.held[column.position].fits("slot") for column in layout.of("slot"))
            if layout.of("bay", "slot") and layout.of("row") and not is_whole:
                self.warnings.append(
                    "no column gives the tier, so no slot is read; "
                    'name it with columns.tier="HEADER"'
                )
            for column in layout.of("row", "bay"):
                if column.rank != MAPPED:
                    self._give(column, None)
            return
        for slot in layout.of("slot")[:1]:
            if self.held[slot.position].fits("bay"):
                self._give(slot, "bay")
                bays.insert(0, slot)
        if len(bays) > 1 and not layout.of("row"):
            self._give(bays[1], "row")

    def _give(self, column: Column, meaning: Meaning | None, rank: int = 0) -> bool:
        if is_overruled(meaning, self._options):
            self._off.add(column.position)
            meaning = None
        self.layout.columns[column.position] = replace(column, meaning=meaning, rank=rank)
        return meaning is not None


_is_state = values.parses(values.is_empty_box)


def _other_meaning(column: Column, held: Held) -> Meaning | None:
    match column.meaning:
        case "size" | "type" | "count" if held.fits("count_and_type"):
            return "count_and_type"
        case "weight" if column.is_vgm and held.only(looks.is_flag):
            return "verified"
        case "status" if held.fits("full_empty"):
            return "full_empty"
        case "booking" if held.fits("status"):
            return "status"
        case "full_empty" if held.fits("status"):
            return "status"
        case "full_empty" if held.mostly(looks.is_tare) and not held.only(_is_state):
            return "tare"  # 空重 is both
        case "type" if held.only(special.cargo_class) and not held.only(is_type):
            return "cargo_class"
        case "reefer" if held.mostly(looks.is_degrees):
            return "temperature"
    return None
