"""Every box has a slot and a footing, and no stack is overloaded."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from voyagesim.model.cargo import STANDARD_HEIGHT_M
from voyagesim.model.settings import Mixing
from voyagesim.model.stow import Stow, Stowed
from voyagesim.model.vessel import Stack, Vessel

TOLERANCE = 1e-6


class Standing(NamedTuple):
    stowed: Stowed
    base_m: float  # above the ship's floor


class Column(NamedTuple):
    """One stack and its boxes, lowest first."""

    stack: Stack
    boxes: list[Standing]
    weight_t: float
    top_m: float  # above the ship's floor


def slot_name(stowed: Stowed) -> str:
    return f"{stowed.bay:03d}{stowed.row:02d}{stowed.tier:02d}"


def bays_taken(stowed: Stowed) -> tuple[int, ...]:
    return (stowed.bay - 1, stowed.bay + 1) if stowed.box.size == 40 else (stowed.bay,)


def check_stacking(
    vessel: Vessel, stow: Stow, mixing: Mixing, put_down: Collection[str]
) -> tuple[list[Column], list[str]]:
    """Mixing is held only against boxes `put_down` at this call: a ship may arrive mixed."""
    faults: list[str] = []
    by_stack: dict[tuple[int, int], list[Stowed]] = defaultdict(list)
    for stowed in sorted(stow, key=lambda stowed: stowed.tier):
        stack = vessel.stack_at.get((stowed.bay, stowed.row))
        if stack and stack.has_slot(stowed.box.size, stowed.bay, stowed.tier):
            by_stack[stack.bay, stack.row].append(stowed)
        else:
            faults.append(f"{stowed.box.id} is in {slot_name(stowed)}, which is no slot for it")
    columns = []
    for key, boxes in sorted(by_stack.items()):
        columns.append(_column(vessel.stack_at[key], boxes))
        faults += _footing_faults(vessel.stack_at[key], boxes, mixing, put_down)
        faults += _capacity_faults(columns[-1])
    return columns, faults


def _column(stack: Stack, boxes: list[Stowed]) -> Column:
    tops_m = dict.fromkeys(stack.halves, stack.floor * STANDARD_HEIGHT_M)
    standing = []
    for stowed in boxes:
        whole = stowed.box.size == 40
        base_m = max(tops_m.values()) if whole else tops_m[stowed.bay]
        for bay in stack.halves if whole else (stowed.bay,):
            tops_m[bay] = base_m + stowed.box.height_m
        standing.append(Standing(stowed, base_m))
    return Column(stack, standing, sum(s.box.weight_t for s in boxes), max(tops_m.values()))


def _footing_faults(
    stack: Stack, boxes: list[Stowed], mixing: Mixing, put_down: Collection[str]
) -> Iterator[str]:
    cells: dict[tuple[int, int], Stowed] = {}
    for stowed in boxes:
        box, faults = stowed.box, []
        for bay in bays_taken(stowed):
            below = cells.get((bay, stowed.tier - 2))
            if (other := cells.setdefault((bay, stowed.tier), stowed)) is not stowed:
                faults.append(f"shares a slot with {other.box.id}")
            elif below is None and stowed.tier > 2 * stack.floor + 2:
                faults.append("rests on nothing")
            elif below and below.box.size > box.size:
                faults.append("is a 20 ft box on a 40 ft box")
            elif below and mixing == "ordered" and box.id in put_down:
                faults += [f"blocks {below.box.id}"] * (below.box.destination < box.destination)
        if faults:
            yield f"{box.id} in {slot_name(stowed)} {faults[0]}"
    mixed = mixing == "never" and len({stowed.box.destination for stowed in boxes}) > 1
    if mixed and any(stowed.box.id in put_down for stowed in boxes):
        yield f"bay {stack.bay}, row {stack.row} mixes destinations"


def _capacity_faults(column: Column) -> Iterator[str]:
    stack = column.stack
    for what, amount, limit in (
        ("t", column.weight_t, stack.limit_t),
        ("m", column.top_m - stack.floor * STANDARD_HEIGHT_M, stack.height_m),
        ("reefers", sum(standing.stowed.box.reefer for standing in column.boxes), stack.plugs),
    ):
        if amount > limit + TOLERANCE:
            yield f"bay {stack.bay}, row {stack.row} has {amount:g} {what}; the limit is {limit:g}"
