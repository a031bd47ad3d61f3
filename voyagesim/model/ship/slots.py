"""ISO slots as people write them, and the cells that a scenario closes."""

import re
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from voyagesim.model.table import Table

Slot = tuple[int, int, int]  # ISO bay, row and tier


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

    bay: _Numbers = ()  # an odd one is that half of its 40 ft bay
    row: _Numbers = ()
    tier: _Numbers = ()

    def covers(self, bay: int, half: int, row: int) -> bool:
        """Whether it closes cells in one 20 ft `half` of a stack."""
        in_bay = not self.bay or bay in self.bay or half in self.bay
        return in_bay and (not self.row or row in self.row)

    @model_validator(mode="after")
    def _names_something(self) -> Self:
        if not (self.bay or self.row or self.tier):
            raise ValueError("names no cells; give a bay, a row or a tier")
        return self
