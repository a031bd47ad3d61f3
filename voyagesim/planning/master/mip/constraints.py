"""The published rules, with flags for destinations in place of big-M links."""

from voyagesim.planning.common.cpsat import cp_model
from voyagesim.planning.master.mip.variables import Variables
from voyagesim.planning.master.problem import NO_LIMIT, Needs


def add_constraints(model: cp_model.CpModel, variables: Variables, needs: Needs) -> None:
    _every_box_is_assigned(model, variables)
    _cargo_fits_the_units_that_hold_it(model, variables)
    _cargo_stays_until_its_port(model, variables)
    _one_destination_a_unit(model, variables)
    _the_ship_is_balanced(model, variables)
    _counting_holds(model, variables, needs)


def _every_box_is_assigned(model: cp_model.CpModel, variables: Variables) -> None:
    columns = zip(*variables.boxes, strict=True)
    for batch, column in zip(variables.problem.batches, columns, strict=True):
        model.add(cp_model.LinearExpr.sum(column) == batch.boxes)


def _cargo_fits_the_units_that_hold_it(model: cp_model.CpModel, variables: Variables) -> None:
    problem = variables.problem
    for key in variables.loadings:
        teu = {index: problem.batches[index].teu for index in variables.aboard[key]}
        grams = {index: problem.batches[index].grams for index in teu}
        heaviest_per_teu = max(grams[index] / teu[index] for index in teu)
        for index, (unit, holds) in enumerate(
            zip(problem.units, variables.holds[key], strict=True)
        ):
            model.add(variables.total([(index, 1)], teu) <= unit.teu * holds)
            if unit.teu * heaviest_per_teu >= unit.grams:
                model.add(variables.total([(index, 1)], grams) <= unit.grams * holds)


def _cargo_stays_until_its_port(model: cp_model.CpModel, variables: Variables) -> None:
    for leg, destination in variables.loadings:
        if earlier := variables.holds.get((leg - 1, destination)):
            for before, after in zip(earlier, variables.holds[leg, destination], strict=True):
                model.add_implication(before, after)


def _one_destination_a_unit(model: cp_model.CpModel, variables: Variables) -> None:
    for leg in variables.legs:
        rivals = [flags for key, flags in variables.holds.items() if key[0] == leg]
        for flags in zip(*rivals, strict=True):
            model.add_at_most_one(flags)


def _the_ship_is_balanced(model: cp_model.CpModel, variables: Variables) -> None:
    problem = variables.problem
    for leg in variables.legs:
        grams = {index: problem.batches[index].grams for index in problem.on_leg(leg)}
        if problem.side_grams < NO_LIMIT:
            for bay in problem.bays:
                heel = variables.total(problem.heel_signs(bay), grams)
                model.add_linear_constraint(heel, -problem.side_grams, problem.side_grams)
        low, high = problem.trim_grams[leg]
        if high - low < NO_LIMIT:
            model.add_linear_constraint(variables.total(problem.trim_signs(), grams), low, high)


def _counting_holds(model: cp_model.CpModel, variables: Variables, needs: Needs) -> None:
    """Give each destination the units that it needs. This tightens the linear relaxation."""
    for key in variables.loadings:
        model.add(cp_model.LinearExpr.sum(variables.holds[key]) >= needs.by_destination[key])
