"""A broken rule. docs/rules.md states each one under the same name."""

import math
from typing import Literal, NamedTuple

TOLERANCE = 1e-6
SAME_HEIGHT_M = 0.05  # tops that differ by no more than this are level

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
]


class Fault(NamedTuple):
    rule: Rule
    text: str  # as a record keeps it
    boxes: tuple[str, ...] = ()  # the ids of those involved; none if it is the whole ship's
    order: tuple[float, ...] = (math.inf,)  # lists a stack's faults together, before the others
