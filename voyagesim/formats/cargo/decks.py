"""Deck cargo on a ship with no hatch covers, where it must stand on what is in the hold."""

from collections import defaultdict
from collections.abc import Sequence

from voyagesim.checks.dangerous import segregation
from voyagesim.checks.overhang import overhang
from voyagesim.checks.rules import Departure, rules_about
from voyagesim.checks.stacking import bays_taken, columns_of
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.ship.vessel import Stack, Vessel

FIRST_DECK_TIER = 70  # ships number their deck from 72, 80 or 82

_FOOTHOLD = rules_about("foothold")
_OF_ONE_STACK = rules_about("cell", "foothold", "stack")


def deck_tiers(stow: Stow) -> dict[str, int]:
    return {stowed.box.id: stowed.tier for stowed in stow if stowed.tier >= FIRST_DECK_TIER}


def renumbered(stow: Stow, vessel: Vessel) -> Stow:
    """Lower each deck box onto the hold's cargo in its own stack."""
    tops: dict[tuple[int, int], tuple[int, int]] = {}  # of each half: as given, and as it is now
    lowered = {}
    for index, stowed in sorted(enumerate(stow), key=lambda pair: pair[1].tier):
        halves = [(bay, stowed.row) for bay in bays_taken(stowed)]
        tier = stowed.tier
        if tier >= FIRST_DECK_TIER and (stack := vessel.stack_at.get((stowed.bay, stowed.row))):
            beneath = [tops[half] for half in halves if half in tops]
            on_deck = [now + tier - given for given, now in beneath if given >= FIRST_DECK_TIER]
            in_hold = [now + 2 for given, now in beneath if given < FIRST_DECK_TIER]
            tier = max(2 * stack.floor_under(stowed.bay) + 2, *on_deck, *in_hold, 0)
        tops.update(dict.fromkeys(halves, (stowed.tier, tier)))
        lowered[index] = stowed._replace(tier=tier)
    return tuple(lowered[index] for index in range(len(stow)))


def without_covers(stow: Stow, vessel: Vessel) -> tuple[Stow, list[str]]:
    """Lower the deck boxes, and move any that needs a hatch cover to the nearest safe slot.

    Also returns the ids of the moved boxes. A box with no such slot stays in its stack.
    """
    piles: dict[Stack | None, list[Stowed]] = defaultdict(list)
    unborne = []
    for stowed in sorted(stow, key=lambda stowed: stowed.tier):
        stack = vessel.stack_at.get((stowed.bay, stowed.row))
        if stack and stowed.tier >= FIRST_DECK_TIER:
            stowed = _on_top(stowed, stowed.bay, stack, piles[stack])
            if _new_faults(vessel, piles[stack], stowed).intersection(_FOOTHOLD):
                unborne.append(stowed)
                continue
        piles[stack].append(stowed)
    shifted = []
    for stowed in sorted(unborne, key=lambda stowed: -stowed.box.destination):
        if place := _nearest_place(stowed, vessel, piles):
            shifted.append(stowed.box.id)
        own = vessel.stack_at[stowed.bay, stowed.row]
        place = place or _on_top(stowed, stowed.bay, own, piles[own])
        piles[vessel.stack_at[place.bay, place.row]].append(place)
    placed = {stowed.box.id: stowed for pile in piles.values() for stowed in pile}
    return tuple(placed[stowed.box.id] for stowed in stow), shifted


def _on_top(stowed: Stowed, bay: int, stack: Stack, pile: Sequence[Stowed]) -> Stowed:
    halves = set(bays_taken(stowed._replace(bay=bay)))
    tiers = [below.tier for below in pile if halves.intersection(bays_taken(below))]
    return Stowed(stowed.box, bay, stack.row, max([2 * stack.floor_under(bay), *tiers]) + 2)


def _new_faults(vessel: Vessel, pile: Sequence[Stowed], stowed: Stowed) -> set[str]:
    faults = Departure(vessel, (*pile, stowed), "ordered", [stowed.box.id]).faults(_OF_ONE_STACK)
    return {fault.rule for fault in faults if stowed.box.id in fault.boxes}


def _nearest_place(
    stowed: Stowed, vessel: Vessel, piles: dict[Stack | None, list[Stowed]]
) -> Stowed | None:
    """Find the nearest slot that bears a box, preferring one that blocks and crowds no other."""
    own, box = vessel.stack_at[stowed.bay, stowed.row], stowed.box
    others = [other for pile in piles.values() for other in pile]
    fallback = None
    for stack in sorted(vessel.stacks, key=lambda s: abs(s.x_m - own.x_m) + abs(s.y_m - own.y_m)):
        for bay in stack.halves if box.size == 20 else (stack.bay,):
            place = _on_top(stowed, bay, stack, piles[stack])
            if (faults := _new_faults(vessel, piles[stack], place)) <= {"mixing"}:
                fallback = fallback or place
            if not faults:
                columns, _ = columns_of(vessel, (*others, place))
                crowded = (*overhang(columns), *segregation(vessel, columns))
                if not any(box.id in fault.boxes for fault in crowded):
                    return place
    return fallback
