"""Split EDIFACT text into segments, and join it again."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from voyagesim.model.errors import InputError

MAX_SEGMENT_CHARS = 10_000
MAX_PLACE_CHARS = 25
_REPETITION = "*"  # a separator from version 4 on
_ENCODINGS = {b"C": "latin-1", b"D": "iso8859-2", b"E": "iso8859-5", b"F": "iso8859-7"}
_HIDDEN = 0xF0000  # released characters wait in a private-use plane while the text is split

Written = tuple[str | tuple[str, ...], ...]  # a tag, then elements and their components


class Segment(NamedTuple):
    number: int  # from 1
    elements: list[list[str]]  # the tag is element 0

    @property
    def tag(self) -> str:
        return self.elements[0][0].upper()

    def at(self, element: int, component: int = 0) -> str:
        """Return one component of an element, or "" if it is left out."""
        try:
            return self.elements[element][component].strip()
        except IndexError:
            return ""


def is_edifact(text: str) -> bool:
    return bool(re.match(r"\s*(UNA\W{3}|UN[BH]\+)", text[:1000], re.IGNORECASE))


def declared_encoding(data: bytes) -> str | None:
    """Return the encoding that the header declares, or None if the bytes are valid UTF-8."""
    if not (found := re.match(rb"\s*(?:UNA.{6}\s*)?UNB.UNO([C-F])", data[:100], re.DOTALL)):
        return None
    try:
        data.decode()
    except UnicodeDecodeError:
        return _ENCODINGS[found[1]]
    return None


def segments(text: str, where: str) -> Iterator[Segment]:
    """Split text into segments. Line breaks are ignored, since some systems wrap at 80."""
    text = text.lstrip()
    component, element, release, end = ":+?'"
    if text[:3].upper() == "UNA":
        component, element, _, release, _, end = list(text[3:9].ljust(6))
        text = text[9:]
    if end != "\n":
        text = text.replace("\n", "")
    marks = component + element + release + end + _REPETITION
    restore = {_HIDDEN + index: mark for index, mark in enumerate(marks)}
    if release != " ":
        for mark in release + marks:
            text = text.replace(release + mark, chr(_HIDDEN + marks.index(mark)))
    for number, found in enumerate(re.finditer(f"[^{re.escape(end)}]+", text), 1):
        if len(body := found[0].strip()) > MAX_SEGMENT_CHARS:
            raise InputError(f"{where}: segment {number}: does not end; ask for the file again")
        parts = [part.split(component) for part in body.split(element)]
        if not body.isascii():
            parts = [[value.translate(restore) for value in part] for part in parts]
        yield Segment(number, parts)


def written(message: Iterable[Written], version: int = 2) -> str:
    """Write one segment to a line, escaping the separators of that syntax version."""
    separators = re.compile(f"[?:+'{_REPETITION if version >= 4 else ''}]")

    def joined(values: Iterable[str], separator: str) -> str:
        kept = list(values)
        while kept and not kept[-1]:
            kept.pop()
        return separator.join(kept)

    def escaped(value: str) -> str:
        printable = "".join(c if c.isprintable() else " " for c in value)
        return separators.sub(r"?\g<0>", printable)

    def element(part: str | tuple[str, ...]) -> str:
        return escaped(part) if isinstance(part, str) else joined(map(escaped, part), ":")

    return "".join(joined(map(element, segment), "+") + "'\n" for segment in message)
