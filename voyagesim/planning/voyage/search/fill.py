"""The greedy start: choose the boxes that there is room for, then give each its best stack."""

import math

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.jit import entry, inlined
from voyagesim.planning.voyage.search.exchange import attempt, begin, join
from voyagesim.planning.voyage.search.pile import free_teu, landing, soonest_end
from voyagesim.planning.voyage.search.score import Prices, destinations_in_unit
from voyagesim.planning.voyage.search.state import ASHORE, NEVER, ROLLED, Record, Records, State

Indices = NDArray[np.int64]

_ATTEMPTS = 4  # stacks to try for one box
_LEAN = 0.3  # how far balance sways the choice; opening a stack costs 1


@entry
def admit(boxes: Records, order: Indices, room: Indices, admitted: NDArray[np.bool_]) -> None:
    """Take boxes in order while they fit the TEU and grams that `room` has left on each leg."""
    for index in order:
        box = boxes[index]
        fits = True
        for leg in range(max(1, box.origin), box.end):
            fits &= box.teu <= room[leg, 0] and box.grams <= room[leg, 1]
        admitted[index] = fits or box.origin == 0
        for leg in range(box.origin, box.end if admitted[index] else 0):
            room[leg, 0] -= box.teu
            room[leg, 1] -= box.grams


@inlined
def _tilt(state: State, stack: Record, leg: int) -> float:
    """How far weight on this stack would add to the heel and trim, against their limits."""
    rules, cargo = state.rules[0], state.legs[leg]
    heel = stack.side * state.heel[leg, stack.bay, 0] / (rules.max_heel + 1e7)
    off_centre = cargo.trim - (rules.min_trim + rules.max_trim) / 2
    trim = stack.end * off_centre / (rules.max_trim - rules.min_trim + 1e7)
    moments = stack.x_m * cargo.x_moment / 1e11 + stack.y_m * cargo.y_moment / 1e10
    return heel + trim / 2 + moments


@inlined
def _strangers(state: State, index: int, box: Record, leg: int) -> int:
    """The destinations in this stack's unit, or -1 if the box's own is among them."""
    stack, piles = state.stacks[index], state.piles[:, leg]
    for neighbour in range(stack.unit_first, stack.unit_stop):
        if (piles[neighbour].ends >> box.end) & 1:
            return -1
    return destinations_in_unit(stack, piles)


@inlined
def _distaste(state: State, index: int, box: Record) -> float:
    """Low for a stack with the box's own destination, high for one where it blocks."""
    stack, pile = state.stacks[index], state.piles[index, box.origin]
    if not landing(stack, pile, box, state.rules[0].mixing):
        return math.inf
    cost = 0.0
    for leg in range(box.origin, box.end):
        later = state.piles[index, leg]
        if free_teu(stack, later) < box.teu or later.grams + box.grams > stack.max_grams:
            return math.inf
        strangers = _strangers(state, index, box, leg)
        if strangers > 0 and state.rules[0].mixing == NEVER:
            return math.inf
        cost += 0 if strangers < 0 else 4 if strangers else 1
    cost /= box.end - box.origin
    if pile.count:
        clearance = soonest_end(pile) - box.end
        cost += 0.05 * clearance if clearance >= 0 else 20 + 0.05 * clearance
    return cost + _LEAN * math.tanh(_tilt(state, stack, box.origin) / 4)


@entry
def fill(state: State, order: Indices, prices: Prices, costs: NDArray[np.float64]) -> None:
    """Load each box of `order` that is ashore. `costs` is scratch space."""
    for index in order:
        box = state.boxes[index]
        if state.berth[index, box.origin] != ASHORE:
            continue
        for stack in range(len(costs)):
            costs[stack] = _distaste(state, stack, box)
        for _ in range(_ATTEMPTS):
            stack = _lowest(costs)
            if costs[stack] == math.inf:
                break
            costs[stack] = math.inf
            begin(state.move[0], stack, len(state.stacks) - 1, box.origin)
            join(state, index)
            if attempt(state, prices, -0.5 * box.worth * prices[ROLLED]):
                break


@inlined
def _lowest(costs: NDArray[np.float64]) -> int:
    lowest = 0
    for index in range(len(costs)):
        if costs[index] < costs[lowest]:
            lowest = index
    return lowest
