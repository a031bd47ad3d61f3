"""Boxes, and the bookings that they come from."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, repeat
from typing import Annotated, Final, Literal, Self

from pydantic import Field, model_validator

from voyagesim.model.cargo.box_words import understood
from voyagesim.model.cargo.goods import DangerousItem, FlashPoint, UnNumber
from voyagesim.model.cargo.hazards import ImdgClass, gives_flammable_vapour
from voyagesim.model.cargo.size_type import size_type
from voyagesim.model.route import Ride
from voyagesim.model.ship.slots import Slot as Slot
from voyagesim.model.ship.slots import WrittenSlot
from voyagesim.model.table import Name, NonNegative, Table

STANDARD_HEIGHT_M = 2.591
HIGH_CUBE_HEIGHT_M = 2.896
MAX_BOXES = 100_000  # in one pass along the route
MAX_WEEKS = 530  # of a history
MAX_PRIORITY = 2
MAX_OVER_HEIGHT_M = 6.0
MAX_OVER_WIDTH_M = 2.4  # it reaches into the next row, and no further

BoxCount = Annotated[int, Field(ge=0, le=MAX_BOXES, strict=True)]
BoxWeight = Annotated[float, Field(gt=0, le=100, strict=True)]
Extras = tuple[Annotated[str, Field(max_length=20_000)], ...]
# What the papers say of one box. No rule reads them, so they never tell two boxes apart.
PAPERS: Final = "operator", "booking", "seal", "extras"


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
    iso_type: str | None = None  # ISO 6346, such as 22G1
    temperature_c: float | None = None
    imdg: str | None = None  # the main class
    imdg_subsidiary: tuple[str, ...] = ()  # every other class in it
    un_number: str | None = None  # of the goods of the main class
    over_height_m: float = 0.0
    over_width_m: float = 0.0  # on the wider side
    freight: float | None = None  # earned if it is loaded
    pin: Slot | None = None  # where it must be loaded
    vgm: bool = False  # its weight is a verified gross mass
    flash_point_c: float | None = None  # the lowest; None if a flammable liquid in it gives none
    dangerous_goods: tuple[DangerousItem, ...] = ()  # only if it holds several; see `declared`
    onward: tuple[Ride, ...] = ()  # in a network, its rides after this one
    transfers: int = 0  # and the times that it has changed ship so far
    operator: str | None = None
    booking: str | None = None  # the number of its booking or bill of lading
    seal: str | None = None
    extras: tuple[str, ...] = ()  # the BAPLIE segments that it came with and no field holds

    @property
    def teu(self) -> int:
        return self.size // 20

    @property
    def height_m(self) -> float:
        return HIGH_CUBE_HEIGHT_M if self.high_cube else STANDARD_HEIGHT_M

    @property
    def hazards(self) -> tuple[str, ...]:
        """Its IMDG classes, the main one first."""
        return (self.imdg, *self.imdg_subsidiary) if self.imdg else ()

    @property
    def declared(self) -> tuple[DangerousItem, ...]:
        """Its dangerous goods, item by item, whether it holds one or several."""
        if self.dangerous_goods or not (self.imdg or self.un_number):
            return self.dangerous_goods
        return (DangerousItem(self.imdg, self.un_number, self.imdg_subsidiary, self.flash_point_c),)

    @property
    def is_flammable(self) -> bool:
        """Whether it must keep away from sources of ignition."""
        return bool(self.imdg) and gives_flammable_vapour(self.hazards, self.flash_point_c)

    @property
    def is_open(self) -> bool:
        """Whether it is a flat or an open top."""
        code = size_type(self.iso_type or "")
        return bool(code and code.group in ("P", "U"))

    @property
    def is_45ft(self) -> bool:
        """Whether it is 45 ft long. Such a box takes a 40 ft slot, and overhangs both ends."""
        code = size_type(self.iso_type or "")
        return bool(code and code.length_ft == 45)

    @property
    def bears_nothing(self) -> bool:
        code = self.iso_type and size_type(self.iso_type)
        return self.over_height_m > 0 or bool(code and code.group == "P" and not self.empty)


def is_label(box_id: str) -> bool:
    """Whether an id was made up for a box that came with no number, such as B1-7."""
    return bool(re.fullmatch(r"B[0-9]+-[0-9]+|slot [0-9]{7}", box_id, re.IGNORECASE))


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
    iso_type: Annotated[str, Field(pattern=r"^[0-9A-Z]{4}$")] | None = None
    temperature_c: Annotated[float, Field(ge=-80, le=80, strict=True)] | None = None
    imdg: ImdgClass | None = None
    imdg_subsidiary: tuple[ImdgClass, ...] = ()
    un_number: UnNumber | None = None
    over_height_m: Annotated[float, Field(ge=0, le=MAX_OVER_HEIGHT_M, strict=True)] = 0.0
    over_width_m: Annotated[float, Field(ge=0, le=MAX_OVER_WIDTH_M, strict=True)] = 0.0
    vgm: bool = False
    flash_point_c: FlashPoint | None = None
    dangerous_goods: tuple[DangerousItem, ...] = ()
    operator: Name | None = None
    booking: Name | None = None
    seal: Name | None = None
    extras: Extras = ()

    @model_validator(mode="before")
    @classmethod
    def _as_people_write_it(cls, line: object) -> object:
        return understood(line) if isinstance(line, dict) else line


class Papers(Table):
    """The papers of the box with this `id`, or else of the next `count` boxes with no number."""

    id: Name | None = None
    count: BoxCount = 1
    operator: Name | None = None
    booking: Name | None = None
    seal: Name | None = None
    extras: Extras = ()


class Booking(BoxKind):
    """One `[[cargo]]` line. `count` is the forecast and `actual` is what turns up."""

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    count: BoxCount
    actual: BoxCount | None = None
    ids: tuple[Name, ...] = ()  # box numbers, given to the first boxes that turn up
    freight: NonNegative | None = None  # for each box loaded
    slot: WrittenSlot | None = None  # pins its one box
    papers: tuple[Papers, ...] = ()  # of boxes whose own differ from the line's
    week: Annotated[int, Field(ge=1, le=MAX_WEEKS, strict=True)] | None = None  # else every sailing
    weekday: Annotated[int, Field(ge=1, le=7, strict=True)] | None = None  # Monday is 1

    @property
    def turning_up(self) -> int:
        """The boxes that come: `actual`, or else all that were booked."""
        return self.count if self.actual is None else self.actual

    def papers_for(self, ids: tuple[str, ...]) -> Iterator[tuple[object, ...]]:
        """The `PAPERS` of each box in turn, without end. The first boxes have these `ids`."""
        usual = tuple(getattr(self, name) for name in PAPERS)

        def own(papers: Papers) -> tuple[object, ...]:
            return tuple(getattr(papers, name) or getattr(self, name) for name in PAPERS)

        numbered = {papers.id: own(papers) for papers in self.papers if papers.id}
        others = (repeat(own(papers), papers.count) for papers in self.papers if not papers.id)
        return chain((numbered.get(each, usual) for each in ids), *others, repeat(usual))

    @model_validator(mode="after")
    def _pins_one_box(self) -> Self:
        if self.slot and (boxes := max(self.count, self.actual or 0)) > 1:
            raise ValueError(f"has one slot for {boxes} boxes; give each pinned box its own line")
        return self


class OnBoard(BoxKind):
    """One `[[on_board]]` line: a box in its slot when the ship reaches its first call."""

    id: Name
    origin: Name | None = Field(None, alias="from")  # for exports; it need not be a call
    destination: Name = Field(alias="to")
    bay: int
    row: int
    tier: int
