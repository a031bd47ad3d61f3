"""Our solvers beside the published MIP, on the same problems in the same run."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from statistics import fmean
from typing import Any

from voyagesim.bench.cases import Case
from voyagesim.bench.measure import machine, measured
from voyagesim.desk.master import checked_plan, validate
from voyagesim.model.errors import InputError
from voyagesim.model.results.master import Backend, MasterPlan, Status, forecast_of
from voyagesim.model.settings import Solver
from voyagesim.planning.common.granularity import levels
from voyagesim.planning.master.levels import Request


@dataclass(frozen=True, slots=True)
class Trial:
    instance: str
    boxes: int
    solver: Solver
    status: Status
    units_per_bay: int | None
    occupancy: float | None
    gap: float | None  # to the best bound that any solver proved
    seconds: float  # for `paper`: to do as well as ours, or else its limit
    timed_out: bool
    peak_mb: float | None
    violations: int


@dataclass(frozen=True, slots=True)
class Summary:
    solver: Solver
    instances: int
    plans: int
    optimal: int
    timed_out: int
    mean_gap: float | None  # of the plans found
    mean_seconds: float
    speedup: float | None  # the published MIP's mean time over this solver's
    peak_mb: float | None


@dataclass(frozen=True)
class Comparison:
    suite: str
    seed: int
    backend: Backend
    time_limit_s: float
    trials: tuple[Trial, ...]

    @property
    def summaries(self) -> list[Summary]:
        by_solver: dict[Solver, list[Trial]] = {}
        for trial in self.trials:
            by_solver.setdefault(trial.solver, []).append(trial)
        baseline = by_solver.get("paper")
        return [_summary(trials, baseline) for trials in by_solver.values()]

    @property
    def has_faults(self) -> bool:
        return any(trial.violations for trial in self.trials)

    def to_json(self) -> dict[str, Any]:
        summaries = [asdict(summary) for summary in self.summaries]
        return {"format": 1, "machine": machine(), **asdict(self), "summary": summaries}


def compare(
    suite: str,
    seed: int,
    cases: Sequence[Case],
    solvers: Sequence[Solver],
    backend: Backend,
    time_limit_s: float,
    progress: Callable[[int, int, str], None],
) -> Comparison:
    requests = [
        Request(solver, backend=backend, time_limit_s=time_limit_s)
        for solver in sorted(dict.fromkeys(solvers), key=lambda solver: solver == "paper")
    ]
    if not requests:
        raise InputError("solvers: none is named; choose from search, mip, paper")
    for request in requests:
        validate(request)
    if backend == "cbc":
        raise InputError("backend: cbc cannot be timed to a given plan; choose another")
    trials: list[Trial] = []
    for done, case in enumerate(cases):
        progress(done, len(cases), case.name)
        trials += _trials(case, requests)
    return Comparison(suite, seed, backend, time_limit_s, tuple(trials))


def _trials(case: Case, requests: list[Request]) -> Iterator[Trial]:
    runs: list[tuple[Request, MasterPlan, float | None]] = []
    for request in requests:
        request = replace(request, granularity=case.granularity)
        if request.solver == "paper":
            request = _to_match(request, case, [plan for _, plan, _ in runs])
        plan, _, peak_mb = measured(checked_plan, case.scenario, request)
        runs.append((request, plan, peak_mb))
    # Beside ours, the published MIP sees one level only, so its bound says nothing of the rest.
    judges = [plan for _, plan, _ in runs if plan.solver != "paper"] or [runs[0][1]]
    floor = max(plan.least_footprint for plan in judges)
    for request, plan, peak_mb in runs:
        best = plan.best
        occupancy = best.occupancy if best else None
        done = plan.status in ("optimal", "infeasible") or (
            best is not None and (best.occupied or 0) <= request.enough
        )
        timed_out = plan.solver == "paper" and not done
        yield Trial(
            instance=case.name,
            boxes=forecast_of(case.scenario).total(),
            solver=plan.solver,
            status=plan.status,
            units_per_bay=best.units_per_bay if best else None,
            occupancy=None if occupancy is None else float(occupancy),
            gap=float(1 - floor / best.footprint) if best and best.footprint else plan.gap,
            seconds=request.time_limit_s if timed_out else plan.seconds,
            timed_out=timed_out,
            peak_mb=peak_mb,
            violations=len(plan.violations),
        )


def _to_match(request: Request, case: Case, ours: list[MasterPlan]) -> Request:
    """Set the published MIP's task: equal the worse of our plans, at that plan's level."""
    plans = [plan.best for plan in ours if plan.best]
    if not plans:
        finest = levels(case.scenario.vessel)[-1].units_per_bay
        return replace(request, granularity=case.granularity or finest)
    worse = max(plans, key=lambda level: level.footprint or 0)
    return replace(request, granularity=worse.units_per_bay, enough=worse.occupied or 0)


def _summary(trials: list[Trial], baseline: list[Trial] | None) -> Summary:
    gaps = [trial.gap for trial in trials if trial.gap is not None]
    seconds = fmean(trial.seconds for trial in trials)
    return Summary(
        solver=trials[0].solver,
        instances=len(trials),
        plans=len(gaps),
        optimal=sum(trial.status == "optimal" for trial in trials),
        timed_out=sum(trial.timed_out for trial in trials),
        mean_gap=fmean(gaps) if gaps else None,
        mean_seconds=seconds,
        speedup=fmean(trial.seconds for trial in baseline) / seconds if baseline else None,
        peak_mb=max((trial.peak_mb for trial in trials if trial.peak_mb), default=None),
    )
