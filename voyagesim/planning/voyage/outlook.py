"""An honest account of one call's plan."""

from voyagesim.model.decision import Outlook
from voyagesim.planning.voyage.bounds import occupancy_bound
from voyagesim.planning.voyage.problem import barring_lock
from voyagesim.planning.voyage.solution import Allotment, Plan, Selection


def outlook_of(
    plan: Plan, mip: str, selection: Selection | None, allotment: Allotment | None
) -> Outlook:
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
    return Outlook(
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
        mip_units_per_bay=allotment.level.units_per_bay if allotment else None,
    )
