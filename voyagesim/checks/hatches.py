"""Find the faults that a seagoing ship would not have, because she has hatch covers."""

from collections.abc import Mapping, Sequence

from voyagesim.checks.faults import Fault
from voyagesim.checks.rules import Departure, rules_about
from voyagesim.model.cargo.stow import Stow
from voyagesim.model.settings import Mixing
from voyagesim.model.ship.slots import FIRST_DECK_TIER
from voyagesim.model.ship.vessel import MAX_TIERS, Vessel

# A cover bears the deck cargo and parts it from the hold, so these rules stop at it.
_STOP_AT_A_COVER = rules_about("foothold", "stack", "neighbours")


def left_on_covers(departure: Departure, faults: Sequence[Fault]) -> list[Fault]:
    """Those of the `faults` that are 20 ft boxes in the first deck tier, over 40 ft ones.

    She came with them there, so a cover bears them. A box that is put down may count on none.
    """
    if not departure.vessel.deck:
        return []
    standing = {
        each.box.id
        for column in departure.columns
        for each in column.boxes
        if each.stowed.tier == column.stack.numbering.deck_level
    }.difference(departure.put_down)
    return [f for f in faults if f.rule == "twenty_on_forty" and f.boxes[0] in standing]


def explained_by_covers(
    vessel: Vessel, stow: Stow, faults: Sequence[Fault], mixing: Mixing
) -> list[Fault]:
    """Those of the `faults` that are gone when hold and deck are judged apart."""
    tiers = {stowed.box.id: vessel.as_numbered(stowed[1:])[2] for stowed in stow}
    deck_tiers = {box_id: tier for box_id, tier in tiers.items() if tier >= FIRST_DECK_TIER}
    if not deck_tiers:
        return []
    hold = tuple(stowed for stowed in stow if stowed.box.id not in deck_tiers)
    apart = [*_faults(vessel, hold, mixing), *_faults(*_deck(vessel, stow, deck_tiers), mixing)]
    return [
        fault
        for fault in faults
        if fault.rule in _STOP_AT_A_COVER
        and not deck_tiers.keys().isdisjoint(fault.boxes)
        and not any(other.rule == fault.rule and _same_boxes(other, fault) for other in apart)
    ]


def _same_boxes(part: Fault, whole: Fault) -> bool:
    if part.rule in ("segregation", "ignition", "stack_weight", "stack_height"):
        return set(part.boxes) <= set(whole.boxes)
    return part.boxes[0] == whole.boxes[0]


def _faults(vessel: Vessel, stow: Stow, mixing: Mixing) -> list[Fault]:
    return Departure(vessel, stow, mixing, {s.box.id for s in stow}).faults(_STOP_AT_A_COVER)


def _deck(vessel: Vessel, stow: Stow, deck_tiers: Mapping[str, int]) -> tuple[Vessel, Stow]:
    """The deck cargo alone, on a ship whose floors lie under the lowest box of each stack."""
    below = min(deck_tiers.values(), default=2) - 2
    deck = tuple(
        stowed._replace(tier=deck_tiers[stowed.box.id] - below)
        for stowed in stow
        if stowed.box.id in deck_tiers and (stowed.bay, stowed.row) in vessel.stack_at
    )
    lowest = {
        (vessel.stack_at[bay, row].bay, row): min(tier, 2 * MAX_TIERS)
        for _, bay, row, tier in sorted(deck, key=lambda stowed: -stowed.tier)
    }
    closed = [
        {"bay": bay, "row": row, "tier": list(range(2, tier, 2))}
        for (bay, row), tier in lowest.items()
        if tier > 2
    ]
    keys = vessel.model_dump(
        exclude={"blocked": True, "deck": True, "profile": {"__all__": {"tiers"}}}
    )
    return Vessel.model_validate(keys | {"tiers": MAX_TIERS, "closed": closed}), deck
