"""Weigh each row's boxes, from whichever of gross, total, net and tare a table gives."""

from collections import Counter
from contextlib import suppress
from functools import lru_cache

from voyagesim.formats.cargo.box_types import counted_types
from voyagesim.formats.cargo.columns import GROSS, MAPPED, NET, Column, Layout
from voyagesim.formats.cargo.lines import ReadOptions, Unit
from voyagesim.formats.cargo.row import Row
from voyagesim.formats.cargo.values import (
    HEAVIEST_T,
    LIGHTEST_T,
    TONNES,
    YES,
    CellError,
    box_weight_t,
    readings,
    split_unit,
    weight_unit,
)

# Assumed, for lists that give no weights: by length, laden and empty.
ASSUMED_T = {(20, False): 14.0, (40, False): 21.0, (20, True): 2.3, (40, True): 3.8}
LIGHTEST_TARE_T = 1.5
# Boxes are rated up to 36 t and tanks to 39 t. Heavy flat racks take more.
HEAVIEST_BOX_T = 40.0
HEAVIEST_FLAT_T = {20: 50.0, 40: 65.0}
_AGREE_WITHIN = 0.02
_SAMPLE_ROWS = 2000


def gross_columns(layout: Layout) -> list[Column]:
    """Return the columns of gross weight, the preferred first.

    With one box a row, a total comes before a plain weight, since it includes the tare.
    """
    late = "total_weight" if layout.is_counted else "weight"
    columns = layout.of(*GROSS)
    return sorted(columns, key=lambda c: (c.rank != MAPPED, not c.is_vgm, c.meaning == late))


class Scales:
    def __init__(self, row: Row, layout: Layout, options: ReadOptions) -> None:
        self._row, self._options, self._is_sheet = row, options, layout.is_sheet
        self._gross = gross_columns(layout)
        self._net, self._tares = layout.of(*NET), layout.of("tare")
        self._vgm = {column.position for column in self._gross if column.is_vgm}
        self._units = {
            column.position: _column_unit(column, layout, options.unit)
            for column in (*self._gross, *self._net, *self._tares)
        }

    def units(self) -> str:
        """Describe the units of the columns that were used, and how each is known."""
        if self._row.used & {column.position for column in self._row.columns["weight_unit"]}:
            return "as each row states"
        used = (", ".join(unit) for at, unit in self._units.items() if at in self._row.used)
        return "; ".join(dict.fromkeys(used)) or "none given"

    def weigh(self, size: int, is_flat: bool, empty: bool, boxes: int) -> tuple[float, bool]:
        """Return the gross weight of one of the row's `boxes`, and whether it is a verified one."""
        row = self._row
        if given := [column for column in self._gross if _is_given(row.text(column))]:
            column, weight_t = given[0], self._read(given[0], boxes)
            if weight_t and self._is_sheet and (given[1:] or self._net or self._tares):
                self._compare(column, weight_t, given[1:], boxes)
            verified = column.position in self._vgm or bool(row.read("verified", _is_verified))
        elif net := self._given(self._net):
            column, weight_t, verified = net, self._net_and_tare(net, size, boxes), False
        else:
            return self._unweighed(size, empty), False
        if weight_t:
            self._judge(column, weight_t, size, is_flat, boxes)
        return weight_t or 0, verified

    def _given(self, columns: list[Column]) -> Column | None:
        return next((column for column in columns if _is_given(self._row.text(column))), None)

    def _unit(self, column: Column) -> Unit:
        stated = None if self._options.unit else self._row.read("weight_unit", weight_unit)
        return stated or self._units[column.position][0]

    def _read(self, column: Column, boxes: int) -> float | None:
        shared, unit, is_net = column.sharers(boxes), self._unit(column), column.meaning in NET
        return self._row.parse(column, lambda text: _weight_t(text, unit, shared, is_net))

    def _glance(self, column: Column, boxes: int) -> float | None:
        """Read a weight only to compare it, without noting a fault or marking the column used."""
        number, unit = split_unit(self._row.text(column))
        return box_weight_t(number, unit or self._unit(column), column.sharers(boxes))

    def _compare(self, chosen: Column, weight_t: float, others: list[Column], boxes: int) -> None:
        def differs(other_t: float) -> bool:
            return abs(other_t - weight_t) > _AGREE_WITHIN * weight_t

        net, tare = self._given(self._net), self._given(self._tares)
        tare_t = (tare and self._glance(tare, 1)) or 0
        for other in others:
            other_t = self._glance(other, boxes)
            if other_t and differs(other_t) and differs(other_t + tare_t):
                self._row.note_rival(chosen, other)
        if net and tare and differs((self._glance(net, boxes) or 0) + tare_t):
            self._row.note(
                f"{chosen.name} is used, but is not {net.name} plus {tare.name}; "
                f'columns.{net.meaning}="{net.letter}" takes their sum'
            )
        elif net and (self._glance(net, boxes) or 0) >= weight_t:
            self._row.note(
                f"{chosen.name} is used, but is no more than {net.name}; "
                f'columns.{net.meaning}="{net.letter}" takes that and a tare'
            )
        elif tare and not (net or others or chosen.is_vgm or chosen.rank == MAPPED):
            self._row.note(
                f"{chosen.name} is taken to include {tare.name}; "
                f'if it is the cargo alone, set columns.net_weight="{chosen.letter}"'
            )

    def _net_and_tare(self, net: Column, size: int, boxes: int) -> float | None:
        if tare := self._given(self._tares):
            tare_t = self._read(tare, 1)
        else:
            tare_t = ASSUMED_T[size, True]
            self._row.note(
                f"{net.name} is the cargo alone, so an assumed {tare_t:g} t tare is added"
            )
        net_t = self._read(net, boxes)
        return net_t and tare_t and round(net_t + tare_t, 6)

    def _unweighed(self, size: int, empty: bool) -> float:
        row = self._row
        if empty and (tare := self._given(self._tares)):
            return self._read(tare, 1) or 0
        if self._options.weight_t and not empty:
            return self._options.weight_t
        if not empty and (columns := self._gross or self._net):
            remedy = "give the gross weight, or set weight_t"
            if zero := [column for column in columns if row.text(column)]:
                row.fault(zero[-1], f"is no weight; {remedy}")
            else:
                row.blank(columns[-1], remedy)
        weight_t = ASSUMED_T[size, empty]
        what = f"{'empty' if empty else 'laden'} {size} ft box"
        row.note(f"no weight is given, so {weight_t:g} t is assumed for each {what}")
        return weight_t

    def _judge(self, column: Column, weight_t: float, size: int, is_flat: bool, boxes: int) -> None:
        most_t = self._options.max_weight_t or (
            HEAVIEST_FLAT_T[size] if is_flat else HEAVIEST_BOX_T
        )
        if weight_t > most_t:
            remedy = "correct it, or set unit or max_weight_t"
            if column.sharers(boxes) < boxes:
                option = f'columns.total_{column.meaning}="{column.letter}"'
                remedy = f"if it is for all {boxes}, set {option}"
            cause = f"makes a {size} ft box {weight_t:g} t, and none is over {most_t:g} t"
            self._row.fault(column, f"{cause}; {remedy}")
        elif weight_t < LIGHTEST_TARE_T:  # real lists have them
            self._row.note("weights below that of an empty box may lack the tare, but are kept")


def _is_given(text: str) -> bool:
    return bool(text) and not (text[0] == "0" and readings(split_unit(text)[0]) == (0,))


def _is_verified(text: str) -> bool:
    return text.casefold() in YES


def _column_unit(column: Column, layout: Layout, chosen: Unit | None) -> tuple[Unit, str]:
    """Return a column's unit and how it is known: as set, from the header, or from the figures."""
    if chosen:
        return chosen, "as set"
    if column.unit:
        return column.unit, "from the header"
    counts = layout.of("count", "actual", "count_and_type")
    votes: Counter[Unit] = Counter()
    for _, cells in layout.rows[:_SAMPLE_ROWS]:
        padded = cells + [""] * len(layout.columns)
        number, unit = split_unit(padded[column.position])
        boxes = sum(_about(padded[count.position]) for count in counts)
        shared = column.sharers(int(min(boxes, 1e9)) or 1)
        units: list[Unit] = [unit] if unit else ["kg", "t"]
        votes.update(u for u in units if box_weight_t(number, u, shared))
    return "t" if votes["t"] > votes["kg"] else "kg", "judged from the figures"


def _about(count: str) -> float:
    if figures := readings(count):
        return figures[0]
    with suppress(CellError):
        return sum(boxes for _, boxes in counted_types(count))
    return 0


@lru_cache(maxsize=1 << 15)
def _weight_t(text: str, column_unit: Unit, boxes: int, is_net: bool) -> float:
    """Return the weight of one of the `boxes` that together weigh `text`."""
    number, unit = split_unit(text)
    if weight := box_weight_t(number, unit or column_unit, boxes):
        return weight
    if not readings(number):
        raise CellError("is not a weight; write a positive number, such as 14500 or 14.5")
    if is_net and (light_t := max(readings(number)) * TONNES[unit or column_unit]) <= LIGHTEST_T:
        return light_t / boxes
    raise CellError(
        f"read in {unit or column_unit} is not between {LIGHTEST_T} and {HEAVIEST_T} t a box; "
        "correct it, set unit, or name a sum for the row with columns.total_weight"
    )
