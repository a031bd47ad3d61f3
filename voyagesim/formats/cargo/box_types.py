"""The size and type of a box, from a trade name or an ISO 6346 code."""

import re
from functools import lru_cache, partial
from typing import NamedTuple

from voyagesim.formats.cargo.values import CellError, folded, parses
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
_NAMES = {
    "": """gp dv dc dry st sd std pw standard general generalpurpose dryvan drybox
        普 普箱 普柜 平柜 干货箱 干箱 普通箱 箱 柜""",
    "R1": "rf re rt reefer refrigerated nor 冷 冷藏 冷藏箱 冷冻箱 冷箱 冻柜",
    "U1": "ot ut ht opentop hardtop 开顶 开顶箱 开顶柜",
    "P1": "fr fl pf flat flatrack 框架 框架箱 框架柜",
    "P0": "pl platform 平板箱",
    "P3": "pc",
    "T1": "tk tn tank isotank 罐 罐箱 罐式箱",
    "T8": "tg",
    "B0": "bu bk bulk 散货箱",
    "V0": "vh",
}
_LOW = {"": ""} | {name: detail for detail, names in _NAMES.items() for name in names.split()}
_HIGH = {
    **{tall + name: detail for tall in _TALL for name, detail in _LOW.items()},
    **{name + tall: detail for tall in _TALL for name, detail in _LOW.items()},
    **dict.fromkeys(("hdv", "dh", "hw", "oh"), ""),
    **dict.fromkeys(("rh", "rq", "hr", "hrf"), "R1"),
}
_TRADE = _LOW | _HIGH
_NICKNAMES = {"小柜": "20", "小箱": "20", "大柜": "40", "大箱": "40", "teu": "20", "feu": "40"}
_FEET = ("10", "20", "30", "40", "45", "48", "53")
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
    if turned := re.fullmatch(r"(\D{2,})(\d\d)", word):  # HC40
        word = turned[2] + turned[1] if turned[1] in _TRADE and turned[2] in _FEET else word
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
        return text in map(str, LENGTHS_FT) or text in _NICKNAMES
    return length_ft in LENGTHS_FT or bool(length_ft and not text.isdigit())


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
    digits = re.sub(r"\D", "", folded(height))
    if digits.startswith(("9", "27", "28", "29")) or folded(height) in (*_HIGH, "h"):
        return True
    if digits.startswith(("8", "4", "12", "24", "25", "26")) or folded(height) in _LOW:
        return False
    raise CellError("is not a height; write 8.6 or 9.6")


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
