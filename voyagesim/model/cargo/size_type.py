"""ISO 6346 size and type codes, as of 1995 (45G1) and the numeric ones before them (4510)."""

import re
from functools import lru_cache
from typing import NamedTuple

# Lengths that are no whole number of feet are rounded. The numeric 9 is any over 40 ft.
_LENGTHS_FT = {"1": 10, "2": 20, "3": 30, "4": 40, "5": 45, "9": 45}
_LENGTHS_FT |= {"A": 23, "B": 24, "C": 24, "D": 24, "E": 26, "F": 27, "G": 41, "H": 43}
_LENGTHS_FT |= {"K": 45, "L": 45, "M": 48, "N": 49, "P": 53}
# The numeric 0, 6, 7 and 8 are ranges of length, named here by their middle.
_OLD_LENGTHS_FT = _LENGTHS_FT | {"0": 8, "6": 15, "7": 25, "8": 35}
_HIGH = "456DEFMNP"  # over 8 ft 6 in
_OLD_HIGH = "45"  # there 6 to 9 are half heights
_OLD_GROUPS = "GVBRRUPTBA"  # by the third digit


class SizeType(NamedTuple):
    length_ft: int | None  # None for 9999, which says nothing
    high_cube: bool
    group: str  # G dry, R reefer, H insulated, U open top, P flat, T and K tank; "" if not known


@lru_cache(maxsize=1024)
def size_type(code: str) -> SizeType | None:
    """Read a code in capitals, or give None if it is no code. SMDG's 99 means unknown."""
    if code == "9999":
        return SizeType(None, False, "")
    if re.fullmatch("[0-9]{4}", code):
        group = "" if code[2:] == "99" else _OLD_GROUPS[int(code[2])]
        return SizeType(_OLD_LENGTHS_FT[code[0]], code[1] in _OLD_HIGH, group)
    if re.fullmatch("[1-59A-HK-NP][0-9C-FLMNP]([ABGHKNPRSTUVW][0-9A-Z]|[0-9]{2})", code):
        old = code[2] in "0123456789"  # some systems mix the two, as in L510
        group = "" if code[2:] == "99" else _OLD_GROUPS[int(code[2])] if old else code[2]
        return SizeType(_LENGTHS_FT[code[0]], code[1] in _HIGH, group)
    return None
