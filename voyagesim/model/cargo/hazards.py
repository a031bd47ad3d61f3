"""IMDG classes and their segregation table (7.2.4). It goes by class, never by substance."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Annotated

from pydantic import BeforeValidator

# 0: no general rule. 1: away from. 2: separated from. 3: by a complete hold. 4: and lengthwise.
# Between explosives the Code goes by compatibility groups, which are not modelled: unlike rows
# get a 2 here, and `_pair_code` gives it to unlike explosives of one row.
_TABLE = {
    "1.1": "02242244444424240",
    "1.3": "20242243344424220",
    "1.4": "22021122222204220",
    "2.1": "44200021222204210",
    "2.2": "22100010100102100",
    "2.3": "22100020200202100",
    "3": "44221200222203200",
    "4.1": "43210000101203210",
    "4.2": "43221221012213210",
    "4.3": "44220020102202210",
    "5.1": "44220021220213120",
    "5.2": "44221222222013220",
    "6.1": "22000000101101000",
    "6.2": "44442233323310330",
    "7": "22221122221203020",
    "8": "42210001112203200",
    "9": "00000000000000000",
}
GROUPS = tuple(_TABLE)  # the table's rows

# A class given without its division may be any of them.
_GROUPS_OF = {group: (group,) for group in GROUPS} | {
    "1": ("1.1", "1.3", "1.4"),
    "1.2": ("1.1",),
    "1.5": ("1.1",),
    "1.6": ("1.3",),
    "2": ("2.1", "2.2", "2.3"),
    "4": ("4.1", "4.2", "4.3"),
    "5": ("5.1", "5.2"),
    "6": ("6.1", "6.2"),
}
LOW_FLASH_POINT_C = 23.0


def _known_class(value: object) -> object:
    text = f"{value:g}" if type(value) in (int, float) else str(value).strip().upper()
    if _division(text) not in _GROUPS_OF:
        raise ValueError(f'{value!r} is no IMDG class; give one such as "3" or "5.1"')
    return text


ImdgClass = Annotated[str, BeforeValidator(_known_class)]


def _division(imdg: str) -> str:
    """The class without an explosive's compatibility group: 1.4S is 1.4."""
    return re.sub(r"^(1\.\d)[A-S]$", r"\1", imdg)


def groups_of(classes: Iterable[str]) -> frozenset[str]:
    return frozenset(group for imdg in classes for group in _GROUPS_OF[_division(imdg)])


def table_code(one: str, other: str) -> int:
    """The table's entry for two of `GROUPS`."""
    return int(_TABLE[one][GROUPS.index(other)])


@lru_cache(maxsize=4096)
def segregation_code(one: tuple[str, ...], other: tuple[str, ...]) -> int:
    """The strictest code for any pair of two boxes' classes. Each has its main class first."""
    if _are_like_goods(one, other):
        return 0
    return max((_pair_code(a, b) for a in one for b in other), default=0)


def _are_like_goods(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """Whether two boxes surely have the same classes, and so need no segregation."""
    return one[:1] == other[:1] and set(one) == set(other) and not any(map(_is_bare, one))


def _is_bare(imdg: str) -> bool:
    return len(groups_of([imdg])) > 1


def _pair_code(one: str, other: str) -> int:
    if one != other and one[0] == other[0] == "1":
        return 2
    return max(table_code(a, b) for a in groups_of([one]) for b in groups_of([other]))


@lru_cache(maxsize=4096)
def gives_flammable_vapour(classes: tuple[str, ...], flash_point_c: float | None) -> bool:
    """Whether goods may be a flammable gas, or a liquid with a low flash point."""
    is_low = flash_point_c is None or flash_point_c < LOW_FLASH_POINT_C
    groups = groups_of(classes)
    return "2.1" in groups or ("3" in groups and is_low)


def is_barred(classes: Iterable[str], barred: Iterable[str]) -> bool:
    """Whether any class is barred. Class 5 counts as both 5.1 and 5.2, on either side."""
    return any(
        f"{one}.".startswith(f"{other}.") or f"{other}.".startswith(f"{one}.")
        for one in map(_division, classes)
        for other in map(_division, barred)
    )


def hazard_label(classes: tuple[str, ...]) -> str:
    """The classes as a declaration writes them: class 3 (6.1, 8)."""
    return f"class {classes[0]}" + (f" ({', '.join(classes[1:])})" if classes[1:] else "")
