"""One row of a table at a time, and every fault found and liberty taken in them all."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TypeVar, get_args

from voyagesim.formats.cargo.columns import Column, Layout
from voyagesim.formats.cargo.lines import Meaning
from voyagesim.formats.cargo.values import NOTHING, CellError, folded, is_error
from voyagesim.formats.faults import quoted

T = TypeVar("T")


class Row:
    def __init__(self, layout: Layout) -> None:
        self.columns = {meaning: layout.of(meaning) for meaning in get_args(Meaning)}
        self.faults: list[str] = []
        self.notes: dict[str, list[str]] = defaultdict(list)  # what was done, and to which boxes
        self.used: set[int] = set()  # the positions of the columns that gave a value
        self.place = self.label = ""
        self._noun = layout.noun
        self._cells: list[str] = []
        self._ranked = [(meaning, c) for meaning, found in self.columns.items() for c in found]
        self._filled: dict[Meaning, list[Column]] = {}

    def move_to(self, number: int, cells: list[str]) -> None:
        self._cells, self._filled = cells, {}
        for meaning, column in self._ranked:
            if cells[column.position] and self.text(column):
                self._filled.setdefault(meaning, []).append(column)
        self.place = self.label = f"{self._noun} {number}"

    def text(self, column: Column) -> str:
        """Blank if the cell says that there is nothing."""
        text = self._cells[column.position]
        return "" if folded(text) in NOTHING else text

    def filled(self, meaning: Meaning) -> Sequence[Column]:
        """The columns of one meaning that hold something, the preferred first."""
        return self._filled.get(meaning, ())

    def read(self, meaning: Meaning, parse: Callable[[str], T]) -> T | None:
        columns = self._filled.get(meaning)
        return self.parse(columns[0], parse) if columns else None

    def parse(self, column: Column, parse: Callable[[str], T]) -> T | None:
        """Every value passes through here. None after a fault."""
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
        if self.notes[treatment][-1:] != [self.label]:
            self.notes[treatment].append(self.label)

    def note_rival(self, chosen: Column, other: Column) -> None:
        self.note(
            f"{chosen.name} and {other.name} disagree; the first is used, and "
            f'columns.{other.meaning}="{other.letter}" takes the second'
        )
