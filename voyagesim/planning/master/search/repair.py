"""Mend broken limits by local search, raising the price of those that stay broken."""

import math

from voyagesim.planning.common.jit import Rng, entry, inlined, kernel, uniform
from voyagesim.planning.master.search.ledger import (
    cell_overload,
    grams_outside,
    lift,
    overload,
    put,
)
from voyagesim.planning.master.search.moves import propose
from voyagesim.planning.master.search.settings import REPAIR
from voyagesim.planning.master.search.state import NONE, Record, State


@inlined
def _cost(price: float, before: int, after: int, teu_grams: int) -> float:
    newly_broken = (after > 0) - (before > 0)
    return price * (after - before + REPAIR.broken_cost * teu_grams * newly_broken)


@inlined
def _load_cost(state: State, index: int, leg: int, sign: int) -> float:
    cell, shift, teu_grams = state.cells[index, leg], state.shift[leg], state.tally[0].teu_grams
    after = overload(
        state.units[index],
        cell.teu + sign * shift.teu,
        cell.forties + sign * shift.forties,
        cell.grams + sign * shift.grams,
        teu_grams,
    )
    return _cost(cell.price, cell_overload(state, index, leg), after, teu_grams)


@inlined
def _gauge_cost(gauge: Record, grams: int, teu_grams: int) -> float:
    before, after = grams_outside(gauge, gauge.grams), grams_outside(gauge, gauge.grams + grams)
    return _cost(gauge.price, before, after, teu_grams)


@inlined
def _excess_change(state: State, move: Record) -> int:
    change = 0
    for leg in range(move.first, move.last):
        boxes = state.shift[leg].boxes
        here, there = state.cells[move.source, leg].boxes, state.cells[move.target, leg].boxes
        opened = (here > boxes) - (here > 0) + (there + boxes > 0) - (there > 0)
        spare = state.spare[leg, move.destination]
        change += max(0, spare + opened) - max(0, spare)
    return change


@inlined
def _move_cost(state: State, move: Record) -> float:
    tally = state.tally[0]
    excess = _excess_change(state, move)
    if excess > 0 and tally.excess + excess > tally.slack:
        return math.inf
    source, target, teu_grams = state.units[move.source], state.units[move.target], tally.teu_grams
    sternward = target.fore_aft - source.fore_aft
    cost = 0.0
    for leg in range(move.first, move.last):
        grams = state.shift[leg].grams
        cost += _load_cost(state, move.source, leg, -1) + _load_cost(state, move.target, leg, 1)
        cost += _gauge_cost(state.gauges[-1, leg], sternward * grams, teu_grams)
        turn = target.side
        if source.bay == target.bay:
            turn -= source.side
        else:
            cost += _gauge_cost(state.gauges[source.bay, leg], -source.side * grams, teu_grams)
        cost += _gauge_cost(state.gauges[target.bay, leg], turn * grams, teu_grams)
    return float(cost / teu_grams + tally.excess_price * excess)


@kernel
def _lift_all(state: State, unit: int, move: Record, ashore: int) -> int:
    """Empty a unit over the move's span, chaining the boxes through `next` onto `ashore`."""
    for destination in range(move.first + 1, move.last + 1):
        while state.rings[unit, destination] != NONE:
            index = state.rings[unit, destination]
            lift(state, index)
            state.boxes[index].next, ashore = ashore, index
    return ashore


@kernel
def _make_move(state: State, move: Record) -> None:
    ashore = NONE
    if move.box == NONE:
        for unit in (move.source, move.target):
            ashore = _lift_all(state, unit, move, ashore)
    for index in (move.box, move.other, move.extra):
        if index != NONE:
            lift(state, index)
            state.boxes[index].next, ashore = ashore, index
    while ashore != NONE:
        index, ashore = ashore, state.boxes[ashore].next
        put(state, index, move.source + move.target - state.boxes[index].unit)


@inlined
def _reprice(state: State, limit: Record, broken: bool, row: int, leg: int) -> None:
    limit.price = 1 + (limit.price - 1) * REPAIR.price_decay + REPAIR.price_rise * broken
    if broken:
        fault = state.faults[state.tally[0].faults]
        fault.row, fault.leg = row, leg
        state.tally[0].faults += 1


@kernel
def _survey(state: State) -> None:
    """List the broken limits and make them dearer."""
    state.tally[0].faults = 0
    for row in range(len(state.units)):
        for leg in range(len(state.shift)):
            _reprice(state, state.cells[row, leg], cell_overload(state, row, leg) > 0, row, leg)
    for row in range(len(state.gauges)):
        for leg in range(len(state.shift)):
            gauge = state.gauges[row, leg]
            _reprice(
                state, gauge, grams_outside(gauge, gauge.grams) > 0, len(state.units) + row, leg
            )


@entry
def repair(state: State, moves: int, rng: Rng) -> int:
    """Try up to `moves` moves, and stop once every limit holds. Returns the number tried."""
    until_survey = 0
    for tried in range(moves):
        if state.tally[0].violation == 0:
            return tried
        if until_survey == 0:
            _survey(state)
            until_survey = REPAIR.survey_moves + state.cells.size // REPAIR.cells_per_survey_move
        until_survey -= 1
        if propose(state, rng):
            cost = _move_cost(state, state.move[0])
            if cost <= 0 or (cost < REPAIR.hopeless_cost and _accepts_worse(cost, rng)):
                _make_move(state, state.move[0])
    return moves


@inlined
def _accepts_worse(cost: float, rng: Rng) -> bool:
    return uniform(rng) < math.exp(-cost / REPAIR.temperature)
