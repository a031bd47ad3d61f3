"""Fewest boxes rolled, then least mixing, then lowest occupancy. The model plans no restows."""

from ortools.sat.python.cp_model import CpModel, LinearExpr

from voyagesim.planning.voyage.mip.variables import Variables
from voyagesim.planning.voyage.mip.window import Window
from voyagesim.planning.voyage.search.state import OCCUPIED, State


def add_objective(
    model: CpModel, state: State, window: Window, variables: Variables, bound: int
) -> None:
    """`bound` is the counting bound on the whole ship's occupancy."""
    flags = [flag for holds in variables.holds.values() for flag in holds.values()]
    occupied = LinearExpr.sum(flags)
    mixed = LinearExpr.sum(list(variables.mixed.values()))
    loaded = [(x, k.worth) for counts in variables.count.values() for k, x in counts.items()]
    carried = LinearExpr.weighted_sum([x for x, _ in loaded], [worth for _, worth in loaded])
    carried_now = sum(k.worth * n for held in window.held.values() for k, n in held.items())
    occupied_now = sum(
        len({kind.end for stack in unit for kind in window.held[stack] if kind.rides(leg)})
        for unit, leg in variables.holds
    )
    model.add(carried >= carried_now)
    model.add(occupied >= occupied_now - (int(state.terms[OCCUPIED]) - bound))
    step = len(flags) + 1  # more than any sum of the next priority
    model.minimize(step * step * (carried_now - carried) + step * mixed + occupied)
