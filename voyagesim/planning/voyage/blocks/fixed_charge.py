"""Solve the block model, in which a port pays for a unit however little it puts there.

Branch and bound alone takes many seconds to find a good answer. Slope scaling finds one in a few
linear solves: it spreads each binary's cost over the TEU that the solve before put there. So a port
gathers where it has much, and leaves where it has little. SCIP may then better that answer.
"""

import numpy as np

from voyagesim.planning.voyage.blocks import settings
from voyagesim.planning.voyage.blocks.lots import Figures, Mask
from voyagesim.planning.voyage.blocks.model import Model

_GAP = 0.5  # half of what one binary costs


def solve(model: Model, start: Figures, rounds: int, nodes: int) -> Figures:
    """Give the TEU by lot and unit. `start` is a guess at the TEU by unit, leg and port."""
    lots, place = model.lots, (model.lot, model.unit)
    is_free = model.held_by_port > 0  # the port has that unit already
    clashes = _Clashes(model)
    solve_for = model.program.repriced(model.columns)
    by_port, by_lot = start, np.zeros((len(lots.teu), len(model.units.teu)))
    tried, teu = is_free.copy(), by_lot.copy()
    for _ in range(rounds):
        slopes = ~is_free / (settings.FIRST_TEU + by_port)
        charges = ((slopes @ lots.ports.T) * lots.rides.T).sum(axis=1).T
        last, teu = teu, np.zeros(by_lot.shape)
        teu[place] = solve_for(-(charges + clashes.costs(by_lot))[place] - model.costs)
        tried |= (now := lots.by_port(teu)) > 0
        if np.abs(teu - last).sum() < settings.SETTLED_SHARE * lots.teu.sum():
            break
        by_port += (1 - settings.MEMORY) * (now - by_port)
        by_lot += (1 - settings.MEMORY) * (teu - by_lot)
    if nodes:
        _branch(model, teu, tried, model.costs + clashes.costs(teu)[place], nodes)
    return teu


class _Clashes:
    """The price of a lot beside cargo that it would block, or whose empties it would stand on."""

    def __init__(self, model: Model) -> None:
        lots, units = model.lots, model.units
        self._pairs = lots.clashes().astype(float)
        calls = np.arange(model.held_by_port.shape[2])
        leaves_first = (calls > 0) & (calls < lots.destination[:, None])
        self._held = (model.held_by_port[:, lots.origin] * leaves_first).sum(axis=2).T
        is_cut = np.bincount(units.bay)[units.bay] > 1
        factor = np.where(is_cut, settings.CUT_CLASH, 1)
        self._price = settings.PRICES.clash * factor / np.maximum(units.teu, 1)

    def costs(self, teu: Figures) -> Figures:
        """Price a TEU of each lot in each unit, given where all the lots are."""
        return np.asarray((self._pairs @ teu + self._held) * self._price)


def _branch(model: Model, teu: Figures, tried: Mask, costs: Figures, nodes: int) -> None:
    """Better `teu` with SCIP, which has a binary only where slope scaling has tried a port."""
    lots, program, x = model.lots, model.program, teu[model.lot, model.unit]
    program.set_gains(model.columns, -costs)
    binaries = []
    for unit, leg, port in np.argwhere(model.held_by_port == 0).tolist():
        there = (model.unit == unit) & (lots.rides[:, leg] & lots.ports[:, port])[model.lot]
        if there.any():
            [y] = program.add_columns([tried[unit, leg, port]], -1)
            most = min(model.units.teu[unit], model.most @ there)
            program.add_row(np.append(model.columns, y), np.append(there, -most), most=0)
            binaries.append((y, float(x @ there > 1e-6)))
    answer = program.solve([y for y, _ in binaries], nodes, _GAP, hint=dict(binaries))
    if answer.values is not None:
        teu[model.lot, model.unit] = answer.values[model.columns]
