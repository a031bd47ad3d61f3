"""Read a scenario's box as people write it, and fill in the keys that follow from others."""

import re
from dataclasses import fields
from typing import Any

from voyagesim.model.cargo.goods import DangerousItem, fields_for
from voyagesim.model.cargo.size_type import size_type

Raw = dict[str, Any]


def understood(line: Raw) -> Raw:
    """A line with its codes in standard form. What is malformed is left for validation."""
    line = dict(line)
    for read in _iso_type, _temperature, _hazards, _un_number, _goods:
        read(line)
    if line.get("size") == 45:
        raise ValueError('a 45 ft box takes a 40 ft slot; write size = 40 and iso_type = "L5G1"')
    return line


def _text(value: object) -> str | None:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return None
    return value.strip().upper() if isinstance(value, str) else f"{value:g}"


def _iso_type(line: Raw) -> None:
    if (code := _text(line.get("iso_type"))) is None:
        return
    if re.fullmatch("(20|40|45)[HR][CHQ]", code) and "high_cube" not in line:
        raise ValueError(  # as an ISO code, 40HC would be a low box and 45HC a 40 ft one
            f'iso_type {code} is a trade name; give the ISO code, such as "45G1" for a 40 ft '
            'high cube or "L5G1" for a 45 ft one'
        )
    if not (kind := size_type(code)):
        raise ValueError(f'iso_type {code!r} is no ISO 6346 code; give one such as "22G1"')
    line["iso_type"] = code
    if kind.length_ft not in (None, 20, 40, 45):
        raise ValueError(f"iso_type {code} is a {kind.length_ft} ft box; give 20, 40 or 45 ft")
    if kind.length_ft:
        size = min(kind.length_ft, 40)
        if line.setdefault("size", size) != size and line["size"] in (20, 40, 45):
            raise ValueError(
                f"iso_type {code} is a {kind.length_ft} ft box, but size is {line['size']}; "
                f"write size = {size}, or correct the type"
            )
    if kind.high_cube and line.setdefault("high_cube", True) is False:
        raise ValueError(f"iso_type {code} is a high cube, but high_cube is false; drop one")


def _temperature(line: Raw) -> None:
    if line.get("temperature_c") is not None and line.setdefault("reefer", True) is False:
        raise ValueError("temperature_c makes it a live reefer, but reefer is false; drop one")


def _hazards(line: Raw) -> None:
    """Split the main class from the subsidiary ones, which may be in brackets: 3(6.1)."""
    more = line.get("imdg_subsidiary", ())
    if not isinstance(more, list | tuple):
        more = line["imdg_subsidiary"] = _classes(more)
    if line.get("imdg") is None:
        if more:
            raise ValueError("imdg_subsidiary has no main class; give imdg too")
    elif classes := _classes(line["imdg"]):
        line["imdg"] = classes[0]
        if classes[1:]:
            line["imdg_subsidiary"] = [*classes[1:], *(c for c in more if _text(c) not in classes)]


def _classes(value: object) -> list[object]:
    if (text := _text(value)) is None:
        return [value]
    if re.fullmatch(r"\d,\d", text):  # a decimal comma, or two classes
        return [text]
    return [*re.findall(r"[^\s()（）,;/+]+", text.removeprefix("CLASS"))]


def _un_number(line: Raw) -> None:
    if (text := _text(line.get("un_number"))) is None:
        return
    if not (found := re.fullmatch(r"(?:UN ?)?([0-9]{1,4})", text)):
        raise ValueError(f'un_number {text!r} is no UN number; give four digits, such as "1170"')
    line["un_number"] = found[1].zfill(4)


def _goods(line: Raw) -> None:
    """Fill in a box's classes, UN number and flash point from its `dangerous_goods`."""
    if not (given := line.get("dangerous_goods")) or not isinstance(given, list | tuple):
        return
    for key, value in fields_for([*map(_item, given)]).items():
        own = line.get(key)
        own = tuple(map(_text, own)) if isinstance(own, list | tuple) else own
        if key != "dangerous_goods" and own not in (None, (), value):
            raise ValueError(f"{key} is not what dangerous_goods says; give it only there")
        line[key] = value


def _item(given: object) -> DangerousItem:
    if isinstance(given, DangerousItem):
        return given
    keys = [field.name for field in fields(DangerousItem)]
    if not (isinstance(given, dict) and given and set(given) <= set(keys)):
        raise ValueError(f"dangerous_goods holds tables with the keys {', '.join(keys)}")
    item = dict(given)
    _hazards(item)
    _un_number(item)
    classes = [_text(name) or "?" for name in item.get("imdg_subsidiary", ())]
    imdg, number, point = (item.get(key) for key in ("imdg", "un_number", "flash_point_c"))
    if type(point) not in (int, float, type(None)) or not isinstance(number, str | None):
        raise ValueError("dangerous_goods has a malformed un_number or flash_point_c; correct it")
    return DangerousItem(None if imdg is None else str(imdg), number, tuple(classes), point)
