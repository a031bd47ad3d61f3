"""Other processes in tests. Nothing here waits without a limit, or leaves a process behind."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

LIMIT_S = 120
ROOT = Path(__file__).parents[1]


def wait_until(condition):
    deadline = time.monotonic() + LIMIT_S
    while not condition():
        assert time.monotonic() < deadline, f"still waiting after {LIMIT_S} s"
        time.sleep(0.02)


@contextmanager
def python(*arguments, first_on_path=(), **options):
    """A Python process in a group of its own, all of which is killed at the end."""
    env = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [*first_on_path, ROOT]))}
    command = [sys.executable, "-P", *map(str, arguments)]
    with subprocess.Popen(command, env=env, text=True, process_group=0, **options) as child:
        try:
            yield child
        finally:
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
