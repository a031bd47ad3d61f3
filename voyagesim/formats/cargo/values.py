"""Numbers, weights, flags and slots as people write them."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from voyagesim.formats.cargo.lines import Unit
from voyagesim.formats.cargo.vocabulary import SIMPLIFIED, words
from voyagesim.model.cargo.box import MAX_BOXES

Test = Callable[[str], object]

TONNES: dict[Unit, float] = {"t": 1, "kg": 0.001, "lb": 0.00045359237}
UNIT_WORDS: dict[str, Unit] = {
    **dict.fromkeys(["kg", "kgs", "kgm", "kilo", "kilos", "kilograms", "公斤", "千克"], "kg"),
    **dict.fromkeys(["t", "mt", "mts", "ton", "tons", "tonne", "tonnes", "tne", "吨", "噸"], "t"),
    **dict.fromkeys(["lb", "lbs", "lbr", "pounds", "磅"], "lb"),
}
# The ends are a factor of 1,000 apart, so "14,500" and "14.500" have one reading between them.
LIGHTEST_T, HEAVIEST_T = 0.1, 100

_CELLS = {name: frozenset(found) for name, found in words("cells").items()}
NOTHING = _CELLS["nothing"] | {""}
YES, NO, SWITCHED_OFF = _CELLS["yes"], _CELLS["no"] | NOTHING, _CELLS["switched_off"]
_EMPTY, _FULL = _CELLS["empty"], _CELLS["full"] | NOTHING

BOX_NUMBER = re.compile(r"([A-Za-z]{3}[UJZujz]) *([0-9]{6}) *-?([0-9])")
# #N/A, #REF! and their translations, a column too narrow to show, and LibreOffice's Err:502.
_ERROR = re.compile(r"#(¡?¿?[^\W\d][\w/]*[!?]|n/?[adv]|nb|getting_data|#{2,})|err:\d+", re.I)
_NUMBERS = [
    re.compile(
        rf"([1-9][0-9]{{0,2}}(?:[{groups}][0-9]{{3}})+|[0-9]*)"
        rf"(?:[{decimal}]([0-9]*))?(e[+-]?[0-9]{{1,2}})?"
    )
    for decimal, groups in ((".", ", '’_"), (",", ". '’"))
]
_CURRENCIES = {"¥": "CNY", "rmb": "CNY", "元": "CNY", "人民币": "CNY", "yuan": "CNY", "€": "EUR"}
_CURRENCIES |= {"$": "USD", "us$": "USD", "美元": "USD", "£": "GBP"}
_LEAST_LIKELY_MONEY = 100
_MAX_MONEY = 1_000_000
MAX_NAME = 200


class CellError(ValueError):
    """A cell that cannot be read. The message gives the cause and the remedy."""


def parses(parse: Test) -> Callable[[str], bool]:
    """Make a test of whether `parse` can read a text."""

    def test(text: str) -> bool:
        try:
            parse(text)
        except CellError:
            return False
        return True

    return test


def folded(text: str) -> str:
    """Return `text` in lower case, with plain and simplified characters and no invisible marks."""
    return text.lower() if text.isascii() else _plain(text)


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    text = re.sub("[\u200b-\u200f\ufeff]", "", unicodedata.normalize("NFKC", text))
    return text.lower().strip().translate(SIMPLIFIED)


def box_number(text: str) -> str:
    """Return a box's number in its standard form, or "" for a word such as TBA."""
    if match := BOX_NUMBER.fullmatch(text if text.isascii() else folded(text)):
        return "".join(match.groups()).upper()
    word = re.sub(r"[\W_]", "", folded(text))
    is_filler = word in _CELLS["no_number"] or re.fullmatch(r"[?？]+|[xX]{3,}|0+", text)
    return "" if is_filler or folded(text) in NOTHING else text


def without_point(text: str) -> str:
    """Write 2.0 as 2. Programs write whole numbers so, in a column that has blanks."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text) if text.endswith("0") else text


def is_error(text: str) -> bool:
    return text.startswith(("#", "Err:", "err:")) and bool(_ERROR.fullmatch(text[:50]))


@lru_cache(maxsize=4096)
def readings(text: str) -> tuple[float, ...]:
    """Return the numbers that `text` can mean, with a decimal point or a decimal comma."""
    if text.isascii() and text.isdigit():
        return (float(text),)
    text = folded(text).removeprefix("+")
    found = []
    for number in _NUMBERS:
        if match := number.fullmatch(text):
            digits = "".join(filter(str.isdigit, match[1]))
            if digits or match[2]:
                found.append(float(f"{digits}.{match[2] or 0}{match[3] or ''}"))
    return tuple(dict.fromkeys(found))


def whole_number(text: str) -> int:
    values = readings(text)
    if len(values) > 1:
        raise CellError(f"may be {values[0]:g} or {values[1]:g}; write it with no separator")
    if not values or not values[0].is_integer():
        raise CellError("is not a whole number of 0 or more; correct it")
    if values[0] > MAX_BOXES:
        raise CellError(f"is more than the limit of {MAX_BOXES:,}; correct it")
    return int(values[0])


def split_unit(text: str) -> tuple[str, Unit | None]:
    """Split a weight such as "14.5 t" into its number and its unit."""
    if text[-1:].isdigit():
        return text, None
    if text.endswith(" KGM"):  # as every weight of a BAPLIE does
        return text[:-4].rstrip(), "kg"
    match = re.fullmatch(r"(.*[0-9.,]) *([^\W\d]+)\.?", folded(text[:50]))
    return (match[1], UNIT_WORDS[match[2]]) if match and match[2] in UNIT_WORDS else (text, None)


def weight_unit(text: str) -> Unit:
    if (word := folded(text).rstrip(".")) not in UNIT_WORDS:
        raise CellError("is not a unit of weight; write kg, t or lb")
    return UNIT_WORDS[word]


def box_weight_t(number: str, unit: Unit, boxes: int = 1) -> float | None:
    """Return the weight of one of `boxes` that share `number`, or None if no box weighs so."""
    for value in readings(number):
        if LIGHTEST_T < (weight_t := value * TONNES[unit] / boxes) <= HEAVIEST_T:
            return round(weight_t, 6)
    return None


def currency(text: str) -> str:
    return _CURRENCIES.get(folded(text), folded(text[:20]).upper())


def money(text: str, decimal_point: bool = False) -> tuple[float, str]:
    """Read an amount and its currency, if it names one. "1,200" is twelve hundred.

    "1.200" is refused as ambiguous, unless the file is known to use a `decimal_point`.
    """
    found = re.fullmatch(
        r"([a-z]{3}|us\$|[¥$€£])? *([\d., '’]+?) *([a-z]{3,4}|[^\0-\x7f]{1,3}|\$)?",
        folded(text[:50]),
    )
    if not found or not (amounts := readings(found[2])) or found[3] in ("万", "千", "万元", "千元"):
        raise CellError("is not an amount of 0 or more; write a number, such as 1200")
    if len(amounts) > 1 and amounts[0] < _LEAST_LIKELY_MONEY and not decimal_point:
        raise CellError(f"may be {amounts[0]:g} or {amounts[1]:g}; write it with no separator")
    if amounts[0] > _MAX_MONEY:
        raise CellError(f"is more than the limit of {_MAX_MONEY:,}; correct it")
    return amounts[0], currency(found[1] or found[3] or "")


def is_yes(text: str) -> bool:
    if (word := without_point(folded(text))) not in YES and word not in NO:
        raise CellError("is neither yes nor no; write Y or N")
    return word in YES


def is_marked(text: str) -> bool:
    """Say whether a cell holds anything but a blank or a "no"."""
    return folded(text) not in NO


def is_full_or_empty(word: str) -> bool:
    return not word.isdigit() and (word in _EMPTY or word in _FULL)


def is_empty_box(text: str) -> bool:
    if (word := without_point(folded(text))) not in _EMPTY and word not in _FULL:
        raise CellError("is neither full nor empty; write F or E")
    return word in _EMPTY


def says_empty(text: str) -> bool:
    """Read a cell of a column headed "empty", which holds Y and N, or E and F."""
    return folded(text) in _EMPTY or (folded(text) not in _FULL and is_yes(text))


def iso_slot(text: str) -> tuple[int, int, int]:
    """Read a bay, row and tier. Digits count from the right, since Excel drops leading zeros."""
    text = without_point(folded(text))
    match = re.fullmatch(r"(\d{1,3})(\d\d)(\d\d)|(\d{1,3})[ ./-](\d\d?)[ ./-](\d\d?)", text)
    if not match:
        raise CellError("is not a slot; write bay, row and tier, such as 0020104")
    bay, row, tier = (int(part) for part in match.groups() if part)
    return bay, row, tier
