"""Run one trial in a fresh process, so that its peak memory is its own."""

import os
import platform
import re
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from voyagesim.planning.master.isolated import call_isolated

Result = TypeVar("Result")


def measured(function: Callable[..., Result], *args: Any) -> tuple[Result, float, float | None]:
    """Call a function in a new process. Return its result, the seconds and any peak in MB."""
    began = time.perf_counter()
    result, peak_mb = call_isolated(_with_peak, function, *args)
    return result, time.perf_counter() - began, peak_mb


def machine() -> dict[str, str | int | None]:
    """Describe this machine and the versions in use, so that figures can be compared."""
    return {
        "system": f"{platform.system()} {platform.machine()}",
        "cores": os.cpu_count(),
        "python": platform.python_version(),
        **{package: version(package) for package in ("voyagesim", "ortools", "numba")},
    }


def _with_peak(function: Callable[..., Result], *args: Any) -> tuple[Result, float | None]:
    return function(*args), _peak_mb()


def _peak_mb() -> float | None:
    if sys.platform == "win32":
        return None
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    own, child = (
        resource.getrusage(who).ru_maxrss
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    # On Linux, ru_maxrss starts from the size of the parent.
    status = Path("/proc/self/status")
    if status.exists() and (found := re.search(r"VmHWM:\s*(\d+)", status.read_text())):
        own = int(found[1])
    return round(max(own, child) * unit / 1e6, 1)
