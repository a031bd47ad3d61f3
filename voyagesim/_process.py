"""Settings for the processes that are ours alone. A library call leaves its host's as they are."""

import atexit
import gc
import os
import sys
import threading
import time
from contextlib import suppress


def tune_process() -> None:
    # Imports and records make many objects and few cycles, so most collections find nothing.
    gc.set_threshold(100_000, 20, 100)
    atexit.register(gc.freeze)
    # The work is in many small arrays, where NumPy's threads only get in the way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def end_with(parent: int) -> None:
    """End this process when that one has gone, rather than work for nobody.

    The parent must pass its own id: by the time we could ask, it may be dead already.
    """
    threading.Thread(target=_outlive, args=(parent,), daemon=True).start()


def _outlive(parent: int) -> None:
    if sys.platform == "win32":  # where an orphan keeps its dead parent's id
        import _winapi

        with suppress(OSError):
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(0.2)
    os._exit(1)


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
