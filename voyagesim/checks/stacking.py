"""Every box has a slot and a footing, and no stack is overloaded."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from operator import attrgetter

from voyagesim.checks.faults import SAME_HEIGHT_M, TOLERANCE, Fault, Rule
from voyagesim.model.cargo.box import STANDARD_HEIGHT_M, Box
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.settings import Mixing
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
    beneath: tuple[Stowed | None, ...]  # in the tier below, for each 20 ft bay that it takes

    @property
    def x_m(self) -> float:
        """Of its centre, forward of the middle of the bays."""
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


def check_stacking(
    vessel: Vessel, stow: Stow, mixing: Mixing, put_down: Collection[str]
) -> tuple[list[Column], list[Fault]]:
    """Mixing is held only against boxes `put_down` at this call: a ship may arrive mixed."""
    by_stack, faults = _by_stack(vessel, stow)
    columns = [_column(vessel.stack_at[key], boxes) for key, boxes in sorted(by_stack.items())]
    for column in columns:
        if not _stands_plainly(column, mixing):
            misplaced = list(_footing(column, mixing, put_down))
            faults += misplaced
            faults += _level(column, {f.boxes[0] for f in misplaced if f.rule != "mixing"})
            faults += _bears_nothing(column)
        faults += _one_destination(column, put_down) if mixing == "never" else ()
        faults += _capacity(column)
    return columns, faults


def _by_stack(
    vessel: Vessel, stow: Stow
) -> tuple[dict[tuple[int, int], list[Stowed]], list[Fault]]:
    """Lowest first, and a fault for each box that is in no slot."""
    slots = vessel.slots
    by_stack, faults = defaultdict(list), []
    for stowed in sorted(stow, key=attrgetter("tier")):
        box, bay, row, tier = stowed
        stack, tiers = slots.get((box.size, bay, row), (None, ()))
        if stack and tier in tiers:
            by_stack[stack.bay, row].append(stowed)
        else:
            text = f"{box.id} is in {slot_name(stowed)}, which is no slot for it"
            faults.append(Fault("slot", text, (box.id,)))
    return by_stack, faults


def _column(stack: Stack, boxes: list[Stowed]) -> Column:
    tops_m = {bay: stack.floor_under(bay) * STANDARD_HEIGHT_M for bay in stack.halves}
    cells: dict[int, dict[int, Stowed]] = {bay: {} for bay in tops_m}
    beneath: tuple[Stowed | None, ...]
    standing = []
    for stowed in boxes:
        box, bay, tier = stowed.box, stowed.bay, stowed.tier
        if box.size == 40:
            fore, aft = bay - 1, bay + 1
            fore_m, aft_m = tops_m[fore], tops_m[aft]
            base_m, step_m = fore_m if fore_m > aft_m else aft_m, abs(fore_m - aft_m)
            beneath = cells[fore].get(tier - 2), cells[aft].get(tier - 2)
            tops_m[fore] = tops_m[aft] = top_m = base_m + box.height_m
            cells[fore].setdefault(tier, stowed)
            cells[aft].setdefault(tier, stowed)
        else:
            base_m, step_m, beneath = tops_m[bay], 0.0, (cells[bay].get(tier - 2),)
            tops_m[bay] = top_m = base_m + box.height_m
            cells[bay].setdefault(tier, stowed)
        top_m += box.over_height_m
        standing.append(Standing(box, stowed, stack, base_m, top_m, step_m, beneath))
    weight_t = sum([each.box.weight_t for each in standing])
    return Column(stack, standing, weight_t, max([each.top_m for each in standing]), cells)


def _stands_plainly(column: Column, mixing: Mixing) -> bool:
    """True only if `_footing`, `_level` and `_bears_nothing`, which are slow, have no fault."""
    lowest_tier, ordered, teu = 2 * column.stack.floor + 2, mixing == "ordered", 0
    for each in column.boxes:
        box = each.box
        if each.step_m > SAME_HEIGHT_M or box.bears_nothing:
            return False
        for below in each.beneath:
            teu += 1
            if below is None:
                if each.stowed.tier > lowest_tier:
                    return False
            elif below.box.size > box.size or (ordered and below.box.destination < box.destination):
                return False
    return teu == sum(map(len, column.cells.values()))  # else two share a cell


def _footing(column: Column, mixing: Mixing, put_down: Collection[str]) -> Iterator[Fault]:
    """At most one fault for each box."""
    for standing in column.boxes:
        stowed, box = standing.stowed, standing.box
        in_order = mixing == "ordered" and box.id in put_down
        found: list[tuple[Rule, str, Stowed | None]] = []
        for bay, below in zip(bays_taken(stowed), standing.beneath, strict=True):
            if (other := column.cells[bay][stowed.tier]) is not stowed:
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
    for each in column.boxes:
        stowed, step_m = each.stowed, each.step_m
        if step_m > SAME_HEIGHT_M + TOLERANCE and stowed.box.id not in misplaced:
            text = f"{named(stowed)} stands on columns that differ in height by {step_m:.3f} m"
            yield Fault("level", text, (stowed.box.id, *(b.box.id for b in each.beneath if b)))


def _bears_nothing(column: Column) -> Iterator[Fault]:
    for standing in column.boxes:
        for below in dict.fromkeys(b.box for b in standing.beneath if b and b.box.bears_nothing):
            kind = "over height" if below.over_height_m else "a laden flat"
            text = f"{named(standing.stowed)} stands on {below.id}, which is {kind}"
            yield Fault("bears_nothing", text, (standing.box.id, below.id))


def _one_destination(column: Column, put_down: Collection[str]) -> Iterator[Fault]:
    stack, boxes = column.stack, [standing.box for standing in column.boxes]
    if len({box.destination for box in boxes}) > 1 and any(box.id in put_down for box in boxes):
        text = f"bay {stack.bay}, row {stack.row} mixes destinations"
        yield Fault("mixing", text, tuple(box.id for box in boxes))


def _capacity(column: Column) -> Iterator[Fault]:
    stack, reefers = column.stack, [each for each in column.boxes if each.box.reefer]
    limits: tuple[tuple[Rule, str, float, float], ...] = (
        ("stack_weight", "t", column.weight_t, stack.limit_t),
        ("stack_height", "m", column.top_m - stack.floor * STANDARD_HEIGHT_M, stack.height_m),
        ("plugs", "reefers", len(reefers), stack.plugs),
    )
    for rule, unit, amount, limit in limits:
        if amount > limit + TOLERANCE:
            text = f"bay {stack.bay}, row {stack.row} has {amount:g} {unit}; the limit is {limit:g}"
            involved = reefers if rule == "plugs" else column.boxes
            yield Fault(rule, text, tuple(each.box.id for each in involved))
