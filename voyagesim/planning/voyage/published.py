"""The solver `paper` on a voyage: the published MIP, cold, chooses the stacks."""

import numpy as np

from voyagesim.model.cargo import Box, Lot
from voyagesim.model.settings import Effort
from voyagesim.planning.master.paper.cold import solve_lots
from voyagesim.planning.voyage.draft import Draft
from voyagesim.planning.voyage.search.state import ASHORE, GRAMS_PER_T

_WORK: dict[Effort, float] = {"low": 1, "normal": 10, "high": 100}  # CP-SAT's deterministic time
_MOST_COUNTS = 200_000  # units times lots


def start_from_published(draft: Draft, effort: Effort) -> bool:
    """False if it finds no plan, as it cannot when cargo must be rolled or stacks shared.

    Its units know nothing of slots, so boxes that cannot stand as it says are left for the search.
    """
    state, level = draft.state, draft.level
    draft.lay(None)
    unit_of = {stack: index for index, unit in enumerate(level.units) for stack in unit.stacks}
    alike: dict[tuple[int | None, int, int, int, int], list[int]] = {}
    for index, kind in enumerate(state.boxes[["origin", "end", "teu", "grams"]].tolist()):
        if kind[1] > 1:
            alike.setdefault((unit_of.get(state.berth[index, 0] >> 1), *kind), []).append(index)
    lots = [
        Lot(Box("", 20 * teu, grams / GRAMS_PER_T, max(origin, 1) - 1, end - 1), len(boxes))
        for (_, origin, end, teu, grams), boxes in alike.items()
    ]
    if len(lots) * len(level.units) > _MOST_COUNTS:
        return False
    fixed = {lot: key[0] for lot, key in enumerate(alike) if key[0] is not None}
    legs, vessel = draft.manifest.legs, draft.ship.vessel
    counts = solve_lots(vessel, level, lots, legs, fixed=fixed, work=_WORK[effort])
    if counts is None:
        return False
    berth, waiting = np.full_like(state.berth, ASHORE), list(alike.values())
    for (unit, lot), count in sorted(counts.items()):
        stacks = level.units[unit].stacks
        for _ in range(0 if lot in fixed else count):
            box = waiting[lot].pop()
            berth[box, state.boxes[box]["origin"]] = 2 * stacks[box % len(stacks)] + 1
    draft.lay(berth, with_shifts=False)
    draft.fill(np.ones(len(berth), np.bool_))
    return True
