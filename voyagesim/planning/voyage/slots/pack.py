"""A problem as the search's arrays, and its piles as ISO slots."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.cargo.box import HIGH_CUBE_HEIGHT_M, STANDARD_HEIGHT_M
from voyagesim.model.cargo.facts import is_special
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.ship.vessel import BAY_PITCH_M, Stack, Vessel
from voyagesim.planning.common.jit import Rng
from voyagesim.planning.voyage.flotation import floor_z_m
from voyagesim.planning.voyage.problem import (
    ON_BOARD,
    ON_QUAY,
    Counts,
    Problem,
    exposure_of,
    once_a_ship,
)
from voyagesim.planning.voyage.slots import settings, state
from voyagesim.planning.voyage.slots.bits import (
    EVERY,
    boxes_and_halves,
)
from voyagesim.planning.voyage.slots.special import note_special_cargo
from voyagesim.planning.voyage.slots.state import (
    AFT,
    BOTH,
    FORE,
    Record,
    Records,
    State,
)
from voyagesim.planning.voyage.slots.tables import describe_hull, girder_of, table_of
from voyagesim.planning.voyage.slots.terms import (
    GRAMS_PER_T,
    NO_LIMIT,
    TERM,
)
from voyagesim.planning.voyage.solution import Wish

_MIXING = {"never": state.NEVER, "ordered": state.ORDERED, "restow": state.RESTOW}


def pack(
    problem: Problem, worth: Counts, wishes: Sequence[Wish], judged_legs: int, rng: Rng
) -> State:
    vessel = problem.vessel
    stacks, bays = (array.copy() for array in _ship(vessel))
    rules, boxes = _rules(problem, judged_legs), _boxes(problem)
    boxes["worth"] = worth
    for unit in problem.level.units if rules[0]["wide_units"] else ():
        stacks["unit_first"][unit.stacks] = unit.stacks.start
        stacks["unit_stop"][unit.stacks] = unit.stacks.stop
    if any(is_special(each.box) for each in problem.consignments):
        note_special_cargo(problem, rules[0], stacks, boxes)
    for wish in wishes:
        _note_wish(problem, boxes[wish.box], wish)
    rules["has_wishes"] = bool(wishes)
    rules["teu_grams"] = _teu_grams(stacks, boxes)
    if hull := vessel.hull:
        describe_hull(rules[0], vessel, hull)
        tallest_m = HIGH_CUBE_HEIGHT_M + boxes["over_mm"].max(initial=0) / 1000
        rules["highest_box_z_m"] = (stacks["z_m"] + stacks["tiers"] * tallest_m).max()
    booklet = table_of(vessel), girder_of(vessel)[0].copy(), len(vessel.tanks)
    return state.new_state(
        rules, stacks, bays, _legs(problem), *booklet, boxes, _arrival_cells(problem), rng
    )


def _arrival_cells(problem: Problem) -> NDArray[np.int64]:
    """List the stack, box and halves of each box on board, lowest tier first."""
    on_board = np.flatnonzero(problem.table["origin"][problem.consignment_of] == ON_BOARD).tolist()
    index_of = {problem.boxes[index].id: index for index in on_board}
    stacks, stack_index = problem.vessel.stacks, problem.stack_index
    cells = []
    for box, bay, row, _ in sorted(problem.situation.arrival, key=lambda stowed: stowed.tier):
        stack = stack_index[bay, row]
        cells.append((stack, index_of[box.id], _halves(stacks[stack], bay)))
    return np.array(cells, np.int64).reshape(-1, 3)


def stow_of(problem: Problem, piles: Records) -> Stow:
    """Turn one leg's piles into slots, in the order of the problem's boxes."""
    placed, boxes = {}, problem.boxes
    counts = piles["count"].tolist()
    cells = piles["cell"][:, : max(counts)].tolist()
    for stack, count, pile in zip(problem.vessel.stacks, counts, cells, strict=False):
        bays = dict(zip((FORE, AFT), stack.halves, strict=False)) | {BOTH: stack.bay}
        tops = {FORE: stack.floor + stack.steps[0], AFT: stack.floor + stack.steps[1]}
        for index, halves in boxes_and_halves(pile[:count]):
            if halves == BOTH:
                level = tops[FORE] = tops[AFT] = tops[FORE] + 1
            else:
                level = tops[halves] = tops[halves] + 1
            placed[index] = Stowed(boxes[index], bays[halves], stack.row, 2 * level)
    return tuple(placed[index] for index in sorted(placed))


def _halves(stack: Stack, bay: int) -> int:
    return BOTH if bay % 2 == 0 else AFT if bay > stack.bay else FORE


def _grams(tonnes: float | None) -> int:
    return NO_LIMIT if tonnes is None or tonnes == math.inf else round(tonnes * GRAMS_PER_T)


@once_a_ship
def _ship(vessel: Vessel) -> tuple[Records, Records]:
    """Pack the ship's stacks and bays."""
    real, hull = vessel.stacks, vessel.hull
    x_m = [s.x_m + (hull.cargo_x_m if hull else 0) for s in real]
    columns = {
        "max_grams": [_grams(s.limit_t) for s in real],
        "max_mm": [int(min(s.height_m, 1e6) * 1000 + 1e-6) for s in real],
        "x_m": x_m,
        "z_m": [floor_z_m(hull, s) if hull else s.floor * STANDARD_HEIGHT_M for s in real],
        "half_m": [BAY_PITCH_M / 2 * (s.length == 40) for s in real],
        "exposure": exposure_of(vessel),
        "bay": [s.bay_index for s in real],
        "trim_side": [s.end for s in real],
        "fore_step": [s.steps[0] for s in real],
        "aft_step": [s.steps[1] for s in real],
        "halves": [BOTH if s.length == 40 else FORE for s in real],
        "cells": [s.teu + sum(s.steps) for s in real],
    }
    for name in "y_m", "side", "hold", "tiers", "floor", "plugs", "room_for_45ft":
        columns[name] = [getattr(s, name) for s in real]
    stacks = np.zeros(len(real) + 1, state.STACK)
    for name, values in columns.items():
        stacks[name][:-1] = values
    stacks["index"] = stacks["unit_first"] = np.arange(len(stacks))
    stacks["unit_stop"] = stacks["unit_first"] + 1
    stacks["block"] = EVERY
    stacks["bay"][-1] = vessel.bays - 1
    bays = np.zeros(vessel.bays, state.BAY)
    bays["stop"] = np.cumsum(np.bincount(stacks["bay"][:-1]))
    bays["first"][1:] = bays["stop"][:-1]
    bays["share"] = np.bincount(stacks["bay"][:-1], [s.teu for s in real]) / vessel.teu
    return stacks, bays


def _rules(problem: Problem, judged_legs: int) -> Records:
    rules, vessel = np.zeros(1, state.RULES), problem.vessel
    rules["mixing"] = _MIXING[problem.mixing]
    rules["judged_legs"] = judged_legs
    rules["wide_units"] = len(problem.level.units) < len(vessel.stacks)
    rules["seaworthy"] = problem.aim == "seaworthy"
    rules["off_block_term"] = TERM.off_block if problem.aim == "seaworthy" else TERM.stray
    rules["keeping"] = bool(problem.situation.kept)
    rules["max_heel"] = _grams(vessel.side_difference_t)
    rules["bookings_stray"] = bool(problem.situation.uncertainty)
    rules["forecast_slack"] = _grams(settings.FORECAST_SLACK_T) * rules["bookings_stray"]
    window = vessel.trim_window_t
    rules["min_trim"], rules["max_trim"] = map(_grams, window) if window else (-NO_LIMIT, NO_LIMIT)
    return rules


def _teu_grams(stacks: Records, boxes: Records) -> int:
    """Give a TEU's mean weight if stacks of 20 ft boxes would reach their limit, or else 0."""
    twenties = boxes["grams"][boxes["teu"] == 1]
    if not len(twenties):
        return 0
    too_heavy = twenties.mean() * stacks["cells"] > settings.NEAR_LIMIT * stacks["max_grams"]
    return int(boxes["grams"].sum() // boxes["teu"].sum()) if too_heavy[:-1].any() else 0


def _legs(problem: Problem) -> Records:
    legs = np.zeros(len(problem.legs) + 2, state.LEG)
    legs["cranes"][1:] = problem.cranes
    if hull := problem.vessel.hull:
        deepest_m = hull.load_line_m
        if strength := problem.vessel.strength:
            deepest_m = min(deepest_m, strength.sections.drafts_m[-1] - settings.SECTIONS_MARGIN_M)
        for row, limit in zip(legs[1:-1], problem.legs, strict=True):
            row["max_draft_m"] = min(limit.max_draft_m, deepest_m)
            row["max_air_draft_m"] = limit.max_air_draft_m
            row["max_grams"] = _grams(problem.cargo_room_t(limit))
    return legs


def _boxes(problem: Problem) -> Records:
    table = problem.table
    rows = np.zeros(len(table), state.BOX)
    for name in "origin", "destination", "teu", "reefer", "empty", "high_cube":
        rows[name] = table[name]
    rows["grams"] = np.maximum(1, np.rint(table["weight_t"] * GRAMS_PER_T))
    rows["mm"] = np.rint(1000 * np.where(table["high_cube"], HIGH_CUBE_HEIGHT_M, STANDARD_HEIGHT_M))
    rows["known"] = table["origin"] <= ON_QUAY
    rows["wish_stack"], rows["home_stop"] = -1, len(problem.vessel.stacks)
    firsts, stops, stop = [], [], 0
    for _, run in groupby(problem.consignments, lambda c: (c.box.size, c.origin, c.destination)):
        counts = [each.count for each in run]
        firsts += [stop] * len(counts)
        stop += sum(counts)
        stops += [stop] * len(counts)
    rows["alike_first"], rows["alike_stop"] = firsts, stops
    return rows.repeat(table["count"])


def _note_wish(problem: Problem, row: Record, wish: Wish) -> None:
    index = problem.stack_index[wish.bay, wish.row]
    stack = problem.vessel.stacks[index]
    row["is_special"], row["is_pinned"] = True, bool(problem.boxes[wish.box].pin)
    row["wish_stack"], row["wish_halves"] = index, _halves(stack, wish.bay)
    row["wish_tier"] = wish.tier // 2 - 1 - stack.floor
