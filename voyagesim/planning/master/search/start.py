"""A greedy start: open the units that an arc needs, then load them so as to stay level."""

from voyagesim.planning.common.jit import Rng, entry, inlined, kernel, uniform
from voyagesim.planning.master.search.ledger import overload, put
from voyagesim.planning.master.search.settings import START
from voyagesim.planning.master.search.state import FREE, NONE, Record, State


@inlined
def _growth_off_centre(gauge: Record, grams: float) -> float:
    """Return how much `grams` add to a gauge's squared distance from the middle of its window."""
    return float(grams * (2 * gauge.grams - gauge.low - gauge.high + grams))


@kernel
def _imbalance(state: State, unit: Record, box: Record, grams: float) -> float:
    """Score what `grams` in a unit do to heel and trim over a box's trip, per gram and leg."""
    total = 0.0
    for leg in range(box.origin, box.destination):
        total += _growth_off_centre(state.gauges[unit.bay, leg], unit.side * grams)
        total += (
            _growth_off_centre(state.gauges[-1, leg], unit.fore_aft * grams) * START.trim_weight
        )
    return float(total / (grams * (box.destination - box.origin) * state.tally[0].teu_grams))


@inlined
def _is_chosen(state: State, unit: int, chosen: int) -> bool:
    found = False
    for place in range(chosen):
        found |= state.chosen[place] == unit
    return found


@kernel
def _add_to_gauges(state: State, unit: Record, box: Record, grams: int) -> None:
    """Add weight to the heel and trim over a box's trip, for cargo that is not yet loaded."""
    for leg in range(box.origin, box.destination):
        state.gauges[unit.bay, leg].grams += unit.side * grams
        state.gauges[-1, leg].grams += unit.fore_aft * grams


@kernel
def _best_free_unit(state: State, box: Record, chosen: int, teu: int, grams: int, rng: Rng) -> int:
    """Find the free unit whose size is nearest to `teu` and which best balances the ship."""
    best, best_score = NONE, 0.0
    for index in range(len(state.units)):
        unit = state.units[index]
        if state.cells[index, box.origin].owner != FREE:
            continue
        fits = min(unit.teu, unit.grams / state.tally[0].teu_grams)
        misfit = abs(teu - fits) + START.too_small * max(0, teu - fits) + (unit.forties == 0)
        score = START.misfit * misfit
        score += _imbalance(state, unit, box, float(grams)) + uniform(rng)
        if (best == NONE or score < best_score) and not _is_chosen(state, index, chosen):
            best, best_score = index, score
    return best


@kernel
def _choose_units(state: State, first: int, last: int, rng: Rng) -> int:
    """List in `chosen` the destination's units, old and new. Returns how many."""
    box = state.boxes[first]
    teu = grams = chosen = 0
    for index in range(first, last):
        teu += state.boxes[index].teu
        grams += state.boxes[index].grams
    grams_per_teu = grams // teu + 1
    for index in range(len(state.units)):
        cell = state.cells[index, box.origin]
        if cell.owner == box.destination:
            state.chosen[chosen] = index
            chosen += 1
            teu -= state.units[index].teu - cell.teu
    old = chosen
    wanted = -state.spare[box.origin, box.destination]
    each = grams_per_teu * max(1, teu) // max(1, wanted) + 1
    for _ in range(wanted):
        index = _best_free_unit(state, box, chosen, _with_later_teu(state, box, teu), each, rng)
        state.chosen[chosen] = index
        chosen += 1
        teu -= state.units[index].teu
        _add_to_gauges(state, state.units[index], box, each)
    for place in range(old, chosen):
        _add_to_gauges(state, state.units[state.chosen[place]], box, -each)
    return chosen


@inlined
def _with_later_teu(state: State, box: Record, teu: int) -> int:
    """Add to `teu` what later calls will load for the box's destination."""
    for index in range(state.box_starts[box.destination + 1] - 1, -1, -1):
        later = state.boxes[index]
        if later.origin <= box.origin:
            break
        teu += later.teu
    return teu


@kernel
def _best_chosen_unit(state: State, box: Record, chosen: int) -> int:
    teu_grams = state.tally[0].teu_grams
    best, best_score = NONE, 0.0
    for place in range(chosen):
        index = state.chosen[place]
        unit, cell = state.units[index], state.cells[index, box.origin]
        teu, forties = cell.teu + box.teu, cell.forties + box.teu - 1
        score = START.misfit * overload(unit, teu, forties, cell.grams + box.grams, teu_grams)
        score += START.density * cell.grams / max(1, unit.teu)
        score = score / teu_grams + _imbalance(state, unit, box, float(box.grams))
        if best == NONE or score < best_score:
            best, best_score = index, score
    return best


@entry
def load_call(state: State, call: int, rng: Rng) -> None:
    """Load one call's boxes, farthest first, in no more units than counting allows."""
    for destination in range(len(state.box_starts) - 2, call, -1):
        first, stop = state.box_starts[destination], state.box_starts[destination + 1]
        while first < stop and (state.boxes[first].origin < call or state.boxes[first].is_fixed):
            first += 1
        last = first
        while last < stop and state.boxes[last].origin == call:
            last += 1
        if first < last:
            chosen = _choose_units(state, first, last, rng)
            for index in range(first, last):
                put(state, index, _best_chosen_unit(state, state.boxes[index], chosen))
