"""The order of the greedy start: call by call, far before near, with weights taking turns.

Each row of an order holds a box, and a second that goes with it or -1.
"""

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.voyage.slots.state import Records

Order = NDArray[np.int64]

_GOLDEN_RATIO = 0.6180339887  # its multiples are spread evenly, however few are taken


def singly(boxes: Records, wanted: NDArray[np.bool_]) -> Order:
    """Order the boxes one by one, with 20 ft boxes first so that they lie beneath."""
    first = np.flatnonzero(wanted)
    keys = first * _GOLDEN_RATIO % 1, -boxes["reefer"][first], boxes["teu"][first]
    return _by_trip(boxes, np.column_stack([first, np.full_like(first, -1)]), keys)


def in_pairs(boxes: Records, wanted: NDArray[np.bool_]) -> Order:
    """Order pairs of 20 ft boxes in turn with 40 ft boxes, so that stacks weigh alike."""
    twenties = np.flatnonzero(wanted & (boxes["teu"] == 1) & (boxes["is_special"] == 0))
    kind = 2 * boxes["alike_first"][twenties] + boxes["high_cube"][twenties]
    order = np.argsort(kind, kind="stable")
    twenties, kind = twenties[order], kind[order]
    place = np.arange(len(kind)) - np.searchsorted(kind, kind)
    second = np.flatnonzero(place % 2)
    others = np.flatnonzero(wanted & ((boxes["teu"] == 2) | (boxes["is_special"] != 0)))
    rows = np.column_stack(
        [
            np.append(twenties[second - 1], others),
            np.append(twenties[second], -np.ones_like(others)),
        ]
    )
    grams = boxes["grams"][rows[:, 0]] * (1 + (rows[:, 1] >= 0))
    rows = _by_trip(boxes, rows, (grams,))
    turn = np.arange(len(rows)) * _GOLDEN_RATIO % 1
    return _by_trip(boxes, rows, (turn, -boxes["reefer"][rows[:, 0]]))


def _by_trip(boxes: Records, rows: Order, keys: tuple[NDArray[np.generic], ...]) -> Order:
    """Sort rows by trip, then by `keys` from the last. Boxes that are hard to place go first."""
    first = rows[:, 0]
    awkward = ((boxes["hazard"] != 0) | boxes["over_width"] | boxes["is_45ft"])[first]
    trip = (
        -boxes["destination"][first],
        -awkward,
        boxes["origin"][first],
        -boxes["is_pinned"][first],
    )
    return np.asarray(rows[np.lexsort((*keys, *trip))])
