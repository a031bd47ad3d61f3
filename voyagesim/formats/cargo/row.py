"""The row of a table that is being read, with the faults and notes of all rows so far."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar, get_args

from voyagesim.formats.cargo.columns import GROSS, NET, Column, Layout
from voyagesim.formats.cargo.lines import Meaning
from voyagesim.formats.cargo.values import NOTHING, CellError, folded, is_error
from voyagesim.formats.faults import quoted
from voyagesim.model.cargo.box import PAPERS

T = TypeVar("T")

# What differs from box to box. Rows that agree in every other column are alike.
_OF_ONE_BOX = {"id", *GROSS, *NET, "tare", "freight", "total_freight", "slot", "bay", "row", "tier"}
_OF_ONE_BOX |= {*PAPERS, "date"}
_MOST_REMEMBERED = 5000  # sorts of row


class Row:
    def __init__(self, layout: Layout) -> None:
        self.columns = {meaning: layout.of(meaning) for meaning in get_args(Meaning)}
        self.faults: list[str] = []
        self.notes: dict[str, list[str]] = defaultdict(list)  # what was done, and to which boxes
        self.rival_ports: dict[str, tuple[Column, Column]] = {}  # the one used, and another
        self.used: set[int] = set()  # the positions of the columns that gave a value
        self.place = self.label = ""
        self._noun = layout.noun
        self._cells: list[str] = []
        self._shared = [
            column.position
            for column in layout.columns
            if column.box_type or column.port or column.meaning not in (None, *_OF_ONE_BOX)
        ]
        self._answers: dict[Hashable, Any] = {}  # for rows like this one
        self._remembered: dict[tuple[str, ...], dict[Hashable, Any]] = {}
        self._noted = 0

    def move_to(self, number: int, cells: list[str]) -> None:
        if len(self._remembered) > _MOST_REMEMBERED:
            self._remembered.clear()
        self._cells = cells
        self._answers = self._remembered.setdefault(tuple([cells[at] for at in self._shared]), {})
        self.place = self.label = f"{self._noun} {number}"

    def once(self, read: Callable[..., T], *arguments: Hashable) -> T:
        """Call `read(*arguments)`, or reuse its answer from a like row with no fault or note.

        `read` must therefore look at no column in `_OF_ONE_BOX`.
        """
        answer: T
        if (key := (read, arguments)) in self._answers:
            answer = self._answers[key]
        else:
            remarks = len(self.faults), self._noted
            answer = read(*arguments)
            if remarks == (len(self.faults), self._noted):
                self._answers[key] = answer
        return answer

    def text(self, column: Column) -> str:
        """Return a cell's text, or "" for a placeholder such as "n/a"."""
        text = self._cells[column.position]
        return "" if not text or folded(text) in NOTHING else text

    def first_text(self, columns: Sequence[Column]) -> str:
        """Return the first of these cells that holds a value, as it stands."""
        for column in columns:
            text = self._cells[column.position]
            if text.isalnum() and len(text) > 4:  # so it is no placeholder and no error
                return text
            if self.text(column) and not is_error(text):
                return text
        return ""

    def filled(self, meaning: Meaning) -> Sequence[Column]:
        """Return the columns of one meaning that hold something, the preferred first."""
        columns = self.columns[meaning]
        return columns and list(filter(self.text, columns))

    def read(self, meaning: Meaning, parse: Callable[[str], T]) -> T | None:
        columns = self.filled(meaning)
        return self.parse(columns[0], parse) if columns else None

    def parse(self, column: Column, parse: Callable[[str], T]) -> T | None:
        """Parse a cell and mark its column as used. On a fault, note it and return None."""
        self.used.add(column.position)
        text = self._cells[column.position]
        try:
            if is_error(text):
                raise CellError("is a formula that gave no value; mend it, or type the value")
            return parse(text)
        except CellError as error:
            self.fault(column, str(error))
            return None

    def fault(self, column: Column, cause: str) -> None:
        value = quoted(self._cells[column.position])
        self.faults.append(f"{self.place}, {column.name}: {value} {cause}")

    def blank(self, column: Column, remedy: str) -> None:
        self.faults.append(f"{self.place}, {column.name}: is blank; {remedy}")

    def note(self, treatment: str) -> None:
        self._noted += 1
        if self.notes[treatment][-1:] != [self.label]:
            self.notes[treatment].append(self.label)

    def note_rival(self, chosen: Column, other: Column) -> None:
        if other.meaning in ("from", "to"):  # true of any transhipped box, so no row is named
            self.rival_ports.setdefault(other.meaning, (chosen, other))
            return
        self.note(
            f"{chosen.name} and {other.name} disagree; the first is used, and "
            f'columns.{other.meaning}="{other.letter}" takes the second'
        )
