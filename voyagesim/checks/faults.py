"""A broken rule. docs/reference/rules.md states each one under the same name."""

import math
import re
from typing import Literal, NamedTuple

from voyagesim.model.ship.slots import slot_code
from voyagesim.model.ship.vessel import Vessel

TOLERANCE = 1e-6
SAME_HEIGHT_M = 0.05  # tops that differ by no more than this are level
_SLOT = re.compile(r"(?:(?<= in )|(?<= to ))(\d{3})(\d\d)(\d\d|-\d+)\b")

Rule = Literal[
    "slot",
    "footing",
    "twenty_on_forty",
    "level",
    "bears_nothing",
    "mixing",
    "stack_weight",
    "stack_height",
    "plugs",
    "overhang",
    "segregation",
    "ignition",
    "barred",
    "pin",
    "side_difference",
    "trim_window",
    "draft",
    "air_draft",
    "load_line",
    "deadweight",
    "trim",
    "list",
    "gm",
    "table",
    "kg",
    "shear",
    "bending",
    "blind_zone",
    "wind_heel",
    "turning_heel",
    "ballast",
    "ballast_for_list",
]


class Fault(NamedTuple):
    rule: Rule
    text: str  # as a record keeps it
    boxes: tuple[str, ...] = ()  # the ids of those involved; none if it is the whole ship's
    order: tuple[float, ...] = (math.inf,)  # lists a stack's faults together, before the others

    def as_numbered(self, vessel: Vessel) -> "Fault":
        """The fault with the ship's own tiers in its text. The rules know only levels."""

        def code(found: re.Match[str]) -> str:
            return slot_code(vessel.as_numbered((int(found[1]), int(found[2]), int(found[3]))))

        return self._replace(text=_SLOT.sub(code, self.text)) if vessel.deck else self
