"""Read a BAPLIE bay plan, as a table with one row for each box."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import chain

from voyagesim.formats.cargo.columns import Column, Layout
from voyagesim.formats.cargo.lines import CargoList, ReadOptions
from voyagesim.formats.cargo.table import read_table
from voyagesim.formats.cargo.unused import TOLD_BY, topic_of
from voyagesim.formats.cargo.values import CellError, folded, iso_slot
from voyagesim.formats.edifact.cells import COLUMNS, Unit
from voyagesim.formats.edifact.syntax import Segment, segments
from voyagesim.formats.faults import quoted, some
from voyagesim.model.cargo.box import MAX_BOXES
from voyagesim.model.errors import InputError

MAX_SEGMENTS = 20 * MAX_BOXES
_TIME_FORMATS = {"101": "%y%m%d", "102": "%Y%m%d", "201": "%y%m%d%H%M", "203": "%Y%m%d%H%M"}
_TIME_FORMATS |= {"301": "%y%m%d%H%M", "303": "%Y%m%d%H%M"}  # with a zone, which is dropped
_NOT_SHOWN = {"EQD length", "other segments"}
_OF_CARGO = {name for name in COLUMNS if name.startswith(("DIM", "TMP"))}
_DATES = "136", "133", "178", "137", "132"  # left, to leave, arrived, written, due at the next


@dataclass
class _Message:
    version: str = ""
    first_segment: int = 0
    ended: bool = False
    ship: dict[str, str] = field(default_factory=dict)  # as `CargoList` names its facts
    ports: dict[str, str] = field(default_factory=dict)  # of the header, by qualifier
    times: dict[str, datetime | None] = field(default_factory=dict)
    units: list[Unit] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def is_version_3(self) -> bool:
        return self.version.startswith("SMDG3")

    def warn(self, treatment: str, units: list[Unit]) -> None:
        if units:
            self.warnings.append(f"{treatment}: cells {some([unit.cell for unit in units])}")


def read_baplie(text: str, options: ReadOptions, where: str) -> CargoList:
    message = _parse(text, where)
    vacant = [unit for unit in message.units if unit.is_vacant]
    bulk = [unit for unit in message.units if unit.facts.get("EQD") == "BB"]
    units = (u for u in message.units if not u.is_vacant and u.facts.get("EQD") != "BB")
    boxes = list(_bundled(units))
    departure, onward = message.ports.get("5", ""), message.ports.get("61", "")
    for box in boxes:
        box.facts["LOC+9"] = box.facts.get("LOC+9") or options.load_port or departure
    message.warn("break-bulk is left out, weight and all", bulk)
    message.warn("bundled equipment counts as one box", [box for box in boxes if box.attached])
    ranged = [box for box in boxes if " to " in box.facts.get("RNG", "") and "TMP" not in box.facts]
    message.warn("the middle of RNG is taken as the temperature", ranged)
    mapped = set(map(folded, options.types))
    guessed = [box for box in boxes if _settle_length(box, mapped)]
    message.warn("with no known type, the length is taken from the bay", guessed)
    laden = [unit for unit in vacant if unit.dangers or unit.facts.keys() & _OF_CARGO]
    message.warn("DGS, DIM or TMP in a cell with no box is left out", laden)
    unused = _account_for(boxes, message)
    columns = [
        Column(position, name, meaning, rank=position, unit="kg", header=_header(name))
        for position, (name, meaning) in enumerate(COLUMNS.items())
    ]
    layout = Layout(columns, [(box.number, box.cells()) for box in boxes], noun="segment")
    cargo = read_table(layout, options, where, f"BAPLIE {message.version}".strip())
    given = {name for box in boxes for name, text in box.facts.items() if text}
    ports = {folded(name): known for name, known in options.ports.items()}
    return replace(
        cargo,
        columns=tuple((name, role) for name, role in cargo.columns if name in given - _NOT_SHOWN),
        unit="as each MEA segment states",
        skipped=tuple(f"segment {unit.number}: cell {unit.cell} holds no box" for unit in vacant),
        unused=unused,
        warnings=(*message.warnings, *cargo.warnings),
        departure_port=ports.get(folded(departure), departure),
        next_port=ports.get(folded(onward), onward),
        departure_time=message.times.get("136") or message.times.get("133"),
        date=next(filter(None, map(message.times.get, _DATES)), None),
        **message.ship,  # type: ignore[arg-type]
    )


def _account_for(boxes: list[Unit], message: _Message) -> tuple[str, ...]:
    """List the kinds of segment that are only carried, and warn of any that may bear on safety."""
    carried: Counter[str] = Counter()
    doubted: dict[str, list[Unit]] = defaultdict(list)
    for box in boxes:
        for segment in box.unread():
            carried[name := f"{segment.tag}+{segment.at(1)}"[:20]] += 1
            if segment.tag in ("DIM", "TMP", "RNG"):
                doubted[f"{name} is not understood, so the stow may be unsafe"].append(box)
            elif segment.tag in ("FTX", "HAN") and (topic := _untold_topic(segment, box)):
                doubted[f"{name} seems to give a {topic}, but no rule heeds free text"].append(box)
    for treatment, units in doubted.items():
        message.warn(treatment, units)
    return tuple(f"{name} ({count:,})" for name, count in carried.items())


def _untold_topic(segment: Segment, box: Unit) -> str | None:
    if not (topic := topic_of(" ".join(chain.from_iterable(segment.elements[1:])))):
        return None
    told = {COLUMNS.get(name) for name in (*box.facts, "DGS" if box.dangers else "")}
    return topic if told.isdisjoint(TOLD_BY[topic]) else None


def _header(name: str) -> str:
    return "iso" if name == "EQD type" else name.lower()


def _bundled(units: Iterator[Unit]) -> Iterator[Unit]:
    """Join flats or half heights that share a cell into one unit."""
    first: dict[str, Unit] = {}
    for unit in units:
        other = first.setdefault(unit.cell, unit)
        alike = unit.facts.get("LOC+11") in (None, other.facts.get("LOC+11"))
        shares = not unit.weight_t or (unit.is_low and other.is_low) or unit.attached
        if other is not unit and unit.cell and alike and shares:
            other.add(unit)
        else:
            yield unit


def _settle_length(box: Unit, mapped: set[str]) -> bool:
    """Set a box's length where its type is unclear. Return True if the bay had to give it.

    In a BAPLIE, 45GP is the ISO code of a 40 ft box.
    """
    code = box.facts.get("EQD type", "").upper()
    if folded(code) in mapped:
        return False
    if code.startswith("45") and code[2:] not in ("", "HC", "HQ"):
        box.facts["EQD length"] = "40"
    if code not in ("", "9999"):
        return False
    try:
        box.facts["EQD length"] = "20" if iso_slot(box.cell)[0] % 2 else "40"
    except CellError:
        return False
    return True


def _parse(text: str, where: str) -> _Message:
    message = _Message()
    for segment in segments(text, where):
        if segment.number > MAX_SEGMENTS or len(message.units) > MAX_BOXES:
            raise InputError(f"{where}: holds more than the limit of {MAX_BOXES:,} boxes; split it")
        if segment.tag == "UNH":
            _begin(message, segment, where)
        elif segment.tag == "UNT":
            _end(message, segment)
        elif segment.tag == "LOC" and segment.at(1) == "147":
            message.units.append(Unit(segment.number, {"LOC+147": segment.at(2)}))
        elif message.units:
            _add_to_cell(message, segment, where)
        elif segment.tag == "EQD":
            raise _no_cell(segment, where)
        else:
            _add_to_header(message, segment)
    if not (message.first_segment and message.ended):
        missing = "UNT" if message.first_segment else "UNH"
        raise InputError(f"{where}: has no {missing} segment, so it is cut off; ask for it again")
    return message


def _add_to_cell(message: _Message, segment: Segment, where: str) -> None:
    unit = message.units[-1]
    # Before version 3 a cell is weighed once, ahead of its equipment.
    weighed_again = segment.tag == "MEA" and unit.facts.get(f"MEA+{segment.at(1)}")
    if "EQD" in unit.facts and weighed_again and not message.is_version_3:
        raise _no_cell(segment, where)
    if "EQD" in unit.facts and segment.tag == "EQD":
        message.units.append(unit := Unit(segment.number, {"LOC+147": unit.cell}, attached=True))
    unit.take(segment)


def _no_cell(segment: Segment, where: str) -> InputError:
    return InputError(
        f"{where}: segment {segment.number}: this {segment.tag} belongs to no cell; "
        "put LOC+147 before it"
    )


def _add_to_header(message: _Message, segment: Segment) -> None:
    if segment.tag == "LOC":
        message.ports[segment.at(1)] = segment.at(2) or segment.at(2, 3)
    elif segment.tag == "DTM":
        message.times[segment.at(1)] = _time(segment.at(1, 1), segment.at(1, 2))
    elif segment.tag == "TDT":
        message.ship = _transport(segment, message.version)
    elif segment.tag == "RFF" and segment.at(1) == "VM":  # version 3, beside the IMO number
        message.ship["call_sign"] = _printable(segment.at(1, 1))


def _transport(segment: Segment, version: str) -> dict[str, str]:
    is_old = version == "SMDG15" and not any(segment.at(8, n) for n in (0, 3))
    ship, carrier = (4, 6) if is_old else (8, 5)
    facts = {"ship": segment.at(ship, 3), "voyage": segment.at(2), "carrier": segment.at(carrier)}
    code, scheme = segment.at(ship), segment.at(ship, 1).upper()
    if scheme in ("146", "IMO") and len(code) == 7 and code.isascii() and code.isdigit():
        facts["imo_number"] = code
    elif scheme in ("103", "CALLSIGN"):
        facts["call_sign"] = code
    return {name: _printable(text) for name, text in facts.items()}


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text[:100]))


def _time(text: str, code: str) -> datetime | None:
    if not (form := _TIME_FORMATS.get(code)):
        return None
    digits = len(f"{datetime(2000, 1, 1):{form}}")
    try:
        return datetime.strptime(text[:digits], form) if len(text) >= digits else None
    except ValueError:
        return None


def _begin(message: _Message, header: Segment, where: str) -> None:
    place = f"{where}: segment {header.number}"
    if header.at(2).upper() != "BAPLIE":
        raise InputError(f"{place}: is a {quoted(header.at(2))} message; only BAPLIE is read")
    if message.first_segment:
        raise InputError(f"{place}: begins a second bay plan; keep one in each file")
    message.first_segment, message.version = header.number, header.at(2, 4).upper()[:10]


def _end(message: _Message, trailer: Segment) -> None:
    message.ended = True
    count = trailer.number - message.first_segment + 1
    if trailer.at(1).lstrip("0") != str(count):
        message.warnings.append(
            f"UNT counts {quoted(trailer.at(1))} segments, but there are {count}; "
            "all were read, but the file may have been edited"
        )
