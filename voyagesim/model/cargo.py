"""Boxes, and the bookings that they come from."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from voyagesim.model.table import Name, Table

STANDARD_HEIGHT_M = 2.591
HIGH_CUBE_HEIGHT_M = 2.896
MAX_BOXES = 100_000  # in one pass along the route
MAX_PRIORITY = 2

BoxCount = Annotated[int, Field(ge=0, le=MAX_BOXES, strict=True)]
BoxWeight = Annotated[float, Field(gt=0, le=100, strict=True)]


@dataclass(frozen=True, slots=True)
class Box:
    """One container. `origin` and `destination` are call indices."""

    id: str
    size: int
    weight_t: float
    origin: int  # -1 if it was on board before the first call
    destination: int
    high_cube: bool = False
    reefer: bool = False  # live, so it needs a plug
    empty: bool = False
    priority: int = 0  # the higher goes first
    times_rolled: int = 0

    @property
    def teu(self) -> int:
        return self.size // 20

    @property
    def height_m(self) -> float:
        return HIGH_CUBE_HEIGHT_M if self.high_cube else STANDARD_HEIGHT_M


@dataclass(frozen=True, slots=True)
class Lot:
    """A forecast of `count` boxes like `box`."""

    box: Box
    count: int


class BoxKind(Table):
    """What a scenario says of a box, apart from its trip."""

    size: Literal[20, 40]
    weight_t: BoxWeight
    high_cube: bool = False
    reefer: bool = False
    empty: bool = False
    priority: Annotated[int, Field(ge=0, le=MAX_PRIORITY, strict=True)] = 0


class Booking(BoxKind):
    """One `[[cargo]]` line. `count` is the forecast and `actual` is what turns up."""

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    count: BoxCount
    actual: BoxCount | None = None
    ids: tuple[Name, ...] = ()  # box numbers, given to the first boxes that turn up


class OnBoard(BoxKind):
    """One `[[on_board]]` line: a box in its slot when the ship reaches its first call."""

    id: Name
    destination: Name = Field(alias="to")
    bay: int
    row: int
    tier: int
