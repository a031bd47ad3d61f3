"""What the segments of a BAPLIE's cell say of its box, as the columns of a list would."""

from dataclasses import dataclass, field

from voyagesim.formats.cargo.lines import Meaning
from voyagesim.formats.cargo.values import TONNES, readings, split_unit
from voyagesim.formats.edifact.syntax import Segment
from voyagesim.model.cargo.box import is_label
from voyagesim.model.cargo.size_type import size_type

COLUMNS: dict[str, Meaning] = {
    "LOC+147": "slot",
    "EQD number": "id",
    "EQD type": "type",
    "EQD length": "size",
    "EQD status": "full_empty",
    "MEA+VGM": "weight",  # preferred, being first
    "MEA+WT": "weight",
    "LOC+9": "from",
    "LOC+11": "to",
    "TMP": "temperature",
    "RNG": "temperature",
    "DGS": "dangerous",
    "DIM+9": "over_height",
    "DIM+7": "over_width",
    "DIM+8": "over_width",
    "DIM+5": "over_length",
    "DIM+6": "over_length",
    "FTX priority": "priority",
}
PRIORITY_TEXT = "LOAD PRIORITY "

_PLACES = {"9": "LOC+9", "6": "LOC+9", "11": "LOC+11", "12": "LOC+11"}  # 1.5 uses 6 and 12
_WEIGHTS = {"VGM": "MEA+VGM", "WT": "MEA+WT", "AET": "MEA+WT", "G": "MEA+WT"}
_MEASURE_OF = {"5": 1, "6": 1, "7": 2, "8": 2, "9": 3}  # of a DIM: length, width or height
_LOW_HEIGHTS = "6789"  # of a numeric code; 8 and 9 of a newer one


@dataclass(slots=True)
class Unit:
    """One piece of equipment. Most cells hold one, but flats and half heights may share."""

    number: int  # of the segment that begins it
    facts: dict[str, str]
    attached: bool = False  # more equipment travels with it
    dangers: list[str] = field(default_factory=list)

    @property
    def cell(self) -> str:
        return self.facts["LOC+147"]

    @property
    def weight_t(self) -> float:
        for name in "MEA+VGM", "MEA+WT":
            number, unit = split_unit(self.facts.get(name, ""))
            if figure := next(iter(readings(number)), 0):
                return figure * TONNES[unit or "kg"]
        return 0

    @property
    def is_vacant(self) -> bool:
        """Whether the cell holds no box, and is listed only as blocked or kept free."""
        described = any(self.facts.get(name) for name in ("EQD number", "EQD type"))
        return not (described or self.weight_t or self.facts.get("LOC+11"))

    @property
    def is_low(self) -> bool:
        code = self.facts.get("EQD type", "").upper()
        found = size_type(code)
        low = _LOW_HEIGHTS if code.isdigit() else _LOW_HEIGHTS[2:]
        return bool(found and found.length_ft and (found.group == "P" or code[1] in low))

    def take(self, segment: Segment) -> None:
        match segment.tag:
            case "EQD":
                self.facts["EQD"] = segment.at(1).upper()
                self.facts["EQD type"], self.facts["EQD status"] = segment.at(3), segment.at(6)
                self.facts["EQD number"] = segment.at(2) or self.facts.get("EQD number", "")
            case "EQA":
                self.attached = True
            case "DGS":
                self._add_danger(segment)
            case _:
                self.facts.update(_facts(segment))

    def add(self, other: "Unit") -> None:
        """Merge `other` into this unit, adding its weight and its dangerous goods."""
        self.attached = True
        self.dangers += other.dangers
        if other.weight_t:
            self.facts["MEA+WT"] = f"{(self.weight_t + other.weight_t) * 1000:.0f} KGM"
            self.facts.pop("MEA+VGM", None)
        laden = other.facts.get("EQD status", "") not in ("", "4")
        self.facts = other.facts | self.facts | ({"EQD status": "5"} if laden else {})

    def cells(self) -> list[str]:
        facts = self.facts | {"DGS": " ".join(dict.fromkeys(self.dangers))}
        return [facts.get(name, "") for name in COLUMNS]

    def _add_danger(self, segment: Segment) -> None:
        """Note a DGS segment's classes and UN number, from their places in version 2 or 3."""
        names = [segment.at(2), *(segment.at(10, n) for n in range(3))]
        if (beside := segment.at(2, 1)) and len(beside) < 4:  # else it is a page of the Code
            names.append(beside)
        classes = [f"class {name}" for name in names if name[:1].isdigit() and name != "0"]
        number = segment.at(3).zfill(4) if segment.at(3).strip("0").isdigit() else ""
        self.dangers += [*classes, *filter(None, [number])] or ["DGS"]


def _facts(segment: Segment) -> dict[str, str]:
    qualifier = segment.at(1).upper()
    match segment.tag:
        case "LOC" if qualifier in _PLACES:
            return {_PLACES[qualifier]: segment.at(2) or segment.at(2, 3)}
        case "MEA" if segment.at(3, 1):
            name = _WEIGHTS.get(segment.at(2).upper() or qualifier)
            return {name: f"{segment.at(3, 1)} {segment.at(3)}".strip()} if name else {}
        case "TMP" if segment.at(2).startswith("999"):  # a filler for a box that is switched off
            return {"TMP": "off"}
        case "TMP":
            return {
                "TMP": f"{segment.at(2)} {segment.at(2, 1)}".strip() if segment.at(2) else "yes"
            }
        case "RNG":
            ends = " to ".join(filter(None, (segment.at(2, 1), segment.at(2, 2))))
            return {"RNG": f"{ends} {segment.at(2)}".strip() if ends else "yes"}
        case "DIM" if qualifier in _MEASURE_OF:
            # Some systems put the one figure first, whichever way it is measured.
            figures = (segment.at(2, n) for n in (_MEASURE_OF[qualifier], 1, 2, 3))
            figure = next((figure for figure in figures if figure.strip("0.,")), "")
            return {f"DIM+{qualifier}": figure and f"{figure} {segment.at(2) or 'CMT'}"}
        case "RFF" if qualifier == "ZZZ" and is_label(segment.at(1, 1)):
            return {"EQD number": segment.at(1, 1).replace("SLOT", "slot")}
        case "FTX" if segment.at(4).startswith(PRIORITY_TEXT):
            level = segment.at(4).removeprefix(PRIORITY_TEXT)
            return {"FTX priority": level} if level in ("1", "2") else {}
    return {}
