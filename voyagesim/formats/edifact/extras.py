"""The segments of a cell that a box's own fields do not hold, kept so that they go out again.

`extras_of` picks them on reading, in the form of version 2.2. `with_extras` puts them back.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest

from voyagesim.formats.edifact.syntax import Segment, Written, segments, written

# Of a cell in version 2.2. Other tags stand with FTX.
_ORDER = ("GID", "GDS", "FTX", "MEA", "DIM", "TMP", "RNG", "LOC", "RFF", "EQD", "EQA", "NAD", "DGS")
_SIDES = ("7", "8")
_DUMMY = "1"  # the reference of a box that has none


def extras_of(cell: Sequence[Segment], held: set[int]) -> list[str]:
    """Return a cell's segments as text, but for those whose numbers are in `held`."""
    if not cell:
        return []
    kept = [segment for segment in cell if segment.number not in held]
    if any(segment.tag == "DGS" for segment in kept) or _has_notes_on_goods(cell, held):
        # The goods go together, so that each note stays with its item.
        kept = [s for s in cell if s.number not in held or s.tag == "DGS"]
    return [_text(_as_version_2(segment)) for segment in kept]


@lru_cache(maxsize=4096)
def _text(segment: Written) -> str:
    return written([segment]).removesuffix("'\n")


def _has_notes_on_goods(cell: Sequence[Segment], held: set[int]) -> bool:
    tags = [s.tag for s in cell if s.number not in held or s.tag == "DGS"]
    return "DGS" in tags and "FTX" in tags[tags.index("DGS") :]


def _as_version_2(segment: Segment) -> Written:
    at = segment.at
    match segment.tag:
        case "EQD":  # its supplier and its status
            return "EQD", at(1), "", "", at(4), at(5)
        case "MEA" if at(1) == "AAE":
            return "MEA", {"AET": "WT"}.get(at(2), at(2)), "", (at(3), at(3, 1))
        case "HAN":
            return "FTX", "HAN", "", "", " ".join(filter(None, (at(1), at(1, 3))))
        case "ATT":
            return "FTX", "AAD" if at(2) == "PSN" else "AAC", "", "", at(3, 3) or at(3)
    return _written(segment)


def _written(segment: Segment) -> Written:
    return segment.tag, *(tuple(element) for element in segment.elements[1:])


def with_extras(own: Iterable[Written], extras: Sequence[str]) -> list[Written]:
    """Put a box's `extras` among its `own` segments, which begin with LOC+147.

    An extra that tells the same as an own segment, in more detail, takes its place. One that the
    box's fields have since overruled, such as the DGS of another class, is left out.
    """
    if not extras:
        return list(own)
    slot, *mine = own
    cell = list(segments(written(mine), "a box"))
    came = list(segments("".join(f"{text}'" for text in extras), "a box's extras"))
    came = [s for s in came if s.tag.isalpha() and not _is_structure(s)]
    first_item = next((n for n, s in enumerate(came) if s.tag == "DGS"), len(came))
    goods = [s for s in came[first_item:] if s.tag in ("DGS", "FTX")]
    came = [s for s in came if s not in goods]
    own_goods, cell = [s for s in cell if s.tag == "DGS"], [s for s in cell if s.tag != "DGS"]
    is_same = {*map(_item, own_goods)} == {_item(s) for s in goods if s.tag == "DGS"}
    merged = sorted(_merged(cell, came), key=_place)
    return [slot, *map(_written, merged + (goods if is_same else own_goods))]


def _is_structure(segment: Segment) -> bool:
    """Whether a segment would end the message or begin another cell."""
    return segment.tag.startswith("UN") or (segment.tag, segment.at(1)) == ("LOC", "147")


def _item(segment: Segment) -> tuple[str, str]:
    imdg = segment.at(2).upper()
    return "3" if imdg.startswith("3.") else imdg, segment.at(3).lstrip("0")


def _merged(cell: list[Segment], came: list[Segment]) -> Iterator[Segment]:
    told = {_topic(segment): segment for segment in came}
    has_bill = any((segment.tag, segment.at(1)) == ("RFF", "BM") for segment in came)
    overruled: set[object] = set()
    for segment in cell:
        if (topic := _topic(segment)) not in told:
            if not (has_bill and topic == ("RFF", _DUMMY)):
                yield segment
        elif topic == "EQD":
            overruled.add(topic)
            pairs = zip_longest(segment.elements, told[topic].elements, fillvalue=[""])
            yield segment._replace(elements=[mine if any(mine) else its for mine, its in pairs])
        elif _gist(cell, topic) != _gist(came, topic):
            overruled.add(topic)
            yield segment
    yield from (segment for segment in came if _topic(segment) not in overruled)


def _gist(cell: list[Segment], topic: object) -> object:
    """What a box's own fields hold of the segments on one topic."""
    first, *others = (segment for segment in cell if _topic(segment) == topic)
    match first.tag:
        case "DIM" if topic == "width":
            return max(side.at(2, 2).zfill(9) for side in (first, *others))
        case "DIM":
            return first.at(2), first.at(2, 3)
        case "NAD":
            return first.at(2)
        case "RFF":
            return topic
    return first.elements


def _topic(segment: Segment) -> object:
    """What a segment tells of. Two with one topic cannot both be written."""
    match segment.tag:
        case "EQD":
            return "EQD"
        case "DIM" if segment.at(1) in _SIDES:
            return "width"
        case "RFF":
            return "RFF", segment.at(1, 1).upper()
        case "FTX":
            return "FTX", segment.at(1), segment.at(4)
    return segment.tag, segment.at(1)


def _place(segment: Segment) -> int:
    return _ORDER.index(segment.tag if segment.tag in _ORDER else "FTX")
