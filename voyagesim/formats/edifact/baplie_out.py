"""Write a departure as BAPLIE 2.2."""

import re
from collections.abc import Iterator
from datetime import datetime, time, timedelta

from voyagesim.formats.builtin import locode
from voyagesim.formats.cargo.box_types import iso_code
from voyagesim.formats.edifact.syntax import escaped
from voyagesim.model.record import Record
from voyagesim.model.stow import Stowed

_LEVEL_A = re.compile(r"[A-Z0-9 .,\-()/='+:?!\"%&*;<>\n]*")
_LATEST_H = 24 * 366 * 1000  # keeps absurd delays within the calendar


def baplie(record: Record, number: int) -> str:
    """The stow on leaving call `number`, counted from 0. The same record gives the same text."""
    call = record.calls[number]
    departure = _clock(record, call.depart_h)
    segments = ["UNH+1+BAPLIE:D:95B:UN:SMDG22", *_header(record, number)]
    for stowed in sorted(call.stow, key=lambda stowed: stowed[1:]):
        segments += _cell(record, stowed)
    segments += [f"UNT+{len(segments) + 1}+1", "UNZ+1+1"]
    message = "".join(f"{segment}'\n" for segment in segments)
    # Name the narrowest character set that holds the text. UTF-8 needs syntax version 4.
    if message.isascii():
        syntax, stamp = "UNOA:2" if _LEVEL_A.fullmatch(message) else "UNOC:3", departure[2:8]
    else:
        syntax, stamp = "UNOY:4", departure[:8]
    return f"UNB+{syntax}+VOYAGESIM+TERMINAL+{stamp}:{departure[8:]}+1'\n{message}"


def caveats(message: str) -> Iterator[str]:
    """What a terminal may stumble on in a message of ours."""
    if "\nTMP+2'" in message:
        yield "set temperatures are not known, so live reefers have a TMP with no value"
    if not message.isascii():
        yield "some names are not Latin, so it is in UTF-8, which older systems refuse"


def _header(record: Record, number: int) -> Iterator[str]:
    call = record.calls[number]
    departure = _clock(record, call.depart_h)[2:]
    ship = escaped(record.scenario.vessel.name.upper()[:35] or "UNNAMED")
    yield "BGM++1+9"
    yield f"DTM+137:{departure}:201"
    yield f"TDT+20+{call.cycle + 1:03}+++XXX:172:ZZZ+++{call.ship + 1}:ZZZ:ZZZ:{ship}"
    yield _place(5, call.port)
    onward = [later for later in record.calls[number + 1 : number + 2] if later.ship == call.ship]
    yield from (_place(61, later.port) for later in onward)
    yield f"DTM+178:{_clock(record, call.arrive_h)[2:]}:201"
    yield f"DTM+133:{departure}:201"
    yield from (f"DTM+132:{_clock(record, later.arrive_h)[2:]}:201" for later in onward)


def _cell(record: Record, stowed: Stowed) -> Iterator[str]:
    box = stowed.box
    yield f"LOC+147+{stowed.bay:03}{stowed.row:02}{stowed.tier:02}::5"
    yield f"MEA+WT++KGM:{round(box.weight_t * 1000)}"  # not VGM: nobody verified it here
    if box.reefer:
        yield "TMP+2"
    if box.origin >= 0:
        yield _place(9, record.calls[box.origin].port)
    yield _place(11, record.calls[box.destination].port)
    yield "RFF+BM:1"
    code = iso_code(box.size, box.high_cube, box.reefer)
    yield f"EQD+CN+{escaped(box.id)}+{code}+++{4 if box.empty else 5}"


def _place(qualifier: int, port: str) -> str:
    """A port with no UN/LOCODE goes by its name, as a mutually agreed code."""
    code = locode(port)
    return f"LOC+{qualifier}+{code}:139:6" if code else f"LOC+{qualifier}+{escaped(port)}:139:ZZZ"


def _clock(record: Record, hours: float) -> str:
    start = datetime.combine(record.scenario.start_date, time())
    return f"{start + timedelta(hours=min(hours, _LATEST_H)):%Y%m%d%H%M}"
