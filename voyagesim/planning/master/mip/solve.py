"""Build the restated model and solve it within a fixed amount of work."""

from voyagesim.planning.common import cpsat
from voyagesim.planning.common.cpsat import cp_model
from voyagesim.planning.master.mip.constraints import add_constraints
from voyagesim.planning.master.mip.objective import add_objective
from voyagesim.planning.master.mip.variables import Variables
from voyagesim.planning.master.problem import Counts, Needs, Problem
from voyagesim.planning.master.solution import Solution

# For a hint that already meets the bound, anything but checking it is wasted.
_CHECK_ONLY = {
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "linearization_level": 0,
    "symmetry_level": 0,
}


def solve(
    problem: Problem,
    needs: Needs,
    work: float,
    *,
    bound: int = 0,
    start: Counts | None = None,
    legs: range | None = None,
) -> Solution:
    """Solve with CP-SAT, on all legs or only on `legs`. `needs` and `bound` must be valid."""
    legs = range(problem.legs) if legs is None else legs
    bound = max(bound, sum(needs.by_leg[leg] for leg in legs))
    model = cp_model.CpModel()
    variables = Variables(model, problem, legs)
    add_constraints(model, variables, needs)
    add_objective(model, variables, bound)
    if start is not None:
        variables.hint(model, start)
    settled = start is not None and problem.occupied(start) == bound
    status, solver = cpsat.solve(model, work, **(_CHECK_ONLY if settled else {}))
    if status == "infeasible":
        return Solution(bound, infeasible=True)
    bound = max(bound, round(solver.best_objective_bound))
    return Solution(bound, None if status == "not found" else variables.read(solver))
