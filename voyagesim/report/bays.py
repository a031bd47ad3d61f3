"""Bay plans in the terminal, seen from aft."""

from collections.abc import Iterator, Mapping
from itertools import groupby

from rich.columns import Columns
from rich.console import Group, RenderableType
from rich.text import Text

from voyagesim.model.record import Record
from voyagesim.model.stow import Stowed
from voyagesim.model.vessel import Stack
from voyagesim.report.console import text

_COLOURS = ("#56b4e9", "#e69f00", "#009e73", "#f0e442", "#cc79a7", "#d55e00", "#8f8fff", "#bbbbbb")
_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

Cells = Mapping[tuple[int, int, int], Stowed]


def bay_plan(record: Record, number: int) -> RenderableType:
    """A letter for each destination, so that nothing rests on colour."""
    call = record.calls[number]
    cells = {(stowed.bay, stowed.row, stowed.tier): stowed for stowed in call.stow}
    bays = groupby(record.scenario.vessel.stacks, lambda stack: stack.bay)
    drawn = [Text("\n").join(_lines(list(stacks), cells, set(call.restowed))) for _, stacks in bays]
    legend = Text()
    for destination in sorted({stowed.box.destination for stowed in call.stow}):
        port = record.calls[destination].port if 0 <= destination < len(record.calls) else "?"
        legend += _mark(destination, " ") + text(f" {port}  ")
    key = "A= is one 40 ft box; AA two 20 ft boxes, fore first; lower case is restowed."
    return Group(
        text(f"Leaving {call.port}", "bold"),
        Columns(drawn, padding=(1, 3)),
        legend,
        text(key, "dim"),
    )


def _mark(destination: int, suffix: str = "", restowed: bool = False) -> Text:
    letter = _LETTERS[destination % len(_LETTERS) - 1]
    style = f"black on {_COLOURS[destination % len(_COLOURS) - 1]}"
    return Text.assemble(((letter.lower() if restowed else letter) + suffix, style))


def _lines(stacks: list[Stack], cells: Cells, restowed: set[str]) -> Iterator[Text]:
    yield text(f"Bay {stacks[0].bay:02d}", "dim")
    for level in range(max(stack.floor + stack.tiers for stack in stacks), 0, -1):
        yield Text(" ").join(_cell(stack, 2 * level, cells, restowed) for stack in stacks)


def _cell(stack: Stack, tier: int, cells: Cells, restowed: set[str]) -> Text:
    if stack.length == 40 and (whole := cells.get((stack.bay, stack.row, tier))):
        return _mark(whole.box.destination, "=", whole.box.id in restowed)
    free = text("." if stack.has_slot(20, stack.halves[0], tier) else " ", "dim")
    halves = (cells.get((bay, stack.row, tier)) for bay in stack.halves)
    return Text().join(
        _mark(half.box.destination, "", half.box.id in restowed) if half else free
        for half in halves
    )
