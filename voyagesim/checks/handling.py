"""What the cranes did at a call, and whether every box is accounted for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from voyagesim.checks.faults import Fault
from voyagesim.checks.stacking import bays_taken, named, slot_name
from voyagesim.model.cargo import Box
from voyagesim.model.decision import Decision
from voyagesim.model.stow import Stow, Stowed


class Handling(NamedTuple):
    discharged: list[Stowed]  # in their slots on arrival, as are the restowed
    restowed: list[Stowed]
    loaded: list[Stowed]
    put_back: list[Stowed]  # the restowed, in their slots on departure


def handling_between(arrival: Stow, departure: Stow) -> Handling:
    """A box that stays on board is restowed if it changes slot or stood on a lifted box."""
    leaving_in = {stowed.box.id: stowed[1:] for stowed in departure}
    lifted_from: set[tuple[int, int]] = set()  # 20 ft bay and row
    discharged: list[Stowed] = []
    restowed: list[Stowed] = []
    for stowed in sorted(arrival, key=lambda stowed: stowed.tier):
        slot = leaving_in.pop(stowed.box.id, None)
        places = [(bay, stowed.row) for bay in bays_taken(stowed)]
        if slot != stowed[1:] or not lifted_from.isdisjoint(places):
            lifted_from.update(places)
            (restowed if slot else discharged).append(stowed)
    lifted = {stowed.box.id for stowed in restowed}
    loaded = [stowed for stowed in departure if stowed.box.id in leaving_in]
    return Handling(discharged, restowed, loaded, [s for s in departure if s.box.id in lifted])


def pin_faults(handling: Handling) -> Iterator[Fault]:
    for stowed in handling.loaded:
        if (pin := stowed.box.pin) and pin != stowed[1:]:
            text = f"{named(stowed)} is pinned to {slot_name(Stowed(stowed.box, *pin))}"
            yield Fault("pin", text, (stowed.box.id,))


def cargo_faults(
    call: int, arrival: Stow, quay: Sequence[Box], decision: Decision
) -> Iterator[str]:
    """Each box in transit sails on, and each on the quay is either loaded or rolled."""
    in_transit = {s.box.id: s.box for s in arrival if s.box.destination > call}
    expected = in_transit | {box.id: box for box in quay}
    rolled = [box for box, _ in decision.rolled]
    found = [stowed.box for stowed in decision.stow] + rolled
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
