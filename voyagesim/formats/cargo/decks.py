"""Give a ship the deck that a bay plan shows, so that each box can keep its tier."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from voyagesim.model.ship.slots import FIRST_DECK_TIER, MAX_TIERS, DeckLine, Numbering, Slot
from voyagesim.model.ship.vessel import Stack, Vessel

Piles = Mapping[Stack, Sequence[Slot]]  # each from its lowest box


def with_deck_for(vessel: Vessel, slots: Sequence[Slot]) -> Vessel:
    """Return the ship on which these slots have no gap between hold and deck.

    One with no deck gets that which the slots imply. One that has a deck keeps it, but loses the
    free cells of each hold that deck cargo covers.
    """
    piles = defaultdict(list)
    for bay, row, tier in sorted(slots, key=lambda slot: slot[2]):
        is_tier = not (tier % 2 or 2 * MAX_TIERS < tier < FIRST_DECK_TIER)  # else it is no slot
        if is_tier and (stack := vessel.stack_at.get((bay, row))):
            piles[stack].append((bay, row, tier))
    if not any(map(_on_deck, piles.values())):
        return vessel
    lines = _over_free_cells(piles) if vessel.deck else _implied(piles)
    changes = {"deck": (*vessel.deck, *lines), "hull": vessel.hull}  # which knows its water
    return Vessel.model_validate(vessel.model_dump() | changes)


def _on_deck(pile: Sequence[Slot]) -> list[Slot]:
    return [slot for slot in pile if slot[2] >= FIRST_DECK_TIER]


def _hold_top(pile: Sequence[Slot]) -> int:
    return max((tier for _, _, tier in pile if tier < FIRST_DECK_TIER), default=0)


def _implied(piles: Piles) -> Iterator[DeckLine]:
    """Begin the deck on the hold's cargo. Stacks with no deck cargo follow their bay or ship."""
    own = {
        stack: Numbering(max(_hold_top(pile), 2 * stack.floor_under(deck[0][0])), deck[0][2])
        for stack, pile in piles.items()
        if (deck := _on_deck(pile))
    }
    [(usual_tier, _)] = Counter(each.first_tier for each in own.values()).most_common(1)
    of_ship = Numbering(max(map(_hold_top, piles.values())), usual_tier)
    of_bay = {
        bay: Numbering(
            max(_hold_top(pile) for s, pile in piles.items() if s.bay == bay) or of_ship.hold_top,
            min(each.first_tier for s, each in own.items() if s.bay == bay),
        )
        for bay in sorted({stack.bay for stack in own})
    }
    yield DeckLine(**of_ship._asdict())
    for numbering in dict.fromkeys(each for each in of_bay.values() if each != of_ship):
        bays = tuple(bay for bay, each in of_bay.items() if each == numbering)
        yield DeckLine(bay=bays, **numbering._asdict())
    yield from _lines({stack: each for stack, each in own.items() if each != of_bay[stack.bay]})


def _over_free_cells(piles: Piles) -> Iterator[DeckLine]:
    found = {}
    for stack, pile in piles.items():
        hold_top, first_tier, empty_tiers = stack.numbering
        filled = max(_hold_top(pile), 2 * (stack.floor - empty_tiers))
        if filled < hold_top and any(tier >= first_tier for _, _, tier in pile):
            found[stack] = Numbering(filled, first_tier, empty_tiers + (hold_top - filled) // 2)
    return _lines(found)


def _lines(numberings: Mapping[Stack, Numbering]) -> Iterator[DeckLine]:
    rows = defaultdict(list)
    for stack, numbering in numberings.items():
        rows[stack.bay, numbering].append(stack.row)
    for (bay, numbering), alike in sorted(rows.items()):
        yield DeckLine(bay=(bay,), row=tuple(sorted(alike)), **numbering._asdict())
