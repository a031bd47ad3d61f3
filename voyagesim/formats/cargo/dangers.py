"""The dangerous goods of a row: each item's class, UN number and flash point."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial

from voyagesim.formats.cargo.columns import DANGERS, Column, Layout
from voyagesim.formats.cargo.row import Row
from voyagesim.formats.cargo.special import cargo_class
from voyagesim.formats.cargo.values import NO, YES, CellError, folded
from voyagesim.model.cargo.goods import DangerousItem
from voyagesim.model.cargo.hazards import groups_of

Items = tuple[DangerousItem, ...]

_MOST_CHARS = 20_000
_DIVISION_WITH_COMMA = r"(?<![\d.])(1,[1-6]|[24],[1-3]|[56],[12])(?![\d.])"
_DEGREES = r"([+-]?\d{1,3}(?:[.,]\d+)?) *(?:°|º|deg|度)? *(c|cel|f|fah)?\b"
_FLASH_POINT = re.compile(rf"(?:flash ?point|\bf\.?p\b\.?|闪点)[ :=]*{_DEGREES}")
_NO_CLASS = "is not an IMDG class; write one such as 3, 5.1 or 3 (8)"


class DangerReader:
    def __init__(self, row: Row, layout: Layout) -> None:
        self._row = row
        self._flags = {
            column.position
            for column in layout.of("dangerous")
            if set(layout.tally(column)) <= YES | NO
        }
        # A list may repeat its columns for each item: Class 1, UN 1, Class 2, UN 2.
        classes = layout.of("imdg") or layout.of("dangerous")
        repeats = len(classes) > 1 and len(classes) == len(layout.of("un_number"))
        self._sets: list[set[int]] = [set() for _ in classes] if repeats else [set()]
        for meaning in DANGERS:
            for n, position in enumerate(sorted(c.position for c in layout.of(meaning))):
                self._sets[n % len(self._sets)].add(position)

    def items(self, named: bool) -> Items | None:
        """Return the row's items, or None if nothing marks it as dangerous."""
        found = [items for columns in self._sets if (items := self._in(columns)) is not None]
        if not (found or named):
            return None
        items = tuple(item for items in found for item in items)
        if not any(item.hazards for item in items):
            self._row.note(
                "dangerous goods with no IMDG class are neither segregated nor marked in exports; "
                "give the class, such as 3 or 5.1"
            )
        elif not all(item.hazards for item in items):
            self._row.note(
                "a UN number cannot be matched to a class, so it is kept with none; "
                "give each item a row, with its class"
            )
        return items

    def _in(self, positions: set[int]) -> Items | None:
        row = self._row
        classed, marked, subsidiary, numbered, flashing = (
            [column for column in row.filled(meaning) if column.position in positions]
            for meaning in DANGERS
        )
        cells = [row.parse(column, hazard) for column in classed]
        cells += [row.parse(column, partial(self._declared, column)) for column in marked]
        labels = [item for column in subsidiary for item in row.parse(column, hazard) or ()]
        numbers = [number for column in numbered for number in row.parse(column, un_numbers) or ()]
        if not (labels or numbers) and all(cell is None for cell in cells):
            return None
        items = _numbered(_fullest([cell for cell in cells if cell]), numbers)
        known = {name for item in items for name in item.hazards}
        if more := [name for item in labels for name in item.hazards if name not in known]:
            first = items[0] if items else DangerousItem()
            items[:1] = [_item([*first.hazards, *more], first.un_number, first.flash_point_c)]
        points = [
            point
            for column in flashing
            for point in row.parse(column, partial(flash_points_c, header=column.header)) or ()
        ]
        return tuple(_flashing(items, points))

    def _declared(self, column: Column, text: str) -> Items | None:
        """Read a cell of a DG column, which may hold a class, a name of goods, or yes or no."""
        try:
            return () if column.position in self._flags and folded(text) == "1" else hazard(text)
        except CellError:
            return ()


@lru_cache(maxsize=1024)
def hazard(text: str) -> Items | None:
    """Read a cell such as "6.1 (8)" or "Class 3, UN 1263; Class 8". Harmless goods give None."""
    word = folded(text[:_MOST_CHARS]).removesuffix("e+00")  # a cell formatted as scientific
    if word in NO or cargo_class(word) == "standard":
        return None
    if (word in YES and word != "1") or cargo_class(word) == "dangerous":
        return ()
    parts = [items for part in re.split("[;\n]", word) if (items := _entry(part))]
    if not parts:
        raise CellError(_NO_CLASS)
    items = [item for part in parts for item in part]
    if "no class" in word or any(item.hazards and item.un_number for item in items):
        return tuple(items)
    numbers = [item.un_number for item in items if item.un_number]  # as in "Class 3; UN 1263"
    return tuple(_numbered([item for item in items if item.hazards], numbers))


def _entry(word: str) -> list[DangerousItem]:
    points = [_celsius(*found) for found in _FLASH_POINT.findall(word)]
    word = _FLASH_POINT.sub(" ", word)
    word = re.sub(r"\b(pg|packing group) *(i{1,3}|[123])\b|\bi{1,3}\b", " ", word)
    word = re.sub(_DIVISION_WITH_COMMA, lambda found: found[0].replace(",", "."), word)
    groups: list[list[str]] = []  # of a main class, and those in brackets after it
    numbers, is_bracketed = [], False
    for token in re.findall(r"1\.\d[a-s]\b|\d+(?:\.\d+)?|[()]", word):
        if token in "()":
            is_bracketed = token == "("
        elif re.fullmatch("[0-9]{4}", token):
            numbers.append(token)
        elif is_bracketed and groups and len(numbers) <= len(groups):
            groups[-1].append(_imdg_class(token.upper()))
        else:
            groups.append([_imdg_class(token.upper())])
    return _flashing(_numbered([_item(group) for group in groups], numbers), points)


def _item(
    classes: Sequence[str], number: str | None = None, flash_point_c: float | None = None
) -> DangerousItem:
    main, *others = dict.fromkeys(classes)
    return DangerousItem(main, number, tuple(others), flash_point_c)


def _fullest(cells: list[Items]) -> list[DangerousItem]:
    """Join cells that may tell of the same goods: the fullest, and what the others add."""
    items: list[DangerousItem] = []
    for cell in sorted(cells, key=lambda cell: (-len(cell), not cell[0].un_number)):
        known = {fact for item in items for fact in (*item.hazards, item.un_number, None)}
        items += [item for item in cell if not known.issuperset((*item.hazards, item.un_number))]
    return items


def _numbered(items: list[DangerousItem], numbers: Sequence[str]) -> list[DangerousItem]:
    """Give UN numbers to classes, in order. A number that fits no one class stands alone."""
    numbers = [n for n in numbers if all(item.un_number != n for item in items)]
    if not numbers:
        return items
    done, blank = [i for i in items if i.un_number], [i for i in items if not i.un_number]
    if len(blank) == 1:  # several goods of one class
        blank *= len(numbers)
    elif blank and len(numbers) == 1:  # one substance, with its subsidiary classes
        blank = [_item([name for item in blank for name in item.hazards])]
    if len(blank) != len(numbers):
        return items + [DangerousItem(un_number=number) for number in numbers]
    return done + [replace(item, un_number=n) for item, n in zip(blank, numbers, strict=True)]


def _flashing(items: list[DangerousItem], points: list[float]) -> list[DangerousItem]:
    """Give flash points to items in order, or else the lowest to each flammable liquid."""
    if not points or any(item.flash_point_c is not None for item in items):
        return items
    if len(points) == len(items):
        return [replace(item, flash_point_c=p) for item, p in zip(items, points, strict=True)]
    liquids = [item for item in items if "3" in item.hazards] or items[:1]
    return [replace(item, flash_point_c=min(points)) if item in liquids else item for item in items]


def _imdg_class(figure: str) -> str:
    figure = re.sub(r"^(3)\.[123]$|\.0$", r"\1", figure)  # class 3 once had divisions
    try:
        groups_of([figure])
    except KeyError:
        raise CellError(_NO_CLASS) from None
    return figure


def un_numbers(text: str) -> tuple[str, ...]:
    """Read UN numbers, restoring any leading zeros that Excel dropped."""
    if folded(text) in NO:
        return ()
    found = re.findall("[0-9]+", folded(text[:_MOST_CHARS]).removesuffix(".0"))
    if not found or any(len(number) > 4 for number in found):
        raise CellError("is not a UN number; write four digits, such as 1263")
    return tuple(number.zfill(4) for number in found)


def flash_points_c(text: str, header: str = "") -> list[float]:
    """Read the flash points in a cell. Words with no figure, such as "not tested", give none."""
    word = re.sub("[−–—]|零下", "-", folded(text[:200]))
    word = re.sub(r"(?<=\d) *(-|~|to) *[+-]?[\d.]+", "", word)  # of a range, the lower end
    scale = "f" if re.search(r"[(°] *f\b|fahrenheit", header) else ""
    found = re.findall(rf"(<|≤|below )? *{_DEGREES}", word)
    return [_celsius(figure, unit or scale) - 0.1 * bool(under) for under, figure, unit in found]


def _celsius(figure: str, scale: str) -> float:
    degrees = float(figure.replace(",", "."))
    degrees = round((degrees - 32) / 1.8, 1) if scale.startswith("f") else degrees
    if not -200 < degrees <= 500:
        raise CellError("is not a flash point; write degrees Celsius, such as 23")
    return degrees + 0.0
