"""Why a box that is on board at the start cannot stand where it is said to."""

from voyagesim.model.cargo.box import OnBoard
from voyagesim.model.ship.slots import Slot
from voyagesim.model.ship.vessel import Stack


def footing_fault(box: OnBoard, stack: Stack, cells: dict[Slot, OnBoard]) -> str | None:
    """Say why a box cannot stand there, and what to do. The box is added to `cells`."""
    numbering = stack.numbering
    level = numbering.level_of(box.tier)
    halves = stack.halves if box.size == 40 else (box.bay,)
    holders = [cells.setdefault((bay, box.row, level), box) for bay in halves]
    if any(holder is not box for holder in holders):
        return "the slot is taken; give each box its own"
    if level == numbering.deck_level:  # a hatch cover may bear it
        return None
    raised = [bay for bay in halves if level > 2 * stack.floor_under(bay) + 2]
    beneath = {bay: cells.get((bay, box.row, level - 2)) for bay in raised}
    if any(below and below.size > box.size for below in beneath.values()):
        return "has no box beneath that can bear it, only a 40 ft one; correct the slot"
    unborne = [bay for bay, below in beneath.items() if not below]
    if not unborne or level > numbering.deck_level:  # or a pedestal; the first call restows it
        return None
    if any((bay, box.row, lower) in cells for bay in unborne for lower in range(2, level, 2)):
        return "has no box beneath that can bear it, but a gap; correct the slot"
    bay = box.bay if len(unborne) == len(halves) else unborne[0]
    step = f"{{ bay = {bay}, row = {box.row}, tier = {list(range(2, box.tier, 2))} }}"
    return (
        f"has no box beneath it, and this ship's floor lies lower; if the hold is stepped, add "
        f"{step} to closed under [vessel], or draft the ship with voyagesim init --from"
    )
