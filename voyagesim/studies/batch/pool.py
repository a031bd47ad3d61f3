"""Run jobs in worker processes on this machine."""

import logging
import multiprocessing
import os
import pickle
import signal
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from pathlib import Path

from voyagesim._process import end_with, tune_process
from voyagesim.model.errors import InputError
from voyagesim.studies.batch.jobs import QUEUED_A_WORKER, Failure, Job, Outcomes, Result

_MOST_ON_WINDOWS = 61  # it can wait for 64 handles at once, and the pool needs three


def in_a_pool(jobs: Iterable[Job[Result]], workers: int) -> Outcomes[Result]:
    """Run the jobs, and yield outcomes as they end. If a worker dies, retry each lost job alone."""
    from voyagesim.planning.policies import warm_up

    warm_up()  # compiles once here, not in every worker
    waiting, workers = deque(jobs), pool_size(workers, sys.platform)
    while waiting:
        lost: list[Job[Result]] = []
        with _pool(workers) as pool:
            yield from _share(pool, waiting, workers, lost)
        yield from map(_alone, lost)


def can_be_sent(value: object) -> bool:
    """Whether a new process can rebuild it. A lambda or a notebook's own class cannot be."""
    try:
        pickled = pickle.dumps(value)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    script = Path(getattr(sys.modules["__main__"], "__file__", ""))
    return b"__main__" not in pickled or script.is_file()


def pool_size(workers: int, platform: str) -> int:
    if platform == "win32" and workers > _MOST_ON_WINDOWS:
        logging.getLogger("voyagesim").info(f"Using {_MOST_ON_WINDOWS} workers, Windows' limit.")
        return _MOST_ON_WINDOWS
    return workers


def _share(
    pool: Executor, waiting: deque[Job[Result]], workers: int, lost: list[Job[Result]]
) -> Outcomes[Result]:
    """Feed waiting jobs to the pool. If it breaks, stop and put the unfinished jobs in `lost`."""
    under_way: dict[Future[Result | Failure], Job[Result]] = {}
    try:
        while waiting or under_way:
            while waiting and len(under_way) < QUEUED_A_WORKER * workers:
                with _deaf_to_ctrl_c():
                    future = pool.submit(waiting[0].do)
                under_way[future] = waiting.popleft()
            for future in wait(under_way, return_when=FIRST_COMPLETED).done:
                yield under_way[future].key, _outcome(future)
                del under_way[future]
    except BrokenProcessPool:
        lost += under_way.values()


def _outcome(future: Future[Result | Failure]) -> Result | Failure:
    try:
        return future.result()
    except (BrokenProcessPool, InputError):
        raise
    except Exception as error:  # the job or its result could not be pickled
        return Failure(f"{type(error).__name__}: {error}")


def _alone(job: Job[Result]) -> tuple[str, Result | Failure]:
    with _pool(1) as pool:
        outcomes = list(_share(pool, deque([job]), 1, []))
    return outcomes[0] if outcomes else (job.key, Failure("its worker died, twice"))


@contextmanager
def _pool(workers: int) -> Iterator[Executor]:
    others = set(multiprocessing.active_children())
    spawn = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(workers, spawn, _start_worker, (os.getpid(),))
    try:
        yield pool
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()  # after Ctrl-C it may be minutes from the end of its job
        pool.shutdown(cancel_futures=True)


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """Block Ctrl-C for a moment. Workers that start now inherit the block and never get it."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(parent: int) -> None:
    tune_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_with(parent)
