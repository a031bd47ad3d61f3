"""Propose a move at a broken limit: shift a box, trade boxes, or trade two units' contents."""

from voyagesim.planning.common.jit import Rng, below, inlined
from voyagesim.planning.master.search.ledger import admits
from voyagesim.planning.master.search.settings import MOVES
from voyagesim.planning.master.search.state import FREE, NONE, Record, State


@inlined
def _chance(rng: Rng, share: int) -> bool:
    return below(rng, 100) < share


@inlined
def _any_unit_in_bay(state: State, bay: int, rng: Rng) -> int:
    first = state.bay_starts[bay]
    return int(first + below(rng, state.bay_starts[bay + 1] - first))


@inlined
def _any_unit(state: State, near: int, rng: Rng) -> int:
    if below(rng, MOVES.same_bay_one_in) == 0:
        return _any_unit_in_bay(state, state.units[near].bay, rng)
    return below(rng, len(state.units))


@inlined
def _troubled_unit(state: State, rng: Rng) -> tuple[int, int]:
    """Draw a unit and a leg, most often ones that have a part in a broken limit."""
    units = len(state.units)
    if _chance(rng, MOVES.unfocused):
        return below(rng, units), below(rng, len(state.shift))
    fault = state.faults[below(rng, state.tally[0].faults)]
    if fault.row < units:
        return fault.row, fault.leg
    if fault.row - units < len(state.gauges) - 1:
        return _any_unit_in_bay(state, fault.row - units, rng), fault.leg
    return below(rng, units), fault.leg


@inlined
def _next_box(state: State, unit: int, destination: int, rng: Rng) -> int:
    """Draw one of a unit's boxes, moving on round their ring so that each gets its turn."""
    index = state.boxes[state.rings[unit, destination]].next
    if below(rng, 2):
        index = state.boxes[index].next
    state.rings[unit, destination] = index
    return int(index)


@inlined
def _second_twenty(state: State, first: int) -> int:
    index = state.boxes[first].next
    while index != first and state.boxes[index].teu != 1:
        index = state.boxes[index].next
    return NONE if index == first else int(index)


@inlined
def _stays_aboard(state: State, unit: int, leg: int) -> bool:
    """Say whether a unit's cargo stays on board from the leg before into this one."""
    return bool(state.cells[unit, leg - 1].owner > leg)


@inlined
def _trade_units(state: State, move: Record, leg: int) -> bool:
    """Propose that two units swap cargo, over the fewest legs around `leg` that cut no trip."""
    source, target = move.source, move.target
    first, last = leg, leg + 1
    while first > 0 and (
        _stays_aboard(state, source, first) or _stays_aboard(state, target, first)
    ):
        first -= 1
    while _stays_aboard(state, source, last) or _stays_aboard(state, target, last):
        last += 1
    move.first, move.last = first, last
    for each in range(first, last):
        shift, here, there = state.shift[each], state.cells[source, each], state.cells[target, each]
        if here.fixed or there.fixed:
            return False
        shift.boxes = here.boxes - there.boxes
        shift.teu = here.teu - there.teu
        shift.forties = here.forties - there.forties
        shift.grams = here.grams - there.grams
    return bool(state.cells[source, leg].boxes + state.cells[target, leg].boxes > 0)


@inlined
def _add_to_move(state: State, move: Record, index: int) -> bool:
    """Add a box to the move. False if the unit that it would go to is taken."""
    if index == NONE:
        return True
    box = state.boxes[index]
    sign = 1 if box.unit == move.source else -1
    for leg in range(box.origin, move.first):
        shift = state.shift[leg]
        shift.boxes = shift.teu = shift.forties = shift.grams = 0
    move.first = min(move.first, box.origin)
    for leg in range(box.origin, box.destination):
        shift = state.shift[leg]
        shift.boxes += sign
        shift.teu += sign * box.teu
        shift.forties += sign * (box.teu - 1)
        shift.grams += sign * box.grams
    return not box.is_fixed and admits(state, move.source + move.target - box.unit, box)


@inlined
def _pick_boxes(state: State, move: Record, rng: Rng) -> None:
    first = state.box_starts[move.destination]
    peer = first + below(rng, state.box_starts[move.destination + 1] - first)
    own = _next_box(state, move.source, move.destination, rng)
    move.target = state.boxes[peer].unit
    move.box = own
    if not _chance(rng, MOVES.shift_box):
        move.other = peer
        if state.boxes[own].teu != state.boxes[peer].teu and _chance(rng, MOVES.even_out_teu):
            move.extra = _second_twenty(state, own if state.boxes[own].teu == 1 else peer)
    elif _chance(rng, MOVES.shift_to_any_unit):
        move.target = _any_unit(state, move.source, rng)
    elif below(rng, 2):
        move.box = peer


@inlined
def propose(state: State, rng: Rng) -> bool:
    """Fill in `state.move` and `state.shift`. False if the move is void or would mix cargo."""
    move = state.move[0]
    move.source, leg = _troubled_unit(state, rng)
    move.destination = state.cells[move.source, leg].owner
    move.box = move.other = move.extra = NONE
    if move.destination == FREE or _chance(rng, MOVES.trade_units):
        move.target = _any_unit(state, move.source, rng)
        return move.source != move.target and _trade_units(state, move, leg)
    _pick_boxes(state, move, rng)
    move.first = move.last = move.destination
    if move.source == move.target:
        return False
    if move.other != NONE and state.boxes[move.box].batch == state.boxes[move.other].batch:
        return False
    for index in (move.box, move.other, move.extra):  # noqa: SIM110 (Numba has no generators)
        if not _add_to_move(state, move, index):
            return False
    return True
