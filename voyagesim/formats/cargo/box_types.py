"""The size and type of a box, from a trade name or an ISO 6346 code."""

import re
from functools import lru_cache, partial
from typing import NamedTuple

from voyagesim.formats.cargo.values import CellError, folded, is_empty_box, is_full_or_empty, parses
from voyagesim.formats.cargo.vocabulary import keys_by_word
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.size_type import size_type

LENGTHS_FT = (20, 40, 45)  # that a ship's bays take


class BoxType(NamedTuple):
    length_ft: int | None  # None for a type alone, such as HC
    high_cube: bool = False
    reefer: bool = False  # it has a machine, which may be off
    detail: str = ""  # the type part of an ISO code, such as P1; blank for a dry box
    code: str | None = None  # if it was written as an ISO code

    def iso_type(self) -> str | None:
        """Return the ISO code, or None for a dry box that its size and height describe."""
        if self.code:
            return _raised(self.code) if self.high_cube else self.code
        if self.length_ft == 45:
            return f"L5{self.detail or 'G1'}"
        return _code(self.length_ft or 20, self.high_cube, self.detail) if self.detail else None


_TALL = ("hc", "hq", "highcube", "高", "高箱", "高柜")
_LOW: dict[str, str] = {"": ""} | keys_by_word("types")
_HIGH = {
    **{tall + name: detail for tall in _TALL for name, detail in _LOW.items()},
    **{name + tall: detail for tall in _TALL for name, detail in _LOW.items()},
    **dict.fromkeys(("hdv", "dh", "hw", "oh"), ""),
    **dict.fromkeys(("rh", "rq", "hr", "hrf"), "R1"),
}
_TRADE = _LOW | _HIGH
_NICKNAMES = keys_by_word("nicknames")
_FEET = ("10", "20", "30", "40", "45", "48", "53")
_TYPE_FIRST = re.compile(r"(\D{2,})([24][0-5hq]|[13]0|48|53|l5)")
_KNOWN_SIZE = re.compile(r"[24][0-5]|[13]0|48|53|l[25]|\D+(20|4[05])$")
_ISO_GROUPS = "gp vh bu bk sn re rt rs hr hi ut pl pf pc ps tn td tg as".split()  # noqa: SIM905
_EITHER_45 = (
    "may be a 45 ft box, or ISO for a 40 ft high cube; write 45HC or 40HC, or map it in types"
)
_UNKNOWN = "is not a known size or type; write one such as 20GP, 40HC or 45G1, or map it in types"


@lru_cache(maxsize=1024)
def box_type(text: str, length_ft: int | None = None, iso: bool = False) -> BoxType:
    """Read a trade name or else an ISO code: 45HC is 45 ft long, and 45G1 is 40 ft.

    `length_ft`, from another column, settles the codes that could be either. With `iso`, a name
    that is also a code, such as 20GP, is kept as that code.
    """
    word = re.sub(r"[.,]0+$|feet|foot|ft|英尺|尺|[\s'’′‘\"”`_/-]", "", folded(text[:50]))
    word = _NICKNAMES.get(word, word)
    if (turned := _TYPE_FIRST.fullmatch(word)) and turned[1] in _TRADE:  # HC40, DC43 or RF4H
        name, size = turned.groups()
        word = size + name if size[1] not in "hq" else f"{size[0]}0{'hc' * (name in _LOW)}{name}"
    if word in _TRADE:
        return _traded(None, word)
    if re.fullmatch("[bghkprtuv][0-9]", word):  # a code may be cut in two columns
        if length_ft == 45:
            raise CellError(_EITHER_45)
        return BoxType(None, False, word[0] == "r", word.upper())
    size, name = word[:2], word[2:]
    if size not in _FEET or name not in _TRADE:
        return _coded(word)
    if size == "45" and name in _LOW and name:
        if not length_ft:
            raise CellError(_EITHER_45)
        return _coded(word) if length_ft == 40 else _traded(45, name)
    return (
        _coded(word) if iso and name in _ISO_GROUPS and name in _LOW else _traded(int(size), name)
    )


def _traded(length_ft: int | None, name: str) -> BoxType:
    is_high = name in _HIGH or (name == "nor" and length_ft == 40)
    return BoxType(length_ft, is_high, _TRADE[name] == "R1" and name != "nor", _TRADE[name])


def _coded(word: str) -> BoxType:
    size, name = word[:2], word[2:]
    if name in _TRADE and name not in _ISO_GROUPS:  # half ISO, as in 42HQ, 22TK or 22
        if not (found := size_type(f"{size.upper()}G1")):
            raise CellError(_UNKNOWN)
        traded = _traded(found.length_ft, name)
        return traded._replace(high_cube=traded.high_cube or found.high_cube)
    if not (found := size_type(word.upper())):
        raise CellError(_UNKNOWN)
    if not found.length_ft:
        return BoxType(None)
    reefer = found.group == "R" or name == "hr"
    return BoxType(found.length_ft, found.high_cube, reefer, code=word.upper())


def is_sized(text: str) -> bool:
    """Say whether `text` names a box length. Four digits count only as 20, 40 or 45 ft."""
    try:
        length_ft = box_type(text).length_ft
    except CellError:
        return False
    if len(text) == 2:  # else any count or grid reference would be half a code
        return text in map(str, LENGTHS_FT) or folded(text) in _NICKNAMES
    if not length_ft or not any(map(str.isdigit, text)):  # many a word is a code, as BLNO is
        return folded(text) in _NICKNAMES
    return length_ft in LENGTHS_FT or not text.isdigit()


@lru_cache(maxsize=1024)
def counted_in(header: str) -> tuple[str, bool] | None:
    """Return the known type that a header such as "40HC empty" counts, and whether it is empty."""
    text = re.sub("箱?[数量]+$| (qty|count|boxes)$", "", folded(header[:50]))
    for cut in range(len(text), 1, -1):
        code, state = text[:cut].strip(), text[cut:].strip(" ()/-")
        is_known = (_KNOWN_SIZE.match(code) or code in _NICKNAMES) and is_sized(code)
        is_whole = cut == len(text) or (state and is_full_or_empty(state))
        if is_known and is_whole and not (code.isdigit() and len(code) > 2):
            return code, is_empty_box(state)
    return None


def heads_counts(header: str) -> bool:
    return counted_in(header) is not None


is_type = parses(partial(box_type, length_ft=40))  # a length, a type or both

_COUNT_FIRST = re.compile(r"(\d{1,6}) *[x×*个] *(\w.*)")
_COUNT_LAST = re.compile(r"(\w.*?) *[x×*] *(\d{1,6})个?")


@lru_cache(maxsize=1024)
def counted_types(text: str) -> tuple[tuple[str, int], ...]:
    """Return the types and counts in a cell such as "2x40HC" or "20GP*1 + 40HQ*3"."""
    parts = re.split(r"[+,;&、/\n]| +(?=\d+[x×*]|\d\d'?[a-z]+[x×*])", folded(text[:500]))
    return tuple(_counted_type(part.strip()) for part in parts if part.strip())


def _counted_type(part: str) -> tuple[str, int]:
    first, last = _COUNT_FIRST.fullmatch(part), _COUNT_LAST.fullmatch(part)
    pairs = ([first.group(2, 1)] if first else []) + ([last.group(1, 2)] if last else [])
    found = {(code, int(count)) for code, count in pairs if is_type(code) or not (first and last)}
    if len(found) != 1:
        raise CellError("is not a count and a type; write it as 2x40HC, or 1x20GP + 2x40HC")
    return found.pop()


def is_high(height: str) -> bool:
    """Say whether a height is that of a high cube. It may be 9.6, 9'6", metres or millimetres."""
    word = folded(height[:50])
    figure = ".".join(re.findall(r"\d+", word))
    if re.fullmatch(r"9(\.?0?[56]0?|\.0)?|2\.[789]\d*|2[789]\d\d?", figure) or word in (
        *_HIGH,
        "h",
    ):
        return True
    low = r"8(\.?0?[56]0?|\.0+)?|4(\.0|\.?0?3)?|1\.[23]\d*|12\d\d|2\.[456]\d*|2[456]\d\d?"
    if re.fullmatch(low, figure) or word in _LOW:
        return False
    raise CellError("is not a height; write 8.6 or 9.6, or head the column Over height")


def iso_code(box: Box) -> str:
    """Return the box's ISO code, or else that of a dry box or a reefer of its size."""
    if box.iso_type:
        return _raised(box.iso_type) if box.high_cube else box.iso_type
    return _code(box.size, box.high_cube, "R1" if box.reefer else "G1")


def type_group(iso_type: str | None) -> str:
    """Return the group letter of an ISO code, such as P for a flat rack, or "" if it has none."""
    return code.group if (code := size_type(iso_type or "")) else ""


def _code(size: int, high_cube: bool, detail: str) -> str:
    return f"{size // 10}{5 if high_cube else 2}{detail}"


def _raised(code: str) -> str:
    """Return the high cube's form of an ISO code: 42G1 becomes 45G1."""
    found = size_type(code)
    return code if found and found.high_cube else f"{code[0]}5{code[2:]}"
