"""What is read from a cargo file, and the options that steer the reading."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from pydantic import ConfigDict, Field

from voyagesim.model.cargo import BoxWeight
from voyagesim.model.table import Name, Table

Unit = Literal["kg", "t", "lb"]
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
    "weight",
    "total_weight",
    "full_empty",
    "empty",
    "reefer",
    "temperature",
    "dangerous",
    "out_of_gauge",
    "priority",
    "slot",
    "bay",
    "row",
    "tier",
]


class ReadOptions(Table):
    """What a file does not say for itself."""

    model_config = ConfigDict(coerce_numbers_to_str=True)  # box_type = 40, or sheet = 2026

    sheet: Name | None = None
    encoding: Name | None = None
    columns: dict[Meaning, str] = Field(default_factory=dict)  # to a header or a column letter
    ports: dict[str, Name] = Field(default_factory=dict)  # the file's name to the scenario's
    types: dict[str, Name] = Field(default_factory=dict)  # the file's code to a known one
    unit: Unit | None = None
    # For rows that give none:
    load_port: Name | None = None
    box_type: Name | None = None
    weight_t: BoxWeight | None = None


class Kind(NamedTuple):
    """The fields of `BoxKind`, light enough for 100,000 rows."""

    size: int
    weight_t: float
    high_cube: bool
    reefer: bool
    empty: bool
    priority: int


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
    departure_port: str = ""  # of a bay plan
    next_port: str = ""
