"""What stands above a list's cargo: a header on two rows, and the ports in a title."""

import re
from collections.abc import Iterator
from itertools import pairwise, zip_longest

from voyagesim.formats.cargo.box_types import heads_counts
from voyagesim.formats.cargo.headers import recognise
from voyagesim.formats.cargo.lines import Meaning
from voyagesim.formats.cargo.values import BOX_NUMBER, readings
from voyagesim.formats.data.builtin import locode


def is_known(header: str) -> bool:
    return bool(recognise(header)) or heads_counts(header)


def joined(upper: list[str], lower: list[str]) -> list[str] | None:
    """Read two rows as one header, in which a heading covers the blanks to its right.

    Return None if the lower row holds cargo, or either row says nothing that is known.
    """
    if sum(map(bool, upper)) < 2 or is_title(upper) or any(map(_is_cargo, lower)):
        return None
    cells, group = [], ""
    for top, low in zip_longest(upper, lower, fillvalue=""):
        group = (top or group) if low else ""
        both = f"{group} {low}".strip()
        readings_of = (both, f"{low} {group}", low) if low else (top,)
        cells.append(next(filter(is_known, readings_of), both or top))
    is_told = any(low and is_known(cell) for low, cell in zip(lower, cells, strict=False))
    return cells if is_told else None


def _is_cargo(cell: str) -> bool:
    return bool(BOX_NUMBER.fullmatch(cell) or (readings(cell) and not heads_counts(cell)))


def is_title(cells: list[str]) -> bool:
    """Say whether a row gives a known port for the whole list, as in "POD | Shanghai"."""
    return any(locode(port) for _, port in labelled_ports(cells))


def labelled_ports(cells: list[str]) -> Iterator[tuple[Meaning, str]]:
    """Yield the ports that follow a label, in its cell after a colon or else in the next."""
    texts = [part.strip() for cell in cells for part in _parts(cell) if part.strip()]
    for label, port in pairwise(texts):
        found = recognise(label)
        if found and found.meaning in ("from", "to") and not is_known(port):
            yield found.meaning, port


def _parts(cell: str) -> list[str]:
    return (
        re.split(r"[:：]| {2,}| (?=\S+[:：])", cell[:500]) if re.search("[:：]", cell) else [cell]
    )
