"""The workbook's bay plans: one departure to a page, each 20 ft bay seen from aft."""

from collections.abc import Iterator, Sequence
from itertools import cycle, groupby
from math import ceil
from typing import Any

from voyagesim.checks.stacking import bays_taken
from voyagesim.formats.cargo.box_types import iso_code, type_group
from voyagesim.formats.data.port_codes import port_codes
from voyagesim.formats.data.words import Words
from voyagesim.formats.export.facts import paper_times
from voyagesim.formats.export.paper import PAGE_HEIGHT_PT, PAGE_WIDTH_PT, put, set_page
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.stow import Stowed
from voyagesim.model.results.record import Record
from voyagesim.model.ship.vessel import Stack, Vessel, tiers_of

# Pale, so that black text prints well. Every box also has its port's code.
_FILLS = "#9ECAE9", "#FFD08A", "#A5DFC9", "#F7F1A0", "#E6BCD5", "#F2B08C", "#C9C3EE", "#D9D9D9"
_CENTRED = {"align": "center", "valign": "vcenter"}
_CELL = _CENTRED | {"border": 1, "text_wrap": True, "font_size": 14}
# In points, before the page is scaled.
_SLOT_WIDTH, _SLOT_HEIGHT, _LABEL_WIDTH, _LINE, _TITLE = 66, 42, 24, 18, 28
_HEAD_ROWS = 3  # the title, the ports and the marks
_TALLEST_SLOT = 60  # where the page has room
_SLACK = 0.92  # spreadsheets differ in how wide they make a column

Cells = dict[tuple[int, int, int], Stowed]


class BayPlans:
    def __init__(self, sheet: Any, book: Any, record: Record, vessel: Vessel, say: Words) -> None:
        self._record, self._say = record, say
        self._sheet = sheet
        self._title = book.add_format({"bold": True, "font_size": 18})
        self._text = book.add_format({"font_size": 12})
        self._bay = book.add_format({"bold": True, "font_size": 12, "valign": "bottom"})
        self._label = book.add_format(_CENTRED | {"num_format": "00", "font_color": "#555555"})
        self._large = book.add_format({"bold": True, "font_size": 12})
        self._small = book.add_format({"font_size": 9})
        self._mark = book.add_format({"bold": True, "font_size": 9})
        self._free = book.add_format(_CELL | {"border_color": "#999999"})
        ports = [call.port for call in record.scenario.loop]
        self._code = port_codes(ports, record.scenario.edi.ports)
        fills = [book.add_format(_CELL | {"bg_color": fill}) for fill in _FILLS]
        boxed = [book.add_format(_CELL | {"bg_color": fill, "border": 5}) for fill in _FILLS]
        in_turn = dict.fromkeys([*ports[1:], ports[0]])
        self._look = dict(zip(in_turn, cycle(zip(fills, boxed, strict=True))))
        stacks = vessel.stacks
        bays = [list(group) for _, group in groupby(stacks, lambda stack: stack.bay)]
        self._panels = [(bay, group) for group in bays for bay in group[0].halves]
        self._rows = max(map(len, bays))
        self._tiers = tiers_of(stacks)
        self._levels = len(self._tiers)
        counts = range(1, len(self._panels) + 1)
        self._across = min(counts, key=lambda across: (self._page_width(across), across))
        self._slot_height = self._fitted_slot_height()

    def draw(self, numbers: Sequence[int]) -> None:
        sheet, across = self._sheet, self._across
        departures = [number for number in numbers if self._record.calls[number].stow]
        height = _HEAD_ROWS + ceil(len(self._panels) / across) * (self._levels + 2)
        for page, number in enumerate(departures):
            self._departure(page * height, number)
        for left in range(0, last := across * (self._rows + 1), self._rows + 1):
            sheet.set_column_pixels(left, left, _pixels(_LABEL_WIDTH))
            sheet.set_column_pixels(left + 1, left + self._rows, _pixels(_SLOT_WIDTH))
        # Only the width can be fitted to the page, so a blank margin makes the height fit too.
        spare = self._page_width(across) - self._width(across)
        margins = ceil(spare / 1000) or 1  # no column may be much wider
        sheet.set_column_pixels(last, last + margins - 1, _pixels(spare / margins) + 1)
        sheet.print_area(0, 0, max(len(departures) * height - 1, 0), last + margins - 1)
        sheet.set_h_pagebreaks([page * height for page in range(1, len(departures))])
        sheet.hide_gridlines(2)
        set_page(sheet, self._record, sideways=True)

    def _width(self, across: int) -> float:
        return across * (_LABEL_WIDTH + self._rows * _SLOT_WIDTH)

    def _page_width(self, across: int) -> float:
        """Return the width, in points, of the smallest page that holds so many bays across."""
        bands = ceil(len(self._panels) / across)
        height = _TITLE + 2 * _LINE + bands * (2 * _LINE + self._levels * _SLOT_HEIGHT)
        fitted = height * PAGE_WIDTH_PT / PAGE_HEIGHT_PT / _SLACK
        return max(self._width(across), fitted, PAGE_WIDTH_PT)

    def _fitted_slot_height(self) -> int:
        bands = ceil(len(self._panels) / self._across)
        page = self._page_width(self._across) * PAGE_HEIGHT_PT / PAGE_WIDTH_PT * _SLACK
        room = (page - _TITLE - 2 * _LINE) / bands - 2 * _LINE
        return min(int(room / self._levels), _TALLEST_SLOT)

    def _departure(self, top: int, number: int) -> None:
        stow = self._record.calls[number].stow
        self._head(top, number)
        cells = {(bay, s.row, s.tier): s for s in stow for bay in bays_taken(s)}
        for index, (bay, stacks) in enumerate(self._panels):
            band, place = divmod(index, self._across)
            row = top + _HEAD_ROWS + band * (self._levels + 2)
            self._panel(row, place * (self._rows + 1), bay, stacks, cells)

    def _head(self, top: int, number: int) -> None:
        record, say = self._record, self._say
        call = record.calls[number]
        service = record.scenario.line(call.service).service
        title = [
            say("Call {call}: leaving {port}", call=number + 1, port=say.place(call.port)),
            *([call.service] if call.service else []),
            *([f"{say('Ship')} {call.ship + 1}"] if service and service.ships > 1 else []),
            f"{paper_times(record, number).leaves:%Y-%m-%d %H:%M}",
            f"{call.condition.teu:,} TEU",
            f"{call.condition.weight_t:,.0f} t",
        ]
        ends = sorted({stowed.box.destination for stowed in call.stow})
        ports = dict.fromkeys(record.calls[end].port for end in ends)
        key = "    ".join(f"{self._code[port]} {say.place(port)}" for port in ports)
        marks = {"e": say("empty"), "H": say("high cube"), "R": say("live reefer")}
        marks |= {"◆": say("IMDG class"), "OH": say("over-height"), "OW": say("over-width")}
        marks |= {"✕": say("aft half of a 40 ft box")}
        legend = [say("Each box: its port, tonnes and number."), *map(" ".join, marks.items())]
        lines = (
            (" · ".join(title), self._title, _TITLE),
            (key, self._bay, _LINE),
            ("    ".join(legend), self._text, _LINE),
        )
        for row, (words, style, height) in enumerate(lines, top):
            self._sheet.set_row(row, height)
            put(self._sheet, row, 0, words, style)

    def _panel(self, top: int, left: int, bay: int, stacks: list[Stack], cells: Cells) -> None:
        sheet, bottom = self._sheet, top + self._levels + 1
        first = left + 1 + (self._rows - len(stacks)) // 2
        forty = f" ({stacks[0].bay:02})" if stacks[0].length == 40 else ""
        put(sheet, top, first, self._say("Bay {bay:02}", bay=bay) + forty, self._bay)
        sheet.set_row(top, _LINE)
        sheet.set_row(bottom, _LINE)
        for row, tier in enumerate(reversed(self._tiers), top + 1):
            sheet.set_row(row, self._slot_height)
            put(sheet, row, left, tier, self._label)
            for column, stack in enumerate(stacks, first):
                level = stack.numbering.level_of(tier)
                if stowed := cells.get((bay, stack.row, level)):
                    self._box(row, column, stowed.box, is_aft=bay > stowed.bay)
                elif stack.has_slot(20, bay, level):
                    put(sheet, row, column, None, self._free)
        for column, stack in enumerate(stacks, first):
            put(sheet, bottom, column, stack.row, self._label)

    def _box(self, row: int, column: int, box: Box, is_aft: bool) -> None:
        """Draw a box, with a heavy frame if it is dangerous. A 40 ft box's aft half is a cross."""
        port = self._record.calls[box.destination].port
        look = self._look[port][bool(box.imdg)]
        if is_aft:
            put(self._sheet, row, column, "✕", look)
            return
        headline = f"{self._code[port]} {box.weight_t:.1f}"
        parts = [self._large, headline, self._small, f"\n{box.id[:20]}"]
        if marks := " ".join(_marks(box)):
            parts += [self._mark, f"\n{marks}"]
        self._sheet.write_rich_string(row, column, *parts, look)


def _marks(box: Box) -> Iterator[str]:
    if box.is_45ft or type_group(iso_code(box)) not in ("G", "V", "R", ""):
        yield iso_code(box)
    elif box.high_cube:
        yield "H"
    if box.empty:
        yield "e"
    if box.reefer:
        yield "R" if box.temperature_c is None else f"R{box.temperature_c:+g}"
    if box.imdg:
        yield f"◆{box.imdg}"
    yield from ["OH"] * bool(box.over_height_m) + ["OW"] * bool(box.over_width_m)


def _pixels(points: float) -> int:
    return round(points * 4 / 3)
