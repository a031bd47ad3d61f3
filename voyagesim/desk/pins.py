"""Refuse pins that no plan could obey, each with the rule that it breaks."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from voyagesim.checks.departure import check_departure
from voyagesim.checks.faults import Fault
from voyagesim.checks.handling import handling_between
from voyagesim.checks.rules import rules_about
from voyagesim.checks.stacking import bays_taken, named
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.facts import box_like
from voyagesim.model.cargo.stow import Stowed
from voyagesim.model.decision import Leg
from voyagesim.model.errors import InputError
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.vessel import Stack
from voyagesim.simulation.fleet import initial_stow

_MOST_LISTED = 30
_FILLER = "the box beneath "


def refuse_pins(scenario: Scenario, where: str = "") -> None:
    faults = {fault.text: fault for fault in pin_faults(scenario)}  # most hold on several legs
    lines = [
        f"a pin breaks the rule {fault.rule!r}: {fault.text}; give another slot, or none"
        for fault in islice(faults.values(), _MOST_LISTED)
    ]
    if lines:
        count = [f"{len(faults)} faults"] * (len(faults) > 1)
        raise InputError(f"{where}: " * bool(where) + "\n  ".join(count + lines))


def pin_faults(scenario: Scenario) -> Iterator[Fault]:
    """Find the faults that the pinned boxes have wherever the rest of the cargo goes."""
    if not any(line.slot for line in scenario.cargo):
        return
    size, arrival = len(scenario.loop), initial_stow(scenario)
    pins: dict[int, list[Stowed]] = defaultdict(list)
    free: dict[int, Counter[int]] = defaultdict(Counter)  # the other boxes, by size
    for number, (line, arc) in enumerate(zip(scenario.cargo, scenario.arcs, strict=True), 1):
        count = line.turning_up
        name = line.ids[0] if line.ids else f"[[cargo]] {number}"
        for cycles, leg in (divmod(leg, size) for leg in range(*arc)):
            if not line.slot:
                free[leg][line.size] += count
            elif count:
                box = box_like(line, name, line.weight_t, *(end - cycles * size for end in arc))
                slot = scenario.vessel.from_floor(line.slot)
                pins[leg].append(Stowed(replace(box, pin=slot), *slot))
    for leg, pinned in sorted(pins.items()):
        on_board = [stowed for stowed in arrival if stowed.box.destination > leg]
        taken = _taken([pin for pin in pinned if pin.box.origin >= 0], on_board)
        yield from (fault.as_numbered(scenario.vessel) for fault in taken)
        free[leg].update(stowed.box.size for stowed in on_board)
        yield from _faults_on_leg(scenario, pinned, free[leg])


def _taken(pinned: Sequence[Stowed], on_board: Sequence[Stowed]) -> Iterator[Fault]:
    cells = {(bay, s.row, s.tier): s.box.id for s in on_board for bay in bays_taken(s)}
    for pin in pinned:
        for bay in bays_taken(pin):
            if other := cells.get((bay, pin.row, pin.tier)):
                text = f"{named(pin)} shares a slot with {other}, which is on board"
                yield Fault("slot", text, (pin.box.id, other))


def _faults_on_leg(
    scenario: Scenario, pinned: Sequence[Stowed], free: Counter[int]
) -> Iterator[Fault]:
    """Judge the pins of one leg, with weightless boxes beneath them in place of cargo."""
    vessel, stacks = scenario.vessel, defaultdict(list)
    for pin in pinned:
        stack = vessel.stack_at.get((pin.bay, pin.row))
        if stack and stack.has_slot(pin.box.size, pin.bay, pin.tier):
            stacks[stack].append(pin)
    fillers = [filler for stack, pins in stacks.items() for filler in _fillers(stack, pins)]
    yield from (fault.as_numbered(vessel) for fault in _unpropped(pinned, fillers, free))
    stow = (*pinned, *fillers)
    propped = {vessel.stack_at[filler.bay, filler.row] for filler in fillers}
    levelled = {pin.box.id for stack in propped for pin in stacks[stack]}  # by a high cube, maybe
    mixing = scenario.planner.mixing
    for fault in check_departure(vessel, stow, mixing, handling_between((), stow), Leg()).faults:
        may_balance = (free.total() or vessel.tanks) and fault.rule in rules_about("balance")
        may_level = fault.rule == "level" and fault.boxes[0].removeprefix(_FILLER) in levelled
        if not (may_balance or may_level):
            yield fault


def _unpropped(
    pinned: Sequence[Stowed], fillers: Sequence[Stowed], free: Counter[int]
) -> Iterator[Fault]:
    """Find a pin with too little cargo to stand on. A 20 ft pin needs 20 ft boxes."""
    pins = {_FILLER + pin.box.id: pin for pin in pinned}
    twenties = [filler for filler in fillers if pins[filler.box.id].box.size == 20]
    for props, teu, kind in (
        (twenties, free[20], " of 20 ft boxes"),
        (fillers, free[20] + 2 * free[40], ""),
    ):
        if (needed_teu := sum(prop.box.teu for prop in props)) > teu:
            pin = pins[props[0].box.id]
            need = f"the pins need {needed_teu} TEU{kind} beneath them, and that leg has {teu}"
            yield Fault("footing", f"{named(pin)} rests on nothing: {need}", (pin.box.id,))
            return


def _fillers(stack: Stack, pins: Sequence[Stowed]) -> Iterator[Stowed]:
    cells = {(bay, pin.tier) for pin in pins for bay in bays_taken(pin)}
    lowest_40 = min((pin.tier for pin in pins if pin.box.size == 40), default=0)
    for pin in sorted(pins, key=lambda pin: pin.tier):
        for tier in range(2, pin.tier, 2):
            free = [
                bay
                for bay in bays_taken(pin)
                if (bay, tier) not in cells and stack.has_slot(20, bay, tier)
            ]
            cells.update((bay, tier) for bay in free)
            for bay in [stack.bay] if len(free) == 2 and tier > lowest_40 else free:
                trip = pin.box.origin, pin.box.destination
                box = Box(_FILLER + pin.box.id, 20 if bay % 2 else 40, 0.0, *trip)
                yield Stowed(box, bay, stack.row, tier)
