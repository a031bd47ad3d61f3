"""The dangerous goods in one box, item by item."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from voyagesim.model.cargo.hazards import ImdgClass

UnNumber = Annotated[str, Field(pattern=r"^\d{4}$")]
FlashPoint = Annotated[float, Field(ge=-200, le=500, strict=True)]


@dataclass(frozen=True, slots=True)
class DangerousItem:
    """One entry of a dangerous goods declaration."""

    imdg: ImdgClass | None = None
    un_number: UnNumber | None = None
    imdg_subsidiary: tuple[ImdgClass, ...] = ()
    flash_point_c: FlashPoint | None = None

    @property
    def hazards(self) -> tuple[str, ...]:
        return (self.imdg, *self.imdg_subsidiary) if self.imdg else self.imdg_subsidiary

    def __str__(self) -> str:
        """As a list's cell has it, and reads it back: class 3 (6.1) UN 1230 flash point 11 C."""
        parts = (
            f"class {self.imdg}" if self.imdg else "no class",
            self.imdg_subsidiary and f"({', '.join(self.imdg_subsidiary)})",
            self.un_number and f"UN {self.un_number}",
            self.flash_point_c is not None and f"flash point {self.flash_point_c:g} C",
        )
        return " ".join(str(part) for part in parts if part)


def fields_for(items: Sequence[DangerousItem]) -> dict[str, Any]:
    """The fields of a box that holds these items. One item needs no `dangerous_goods`."""
    items = sorted(dict.fromkeys(items), key=lambda item: not item.hazards)
    classes = tuple(dict.fromkeys(name for item in items for name in item.hazards))
    liquids = [item.flash_point_c for item in items if "3" in item.hazards]
    known = [item.flash_point_c for item in items if item.flash_point_c is not None]
    return {
        "imdg": classes[0] if classes else None,
        "imdg_subsidiary": classes[1:],
        "un_number": items[0].un_number if items else None,
        # A flammable liquid that gives none may be the one that flashes first.
        "flash_point_c": None if None in liquids else min(known, default=None),
        "dangerous_goods": tuple(items) if len(items) > 1 else (),
    }
