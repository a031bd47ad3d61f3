"""Run a stress test, saving as it goes."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from voyagesim._version import __version__
from voyagesim.formats.faults import warn
from voyagesim.formats.stored.journal import Journal
from voyagesim.formats.stored.stress import load_stress, save_stress
from voyagesim.model.errors import InputError
from voyagesim.model.results.stress import SCENARIO, Run, Stress
from voyagesim.studies.batch.jobs import Failure
from voyagesim.studies.batch.run import Workers, run_batch
from voyagesim.studies.common import is_random, job_key, saved_study, seeds_of
from voyagesim.studies.stress.cases import Case, Variants, cases_of, fingerprint, sail_once
from voyagesim.studies.stress.summary import summarise
from voyagesim.studies.stress.verdicts import verdicts, warn_of_other_markets

MAX_VOYAGES = 200_000
MAX_VARIANTS = 200


def run_stress(
    variants: Variants, runs: int, seed: int, out: Path | None, workers: Workers
) -> Stress:
    """Sail the voyages that `out` does not hold yet, and sum up all of them."""
    _check_size(runs, variants.count, seed)
    cases = list(cases_of(variants))
    years: Sequence[int | None] = cases[0].years or [None]
    _check_size(runs * len(years), variants.count, seed)
    if not any(is_random(case.scenario) for case in cases) and runs > 1:
        gauged = not variants.years and cases[0].scenario.river.gauges
        warn(
            "nothing in this scenario is uncertain; try --demand-cv 0.25"
            + " or --years all" * bool(gauged)
        )
    if any(c.scenario.uncertainty.draw_weeks and not c.scenario.history().weeks for c in cases):
        warn("there are no weeks to draw; give --forecast a list with a column of dates or weeks")
    warn_of_other_markets(cases)
    study = fingerprint(cases, seed)
    journal = Journal(out, study, Run)
    voyages = [(each, year) for year in years for each in seeds_of(seed, runs)]
    earlier = saved_study(load_stress, out, study)
    known = (
        {job_key(r.variant, r.seed, r.year): r for r in earlier.runs if r.kpis} if earlier else {}
    )
    # Variants take turns, so that a study cut short still has pairs to compare.
    jobs = {job_key(case.number, *each): (case, *each) for each in voyages for case in cases}
    outcomes = run_batch(sail_once, jobs, workers, journal=journal, known=known)
    sailed = tuple(_run(case.number, *each, outcomes) for case in cases for each in voyages)
    _warn_of_idle_closures(cases, sailed)
    _warn_of_stale_readings(cases[0], sailed)
    labels, summary = tuple(case.variant for case in cases), tuple(summarise(cases, sailed))
    scenario = cases[0].scenario
    prices = scenario.costs.note if scenario.costs else ""
    names = (c.scenario.name for c in cases) if SCENARIO in labels[0].changes else [scenario.name]
    name, judged = " or ".join(dict.fromkeys(names)), tuple(verdicts(cases, sailed))
    result = Stress(__version__, name, study, labels, sailed, summary, prices, judged)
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


def _warn_of_idle_closures(cases: Sequence[Case], runs: Sequence[Run]) -> None:
    """Name each dated closure that no voyage lasted long enough to meet."""
    last_h = max((run.kpis.hours for run in runs if run.kpis), default=math.inf)
    dated = {(c.name, c.start_day or 0) for case in cases for c in case.scenario.river.closures}
    for name, day in sorted(each for each in dated if 24 * each[1] > last_h):
        warn(
            f"closure {name!r} starts on day {day:g}, and every voyage ends by day "
            f"{math.ceil(last_h / 24):,}; to meet it, give more cycles or an earlier start_day"
        )


def _warn_of_stale_readings(case: Case, runs: Sequence[Run]) -> None:
    scenario, hours = case.scenario, max((r.kpis.hours for r in runs if r.kpis), default=0)
    for doubt in () if case.years else scenario.water().doubts(*scenario.ends_km, hours):
        warn(doubt)


def _run(variant: int, seed: int, year: int | None, outcomes: Mapping[str, Run | Failure]) -> Run:
    outcome = outcomes[job_key(variant, seed, year)]
    if isinstance(outcome, Failure):
        return Run(variant, seed, None, outcome.error, year=year)
    return outcome
