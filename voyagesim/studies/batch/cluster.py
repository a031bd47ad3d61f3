"""Run jobs on a Dask cluster, whose workers may have another release, die, or never start."""

import asyncio
import logging
import pickle
import pkgutil
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from voyagesim._version import __version__
from voyagesim.model.errors import InputError
from voyagesim.studies.batch.jobs import QUEUED_A_WORKER, Failure, Job, Outcomes, Result

if TYPE_CHECKING:
    from distributed import Client

# How long to wait. Dask's configuration may say otherwise, under `voyagesim`.
_PATIENCE = {"scheduler-wait": "10s", "worker-wait": "60s"}
_ROLL_CALL_S = 1.0

_log = logging.getLogger("voyagesim")


class ClusterError(Exception):
    """The batch cannot go on there. The message gives the cause and the remedy."""


def on_dask(jobs: Iterable[Job[Result]], address: str) -> Outcomes[Result]:
    """Run the jobs on a cluster, and yield outcomes as they end. Dask retries a dead worker's."""
    waiting = deque(jobs)
    under_way: dict[Future[Any], str] = {}
    with _connected(address) as client:
        crew = _Crew(client, address)
        while waiting or under_way:
            # Some are sent even to a cluster with no workers, since an adaptive one then grows.
            room = 2 * QUEUED_A_WORKER * max(crew.threads(), 1)
            while waiting and len(under_way) < room:
                job = waiting.popleft()
                under_way[_submit(client, job, address)] = job.key
            for future in wait(under_way, _ROLL_CALL_S, FIRST_COMPLETED).done:
                yield under_way.pop(future), _outcome(future, crew)


@contextmanager
def _connected(address: str) -> Iterator["Client"]:
    try:
        from distributed import Client
    except ImportError:
        raise ClusterError("Dask is not installed; install voyagesim[dask]") from None
    patience_s = _patience_s("scheduler-wait")
    try:
        client = Client(address, timeout=patience_s, set_as_default=False)
    except (OSError, ValueError):
        raise ClusterError(
            f"nothing answers at {address}; start `dask scheduler` and give its address"
        ) from None
    dasks_logs = [logging.getLogger(f"distributed.{part}") for part in ("client", "batched")]
    for log in dasks_logs:
        log.addFilter(_has_no_traceback)
    try:
        yield client
    finally:
        with suppress(OSError):
            client.close(timeout=patience_s)
        for log in dasks_logs:
            log.removeFilter(_has_no_traceback)


def _has_no_traceback(record: logging.LogRecord) -> bool:
    """Whether a log record has no traceback. We report a dead scheduler in one line instead."""
    return not record.exc_info


def _patience_s(name: str) -> float:
    import dask.config
    from dask.utils import parse_timedelta

    given = dask.config.get(f"voyagesim.{name}", _PATIENCE[name])
    try:
        return float(parse_timedelta(given))
    except (KeyError, IndexError, TypeError, ValueError):
        raise ClusterError(f"Dask's voyagesim.{name} is {given!r}; give a time, as in 2h") from None


class _Crew:
    """Tracks whether a cluster has workers, and which release they have."""

    def __init__(self, client: "Client", address: str) -> None:
        self.address = address
        self._client = client
        self._answer_s, self._wait_s = _patience_s("scheduler-wait"), _patience_s("worker-wait")
        self._threads: dict[str, int] = {}
        self._counted = -float("inf")
        self._alone_since: float | None = None

    def threads(self) -> int:
        if time.monotonic() - self._counted >= _ROLL_CALL_S:
            self._call_the_roll()
            self._counted = time.monotonic()
        return sum(self._threads.values())

    def _call_the_roll(self) -> None:
        with _scheduler_may_die(self.address):
            self._threads = self._client.nthreads(callback_timeout=self._answer_s)
        if self._threads:
            self._alone_since = None
        elif self._alone_since is None:
            self._alone_since = time.monotonic()
            _log.info(f"{self.address} has no workers; waiting {self._wait_s:,.0f} s for one.")
        elif time.monotonic() - self._alone_since >= self._wait_s:
            raise ClusterError(
                f"{self.address} has had no workers for {self._wait_s:,.0f} s; start "
                f"`dask worker {self.address}`, or set DASK_VOYAGESIM__WORKER_WAIT=2h to wait"
            )

    def strangers(self) -> list[str]:
        """Describe each worker that does not have this release."""
        with _scheduler_may_die(self.address):
            releases = self._client.run(
                pkgutil.resolve_name,
                "voyagesim._version:__version__",
                on_error="return",
                callback_timeout=self._answer_s,
            )
        return [
            f"{worker} has " + (f"voyagesim {found}" if isinstance(found, str) else "no voyagesim")
            for worker, found in sorted(releases.items())
            if found != __version__
        ]


@contextmanager
def _scheduler_may_die(address: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # of many kinds, by the moment at which the line went dead
        raise _lost(address) from error


def _lost(address: str) -> ClusterError:
    return ClusterError(f"{address} has stopped answering; start it again")


@dataclass(frozen=True)
class _Parcel:
    """A job that is done by unpickling it.

    So Dask itself carries only bytes and a function of the standard library. The scheduler needs
    no voyagesim, and a worker with another release raises an ordinary error for us to explain.
    """

    release: str
    job: bytes

    def __reduce__(self) -> tuple[Any, ...]:
        return _open, (self.release, self.job)


def _open(release: str, job: bytes) -> Any:
    """Do a pickled job, if this worker has the right release. A worker may join at any time."""
    if release != __version__:
        raise ImportError(f"a worker has voyagesim {__version__}")
    return pickle.loads(job).do()


def _submit(client: "Client", job: Job[Result], address: str) -> Future[Any]:
    import cloudpickle  # which can send a policy that was defined in a script or a notebook

    parcel = pickle.dumps(_Parcel(__version__, cloudpickle.dumps(job)))
    with _scheduler_may_die(address):
        submitted = client.submit(pickle.loads, parcel, pure=False)
        loop: Any = client.loop
        return asyncio.run_coroutine_threadsafe(_fetch(client, submitted), loop.asyncio_loop)


async def _fetch(client: "Client", submitted: Any) -> Any:
    """Wait for a job's result. Run it in the background: it never ends if the worker dies first."""
    return await client.gather(submitted, asynchronous=True)


def _outcome(future: Future[Any], crew: _Crew) -> Any:
    from distributed import KilledWorker

    try:
        return future.result()
    except InputError:
        raise
    except KilledWorker:
        return Failure("its worker died, on every try")
    except (CancelledError, OSError) as error:
        raise _lost(crew.address) from error
    except Exception as error:  # the job was never begun, or it would have ended in a Failure
        if strangers := crew.strangers():
            more = f", and {len(strangers) - 1} more differ" if strangers[1:] else ""
            raise ClusterError(
                f"the worker {strangers[0]}{more}; install {__version__} on every worker"
            ) from None
        raise ClusterError(
            f"a worker cannot load its job ({error}); install the same code on every worker"
        ) from None
