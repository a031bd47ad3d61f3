"""Keep a state's totals true as boxes come and go."""

from voyagesim.planning.common.jit import entry, inlined, kernel
from voyagesim.planning.master.search.state import FREE, NONE, Record, Records, State


@inlined
def overload(unit: Record, teu: int, forties: int, grams: int, teu_grams: int) -> int:
    """Return the grams by which a load exceeds a unit. A TEU too many counts as `teu_grams`."""
    slots = max(0, teu - unit.teu, 2 * (forties - unit.forties))
    return slots * teu_grams + max(0, grams - unit.grams)


@inlined
def cell_overload(state: State, unit: int, leg: int) -> int:
    cell = state.cells[unit, leg]
    return overload(state.units[unit], cell.teu, cell.forties, cell.grams, state.tally[0].teu_grams)


@inlined
def grams_outside(gauge: Record, grams: int) -> int:
    return max(0, gauge.low - grams, grams - gauge.high)


@inlined
def _add_to_gauge(state: State, gauge: Record, grams: int) -> None:
    state.tally[0].violation += grams_outside(gauge, gauge.grams + grams) - grams_outside(
        gauge, gauge.grams
    )
    gauge.grams += grams


@inlined
def _count_unit(state: State, leg: int, destination: int, change: int) -> None:
    spare = state.spare[leg, destination]
    state.spare[leg, destination] += change
    state.tally[0].excess += max(0, spare + change) - max(0, spare)


@kernel
def _add_to_totals(state: State, box: Record, sign: int) -> None:
    """Add a box to the totals of its unit, or take it off them."""
    unit = state.units[box.unit]
    for leg in range(box.origin, box.destination):
        cell = state.cells[box.unit, leg]
        before = cell_overload(state, box.unit, leg)
        _count_unit(state, leg, box.destination, (cell.boxes + sign > 0) - (cell.boxes > 0))
        cell.boxes += sign
        cell.fixed += sign * box.is_fixed
        cell.teu += sign * box.teu
        cell.forties += sign * (box.teu - 1)
        cell.grams += sign * box.grams
        cell.owner = box.destination if cell.boxes else FREE
        state.tally[0].violation += cell_overload(state, box.unit, leg) - before
        _add_to_gauge(state, state.gauges[unit.bay, leg], sign * unit.side * box.grams)
        _add_to_gauge(state, state.gauges[-1, leg], sign * unit.fore_aft * box.grams)


@inlined
def _link(boxes: Records, before: int, after: int) -> None:
    boxes[before].next = after
    boxes[after].previous = before


@kernel
def put(state: State, index: int, unit: int) -> None:
    box = state.boxes[index]
    box.unit = unit
    _add_to_totals(state, box, 1)
    head = state.rings[unit, box.destination]
    if head == NONE:
        state.rings[unit, box.destination] = head = box.previous = index
    _link(state.boxes, state.boxes[head].previous, index)
    _link(state.boxes, index, head)


@kernel
def lift(state: State, index: int) -> None:
    box = state.boxes[index]
    _add_to_totals(state, box, -1)
    state.rings[box.unit, box.destination] = NONE if box.next == index else box.next
    _link(state.boxes, box.previous, box.next)


@inlined
def admits(state: State, unit: int, box: Record) -> bool:
    """Say whether a unit is clear of other destinations for the whole of a box's trip."""
    for leg in range(box.origin, box.destination):
        owner = state.cells[unit, leg].owner
        if owner != FREE and owner != box.destination:
            return False
    return True


@entry
def arrange(state: State, units: Records) -> None:
    """Put each box in the unit given for it."""
    for index in range(len(units)):
        if state.boxes[index].unit not in (NONE, units[index]):
            lift(state, index)
    for index in range(len(units)):
        if state.boxes[index].unit != units[index]:
            put(state, index, units[index])
