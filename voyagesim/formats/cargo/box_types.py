"""ISO 6346 and trade names for the size and type of a box."""

import re
from functools import lru_cache
from typing import NamedTuple

from voyagesim.formats.cargo.values import CellError, folded


class BoxType(NamedTuple):
    length_ft: int | None  # None for a type alone, such as HC
    high_cube: bool = False
    reefer: bool = False


_HIGH = ("hc", "hq", "hcdv", "hdv", "dh", "hw", "hcpw", "oh", "highcube", "高", "高箱", "高柜")
_HIGH_REEFER = ("rh", "rq", "hr", "hcrf", "hrf", "冷高", "冷高箱")
_REEFER = ("rf", "re", "rt", "reefer", "冷", "冷藏", "冷藏箱", "冷冻箱", "冻柜")
_PLAIN = (
    *("", "gp", "dv", "dc", "dry", "st", "sd", "std", "ot", "ut", "fr", "fl", "pf", "pl", "pc"),
    *("tk", "tn", "tg", "tank", "bu", "bk", "vh", "ht", "pw", "nor"),
    *("普", "普箱", "普柜", "平柜", "干货箱", "开顶箱", "框架箱", "罐箱", "箱", "柜"),
)
_TRADE = {
    **dict.fromkeys(_PLAIN, (False, False)),
    **dict.fromkeys(_HIGH, (True, False)),
    **dict.fromkeys(_REEFER, (False, True)),
    **dict.fromkeys(_HIGH_REEFER, (True, True)),
}
_NICKNAMES = {"小柜": "20", "小箱": "20", "大柜": "40", "大箱": "40", "teu": "20", "feu": "40"}
_ISO_LENGTHS_FT = {"2": 20, "4": 40, "l": 45, "9": 45}
_ISO_HIGH = "56efn"  # 9 ft 6 in or more
_UNKNOWN = "is not a known size or type; write one such as 20GP, 40HC or 45G1, or map it in types"


@lru_cache(maxsize=1024)
def box_type(text: str, length_ft: int | None = None) -> BoxType:
    """Trade names are tried before ISO codes: 45HC is 45 ft long, and 45G1 is 40 ft.

    `length_ft`, from another column, settles the codes that could be either.
    """
    code = re.sub(r"[.,]0+$|feet|foot|ft|英尺|尺|[\s'’′‘\"”`_/-]", "", folded(text[:50]))
    code = _NICKNAMES.get(code, code)
    if code in _TRADE:
        return BoxType(None, *_TRADE[code])
    if code[2:] + code[:2] in ("20", "40", "45") or (code[:2] in _TRADE and code[2:].isdigit()):
        code = code[2:] + code[:2]  # HC40
    length, suffix = code[:2], code[2:]
    if length in ("20", "40") and suffix in _TRADE:
        return BoxType(int(length), *_TRADE[suffix])
    if length == "45" and suffix in _TRADE:
        high_cube, reefer = _TRADE[suffix]
        if not (high_cube or length_ft or not suffix):
            raise CellError(
                "may be a 45 ft box, or ISO for a 40 ft high cube; "
                "write 45HC or 40HC, or map it in types"
            )
        return BoxType(40 if suffix and length_ft == 40 else 45, True, reefer)
    return _iso_type(code)


def _iso_type(code: str) -> BoxType:
    if not re.fullmatch(r"[249l][0-9c-flmnp]([abghkprstuv][0-9a-z]|[0-9]{2})", code):
        raise CellError(_UNKNOWN)
    high_cube, reefer = _TRADE.get(code[2:], (False, code[2] in "r3"))
    return BoxType(_ISO_LENGTHS_FT[code[0]], high_cube or code[1] in _ISO_HIGH, reefer)


def named_type(text: str) -> BoxType | None:
    """The type that `text` names, if it gives a length."""
    try:
        found = box_type(text)
    except CellError:
        return None
    return found if found.length_ft else None


def is_high(height: str) -> bool:
    """Feet and inches, such as 9.6 or 9'6", metres or millimetres."""
    digits = re.sub(r"\D", "", folded(height))
    if digits.startswith(("9", "289", "29")) or folded(height) in (*_HIGH, "h"):
        return True
    if digits.startswith(("8", "4", "24", "25", "26")) or folded(height) in _PLAIN:
        return False
    raise CellError("is not a height; write 8.6 or 9.6")


def iso_code(size: int, high_cube: bool, reefer: bool) -> str:
    return f"{size // 10}{5 if high_cube else 2}{'R1' if reefer else 'G1'}"
