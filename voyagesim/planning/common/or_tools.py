"""What every door to OR-Tools needs: an answer to Ctrl-C, and a clear failure to import."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

Result = TypeVar("Result")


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
