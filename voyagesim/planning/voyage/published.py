"""The solver `paper` on a voyage: the published MIP, cold, chooses the stacks."""

from voyagesim.model.cargo.box import Box, Lot
from voyagesim.model.settings import Effort
from voyagesim.planning.master.paper.cold import solve_lots
from voyagesim.planning.voyage.problem import ON_BOARD, Problem
from voyagesim.planning.voyage.solution import Layout

_WORK: dict[Effort, float] = {"low": 1, "normal": 10, "high": 100}  # CP-SAT's deterministic time
_MOST_COUNTS = 200_000  # units times lots


def published_layout(problem: Problem, effort: Effort) -> Layout | None:
    """Place each box by the published MIP. It finds no plan if cargo must be rolled or mixed.

    Its units know nothing of slots, so boxes that cannot stand as it says are left for the search.
    """
    level, table = problem.level, problem.table[problem.consignment_of]
    unit_of = {stack: index for index, unit in enumerate(level.units) for stack in unit.stacks}
    held_in = {
        s.box.id: unit_of[problem.stack_index[s.bay, s.row]] for s in problem.situation.arrival
    }
    alike: dict[tuple[int | None, int, int, int, float], list[int]] = {}
    kinds = table[["origin", "destination", "teu", "weight_t"]].tolist()
    for index, (origin, destination, teu, weight_t) in enumerate(kinds):
        if destination > 1:
            unit = held_in[problem.boxes[index].id] if origin == ON_BOARD else None
            alike.setdefault((unit, origin, destination, teu, weight_t), []).append(index)
    lots = [
        Lot(Box("", 20 * teu, weight_t, max(origin, 1) - 1, destination - 1), len(boxes))
        for (_, origin, destination, teu, weight_t), boxes in alike.items()
    ]
    if len(lots) * len(level.units) > _MOST_COUNTS:
        return None
    fixed = {lot: key[0] for lot, key in enumerate(alike) if key[0] is not None}
    legs = len(problem.legs)
    counts = solve_lots(problem.vessel, level, lots, legs, fixed=fixed, work=_WORK[effort])
    if counts is None:
        return None
    layout, waiting = Layout.empty(problem), list(alike.values())
    for (unit, lot), count in sorted(counts.items()):
        stacks = level.units[unit].stacks
        for _ in range(0 if lot in fixed else count):
            box = waiting[lot].pop()
            layout.stack[box, table["origin"][box]] = stacks[box % len(stacks)]
            layout.put_down[box, table["origin"][box]] = True
    return layout
