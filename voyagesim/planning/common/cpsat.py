"""The one door to CP-SAT: repeatable, bounded by work, and stopped by Ctrl-C."""

from typing import Any, Literal, NamedTuple

from voyagesim.planning.common.or_tools import explained_import, interruptibly

with explained_import():
    from ortools.sat.python import cp_model as cp_model

Status = Literal["optimal", "feasible", "infeasible", "not found"]


class Answer(NamedTuple):
    status: Status
    solver: cp_model.CpSolver  # holds values only if the status is optimal or feasible


def solve(model: cp_model.CpModel, work: float, callback: Any = None, **parameters: Any) -> Answer:
    """Solve within `work` of deterministic time, so that a busy machine gives the same answer."""
    solver = cp_model.CpSolver()
    settings = {"num_workers": 1, "max_deterministic_time": work, "catch_sigint_signal": False}
    for name, value in (settings | parameters).items():
        setattr(solver.parameters, name, value)
    status = interruptibly(lambda: solver.solve(model, callback), solver.stop_search)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"invalid CP-SAT model: {model.validate()}")
    names: dict[Any, Status] = {
        cp_model.OPTIMAL: "optimal",
        cp_model.FEASIBLE: "feasible",
        cp_model.INFEASIBLE: "infeasible",
    }
    return Answer(names.get(status, "not found"), solver)
