"""Choose the cargo with no solver: in order of claim, for as long as slots and draft allow."""

import numpy as np

from voyagesim.planning.voyage.problem import ON_BOARD, ON_QUAY, Counts, Problem


def first_come(problem: Problem) -> Counts:
    """Take actual before forecast, then by worth, near first, and light first if draft binds."""
    table, counts = problem.table, problem.table["count"].copy()
    room_teu = [problem.vessel.teu] * (len(problem.legs) + 1)
    room_t = [np.inf, *map(problem.cargo_room_t, problem.legs)]
    draft_binds = table["weight_t"] @ table["count"] > min(room_t)
    keys = -table["teu"], table["weight_t"] / table["teu"] * draft_binds, table["destination"]
    rank = -table["worth"] // table["teu"], table["origin"] > ON_QUAY, table["origin"] > ON_BOARD
    for index in np.lexsort((*keys, *rank)).tolist():
        each = problem.consignments[index]
        trip, teu, weight_t = range(each.origin, each.destination), each.box.teu, each.box.weight_t
        count = each.count
        if each.origin > ON_BOARD:
            fit = min(min(room_teu[leg] / teu, room_t[leg] / weight_t) for leg in trip)
            count = counts[index] = max(0, min(count, int(fit)))
        for leg in trip:
            room_teu[leg] -= count * teu
            room_t[leg] -= count * weight_t
    return counts
