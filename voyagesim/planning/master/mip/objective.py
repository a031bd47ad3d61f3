"""Units occupied, summed over legs."""

from voyagesim.planning.common.cpsat import cp_model
from voyagesim.planning.master.mip.variables import Variables


def add_objective(model: cp_model.CpModel, variables: Variables, bound: int) -> None:
    flags = [flag for units in variables.holds.values() for flag in units]
    model.minimize(cp_model.LinearExpr.sum(flags))
    # Stated as the objective's domain, the bound ends the solve as soon as a plan meets it.
    model.proto.objective.domain.extend([bound, max(bound, len(flags))])
