"""How a page marks and describes a box. Each mark is a shape, so it survives a grey printer."""

from typing import NamedTuple

from voyagesim.formats.cargo.box_types import type_group
from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.hazards import hazard_label


class Sign(NamedTuple):
    label: str
    look: str
    outline: str  # drawn from its centre


def signs(say: Words) -> dict[str, Sign]:
    return {
        "dangerous": Sign(say("dangerous"), "solid", "m0-4l4 4l-4 4l-4-4z"),
        "reefer": Sign(say("live reefer"), "drawn", "m0-3.4v6.8m-3-5.1l6 3.4m0-3.4l-6 3.4"),
        "special": Sign(say("special type or size"), "solid", "m-2.6-2.6h5.2v5.2h-5.2z"),
        "empty": Sign(say("empty"), "drawn", "m-2.6 0a2.6 2.6 0 1 0 5.2 0a2.6 2.6 0 1 0-5.2 0"),
        "high": Sign(say("high cube"), "drawn", "m-3 2l3-4l3 4"),
        "pinned": Sign(say("pinned"), "drawn", "m-3-2.6h6m-3 0v6"),
        "stray": Sign(say("off its block"), "drawn", "m-2.8-2.8l5.6 5.6m0-5.6l-5.6 5.6"),
        "changed": Sign(say("changed from the earlier plan"), "solid", "m-3-3.5l6.5 3.5l-6.5 3.5z"),
    }


def signs_on(box: Box) -> list[str]:
    applies = {
        "dangerous": box.imdg,
        "reefer": box.reefer,
        "special": _special_type(box) or box.is_45ft or box.over_height_m or box.over_width_m,
        "empty": box.empty,
        "high": box.high_cube,
        "pinned": box.pin,
    }
    return [name for name, it_does in applies.items() if it_does]


def described(box: Box, say: Words) -> str:
    """Describe a box in words, apart from its number, weight, trip and slot."""
    degrees = "" if box.temperature_c is None else f" {box.temperature_c:+g}\u00a0°C"
    details = (
        (True, say("{n} ft", n=45 if box.is_45ft else box.size)),
        (box.iso_type, box.iso_type or ""),
        (_special_type(box), _special_type(box, say)),
        (box.high_cube, say("high cube")),
        (box.reefer, say("live reefer") + degrees),
        (box.empty, say("empty")),
        (box.imdg, say.sentence(hazard_label(box.hazards)) if box.imdg else ""),
        (box.un_number, f"UN\u00a0{box.un_number}"),
        (box.over_height_m, say("{n:g} m over height", n=box.over_height_m)),
        (box.over_width_m, say("{n:g} m over width", n=box.over_width_m)),
        (box.pin, say("pinned")),
        (box.priority, say("priority {n}", n=box.priority)),
        (box.times_rolled, say("rolled before")),
    )
    return say(", ").join(words for applies, words in details if applies)


def _special_type(box: Box, say: Words = ENGLISH) -> str:
    tank = say("tank")
    names = {"T": tank, "K": tank, "P": say("flat rack"), "U": say("open top")}
    return names.get(type_group(box.iso_type), "")
