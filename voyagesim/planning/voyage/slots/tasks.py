"""The one way from Python into the kernels, so that what they share is compiled only once."""

from voyagesim.planning.common.jit import entry, shared
from voyagesim.planning.voyage.slots.anneal import anneal
from voyagesim.planning.voyage.slots.balance import float_hull
from voyagesim.planning.voyage.slots.fill import fill
from voyagesim.planning.voyage.slots.lay import adopt_piles, lay, lay_arrival
from voyagesim.planning.voyage.slots.state import THOROUGH, State

ANNEAL, LAY, FILL, LAY_ARRIVAL, ADOPT_PILES, FLOAT = range(6)


@entry
def run(task: int, arrays: State) -> bool:
    """Do a task as `arrays.job` says. Only annealing and laying have an answer."""
    state = shared(arrays)
    if task == ANNEAL:
        return anneal(state)
    if task == LAY:
        return lay(state)
    if task == FILL:
        fill(state)
    elif task == LAY_ARRIVAL:
        lay_arrival(state)
    elif task == FLOAT:
        job, care = state.job[0], THOROUGH * state.rules[0].has_booklet
        for index in range(len(state.legs), len(state.legs) + job.conditions):
            ship = state.conditions[index]
            ship.breach = float_hull(state, job.leg, ship, care)
    else:
        adopt_piles(state)
    return True
