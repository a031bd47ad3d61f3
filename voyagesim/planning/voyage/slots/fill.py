"""The greedy start: give each box the stack that suits it best."""

import math

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.slots.bits import (
    has,
    has_from,
)
from voyagesim.planning.voyage.slots.exchange import attempt, begin, join
from voyagesim.planning.voyage.slots.pile import free_teu, landing, soonest_discharge
from voyagesim.planning.voyage.slots.score import destinations_in_unit
from voyagesim.planning.voyage.slots.state import NEVER, Record, Records, State
from voyagesim.planning.voyage.slots.terms import (
    TERM,
)

_ATTEMPTS = 4  # stacks to try for one box, unless it may clash with others

# What tells against a stack. Opening an empty one costs 1.
_SHARED = 4  # it holds other destinations
_OFF_BLOCK = 8
_BLOCKING = 20
_CLEARANCE = 0.05  # for each call between the box's discharge and that of the cargo beneath
_LEAN = 0.3  # at most, for adding to the heel or the trim
_AWAY = 0.5  # it is outside the box's home; more so in a seaworthy stow, and for dangerous goods
_WISHED = -100  # it is the box's own wish, or it has a gap beneath a pin


@inlined
def _tilt(rules: Record, stack: Record, cargo: Record, bay: Record) -> float:
    """Measure how far weight on this stack would add to the heel and trim."""
    heel = stack.side * bay.heel / (rules.max_heel + 1e7)
    off_centre = cargo.trim - (rules.min_trim + rules.max_trim) / 2
    trim = stack.trim_side * off_centre / (rules.max_trim - rules.min_trim + 1e7)
    moments = stack.x_m * cargo.x_moment / 1e11 + stack.y_m * cargo.y_moment / 1e10
    return heel + trim / 2 + moments * rules.has_hull + abs(stack.y_m) / 100 * rules.has_hull


@inlined
def _strangers(stack: Record, piles: Records, box: Record) -> int:
    """Count the destinations in this stack's unit, or give -1 if the box's own is among them."""
    for neighbour in range(stack.unit_first, stack.unit_stop):
        if has(piles[neighbour].bound_for, box.destination):
            return -1
    return destinations_in_unit(stack, piles)


@inlined
def _may_land(rules: Record, stack: Record, pile: Record, box: Record, is_pair: bool) -> bool:
    """Say whether a box is worth trying on a pile. It may go in beneath others of its call."""
    if rules.has_wishes or pile.topped or (is_pair and pile.forties > pile.standing_forties == 0):
        return True
    return landing(stack, pile, box, rules.mixing) != 0


@kernel
def _cost_of_stack(
    rules: Record, stack: Record, piles: Records, box: Record, teu: int, grams: int
) -> float:
    """Price a stack for a box: low if it holds the box's destination, high if the box blocks."""
    pile = piles[stack.index, box.origin]
    if not _may_land(rules, stack, pile, box, teu > box.teu):
        return math.inf
    cost = 0.0
    for leg in range(box.origin, box.destination):
        later = piles[stack.index, leg]
        if free_teu(stack, later) < teu or later.grams + grams > stack.max_grams:
            return math.inf
        strangers = _strangers(stack, piles[:, leg], box)
        if strangers > 0 and rules.mixing == NEVER:
            return math.inf
        cost += 0 if strangers < 0 else _SHARED if strangers else 1
        cost += _OFF_BLOCK * (not has(later.block, box.destination))
    cost /= box.destination - box.origin
    if pile.count:
        clearance = soonest_discharge(pile) - box.destination
        is_blocked = (
            box.teu == 1 and pile.forties > 0 and has_from(pile.bound_for, box.destination + 1)
        )
        cost += _CLEARANCE * clearance + _BLOCKING * (clearance < 0 or is_blocked)
    if not box.home_first <= stack.index < box.home_stop:
        cost += _AWAY * (_BLOCKING if box.hazard else _SHARED if rules.seaworthy else 1)
    return cost + _WISHED * (2 * (box.wish_stack == stack.index) + (pile.pin_gap + pile.moved > 0))


@kernel
def fill(state: State) -> None:
    """Load the boxes of `order`, which are ashore."""
    rules, prices, costs = state.rules[0], state.prices, state.costs
    for place in range(state.job[0].boxes):
        index, mate = state.order[place, 0], state.order[place, 1]
        box = state.boxes[index]
        teu = box.teu + (mate >= 0)
        grams = box.grams + (state.boxes[mate].grams if mate >= 0 else 0)
        for number in range(len(costs)):
            stack = state.stacks[number]
            costs[number] = _cost_of_stack(rules, stack, state.piles, box, teu, grams)
            if costs[number] < math.inf:
                bay = state.bays[box.origin, stack.bay]
                tilt = _tilt(rules, stack, state.legs[box.origin], bay)
                costs[number] += _LEAN * tilt / (4 + abs(tilt))
        for _ in range(len(costs) if rules.needs_room or rules.has_wishes else _ATTEMPTS):
            number = _lowest(costs)
            if costs[number] == math.inf:
                break
            costs[number] = math.inf
            begin(state.move[0], number, len(state.stacks) - 1, box.origin)
            join(state, index)
            if mate >= 0:
                join(state, mate)
            if attempt(state, prices, -0.5 * box.worth * prices[TERM.rolled]):
                break


@inlined
def _lowest(costs: NDArray[np.float64]) -> int:
    lowest = 0
    for index in range(len(costs)):
        if costs[index] < costs[lowest]:
            lowest = index
    return lowest
