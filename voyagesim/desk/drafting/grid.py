"""The ship that a bay plan implies: the smallest grid that holds it, with its stepped floors."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from voyagesim.checks.stacking import bays_taken, named
from voyagesim.formats.cargo.decks import with_deck_for
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.errors import InputError
from voyagesim.model.ship.slots import FIRST_DECK_TIER
from voyagesim.model.ship.vessel import MAX_BAYS, MAX_ROWS, MAX_TIERS, Vessel, tiers_of

Raw = dict[str, Any]


def implied_vessel(stow: Stow, where: str) -> Raw:
    """The `[vessel]` keys of a ship for this stow. Each floor lies under the lowest box."""
    _check_slots(stow, where)
    lengths = _bay_lengths(stow, where)
    bay_of = [index for index, length in enumerate(lengths) for _ in range(length // 20)]
    bays: list[list[Stowed]] = [[] for _ in lengths]
    for stowed in stow:
        bays[bay_of[bays_taken(stowed)[0] // 2]].append(stowed)
    usual_rows = _rows(stow)
    profile = [
        {"bay_length": length, "rows": _rows(boxes) if boxes else usual_rows}
        | {"room_for_45ft": any(stowed.box.is_45ft for stowed in boxes)}
        for length, boxes in zip(lengths, bays, strict=True)
    ]
    general = {"bay_length": 40, "rows": usual_rows, "room_for_45ft": False}
    keys: Raw = {"bays": len(lengths), "rows": usual_rows, "tiers": MAX_TIERS}
    keys["profile"] = list(_profile_lines(profile, general))
    keys["closed"] = list(_closed_lines(_floors(stow, _checked(keys, where))))
    slots = [stowed[1:] for stowed in stow]
    vessel = with_deck_for(_checked(keys, where), slots)
    levels = [vessel.from_floor(slot)[2] for slot in slots]
    keys["deck"] = deck_lines(vessel)
    keys["tiers"] = max(levels) // 2 if min(levels) > 0 else MAX_TIERS + 1
    # Over a shallow hold, the ship's height would reach deck tiers that no box shows.
    above = max(stowed.tier for stowed in stow) + 2
    if above in tiers_of(_checked(keys, where).stacks):
        keys["closed"].append({"tier": [above]})
    return keys


def deck_lines(vessel: Vessel) -> list[Raw]:
    unsaid = {"bay": (), "row": (), "empty_tiers": 0}.items()
    return [dict(item for item in line if item not in unsaid) for line in vessel.deck]


def _checked(keys: Raw, where: str) -> Vessel:
    floors = (max(line["tier"]) // 2 for line in keys.get("closed", ()))
    if keys["bays"] > MAX_BAYS or max([keys["tiers"], *floors]) > MAX_TIERS:
        raise InputError(
            f"{where}: needs more than {MAX_BAYS} bays or {MAX_TIERS} tiers; correct its slots"
        )
    return Vessel.model_validate(keys)


def _check_slots(stow: Stow, where: str) -> None:
    for stowed in stow:
        size, bay, row, tier = stowed.box.size, *stowed[1:]
        if not bay or bay % 2 != (size == 20):
            cause = f"is a {size} ft box, which needs an {'odd' if size == 20 else 'even'} bay"
        elif not tier or tier % 2 or 2 * MAX_TIERS < tier < FIRST_DECK_TIER:
            cause = "has no ISO tier; they are 02, 04 and so on, and from 72 or 82 on deck"
        elif row > MAX_ROWS or (row > MAX_ROWS - 2 and any(not other.row for other in stow)):
            cause = f"lies beyond the limit of {MAX_ROWS} rows"
        else:
            continue
        raise InputError(f"{where}: {named(stowed)} {cause}; correct the slot")


def _bay_lengths(stow: Stow, where: str) -> list[int]:
    """The length of each bay. Halves are paired as 40 ft boxes show, or else from the bow."""
    forties = {stowed.bay for stowed in stow if stowed.box.size == 40}
    for bay in sorted(bay for bay in forties if bay + 2 in forties):
        raise InputError(
            f"{where}: has 40 ft boxes in bays {bay} and {bay + 2}, which overlap; a 20 ft bay "
            "can belong to only one 40 ft bay here, so renumber one of them"
        )
    lengths, half, last = [], 1, max(bays_taken(stowed)[-1] for stowed in stow)
    while half <= last:
        lengths.append(20 if half + 3 in forties else 40)
        half += lengths[-1] // 10
    return lengths


def _rows(boxes: Sequence[Stowed]) -> int:
    """The number of rows: as many on each side, and a centre row if a box is in row 00."""
    rows = {stowed.row for stowed in boxes}
    return 2 * ((max(rows) + 1) // 2) + (0 in rows)


def _profile_lines(bays: Sequence[Raw], general: Raw) -> Iterator[Raw]:
    alike = defaultdict(list)
    for number, bay in enumerate(bays, 1):
        alike[tuple(item for item in bay.items() if item not in general.items())].append(number)
    return ({"bays": numbers, **dict(keys)} for keys, numbers in alike.items() if keys)


def _floors(stow: Stow, vessel: Vessel) -> dict[tuple[int, int], int]:
    """The tiers lost under each 20 ft bay and row, or under both halves by the 40 ft bay."""
    tiers: dict[tuple[int, int], list[int]] = defaultdict(list)
    for stowed in stow:
        for bay in bays_taken(stowed):
            tiers[bay, stowed.row].append(stowed.tier)
    hold_tops: dict[int, int] = defaultdict(int)
    for stowed in (stowed for stowed in stow if stowed.tier < FIRST_DECK_TIER):
        index = vessel.stack_at[stowed.bay, stowed.row].bay_index
        hold_tops[index] = max(hold_tops[index], stowed.tier // 2)
    laden = {vessel.stack_at[stowed.bay, stowed.row].bay_index for stowed in stow}
    floors = {}
    for stack in vessel.stacks:
        mirror = stack.row + (1 if stack.row % 2 else -1)
        halves = [tiers[bay, stack.row] for bay in stack.halves]
        halves = halves if any(halves) else [tiers[bay, mirror] for bay in stack.halves]
        deck_level = hold_tops.get(stack.bay_index, max(hold_tops.values(), default=0))
        has_no_hold = stack.bay_index in laden and stack.bay_index not in hold_tops
        found = _half_floors(halves, deck_level) if any(halves) else [deck_level * has_no_hold]
        bays = [stack.bay] if len(set(found)) == 1 else stack.halves
        floors.update({(bay, stack.row): floor for bay, floor in zip(bays, found, strict=False)})
    return floors


def _half_floors(halves: Sequence[Sequence[int]], deck_level: int) -> list[int]:
    """The floor of each half of a stack. An empty half gets that of the other.

    A half with only deck cargo begins at the deck.
    """
    in_hold = [tier for half in halves for tier in half if tier < FIRST_DECK_TIER]
    on_deck = [tier for half in halves for tier in half if tier >= FIRST_DECK_TIER]
    deck_level = max(in_hold) // 2 if in_hold else deck_level

    def floor(lowest: int) -> int:
        is_hold = lowest < FIRST_DECK_TIER
        return lowest // 2 - 1 if is_hold else deck_level + (lowest - min(on_deck)) // 2

    found = [floor(min(half)) for half in halves if half]
    return found * len(halves) if len(found) < len(halves) else found


def _closed_lines(floors: dict[tuple[int, int], int]) -> Iterator[Raw]:
    raised = sorted((bay, floor, row) for (bay, row), floor in floors.items() if floor)
    for (bay, floor), cells in groupby(raised, lambda cell: cell[:2]):
        rows = [row for _, _, row in cells]
        yield {"bay": bay, "row": rows, "tier": list(range(2, 2 * floor + 1, 2))}
