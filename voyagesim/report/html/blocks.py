"""What blocks.js needs to draw the block plan of any sailing, kept small for a year of calls."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

from voyagesim.checks.practice import off_block
from voyagesim.formats.data.words import Words
from voyagesim.model.decision import Block
from voyagesim.model.results.record import Record
from voyagesim.model.ship.vessel import Vessel
from voyagesim.report.html.chart import Drawing
from voyagesim.report.html.top_view import TopView

_BAY_PX, _STACK_PX = 39, 24  # eight bays fit a phone, and a stack has room for two codes

Unit = tuple[int, tuple[int, ...]]  # an ISO bay and its rows


class BlockPlan(NamedTuple):
    outline: Drawing
    sailings: list[list[int]]  # the calls of each that have blocks
    data: dict[str, object]


def block_plan(record: Record, say: Words) -> BlockPlan | None:
    """Gather each leg's blocks, or return None if no call has any."""
    vessel, calls = record.scenario.vessel, record.calls
    planned = {n: call.outlook.blocks for n, call in enumerate(calls) if call.outlook}
    planned = {number: blocks for number, blocks in planned.items() if blocks}
    if not planned:
        return None
    rows = Counter(stack.bay for stack in vessel.stacks)
    view = TopView(list(rows.values()), _BAY_PX, _STACK_PX)
    units: dict[Unit, int] = {}  # each is described once
    legs = {
        number: [
            (units.setdefault((block.bay, block.rows), len(units)), *block.to)
            for block in blocks
            if _is_in(vessel, block)
        ]
        for number, blocks in planned.items()
    }
    by_sailing = groupby(planned, lambda number: (calls[number].ship, calls[number].cycle))
    sailings = [list(numbers) for _, numbers in by_sailing]
    sailings.sort(key=lambda numbers: calls[numbers[0]].depart_h)
    data: dict[str, object] = {
        "sailings": sailings,
        "legs": legs,
        "units": [_unit(vessel, view, *unit) for unit in units],
        "feet": [view.foot(bay) for bay in range(len(rows))],
    }
    outline = view.outline("", "", [f"{bay:02}" for bay in rows], say("units"), say)
    return BlockPlan(outline, sailings, data)


def strays(record: Record, number: int) -> list[str]:
    """List the ids of the boxes that are off their block on leaving a call."""
    call = record.calls[number]
    blocks = call.outlook.blocks if call.outlook else ()
    return [stowed.box.id for stowed in off_block(record.scenario.vessel, call.stow, blocks)]


def _is_in(vessel: Vessel, block: Block) -> bool:
    """An edited record, or a user's policy, may name any stack."""
    return bool(block.rows) and all((block.bay, row) in vessel.stack_at for row in block.rows)


def _unit(vessel: Vessel, view: TopView, bay: int, rows: tuple[int, ...]) -> dict[str, object]:
    stacks = sorted((vessel.stack_at[bay, row] for row in rows), key=lambda stack: stack.column)
    frame = view.frame(stacks[0].bay_index, stacks[0].column, len(stacks))
    return {"bay": stacks[0].bay_index, "rows": [s.row for s in stacks], "frame": frame._asdict()}
