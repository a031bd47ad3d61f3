"""Stand a stow in its stacks, and judge each box's footing and each stack's load."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter

from voyagesim.checks.faults import SAME_HEIGHT_M, TOLERANCE, Fault, Rule
from voyagesim.model.cargo.box import STANDARD_HEIGHT_M, Box
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.ship.vessel import BAY_PITCH_M, Stack, Vessel


@dataclass(slots=True)  # not frozen, which would take thrice as long to make
class Standing:
    """A box where it stands in the ship."""

    box: Box
    stowed: Stowed
    stack: Stack
    base_m: float  # above the ship's floor
    top_m: float
    step_m: float  # between the tops of the two columns that bear it
    halves: tuple[int, ...]  # the 20 ft bays that it takes
    beneath: tuple[Stowed | None, ...]  # in the tier below, for each of those

    @property
    def x_m(self) -> float:
        """Where its centre is, forward of the middle of the bays."""
        return self.stack.x_m + (self.stack.bay - self.stowed.bay) * BAY_PITCH_M / 2


@dataclass(slots=True)
class Column:
    """One stack and its boxes, lowest first."""

    stack: Stack
    boxes: list[Standing]
    weight_t: float
    top_m: float  # above the ship's floor
    cells: dict[int, dict[int, Stowed]]  # the first box in each, by 20 ft bay and tier


def slot_name(stowed: Stowed) -> str:
    return f"{stowed.bay:03d}{stowed.row:02d}{stowed.tier:02d}"


def named(stowed: Stowed) -> str:
    return f"{stowed.box.id} in {slot_name(stowed)}"


def bays_taken(stowed: Stowed) -> tuple[int, ...]:
    return (stowed.bay - 1, stowed.bay + 1) if stowed.box.size == 40 else (stowed.bay,)


def columns_of(vessel: Vessel, stow: Stow) -> tuple[list[Column], list[Fault]]:
    """Stand the boxes in their stacks. Each box that is in no slot gives a fault instead."""
    slots = vessel.slots
    by_stack, faults = defaultdict(list), []
    for stowed in sorted(stow, key=attrgetter("tier")):
        box, bay, row, tier = stowed
        stack, tiers = slots.get((box.size, bay, row), (None, ()))
        if stack and tier in tiers:
            by_stack[stack.bay, row].append(stowed)
        else:
            text = f"{box.id} is in {slot_name(stowed)}, which is no slot for it"
            faults.append(Fault("slot", text, (box.id,), order=()))
    return [_column(vessel.stack_at[key], boxes) for key, boxes in sorted(by_stack.items())], faults


def _column(stack: Stack, boxes: list[Stowed]) -> Column:
    tops_m = {
        bay: stack.raised_m + stack.floor_under(bay) * STANDARD_HEIGHT_M for bay in stack.halves
    }
    cells: dict[int, dict[int, Stowed]] = {bay: {} for bay in tops_m}
    halves: tuple[int, ...]
    beneath: tuple[Stowed | None, ...]
    standing = []
    for stowed in boxes:
        box, bay, _, tier = stowed
        if box.size == 40:
            halves = fore, aft = bay - 1, bay + 1
            fore_m, aft_m = tops_m[fore], tops_m[aft]
            base_m, step_m = fore_m if fore_m > aft_m else aft_m, abs(fore_m - aft_m)
            beneath = cells[fore].get(tier - 2), cells[aft].get(tier - 2)
            tops_m[fore] = tops_m[aft] = top_m = base_m + box.height_m
            cells[fore].setdefault(tier, stowed)
            cells[aft].setdefault(tier, stowed)
        else:
            halves, base_m, step_m, beneath = (bay,), tops_m[bay], 0.0, (cells[bay].get(tier - 2),)
            tops_m[bay] = top_m = base_m + box.height_m
            cells[bay].setdefault(tier, stowed)
        top_m += box.over_height_m
        standing.append(Standing(box, stowed, stack, base_m, top_m, step_m, halves, beneath))
    weight_t = sum([each.box.weight_t for each in standing])
    return Column(stack, standing, weight_t, max([each.top_m for each in standing]), cells)


def misplaced(columns: Sequence[Column], in_order: Collection[str]) -> Iterator[Fault]:
    """The first thing that is wrong with where each box stands. Those `in_order` may block none."""
    for column in columns:
        stack, cells = column.stack, column.cells
        for number, each in enumerate(column.boxes):
            stowed, box = each.stowed, each.box
            for bay, below in zip(each.halves, each.beneath):  # noqa: B905, since strict is slow
                found: tuple[Rule, str, Stowed | None]
                if (other := cells[bay][stowed.tier]) is not stowed:
                    found = "slot", f"shares a slot with {other.box.id}", other
                elif below is None:
                    if stowed.tier <= 2 * stack.floor_under(bay) + 2:
                        continue
                    found = "footing", "rests on nothing", None
                elif below.box.size > box.size:
                    found = "twenty_on_forty", "is a 20 ft box on a 40 ft box", below
                elif box.id in in_order and below.box.destination < box.destination:
                    found = "mixing", f"blocks {below.box.id}", below
                else:
                    continue
                rule, text, second = found
                ids = (box.id, second.box.id) if second else (box.id,)
                yield Fault(rule, f"{named(stowed)} {text}", ids, (stack.bay, stack.row, number))
                break


def level(columns: Sequence[Column], misplaced: Sequence[Fault]) -> Iterator[Fault]:
    """40 ft boxes on columns of unequal height, unless their footing is at fault already."""
    unfooted = {(f.order[:2], f.boxes[0]) for f in misplaced if f.rule != "mixing"}
    most_m = SAME_HEIGHT_M + TOLERANCE
    for each in [each for column in columns for each in column.boxes if each.step_m > most_m]:
        if ((each.stack.bay, each.stack.row), each.box.id) not in unfooted:
            text = f"stands on columns that differ in height by {each.step_m:.3f} m"
            boxes = each.box, *(below.box for below in each.beneath if below)
            yield _fault("level", each.stack, f"{named(each.stowed)} {text}", boxes)


def bears_nothing(columns: Sequence[Column]) -> Iterator[Fault]:
    for column in columns:
        if not [each for each in column.boxes if each.box.bears_nothing]:
            continue
        for each in column.boxes:
            for below in dict.fromkeys(b.box for b in each.beneath if b and b.box.bears_nothing):
                kind = "over height" if below.over_height_m else "a laden flat"
                text = f"{named(each.stowed)} stands on {below.id}, which is {kind}"
                yield _fault("bears_nothing", column.stack, text, (each.box, below))


def mixed_stacks(columns: Sequence[Column], put_down: Collection[str]) -> Iterator[Fault]:
    """Stacks that hold boxes for several ports, and have had one put down at this call."""
    for column in columns:
        stack, boxes = column.stack, [each.box for each in column.boxes]
        if len({box.destination for box in boxes}) > 1 and any(box.id in put_down for box in boxes):
            text = f"bay {stack.bay}, row {stack.row} mixes destinations"
            yield _fault("mixing", stack, text, boxes)


def stack_weight(columns: Sequence[Column]) -> Iterator[Fault]:
    for column in columns:
        if column.weight_t > (limit_t := column.stack.limit_t) + TOLERANCE:
            yield _overloaded("stack_weight", column.boxes, column.weight_t, "t", limit_t)


def stack_height(columns: Sequence[Column]) -> Iterator[Fault]:
    for column in columns:
        height_m = column.top_m - column.stack.raised_m - column.stack.floor * STANDARD_HEIGHT_M
        if height_m > (limit_m := column.stack.height_m) + TOLERANCE:
            yield _overloaded("stack_height", column.boxes, height_m, "m", limit_m)


def plugs(columns: Sequence[Column]) -> Iterator[Fault]:
    for column in columns:
        reefers = [each for each in column.boxes if each.box.reefer]
        if len(reefers) > column.stack.plugs:
            yield _overloaded("plugs", reefers, len(reefers), "reefers", column.stack.plugs)


def _overloaded(rule: Rule, boxes: list[Standing], amount: float, unit: str, limit: float) -> Fault:
    stack = boxes[0].stack
    text = f"bay {stack.bay}, row {stack.row} has {amount:g} {unit}; the limit is {limit:g}"
    return _fault(rule, stack, text, (each.box for each in boxes))


def _fault(rule: Rule, stack: Stack, text: str, boxes: Iterable[Box]) -> Fault:
    return Fault(rule, text, tuple(box.id for box in boxes), (stack.bay, stack.row, math.inf))
