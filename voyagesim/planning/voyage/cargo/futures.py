"""Sample what may turn up at later calls, from the forecast and how far it may stray."""

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.uncertainty import Uncertainty
from voyagesim.planning.voyage.problem import ON_QUAY, Problem


def sample_futures(
    problem: Problem, chance: Uncertainty, count: int, rng: np.random.Generator
) -> NDArray[np.float64]:
    """Draw boxes by future and consignment. What is here, waits on a quay or is pinned is sure."""
    table = problem.table
    trips = table["origin"] * (len(problem.legs) + 2) + table["destination"]
    arcs, arc_of = np.unique(trips, return_inverse=True)
    volume = _swings(chance.demand_cv, count, len(arcs), rng)[:, arc_of]
    volume *= _swings(chance.market_cv, count, 1, rng)
    ports = np.array([*problem.situation.ports, *[""] * (len(problem.legs) + 1)])
    for surge in chance.surges:
        happens = rng.permutation(count) + rng.random() < surge.chance * count
        volume[np.ix_(happens, ports[table["origin"] - 1] == surge.port)] *= surge.factor
    volume = volume * (1 - chance.no_show) + chance.late_bookings
    # Of a deviation of any kind, `foresight` is in the forecast already.
    volume = 1 + (volume - 1) * (1 - chance.foresight ** np.maximum(table["origin"] - 1, 1))
    is_firm = np.array(
        [bool(c.box.times_rolled or c.box.pin) for c in problem.consignments], np.bool_
    )
    volume[:, is_firm | (table["origin"] <= ON_QUAY)] = 1
    return np.asarray(volume * table["count"])


def _swings(cv: float, count: int, width: int, rng: np.random.Generator) -> NDArray[np.float64]:
    """Draw factors with a mean of 1. Each column has one from every stratum, so few will do."""
    if not cv:
        return np.ones((count, width))
    pool = np.sort(rng.gamma(cv**-2, cv**2, (count * 16, 1)), axis=0)
    strata = pool.reshape(count, -1).mean(axis=1)
    return rng.permuted(np.tile(strata / strata.mean(), (width, 1)), axis=1).T.copy()
