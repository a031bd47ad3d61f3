"""What is read from a cargo file, and the options that steer the reading."""

from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Literal, NamedTuple

from pydantic import ConfigDict, Field

from voyagesim.model.cargo.box import BoxWeight
from voyagesim.model.cargo.goods import DangerousItem
from voyagesim.model.table import Name, Table

Unit = Literal["kg", "t", "lb"]
DateOrder = Literal["dmy", "mdy", "ymd"]
Meaning = Literal[
    "id",
    "from",
    "to",
    "size",
    "type",
    "height",
    "teu",
    "count",
    "actual",
    "count_and_type",
    "status",
    "cancelled",
    "weight",
    "total_weight",
    "net_weight",
    "total_net_weight",
    "tare",
    "weight_unit",
    "verified",
    "cargo_class",
    "full_empty",
    "empty",
    "reefer",
    "temperature",
    "temperature_unit",
    "dangerous",
    "imdg",
    "imdg_subsidiary",
    "un_number",
    "flash_point",
    "out_of_gauge",
    "over_height",
    "over_width",
    "over_length",
    "freight",
    "total_freight",
    "currency",
    "priority",
    "slot",
    "bay",
    "row",
    "tier",
    "operator",
    "booking",
    "seal",
    "extras",
    "date",
]


class ReadOptions(Table):
    """What a file does not say for itself."""

    model_config = ConfigDict(coerce_numbers_to_str=True)  # box_type = 40, or sheet = 2026

    sheet: Name | None = None
    """The worksheet, if several visible ones hold cargo."""
    encoding: Name | None = None
    """Such as `big5`, for text that is not UTF-8, UTF-16 or GB18030."""
    columns: dict[Meaning, str] = Field(default_factory=dict)
    """A header or a column letter for each meaning, as in `{ to = "Terminal" }`. `""` switches a
    meaning off."""
    ports: dict[str, Name] = Field(default_factory=dict)
    """The scenario's name for each port name in the file."""
    types: dict[str, Name] = Field(default_factory=dict)
    """A known type for each type code in the file."""
    unit: Unit | None = None
    """The unit of the weights. It overrules the header."""
    max_weight_t: BoxWeight | None = None
    """The heaviest box that is believed, in place of the built-in limits."""
    call: Annotated[int, Field(ge=1)] | None = None
    """The departure to read, from an exported stow that has several."""
    date_order: DateOrder | None = None
    """The order of day, month and year in dates such as 01/02/2026."""
    week: Annotated[int, Field(ge=1)] | None = None
    """The only week to read. The list's first week is 1."""
    load_port: Name | None = None
    """For rows that give no load port. If the file has no such column, the default is the first
    call."""
    discharge_port: Name | None = None
    """For rows that give no discharge port."""
    box_type: Name | None = None
    """For rows that give no size."""
    weight_t: BoxWeight | None = None
    """For laden boxes that have no weight."""


class Kind(NamedTuple):
    """The fields of `BoxKind`, light enough for 100,000 rows."""

    size: int
    weight_t: float
    high_cube: bool
    reefer: bool
    empty: bool
    priority: int
    iso_type: str | None = None
    temperature_c: float | None = None
    imdg: str | None = None
    imdg_subsidiary: tuple[str, ...] = ()
    un_number: str | None = None
    over_height_m: float = 0.0
    over_width_m: float = 0.0
    vgm: bool = False
    flash_point_c: float | None = None
    dangerous_goods: tuple[DangerousItem, ...] = ()
    operator: str | None = None
    booking: str | None = None
    seal: str | None = None
    extras: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class CargoLine:
    """One box, or `count` alike."""

    place: str  # such as "row 12"
    origin: str  # blank if the file leaves it implied
    destination: str
    kind: Kind
    count: int
    actual: int | None  # where a sheet has a column for it
    id: str
    slot: tuple[int, int, int] | None
    freight: float | None = None  # for each box
    dangerous: bool = False  # also where the file gives no class
    slot_fault: str = ""  # for those who need its slot, if that cannot be read
    week: int | None = None  # only its difference from another line's means anything
    weekday: int | None = None  # Monday is 1


@dataclass(frozen=True, slots=True)
class CargoList:
    """A file's cargo, and how the file was understood."""

    path: str
    form: str  # such as "CSV with semicolons"
    columns: tuple[tuple[str, str], ...]  # each column's name and meaning
    unit: str  # of the weights, and how that is known
    lines: tuple[CargoLine, ...]
    skipped: tuple[str, ...]  # rows that are not cargo
    warnings: tuple[str, ...]
    unused: tuple[str, ...] = ()  # columns, segments and the like whose values are not read
    meanings: frozenset[Meaning] = frozenset()  # of its columns
    date_faults: tuple[str, ...] = ()  # for those who need its weeks, if they cannot be read
    needs_weeks: bool = False  # beside such faults: it shows several, or its options speak of dates
    is_bay_plan: bool = False  # a BAPLIE, or an exported stow
    departure_port: str = ""  # of a bay plan
    next_port: str = ""
    ship: str = ""  # its name
    departure_time: datetime | None = None
    date: datetime | None = None  # of the departure, or else the nearest that the file gives
    voyage: str = ""
    call_sign: str = ""
    imo_number: str = ""
    carrier: str = ""  # the code of the ship's operator
