"""The one way from Python into the kernels, so that what they share is compiled only once."""

from voyagesim.planning.common.jit import entry, shared
from voyagesim.planning.voyage.slots.anneal import anneal
from voyagesim.planning.voyage.slots.fill import fill
from voyagesim.planning.voyage.slots.lay import adopt_piles, lay, lay_arrival
from voyagesim.planning.voyage.slots.state import State

ANNEAL, LAY, FILL, LAY_ARRIVAL, ADOPT_PILES = range(5)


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
    else:
        adopt_piles(state)
    return True
