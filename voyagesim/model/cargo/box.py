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
    """The length in feet. A 45 ft box has size 40, and an `iso_type` such as `L5G1`."""
    weight_t: BoxWeight
    """The gross weight of one box. For an empty box, give the tare."""
    high_cube: bool = False
    """Whether the box is 9 ft 6 in high."""
    reefer: bool = False
    """Whether it is a live reefer, which needs a plug."""
    empty: bool = False
    """Whether it is empty."""
    priority: Annotated[int, Field(ge=0, le=MAX_PRIORITY, strict=True)] = 0
    """A box with a higher priority is loaded first."""
    iso_type: Annotated[str, Field(pattern=r"^[0-9A-Z]{4}$")] | None = None
    """The ISO 6346 code, such as `22T6` for a tank or `42P1` for a flat. It implies `size` and
    `high_cube`."""
    temperature_c: Annotated[float, Field(ge=-80, le=80, strict=True)] | None = None
    """The set temperature. It implies `reefer`."""
    imdg: ImdgClass | None = None
    """The IMDG class of its dangerous goods. `"3(6.1)"` gives a subsidiary class too."""
    imdg_subsidiary: tuple[ImdgClass, ...] = ()
    """The subsidiary classes."""
    un_number: UnNumber | None = None
    """The UN number of its dangerous goods."""
    over_height_m: Annotated[float, Field(ge=0, le=MAX_OVER_HEIGHT_M, strict=True)] = 0.0
    """How far the load stands above the box."""
    over_width_m: Annotated[float, Field(ge=0, le=MAX_OVER_WIDTH_M, strict=True)] = 0.0
    """How far the load stands out, on the wider side."""
    vgm: bool = False
    """Whether the weight is a verified gross mass. It is then exported as one."""
    flash_point_c: FlashPoint | None = None
    """The flash point of its dangerous goods."""
    dangerous_goods: tuple[DangerousItem, ...] = ()
    """Several items in one box, as in `[{ imdg = 8 }, { imdg = 3, un_number = 1263 }]`. Each may
    have `imdg`, `imdg_subsidiary`, `un_number` and `flash_point_c`. The box's own four keys follow
    from them."""
    operator: Name | None = None
    """The operator of the box."""
    booking: Name | None = None
    """The number of its booking or bill of lading."""
    seal: Name | None = None
    """Its seal number."""
    extras: Extras = ()
    """BAPLIE segments that travel with the box, such as `"LOC+83+USLAX"`."""

    @model_validator(mode="before")
    @classmethod
    def _as_people_write_it(cls, line: object) -> object:
        return understood(line) if isinstance(line, dict) else line


class Papers(Table):
    """The papers of the box with this `id`, or else of the next `count` boxes with no number."""

    id: Name | None = None
    """The number of the box that has these papers."""
    count: BoxCount = 1
    """With no `id`, the papers are for this many of the next boxes that have no number."""
    operator: Name | None = None
    """Replaces the `operator` of the cargo line."""
    booking: Name | None = None
    """Replaces its `booking`."""
    seal: Name | None = None
    """Replaces its `seal`."""
    extras: Extras = ()
    """Replaces its `extras`."""


class Booking(BoxKind):
    """One `[[cargo]]` line. `count` is the forecast and `actual` is what turns up."""

    origin: Name = Field(alias="from")
    """The load port."""
    destination: Name = Field(alias="to")
    """The discharge port. If a port is called twice, the cargo takes the shortest ride."""
    count: BoxCount
    """How many boxes are booked. This is the forecast."""
    actual: BoxCount | None = None
    """How many really come; `count` if left out. The planner learns it only at that call."""
    ids: tuple[Name, ...] = ()
    """Box numbers, for the first boxes that come on the first sailing."""
    freight: NonNegative | None = None
    """What each box earns if it is loaded."""
    slot: WrittenSlot | None = None
    """Pins the line's one box to a slot, written as `"0060302"` or `[6, 3, 2]`."""
    papers: tuple[Papers, ...] = ()
    """For boxes whose papers differ from those of the line."""
    week: Annotated[int, Field(ge=1, le=MAX_WEEKS, strict=True)] | None = None
    """The week of a history that the line belongs to, counted from 1. A line with no week comes
    with every sailing."""
    weekday: Annotated[int, Field(ge=1, le=7, strict=True)] | None = None
    """The day in that week. Monday is 1."""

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
    """The box number."""
    origin: Name | None = Field(None, alias="from")
    """The load port, for exports. It need not be a call."""
    destination: Name = Field(alias="to")
    """The discharge port."""
    bay: int
    """The ISO bay of its slot."""
    row: int
    """The ISO row."""
    tier: int
    """The ISO tier."""
