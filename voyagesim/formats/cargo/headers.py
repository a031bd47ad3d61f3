"""What a column's header means, by the names in the vocabulary."""

import re
from functools import lru_cache
from typing import NamedTuple

from voyagesim.formats.cargo.columns import DANGERS
from voyagesim.formats.cargo.lines import Meaning, Unit
from voyagesim.formats.cargo.values import UNIT_WORDS, folded
from voyagesim.formats.cargo.vocabulary import words as listed

# Odd ranks are left for headers that only contain a name.
_MEANINGS: dict[str, tuple[Meaning, int]] = {
    name: (meaning, 2 * rank)
    for meaning, names in listed("headers").items()
    for rank, name in enumerate(names)
}
_WEIGHTS = ("weight", "total_weight", "net_weight", "total_net_weight", "tare")
_MEASURES = (
    *_WEIGHTS,
    "temperature",
    "flash_point",
    "over_height",
    "over_width",
    "over_length",
    "freight",
    "total_freight",
)
_OTHER_UNITS = ("c", "f", "cm", "mm", "m", "cny", "rmb", "usd", "eur")
_WEAK = frozenset(listed("within_headers")["weak"])
_SUMMED: dict[Meaning, Meaning] = {
    "weight": "total_weight",
    "net_weight": "total_net_weight",
    "freight": "total_freight",
}
_WHICH_PORT = listed("which_port")
# A header with one of these is about something else than the name that it contains.
_ELSEWHERE = re.compile(
    r"\b(date|time|eta|etd|cut ?off|max|maximum|min|limit|allowed|capacity|method|by|party|agent"
    r"|country|remarks?|yard|truck|vessel|ship|seal|packages?|pkgs?|pieces|cartons|pallets"
    r"|previous|old|diff|difference|group|terms?|charges?|fee|cost|surcharge|teu)\b"
    r"|日期|时间|最大|限重|方式|方法|代理|备注|堆场|场箱|车|船名|件|包装|条款|附加"
)
_TOTAL = re.compile(
    r"(grand|sub)? ?-?totals?\b|sum\b|(合 *计|总 *计|小 *计|共 *计|合計|總計|汇总)|"
    r".{1,20}( (sub)?total|合计|小计|汇总):?$"
)
_SUMMARY = re.compile(r"(\w+ ){0,2}(summary|recap(itulation)?)\b.{0,30}|.{0,10}(汇总|统计)表?:?")
_ASIDE = re.compile(r"(remarks?|notes?|comments?|no\.?|#|备注|序号)$")


class Header(NamedTuple):
    meaning: Meaning
    rank: int
    unit: Unit | None


@lru_cache(maxsize=4096)
def recognise(cell: str) -> Header | None:
    """Look up a header, ignoring case, punctuation, units, bracketed notes and translations."""
    text = folded(cell[:100]).replace("#", " no")
    bare = re.sub(r"[(\[【].*?[)\]】]", " ", text)
    found = _named(text, text) or _named(bare, text)
    for part in re.sub(r"[\0-\x7f]", "", bare), re.sub(r"[^\0-\x7f]", " ", bare):
        found = found or _named(part, text)
    # A note in brackets can change the meaning: "Weight (net)", "POD (final)".
    words = [word for word in _words(text) if word not in UNIT_WORDS]
    return (bare != text and _named(" ".join(words[-1:] + words[:-1]), text)) or found


def _named(part: str, text: str) -> Header | None:
    name = "".join(word for word in _words(part) if word not in ("in", "ft"))
    if name[-1:].isdigit() and _MEANINGS.get(name[:-1], ("", 0))[0] in DANGERS:
        name = name[:-1]  # of the first item, the second and so on
    for unit in ("", *UNIT_WORDS, *_OTHER_UNITS):
        if name.endswith(unit) and (stem := name.removesuffix(unit)) in _MEANINGS:
            meaning, rank = _MEANINGS[stem]
            if meaning in _WEIGHTS:
                return Header(meaning, rank, unit_in(text) or UNIT_WORDS.get(unit))
            if not unit or (meaning in _MEASURES and unit in _OTHER_UNITS):
                return Header(meaning, rank, None)
    return None


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text)


@lru_cache(maxsize=4096)
def names_within(cell: str) -> tuple[Header, ...]:
    """Return what a longer header such as "Container ISO" may mean, the likeliest first."""
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:100])).replace("#", " no")
    words = re.findall(
        r"[a-z]+|[0-9]+[a-z]*|[^\W_]", text
    )  # Chinese has no spaces, so each character
    if _ELSEWHERE.search(text.replace("_", " ")):
        return ()
    runs = {"".join(words[a:b]) for b in range(len(words) + 1) for a in range(b)}
    if {"weight", "wt", "wgt", "mass", "重"} & runs:
        runs |= {f"{word}weight" for word in ("cargo", "goods", "net", "gross") if word in runs}
    names = [name for name in runs - _WEAK if name in _MEANINGS and len(name) > 1]
    names.sort(key=lambda name: (name not in ("tare", "vgm"), -len(name), name))
    summed = _SUMMED if runs & {"total", "sum", "总", "合计"} else {}
    meanings = ((summed.get(_MEANINGS[n][0], _MEANINGS[n][0]), n) for n in names)
    return tuple(Header(meaning, _rank_within(n, runs), unit_in(text)) for meaning, n in meanings)


def _rank_within(name: str, words: set[str]) -> int:
    """Rank a name inside a header. Words such as "final" change a discharge port's rank."""
    if _MEANINGS[name][0] == "to":
        name = next((like for like, said in _WHICH_PORT.items() if words & set(said)), name)
    return _MEANINGS[name][1] + 1


def unit_in(header: str) -> Unit | None:
    words = re.findall(r"[a-z]+|公斤|千克|[吨噸磅]", folded(header))
    return next((UNIT_WORDS[word] for word in words if word in UNIT_WORDS), None)


def is_total(cell: str) -> bool:
    return bool(_TOTAL.match(folded(cell)))


def is_summary(cell: str) -> bool:
    return bool(_SUMMARY.fullmatch(folded(cell)))


def is_aside(header: str) -> bool:
    """Say whether a column of a matrix holds totals or remarks, and so names no port."""
    return is_total(header) or bool(_ASIDE.match(folded(header)))
