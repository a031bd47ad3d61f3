"""Look beyond one voyage: the master plan, a stress test and a design."""

from collections.abc import Iterable, Mapping, Sequence

from voyagesim.api.sources import (
    Overrides,
    PathLike,
    PolicyLike,
    ScenarioLike,
    file_or_scenario,
    holds_frame,
    path_of,
    policy_of,
    scenario_of,
)
from voyagesim.api.values import several, takes_numpy
from voyagesim.model.decision import PolicyFactory
from voyagesim.model.errors import InputError
from voyagesim.model.results.design import Design
from voyagesim.model.results.master import Backend, MasterPlan
from voyagesim.model.results.stress import Stress
from voyagesim.model.settings import Effort, Solver
from voyagesim.simulation.fleet import Progress


@takes_numpy
def plan(
    scenario: ScenarioLike,
    *,
    solver: Solver | None = None,
    granularity: int | None = None,
    all_levels: bool = False,
    effort: Effort | None = None,
    relaxed: bool = False,
    backend: Backend | None = None,
    time_limit_s: float | None = None,
    overrides: Overrides = None,
) -> MasterPlan:
    """The master plan for a scenario's forecast.

    `solver`, `granularity` (units a bay) and `effort` default to the scenario's `[planner]`.
    `all_levels` solves levels that could be pruned. `relaxed` (destinations may share a unit),
    `backend` and `time_limit_s` (for each level) belong to the solver "paper", and choose it.
    """
    from voyagesim.desk.master import plan

    return plan(
        scenario_of(scenario, overrides),
        solver=solver,
        granularity=granularity,
        all_levels=all_levels,
        effort=effort,
        relaxed=relaxed,
        backend=backend,
        time_limit_s=time_limit_s,
    )


@takes_numpy
def stress(
    scenario: ScenarioLike,
    *,
    runs: int,
    seed: int = 0,
    overrides: Overrides = None,
    sweep: Mapping[str, Iterable[object]] | None = None,
    policy: PolicyLike = None,
    policies: Iterable[str | PolicyFactory] = (),
    workers: int = 1,
    scheduler: str | None = None,
    out: PathLike | None = None,
    progress: Progress | None = None,
) -> Stress:
    """Sail `runs` voyages for each policy at each point of a sweep, all on the same seeds.

    `overrides` and `sweep` take dotted keys, as `load_scenario` does. With `out`, voyages are
    saved as they end, and the same call resumes. More than one worker needs a `__main__` guard.
    """
    from voyagesim.studies.stress.study import stress

    if holds_frame(sweep):
        raise InputError("sweep: its values label the results, so give a DataFrame in overrides")
    compared = [each for each in (policy, *several(policies)) if each is not None]
    for each in compared:
        policy_of(each)  # refused now, rather than in every worker
    source, overrides = file_or_scenario(scenario, overrides)
    return stress(
        source,
        runs=runs,
        seed=seed,
        overrides=overrides,
        sweep={key: several(values) for key, values in (sweep or {}).items()},
        policies=compared,
        workers=workers,
        scheduler=scheduler,
        out=path_of("out", out) if out else None,
        progress=progress,
    )


@takes_numpy
def design(
    scenario: ScenarioLike,
    *,
    ships: Iterable[int] = (),
    vessels: Iterable[str] | Mapping[str, float | None] = (),
    speeds_kmh: Iterable[float] = (),
    intervals_days: Iterable[float] = (),
    booking_levels: Iterable[float] = (),
    skips: Iterable[str | Sequence[str]] = (),
    days: float | None = None,
    least_punctuality: float = 0.8,
    runs: int | None = None,
    seed: int = 0,
    policy: str | None = None,
    overrides: Overrides = None,
    workers: int = 1,
    scheduler: str | None = None,
    out: PathLike | None = None,
    progress: Progress | None = None,
) -> Design:
    """Sail every combination of the choices for `runs` seasons of `days`, and rank them.

    A vessel is a preset or a scenario's file; in a mapping it has its hire for a day. Each of
    `skips` is a port, or several, to leave out. With `out`, seasons are saved as they end, and
    the same call resumes. More than one worker needs a `__main__` guard.
    """
    from voyagesim.studies.design.study import design

    if policy_of(policy)[1]:
        raise InputError("policy: a design sails only the built-in ones; give the name of one")
    loaded = scenario_of(scenario, overrides)
    return design(
        loaded.with_planner(policy=policy) if policy else loaded,
        ships=several(ships),
        vessels=vessels if isinstance(vessels, Mapping) else several(vessels),
        speeds_kmh=several(speeds_kmh),
        intervals_days=several(intervals_days),
        booking_levels=several(booking_levels),
        skips=several(skips),
        days=days,
        least_punctuality=least_punctuality,
        runs=runs,
        seed=seed,
        workers=workers,
        scheduler=scheduler,
        out=path_of("out", out) if out else None,
        progress=progress,
    )
