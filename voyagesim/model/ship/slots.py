"""ISO slots as people write them, the cells that a scenario closes, and where the deck begins.

A tier is what people call a cell's place in its stack: 02, 04 in the hold and 82, 84 on deck. Its
level goes on 2, 4, 6 from the floor. Scenarios, files and messages give tiers; a `Stowed` and a
box's pin hold levels. On a ship with no deck the two are the same.
"""

import re
from typing import Annotated, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from voyagesim.model.table import Table

Slot = tuple[int, int, int]  # ISO bay, row and tier

MAX_TIERS = 24
FIRST_DECK_TIER = 70  # ships number their deck from 72, 80 or 82
LAST_TIER = 98  # a slot has two digits for it


def slot_code(slot: Slot) -> str:
    return "{:03}{:02}{:02}".format(*slot)


def _from_code(value: object) -> object:
    """Read a slot's digits from the right, since spreadsheets drop leading zeros."""
    if isinstance(value, list | tuple) and len(value) == 3:
        return value
    if code := re.fullmatch(r"(\d{1,3})(\d\d)(\d\d)", str(value).strip()):
        return tuple(map(int, code.groups()))
    raise ValueError('is not a slot; write bay, row and tier, as in "0060302" or [6, 3, 2]')


def _as_list(value: object) -> object:
    return value if isinstance(value, list | tuple) else (value,)


_Number = Annotated[int, Field(ge=0, le=999, strict=True)]
_Numbers = Annotated[tuple[_Number, ...], BeforeValidator(_as_list)]
WrittenSlot = Annotated[tuple[_Number, _Number, _Number], BeforeValidator(_from_code)]


class ClosedCells(Table):
    """One `[[vessel.closed]]` line, in ISO numbers. A key that is left out stands for all."""

    bay: _Numbers = ()
    """The ISO bays. An odd number closes only that half of a 40 ft bay."""
    row: _Numbers = ()
    """The ISO rows."""
    tier: _Numbers = ()
    """The ISO tiers."""

    def covers(self, bay: int, half: int, row: int) -> bool:
        """Whether it closes cells in one 20 ft `half` of a stack."""
        in_bay = not self.bay or bay in self.bay or half in self.bay
        return in_bay and (not self.row or row in self.row)

    @model_validator(mode="after")
    def _names_something(self) -> Self:
        if not (self.bay or self.row or self.tier):
            raise ValueError("names no cells; give a bay, a row or a tier")
        return self


class DeckLine(Table):
    """One `[[vessel.deck]]` line. A later one overrules it for the stacks that both name."""

    bay: _Numbers = ()
    """The ISO bays that the line is for; all if left out."""
    row: _Numbers = ()
    """The ISO rows; all if left out."""
    hold_top: Annotated[int, Field(ge=0, le=2 * MAX_TIERS, multiple_of=2, strict=True)]
    """The last tier of the hold, or 0 if there is no hold."""
    first_tier: Annotated[
        int, Field(ge=FIRST_DECK_TIER, le=LAST_TIER, multiple_of=2, strict=True)
    ] = 82
    """The first tier on deck."""
    empty_tiers: Annotated[int, Field(ge=0, le=MAX_TIERS, strict=True)] = 0
    """The tiers between hold and deck that stay empty. The boxes in the hold count as standing that
    much higher."""


class Numbering(NamedTuple):
    """How one stack's tiers are numbered. The default is that of a ship with no deck.

    Levels have no gaps, so a hold with `empty_tiers` above it counts as that much higher.
    """

    hold_top: int = 2 * MAX_TIERS
    first_tier: int = LAST_TIER + 2
    empty_tiers: int = 0

    @property
    def deck_level(self) -> int:
        return self.hold_top + 2 * self.empty_tiers + 2

    def level_of(self, tier: int) -> int:
        """A tier that the stack cannot have gives a level that is no slot, and `tier_at` undoes."""
        is_deck = tier >= self.first_tier
        level = tier + (self.deck_level - self.first_tier if is_deck else 2 * self.empty_tiers)
        return level if (is_deck or 0 < tier <= self.hold_top) and level <= 2 * MAX_TIERS else -tier

    def tier_at(self, level: int) -> int:
        if not 0 < level <= 2 * MAX_TIERS:
            return abs(level)
        is_deck = level >= self.deck_level
        return level - (self.deck_level - self.first_tier if is_deck else 2 * self.empty_tiers)
