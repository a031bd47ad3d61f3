"""Read a whole table of cargo, telling its boxes from its totals and notes."""

from functools import lru_cache

from voyagesim.formats.cargo.box_types import is_sized
from voyagesim.formats.cargo.columns import GROSS, NET, Column, Layout
from voyagesim.formats.cargo.headers import is_total
from voyagesim.formats.cargo.layout import ONE_COLUMN_ONLY, type_in_title
from voyagesim.formats.cargo.lines import CargoLine, CargoList, ReadOptions
from voyagesim.formats.cargo.rows import RowReader
from voyagesim.formats.cargo.values import BOX_NUMBER, is_error, readings, split_unit
from voyagesim.formats.cargo.weights import gross_columns
from voyagesim.formats.faults import quoted, refusal, some
from voyagesim.model.cargo.box import MAX_BOXES
from voyagesim.model.errors import InputError


def read_table(layout: Layout, options: ReadOptions, where: str, form: str) -> CargoList:
    reader = RowReader(layout, options)
    row, kinds = reader.row, reader.kinds
    keys = [c.position for c in layout.of("id", "from", "to", "size", "type", "count_and_type")]
    ports = [found[0].position for found in (layout.of("from"), layout.of("to")) if found]
    figures = [column.position for column in layout.of(*GROSS, *NET, "count", "actual", "teu")]
    width, is_sheet, is_matrix = len(layout.columns), layout.is_sheet, layout.is_matrix
    lines: list[CargoLine] = []
    skipped = []
    for number, cells in layout.rows:
        cells = cells + [""] * (width - len(cells))
        row.move_to(number, cells)
        if is_sheet and _repeats_header(cells, layout):
            skipped.append(f"row {number}: the header again")
            kinds.matrix_type = type_in_title(cells) or kinds.matrix_type
        elif is_sheet and _is_totals(cells, keys, ports):
            skipped.append(f"row {number}: totals")
        elif is_sheet and _is_note(cells, keys, figures):
            text = " ".join(filter(None, cells))
            if is_matrix and type_in_title([text]):
                kinds.matrix_type = type_in_title([text])
            elif not (is_matrix and sum(map(bool, cells)) == 1):  # else a port that loads nothing
                row.label = f"row {number} {quoted(text)}"
                row.note("passed over as notes, since they give no size or weight")
            skipped.append(f"row {number}: no cargo")
        elif layout.separator and any(cells[width:]):
            row.faults.append(
                f"row {number}: has more cells than the header; "
                f"put quotes round any value that holds {layout.separator!r}"
            )
        elif row.once(reader.is_cancelled):
            skipped.append(f"row {number}: cancelled")
            row.note("cancelled bookings are left out")
        else:
            lines += reader.lines()
        if len(lines) > MAX_BOXES:
            break
    if sum(max(line.count, line.actual or 0) for line in lines) > MAX_BOXES:
        raise InputError(f"{where}: holds more than the limit of {MAX_BOXES:,} boxes; split it")
    if row.faults:
        raise refusal(where, row.faults)
    treated = (f"{treatment}: {some(rows)}" for treatment, rows in row.notes.items())
    return CargoList(
        path=where,
        form=form,
        columns=_roles(layout, row.used),
        unit=kinds.scales.units(),
        lines=tuple(lines),
        skipped=tuple(skipped),
        meanings=frozenset(column.meaning for column in layout.columns if column.meaning),
        is_bay_plan=not is_sheet,
        warnings=(*layout.warnings, *treated, *([] if lines else ["holds no boxes"])),
    )


def _repeats_header(cells: list[str], layout: Layout) -> bool:
    header = layout.header[1]
    return cells == header or (len(header) > 2 and cells[1:] == header[1:] and layout.is_matrix)


def _is_totals(cells: list[str], keys: list[int], ports: list[int]) -> bool:
    """Say whether a row holds totals. It must lack a port, as a shipper may be called Total."""
    if all(map(_may_be_a_port, map(cells.__getitem__, ports))):
        return False
    if any(BOX_NUMBER.fullmatch(cells[position]) for position in keys):
        return False
    return any(map(is_total, cells))


@lru_cache(maxsize=1024)
def _may_be_a_port(cell: str) -> bool:
    return bool(cell) and not is_total(cell)


def _is_note(cells: list[str], keys: list[int], figures: list[int]) -> bool:
    """Say whether a row is a note, such as a signature, with no figure, box number or size."""
    for position in figures:
        if readings(split_unit(cells[position])[0]) or is_error(cells[position]):
            return False
    if any(
        BOX_NUMBER.fullmatch(cells[p]) or is_sized(cells[p]) or is_error(cells[p]) for p in keys
    ):
        return False
    return (
        sum(map(bool, cells)) == 1
        or sum(bool(cells[p]) for p in (*keys, *figures)) < 2
        or (all(":" in cell or "：" in cell for cell in cells if cell))
    )


def _roles(layout: Layout, used: set[int]) -> tuple[tuple[str, str], ...]:
    """Pair each column's name with its use. A rival column that gave no value is "not used"."""
    roles = {column: _role(column) for column in layout.columns if column.meaning or column.header}
    gross, parts = gross_columns(layout), layout.of(*NET, "tare")
    groups = [layout.of(meaning) for meaning in ONE_COLUMN_ONLY if not layout.is_matrix]
    for group in gross, *(g for g in groups if not set(g) & {*gross, *parts}):
        rivals = [column for column in group if not column.box_type]
        chosen = [column for column in rivals if column.position in used] or rivals[:1]
        roles |= {column: "not used" for column in rivals if column not in chosen}
        roles |= {c: f"{c.meaning}, where {chosen[0].name} is blank" for c in chosen[1:]}
    roles |= {column: "not used" for column in parts if column.position not in used}
    return tuple((column.name, role) for column, role in roles.items())


def _role(column: Column) -> str:
    if column.box_type or column.port:
        return f"count of {column.box_type.upper()}" if column.box_type else "count for this port"
    return column.meaning or "not used"
