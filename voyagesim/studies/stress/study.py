"""Run a stress test, saving as it goes."""

import logging
import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from voyagesim._version import __version__
from voyagesim.formats.stored.journal import Journal
from voyagesim.formats.stored.stress import load_stress, save_stress
from voyagesim.model.decision import PolicyFactory
from voyagesim.model.errors import InputError
from voyagesim.model.results.stress import Run, Stress
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.fleet import Progress
from voyagesim.studies.batch.jobs import Failure
from voyagesim.studies.batch.run import run_batch
from voyagesim.studies.stress.cases import (
    SEEDS_A_STUDY,
    Case,
    cases_of,
    fingerprint,
    is_random,
    sail_once,
)
from voyagesim.studies.stress.summary import summarise

MAX_VOYAGES = 200_000
MAX_VARIANTS = 200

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
    _check_size(runs, math.prod(map(len, (sweep or {}).values())) * len(policies or "1"), seed)
    cases = list(cases_of(scenario, overrides or {}, sweep or {}, policies))
    if not any(is_random(case.scenario) for case in cases) and runs > 1:
        _log.warning("nothing in this scenario is uncertain; try --demand-cv 0.25")
    study = fingerprint(cases, seed)
    journal = Journal(out, study, Run)
    seeds = range(seed * SEEDS_A_STUDY, seed * SEEDS_A_STUDY + runs)
    outcomes = run_batch(
        sail_once,
        # Variants take turns, so that a study cut short still has pairs to compare.
        {_key(case.number, seed): (case, seed) for seed in seeds for case in cases},
        workers=workers,
        scheduler=scheduler,
        journal=journal,
        known=_finished(Path(out), study) if out else None,
        progress=progress,
    )
    sailed = (_run(case.number, seed, outcomes) for case in cases for seed in seeds)
    result = _result(cases, study, tuple(sailed))
    if out:
        save_stress(result, out)
        journal.discard()
    return result


def _check_size(runs: int, variants: int, seed: int) -> None:
    for what, count, most in (
        ("sweep and policies: variants", variants, MAX_VARIANTS),
        ("runs: voyages", runs * variants, MAX_VOYAGES),
    ):
        if not 1 <= count <= most:
            raise InputError(f"{what} come to {count:,}; give 1 to {most:,}")
    if seed < 0:
        raise InputError(f"seed: {seed} is negative; give 0 or more")


def _key(variant: int, seed: int) -> str:
    return f"{variant}/{seed}"


def _run(variant: int, seed: int, outcomes: Mapping[str, Run | Failure]) -> Run:
    outcome = outcomes[_key(variant, seed)]
    return Run(variant, seed, None, outcome.error) if isinstance(outcome, Failure) else outcome


def _finished(out: Path, study: str) -> dict[str, Run]:
    """The voyages of an earlier, shorter run of this study."""
    try:
        earlier = load_stress(out) if out.is_file() else None
    except InputError:
        return {}
    runs = earlier.runs if earlier and earlier.fingerprint == study else ()
    return {_key(run.variant, run.seed): run for run in runs if run.kpis}


def _result(cases: list[Case], study: str, runs: tuple[Run, ...]) -> Stress:
    variants = tuple(case.variant for case in cases)
    summary = tuple(summarise(cases, runs))
    scenario = cases[0].scenario
    prices = scenario.costs.note if scenario.costs else ""
    return Stress(__version__, scenario.name, study, variants, runs, summary, prices)
