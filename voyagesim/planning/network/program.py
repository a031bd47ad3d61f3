"""The linear program over the paths found so far: a row for each demand and each leg's room."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.or_tools import interruptibly
from voyagesim.planning.common.program import pywraplp
from voyagesim.planning.network.paths import Floats, Paths
from voyagesim.planning.network.problem import Path, Problem

# With no presolve, GLOP starts from its last basis.
_GLOP = "use_preprocessing: false allow_simplex_algorithm_change: true"
_QUICK_PATHS = 500  # a smaller program is solved at once, so it gets no thread


class PathProgram:
    """Maximises the gain of the boxes on its paths. `room` is a week's, by kind and by leg."""

    def __init__(
        self, problem: Problem, paths: Paths, room: Floats, gain: Callable[[Path], float]
    ) -> None:
        self._demands, self._paths, self._room, self._gain = problem.demands, paths, room, gain
        solver = self._solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString(_GLOP)
        solver.Objective().SetMaximization()
        self._booked = [solver.Constraint(-np.inf, demand.boxes) for demand in problem.demands]
        self._limits = {
            (kind, leg): solver.Constraint(-np.inf, room[kind, leg])
            for kind, leg in np.argwhere(np.isfinite(room)).tolist()
        }
        self.columns: dict[Path, pywraplp.Variable] = {}

    def add(self, paths: Iterable[Path]) -> int:
        """Add those paths that are new, and count them."""
        before, objective = len(self.columns), self._solver.Objective()
        for path in (path for path in paths if path not in self.columns):
            boxes = self.columns[path] = self._solver.NumVar(0, np.inf, "")
            objective.SetCoefficient(boxes, self._gain(path))
            self._booked[path.demand].SetCoefficient(boxes, 1)
            legs = self._paths.legs_of(path)
            for kind, use in enumerate(self._demands[path.demand].use):
                for leg in legs if use else ():
                    if row := self._limits.get((kind, leg)):
                        row.SetCoefficient(boxes, use)
        return len(self.columns) - before

    def use_up(self, demands: NDArray[np.bool_], room: NDArray[np.bool_]) -> None:
        """Require that these demands are served in full, and that this room is all taken."""
        rows = [row for row, is_used in zip(self._booked, demands, strict=True) if is_used]
        for row in rows + [row for place, row in self._limits.items() if room[place]]:
            row.SetLb(row.ub())

    def widen(self, more: Floats) -> None:
        """Give each leg so much more room than it began with."""
        for place, row in self._limits.items():
            row.SetUb(self._room[place] + more[place])

    def solve(self) -> float:
        solver = self._solver
        is_quick = len(self.columns) < _QUICK_PATHS
        status = solver.Solve() if is_quick else interruptibly(solver.Solve, solver.InterruptSolve)
        if status != solver.OPTIMAL:
            raise RuntimeError(f"OR-Tools: GLOP ended with status {status}")
        return float(solver.Objective().Value())

    def duals(self) -> tuple[Floats, Floats]:
        """The shadow price of a box of each demand, and that of each leg's room."""
        room = np.zeros_like(self._room)
        for place, row in self._limits.items():
            room[place] = row.dual_value()
        return np.array([row.dual_value() for row in self._booked]), room

    def boxes(self) -> dict[Path, float]:
        return {path: boxes.solution_value() for path, boxes in self.columns.items()}
