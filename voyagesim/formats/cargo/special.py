"""Cells that describe special cargo: temperatures, overhangs and classes."""

import re
from functools import lru_cache
from statistics import mean
from typing import Literal

from voyagesim.formats.cargo.values import NO, SWITCHED_OFF, YES, CellError, folded, readings
from voyagesim.formats.cargo.vocabulary import keys_by_word

CargoClass = Literal["standard", "reefer", "empty", "dangerous", "out_of_gauge"]

_CLASSES: dict[str, CargoClass] = keys_by_word("cargo_classes")
_DEGREES = r"([+-]?\d{1,3}(?:[.,]\d+)?) *(?:°|deg(?:rees?)?|度|摄氏度)? *(c|cel|f|fah)?"
_TEMPERATURE = re.compile(rf"{_DEGREES}(?: *(?:~|/|to|至|到|-|\.\.) *{_DEGREES})?")
_METRES = {"mm": 0.001, "毫米": 0.001, "mmt": 0.001, "cm": 0.01, "厘米": 0.01, "cmt": 0.01}
_METRES |= {"m": 1, "米": 1, "mtr": 1, "inch": 0.0254, "inches": 0.0254, "inh": 0.0254}


def cargo_class(text: str) -> CargoClass | None:
    return _CLASSES.get(re.sub(r"[\W_]", "", folded(text[:50])))


def known_class(text: str) -> CargoClass:
    if not (found := cargo_class(text)):
        raise CellError("is no known kind of cargo; write standard, reefer, empty, DG or OOG")
    return found


@lru_cache(maxsize=1024)
def temperature_c(text: str, fahrenheit: bool = False) -> float | Literal["on", "off"]:
    """Read a set point, the middle of a range, or a plain "on" or "off"."""
    word = re.sub("[−–—]|零下", "-", folded(text[:50])).replace("º", "°")
    word = re.sub(r"^([\d.,]+)-$", r"-\1", word)  # as accounting systems write it
    if word in SWITCHED_OFF or (word in YES and word != "1"):
        return "off" if word in SWITCHED_OFF else "on"
    if not (found := _TEMPERATURE.fullmatch(re.sub(r"^([+-]) +", r"\1", word))):
        raise CellError("is not a temperature; write degrees Celsius, such as -18")
    degrees = mean(float(number.replace(",", ".")) for number in found.group(1, 3) if number)
    if scale := found[2] or found[4]:
        fahrenheit = scale.startswith("f")
    degrees = round((degrees - 32) / 1.8, 1) if fahrenheit else round(degrees, 2)
    if abs(degrees) > 80:
        raise CellError("is not between -80 and 80 °C; correct it")
    return degrees + 0.0  # not -0


def overhang_m(text: str, header: str) -> float | None:
    """Read an overhang in metres, or None if the cell only says yes.

    With no unit, a figure is in centimetres, unless it has decimals and is at most 5.
    """
    word = folded(text[:50])
    if word in NO:
        return 0.0
    found = re.fullmatch(r"([\d.,]+) *(\D*)", word)
    unit = next((w for w in re.findall(r"[a-z]+|[毫厘]?米", header) if w in _METRES), None)
    unit = (found and found[2]) or unit
    if word in YES and not (unit and found):
        return None
    if not found or not readings(found[1]) or (unit and unit not in _METRES):
        raise CellError("is not a length; write centimetres, such as 30, or Y")
    if unit:
        figures = readings(found[1])
        return round((max if _METRES[unit] < 0.01 else min)(figures) * _METRES[unit], 3)
    figure = min(readings(found[1]))
    return round(figure / 100 if figure.is_integer() or figure > 5 else figure, 3)
