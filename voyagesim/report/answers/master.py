"""Whether all the cargo booked fits, how much room it takes, and how good that is."""

from voyagesim.model.results.master import LevelPlan, MasterPlan


def master_in_words(plan: MasterPlan) -> list[str]:
    if best := plan.best:
        return _found(plan, best)
    if plan.status != "infeasible":
        remedy = "a longer --time-limit" if plan.solver == "paper" else "--solver mip --effort high"
        return ["No plan was found, but one may still exist.", f"Try {remedy}."]
    said = ["No plan can carry all the cargo booked."]
    if obstacles := [level.obstacle for level in plan.levels if level.obstacle]:
        finest = obstacles[-1]
        said.append(f"The limit is {finest.limit}, from {_leg(plan, finest.leg)}: {finest.detail}.")
    return [*said, "To see what would be rolled (left on the quay), use voyagesim run."]


def _found(plan: MasterPlan, best: LevelPlan) -> list[str]:
    if not (most := max((leg.teu for leg in plan.legs), default=0)):
        return ["No cargo is booked, so the ship stays empty."]
    fullest = _leg(plan, [leg.teu for leg in plan.legs].index(most))
    load = f"the fullest leg, {fullest}, has {most:,} TEU in {plan.scenario.vessel.teu:,} slots"
    fits = f"All the cargo booked fits; {load}."
    if plan.violations:
        fits = f"Do not use this plan, because the checker found violations; {load}."
    room = (
        f"On average the plan uses {float(best.occupancy or 0):.1%} of the ship's units, "
        "which are groups of neighbouring stacks."
    )
    if plan.status == "optimal":
        return [fits, room, "It is proven optimal for the sizes of unit that were tried."]
    gap = max(plan.gap or 0, 0.001)
    return [fits, room, f"A better plan may exist, but would save at most {gap:.1%} of that."]


def _leg(plan: MasterPlan, leg: int) -> str:
    return f"{plan.ports[leg]} to {plan.ports[leg + 1]}"
