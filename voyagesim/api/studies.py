"""Make a master plan, run a stress test or design a service."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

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
from voyagesim.model.network import one_service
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
    """Make the master plan for a scenario's forecast.

    `solver`, `granularity` (units a bay) and `effort` default to the scenario's `[planner]`.
    `all_levels` solves levels that could be pruned. `relaxed` (destinations may share a unit),
    `backend` and `time_limit_s` (for each level) belong to the solver "paper", and choose it.
    """
    from voyagesim.desk.master import checked_plan
    from voyagesim.planning.master.levels import Request

    loaded = one_service(scenario_of(scenario, overrides), "plan", "use route or run")
    settings = loaded.planner
    for_paper = relaxed or backend is not None or time_limit_s is not None
    request = Request(
        solver=solver or ("paper" if for_paper else settings.solver or "mip"),
        granularity=settings.granularity if granularity is None else granularity,
        all_levels=all_levels,
        effort=effort or settings.effort or "normal",
        relaxed=relaxed,
        backend=backend or Request.backend,
        time_limit_s=Request.time_limit_s if time_limit_s is None else time_limit_s,
    )
    if for_paper and request.solver != "paper":
        raise InputError(
            f"solver: {request.solver} takes no time limit, back end or relaxation; "
            "leave those out, or choose the solver paper"
        )
    return checked_plan(loaded, request)


@takes_numpy
def stress(
    scenario: ScenarioLike | Sequence[ScenarioLike],
    *,
    runs: int,
    seed: int = 0,
    overrides: Overrides = None,
    sweep: Mapping[str, Iterable[object]] | None = None,
    policy: PolicyLike = None,
    policies: Iterable[str | PolicyFactory] = (),
    years: Literal["all"] | Iterable[int] = (),
    workers: int = 1,
    scheduler: str | None = None,
    out: PathLike | None = None,
    progress: Progress | None = None,
) -> Stress:
    """Sail `runs` voyages for each policy at each point of a sweep, all on the same seeds.

    A list of scenarios is compared, and the result's `verdicts` say which is best.
    With `years`, it sails them in each of those years of the gauges' readings, a service all year.
    `overrides` and `sweep` take dotted keys, as `load_scenario` does. With `out`, voyages are
    saved as they end, and the same call resumes. More than one worker needs a `__main__` guard.
    """
    from voyagesim.studies.batch.run import Workers
    from voyagesim.studies.stress.cases import Variants
    from voyagesim.studies.stress.study import run_stress

    if holds_frame(sweep):
        raise InputError("sweep: its values label the results, so give a DataFrame in overrides")
    compared = [each for each in (policy, *several(policies)) if each is not None]
    for each in compared:
        policy_of(each)  # refused now, rather than in every worker
    listed: Sequence[Any] = scenario if isinstance(scenario, list | tuple) else [scenario]
    if not listed:
        raise InputError("scenario: the list is empty; give one or more")
    sources = (file_or_scenario(each, overrides) for each in listed)
    swept = {key: several(values) for key, values in (sweep or {}).items()}
    variants = Variants(
        [(s, own or {}) for s, own in sources], swept, _distinct(compared), _years(years)
    )
    file = path_of("out", out) if out else None
    crew = Workers(workers, scheduler, progress).for_policies(compared)
    return run_stress(variants, runs, seed, file, crew)


@takes_numpy
def design(
    scenario: ScenarioLike,
    *,
    service: str | None = None,
    ships: Iterable[int] = (),
    vessels: Iterable[str] | Mapping[str, float | None] = (),
    speeds_kmh: Iterable[float] = (),
    intervals_days: Iterable[float] = (),
    booking_levels: Iterable[float] = (),
    skips: Iterable[str | Sequence[str]] = (),
    days: float | None = None,
    years: Literal["all"] | Iterable[int] = (),
    least_punctuality: float = 0.8,
    runs: int | None = None,
    seed: int = 0,
    policy: PolicyLike = None,
    overrides: Overrides = None,
    workers: int = 1,
    scheduler: str | None = None,
    out: PathLike | None = None,
    progress: Progress | None = None,
) -> Design:
    """Sail every combination of the choices for `runs` seasons of `days`, and rank them.

    In a network, the choices are those of the named `service`.
    With `years`, it sails so many in each of those years of the gauges' readings.
    A vessel is a preset or a scenario's file; in a mapping it has its hire for a day. Each of
    `skips` is a port, or several, to leave out. With `out`, seasons are saved as they end, and
    the same call resumes. More than one worker needs a `__main__` guard.
    """
    from voyagesim.studies.batch.run import Workers
    from voyagesim.studies.design.candidates import Choices
    from voyagesim.studies.design.study import run_design

    built_in, custom = policy_of(policy)
    loaded = scenario_of(scenario, overrides)
    loaded = loaded.with_planner(policy=built_in or "rolling") if policy else loaded
    choices = Choices(
        _distinct(ships),
        vessels if isinstance(vessels, Mapping) else dict.fromkeys(map(str, several(vessels))),
        _distinct(speeds_kmh),
        _distinct(intervals_days),
        _distinct(booking_levels),
        _distinct(tuple(several(ports)) for ports in several(skips) if ports),
        custom,
        service,
        _years(years),
    )
    file = path_of("out", out) if out else None
    crew = Workers(workers, scheduler, progress).for_policies([custom])
    return run_design(loaded, choices, days, least_punctuality, runs, seed, file, crew)


def _years(years: object) -> Literal["all"] | list[int]:
    return "all" if isinstance(years, str) and years == "all" else _distinct(years)


def _distinct(values: object) -> list[Any]:
    return list(dict.fromkeys(several(values)))
