"""What the segments of a BAPLIE's cell say of its box, as the columns of a list would."""

import re
from dataclasses import dataclass, field

from voyagesim.formats.cargo.lines import Meaning
from voyagesim.formats.cargo.values import TONNES, readings, split_unit
from voyagesim.formats.edifact.extras import extras_of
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
    "DIM+13": "over_height",
    "DIM+7": "over_width",
    "DIM+8": "over_width",
    "DIM+15": "over_width",
    "DIM+9 width": "over_width",
    "DIM+5": "over_length",
    "DIM+6": "over_length",
    "DIM+16": "over_length",
    "DIM+9 length": "over_length",
    "FTX priority": "priority",
    "NAD+CA": "operator",
    "NAD+CF": "operator",
    "RFF+BN": "booking",
    "RFF+BM": "booking",
    "SEL": "seal",
    "other segments": "extras",
}
PRIORITY_TEXT = "LOAD PRIORITY "

_PLACES = {"9": "LOC+9", "6": "LOC+9", "11": "LOC+11", "12": "LOC+11"}  # 1.5 uses 6 and 12
_OVERRULING = ("LOC", "9"), ("LOC", "11")
_ALWAYS_READ = "EQD", "EQA", "DGS"
_WEIGHTS = {"VGM": "MEA+VGM", "WT": "MEA+WT", "AET": "MEA+WT", "G": "MEA+WT"}
# The DIM qualifiers of an overhang, each with its measure: length, width or height.
_MEASURE_OF = {"5": 1, "6": 1, "16": 1, "7": 2, "8": 2, "15": 2, "9": 3, "13": 3}
_LOW_HEIGHTS = "6789"  # of a numeric code; 8 and 9 of a newer one
# A box's own fields hold all that these say.
_HELD = frozenset(
    ["LOC+9", "LOC+11", "MEA+VGM", "TMP", "DIM+9", "DIM+13", "FTX priority", "EQD number"]
) | {"NAD+CF", "RFF+BN", "SEL"}


@dataclass(slots=True)
class Unit:
    """One piece of equipment. Most cells hold one, but flats and half heights may share."""

    number: int  # of the segment that begins it
    facts: dict[str, str]
    attached: bool = False  # more equipment travels with it
    dangers: list[str] = field(default_factory=list)
    segments: list[Segment] = field(default_factory=list)  # those that may become extras
    told: dict[str, int] = field(default_factory=dict)  # the number of each fact's segment
    held: set[int] = field(default_factory=set)

    @property
    def cell(self) -> str:
        return self.facts["LOC+147"]

    @property
    def weight_t(self) -> float:
        return self._weight_t("MEA+VGM") or self._weight_t("MEA+WT")

    def _weight_t(self, name: str) -> float:
        number, unit = split_unit(self.facts.get(name, ""))
        return next(iter(readings(number)), 0) * TONNES[unit or "kg"]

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
        """Note what a segment says. Keep it whole unless the box's fields will hold it all."""
        match tag := segment.tag:
            case "EQD":
                self.facts["EQD"] = segment.at(1).upper()
                self.facts["EQD type"], self.facts["EQD status"] = segment.at(3), segment.at(6)
                self.facts["EQD number"] = segment.at(2) or self.facts.get("EQD number", "")
                if not (segment.at(4) or segment.at(5)):
                    return
            case "EQA":
                self.attached = True
            case "DGS":
                self.dangers.append(_danger(segment))
                if not _has_more_than_its_item(segment):
                    self.held.add(segment.number)
            case "MEA" if self.dangers and segment.at(2) not in ("VGM", "AET"):
                pass  # the weight of a dangerous item, and not of the box
            case _:
                if _says_nothing(tag, segment):
                    return
                facts = _facts(tag, segment)
                if any(map(self.facts.get, facts)) and (tag, segment.at(1)) not in _OVERRULING:
                    if facts.items() <= self.facts.items():
                        return
                    facts = {}  # a second booking, say
                self.facts.update(facts)
                if facts and _HELD.issuperset(facts):
                    return
                self.told.update(dict.fromkeys(facts, segment.number))
        self.segments.append(segment)

    def add(self, other: "Unit") -> None:
        """Merge `other` into this unit, adding its weight and its dangerous goods."""
        self.attached = True
        self.dangers += other.dangers
        self.segments += (s for s in other.unread() if s.tag == "DIM")
        for name in self.facts.keys() & other.facts.keys():
            if name.startswith("DIM"):
                self.facts[name] = max(self.facts[name], other.facts[name], key=_figure)
        if number := other.facts.get("EQD number"):
            self.segments.append(Segment(other.number, [["EQA"], ["CN"], [number]]))
        if other.weight_t:
            self.facts["MEA+WT"] = f"{(self.weight_t + other.weight_t) * 1000:.0f} KGM"
            self.facts.pop("MEA+VGM", None)
        laden = other.facts.get("EQD status", "") not in ("", "4")
        self.facts = other.facts | self.facts | ({"EQD status": "5"} if laden else {})

    def unread(self) -> list[Segment]:
        """Return the segments that gave the box no fact."""
        told = self.told.values()
        return [s for s in self.segments if s.number not in told and s.tag not in _ALWAYS_READ]

    def cells(self) -> list[str]:
        facts = self.facts
        facts["DGS"] = "; ".join(dict.fromkeys(self.dangers))
        held = ["MEA+WT"] * (not self._weight_t("MEA+VGM"))
        held += ["DIM+7", "DIM+8"] * (facts.get("DIM+7") == facts.get("DIM+8"))
        self.held.update(self.told[name] for name in held if name in self.told)
        facts["other segments"] = "\n".join(extras_of(self.segments, self.held))
        return [facts.get(name, "") for name in COLUMNS]


def _figure(measure: str) -> tuple[float, ...]:
    return readings(measure.split(" ")[0])


def _danger(segment: Segment) -> str:
    """Word a DGS segment as a list would, from its places in version 2 or 3."""
    names = [segment.at(2), *(segment.at(10, n) for n in range(4))]
    if (beside := segment.at(2, 1)) and len(beside) < 4:  # else it is a page of the Code
        names.append(beside)
    classes = [name for name in names if name[:1].isdigit() and name != "0"]
    words = [f"class {classes[0]} ({' '.join(classes[1:])})"] if classes else ["no class"]
    if segment.at(3).strip("0").isdigit():
        words.append(f"UN {segment.at(3).zfill(4)}")
    if re.fullmatch(r"[-+]?0*1?[0-9]{1,2}([.,][0-9]+)?", point := segment.at(4)):  # not 999
        scale = "F" if segment.at(4, 1).upper() == "FAH" else "C"
        words.append(f"flash point {float(point.replace(',', '.')):.1f} {scale}")
    return " ".join(words)


def _has_more_than_its_item(segment: Segment) -> bool:
    """Whether a DGS gives a page, a packing group, an emergency schedule or the like."""
    rest = [*segment.elements[5:10], *segment.elements[11:]]
    return any(map(any, rest)) or bool(segment.at(2, 1) or segment.at(2, 2))


def _says_nothing(tag: str, segment: Segment) -> bool:
    match tag:
        case "RFF":
            return segment.at(1, 1) in ("", "1") and segment.at(1) in ("BM", "BN")
        case "MEA":
            return not segment.at(3, 1)
        case "DIM":
            return not any(segment.at(2, n).strip("0.,") for n in (1, 2, 3))
    return tag in ("CNT", "UNS", "UNZ", "UNE", "")


def _facts(tag: str, segment: Segment) -> dict[str, str]:
    qualifier = segment.at(1).upper()
    match tag:
        case "LOC" if qualifier in _PLACES:
            return {_PLACES[qualifier]: segment.at(2) or segment.at(2, 3)}
        case "MEA":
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
            return _overhangs(qualifier, segment)
        case "NAD" if qualifier in ("CA", "CF"):
            return {f"NAD+{qualifier}": segment.at(2)}
        case "RFF" if qualifier in ("BN", "BM"):
            return {f"RFF+{qualifier}": segment.at(1, 1)}
        case "RFF" if qualifier == "ZZZ" and is_label(segment.at(1, 1)):
            return {"EQD number": segment.at(1, 1).replace("SLOT", "slot")}
        case "SEL":
            return {"SEL": segment.at(1)}
        case "FTX" if segment.at(4).startswith(PRIORITY_TEXT):
            level = segment.at(4).removeprefix(PRIORITY_TEXT)
            return {"FTX priority": level} if level in ("1", "2") else {}
    return {}


def _overhangs(qualifier: str, segment: Segment) -> dict[str, str]:
    unit = segment.at(2) or "CMT"
    given = {n: f"{segment.at(2, n)} {unit}" for n in (1, 2, 3) if segment.at(2, n).strip("0.,")}
    if qualifier == "9" and len(given) > 1:  # "general", so in any direction
        return {("DIM+9 length", "DIM+9 width", "DIM+9")[n - 1]: given[n] for n in given}
    # Some systems put the one figure first, whichever way it is measured.
    return {f"DIM+{qualifier}": given.get(_MEASURE_OF[qualifier]) or given[min(given)]}
