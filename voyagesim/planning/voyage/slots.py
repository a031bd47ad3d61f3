"""Between ISO slots and the search's piles."""

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.stow import Stow, Stowed
from voyagesim.planning.voyage.manifest import Manifest
from voyagesim.planning.voyage.search.state import AFT, BOTH, FORE, Records
from voyagesim.planning.voyage.ship import Ship


def arrival_cells(ship: Ship, manifest: Manifest, arrival: Stow) -> NDArray[np.int64]:
    """A stack, a box and its halves for each box on board, lowest tier first."""
    on_board = np.flatnonzero(manifest.boxes["origin"] == 0).tolist()
    index_of = {manifest.sources[index].id: index for index in on_board}
    cells = []
    for box, bay, row, _ in sorted(arrival, key=lambda stowed: stowed.tier):
        stack, halves = ship.cell_at[bay, row]
        cells.append((stack, index_of[box.id], halves))
    return np.array(cells, np.int64).reshape(-1, 3)


def stow_of(ship: Ship, manifest: Manifest, piles: Records) -> Stow:
    """One leg's piles as slots, in the manifest's order."""
    placed = {}
    counts, cells = piles["count"].tolist(), piles["cell"].tolist()
    for stack, count, pile in zip(ship.vessel.stacks, counts, cells, strict=False):
        bays = {FORE: stack.halves[0], AFT: stack.halves[-1], BOTH: stack.bay}
        fore = aft = stack.floor
        for cell in pile[:count]:
            index, halves = divmod(cell, 4)
            level = 1 + max(fore if halves & FORE else 0, aft if halves & AFT else 0)
            fore, aft = level if halves & FORE else fore, level if halves & AFT else aft
            placed[index] = Stowed(manifest.sources[index], bays[halves], stack.row, 2 * level)
    return tuple(placed[index] for index in sorted(placed))
