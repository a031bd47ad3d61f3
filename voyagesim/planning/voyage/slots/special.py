"""Pack what restricts a box's neighbours: its hazards and its overhangs."""

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.cargo.facts import is_special
from voyagesim.model.cargo.hazards import is_barred, segregation_code
from voyagesim.planning.voyage.problem import Problem
from voyagesim.planning.voyage.slots.state import (
    HAZARD_KINDS,
    Record,
    Records,
)

_LENGTH_20_M, _WIDTH_M, _OVERHANG_45_M = 6.058, 2.438, 0.762


def note_special_cargo(problem: Problem, rules: Record, stacks: Records, boxes: Records) -> None:
    kinds: dict[tuple[str, ...], int] = {}
    for index, box in enumerate(problem.boxes):
        if not is_special(box):
            continue
        row = boxes[index]
        row["is_special"], row["bears_nothing"] = True, box.bears_nothing
        row["over_width"], row["is_45ft"] = box.over_width_m > 0, box.is_45ft
        row["over_mm"] = round(1000 * box.over_height_m)
        if box.imdg:
            # Beyond so many kinds, the rest share the last bit and all its restrictions.
            bit = kinds.setdefault(box.hazards, min(len(kinds), HAZARD_KINDS - 1))
            row["hazard"] = 1 << bit
            for name, reach_m in (
                ("hazard_length_m", _LENGTH_20_M / 2 + _OVERHANG_45_M * box.is_45ft),
                ("hazard_width_m", _WIDTH_M / 2 + box.over_width_m),
            ):
                rules[name][bit] = max(rules[name][bit], reach_m)
    rules["needs_room"] = bool(kinds) or boxes["over_width"].any() or boxes["is_45ft"].any()
    codes = rules["segregation"].reshape(HAZARD_KINDS, HAZARD_KINDS)
    for hazards, bit in kinds.items():
        barred = [is_barred(hazards, stack.barred_imdg) for stack in problem.vessel.stacks]
        stacks["barred"][:-1] |= np.array(barred, np.int64) << bit
        for others, other_bit in kinds.items():
            codes[bit, other_bit] = max(codes[bit, other_bit], segregation_code(hazards, others))
    _send_to_the_ends(codes, boxes, len(problem.vessel.stacks))


def _send_to_the_ends(codes: NDArray[np.int8], boxes: Records, stacks: int) -> None:
    """Start goods that need a bulkhead between them at opposite ends of the ship."""
    is_aft: dict[int, bool] = {}
    for bit in np.flatnonzero((codes > 2).any(axis=1)).tolist():
        is_aft[bit] = any(codes[bit, other] > 2 and not aft for other, aft in is_aft.items())
        home = (stacks - stacks // 4 - 1, stacks) if is_aft[bit] else (0, stacks // 4 + 1)
        goods = boxes["hazard"] == 1 << bit
        boxes["home_first"][goods], boxes["home_stop"][goods] = home
