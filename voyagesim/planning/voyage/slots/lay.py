"""Build the piles of a given plan."""

from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.slots.bits import (
    box_at,
    cell_of,
    is_put_down,
    left_standing_in,
    stack_of,
)
from voyagesim.planning.voyage.slots.crane import take
from voyagesim.planning.voyage.slots.exchange import begin, note_placements
from voyagesim.planning.voyage.slots.pile import clear, landing, levelling_half, put
from voyagesim.planning.voyage.slots.ripple import restack
from voyagesim.planning.voyage.slots.score import leg_stop, rescore
from voyagesim.planning.voyage.slots.state import BOTH, State
from voyagesim.planning.voyage.solution import ASHORE


@kernel
def lay_arrival(state: State) -> None:
    cells = state.arrival
    for index in range(len(state.stacks)):
        clear(state.stacks[index], state.piles[index, 0], 0)
    for row in range(len(cells)):
        index, box = cells[row, 0], cells[row, 1]
        put(state.stacks[index], state.piles[index, 0], state.boxes[box], box, cells[row, 2])


@inlined
def _list_loads(state: State, leg: int) -> None:
    """Fill each pile's cells, in no order, with the boxes that are meant to be put on it."""
    for index in range(len(state.stacks)):
        clear(state.stacks[index], state.piles[index, leg], leg)
    for box in range(len(state.boxes)):
        placement = state.placement[box, leg]
        if is_put_down(placement):
            pile = state.piles[stack_of(placement), leg]
            if pile.count < len(pile.cell):
                pile.cell[pile.count] = cell_of(box, 0)
                pile.count += 1
            else:
                _forget(state, box)


@inlined
def _forget(state: State, box: int) -> None:
    for leg in range(leg_stop(state)):
        state.placement[box, leg] = ASHORE


@inlined
def _rebuild_in_place(state: State, index: int, leg: int) -> None:
    """Load nothing on this stack, lift all of it, and put it back in order: the last resort."""
    stack, hand = state.stacks[index], state.hands[0]
    before, pile = state.piles[index, leg - 1], state.piles[index, leg]
    for place in range(pile.count):
        if state.boxes[box_at(pile, place)].origin == leg:
            _forget(state, box_at(pile, place))
    hand.count = 0
    for place in range(before.count):
        if state.boxes[box_at(before, place)].destination > leg:
            take(hand, box_at(before, place))
    clear(stack, pile, leg)
    pile.restows = hand.count
    for place in range(hand.count):
        box = state.boxes[hand.box[place]]
        pile.misplaced += not landing(stack, pile, box, state.rules[0].mixing)
        halves = levelling_half(stack, pile, box) if box.teu == 1 else BOTH
        put(stack, pile, box, hand.box[place], halves)


@kernel
def _lay_pile(state: State, index: int, leg: int) -> bool:
    move = state.move[0]
    begin(move, index, len(state.stacks) - 1, leg)
    if not restack(state, leg):
        return False
    state.piles[index, leg] = state.trials[0, leg]
    for place in range(move.drops):
        _forget(state, move.dropped[place])
    return True


@kernel
def lay(state: State) -> bool:
    """Stow as `placement` says, rolling what does not fit. Only a plan with restows can fail."""
    for leg in range(1, leg_stop(state)):
        _list_loads(state, leg)
        for index in range(len(state.stacks) - 1):
            if not _lay_pile(state, index, leg):
                if state.job[0].with_restows:
                    return False
                _rebuild_in_place(state, index, leg)
            note_placements(state, index, leg)
    rescore(state)
    return True


@kernel
def adopt_piles(state: State) -> None:
    """Bring the rest of the state in line with piles that were copied in."""
    for box in range(len(state.boxes)):
        _forget(state, box)
    for index in range(len(state.stacks)):
        pile = state.piles[index, 0]
        for place in range(pile.count):
            state.placement[box_at(pile, place), 0] = left_standing_in(index)
        for leg in range(1, leg_stop(state)):
            note_placements(state, index, leg)
    rescore(state)
