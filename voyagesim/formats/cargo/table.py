"""Read a whole table of cargo, telling its boxes from its totals and notes."""

from voyagesim.formats.cargo.body import classifier
from voyagesim.formats.cargo.columns import NET, Column, Layout
from voyagesim.formats.cargo.layout import ONE_COLUMN_ONLY, type_in_title
from voyagesim.formats.cargo.lines import CargoLine, CargoList, ReadOptions
from voyagesim.formats.cargo.rows import RowReader
from voyagesim.formats.cargo.weights import gross_columns
from voyagesim.formats.faults import quoted, refusal, some
from voyagesim.model.cargo.box import MAX_BOXES
from voyagesim.model.errors import InputError


def read_table(layout: Layout, options: ReadOptions, where: str, form: str) -> CargoList:
    reader = RowReader(layout, options)
    row, kinds = reader.row, reader.kinds
    row.faults += layout.faults
    width, is_sheet, is_matrix = len(layout.columns), layout.is_sheet, layout.is_matrix
    why_not = classifier(layout)
    lines: list[CargoLine] = []
    skipped = []
    for number, cells in layout.rows:
        row.move_to(number, cells)
        if is_sheet and (why := layout.left_out.get(number) or why_not(cells)):
            skipped.append(f"row {number}: {why}")
            text = " ".join(filter(None, cells))
            if is_matrix and why != "totals" and (titled := type_in_title([*cells, text])):
                kinds.matrix_type = titled
            elif why == "no cargo" and not (is_matrix and sum(map(bool, cells)) == 1):
                # In a matrix, a name alone is a port that loads nothing.
                row.label = f"row {number} {quoted(text)}"
                row.note("passed over as notes, since they give no size or weight")
        elif layout.separator and any(cells[width:]):
            row.faults.append(
                f"row {number}: has more cells than the header; "
                f"put quotes round any value that holds {layout.separator!r}"
            )
        elif row.once(reader.is_cancelled):
            skipped.append(f"row {number}: cancelled")
            row.note("cancelled bookings are left out")
        else:
            lines += reader.lines(layout.further.get(number, ()))
        if len(lines) > MAX_BOXES:
            break
    if sum(max(line.count, line.actual or 0) for line in lines) > MAX_BOXES:
        raise InputError(f"{where}: holds more than the limit of {MAX_BOXES:,} boxes; split it")
    if row.faults:
        raise refusal(where, row.faults)
    given_a_meaning = {column.name for column in layout.columns if column.meaning}
    treated = [f"{treatment}: {some(rows)}" for treatment, rows in row.notes.items()]
    treated += [_transhipment(row.rival_ports)] if row.rival_ports else []
    return CargoList(
        path=where,
        form=form,
        columns=_roles(layout, row.used),
        unit=kinds.scales.units(),
        lines=tuple(lines),
        skipped=tuple(skipped),
        unused=tuple(name for name in layout.unused if name not in given_a_meaning),
        meanings=frozenset(column.meaning for column in layout.columns if column.meaning),
        is_bay_plan=not is_sheet,
        warnings=(*layout.warnings, *treated, *([] if lines else ["holds no boxes"])),
    )


def _transhipment(rivals: dict[str, tuple[Column, Column]]) -> str:
    """Say once, for the whole list, which of its columns of ports the ship goes by."""
    ends = sorted(rivals.items())
    work = {"from": "loads", "to": "discharges"}
    used = " and ".join(f"{work[end]} by {chosen.name}" for end, (chosen, _) in ends)
    others = " or ".join(f'columns.{end}="{other.letter}"' for end, (_, other) in ends)
    return (
        "its columns of ports disagree, as is usual with transhipment; "
        f"the ship {used}, and {others} takes another column"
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
        boxes = f"{'empty ' * column.counts_empties}{column.box_type.upper()}"
        return f"count of {boxes}" if column.box_type else "count for this port"
    return column.meaning or "not used"
