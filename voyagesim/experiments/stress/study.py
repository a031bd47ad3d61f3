"""Run a stress test, saving as it goes."""

import logging
import math
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path

from voyagesim._version import __version__
from voyagesim.experiments.stress import workers as pools
from voyagesim.experiments.stress.cases import Case, cases_of, fingerprint
from voyagesim.experiments.stress.summary import summarise
from voyagesim.formats.journal import Journal
from voyagesim.formats.stress import load_stress, save_stress
from voyagesim.model.decision import PolicyFactory
from voyagesim.model.errors import InputError
from voyagesim.model.scenario import Scenario
from voyagesim.model.stress import Run, Stress
from voyagesim.simulation.fleet import Progress

MAX_VOYAGES = 200_000
MAX_VARIANTS = 200
MAX_WORKERS = 256
_SEEDS_A_STUDY = 1_000_000  # so that studies with different seeds share no voyage

_log = logging.getLogger("voyagesim")


def stress(
    scenario: str | Path | Scenario,
    *,
    runs: int,
    seed: int = 0,
    overrides: Mapping[str, object] | None = None,
    sweep: Mapping[str, Sequence[object]] | None = None,
    policies: Sequence[str | PolicyFactory] = (),
    workers: int = 1,
    scheduler: str | None = None,
    out: str | Path | None = None,
    progress: Progress | None = None,
) -> Stress:
    """Sail `runs` voyages for each policy at each point of a sweep, all on the same seeds.

    `overrides` and `sweep` take dotted keys, as `load_scenario` does. With `out`, voyages are
    saved as they end, and the same call resumes. More than one worker needs a `__main__` guard.
    """
    policies = list(dict.fromkeys(policies))
    _check_size(
        runs, math.prod(map(len, (sweep or {}).values())) * len(policies or "1"), workers, seed
    )
    cases = list(cases_of(scenario, overrides or {}, sweep or {}, policies))
    if not any(_is_random(case.scenario) for case in cases) and runs > 1:
        _log.warning("nothing in this scenario is uncertain; try --demand-cv 0.25")
    study = fingerprint(cases, seed)
    journal = Journal(Path(out), study) if out else None
    jobs = [(case, seed * _SEEDS_A_STUDY + index) for case in cases for index in range(runs)]
    saved = [*_finished(Path(out), study), *journal.resume()] if out and journal else []
    done = {(run.variant, run.seed): run for run in saved if run.kpis}
    # Variants take turns, so that a study cut short still has pairs to compare.
    waiting = sorted((job for job in jobs if _key(job) not in done), key=lambda job: job[1])
    if len(waiting) < len(jobs):
        _log.info(f"Resuming: {len(jobs) - len(waiting):,} of {len(jobs):,} voyages are saved.")
    with closing(_sail(waiting, workers, scheduler)) as arriving:
        for count, run in enumerate(arriving, len(jobs) - len(waiting) + 1):
            done[run.variant, run.seed] = run
            if journal:
                journal.add(run)
            if progress:
                progress(count, len(jobs), "Voyages")
    result = _result(cases, study, tuple(done[_key(job)] for job in jobs))
    if out and journal:
        save_stress(result, out)
        journal.path.unlink(missing_ok=True)
    return result


def _check_size(runs: int, variants: int, workers: int, seed: int) -> None:
    for what, count, most in (
        ("sweep and policies: variants", variants, MAX_VARIANTS),
        ("runs: voyages", runs * variants, MAX_VOYAGES),
        ("workers: processes", workers, MAX_WORKERS),
    ):
        if not 1 <= count <= most:
            raise InputError(f"{what} come to {count:,}; give 1 to {most:,}")
    if seed < 0:
        raise InputError(f"seed: {seed} is negative; give 0 or more")


def _is_random(scenario: Scenario) -> bool:
    chance, river = scenario.uncertainty, scenario.river
    kms = [call.km for call in scenario.calls]
    delays = river.locks_between(min(kms), max(kms)) or any(c.per_month for c in river.closures)
    return bool(chance.varies_cargo or chance.port_time_cv or delays)


def _key(job: pools.Job) -> tuple[int, int]:
    return job[0].number, job[1]


def _finished(out: Path, study: str) -> tuple[Run, ...]:
    """The voyages of an earlier, shorter run of this study."""
    try:
        earlier = load_stress(out) if out.is_file() else None
    except InputError:
        return ()
    return earlier.runs if earlier and earlier.fingerprint == study else ()


def _sail(jobs: list[pools.Job], workers: int, scheduler: str | None) -> pools.Runs:
    if scheduler:
        return pools.on_dask(jobs, scheduler)
    workers = min(workers, len(jobs))
    return pools.in_a_pool(jobs, workers) if workers > 1 else pools.in_this_process(jobs)


def _result(cases: list[Case], study: str, runs: tuple[Run, ...]) -> Stress:
    variants = tuple(case.variant for case in cases)
    summary = tuple(summarise(cases, runs))
    return Stress(__version__, cases[0].scenario.name, study, variants, runs, summary)
