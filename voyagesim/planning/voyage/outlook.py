"""An honest account of one call's plan."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.decision import Block, Outlook
from voyagesim.planning.common.granularity import levels
from voyagesim.planning.voyage.bounds import occupancy_bound
from voyagesim.planning.voyage.problem import ON_QUAY, Problem, barring_lock
from voyagesim.planning.voyage.solution import Plan, Selection


def outlook_of(plan: Plan, mip: str, selection: Selection | None) -> Outlook:
    problem = plan.problem
    bound = occupancy_bound(problem, plan.counts, with_restows=plan.restows > 0)
    rolled_teu = problem.offered_teu - int(plan.counts @ problem.table["teu"])
    # Good practice has no bound, so only a plan for occupancy can be proven.
    flaws = rolled_teu, plan.restows, plan.mixed, plan.occupied - bound, problem.aim != "occupancy"
    cannot_pass = problem.legs != problem.situation.legs[: len(problem.legs)] or any(
        barring_lock(stowed.box, problem.situation) for stowed in plan.stow if stowed.box.imdg
    )
    cargo_gap = None
    if selection:
        short = selection.bound - int(plan.counts @ problem.table["worth"])
        cargo_gap = round(max(0, short) / max(selection.bound, 1), 6)
    outlook = Outlook(
        units_per_bay=problem.level.units_per_bay,
        occupied=plan.occupied,
        bound=bound,
        gap=(plan.occupied - bound) / max(plan.occupied, 1),
        status="violated"
        if plan.breaks_limits or cannot_pass
        else "feasible"
        if any(flaws)
        else "optimal",
        mip=mip,
        rolled_teu=rolled_teu,
        restows=plan.restows,
        active_arcs=len(problem.flows.active_arcs(1)),
        cargo_gap=cargo_gap,
    )
    if not plan.blocks:
        return outlook
    given = plan.blocks.given[:, ON_QUAY]
    bays = list(_blocks_by_bay(problem, given))
    return replace(
        outlook,
        mip_units_per_bay=max(map(len, bays)),
        units_by_bay=tuple(map(len, bays)),
        blocks=tuple(block for bay in bays for block in bay),
        off_block=_off_block(plan, given),
    )


def _blocks_by_bay(problem: Problem, given: NDArray[np.bool_]) -> Iterator[list[Block]]:
    """Cut each bay at the coarsest level at which all the stacks of a unit have the same ports."""
    stacks, passed = problem.vessel.stacks, problem.situation.call - 1
    calls = range(passed + 2, passed + given.shape[1])
    ports = [tuple(compress(calls, row)) for row in given[:, 2:].tolist()]
    cuts = [problem.level] * problem.is_level_forced + levels(problem.vessel)
    for bay in zip(*(level.bays for level in cuts), strict=True):
        runs = ([unit.stacks for unit in units] for units in bay)
        cut = next(cut for cut in runs if all(len({*ports[u.start : u.stop]}) == 1 for u in cut))
        yield [Block(stacks[u[0]].bay, tuple(stacks[s].row for s in u), ports[u[0]]) for u in cut]


def _off_block(plan: Plan, given: NDArray[np.bool_]) -> float:
    table = plan.problem.table[plan.problem.consignment_of]
    loaded = (table["origin"] == ON_QUAY) & plan.layout.carried
    is_in = given[plan.layout.stack[loaded, ON_QUAY], table["destination"][loaded]]
    return round(float(np.mean(~is_in)), 4) if len(is_in) else 0.0
