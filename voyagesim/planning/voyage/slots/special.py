"""Pack what restricts a box's neighbours: its hazards and its overhangs."""

from collections import defaultdict
from collections.abc import Hashable
from itertools import product

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.facts import is_special
from voyagesim.model.cargo.hazards import is_barred
from voyagesim.planning.voyage import spacing
from voyagesim.planning.voyage.problem import Problem
from voyagesim.planning.voyage.slots.clashes import REEFER_KIND
from voyagesim.planning.voyage.slots.state import HAZARD_KINDS, Record, Records

_OVERHANG_45_M = 0.762


def note_special_cargo(problem: Problem, rules: Record, stacks: Records, boxes: Records) -> None:
    kinds: dict[Hashable, list[int]] = defaultdict(list)
    for index, box in enumerate(problem.boxes):
        if not is_special(box):
            continue
        row = boxes[index]
        row["is_special"], row["bears_nothing"] = True, box.bears_nothing
        row["over_width"], row["is_45ft"] = box.over_width_m > 0, box.is_45ft
        row["over_mm"] = round(1000 * box.over_height_m)
        if box.imdg:
            kind = box.hazards, box.is_flammable, box.is_open, box.is_45ft, box.over_width_m
            kinds[kind].append(index)
    rules["needs_room"] = bool(kinds) or boxes["over_width"].any() or boxes["is_45ft"].any()
    if kinds:
        _note_hazards(problem, rules, stacks, boxes, list(kinds.values()))


def _note_hazards(
    problem: Problem, rules: Record, stacks: Records, boxes: Records, kinds: list[list[int]]
) -> None:
    """Give each kind of dangerous goods its bit, its bans and its spacing from every other."""
    # Beyond so many kinds, the rest share the last bit and all its restrictions.
    bits = [min(REEFER_KIND + 1 + number, HAZARD_KINDS - 1) for number in range(len(kinds))]
    samples = [(bit, problem.boxes[kind[0]]) for bit, kind in zip(bits, kinds, strict=True)]
    table = rules["spacing"].reshape(HAZARD_KINDS, HAZARD_KINDS)
    for (bit, box), (other_bit, other) in product(samples, samples):
        table[bit, other_bit] = max(table[bit, other_bit], spacing.segregation_of(box, other))
    for bit, box in samples:
        _note_reach(rules, bit, box)
        barred = [is_barred(box.hazards, stack.barred_imdg) for stack in problem.vessel.stacks]
        stacks["barred"][:-1] |= np.array(barred, np.int64) << bit
        if box.is_flammable:
            table[bit, REEFER_KIND] = table[REEFER_KIND, bit] = spacing.IGNITION
    foes = (table > spacing.FREE) @ (1 << np.arange(HAZARD_KINDS, dtype=np.int64))
    for bit, kind in zip(bits, kinds, strict=True):
        boxes["hazard"][kind], boxes["foes"][kind] = 1 << bit, foes[bit]
    if foes[REEFER_KIND]:  # only then is a reefer special
        reefers = boxes["reefer"] != 0
        boxes["is_special"][reefers] = True
        boxes["foes"][reefers] |= foes[REEFER_KIND]
        for box in (each.box for each in problem.consignments if each.box.reefer):
            _note_reach(rules, REEFER_KIND, box)
    walls_m = np.array(spacing.bulkheads_m(problem.vessel))
    rules["bulkhead_m"][: len(walls_m)] = walls_m + stacks["x_m"][0] - problem.vessel.stacks[0].x_m
    _send_to_the_ends(table >= spacing.OTHER_HOLD, boxes, len(problem.vessel.stacks))


def _note_reach(rules: Record, bit: int, box: Box) -> None:
    for name, reach_m in (
        ("hazard_length_m", spacing.LENGTH_20_M / 2 + _OVERHANG_45_M * box.is_45ft),
        ("hazard_width_m", spacing.WIDTH_M / 2 + box.over_width_m),
    ):
        rules[name][bit] = max(rules[name][bit], reach_m)


def _send_to_the_ends(parted: NDArray[np.bool_], boxes: Records, stacks: int) -> None:
    """Start goods that need a bulkhead between them at opposite ends of the ship."""
    is_aft: dict[int, bool] = {}
    for bit in np.flatnonzero(parted.any(axis=1)).tolist():
        is_aft[bit] = any(parted[bit, other] and not aft for other, aft in is_aft.items())
        home = (stacks - stacks // 4 - 1, stacks) if is_aft[bit] else (0, stacks // 4 + 1)
        goods = boxes["hazard"] == 1 << bit
        boxes["home_first"][goods], boxes["home_stop"][goods] = home
