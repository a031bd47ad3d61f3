"""Share voyages among processes: this one, a local pool, or a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager

from voyagesim._process import tune_process
from voyagesim.experiments.stress.cases import Case, sail_once
from voyagesim.model.errors import InputError
from voyagesim.model.stress import Run

Job = tuple[Case, int]  # with the seed
Runs = Generator[Run, None, None]  # in the order in which they end

_QUEUED_A_WORKER = 2  # enough to keep it busy, so memory does not grow with the study
_CONNECT_S = 10


def in_this_process(jobs: Iterable[Job]) -> Runs:
    return (sail_once(*job) for job in jobs)


def in_a_pool(jobs: Iterable[Job], workers: int) -> Runs:
    """When a worker dies, the voyages under way are sailed again, each on its own."""
    from voyagesim.planning.policies import warm_up

    warm_up()  # compiles once here, not in every worker
    waiting = deque(jobs)
    while waiting:
        lost: list[Job] = []
        with _pool(workers) as pool:
            yield from _share(pool, waiting, workers, lost)
        for job in lost:
            yield _alone(job)


def on_dask(jobs: Iterable[Job], address: str) -> Runs:
    """The scheduler itself gives a dead worker's voyages to another."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("scheduler: Dask is not installed; install voyagesim[dask]") from None
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"scheduler: nothing answers at {address}; start `dask scheduler` and give its address"
        ) from None
    with client:
        client.wait_for_workers(1)
        threads = sum(client.nthreads().values())
        yield from _share(client.get_executor(pure=False), deque(jobs), 2 * threads, [])


def _share(executor: Executor, waiting: deque[Job], workers: int, lost: list[Job]) -> Iterator[Run]:
    """Ends early, with the unfinished voyages in `lost`, if a local pool breaks."""
    under_way: dict[Future[Run], Job] = {}
    try:
        while waiting or under_way:
            while waiting and len(under_way) < _QUEUED_A_WORKER * workers:
                with _deaf_to_ctrl_c():
                    future = executor.submit(sail_once, *waiting[0])
                under_way[future] = waiting.popleft()
            for future in wait(under_way, return_when=FIRST_COMPLETED).done:
                yield _outcome(future, under_way[future])
                del under_way[future]
    except BrokenProcessPool:
        lost += under_way.values()


def _outcome(future: Future[Run], job: Job) -> Run:
    try:
        return future.result()
    except (BrokenProcessPool, InputError):
        raise
    except Exception as error:
        return Run(job[0].number, job[1], None, f"{type(error).__name__}: {error}")


def _alone(job: Job) -> Run:
    with _pool(1) as pool:
        runs = list(_share(pool, deque([job]), 1, []))
    return runs[0] if runs else Run(job[0].number, job[1], None, "its worker died, twice")


@contextmanager
def _pool(workers: int) -> Iterator[Executor]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield pool
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()  # after Ctrl-C it may be minutes from the end of its voyage
        pool.shutdown(cancel_futures=True)


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """Workers that start now inherit the block, so Ctrl-C reaches only this process."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker() -> None:
    tune_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    """A worker whose parent is killed would otherwise wait for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
