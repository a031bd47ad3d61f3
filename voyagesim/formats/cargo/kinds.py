"""What kind of box a row describes: its type, its weight, and what makes it special."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from voyagesim.formats.cargo import special, values
from voyagesim.formats.cargo.box_types import LENGTHS_FT, BoxType, box_type, is_high, type_group
from voyagesim.formats.cargo.columns import Column, Layout
from voyagesim.formats.cargo.dangers import DangerReader
from voyagesim.formats.cargo.lines import Kind, Meaning, ReadOptions
from voyagesim.formats.cargo.row import Row
from voyagesim.formats.cargo.values import MAX_NAME, CellError, folded
from voyagesim.formats.cargo.weights import Scales
from voyagesim.formats.faults import quoted
from voyagesim.formats.sheets import sheet
from voyagesim.model.cargo.box import MAX_OVER_HEIGHT_M, MAX_OVER_WIDTH_M, MAX_PRIORITY, PAPERS
from voyagesim.model.cargo.goods import fields_for

ASSUMED_OVERHANG_M = 0.3  # where a cell only says yes

Typed = tuple[Column, str]  # a type's code, and the column that it stands in or heads


class _Build(NamedTuple):
    """What must be known of a box before it is weighed."""

    kind: Kind  # with no weight yet
    is_flat: bool
    named: frozenset[special.CargoClass | None]  # by its cargo class


class KindReader:
    def __init__(self, row: Row, layout: Layout, options: ReadOptions) -> None:
        self.scales = Scales(row, layout, options)
        self.matrix_type = layout.box_type
        self._row, self._options = row, options
        self._is_matrix, self._is_sheet = layout.is_matrix, layout.is_sheet
        self._is_export = layout.is_export
        self._types = {folded(code): known for code, known in options.types.items()}
        self._dangers = DangerReader(row, layout)
        self._papers = [row.columns[name] for name in PAPERS] if layout.of(*PAPERS) else []

    def kind(self, typed: Typed | None, boxes: int) -> tuple[Kind, bool]:
        """Return the kind of the row's boxes, and whether the row marks them as dangerous."""
        plain, is_flat, named = self._row.once(self._build, typed, boxes, self.matrix_type)
        weight_t, vgm = self.scales.weigh(plain.size, is_flat, plain.empty, boxes)
        kind, dangerous = self._row.once(self._special, plain, named, vgm)
        papers = self._read_papers() if self._papers else kind[-len(PAPERS) :]
        return Kind._make((kind.size, weight_t, *kind[2 : -len(PAPERS)], *papers)), dangerous

    def _read_papers(self) -> tuple[object, ...]:
        *names, extras = map(self._row.first_text, self._papers)
        return *[name[:MAX_NAME] or None for name in names], (*extras.split("\n"),) * bool(extras)

    def goods_with(self, further: Sequence[sheet.Row]) -> dict[str, Any]:
        """Return the fields for the dangerous goods of this row and of `further` ones."""
        items = self._dangers.items(False) or ()
        for number, cells in further:
            self._row.move_to(number, cells)
            items += self._dangers.items(False) or ()
        return fields_for(items)

    def _build(self, typed: Typed | None, boxes: int, matrix_type: str) -> _Build:
        row = self._row
        named = frozenset(row.parse(c, special.known_class) for c in row.filled("cargo_class"))
        found = self._box_type(typed, boxes, matrix_type)
        size = 20 if found.length_ft == 20 else 40
        empty = "empty" in named or bool(
            (typed and typed[0].counts_empties)
            or row.read("full_empty", values.is_empty_box)
            or row.read("empty", values.says_empty)
        )
        reefer, temperature_c = self._cooling(found, empty, "reefer" in named)
        iso_type = found.iso_type()
        kind = Kind(size, 0.0, found.high_cube, reefer, empty, 0, iso_type, temperature_c)
        return _Build(kind, type_group(iso_type) == "P", named)

    def _special(
        self, plain: Kind, named: frozenset[special.CargoClass | None], vgm: bool
    ) -> tuple[Kind, bool]:
        items = self._dangers.items("dangerous" in named)
        priority = self._row.read("priority", _priority) or 0
        over_height_m, over_width_m = self._overhang_m("out_of_gauge" in named)
        kind = plain._replace(
            priority=priority,
            over_height_m=over_height_m,
            over_width_m=over_width_m,
            vgm=vgm,
            **fields_for(items or ()),
        )
        return kind, items is not None

    def _box_type(self, typed: Typed | None, boxes: int, matrix_type: str) -> BoxType:
        """Read the size and type from one column or several, which must then agree."""
        row, faults = self._row, len(self._row.faults)
        cells = [
            (column, row.text(column)) for column in (*row.filled("size"), *row.filled("type"))
        ]
        whole = BoxType(None)
        for column, code in ([typed] if typed else []) + cells:
            found = row.parse(column, partial(self._type_beside, whole, code, column))
            whole = _joined(whole, found) if found else whole
        if not whole.length_ft and len(row.faults) == faults:
            whole = _joined(whole, self._implied_type(boxes, matrix_type))
        # A 45 ft box is high, unless its ISO code says otherwise.
        high = row.read("height", is_high) or (whole.length_ft == 45 and not whole.code)
        return whole._replace(high_cube=True) if high else whole

    def _type_beside(self, known: BoxType, code: str, column: Column, _: str) -> BoxType:
        code = self._types.get(folded(code), code)
        found = box_type(code, known.length_ft, self._is_export or "iso" in column.header)
        if found.length_ft and found.length_ft not in LENGTHS_FT:
            raise CellError(
                f"is a {found.length_ft} ft box, and bays take 20, 40 and 45 ft; "
                "leave it out, or map it in types to the slot that it fills"
            )
        if known.length_ft and found.length_ft not in (None, known.length_ft):
            raise CellError(f"is not {known.length_ft} ft, as another column says; correct one")
        return found

    def _implied_type(self, boxes: int, matrix_type: str) -> BoxType:
        row = self._row
        if columns := row.filled("teu"):
            teu = row.parse(columns[0], values.whole_number)
            if teu not in (boxes, 2 * boxes, None):
                row.fault(
                    columns[0], "does not tell 20 ft from 40 ft; add a size and a count column"
                )
            return BoxType(20 if teu == boxes else 40)
        if code := self._options.box_type or matrix_type:
            try:
                if (found := box_type(code)).length_ft in LENGTHS_FT:
                    return found
                raise CellError("is not 20, 40 or 45 ft; give one such as 20GP or 40HC")
            except CellError as error:
                row.faults.append(f"box_type: {quoted(code)} {error}")
        elif self._is_matrix:
            row.note("no size is given, so each box is taken as 20 ft; box_type sets another")
        else:
            row.faults.append(f"{row.place}: gives no length; write 20 or 40, or set box_type")
        return BoxType(20)

    def _cooling(self, found: BoxType, empty: bool, named: bool) -> tuple[bool, float | None]:
        """Return whether the box needs a plug, and its set point."""
        row = self._row
        setting = None
        if columns := row.filled("temperature"):
            scale = row.read("temperature_unit", folded) or columns[0].header
            fahrenheit = bool(re.search(r"(?<![a-z])(f|fah|fahrenheit|degf)(?![a-z])|华氏", scale))
            setting = row.parse(columns[0], partial(special.temperature_c, fahrenheit=fahrenheit))
        if row.filled("reefer"):
            live = bool(row.read("reefer", values.is_yes))
        elif setting is not None:  # a sheet may hold 0 for its dry boxes
            is_filler = setting == 0 and self._is_sheet and (empty or not (found.reefer or named))
            live = setting != "off" and not is_filler
        elif row.columns["temperature"] or row.columns["reefer"]:
            live = named
        else:
            live = named or (found.reefer and not empty)
        return live, setting if live and isinstance(setting, float) else None

    def _overhang_m(self, named: bool) -> tuple[float, float]:
        row = self._row
        height_m = self._reach_m("over_height", MAX_OVER_HEIGHT_M)
        width_m = self._reach_m("over_width", MAX_OVER_WIDTH_M)
        too_long = any(row.parse(c, values.is_marked) for c in row.filled("over_length"))
        if too_long:
            row.note("over-length is not modelled, so no room is kept at the ends")
        marked = named or any(row.parse(c, values.is_marked) for c in row.filled("out_of_gauge"))
        if marked and not (height_m or width_m or too_long):
            row.note(
                f"out-of-gauge cargo with no measures is taken as {ASSUMED_OVERHANG_M} m over in "
                "height and width; give them under Over height and Over width"
            )
            return ASSUMED_OVERHANG_M, ASSUMED_OVERHANG_M
        return height_m, width_m

    def _reach_m(self, meaning: Meaning, most_m: float) -> float:
        row, reach_m = self._row, 0.0
        for column in row.filled(meaning):
            given_m = row.parse(column, partial(special.overhang_m, header=column.header))
            if given_m is None:
                row.note(f"{column.name} gives no measure, so {ASSUMED_OVERHANG_M} m is assumed")
            elif given_m > most_m:
                row.fault(
                    column,
                    f"is {given_m:g} m beyond the box, and the limit is {most_m:g} m; "
                    "correct it, or write its unit, such as 450 mm",
                )
            reach_m = max(reach_m, ASSUMED_OVERHANG_M if given_m is None else given_m)
        return reach_m


def _joined(one: BoxType, other: BoxType) -> BoxType:
    """Merge two box types. Where both give a value, the first wins."""
    return BoxType._make(first or second for first, second in zip(one, other, strict=True))


def _priority(text: str) -> int:
    if (priority := values.whole_number(text)) > MAX_PRIORITY:
        raise CellError(f"is not a priority; give 0 to {MAX_PRIORITY}, where the higher goes first")
    return priority
