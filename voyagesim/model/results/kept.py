"""How a voyage differs from the earlier plan that it keeps to."""

from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Literal

from pydantic import AfterValidator

from voyagesim.model.ship.slots import Slot

Change = Literal["cancelled", "rolled", "moved", "amended", "added"]
Minute = Annotated[str, AfterValidator(lambda t: f"{datetime.fromisoformat(t):%Y-%m-%d %H:%M}")]


@dataclass(frozen=True, slots=True)
class Amendment:
    """One change that a terminal must make. An amended box keeps its slot."""

    call: int | None  # None if the call is no longer made
    port: str
    change: Change
    id: str
    size: int
    weight_t: float
    to: str
    was: Slot | None  # as the terminal knows it, with 82 and so on for the deck
    now: Slot | None
    note: str = ""


@dataclass(frozen=True, slots=True)
class Move:
    """Another slot that a planner has given a box, on leaving a call."""

    call: int
    id: str
    slot: Slot  # as it was written
    place: str  # such as "plan.xlsx: sheet 'Stow', row 7"


@dataclass(frozen=True, slots=True)
class Retimed:
    """A call whose expected times have changed. They are written as 2026-01-31 14:30."""

    call: int
    port: str
    was_arriving: Minute
    arrives: Minute
    was_leaving: Minute
    leaves: Minute
    later_h: float  # of her leaving; below 0 if it is earlier


@dataclass(frozen=True, slots=True)
class Kept:
    frozen: tuple[int, ...]  # calls that are repeated from the earlier record, cargo and all
    boxes: int  # carried in both plans
    moved: int  # of those, the ones that have another slot at some call
    amendments: tuple[Amendment, ...]
    times: tuple[Retimed, ...] = ()
