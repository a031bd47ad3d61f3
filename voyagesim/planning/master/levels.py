"""The granularity heuristic: solve the levels that could win, most promising first."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from typing import Literal

from voyagesim.model.results.master import (
    Assignment,
    Backend,
    Kind,
    LevelPlan,
    MasterPlan,
    Status,
    forecast_of,
    ports_of,
)
from voyagesim.model.scenario import Scenario
from voyagesim.model.settings import Effort, Solver
from voyagesim.planning.common.granularity import Level, level_with, levels
from voyagesim.planning.master.bounds.counting import count_needs, pooled_needs
from voyagesim.planning.master.bounds.obstacles import counted_obstacle
from voyagesim.planning.master.paper.formulation import Formulation
from voyagesim.planning.master.problem import Batch, Counts, Needs, Problem, grams, problem_of
from voyagesim.planning.master.settings import EFFORTS
from voyagesim.planning.master.solution import Solution

Solve = Callable[[Problem, Needs], tuple[Solution, float]]  # with the seconds taken


@dataclass(frozen=True)
class Request:
    solver: Solver
    granularity: int | None = None
    all_levels: bool = False
    effort: Effort = "normal"
    # For the published MIP only:
    relaxed: bool = False
    backend: Backend = "cp-sat"
    time_limit_s: float = 30.0  # for each level
    enough: int = 0  # a plan that occupies no more units than this ends the solve


def solve_levels(scenario: Scenario, request: Request) -> MasterPlan:
    """Plan at each granularity that could win. The caller must have the result checked."""
    solve = _load_solver(request)
    began = time.perf_counter()
    stages = _stages(scenario, request)
    seconds = time.perf_counter() - began
    prunes = not request.all_levels and request.solver != "paper"
    best: Fraction | None = None
    for stage in sorted(stages, key=lambda stage: (stage.plan.least_footprint, -stage.plan.units)):
        if stage.plan.status != "not found":
            continue
        if prunes and best is not None and stage.plan.least_footprint >= best:
            stage.plan = replace(stage.plan, status="pruned")
            continue
        stage.solve(solve)
        seconds += stage.plan.seconds
        if (footprint := stage.plan.footprint) is not None:
            best = footprint if best is None else min(best, footprint)
    plans = tuple(stage.plan for stage in stages)
    return MasterPlan(scenario, request.solver, request.relaxed, plans, seconds)


def export(scenario: Scenario, request: Request, form: Literal["mps", "lp"]) -> str:
    """Write the published model as text, at the level asked for or else the finest."""
    from voyagesim.planning.master.baseline import published_text

    wanted = [stage for stage in _stages(scenario, request) if stage.plan.status != "skipped"]
    return published_text(wanted[-1].problem, form, request.relaxed)


class _Stage:
    """One granularity, with its problem and what is known of its plan so far."""

    def __init__(
        self, level: Level, problem: Problem, kinds: list[Kind], relaxed: bool, wanted: bool
    ) -> None:
        self.problem = problem
        self._level = level
        self._kinds = kinds
        self._needs = pooled_needs(problem) if relaxed else count_needs(problem)
        obstacle = counted_obstacle(problem, self._needs) if wanted else None
        published = Formulation(problem, relaxed=relaxed)
        bays = groupby(level.units, lambda unit: unit.bay_index)
        self.plan = LevelPlan(
            widths=tuple(tuple(len(unit.stacks) for unit in bay) for _, bay in bays),
            legs=problem.legs,
            variables=published.variables,
            constraints=published.constraints,
            status="infeasible" if obstacle else "not found" if wanted else "skipped",
            bound=self._needs.total,
            obstacle=obstacle,
        )

    def solve(self, solve: Solve) -> None:
        solution, seconds = (
            solve(self.problem, self._needs) if self._kinds else (Solution(0, {}), 0.0)
        )
        began = time.perf_counter()
        plan = replace(self.plan, bound=solution.bound, obstacle=solution.obstacle)
        status: Status = "infeasible" if solution.infeasible else "not found"
        if solution.counts is not None:
            occupied = self.problem.occupied(solution.counts)
            status = "optimal" if occupied == solution.bound else "feasible"
            plan = replace(plan, occupied=occupied, assignment=self._assignment(solution.counts))
        self.plan = replace(plan, status=status, seconds=seconds + time.perf_counter() - began)

    def _assignment(self, counts: Counts) -> tuple[Assignment, ...]:
        units = self._level.units
        return tuple(
            Assignment(units[unit].bay_index, units[unit].index, self._kinds[batch], count)
            for (unit, batch), count in sorted(counts.items())
        )


def _stages(scenario: Scenario, request: Request) -> list[_Stage]:
    vessel, forecast = scenario.vessel, forecast_of(scenario)
    forced = None if request.granularity is None else level_with(vessel, request.granularity)
    kinds, legs = sorted(forecast), len(ports_of(scenario)) - 1
    batches = [
        Batch(*kind[:2], kind.size // 20, max(1, grams(kind.weight_t)), forecast[kind])
        for kind in kinds
    ]
    return [
        _Stage(
            level,
            problem_of(vessel, level, batches, legs),
            kinds,
            request.relaxed,
            wanted=forced in (None, level),
        )
        for level in levels(vessel)
    ]


def _load_solver(request: Request) -> Solve:
    """Import and compile what the chosen solver needs, before any clock starts."""
    if request.solver == "paper":
        from voyagesim.planning.master.baseline import solve_published

        asked = request.backend, request.time_limit_s, request.relaxed, request.enough
        return lambda problem, needs: solve_published(problem, needs, *asked)
    from voyagesim.planning.master.search.search import search, warm_up

    warm_up()
    if request.solver == "mip":
        from voyagesim.planning.master.refine import refine
    effort = EFFORTS[request.effort]

    def solve(problem: Problem, needs: Needs) -> tuple[Solution, float]:
        began = time.perf_counter()
        solution = search(problem, needs, effort)
        if request.solver == "mip":
            solution = refine(problem, needs, solution, effort)
        return solution, time.perf_counter() - began

    return solve
