"""Read a BAPLIE bay plan, as a table with one row for each box."""

from dataclasses import dataclass, field, replace

from voyagesim.formats.cargo.layout import Column, Layout
from voyagesim.formats.cargo.lines import CargoList, Meaning, ReadOptions
from voyagesim.formats.cargo.table import read_table
from voyagesim.formats.edifact.syntax import Segment, segments
from voyagesim.formats.faults import quoted, some
from voyagesim.model.cargo import MAX_BOXES
from voyagesim.model.errors import InputError

MAX_SEGMENTS = 20 * MAX_BOXES

_COLUMNS: dict[str, Meaning] = {
    "LOC+147": "slot",
    "EQD number": "id",
    "EQD type": "type",
    "EQD status": "full_empty",
    "MEA+VGM": "weight",  # preferred, being first
    "MEA+WT": "weight",
    "LOC+9": "from",
    "LOC+11": "to",
    "TMP": "temperature",
    "DGS": "dangerous",
    "DIM": "out_of_gauge",
}
_PLACES = {"9": "LOC+9", "6": "LOC+9", "11": "LOC+11", "12": "LOC+11"}  # 1.5 uses 6 and 12
_WEIGHTS = {"VGM": "MEA+VGM", "WT": "MEA+WT", "AET": "MEA+WT", "G": "MEA+WT"}


@dataclass
class _Message:
    version: str = ""
    first_segment: int = 0
    ended: bool = False
    ports: dict[str, str] = field(default_factory=dict)  # of the header, by qualifier
    cells: list[tuple[int, dict[str, str]]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_baplie(text: str, options: ReadOptions, where: str) -> CargoList:
    message = _parse(text, where)
    boxes = [(number, cell) for number, cell in message.cells if cell.get("EQD") != "BB"]
    if bulk := [cell["LOC+147"] for _, cell in message.cells if cell.get("EQD") == "BB"]:
        message.warnings.append(f"break-bulk is left out, weight and all: cells {some(bulk)}")
    if bundled := [cell["LOC+147"] for _, cell in boxes if "EQA" in cell]:
        message.warnings.append(f"bundled equipment counts as one box: cells {some(bundled)}")
    departure, onward = message.ports.get("5", ""), message.ports.get("61", "")
    for _, cell in boxes:
        cell["LOC+9"] = cell.get("LOC+9") or options.load_port or departure
    columns = [
        Column(position, name, meaning, rank=position, unit="kg")
        for position, (name, meaning) in enumerate(_COLUMNS.items())
    ]
    rows = [(number, [cell.get(name, "") for name in _COLUMNS]) for number, cell in boxes]
    layout = Layout(columns, rows, noun="segment")
    cargo = read_table(layout, options, where, f"BAPLIE {message.version}".strip())
    return replace(
        cargo,
        unit="as each MEA segment states",
        warnings=(*message.warnings, *cargo.warnings),
        departure_port=options.ports.get(departure, departure),
        next_port=options.ports.get(onward, onward),
    )


def _parse(text: str, where: str) -> _Message:
    message = _Message()
    for segment in segments(text, where):
        if segment.number > MAX_SEGMENTS or len(message.cells) > MAX_BOXES:
            raise InputError(f"{where}: holds more than the limit of {MAX_BOXES:,} boxes; split it")
        if segment.tag == "UNH":
            _begin(message, segment, where)
        elif segment.tag == "UNT":
            _end(message, segment)
        elif segment.tag == "LOC" and segment.at(1) == "147":
            message.cells.append((segment.number, {"LOC+147": segment.at(2)}))
        elif segment.tag == "EQD" and (not message.cells or "EQD" in message.cells[-1][1]):
            raise InputError(
                f"{where}: segment {segment.number}: box {quoted(segment.at(2))} has no cell of "
                "its own; put LOC+147 before it"
            )
        elif message.cells:
            message.cells[-1][1].update(_facts(segment))
        elif segment.tag == "LOC":
            message.ports[segment.at(1)] = segment.at(2)
    if not (message.first_segment and message.ended):
        missing = "UNT" if message.first_segment else "UNH"
        raise InputError(f"{where}: has no {missing} segment, so it is cut off; ask for it again")
    return message


def _begin(message: _Message, header: Segment, where: str) -> None:
    place = f"{where}: segment {header.number}"
    if header.at(2).upper() != "BAPLIE":
        raise InputError(f"{place}: is a {quoted(header.at(2))} message; only BAPLIE is read")
    if message.first_segment:
        raise InputError(f"{place}: begins a second bay plan; keep one in each file")
    message.first_segment, message.version = header.number, header.at(2, 4)
    if message.version.startswith("SMDG3"):
        message.warnings.append("BAPLIE 3 is read as if it were 2.2; check the totals")


def _end(message: _Message, trailer: Segment) -> None:
    message.ended = True
    count = trailer.number - message.first_segment + 1
    if trailer.at(1).lstrip("0") != str(count):
        message.warnings.append(
            f"UNT counts {quoted(trailer.at(1))} segments, but there are {count}; "
            "all were read, but the file may have been edited"
        )


def _facts(segment: Segment) -> dict[str, str]:
    """What one segment says of the box in its cell."""
    match segment.tag:
        case "EQD":
            return {
                "EQD": segment.at(1).upper(),
                "EQD number": segment.at(2),
                "EQD type": segment.at(3),
                "EQD status": segment.at(6),
            }
        case "LOC" if segment.at(1) in _PLACES:
            return {_PLACES[segment.at(1)]: segment.at(2)}
        case "MEA" if segment.at(3, 1).strip("0.,"):
            name = _WEIGHTS.get((segment.at(2) or segment.at(1)).upper())
            return {name: f"{segment.at(3, 1)} {segment.at(3)}".strip()} if name else {}
        case "TMP" | "DGS" | "DIM" | "EQA":
            return {segment.tag: "yes"}
    return {}
