"""What counting alone says of any plan."""

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.granularity import Level
from voyagesim.planning.voyage.search.state import NO_LIMIT, TEU_WORTH, Records

Table = NDArray[np.int64]


def _by_origin_and_end(boxes: Records, field: str, legs: int) -> Table:
    table = np.zeros((legs + 1, legs + 2), np.int64)
    np.add.at(table, (boxes["origin"], boxes["end"]), boxes[field].astype(np.int64))
    return table


def occupancy_bound(
    boxes: Records, stacks: Records, level: Level, legs: int, standing: Records | None = None
) -> int:
    """On each leg, each destination needs enough units for its TEU and for its weight.

    `standing` is the piles on arrival, for a plan with no restows: their units stay in use.
    """
    firsts = [unit.stacks.start for unit in level.units]
    needs = np.zeros((legs + 1, legs + 2), np.int64)
    for field, limit in ("teu", "teu"), ("grams", "max_grams"):
        room = np.add.reduceat(stacks[limit].astype(np.int64).clip(max=NO_LIMIT >> 12), firsts)
        roomiest_first = np.concatenate([[0], np.sort(room)[::-1].cumsum()])
        on_board = _by_origin_and_end(boxes, field, legs).cumsum(axis=0)
        needs = np.maximum(needs, np.searchsorted(roomiest_first, on_board))
    if standing is not None:
        ends = np.bitwise_or.reduceat(standing["ends"], firsts)
        needs = np.maximum(needs, (ends[:, None] >> np.arange(legs + 2) & 1).sum(axis=0))
    return int(np.triu(needs, 1)[1:].sum())


def rolled_bound(boxes: Records, ship_teu: int, legs: int) -> int:
    """The worth that slots alone force ashore: whenever the ship overflows, drop the farthest."""
    joining = _by_origin_and_end(boxes, "teu", legs)
    optional = np.zeros(legs + 2, np.int64)
    dropped_teu = []
    for leg in range(1, legs + 1):
        optional += joining[leg]
        room_teu = max(0, ship_teu - joining[0, leg + 1 :].sum())
        carried = np.diff(np.minimum(optional[leg + 1 :].cumsum(), room_teu), prepend=0)
        dropped_teu.append(int((optional[leg + 1 :] - carried).sum()))
        optional[leg + 1 :] = carried
    here = boxes[boxes["origin"] == 1]
    least_worth_here = int((here["worth"] // here["teu"]).min()) if len(here) else 0
    return dropped_teu[0] * least_worth_here + sum(dropped_teu[1:]) * TEU_WORTH
