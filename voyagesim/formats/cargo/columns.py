"""A table of cargo: its columns, what each means, and its rows."""

from collections import Counter
from dataclasses import dataclass, field

from voyagesim.formats.cargo.lines import Meaning, Unit
from voyagesim.formats.cargo.values import NOTHING, folded, is_error
from voyagesim.formats.sheets.sheet import Row, column_letter

GROSS: tuple[Meaning, ...] = ("weight", "total_weight")
NET: tuple[Meaning, ...] = ("net_weight", "total_net_weight")
DANGERS: tuple[Meaning, ...] = ("imdg", "dangerous", "imdg_subsidiary", "un_number", "flash_point")
MAPPED = -1  # the rank of a column that the user named


@dataclass(frozen=True, slots=True)
class Column:
    position: int
    name: str  # for messages
    meaning: Meaning | None = None
    rank: int = 0  # among columns of one meaning, the lowest is preferred
    unit: Unit | None = None
    header: str = ""  # folded
    # A column of counts may be headed by a box type or, in a matrix, by a port.
    box_type: str = ""
    port: str = ""
    counts_empties: bool = False

    @property
    def letter(self) -> str:
        return column_letter(self.position)

    def sharers(self, boxes: int) -> int:
        """Return how many of a row's `boxes` share this column's figure."""
        return boxes if self.meaning and self.meaning.startswith("total") else 1

    @property
    def is_vgm(self) -> bool:
        return any(word in self.header for word in ("vgm", "verified", "核实"))


@dataclass(frozen=True, slots=True)
class Layout:
    columns: list[Column]
    rows: list[Row]  # those beneath the header
    header: Row = (0, [])
    box_type: str = ""  # of a matrix, from its title
    noun: str = "row"
    separator: str = ""
    is_export: bool = False  # the stow table of our own
    warnings: tuple[str, ...] = ()  # of columns that were guessed at, or passed over
    faults: tuple[str, ...] = ()
    title: list[Row] = field(default_factory=list)  # the rows above the header
    unused: tuple[str, ...] = ()  # what holds values that are not read
    left_out: dict[int, str] = field(default_factory=dict)  # why, by the row's number
    further: dict[int, list[Row]] = field(default_factory=dict)  # rows with more of a row's goods

    def of(self, *meanings: Meaning) -> list[Column]:
        """Return the columns with one of these meanings, the preferred first."""
        found = [column for column in self.columns if column.meaning in meanings]
        return sorted(found, key=lambda column: (meanings.index(column.meaning), column.rank))

    def values(self, column: Column) -> list[str]:
        """Return a column's cells, folded, without blanks, errors and repeated headers."""
        return [text for text in map(folded, self._cells(column)) if _is_value(text, column)]

    def tally(self, column: Column) -> dict[str, int]:
        """Count how often each of a column's `values` occurs."""
        whole = "\0".join(cells := self._cells(column))  # which is much quicker to fold
        times = Counter(whole.lower().split("\0") if whole.isascii() else map(folded, cells))
        errors = [*filter(is_error, times)] if "#" in whole or ":" in whole else []
        for text in (*NOTHING, column.header, *errors):
            del times[text]
        return times

    def _cells(self, column: Column) -> list[str]:
        at = column.position
        return [cells[at] for _, cells in self.rows if at < len(cells)]

    @property
    def is_matrix(self) -> bool:
        return any(column.port for column in self.columns)

    @property
    def is_counted(self) -> bool:
        return bool(self.of("count", "actual", "count_and_type"))

    @property
    def is_sheet(self) -> bool:
        return self.noun == "row"


def _is_value(text: str, column: Column) -> bool:
    return text not in NOTHING and text != column.header and not is_error(text)
