"""A master plan: the whole forecast in units of adjacent stacks, at each granularity."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from typing import Literal, NamedTuple

from voyagesim.model.scenario import Scenario
from voyagesim.model.settings import Solver
from voyagesim.model.viewable import Viewable

Backend = Literal["cp-sat", "scip", "highs", "cbc"]
Status = Literal["optimal", "feasible", "infeasible", "not found", "pruned", "skipped"]
Limit = Literal["slots", "stack weight", "units", "side difference", "trim", "balance"]


class Kind(NamedTuple):
    """Boxes that a master plan cannot tell apart. Origin and destination are call indices."""

    origin: int
    destination: int
    size: int
    weight_t: float


@dataclass(frozen=True, slots=True)
class Assignment:
    bay: int  # from 0 at the bow
    unit: int  # from 0 at the port side
    kind: Kind
    count: int


@dataclass(frozen=True, slots=True)
class Obstacle:
    """A limit that prevents a plan. Leg i leaves call i."""

    leg: int
    limit: Limit
    detail: str


@dataclass(frozen=True, slots=True)
class LevelPlan:
    """One granularity. `bound` and `occupied` are units summed over legs."""

    widths: tuple[tuple[int, ...], ...]  # stacks in each unit of each bay
    legs: int
    variables: int  # of the published formulation, as are the constraints
    constraints: int
    status: Status
    bound: int
    seconds: float = 0.0
    occupied: int | None = None
    assignment: tuple[Assignment, ...] | None = field(default=None, repr=False)
    obstacle: Obstacle | None = None

    @property
    def units_per_bay(self) -> int:
        return max(map(len, self.widths))

    @property
    def units(self) -> int:
        return sum(map(len, self.widths))

    @property
    def occupancy(self) -> Fraction | None:
        """The mean share of units occupied, which is the published objective."""
        return None if self.occupied is None else Fraction(self.occupied, self.units * self.legs)

    @property
    def least_occupancy(self) -> Fraction:
        return Fraction(self.bound, self.units * self.legs)

    @property
    def footprint(self) -> Fraction | None:
        """The share of stacks used, with each unit as wide as the widest. Levels compete on it.

        It is the occupancy where units are equal. Where they are not, occupancy flatters a plan
        that fills the wide units and leaves the narrow ones.
        """
        return None if self.occupied is None else self._share_of_stacks(self.occupied)

    @property
    def least_footprint(self) -> Fraction:
        return self._share_of_stacks(self.bound)

    @property
    def gap(self) -> float | None:
        return None if self.occupied is None else _gap(self.occupied, self.bound)

    def _share_of_stacks(self, units: int) -> Fraction:
        widest, stacks = max(map(max, self.widths)), sum(map(sum, self.widths))
        return Fraction(units * widest, stacks * self.legs)


@dataclass(frozen=True, slots=True)
class LegLoad:
    """One leg of a plan, as the checker measured it."""

    teu: int
    weight_t: float
    occupied: int
    side_differences_t: tuple[float, ...]  # starboard less port, for each bay
    trim_t: float  # aft less fore


@dataclass(frozen=True)
class MasterPlan(Viewable):
    scenario: Scenario
    solver: Solver
    relaxed: bool  # destinations may share a unit
    levels: tuple[LevelPlan, ...]  # coarsest first
    seconds: float  # without imports, compiling and checking
    notes: tuple[str, ...] = ()  # how the scenario was fitted to the published model
    legs: tuple[LegLoad, ...] = ()  # of the best level
    violations: tuple[str, ...] = ()  # found by the checker, at any level

    @property
    def ports(self) -> tuple[str, ...]:
        return ports_of(self.scenario)

    @property
    def best(self) -> LevelPlan | None:
        """The level with the smallest footprint, or the finest of those that tie."""
        planned = [level for level in reversed(self.levels) if level.assignment is not None]
        return min(planned, key=lambda level: level.footprint or 0, default=None)

    @property
    def least_occupancy(self) -> Fraction:
        """The lowest bound of any level that may have a plan, in the best level's units."""
        best = self.best
        if best and best.occupancy and best.footprint:
            return self.least_footprint * best.occupancy / best.footprint
        return min((level.least_occupancy for level in self._open_levels()), default=Fraction(1))

    @property
    def least_footprint(self) -> Fraction:
        return min((level.least_footprint for level in self._open_levels()), default=Fraction(1))

    @property
    def gap(self) -> float | None:
        return None if self.best is None else _gap(self.best.footprint or 0, self.least_footprint)

    @property
    def status(self) -> Status:
        if self.best is None:
            return "not found" if self._open_levels() else "infeasible"
        return "feasible" if self.gap else "optimal"

    def __repr__(self) -> str:
        found = ""
        if best := self.best:
            found = f", {best.units_per_bay} units a bay, {float(best.occupancy or 0):.2%} occupied"
        return f"<MasterPlan {self.scenario.name!r}: {self.status}{found}>"

    def _open_levels(self) -> list[LevelPlan]:
        return [level for level in self.levels if level.status not in ("infeasible", "skipped")]


def forecast_of(scenario: Scenario) -> Counter[Kind]:
    """The boxes that a master plan must carry on one pass along the route."""
    boxes: Counter[Kind] = Counter()
    scenario = scenario.mean_sailing()
    for line, (origin, destination) in zip(scenario.cargo, scenario.arcs, strict=True):
        boxes[Kind(origin, destination, line.size, line.weight_t)] += line.count
    for box in scenario.on_board:
        if destination := scenario.first_call_at(box.destination):
            boxes[Kind(0, destination, box.size, box.weight_t)] += 1
    return +boxes


def ports_of(scenario: Scenario) -> tuple[str, ...]:
    """The calls of a master plan. A rotation runs on until one cycle's cargo is delivered."""
    ports = tuple(call.port for call in scenario.loop)
    if not scenario.service:
        return ports
    last = max([len(ports), *(kind.destination for kind in forecast_of(scenario))])
    return (ports * 2)[: last + 1]


def simplifications(scenario: Scenario) -> tuple[str, ...]:
    """Notes on the parts of a scenario that the published model leaves out."""
    vessel = scenario.vessel
    notes = {
        "One ship starts empty and carries one cycle's cargo until all of it is delivered.": (
            scenario.service
        ),
        "The cargo is that of an average sailing of the history.": scenario.history().weeks,
        "Boxes on board are placed afresh, as if loaded at the first call.": scenario.on_board,
        "Draft, stability and the hull's other limits are not applied.": vessel.hull,
        "Stack heights are not applied.": any(s.height_m < inf for s in vessel.stacks),
        "Reefer plugs are not applied.": any(line.reefer for line in scenario.cargo),
        "The rules for dangerous goods and overhangs are not applied.": any(
            line.imdg or line.over_height_m or line.over_width_m for line in scenario.cargo
        ),
        "Pins are not kept: the plan gives no slots.": any(line.slot for line in scenario.cargo),
    }
    return tuple(note for note, applies in notes.items() if applies)


def unequal_units(levels: tuple[LevelPlan, ...]) -> tuple[str, ...]:
    """Notes that explain why a level with a lower occupancy may not be chosen."""
    rivals = [level for level in levels if level.status not in ("infeasible", "skipped")]
    return tuple(
        f"At {level.units_per_bay} a bay the units are unequal, so each counts as the widest: "
        f"that level competes with {float(level.footprint or level.least_footprint):.2%} "
        f"of the stacks{'' if level.footprint else ' at best'}."
        for level in rivals
        if len(rivals) > 1 and level.least_footprint != level.least_occupancy
    )


def _gap(found: Fraction | int, bound: Fraction | int) -> float:
    return float((found - bound) / found) if found else 0.0
