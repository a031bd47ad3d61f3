"""Read a whole table of cargo, telling its boxes from its totals and notes."""

from voyagesim.formats.cargo.box_types import named_type
from voyagesim.formats.cargo.headers import is_total
from voyagesim.formats.cargo.layout import Column, Layout, type_in_title
from voyagesim.formats.cargo.lines import CargoLine, CargoList, ReadOptions
from voyagesim.formats.cargo.rows import BOX_NUMBER, RowReader
from voyagesim.formats.cargo.values import readings, split_unit
from voyagesim.formats.faults import quoted, refusal, some
from voyagesim.model.cargo import MAX_BOXES
from voyagesim.model.errors import InputError


def read_table(layout: Layout, options: ReadOptions, where: str, form: str) -> CargoList:
    reader = RowReader(layout, options)
    keys = [column.position for column in layout.of("id", "from", "to", "size", "type")]
    ports = [column.position for column in layout.of("from", "to")]
    figures = [c.position for c in layout.of("weight", "total_weight", "count", "actual", "teu")]
    width = len(layout.columns)
    is_sheet, is_matrix = layout.noun == "row", layout.is_matrix
    lines: list[CargoLine] = []
    skipped, notes = [], []
    for number, cells in layout.rows:
        cells = cells + [""] * (width - len(cells))
        if is_sheet and _repeats_header(cells, layout):
            skipped.append(f"row {number}: the header again")
            reader.matrix_type = type_in_title(cells) or reader.matrix_type
        elif is_sheet and _is_totals(cells, keys, ports):
            skipped.append(f"row {number}: totals")
        elif is_sheet and _is_note(cells, keys, figures):
            text = " ".join(filter(None, cells))
            if is_matrix and type_in_title([text]):
                reader.matrix_type = type_in_title([text])
            elif not (is_matrix and sum(map(bool, cells)) == 1):  # else a port that loads nothing
                notes.append(f"row {number} {quoted(text)}")
            skipped.append(f"row {number}: no cargo")
        elif layout.separator and any(cells[width:]):
            reader.faults.append(
                f"row {number}: has more cells than the header; "
                f"put quotes round any value that holds {layout.separator!r}"
            )
        else:
            lines += reader.lines(number, cells)
        if len(lines) > MAX_BOXES:
            break
    if sum(max(line.count, line.actual or 0) for line in lines) > MAX_BOXES:
        raise InputError(f"{where}: holds more than the limit of {MAX_BOXES:,} boxes; split it")
    if reader.faults:
        raise refusal(where, list(dict.fromkeys(reader.faults)))
    treated = reader.notes | {"passed over as notes, since they give no size or weight": notes}
    warnings = [f"{treatment}: {some(rows)}" for treatment, rows in treated.items() if rows]
    if not lines:
        warnings.append("holds no boxes")
    return CargoList(
        path=where,
        form=form,
        columns=tuple((c.name, _role(c)) for c in layout.columns if c.meaning or "'" in c.name),
        unit="; ".join(dict.fromkeys(map(", ".join, reader.units.values()))) or "none given",
        lines=tuple(lines),
        skipped=tuple(skipped),
        warnings=tuple(warnings),
    )


def _repeats_header(cells: list[str], layout: Layout) -> bool:
    header = layout.header[1]
    return cells == header or (len(header) > 2 and cells[1:] == header[1:] and layout.is_matrix)


def _is_totals(cells: list[str], keys: list[int], ports: list[int]) -> bool:
    """A shipper may be called Total, so the word counts only on a row that lacks a port."""
    if all(cells[position] and not is_total(cells[position]) for position in ports):
        return False
    if any(BOX_NUMBER.fullmatch(cells[position]) for position in keys):
        return False
    return any(map(is_total, cells))


def _is_note(cells: list[str], keys: list[int], figures: list[int]) -> bool:
    """Such as a signature line: it has no figure, box number or size where those belong."""
    if any(readings(split_unit(cells[position])[0]) for position in figures):
        return False
    if any(BOX_NUMBER.fullmatch(cells[p]) or named_type(cells[p]) for p in keys):
        return False
    return (
        sum(map(bool, cells)) == 1
        or sum(bool(cells[p]) for p in (*keys, *figures)) < 2
        or (all(":" in cell or "：" in cell for cell in cells if cell))
    )


def _role(column: Column) -> str:
    if column.box_type or column.port:
        return f"count of {column.box_type.upper()}" if column.box_type else "count for this port"
    return column.meaning or "not used"
