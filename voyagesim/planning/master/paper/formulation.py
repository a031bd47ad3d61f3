"""MIP(k) as published, in plain data that any back end can read."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product
from math import inf
from typing import NamedTuple

from voyagesim.planning.master.problem import GRAMS_PER_T, NO_LIMIT, OPEN, Counts, Problem

Arc = tuple[int, int]


class Column(NamedTuple):
    """A whole-number variable."""

    name: str
    low: int
    high: int


class Row(NamedTuple):
    """low <= the sum of factor x column <= high, where None is no limit."""

    name: str
    factors: dict[int, int]
    low: int | None
    high: int
    in_grams: bool = False

    def in_tonnes(self) -> tuple[float, float, dict[int, float]]:
        """Return low, high and factors at a scale that suits floating-point solvers."""
        scale = GRAMS_PER_T if self.in_grams else 1
        low = -inf if self.low is None else self.low / scale
        return low, self.high / scale, {i: factor / scale for i, factor in self.factors.items()}


@dataclass(frozen=True)
class Program:
    """Minimise the sum of the columns in `objective`."""

    columns: list[Column]
    rows: list[Row]
    objective: range


class Answer(NamedTuple):
    """A back end's solution and bound."""

    values: list[int] | None
    bound: int
    infeasible: bool


class Formulation:
    """The published MIP: x counts boxes, z marks a unit's arcs and y its occupied legs."""

    def __init__(self, problem: Problem, *, relaxed: bool = False) -> None:
        self._problem = problem
        self._units = range(len(problem.units))
        self._arcs: dict[Arc, list[int]] = {}
        for index, batch in enumerate(problem.batches):
            self._arcs.setdefault(batch[:2], []).append(index)
        self._rivals = [] if relaxed else [p for p in combinations(self._arcs, 2) if _clash(*p)]
        self._laden = sorted({leg for arc in self._arcs for leg in range(*arc)})
        self._arc_numbers = {arc: number for number, arc in enumerate(self._arcs)}
        self._first_z = len(self._units) * len(problem.batches)
        self._first_y = self._first_z + len(self._units) * len(self._arcs)

    @property
    def variables(self) -> int:
        return self._first_y + len(self._units) * self._problem.legs

    @property
    def constraints(self) -> int:
        """The number of rows, counted without building them."""
        problem = self._problem
        weighed = sum(unit.grams < NO_LIMIT for unit in problem.units)
        per_leg = 2 * len(self._units) + weighed + len(self._heeling_bays())
        trimmed = sum(window != OPEN for window in problem.trim_grams)
        per_unit = len(self._rivals) + len(self._arcs)
        return (
            len(problem.batches)
            + per_unit * len(self._units)
            + per_leg * len(self._laden)
            + trimmed
        )

    def program(self, fixed: Counts | None = None) -> Program:
        """Build the columns and rows. `fixed` boxes must stay in their units."""
        rules = self._demand(), self._no_mixing(), self._capacity(), self._balance(), self._links()
        return Program(
            columns=list(self._columns(fixed or {})),
            rows=[row for rule in rules for row in rule],
            objective=range(self._first_y, self.variables),
        )

    def counts(self, values: list[int]) -> Counts:
        pairs = product(self._units, range(len(self._problem.batches)))
        return {pair: count for pair in pairs if (count := values[self._x(*pair)])}

    def _x(self, unit: int, batch: int) -> int:
        return unit * len(self._problem.batches) + batch

    def _z(self, unit: int, arc: Arc) -> int:
        return self._first_z + unit * len(self._arcs) + self._arc_numbers[arc]

    def _y(self, unit: int, leg: int) -> int:
        return self._first_y + unit * self._problem.legs + leg

    def _columns(self, fixed: Counts) -> Iterator[Column]:
        for unit, room in enumerate(self._problem.units):
            for index, batch in enumerate(self._problem.batches):
                low = fixed.get((unit, index), 0)
                high = batch.boxes if batch.teu == 1 or room.forties else 0
                yield Column(f"x_{unit}_{index}", low, max(low, high))
        for unit, (origin, destination) in product(self._units, self._arcs):
            yield Column(f"z_{unit}_{origin}_{destination}", 0, 1)
        for unit, leg in product(self._units, range(self._problem.legs)):
            yield Column(f"y_{unit}_{leg}", 0, 1)

    def _demand(self) -> Iterator[Row]:
        for index, batch in enumerate(self._problem.batches):
            factors = {self._x(unit, index): 1 for unit in self._units}
            yield Row(f"demand_{index}", factors, batch.boxes, batch.boxes)

    def _no_mixing(self) -> Iterator[Row]:
        for unit, (number, pair) in product(self._units, enumerate(self._rivals)):
            yield Row(f"apart_{unit}_{number}", {self._z(unit, arc): 1 for arc in pair}, None, 1)

    def _capacity(self) -> Iterator[Row]:
        batches = self._problem.batches
        for leg in self._laden:
            aboard = self._problem.on_leg(leg)
            for unit, room in enumerate(self._problem.units):
                teu = {self._x(unit, index): batches[index].teu for index in aboard}
                yield Row(f"teu_{unit}_{leg}", teu, None, room.teu)
                if room.grams < NO_LIMIT:
                    weight = self._weight([(unit, 1)], aboard)
                    yield Row(f"weight_{unit}_{leg}", weight, None, room.grams, in_grams=True)

    def _balance(self) -> Iterator[Row]:
        problem, limit = self._problem, self._problem.side_grams
        for leg in self._laden:
            aboard = problem.on_leg(leg)
            for bay in self._heeling_bays():
                heel = self._weight(problem.heel_signs(bay), aboard)
                yield Row(f"heel_{bay}_{leg}", heel, -limit, limit, in_grams=True)
            if problem.trim_grams[leg] != OPEN:
                trim = self._weight(problem.trim_signs(), aboard)
                yield Row(f"trim_{leg}", trim, *problem.trim_grams[leg], in_grams=True)

    def _links(self) -> Iterator[Row]:
        """Tie x to z and z to y. Each big M is the least that is plainly enough."""
        for unit, room in enumerate(self._problem.units):
            for arc, batches in self._arcs.items():
                factors = {self._x(unit, index): 1 for index in batches}
                factors[self._z(unit, arc)] = -room.teu
                yield Row(f"uses_{unit}_{arc[0]}_{arc[1]}", factors, None, 0)
            for leg in self._laden:
                factors = {self._z(unit, arc): 1 for arc in self._arcs if leg in range(*arc)}
                factors[self._y(unit, leg)] = -len(factors)
                yield Row(f"occupies_{unit}_{leg}", factors, None, 0)

    def _heeling_bays(self) -> list[int]:
        problem = self._problem
        return [b for b in problem.bays if problem.side_grams < NO_LIMIT and problem.heel_signs(b)]

    def _weight(self, signs: list[tuple[int, int]], aboard: list[int]) -> dict[int, int]:
        batches = self._problem.batches
        return {self._x(unit, i): sign * batches[i].grams for unit, sign in signs for i in aboard}


def _clash(one: Arc, other: Arc) -> bool:
    """Say whether two arcs are on board together and bound for different ports."""
    return one[1] != other[1] and max(one[0], other[0]) < min(one[1], other[1])
