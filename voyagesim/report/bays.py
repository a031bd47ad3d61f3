"""Bay plans in the terminal, seen from aft."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby
from string import ascii_uppercase

from rich.columns import Columns
from rich.console import Group, RenderableType
from rich.text import Text

from voyagesim.formats.cargo.box_types import type_group
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.hazards import hazard_label
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.results.record import Record
from voyagesim.model.ship.slots import slot_code
from voyagesim.model.ship.vessel import Stack, Vessel, tiers_of
from voyagesim.report.console import add_row, new_table, text

_COLOURS = ("#56b4e9", "#e69f00", "#009e73", "#f0e442", "#cc79a7", "#d55e00", "#8f8fff", "#bbbbbb")
_PAGE = 80  # columns
_HALF = 4  # of them, for a 20 ft box
_GROUPS = {"P": "flat", "T": "tank", "K": "tank", "U": "open top"}
_KEY = (
    "A14 is a 14 t box for A, in lower case if restowed. A row shows two 20 ft boxes,\n"
    "fore first, or one of 40 ft with ====. Marks: d dangerous, s special, r reefer,\n"
    "e empty. H is a high cube, as is any mark in capitals. # is no slot."
)

Cells = Mapping[tuple[int, int, int], Stowed]


def bay_plan(record: Record, number: int) -> RenderableType:
    call, ports = record.calls[number], [call.port for call in record.calls]
    return draw_stow(
        record.scenario.vessel, call.stow, ports, f"Leaving {call.port}", call.restowed
    )


def draw_stow(
    vessel: Vessel, stow: Stow, ports: Sequence[str], title: str, restowed: Collection[str] = ()
) -> RenderableType:
    """Draw every bay. Each destination has a letter as well as a colour."""
    cells = {(stowed.bay, stowed.row, stowed.tier): stowed for stowed in stow}
    bays = groupby(vessel.stacks, lambda stack: stack.bay)
    drawn = [Text("\n").join(_bay(list(stacks), cells, restowed)) for _, stacks in bays]
    legend = Text()
    for destination in sorted({stowed.box.destination for stowed in stow}):
        port = ports[destination] if 0 <= destination < len(ports) else "?"
        legend += _coloured(destination, f"{_letter(destination)} ") + text(f" {port}  ")
    return Group(
        text(title, "bold"),
        Columns(drawn, padding=(1, 3)),
        Text(),
        legend,
        text(_KEY, "dim"),
        *_special_boxes(vessel, stow),
    )


def _bay(stacks: Sequence[Stack], cells: Cells, restowed: Collection[str]) -> Iterator[Text]:
    """Draw one bay. If it is too wide for the page, draw it in parts from the port side."""
    first = stacks[0]
    weight_t = sum(s.box.weight_t for s in cells.values() if s.bay in (first.bay, *first.halves))
    yield text(f"Bay {first.bay:02d}, {weight_t:,.0f} t", "dim")
    width = _HALF * len(first.halves)
    has_labels = len(stacks) * (width + 1) + 2 <= _PAGE
    at_once = (_PAGE + 1) // (width + 1)
    for part in (stacks[start : start + at_once] for start in range(0, len(stacks), at_once)):
        for tier in reversed(tiers_of(stacks)):
            line = Text(" ").join(_cell(stack, tier, cells, restowed) for stack in part)
            yield Text.assemble((f"{tier:02d} " * has_labels, "dim"), line)
        rows = " ".join(f"{stack.row:02d}".center(width) for stack in part)
        yield text(("   " * has_labels + rows).rstrip(), "dim")


def _cell(stack: Stack, tier: int, cells: Cells, restowed: Collection[str]) -> Text:
    level = stack.numbering.level_of(tier)
    if stack.length == 40 and (whole := cells.get((stack.bay, stack.row, level))):
        return _box(whole.box, restowed)
    return Text().join(
        _box(half.box, restowed)
        if (half := cells.get((bay, stack.row, level)))
        else text(" .  " if stack.has_slot(20, bay, level) else " #  ", "dim")
        for bay in stack.halves
    )


def _box(box: Box, restowed: Collection[str]) -> Text:
    letter = _letter(box.destination)
    marks = ("d", box.imdg), ("s", _special(box)), ("r", box.reefer), ("e", box.empty)
    mark = next((mark for mark, applies in marks if applies), "")
    mark = mark.upper() or "H" if box.high_cube else mark
    drawn = f"{letter.lower() if box.id in restowed else letter}{min(box.weight_t, 99):02.0f}{mark}"
    return _coloured(box.destination, drawn.ljust(_HALF * box.teu, "=" if box.size == 40 else " "))


def _letter(destination: int) -> str:
    return ascii_uppercase[destination % len(ascii_uppercase) - 1]


def _coloured(destination: int, words: str) -> Text:
    return Text.assemble((words, f"black on {_COLOURS[destination % len(_COLOURS) - 1]}"))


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
