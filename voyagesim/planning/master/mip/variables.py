"""Box counts, and one flag for each unit, leg and destination."""

from collections.abc import Iterable

from voyagesim.planning.common.cpsat import cp_model
from voyagesim.planning.master.problem import Counts, Problem


class Variables:
    """The model's variables for `legs`, which are all the legs, or some for a relaxation."""

    def __init__(self, model: cp_model.CpModel, problem: Problem, legs: range) -> None:
        self.problem = problem
        self.legs = legs
        self.aboard = {key: batches for key, batches in problem.aboard.items() if key[0] in legs}
        self.boxes = [  # [unit][batch]
            [model.new_int_var(0, unit.most(batch), "") for batch in problem.batches]
            for unit in problem.units
        ]
        self.holds: dict[tuple[int, int], list[cp_model.IntVar]] = {}  # [leg, destination][unit]
        self.loadings: list[tuple[int, int]] = []  # the keys of `holds` that have new flags
        for (leg, destination), batches in self.aboard.items():
            if batches == self.aboard.get((leg - 1, destination)):
                self.holds[leg, destination] = self.holds[leg - 1, destination]
            else:
                self.holds[leg, destination] = [model.new_bool_var("") for _ in problem.units]
                self.loadings.append((leg, destination))

    def total(
        self, signs: Iterable[tuple[int, int]], amounts: dict[int, int]
    ) -> cp_model.LinearExpr:
        """Sum an amount per box of some batches over some units, each with its sign."""
        terms: list[cp_model.IntVar] = []
        factors: list[int] = []
        for unit, sign in signs:
            terms += map(self.boxes[unit].__getitem__, amounts)
            factors += amounts.values() if sign > 0 else [-each for each in amounts.values()]
        return cp_model.LinearExpr.weighted_sum(terms, factors)

    def hint(self, model: cp_model.CpModel, counts: Counts) -> None:
        """Give CP-SAT a plan as a value for every variable, so that it has only to check them."""
        values = [0] * len(model.proto.variables)
        for (unit, batch), count in counts.items():
            values[self.boxes[unit][batch].index] = count
        for unit, leg, destination in self.problem.holdings(counts):
            if leg in self.legs:
                values[self.holds[leg, destination][unit].index] = 1
        model.proto.solution_hint.vars.extend(range(len(values)))
        model.proto.solution_hint.values.extend(values)

    def read(self, solver: cp_model.CpSolver) -> Counts:
        values = list(solver.response_proto.solution)
        return {
            (unit, batch): count
            for unit, row in enumerate(self.boxes)
            for batch, variable in enumerate(row)
            if (count := values[variable.index])
        }
