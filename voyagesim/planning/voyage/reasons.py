"""Say why a box was rolled: the first limit that leaves no stack for it."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.cargo import Box
from voyagesim.model.decision import Situation
from voyagesim.model.stow import Rolled
from voyagesim.planning.voyage.search.state import BOTH, GRAMS_PER_T, NEVER, ORDERED, State

_TRIM_ALLOWANCE_M = 0.05  # a ship this near her draft is held there by her trim


def rolled_with_reasons(state: State, situation: Situation, boxes: list[Box]) -> tuple[Rolled, ...]:
    reasons: dict[tuple[object, ...], str] = {}
    rolled = []
    for box in boxes:
        kind = box.destination, box.size, box.weight_t, box.high_cube, box.reefer
        if kind not in reasons:
            reasons[kind] = _reason(state, situation, box)
        rolled.append(Rolled(box, reasons[kind]))
    return tuple(rolled)


def _reason(state: State, situation: Situation, box: Box) -> str:
    open_stacks = np.ones(len(state.stacks), np.bool_)
    for suits, reason in _tests(state, situation, box):
        open_stacks &= suits
        if not open_stacks.any():
            return reason
    vessel = situation.vessel
    if vessel.hull:
        return "no place found within the limits of balance and stability"
    if vessel.trim_window_t or vessel.side_difference_t is not None:
        return "no place found within the limits of heel and trim"
    return "no place found"


def _tests(
    state: State, situation: Situation, box: Box
) -> Iterator[tuple[NDArray[np.bool_] | bool, str]]:
    """Each limit in turn: the stacks that it leaves open, and what to say if none is left."""
    stacks, mixing = state.stacks, state.rules[0]["mixing"]
    end = box.destination - situation.call + 1
    trip, now = state.piles[:, 1:end], state.piles[:, 1]
    grams, mm = box.weight_t * GRAMS_PER_T, box.height_m * 1000
    yield (stacks["halves"] == BOTH) | (box.size == 20), "the ship has no 40 ft bay"
    yield stacks["max_grams"] >= grams, "heavier than any stack may carry"
    yield from _draft_tests(state, situation, grams, end)
    free_teu = stacks["teu"][:, None] - trip["fore"] - trip["aft"]
    yield free_teu[:, 0] >= box.teu, "no free slot"
    yield free_teu.min(axis=1) >= box.teu, "its slot is kept for cargo from a later port"
    if box.reefer:
        yield trip["reefers"].max(axis=1) < stacks["plugs"], "no free reefer plug"
    if mixing == NEVER:
        others = np.bitwise_or.reduce(trip["ends"], axis=1) & ~(1 << min(end, 62))
        yield others == 0, "every free slot is in another destination's stack"
    yield trip["grams"].max(axis=1) + grams <= stacks["max_grams"], "stack weight limit"
    top_mm = np.maximum(trip["fore_mm"], trip["aft_mm"]) + mm
    yield top_mm.max(axis=1) <= stacks["max_mm"], "stack height limit"
    yield from _bridge_tests(state, situation, top_mm)
    if mixing == ORDERED:
        yield np.maximum(now["fore_end"], now["aft_end"]) >= end, "it would block earlier cargo"
    if box.size == 20:
        yield now["forties"] == 0, "every free slot is above a 40 ft box"
    else:
        yield now["fore"] == now["aft"], "no level 40 ft slot"


def _draft_tests(
    state: State, situation: Situation, grams: float, end: int
) -> Iterator[tuple[bool, str]]:
    hull = situation.vessel.hull
    if not hull:
        return
    allowance = _TRIM_ALLOWANCE_M * state.rules[0]["tonnes_per_m"] * GRAMS_PER_T
    trip = zip(state.legs[1:end], situation.legs, strict=False)
    for cargo, river in sorted(trip, key=lambda leg: leg[1].max_draft_m):
        if hull.deadweight_t and cargo["max_grams"] == round(hull.deadweight_t * GRAMS_PER_T):
            yield cargo["grams"] + grams <= cargo["max_grams"], "deadweight"
        else:
            place = river.shallowest if river.max_draft_m == cargo["max_draft_m"] else "load line"
            floats = cargo["grams"] + grams + allowance <= cargo["max_grams"]
            yield floats, f"draft limit {cargo['max_draft_m']:.2f} m: {place}"


def _bridge_tests(
    state: State, situation: Situation, top_mm: NDArray[np.float64]
) -> Iterator[tuple[NDArray[np.bool_], str]]:
    hull = state.rules[0]
    for leg in range(top_mm.shape[1] if hull["has_hull"] else 0):
        river, cargo_t = situation.legs[leg], state.legs[leg + 1]["grams"] / GRAMS_PER_T
        draft_m = (hull["lightship_t"] + cargo_t) / hull["tonnes_per_m"]
        clears = state.stacks["z_m"] + top_mm[:, leg] / 1000 - draft_m <= river.max_air_draft_m
        yield clears, f"air draft limit {river.max_air_draft_m:.1f} m: {river.lowest_bridge}"
