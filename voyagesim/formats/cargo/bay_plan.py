"""The lines of a bay plan, as boxes in slots."""

from collections.abc import Callable

from voyagesim.formats.cargo.lines import CargoLine, CargoList
from voyagesim.formats.faults import refusal
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.ship.slots import slot_code


def is_bay_plan(cargo: CargoList) -> bool:
    """Say whether a file is a bay plan, or a list in which every box has a slot.

    A BAPLIE whose cells are all blank or zero is a load list.
    """
    if cargo.is_bay_plan:
        return any(any(line.slot or ()) for line in cargo.lines)
    return all(line.slot and line.count == 1 for line in cargo.lines)


def stow_of(plan: CargoList, trip_of: Callable[[CargoLine], tuple[int, int]]) -> Stow:
    """Put each line's box in the slot that the line gives, in the order of the lines."""
    if faults := [_fault(line) for line in plan.lines if not line.slot or line.count != 1]:
        raise refusal(plan.path, faults)
    stow, names = [], set()
    for line in plan.lines:
        assert line.slot
        name = line.id or f"slot {slot_code(line.slot)}"
        name = f"{name} ({line.place})" if name in names else name
        names.add(name)
        origin, destination = trip_of(line)
        box = Box(id=name, origin=origin, destination=destination, **line.kind._asdict())
        stow.append(Stowed(box, *line.slot))
    return tuple(stow)


def _fault(line: CargoLine) -> str:
    remedy = "give each a row and a slot, such as 0020104"
    return line.slot_fault or f"{line.place}: is not one box in a slot; {remedy}"
