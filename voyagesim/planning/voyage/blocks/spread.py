"""Blocks for a seaworthy stow: give whole bays to ports, then cut those that must be shared."""

import numpy as np

from voyagesim.planning.common.granularity import Level, levels
from voyagesim.planning.voyage.blocks import settings
from voyagesim.planning.voyage.blocks.fixed_charge import solve
from voyagesim.planning.voyage.blocks.lots import DANGEROUS, Figures, Held, Lots, Mask
from voyagesim.planning.voyage.blocks.model import Model
from voyagesim.planning.voyage.blocks.units import Units
from voyagesim.planning.voyage.problem import Problem
from voyagesim.planning.voyage.settings import Budget
from voyagesim.planning.voyage.solution import Blocks, Layout


def spread_blocks(
    problem: Problem, fixed: Layout, wanted: Mask, earlier: Layout, budget: Budget
) -> Blocks:
    """Give units to the ports of the wanted boxes, starting from where `earlier` has them."""
    held, last_leg = Held(problem, fixed), _last_leg(problem, wanted & ~fixed.carried, budget)
    origins = problem.table["origin"][problem.consignment_of]
    lots = Lots(problem, wanted & ~fixed.carried & (origins <= last_leg))
    if not len(lots.teu):
        return Blocks.around(problem, _given(held.by_port, last_leg))
    stacks, before = problem.vessel.stacks, Held(problem, earlier.only(wanted)).by_port
    is_planned = before.sum(axis=0) > held.by_port.sum(axis=0)  # by leg and port
    may = lots.may_stand_in(stacks)
    bay_of = np.array([stack.bay_index for stack in stacks])
    in_bays = None
    is_first, to_cut = np.zeros(len(stacks), np.bool_), np.ones(len(stacks), np.bool_)
    for turn, level in enumerate(_levels_to_try(problem, budget)):
        is_first[to_cut] = np.isin(np.flatnonzero(to_cut), [u.stacks.start for u in level.units])
        units = Units(problem.vessel, np.flatnonzero(is_first))
        model = Model(problem, lots, held, units, units.total(may.T).T > 0, in_bays)
        guess = _guess(lots, units, in_bays)
        start = np.where(is_planned, units.total(before) + settings.SPARE_SHARE * guess, guess)
        teu = solve(model, start, budget.block_rounds[turn > 0], 0 if turn else budget.block_nodes)
        in_bays = teu @ units.in_bay.T
        by_port = lots.by_port(teu) + model.held_by_port
        is_shared = (_ports(by_port)[:, 1:].sum(axis=2) > 1).any(axis=1) & (units.widths > 1)
        if not (to_cut := np.isin(bay_of, units.bay[is_shared])).any():
            break
    ports = _ports(np.tensordot(units.in_bay, by_port, 1))
    by_port += (ports & (ports.sum(axis=2, keepdims=True) == 1))[units.bay]  # a bay with one port
    given = _given(by_port, last_leg).repeat(units.widths, axis=0)
    return Blocks.around(problem, given, lots.boxes, lots.deal(teu), units.firsts)


def _last_leg(problem: Problem, loose: Mask, budget: Budget) -> int:
    """Find how far ahead the budget reaches. Cargo of later calls may stand anywhere for now."""
    trips = np.unique(problem.table[["origin", "destination"]][problem.counts_of(loose) > 0])
    legs = np.bincount(
        trips["origin"], trips["destination"] - trips["origin"], len(problem.legs) + 1
    )
    return max(
        1, int((np.cumsum(legs) * len(problem.vessel.stacks) <= budget.block_size).sum()) - 1
    )


def _levels_to_try(problem: Problem, budget: Budget) -> list[Level]:
    if problem.is_level_forced:
        return [problem.level]
    every = levels(problem.vessel)
    return every if budget.every_level else [every[0], every[-1]]


def _guess(lots: Lots, units: Units, in_bays: Figures | None) -> Figures:
    """Guess the TEU by unit, leg and port. Units must differ, or all would tie for every port."""
    most = np.tile(lots.teu[:, None], len(units.bay)) if in_bays is None else in_bays[:, units.bay]
    by_port = np.minimum(lots.by_port(most), units.teu[:, None, None])
    # Mirror images do not, so that a port's stacks come in pairs and its discharge leaves no list.
    mirrors = np.round(units.bay + np.abs(units.y_m) / 1000, 5)
    _, pair = np.unique(mirrors, return_inverse=True)
    noise = np.random.default_rng(0).uniform(0.5, 1, (len(pair), 1, by_port.shape[2]))[pair]
    return np.asarray(by_port * noise)


def _ports(by_port: Figures) -> Mask:
    ports = by_port > settings.TRACE_TEU
    ports[:, :, DANGEROUS] = False
    return ports


def _given(by_port: Figures, last_leg: int) -> Mask:
    """Say which ports have each unit on each leg. An idle unit is for the port that has it next."""
    given = _ports(by_port)
    for leg in range(last_leg - 1, 0, -1):
        is_idle, is_on_board = ~given[:, leg].any(axis=1, keepdims=True), given[:, leg].any(axis=0)
        given[:, leg] |= given[:, leg + 1] & is_idle & is_on_board
    given[:, last_leg + 1 :] = True
    return given
