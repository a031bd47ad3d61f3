"""Bay plans in the terminal, seen from aft."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import cycle, groupby

from rich.columns import Columns
from rich.console import Group, RenderableType
from rich.text import Text

from voyagesim.formats.cargo.box_types import type_group
from voyagesim.formats.data.port_codes import port_codes
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.hazards import hazard_label
from voyagesim.model.cargo.stow import Stow
from voyagesim.model.results.record import Record
from voyagesim.model.ship.slots import slot_code
from voyagesim.model.ship.vessel import Stack, Vessel, tiers_of
from voyagesim.report.console import add_row, new_table, text

_COLOURS = ("#56b4e9", "#e69f00", "#009e73", "#f0e442", "#cc79a7", "#d55e00", "#8f8fff", "#bbbbbb")
_PAGE = 80  # columns
_HALF = 4  # of them, for a 20 ft box
_GROUPS = {"P": "flat", "T": "tank", "K": "tank", "U": "open top"}
_KEY = (
    "Each box has its port, in lower case if it is restowed, over its tonnes. A row\n"
    "shows two 20 ft boxes, fore first, or one of 40 ft with ====. Marks beside the\n"
    "tonnes: d dangerous, s special, r reefer, e empty. H is a high cube, as is any\n"
    "mark in capitals. # is no slot."
)

Drawn = tuple[Text, Text]  # the two lines of a tier
Cells = Mapping[tuple[int, int, int], Drawn]


def bay_plan(record: Record, number: int) -> RenderableType:
    call, scenario = record.calls[number], record.scenario
    ports, title = [call.port for call in record.calls], f"Leaving {call.port}"
    return draw_stow(
        record.vessel_at(number), call.stow, ports, scenario.edi.ports, title, call.restowed
    )


def draw_stow(
    vessel: Vessel,
    stow: Stow,
    ports: Sequence[str],
    locodes: Mapping[str, str],
    title: str,
    restowed: Collection[str] = (),
) -> RenderableType:
    """Draw every bay. Each destination has a code as well as a colour."""
    codes = port_codes(ports, locodes)
    ends = sorted({stowed.box.destination for stowed in stow})
    port_of = {end: ports[end] if 0 <= end < len(ports) else "?" for end in ends}
    colours = dict(zip(codes, cycle((_COLOURS[-1], *_COLOURS[:-1]))))  # from the second port
    badges = {
        port: text(codes.get(port, "???"), f"black on {colours.get(port, _COLOURS[-1])}")
        for port in port_of.values()
    }
    cells = {s[1:]: _box(s.box, badges[port_of[s.box.destination]], restowed) for s in stow}
    bays = groupby(vessel.stacks, lambda stack: stack.bay)
    drawn = [Text("\n").join(_bay(list(stacks), stow, cells)) for _, stacks in bays]
    legend = Text("  ").join(Text().join([badge, text(f" {p}")]) for p, badge in badges.items())
    return Group(
        text(title, "bold"),
        Columns(drawn, padding=(1, 3)),
        Text(),
        legend,
        text(_KEY, "dim"),
        *_special_boxes(vessel, stow),
    )


def _bay(stacks: Sequence[Stack], stow: Stow, cells: Cells) -> Iterator[Text]:
    """Draw one bay. If it is too wide for the page, draw it in parts from the port side."""
    first = stacks[0]
    weight_t = sum(s.box.weight_t for s in stow if s.bay in (first.bay, *first.halves))
    yield text(f"Bay {first.bay:02d}, {weight_t:,.0f} t", "dim")
    width = _HALF * len(first.halves)
    has_labels = len(stacks) * (width + 1) + 2 <= _PAGE
    at_once = (_PAGE + 1) // (width + 1)
    for part in (stacks[start : start + at_once] for start in range(0, len(stacks), at_once)):
        for tier in reversed(tiers_of(stacks)):
            drawn = zip(*(_cell(stack, tier, cells) for stack in part), strict=True)
            for label, line in zip(
                (f"{tier:02d} ", "   "), map(Text(" ").join, drawn), strict=True
            ):
                if line.plain.strip():  # a tier with no box needs only one line
                    yield Text.assemble((label * has_labels, "dim"), line)
        rows = " ".join(f"{stack.row:02d}".center(width) for stack in part)
        yield text(("   " * has_labels + rows).rstrip(), "dim")


def _cell(stack: Stack, tier: int, cells: Cells) -> Drawn:
    level = stack.numbering.level_of(tier)
    if stack.length == 40 and (whole := cells.get((stack.bay, stack.row, level))):
        return whole
    halves = (
        cells.get((bay, stack.row, level))
        or (text(" .  " if stack.has_slot(20, bay, level) else " #  ", "dim"), text(" " * _HALF))
        for bay in stack.halves
    )
    upper, lower = map(Text().join, zip(*halves, strict=True))
    return upper, lower


def _box(box: Box, badge: Text, restowed: Collection[str]) -> Drawn:
    marks = ("d", box.imdg), ("s", _special(box)), ("r", box.reefer), ("e", box.empty)
    mark = next((mark for mark, applies in marks if applies), "")
    mark = mark.upper() or "H" if box.high_cube else mark
    code = badge.plain.lower() if box.id in restowed else badge.plain
    width, weight = _HALF * box.teu, f"{min(box.weight_t, 99):2.0f}{mark}"
    upper = code.ljust(width, "=" if box.size == 40 else " ")
    return Text.assemble((upper, badge.style)), Text.assemble((weight.ljust(width), badge.style))


def _special(box: Box) -> list[str]:
    traits = (
        _GROUPS.get(type_group(box.iso_type), ""),
        "45 ft" * box.is_45ft,
        f"{box.over_height_m:g} m over height" * bool(box.over_height_m),
        f"{box.over_width_m:g} m over width" * bool(box.over_width_m),
    )
    return [trait for trait in traits if trait]


def _special_boxes(vessel: Vessel, stow: Stow) -> Iterator[RenderableType]:
    """Yield a table of the dangerous and special boxes, if there are any."""
    table = new_table("", "<Slot", "<Box", "<Type", "<Dangerous or special")
    for stowed in sorted(stow, key=lambda stowed: stowed[1:]):
        box, traits = stowed.box, _special(stowed.box)
        if box.dangerous_goods:
            traits.insert(0, "; ".join(map(str, box.dangerous_goods)))
        elif box.imdg:
            number = f", UN {box.un_number}" if box.un_number else ""
            traits.insert(0, hazard_label(box.hazards) + number)
        if traits:
            traits += ["live reefer"] * box.reefer + ["empty"] * box.empty
            slot = slot_code(vessel.as_numbered(stowed[1:]))
            add_row(table, slot, box.id, box.iso_type or "", ", ".join(traits))
    if table.row_count:
        yield from (Text(), table)
