"""Write a departure as BAPLIE 2.2, by the SMDG manual."""

import hashlib
import re
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from voyagesim.formats.cargo.box_types import iso_code
from voyagesim.formats.data.builtin import port_key, un_locode
from voyagesim.formats.edifact.cells import PRIORITY_TEXT
from voyagesim.formats.edifact.extras import with_extras
from voyagesim.formats.edifact.syntax import MAX_PLACE_CHARS, Written, written
from voyagesim.formats.export.facts import is_verified, load_ports, paper_times
from voyagesim.model.cargo.box import Box, is_label
from voyagesim.model.cargo.stow import Stowed
from voyagesim.model.results.record import Record
from voyagesim.model.ship.slots import slot_code
from voyagesim.simulation.accounts.journeys import final_port

_LEVEL_A = re.compile(r"[A-Z0-9 .,\-()/='+:?!\"%&*;<>\n]*")
_MAX_NUMBER_CHARS = 17
_LABELS = 3  # that one DGS has room for


class BayPlan(NamedTuple):
    text: str
    caveats: tuple[str, ...]  # what a terminal may stumble on


def bay_plan(record: Record, number: int) -> BayPlan:
    """Write the stow on leaving call `number`, counted from 0. One record gives one text."""
    writer = _Writer(record, number)
    return BayPlan(writer.interchange(), tuple(dict.fromkeys(writer.caveats)))


class _Writer:
    def __init__(self, record: Record, number: int) -> None:
        self.caveats: list[str] = []
        self._caveat = self.caveats.append
        self._record, self._number, self._call = record, number, record.calls[number]
        self._edi = record.scenario.edi
        self._carrier = (self._edi.carrier or "").upper()[:17]
        self._codes = {port_key(port): code for port, code in self._edi.ports.items()}
        self._load_port, self._times = load_ports(record), paper_times(record, number)

    def interchange(self) -> str:
        edi = self._edi
        if unnamed := [key for key in ("sender", "recipient", "carrier") if not getattr(edi, key)]:
            self._caveat(f"placeholders stand for the {', '.join(unnamed)}; give them under [edi]")
        parties = (
            (edi.sender or "VOYAGESIM").upper()[:35],
            (edi.recipient or "TERMINAL").upper()[:35],
        )
        body = list(self._header())
        for stowed in sorted(self._call.stow, key=lambda stowed: stowed[1:]):
            body += with_extras(self._cell(stowed), stowed.box.extras)
        content = written([("", *parties), *body])
        # Terminals drop an interchange whose reference they have seen, so it follows the content.
        source = f"{self._number} {content}".encode(errors="replace")
        reference = hashlib.sha256(source).hexdigest()[:14].upper()
        # Name the narrowest character set that holds the text. UTF-8 needs syntax version 4.
        now = f"{self._times.leaves:%Y%m%d%H%M}"
        if content.isascii():
            syntax, day = ("UNOA", "2") if _LEVEL_A.fullmatch(content) else ("UNOC", "3"), now[2:8]
        else:
            syntax, day = ("UNOY", "4"), now[:8]
            self._caveat("some names are not Latin, so it is in UTF-8, which older systems refuse")
        envelope: list[Written] = [
            ("UNB", syntax, *parties, (day, now[8:]), reference, *[""] * 4, self._carrier),
            ("UNH", reference, ("BAPLIE", "D", "95B", "UN", "SMDG22")),
            ("BGM", "", reference, "9"),
            *body,
            ("UNT", str(len(body) + 3), reference),
            ("UNZ", "1", reference),
        ]
        return written(envelope, version=int(syntax[1]))

    def _header(self) -> Iterator[Written]:
        call = self._call
        later = self._record.calls[self._number + 1 : self._number + 2]
        onward = [other for other in later if other.ship == call.ship]
        yield self._time("137", self._times.leaves)
        yield self._transport()
        yield self._place("5", call.port)
        yield from (self._place("61", other.port) for other in onward)
        yield self._time("178", self._times.arrives)
        yield self._time("133", self._times.leaves)
        if onward:
            yield self._time("132", paper_times(self._record, self._number + 1).arrives)
        if self._edi.imo_number and self._edi.call_sign and not self._is_fleet:  # TDT holds one
            yield "RFF", ("VM", self._edi.call_sign.upper())

    @property
    def _is_fleet(self) -> bool:
        return sum(line.service.ships for line in self._record.scenario.lines if line.service) > 1

    def _transport(self) -> Written:
        edi, call, vessel = self._edi, self._call, self._record.vessel_at(self._number)
        name = (vessel.name or "UNNAMED").upper()
        ship = str(call.ship + 1), "ZZZ", "ZZZ"
        if self._is_fleet:  # a call sign is one ship's
            name = f"{name[:31].strip()} {call.ship + 1}"
        elif edi.imo_number:
            ship = edi.imo_number, "146", "11"
        elif edi.call_sign:
            ship = edi.call_sign.upper()[:9], "103", "ZZZ"
        voyage = _voyage(edi.voyage or "001", call.cycle)
        carrier = self._carrier or "XXX", "172", "ZZZ"
        return "TDT", "20", voyage, "", "", carrier, "", "", (*ship, name[:35].strip())

    def _cell(self, stowed: Stowed) -> Iterator[Written]:
        box, calls = stowed.box, self._record.calls
        yield (
            "LOC",
            "147",
            (slot_code(self._record.vessel_at(self._number).as_numbered(stowed[1:])), "", "5"),
        )
        if box.priority:
            yield "FTX", "AAI", "", "", f"{PRIORITY_TEXT}{box.priority}"
        weighed = "VGM" if is_verified(self._record, box) else "WT"
        yield "MEA", weighed, "", ("KGM", str(round(box.weight_t * 1000)))
        yield from _dimensions(box)
        if box.reefer:
            yield self._temperature(box)
        if not (origin := self._load_port(box)):
            origin = calls[0].port
            self._caveat(f"{origin} stands for the load port of [[on_board]] boxes with no from")
        yield self._place("9", origin)
        yield self._place("11", calls[box.destination].port)
        if box.onward:  # the place of delivery
            to = final_port(self._record.scenario, calls, box.destination, box.onward)
            yield self._place("83", to)
        yield "RFF", ("BN", box.booking) if box.booking else ("BM", "1")
        yield from self._equipment(box)
        yield from self._dangers(box)

    def _temperature(self, box: Box) -> Written:
        if box.temperature_c is None:  # with no TMP at all, it would not be plugged in
            self._caveat("live reefers with no temperature_c have a TMP with no value")
            return "TMP", "2"
        degrees = round(box.temperature_c, 1)
        return "TMP", "2", (f"{'-' if degrees < 0 else ''}{abs(degrees):04.1f}", "CEL")

    def _equipment(self, box: Box) -> Iterator[Written]:
        number = box.id
        if is_label(number) or len(number) > _MAX_NUMBER_CHARS:
            self._caveat("boxes with no number of their own have none; a label is in RFF+ZZZ")
            yield "RFF", ("ZZZ", number.upper()[:35])
            number = ""
        yield "EQD", "CN", number, iso_code(box), "", "", "4" if box.empty else "5"
        if operator := box.operator or (self._carrier if box.origin >= 0 else None):
            yield "NAD", "CA", (operator, "172", "ZZZ")
        if box.seal:
            self._caveat("seals are in SEL, which version 2.2 lacks and a strict reader may refuse")
            yield "SEL", box.seal

    def _dangers(self, box: Box) -> Iterator[Written]:
        for item in box.declared:
            if not item.un_number:
                self._caveat("dangerous goods with no un_number have a DGS with only the class")
            flash = () if item.flash_point_c is None else (f"{item.flash_point_c:03g}", "CEL")
            labels, others = item.imdg_subsidiary[:_LABELS], item.imdg_subsidiary[_LABELS:]
            yield "DGS", "IMD", item.imdg or "", item.un_number or "", flash, *[""] * 5, labels
            yield from (("DGS", "IMD", other) for other in others)

    def _place(self, qualifier: str, port: str) -> Written:
        """Write a port as its UN/LOCODE, or by its name if it has none."""
        if code := self._codes.get(port_key(port)) or un_locode(port):
            return "LOC", qualifier, (code, "139", "6")
        self._caveat(f"{port} has no UN/LOCODE, so it goes by its name; give one under [edi.ports]")
        return "LOC", qualifier, port.upper()[:MAX_PLACE_CHARS].strip()

    def _time(self, qualifier: str, moment: datetime) -> Written:
        return "DTM", (qualifier, f"{moment:%y%m%d%H%M}", "201")


def _dimensions(box: Box) -> Iterator[Written]:
    """Write a box's overhangs. Width goes on both sides, since the side is not recorded."""
    if width_cm := round(box.over_width_m * 100):
        yield from (("DIM", side, ("CMT", "", str(width_cm))) for side in "78")
    if height_cm := round(box.over_height_m * 100):
        yield "DIM", "9", ("CMT", "", "", str(height_cm))


def _voyage(first: str, cycle: int) -> str:
    """Return a cycle's voyage number, counting on from the first: 2614E, 2615E."""
    if not (found := re.fullmatch(r"(.*?)([0-9]+)([^0-9]*)", first)):
        return (f"{first[:12]}{cycle + 1}" if cycle else first).upper()[:17]
    return f"{found[1]}{int(found[2]) + cycle:0{len(found[2])}}{found[3]}".upper()[-17:]
