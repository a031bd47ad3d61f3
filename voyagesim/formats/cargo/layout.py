"""Find a sheet's header row, and what each column means."""

import re
from dataclasses import dataclass, replace
from typing import get_args

from voyagesim.formats.builtin import locode, port_key
from voyagesim.formats.cargo.box_types import named_type
from voyagesim.formats.cargo.headers import is_aside, recognise, unit_in
from voyagesim.formats.cargo.lines import Meaning, ReadOptions, Unit
from voyagesim.formats.cargo.values import folded, readings
from voyagesim.formats.faults import quoted
from voyagesim.formats.sheets.sheet import Row, Sheet, column_letter

HEADER_SEARCH_ROWS = 50
_ONE_COLUMN_ONLY = ("id", "from", "to", "count", "actual", "weight", "total_weight", "slot")
_LENGTH_IN_TITLE = re.compile(r"(?<![0-9a-z])[24][05] ?(?:ft|['’尺]|英尺|gp|dv|dc|h[cq]|r[fh])")


@dataclass(frozen=True, slots=True)
class Column:
    position: int
    name: str  # for messages
    meaning: Meaning | None = None
    rank: int = 0
    unit: Unit | None = None
    # A column of counts may be headed by a box type or, in a matrix, by a port.
    box_type: str = ""
    port: str = ""


@dataclass(frozen=True, slots=True)
class Layout:
    """A table of cargo: its columns, and the rows beneath the header."""

    columns: list[Column]
    rows: list[Row]
    header: Row = (0, [])
    box_type: str = ""  # of a matrix, from its title
    noun: str = "row"
    separator: str = ""

    def of(self, *meanings: Meaning) -> list[Column]:
        """The columns with one of these meanings, the preferred first."""
        found = [column for column in self.columns if column.meaning in meanings]
        return sorted(found, key=lambda column: (meanings.index(column.meaning), column.rank))

    @property
    def is_matrix(self) -> bool:
        return any(column.port for column in self.columns)

    @property
    def is_counted(self) -> bool:
        return bool(self.of("count", "actual"))


def find_layout(sheet: Sheet, options: ReadOptions) -> Layout | None:
    """The row near the top that reads best as a header, if any does."""
    best, best_score = None, (False, 1)
    for index, (_, cells) in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        columns = [_column(position, cell, options) for position, cell in enumerate(cells)]
        columns = _with_map(columns, cells, options)
        below = sheet.rows[index + 1 : index + 1 + HEADER_SEARCH_ROWS]
        layout = _as_matrix(Layout(columns, below, sheet.rows[index]), options)
        # Cargo rows hold type codes too, so a header needs a column that says where boxes go.
        routed = bool(layout.of("to"))
        named = sum(bool(c.meaning) and (routed or not c.box_type) for c in layout.columns)
        score = (named > 1 and (routed or layout.is_matrix), named)
        if score > best_score:
            best, best_score = (index, layout), score
        if layout.is_matrix and score == best_score:
            break
    if best is None:
        return None
    index, layout = best
    titles = [cell for _, cells in reversed(sheet.rows[: index + 1]) for cell in cells]
    title_type = type_in_title([*titles, sheet.name]) if layout.is_matrix else ""
    return replace(
        layout, rows=sheet.rows[index + 1 :], box_type=title_type, separator=sheet.separator
    )


def type_in_title(titles: list[str]) -> str:
    """The box type in a title such as "40 ft boxes, week 12"."""
    for title in titles:
        if len(found := set(_LENGTH_IN_TITLE.findall(folded(title)))) == 1:
            return str(found.pop())
    return ""


def layout_faults(layout: Layout, options: ReadOptions) -> list[str]:
    faults = [
        f"no column is headed {quoted(header)}; correct columns.{meaning}"
        for meaning, header in options.columns.items()
        if header and not layout.of(meaning)
    ]
    typed = options.box_type or layout.is_matrix or any(c.box_type for c in layout.columns)
    weighed = options.weight_t or layout.is_counted
    needs: list[tuple[Meaning, str, object]] = [
        ("to", "the discharge port", layout.of("to") or layout.is_matrix),
        ("type", "the size", layout.of("size", "type", "teu") or typed),
        ("weight", "the weight", layout.of("weight", "total_weight") or weighed),
    ]
    unused = ", ".join(column.name for column in layout.columns if not column.meaning)[:300]
    faults += [
        f'no column gives {what}; name it with columns.{meaning} = "HEADER"'
        + (f" (not understood: {unused})" if unused else "")
        for meaning, what, found in needs
        if not found and meaning not in options.columns
    ]
    for meaning in get_args(Meaning):
        rivals = [c for c in layout.of(meaning) if not (c.box_type or c.port)]
        if meaning in _ONE_COLUMN_ONLY and len(rivals) > 1 and rivals[0].rank == rivals[1].rank:
            faults.append(
                f"{rivals[0].name} and {rivals[1].name} mean the same; "
                f'choose one with columns.{meaning} = "{column_letter(rivals[0].position)}"'
            )
    return [f"row {layout.header[0]}: {fault}" for fault in faults]


def _column(position: int, cell: str, options: ReadOptions) -> Column:
    name = f"column {column_letter(position)}" + (f" {quoted(cell)}" if cell else "")
    if header := recognise(cell):
        return Column(position, name, *header)
    code = re.sub("箱?[数量]+$| (qty|count|boxes)$", "", folded(cell))
    if cell in options.types or (named_type(code) and not (code.isdigit() and len(code) > 2)):
        return Column(position, name, "count", box_type=cell if cell in options.types else code)
    return Column(position, name)


def _with_map(columns: list[Column], cells: list[str], options: ReadOptions) -> list[Column]:
    """The user's column map overrules every guess. A blank header switches a meaning off."""
    columns = [
        Column(column.position, column.name) if column.meaning in options.columns else column
        for column in columns
    ]
    headers = [folded(cell) for cell in cells]
    letters = [column_letter(position) for position in range(len(cells))]
    for meaning, wanted in options.columns.items():
        if wanted and folded(wanted.strip()) in headers:
            position = headers.index(folded(wanted.strip()))
        elif wanted in letters and not readings(cells[letters.index(wanted)]):
            position = letters.index(wanted)
        else:
            continue
        unit = unit_in(cells[position])
        columns[position] = Column(position, columns[position].name, meaning, unit=unit)
    return columns


def _as_matrix(layout: Layout, options: ReadOptions) -> Layout:
    """Read ports across the top and down the side as an O-D matrix, if that is what they are."""
    cells = layout.header[1]
    filled = [position for position, cell in enumerate(cells) if cell]
    edge = min((next(p for p, cell in enumerate(row) if cell) for _, row in layout.rows), default=0)
    side = next((c.position for c in layout.of("from", "to")), min(edge, filled[0]))
    across = [
        column
        for column in layout.columns[side + 1 :]
        if cells[column.position] and not column.meaning and not is_aside(cells[column.position])
    ]
    listed = layout.of("id", "count", "actual") or len(layout.of("from", "to")) > 1
    if listed or not across or any(readings(cells[column.position]) for column in across):
        return layout
    down = {port_key(row[side]) for _, row in layout.rows if len(row) > side}
    names = [cells[column.position] for column in across]
    ports = [name for name in names if port_key(name) in down or locode(name)]
    if not ports and not any(name in options.ports for name in names):
        return layout
    # The corner, such as "POD \ POL", names the side first.
    corner = recognise(re.split(r"[\\/＼／]", cells[side])[0])
    columns = list(layout.columns)
    meaning: Meaning = "to" if corner and corner.meaning == "to" else "from"
    columns[side] = Column(side, columns[side].name, meaning)
    for column, name in zip(across, names, strict=True):
        columns[column.position] = Column(column.position, column.name, "count", port=name)
    return replace(layout, columns=columns)
