"""Split EDIFACT text into segments, and join it again."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from voyagesim.model.errors import InputError

MAX_SEGMENT_CHARS = 10_000
_HIDDEN = 0xF0000  # released characters wait in a private-use plane while the text is split


class Segment(NamedTuple):
    number: int  # from 1
    elements: list[list[str]]  # the tag is element 0

    @property
    def tag(self) -> str:
        return self.elements[0][0].upper()

    def at(self, element: int, component: int = 0) -> str:
        """Blank if it is left out."""
        try:
            return self.elements[element][component].strip()
        except IndexError:
            return ""


def is_edifact(text: str) -> bool:
    return bool(re.match(r"\s*(UNA\W{3}|UN[BH]\+)", text[:1000], re.IGNORECASE))


def segments(text: str, where: str) -> Iterator[Segment]:
    """Line breaks mean nothing: some systems end each segment with one, and some wrap at 80."""
    text = text.lstrip()
    component, element, release, end = ":+?'"
    if text.startswith("UNA"):
        component, element, _, release, _, end = list(text[3:9].ljust(6))
        text = text[9:]
    if end != "\n":
        text = text.replace("\n", "")
    marks = component + element + release + end
    restore = {_HIDDEN + index: mark for index, mark in enumerate(marks)}
    if release != " ":
        for mark in release + component + element + end:
            text = text.replace(release + mark, chr(_HIDDEN + marks.index(mark)))
    for number, found in enumerate(re.finditer(f"[^{re.escape(end)}]+", text), 1):
        if len(body := found[0].strip()) > MAX_SEGMENT_CHARS:
            raise InputError(f"{where}: segment {number}: does not end; ask for the file again")
        parts = [part.split(component) for part in body.split(element)]
        if not body.isascii():
            parts = [[value.translate(restore) for value in part] for part in parts]
        yield Segment(number, parts)


def escaped(value: str) -> str:
    """`value` as data, whatever it holds."""
    printable = "".join(character if character.isprintable() else " " for character in value)
    return re.sub(r"([?:+'])", r"?\1", printable)
