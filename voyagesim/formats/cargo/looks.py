"""What the values of a column look like."""

import re
from collections import Counter

from voyagesim.formats.cargo import dangers, special, values
from voyagesim.formats.cargo.box_types import counted_types, is_type
from voyagesim.formats.cargo.columns import GROSS, NET, Layout
from voyagesim.formats.cargo.lines import Meaning, ReadOptions
from voyagesim.formats.cargo.status import booking_status
from voyagesim.formats.cargo.values import CellError, Test, folded, parses, readings, split_unit
from voyagesim.formats.data.builtin import locode

_MOST = 0.8  # of a column's cells; the rest may be totals, notes or faults
_SAMPLE = 300  # of its distinct values
_HEAVIEST_TARE_T = 6.5
_SPOKEN_OF: dict[special.CargoClass | None, tuple[Meaning, ...]] = {
    "reefer": ("reefer", "temperature"),
    "empty": ("full_empty", "empty"),
    "dangerous": ("dangerous", "imdg"),
    "out_of_gauge": ("out_of_gauge", "over_height", "over_width"),
}


class Held(Counter[str]):
    """A column's values, folded, with how often each occurs."""

    def share(self, test: Test) -> float:
        sample = self.most_common(_SAMPLE)
        total = sum(times for _, times in sample)
        return sum(times for text, times in sample if test(text)) / (total or 1)

    def mostly(self, test: Test) -> bool:
        return self.share(test) >= _MOST

    def only(self, test: Test) -> bool:
        return bool(self) and all(map(test, self))

    def fits(self, meaning: Meaning) -> bool:
        return meaning in _FITS and self.mostly(_FITS[meaning])

    def are_ports(self, options: ReadOptions) -> bool:
        mapped = set(map(folded, options.ports))
        return self.mostly(lambda text: locode(text) or text in mapped)

    def untold_classes(self, layout: Layout) -> list[str]:
        """Return this column's words for special cargo that no other column covers."""
        if self.only(values.UNIT_WORDS.get):  # MT is also a tonne
            return []
        untold = {name for name, meanings in _SPOKEN_OF.items() if not layout.of(*meanings)}
        words = [text for text in self if not text[-1].isdigit()]
        return [text for text in words if special.cargo_class(text) in untold]


def is_flag(text: str) -> bool:
    return text in values.YES or text in values.NO


def is_type_word(text: str) -> bool:
    """Say whether `text` is a box type and not a bare number, which could be a weight."""
    return not readings(text.lstrip("-")) and is_type(text)


def is_degrees(text: str) -> bool:
    return not is_flag(text) and bool(_FITS["temperature"](text))


def is_danger(text: str) -> bool:
    return bool(re.match(r"un ?\d{4}\b|(imo|imdg|dg|class) ?[1-9]\b|第?[1-9](\.\d)?类", text))


def is_tare(text: str) -> bool:
    number, stated = split_unit(text)
    weights_t = (values.box_weight_t(number, stated or unit) for unit in ("kg", "t"))
    return any(weight_t and weight_t <= _HEAVIEST_TARE_T for weight_t in weights_t)


def is_tonnage(text: str) -> bool:
    """Say whether `text` could be the weight of a box in kilograms, or in the unit it names."""
    number, unit = split_unit(text)
    return 2 <= (values.box_weight_t(number, unit or "kg") or 0) <= 40


def _is_figure(text: str) -> bool:
    return bool(readings(split_unit(text)[0]))


def _is_place(text: str) -> bool:
    return any(map(str.isalpha, text)) and not re.search(r"\d{4}|\d[-/:]\d", text)


def _is_counted_type(text: str) -> bool:
    try:
        found = counted_types(text)
    except CellError:
        return False
    return bool(found) and all(is_type(code) for code, _ in found)


_FITS: dict[Meaning, Test] = {
    **dict.fromkeys((*GROSS, *NET, "tare"), _is_figure),
    **dict.fromkeys(("from", "to"), _is_place),
    **dict.fromkeys(("size", "type"), is_type),
    **dict.fromkeys(("count", "actual"), str.isdigit),
    **dict.fromkeys(("reefer", "cancelled", "out_of_gauge"), is_flag),
    **dict.fromkeys(("dangerous", "imdg", "imdg_subsidiary"), parses(dangers.hazard)),
    **dict.fromkeys(("over_height", "over_width", "over_length"), re.compile(r"\d|[yn]$").match),
    **dict.fromkeys(("freight", "total_freight"), parses(values.money)),
    "id": values.BOX_NUMBER.fullmatch,
    "flash_point": re.compile(r"\d").search,
    **dict.fromkeys(("bay", "row", "tier"), re.compile(r"\d{1,3}(\.0)?").fullmatch),
    "count_and_type": _is_counted_type,
    "status": booking_status,
    "full_empty": values.is_full_or_empty,
    "weight_unit": values.UNIT_WORDS.get,
    "temperature": parses(special.temperature_c),
    "un_number": parses(dangers.un_numbers),
    "slot": parses(values.iso_slot),
}
