"""Why a box that is on board at the start cannot stand where it is said to."""

from voyagesim.model.cargo.box import OnBoard
from voyagesim.model.ship.slots import Slot
from voyagesim.model.ship.vessel import Stack


def footing_fault(box: OnBoard, stack: Stack, cells: dict[Slot, OnBoard]) -> str | None:
    """Say why a box cannot stand there, and what to do. The box is added to `cells`."""
    halves = stack.halves if box.size == 40 else (box.bay,)
    holders = [cells.setdefault((bay, box.row, box.tier), box) for bay in halves]
    if any(holder is not box for holder in holders):
        return "the slot is taken; give each box its own"
    raised = [bay for bay in halves if box.tier > 2 * stack.floor_under(bay) + 2]
    beneath = {bay: cells.get((bay, box.row, box.tier - 2)) for bay in raised}
    if any(below and below.size > box.size for below in beneath.values()):
        return "has no box beneath that can bear it, only a 40 ft one; correct the slot"
    if not (unborne := [bay for bay, below in beneath.items() if not below]):
        return None
    if any((bay, box.row, tier) in cells for bay in unborne for tier in range(2, box.tier, 2)):
        return "has no box beneath that can bear it, but a gap; correct the slot"
    bay = box.bay if len(unborne) == len(halves) else unborne[0]
    step = f"{{ bay = {bay}, row = {box.row}, tier = {list(range(2, box.tier, 2))} }}"
    return (
        f"has no box beneath it, and this ship's floor lies lower; if her hold is stepped, add "
        f"{step} to closed under [vessel], or draft her with voyagesim init --from"
    )
