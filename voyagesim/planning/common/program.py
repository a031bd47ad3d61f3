"""A linear program to be maximised, and the door to OR-Tools' GLOP and SCIP."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from voyagesim.planning.common.or_tools import explained_import, interruptibly

with explained_import():
    from ortools.linear_solver import linear_solver_pb2 as protos
    from ortools.linear_solver import pywraplp as pywraplp
    from ortools.linear_solver.python.model_builder_helper import ModelSolverHelper

Columns = NDArray[np.int64]
Values = NDArray[np.float64]

# SCIP's aids for hard models cost more than they save on these, and it must leave Ctrl-C alone.
_SCIP = """
misc/catchctrlc = FALSE
presolving/maxrestarts = 0
separating/maxroundsroot = 3
separating/maxrounds = 0
limits/totalnodes = {nodes}
"""
# The last three lines restore its own defaults, which OR-Tools would change.
_SCIP_GAP = """
limits/absgap = {gap}
limits/gap = 0
numerics/feastol = 1e-6
numerics/dualfeastol = 1e-7
"""
_GLOP = "use_preprocessing: false"
_WARM_GLOP = f"{_GLOP} use_dual_simplex: true allow_simplex_algorithm_change: true"
_QUICK_LP_BYTES = 50_000  # GLOP solves a smaller request at once, so it gets no thread


class Answer(NamedTuple):
    values: Values | None  # None if there is no solution, or none was found
    bound: float
    is_proven: bool


class Program:
    def __init__(self) -> None:
        self._request = protos.MPModelRequest()
        self._model = self._request.model
        self._model.maximize = True

    @property
    def size(self) -> int:
        return len(self._model.variable)

    def add_columns(self, most: ArrayLike, gain: ArrayLike, least: ArrayLike = 0.0) -> Columns:
        first, add = self.size, self._model.variable.add
        figures = np.empty((3, np.size(most)))
        figures[0], figures[1], figures[2] = least, most, gain
        for low, high, factor in figures.T.tolist():
            add(lower_bound=low, upper_bound=high, objective_coefficient=factor)
        return np.arange(first, self.size)

    def add_row(
        self, columns: Columns, factors: ArrayLike, least: float = -math.inf, most: float = math.inf
    ) -> None:
        factors = np.asarray(factors)
        used = factors != 0
        self._model.constraint.add(
            lower_bound=least,
            upper_bound=most,
            var_index=columns[used].tolist(),
            coefficient=factors[used].tolist(),
        )

    def add_rows(
        self,
        columns: Columns,
        factors: ArrayLike,
        least: ArrayLike,
        most: ArrayLike,
        price: float = math.inf,
    ) -> None:
        """Add a row for each row of `factors` that is not all zeros.

        With a `price`, a row's sum may leave its range, at that price for each unit outside it.
        """
        factors = np.asarray(factors, float)
        row, column = np.nonzero(factors)
        indices, values = columns[column].tolist(), factors[row, column].tolist()
        ranges = np.empty((len(factors), 2))
        ranges[:, 0], ranges[:, 1] = least, most
        edges = pairwise(np.searchsorted(row, np.arange(len(factors) + 1)).tolist())
        variables, add_row = self._model.variable, self._model.constraint.add
        for (first, stop), (low, high) in zip(edges, ranges.tolist(), strict=True):
            if first == stop:
                continue
            index, factor = indices[first:stop], values[first:stop]
            for sign, limit in ((1, low), (-1, high)) if price < math.inf else ():
                if math.isfinite(limit):
                    index.append(len(variables))
                    factor.append(sign)
                    variables.add(lower_bound=0, objective_coefficient=-price)
            add_row(lower_bound=low, upper_bound=high, var_index=index, coefficient=factor)

    def set_gains(self, columns: Columns, gains: Values) -> None:
        for column, gain in zip(columns.tolist(), gains.tolist(), strict=True):
            self._model.variable[column].objective_coefficient = gain

    def repriced(self, columns: Columns) -> Callable[[Values], Values]:
        """Make a function that solves the relaxation for new gains of these columns.

        Each solve starts from the basis of the last, so a series costs little more than its first.
        """
        solver, response = self._loaded("GLOP"), protos.MPSolutionResponse()
        solver.SetSolverSpecificParametersAsString(_WARM_GLOP)
        variables = [solver.variable(column) for column in columns.tolist()]
        set_gain = solver.Objective().SetCoefficient
        is_quick = self._request.ByteSize() < _QUICK_LP_BYTES

        def solve(gains: Values) -> Values:
            for variable, gain in zip(variables, gains.tolist(), strict=True):
                set_gain(variable, gain)
            solver.Solve() if is_quick else interruptibly(solver.Solve, solver.InterruptSolve)
            solver.FillSolutionResponseProto(response)
            if (values := _values(response)) is None:
                raise RuntimeError("OR-Tools: GLOP found no solution")
            return values[columns]

        return solve

    def solve_relaxed(self) -> Answer:
        self._request.solver_type = self._request.GLOP_LINEAR_PROGRAMMING
        self._request.solver_specific_parameters = _GLOP
        solver, request = ModelSolverHelper(""), self._request.SerializeToString()
        solve = partial(solver.solve_serialized_request, request)
        is_quick = len(request) < _QUICK_LP_BYTES
        response = protos.MPSolutionResponse.FromString(
            solve() if is_quick else interruptibly(solve, solver.interrupt_solve)
        )
        is_proven = response.status == protos.MPSOLVER_OPTIMAL
        return Answer(_values(response), response.objective_value, is_proven)

    def solve(
        self, whole: Iterable[int], nodes: int, gap: float, hint: Mapping[int, float] | None = None
    ) -> Answer:
        """Solve with some columns in whole numbers, to within `gap` or until `nodes` are spent."""
        for column in whole:
            self._model.variable[column].is_integer = True
        # Given a whole request, as GLOP is, SCIP could not be stopped.
        solver, response = self._loaded("SCIP"), protos.MPSolutionResponse()
        if hint:
            solver.SetHint([solver.variable(int(column)) for column in hint], [*hint.values()])
        run_scip(solver, nodes, _SCIP_GAP.format(gap=gap))
        solver.FillSolutionResponseProto(response)
        values = _values(response)
        bound = math.inf if values is None else response.best_objective_bound
        return Answer(values, bound, values is not None and bound - response.objective_value <= gap)

    def _loaded(self, name: str) -> Any:
        solver = pywraplp.Solver.CreateSolver(name)
        if fault := solver.LoadModelFromProto(self._model):
            raise RuntimeError(f"OR-Tools: {fault}")
        return solver


def run_scip(solver: pywraplp.Solver, nodes: int, parameters: str = "") -> int:
    """Solve until `nodes` are spent or Ctrl-C comes, and return the solver's status."""
    solver.SetSolverSpecificParametersAsString(_SCIP.format(nodes=nodes) + parameters)
    return int(interruptibly(solver.Solve, solver.InterruptSolve))


def _values(response: protos.MPSolutionResponse) -> Values | None:
    if response.status in (protos.MPSOLVER_OPTIMAL, protos.MPSOLVER_FEASIBLE):
        return np.array(response.variable_value)
    if response.status in (protos.MPSOLVER_INFEASIBLE, protos.MPSOLVER_NOT_SOLVED):
        return None
    raise RuntimeError(f"OR-Tools: {protos.MPSolverResponseStatus.Name(response.status)}")
