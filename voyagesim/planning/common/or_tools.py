"""What every door to OR-Tools needs: an answer to Ctrl-C, and a clear failure to import."""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

Result = TypeVar("Result")


@contextmanager
def explained_import() -> Iterator[None]:
    """Name the cause and the remedy if OR-Tools fails to import because of highspy."""
    try:
        yield
    except ImportError as error:
        if "highspy" not in sys.modules or isinstance(error, ModuleNotFoundError):
            raise
        raise ImportError(
            "OR-Tools cannot be loaded after highspy, since each brings its own build of the HiGHS "
            "library. Run voyagesim in a Python process that does not import highspy. Packages "
            "such as CVXPY may import it for you."
        ) from error


def interruptibly(solve: Callable[[], Result], stop: Callable[[], object]) -> Result:
    """Call `solve` in another thread. On Ctrl-C, call `stop` until it has ended.

    Python sees Ctrl-C only in the main thread, and only while that is not inside a solver.
    """
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solve)
        try:
            while not wait([solving], timeout=0.1).done:  # on Windows, a wait hides Ctrl-C
                pass
            return solving.result()
        finally:
            while not solving.done():
                stop()
                wait([solving], timeout=0.01)
