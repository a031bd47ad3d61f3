"""Every box has a slot and a footing, and no stack is overloaded."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from voyagesim.checks.faults import SAME_HEIGHT_M, TOLERANCE, Fault, Rule
from voyagesim.model.cargo import STANDARD_HEIGHT_M
from voyagesim.model.settings import Mixing
from voyagesim.model.stow import Stow, Stowed
from voyagesim.model.vessel import BAY_PITCH_M, Stack, Vessel


class Standing(NamedTuple):
    """A box where it stands in the ship."""

    stowed: Stowed
    stack: Stack
    base_m: float  # above the ship's floor
    step_m: float  # between the tops of the two columns that bear it
    beneath: tuple[Stowed | None, ...]  # in the tier below, for each 20 ft bay that it takes

    @property
    def top_m(self) -> float:
        return self.base_m + self.stowed.box.height_m + self.stowed.box.over_height_m

    @property
    def x_m(self) -> float:
        """Of its centre, forward of the middle of the bays."""
        return self.stack.x_m + (self.stack.bay - self.stowed.bay) * BAY_PITCH_M / 2


class Column(NamedTuple):
    """One stack and its boxes, lowest first."""

    stack: Stack
    boxes: list[Standing]
    weight_t: float
    top_m: float  # above the ship's floor


def slot_name(stowed: Stowed) -> str:
    return f"{stowed.bay:03d}{stowed.row:02d}{stowed.tier:02d}"


def named(stowed: Stowed) -> str:
    return f"{stowed.box.id} in {slot_name(stowed)}"


def bays_taken(stowed: Stowed) -> tuple[int, ...]:
    return (stowed.bay - 1, stowed.bay + 1) if stowed.box.size == 40 else (stowed.bay,)


def check_stacking(
    vessel: Vessel, stow: Stow, mixing: Mixing, put_down: Collection[str]
) -> tuple[list[Column], list[Fault]]:
    """Mixing is held only against boxes `put_down` at this call: a ship may arrive mixed."""
    faults: list[Fault] = []
    by_stack: dict[tuple[int, int], list[Stowed]] = defaultdict(list)
    for stowed in sorted(stow, key=lambda stowed: stowed.tier):
        stack = vessel.stack_at.get((stowed.bay, stowed.row))
        if stack and stack.has_slot(stowed.box.size, stowed.bay, stowed.tier):
            by_stack[stack.bay, stack.row].append(stowed)
        else:
            text = f"{stowed.box.id} is in {slot_name(stowed)}, which is no slot for it"
            faults.append(Fault("slot", text, (stowed.box.id,)))
    columns = [_column(vessel.stack_at[key], boxes) for key, boxes in sorted(by_stack.items())]
    for column in columns:
        misplaced = list(_footing(column, mixing, put_down))
        faults += misplaced
        faults += _level(column, {fault.boxes[0] for fault in misplaced if fault.rule != "mixing"})
        faults += _bears_nothing(column)
        faults += _one_destination(column, put_down) if mixing == "never" else ()
        faults += _capacity(column)
    return columns, faults


def _column(stack: Stack, boxes: list[Stowed]) -> Column:
    tops_m = {bay: stack.floor_under(bay) * STANDARD_HEIGHT_M for bay in stack.halves}
    cells: dict[tuple[int, int], Stowed] = {}
    standing = []
    for stowed in boxes:
        bays = bays_taken(stowed)
        bearing_m = [tops_m[bay] for bay in bays]
        base_m = max(bearing_m)
        beneath = tuple(cells.get((bay, stowed.tier - 2)) for bay in bays)
        standing.append(Standing(stowed, stack, base_m, base_m - min(bearing_m), beneath))
        for bay in bays:
            tops_m[bay] = base_m + stowed.box.height_m
            cells.setdefault((bay, stowed.tier), stowed)
    weight_t = sum(stowed.box.weight_t for stowed in boxes)
    return Column(stack, standing, weight_t, max(each.top_m for each in standing))


def _footing(column: Column, mixing: Mixing, put_down: Collection[str]) -> Iterator[Fault]:
    """At most one fault for each box."""
    cells: dict[tuple[int, int], Stowed] = {}
    for standing in column.boxes:
        stowed, box = standing.stowed, standing.stowed.box
        in_order = mixing == "ordered" and box.id in put_down
        found: list[tuple[Rule, str, Stowed | None]] = []
        for bay, below in zip(bays_taken(stowed), standing.beneath, strict=True):
            if (other := cells.setdefault((bay, stowed.tier), stowed)) is not stowed:
                found.append(("slot", f"shares a slot with {other.box.id}", other))
            elif below is None and stowed.tier > 2 * column.stack.floor_under(bay) + 2:
                found.append(("footing", "rests on nothing", None))
            elif below and below.box.size > box.size:
                found.append(("twenty_on_forty", "is a 20 ft box on a 40 ft box", below))
            elif below and in_order and below.box.destination < box.destination:
                found.append(("mixing", f"blocks {below.box.id}", below))
        for rule, text, second in found[:1]:
            ids = (box.id, second.box.id) if second else (box.id,)
            yield Fault(rule, f"{named(stowed)} {text}", ids)


def _level(column: Column, misplaced: Collection[str]) -> Iterator[Fault]:
    for stowed, _, _, step_m, beneath in column.boxes:
        if step_m > SAME_HEIGHT_M + TOLERANCE and stowed.box.id not in misplaced:
            text = f"{named(stowed)} stands on columns that differ in height by {step_m:.3f} m"
            yield Fault("level", text, (stowed.box.id, *(b.box.id for b in beneath if b)))


def _bears_nothing(column: Column) -> Iterator[Fault]:
    for standing in column.boxes:
        for below in dict.fromkeys(b.box for b in standing.beneath if b and b.box.bears_nothing):
            kind = "over height" if below.over_height_m else "a laden flat"
            text = f"{named(standing.stowed)} stands on {below.id}, which is {kind}"
            yield Fault("bears_nothing", text, (standing.stowed.box.id, below.id))


def _one_destination(column: Column, put_down: Collection[str]) -> Iterator[Fault]:
    stack, boxes = column.stack, [standing.stowed.box for standing in column.boxes]
    if len({box.destination for box in boxes}) > 1 and any(box.id in put_down for box in boxes):
        text = f"bay {stack.bay}, row {stack.row} mixes destinations"
        yield Fault("mixing", text, tuple(box.id for box in boxes))


def _capacity(column: Column) -> Iterator[Fault]:
    stack, boxes = column.stack, [standing.stowed.box for standing in column.boxes]
    limits: tuple[tuple[Rule, str, float, float], ...] = (
        ("stack_weight", "t", column.weight_t, stack.limit_t),
        ("stack_height", "m", column.top_m - stack.floor * STANDARD_HEIGHT_M, stack.height_m),
        ("plugs", "reefers", sum(box.reefer for box in boxes), stack.plugs),
    )
    for rule, unit, amount, limit in limits:
        if amount > limit + TOLERANCE:
            text = f"bay {stack.bay}, row {stack.row} has {amount:g} {unit}; the limit is {limit:g}"
            yield Fault(rule, text, tuple(box.id for box in boxes if box.reefer or rule != "plugs"))
