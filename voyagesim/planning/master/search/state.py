"""A plan under repair, as flat arrays. It never mixes destinations, but may break any limit."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.master.problem import Needs, Problem, Room

Records = NDArray[Any]
Record = Any

FREE = 0  # the owner of an empty unit; no cargo is bound for the first call
NONE = -1


def _record(whole: str, real: str = "") -> np.dtype[Any]:
    return np.dtype([(n, "i8") for n in whole.split()] + [(n, "f8") for n in real.split()])


UNIT = _record(" ".join(Room._fields))
# The boxes of one unit for one destination form a ring through `next` and `previous`.
BOX = _record("origin destination teu grams batch unit next previous is_fixed")
# A price is what breaking that one limit costs. It rises for as long as the limit stays broken.
CELL = _record("owner boxes teu forties grams fixed", "price")
GAUGE = _record("grams low high", "price")
# `box` goes from `source` to `target` and `other` comes back; `extra` goes with one of them.
# With no box, the two units trade all that they hold from leg `first` up to leg `last`.
MOVE = _record("source target first last destination box other extra")
TALLY = _record("violation excess slack teu_grams faults", "excess_price")
FAULT = _record("row leg")  # rows: the units, then the bays, then the trim


class State(NamedTuple):
    units: Records
    bay_starts: NDArray[np.int64]  # the first unit of each bay, and one past the last
    boxes: Records  # by destination, then origin, then largest and heaviest first
    box_starts: NDArray[np.int64]  # the first box of each destination, and one past the last
    rings: NDArray[np.int64]  # [unit, destination]: any one of its boxes
    cells: Records  # [unit, leg]
    gauges: Records  # [bay, leg]: starboard less port; the last row is aft less fore
    spare: NDArray[np.int64]  # [leg, destination]: units in use less units needed
    shift: Records  # [leg]: what the move takes from its source to its target
    move: Records
    tally: Records  # `excess` sums the positive spares, and no move takes it past `slack`
    faults: Records
    chosen: NDArray[np.int64]  # scratch: some units


def empty_state(problem: Problem, needs: Needs, fixed: Sequence[int] = ()) -> State:
    """Build the state in which every box is still ashore."""
    units = np.array([tuple(unit) for unit in problem.units], UNIT)
    boxes = _boxes(problem, fixed)
    legs, bays = problem.legs, len(problem.bays)

    cells = np.zeros((len(units), legs), CELL)
    gauges = np.zeros((bays + 1, legs), GAUGE)
    cells["price"] = gauges["price"] = 1.0
    gauges["low"], gauges["high"] = -problem.side_grams, problem.side_grams
    gauges["low"][-1], gauges["high"][-1] = zip(*problem.trim_grams, strict=True)

    spare = np.zeros((legs, legs + 1), np.int64)
    for key, need in needs.by_destination.items():
        spare[key] = -need
    tally = np.zeros(1, TALLY)
    tally["teu_grams"] = max(1, boxes["grams"].sum() // max(1, boxes["teu"].sum()))
    tally["violation"] = gauges["low"].clip(min=0).sum() - gauges["high"].clip(max=0).sum()
    return State(
        units=units,
        bay_starts=np.searchsorted(units["bay"], np.arange(bays + 1)),
        boxes=boxes,
        box_starts=np.searchsorted(boxes["destination"], np.arange(legs + 2)),
        rings=np.full((len(units), legs + 1), NONE, np.int64),
        cells=cells,
        gauges=gauges,
        spare=spare,
        shift=np.zeros(legs, CELL),
        move=np.zeros(1, MOVE),
        tally=tally,
        faults=np.zeros(cells.size + gauges.size, FAULT),
        chosen=np.zeros(len(units), np.int64),
    )


def _boxes(problem: Problem, fixed: Sequence[int]) -> Records:
    rows = [(*batch[:4], index, NONE, NONE, NONE, 0) for index, batch in enumerate(problem.batches)]
    boxes = np.array(rows, BOX).repeat([batch.boxes for batch in problem.batches])
    if fixed:
        boxes["is_fixed"] = np.array(fixed)[boxes["batch"]] != NONE
    keys = -boxes["grams"], -boxes["teu"], -boxes["is_fixed"], boxes["origin"], boxes["destination"]
    return boxes[np.lexsort(keys)]
