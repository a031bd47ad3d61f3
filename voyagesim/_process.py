"""Settings for the processes that are ours alone. A library call leaves its host's as they are."""

import atexit
import gc
import os


def tune_process() -> None:
    # Imports and records make many objects and few cycles, so most collections find nothing.
    gc.set_threshold(100_000, 20, 100)
    atexit.register(gc.freeze)
    # The work is in many small arrays, where NumPy's threads only get in the way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
