"""What the cranes did at a call, and whether every box is accounted for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from voyagesim.checks.faults import Fault
from voyagesim.checks.stacking import named
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.decision import Decision
from voyagesim.model.ship.slots import slot_code


class Handling(NamedTuple):
    discharged: list[Stowed]  # in their slots on arrival, as are the restowed
    restowed: list[Stowed]
    loaded: list[Stowed]
    put_back: list[Stowed]  # the restowed, in their slots on departure


def handling_between(arrival: Stow, departure: Stow) -> Handling:
    """Work out the cranes' moves between two stows.

    A box that stays on board is restowed if it changes slot or stood on a lifted box.
    """
    leaving_in = {stowed.box.id: stowed for stowed in departure}
    lifted_from: set[tuple[int, int]] = set()  # 20 ft bay and row
    discharged: list[Stowed] = []
    restowed: list[Stowed] = []
    for stowed in sorted(arrival, key=attrgetter("tier")):
        box, bay, row = stowed.box, stowed.bay, stowed.row
        slot = leaving_in.pop(box.id, None)
        fore, aft = ((bay - 1, row), (bay + 1, row)) if box.size == 40 else ((bay, row), (bay, row))
        if not slot or fore in lifted_from or aft in lifted_from or slot[1:] != stowed[1:]:
            lifted_from.update((fore, aft))
            (restowed if slot else discharged).append(stowed)
    lifted = {stowed.box.id for stowed in restowed}
    loaded = [stowed for stowed in departure if stowed.box.id in leaving_in]
    put_back = [stowed for stowed in departure if stowed.box.id in lifted] if lifted else []
    return Handling(discharged, restowed, loaded, put_back)


def pin(loaded: Sequence[Stowed]) -> Iterator[Fault]:
    for stowed in loaded:
        if (slot := stowed.box.pin) and slot != stowed[1:]:
            text = f"{named(stowed)} is pinned to {slot_code(slot)}"
            yield Fault("pin", text, (stowed.box.id,))


def cargo_faults(
    call: int, arrival: Stow, quay: Sequence[Box], decision: Decision
) -> Iterator[str]:
    """Find boxes that are lost, changed, invented or put ashore before their port."""
    in_transit = {s.box.id: s.box for s in arrival if s.box.destination > call}
    expected = in_transit | {box.id: box for box in quay}
    rolled = [box for box, _ in decision.rolled]
    found = [stowed.box for stowed in decision.stow] + rolled
    is_whole = len(found) == len(expected) and {box.id: box for box in found} == expected
    if is_whole and in_transit.keys().isdisjoint(box.id for box in rolled):
        return
    for box in found:
        known = expected.get(box.id)
        if known is None:
            yield f"{box.id} was not offered here, nor is it in transit"
        elif known is not box and known != box:
            yield f"{box.id} is not the box that was offered"
    yield from (
        f"{box.id} is put ashore short of its port" for box in rolled if box.id in in_transit
    )
    times = Counter(box.id for box in found)
    yield from (f"{box_id} is listed twice" for box_id, count in times.items() if count > 1)
    yield from (
        f"{box_id} is neither on board nor rolled" for box_id in expected if not times[box_id]
    )
