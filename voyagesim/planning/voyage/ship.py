"""The vessel and the river's limits as the search's arrays."""

import math
from functools import lru_cache

import numpy as np

from voyagesim.model.cargo import HIGH_CUBE_HEIGHT_M, STANDARD_HEIGHT_M
from voyagesim.model.decision import Leg
from voyagesim.model.hull import Hull
from voyagesim.model.settings import Mixing
from voyagesim.model.vessel import Vessel
from voyagesim.planning.common.granularity import Level, levels
from voyagesim.planning.voyage.search import state
from voyagesim.planning.voyage.search.state import GRAMS_PER_T, NO_LIMIT, Record, Records

_MIXING = {"never": state.NEVER, "ordered": state.ORDERED, "restow": state.RESTOW}
_HALVES = state.FORE, state.AFT


def grams(tonnes: float | None) -> int:
    return NO_LIMIT if tonnes in (None, math.inf) else round((tonnes or 0) * GRAMS_PER_T)


class Ship:
    def __init__(self, vessel: Vessel, mixing: Mixing) -> None:
        self.vessel = vessel
        self.levels = levels(vessel)
        self.cell_at = {  # ISO bay and row to stack and halves
            (bay, stack.row): (index, halves)
            for index, stack in enumerate(vessel.stacks)
            for bay, halves in [(stack.bay, state.BOTH), *zip(stack.halves, _HALVES, strict=False)]
        }
        self._stacks = _stacks(vessel)
        self._rules = _rules(vessel, mixing)
        if vessel.hull:
            _describe_hull(self._rules[0], vessel.hull, self._stacks)

    def stacks(self, level: Level) -> Records:
        stacks = self._stacks.copy()
        for unit in level.units if level != self.levels[-1] else ():
            stacks["unit_first"][unit.stacks] = unit.stacks.start
            stacks["unit_stop"][unit.stacks] = unit.stacks.stop
        return stacks

    def rules(self, level: Level, judged_legs: int) -> Records:
        rules = self._rules.copy()
        rules["wide_units"] = level != self.levels[-1]
        rules["judged_legs"] = judged_legs
        return rules

    def legs(self, limits: tuple[Leg, ...]) -> Records:
        legs = np.zeros(len(limits) + 1, state.LEG)
        legs["max_grams"] = NO_LIMIT
        if hull := self.vessel.hull:
            for row, limit in zip(legs[1:], limits, strict=True):
                draft_m = min(limit.max_draft_m, hull.load_line_m)
                floats_t = max(0.0, draft_m * hull.tonnes_per_m - hull.lightship_t)
                row["max_draft_m"] = draft_m
                row["max_air_draft_m"] = limit.max_air_draft_m
                row["max_grams"] = grams(min(floats_t, hull.deadweight_t or math.inf))
        return legs


@lru_cache(maxsize=8)
def ship_of(vessel: Vessel, mixing: Mixing) -> Ship:
    return Ship(vessel, mixing)


def _stacks(vessel: Vessel) -> Records:
    hull = vessel.hull
    rows = np.zeros(len(vessel.stacks) + 1, state.STACK)
    rows["unit_first"] = np.arange(len(rows))
    rows["unit_stop"] = rows["unit_first"] + 1
    rows["bay"][-1] = vessel.bays - 1
    columns = {
        "max_grams": [grams(s.limit_t) for s in vessel.stacks],
        "max_mm": [int(min(s.height_m, 1e6) * 1000 + 1e-6) for s in vessel.stacks],
        "x_m": [s.x_m + (hull.cargo_x_m if hull else 0) for s in vessel.stacks],
        "y_m": [s.y_m for s in vessel.stacks],
        "z_m": [
            s.floor * STANDARD_HEIGHT_M + (hull.floor_z_m if hull else 0) for s in vessel.stacks
        ],
        "bay": [s.bay_index for s in vessel.stacks],
        "halves": [state.BOTH if s.length == 40 else state.FORE for s in vessel.stacks],
    }
    for name in "side", "end", "tiers", "teu", "plugs":
        columns[name] = [getattr(s, name) for s in vessel.stacks]
    for name, values in columns.items():
        rows[name][:-1] = values
    return rows


def _rules(vessel: Vessel, mixing: Mixing) -> Records:
    rules = np.zeros(1, state.RULES)
    window = vessel.trim_window_t
    rules["mixing"] = _MIXING[mixing]
    rules["max_heel"] = grams(vessel.side_difference_t)
    rules["min_trim"], rules["max_trim"] = map(grams, window) if window else (-NO_LIMIT, NO_LIMIT)
    return rules


def _describe_hull(rules: Record, hull: Hull, stacks: Records) -> None:
    for name in "length_m", "beam_m", "lightship_t", "lightship_x_m", "lightship_z_m", "min_gm_m":
        rules[name] = getattr(hull, name)
    rules["has_hull"] = True
    rules["tonnes_per_m"] = hull.tonnes_per_m
    rules["top_z_m"] = hull.highest_z_m
    rules["highest_box_z_m"] = (stacks["z_m"] + stacks["tiers"] * HIGH_CUBE_HEIGHT_M).max()
    rules["max_trim_m"] = hull.max_trim_m or math.inf
    slope = math.tan(math.radians(hull.max_list_deg)) if hull.max_list_deg else math.inf
    rules["max_list_slope"] = slope * (1 - 1e-6)
