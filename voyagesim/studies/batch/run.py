"""Do one task for many arguments, saving the results as they come."""

import logging
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

from voyagesim.formats.faults import warn
from voyagesim.formats.stored.journal import Journal
from voyagesim.model.errors import InputError
from voyagesim.simulation.fleet import Progress
from voyagesim.studies.batch.cluster import ClusterError, on_dask
from voyagesim.studies.batch.jobs import Failure, Job, Outcomes, Result
from voyagesim.studies.batch.pool import can_be_sent, in_a_pool

MAX_WORKERS = 256

_log = logging.getLogger("voyagesim")


@dataclass(frozen=True)
class Workers:
    """Who does a batch: `count` processes on this machine, or a Dask scheduler's workers."""

    count: int
    scheduler: str | None
    progress: Progress | None

    def for_policies(self, policies: Sequence[object]) -> "Workers":
        """These workers, or this process alone if they could not import a user's policy."""
        if self.scheduler or not 1 < self.count <= MAX_WORKERS or can_be_sent(policies):
            return self
        warn("other processes cannot import this policy, so one does the work; put it in a module")
        return replace(self, count=1)


def run_batch(
    task: Callable[..., Result],
    arguments: Mapping[str, tuple[Any, ...]],
    workers: Workers,
    *,
    journal: Journal[Result] | None = None,
    known: Mapping[str, Result] | None = None,
    noun: str = "voyages",
) -> dict[str, Result | Failure]:
    """Call `task(*arguments[key])` for each key, and return the outcomes in the keys' order.

    Workers must be able to import the task. One that raises, or kills its worker, gives a
    `Failure`; but an `InputError` ends the batch. Results that are `known`, or in the journal,
    are not worked out again. Failures are.
    """
    if not 1 <= workers.count <= MAX_WORKERS:
        raise InputError(f"workers: processes come to {workers.count:,}; give 1 to {MAX_WORKERS}")
    saved = {**(known or {}), **(journal.resume() if journal else {})}
    done: dict[str, Result | Failure] = {key: saved[key] for key in arguments if key in saved}
    if done:
        _log.info(f"Resuming: {len(done):,} of {len(arguments):,} {noun} are saved.")
    waiting = [Job(key, task, given) for key, given in arguments.items() if key not in done]
    try:
        with closing(_start(waiting, workers)) as arriving:
            for key, outcome in arriving:
                done[key] = outcome
                if journal and not isinstance(outcome, Failure):
                    journal.add(key, outcome)
                if workers.progress:
                    workers.progress(len(done), len(arguments), noun.capitalize())
    except ClusterError as error:
        raise InputError(f"scheduler: {error}{_rescue(done, journal, noun)}") from None
    return {key: done[key] for key in arguments}


def _start(jobs: Sequence[Job[Result]], workers: Workers) -> Outcomes[Result]:
    if workers.scheduler and jobs:
        return on_dask(jobs, workers.scheduler)
    count = min(workers.count, len(jobs))
    return in_a_pool(jobs, count) if count > 1 else ((job.key, job.do()) for job in jobs)


def _rescue(
    done: Mapping[str, Result | Failure], journal: Journal[Result] | None, noun: str
) -> str:
    """Keep what a cluster finished before it failed, and say how to go on."""
    results = {key: result for key, result in done.items() if not isinstance(result, Failure)}
    if not (results and journal):
        return ""
    how = "the same command goes on" if journal.output else f"add --out {journal.rescue(results)}"
    return f". Finished {noun} are saved ({len(results):,}): {how}"
