"""How much heavier than declared the upper boxes may be, before she is unsafe."""

import math
from collections.abc import Iterable

from voyagesim.checks.stacking import Column
from voyagesim.model.results.record import Afloat
from voyagesim.model.ship.hull import Hull

MOST_OVERWEIGHT_T = 30.0  # about what a box may weigh in all, so the search ends here
_STRIDE_T = 2.5
_HALVINGS = 10


def overweight_t(hull: Hull, afloat: Afloat, columns: Iterable[Column]) -> float | None:
    """The tonnes that every top box may gain, before GM or KG breaks or she leaves her table."""
    heights_m = [
        hull.floor_z_m + each.base_m + each.box.height_m / 2
        for column in columns
        for each in column.boxes
        if all(each.stowed.tier + 2 not in column.cells[bay] for bay in each.halves)
    ]
    if not heights_m or (kg_m := afloat.fluid_kg_m) is None:
        return None
    boxes, arms_m = len(heights_m), sum(heights_m)

    def is_safe(extra_t: float) -> bool:
        total_t = afloat.displacement_t + extra_t * boxes
        upright = hull.particulars(total_t)
        highest_m = min(upright.km_m - hull.min_gm_m, upright.max_kg_m or math.inf)
        moment_tm = kg_m * afloat.displacement_t + extra_t * arms_m
        return moment_tm <= highest_m * total_t and total_t <= hull.table_range_t[1]

    if not is_safe(safe_t := 0.0):
        return 0.0
    # KM falls and then rises with draft, so the first unsafe weight is found in strides.
    while safe_t < MOST_OVERWEIGHT_T and is_safe(safe_t + _STRIDE_T):
        safe_t += _STRIDE_T
    for halving in range(1, _HALVINGS if safe_t < MOST_OVERWEIGHT_T else 0):
        if is_safe(more_t := safe_t + _STRIDE_T / 2**halving):
            safe_t = more_t
    return math.floor(10 * safe_t) / 10
