"""Find a sheet's header row, and what each column means."""

import re
from collections.abc import Iterator
from dataclasses import replace

from voyagesim.formats.cargo.box_types import counted_in, is_sized
from voyagesim.formats.cargo.columns import GROSS, MAPPED, NET, Column, Layout
from voyagesim.formats.cargo.guesses import is_overruled, with_guesses
from voyagesim.formats.cargo.headers import is_aside, names_within, recognise, unit_in
from voyagesim.formats.cargo.heading import is_title, joined, labelled_ports
from voyagesim.formats.cargo.lines import Meaning, ReadOptions
from voyagesim.formats.cargo.values import BOX_NUMBER, MAX_NAME, folded, readings
from voyagesim.formats.data.builtin import locode, port_key
from voyagesim.formats.data.words import LANGUAGES, words_in
from voyagesim.formats.faults import quoted, some, suggest
from voyagesim.formats.sheets.sheet import Row, Sheet, column_letter

HEADER_SEARCH_ROWS = 50
ONE_COLUMN_ONLY: tuple[Meaning, ...] = (
    *("id", "from", "to", "count", "actual", "slot", "freight"),
    *("weight", "total_weight", "net_weight", "total_net_weight", "tare"),
)
_PORT_OPTIONS: dict[Meaning, str] = {"from": "load_port", "to": "discharge_port"}
_ROUTED_POINTS = 6  # for naming destinations, against 4 for each column that is understood
_LENGTH_IN_TITLE = re.compile(r"(?<![0-9a-z])[24][05] ?(?:ft|['’尺]|英尺|gp|dv|dc|h[cq]|r[fh])")


def find_layout(sheet: Sheet, options: ReadOptions) -> Layout | None:
    """Find the row or two that read best as a header, and give the columns meanings."""
    best, best_score = None, 0
    for first, last, cells in _candidates(sheet.rows[:HEADER_SEARCH_ROWS]):
        columns = [_column(position, cell, options) for position, cell in enumerate(cells)]
        below = sheet.rows[last + 1 : last + 1 + HEADER_SEARCH_ROWS]
        header = sheet.rows[first][0], cells
        layout = _as_matrix(Layout(_with_map(columns, cells, options), below, header), options)
        # Two rows win over their upper one if they say as much, as with a row of units.
        extends = best is not None and best[:2] == (first, first)
        if (score := _score(layout)) > best_score or (extends and score == best_score):
            best, best_score = (first, last, layout), score
        if layout.is_matrix and score == best_score:
            break
    if best is None:
        return None
    first, last, layout = best
    layout = replace(
        layout,
        rows=sheet.rows[last + 1 :],
        title=sheet.rows[:first],
        separator=sheet.separator,
        is_export=_heads_a_stow(layout.header[1]),
    )
    if not layout.is_matrix:
        return with_guesses(layout, options)
    titles = [cell for _, cells in reversed(sheet.rows[: first + 1]) for cell in cells]
    return replace(layout, box_type=type_in_title([*titles, sheet.name]))


def _candidates(rows: list[Row]) -> Iterator[tuple[int, int, list[str]]]:
    """Yield each row, and then that row joined to the one above, by first and last index."""
    for index, (_, cells) in enumerate(rows):
        yield index, index, cells
        if index and (both := joined(rows[index - 1][1], cells)):
            yield index - 1, index, both


def with_title_ports(layout: Layout, options: ReadOptions) -> tuple[Layout, ReadOptions]:
    """Take the ports that no column or option gives from the title, as in "POD: Shanghai"."""
    named = {pair for _, cells in layout.title for pair in labelled_ports(cells)}
    found: dict[str, str] = {}
    missing = []
    for meaning, option in _PORT_OPTIONS.items():
        if not (layout.is_matrix or layout.of(meaning) or getattr(options, option)):
            ports = [port for said, port in named if said == meaning]
            found |= {option: ports[0][:MAX_NAME]} if len(ports) == 1 else {}
            missing += [option] * (len(ports) != 1)
    warnings = [
        f"the title gives {quoted(port)} as the {option.replace('_', ' ')}; {option} sets another"
        for option, port in found.items()
    ]
    if found and "load_port" in missing:
        warnings.append("no load port is given; set load_port")
    layout = replace(layout, warnings=(*layout.warnings, *warnings))
    return layout, options.model_copy(update=found)


def _heads_a_stow(cells: list[str]) -> bool:
    return any(
        cells[:5] == [say("Call"), say("Port"), say("Bay"), say("Row"), say("Tier")]
        for say in map(words_in, LANGUAGES)
    )


def _score(layout: Layout) -> int:
    """Rate a header row by how much of it is understood."""
    cells = layout.header[1]
    if sum(map(bool, cells)) < 2 or any(BOX_NUMBER.fullmatch(cell) for cell in cells):
        return 0
    if not layout.is_matrix and is_title(cells):
        return 0
    hints = [names_within(cells[c.position]) for c in layout.columns if not c.meaning]
    # Cargo rows hold type codes too, so those count only beside a column of discharge ports.
    routed = bool(layout.of("to")) or any(found and found[0].meaning == "to" for found in hints)
    named = sum(bool(c.meaning) and (routed or not c.box_type) for c in layout.columns)
    points = 4 * named + 2 * sum(map(bool, hints))
    if points > 4 and (routed or layout.is_matrix):
        return points + _ROUTED_POINTS
    if any(readings(cell) and not is_sized(cell) for cell in cells):
        return 0
    # With no name known, words that stand right above a row of cargo are still a header.
    below = layout.rows[0][1] if layout.rows else []
    heads = any(map(is_sized, below)) and not any(map(is_sized, cells))
    return points + heads


def type_in_title(titles: list[str]) -> str:
    """Return the box type in a title such as "40 ft boxes, week 12"."""
    for title in titles:
        if len(found := set(_LENGTH_IN_TITLE.findall(folded(title)))) == 1:
            return str(found.pop())
    return ""


def layout_faults(layout: Layout, options: ReadOptions) -> list[str]:
    headers = [cell for cell in layout.header[1] if cell]
    faults = [
        f"columns.{meaning}: no column is headed {quoted(header)}; {suggest(header, headers)}"
        for meaning, header in options.columns.items()
        if header and not layout.of(meaning)
    ]
    typed = layout.is_matrix or any(column.box_type for column in layout.columns)
    needs: list[tuple[Meaning, str, str, object]] = [
        ("to", "discharge port", "discharge_port", layout.of("to") or layout.is_matrix),
        ("type", "size", "box_type", layout.of("size", "type", "teu", "count_and_type") or typed),
        ("weight", "weight", "weight_t", layout.of(*GROSS, *NET) or layout.is_counted),
    ]
    unused = [column.name for column in layout.columns if column.header and not column.meaning]
    faults += [
        f'no column gives the {what}; name it with columns.{meaning}="HEADER", or set {option}'
        + (f" (not understood: {some(unused, 12)})" if unused else "")
        for meaning, what, option, found in needs
        if not (found or getattr(options, option) or options.columns.get(meaning))
    ]
    for meaning in ONE_COLUMN_ONLY:
        rivals = [c for c in layout.of(meaning) if not (c.box_type or c.port)][:2]
        if len(rivals) > 1 and rivals[0].rank == rivals[1].rank:
            one, other = (layout.values(column) for column in rivals)
            if one and other and one != other:
                faults.append(
                    f"{rivals[0].name} and {rivals[1].name} mean the same; "
                    f'choose one with columns.{meaning}="{rivals[0].letter}"'
                )
    return [f"row {layout.header[0]}: {fault}" for fault in faults]


def _column(position: int, cell: str, options: ReadOptions) -> Column:
    name = f"column {column_letter(position)}" + (f" {quoted(cell)}" if cell else "")
    column = Column(position, name, header=folded(cell))
    header, counted = recognise(cell), counted_in(cell)
    if header and not (counted and counted[0][0].isdigit()):  # 20GP数量 is no plain 数量
        return replace(column, meaning=header.meaning, rank=header.rank, unit=header.unit)
    if column.header in map(folded, options.types):
        return replace(column, meaning="count", box_type=cell)
    if counted:
        return replace(column, meaning="count", box_type=counted[0], counts_empties=counted[1])
    return column


def _with_map(columns: list[Column], cells: list[str], options: ReadOptions) -> list[Column]:
    """Apply the user's column map over every guess. A blank header switches a meaning off."""
    columns = [
        replace(column, meaning=None, box_type="")
        if is_overruled(column.meaning, options)
        else column
        for column in columns
    ]
    headers = [column.header for column in columns]
    letters = [column.letter for column in columns]
    for meaning, wanted in options.columns.items():
        if wanted and folded(wanted.strip()) in headers:
            at = headers.index(folded(wanted.strip()))
        elif wanted in letters and not readings(cells[letters.index(wanted)]):
            at = letters.index(wanted)
        else:
            continue
        columns[at] = Column(at, columns[at].name, meaning, MAPPED, unit_in(cells[at]), headers[at])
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
    listed = layout.of("id") or layout.is_counted or len(layout.of("from", "to")) > 1
    if listed or not across or any(readings(cells[column.position]) for column in across):
        return layout
    down = {port_key(row[side]) for _, row in layout.rows if len(row) > side}
    names = [cells[column.position] for column in across]
    ports = [name for name in names if port_key(name) in down or locode(name)]
    if not ports and not any(name in options.ports for name in names):
        return layout
    if any(sum(bool(recognise(cell)) for cell in row) > 2 for _, row in layout.rows):
        return layout  # it is a title, above the real header
    # The corner, such as "POD \ POL", names the side first.
    corner = recognise(re.split(r"[\\/＼／]", cells[side])[0])
    columns = list(layout.columns)
    meaning: Meaning = "to" if corner and corner.meaning == "to" else "from"
    columns[side] = replace(columns[side], meaning=meaning)
    for column, name in zip(across, names, strict=True):
        columns[column.position] = replace(column, meaning="count", port=name)
    return replace(layout, columns=columns)
