"""Drive a copy of the source through its command line, so that two can be timed in one run."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from voyagesim.model.errors import InputError

THIS = Path(__file__).parents[2]

Command = Callable[..., float]  # takes a command's arguments, and gives its seconds

# It takes a command on each line, and uses only what every release has.
_SERVER = """
import contextlib, io, json, sys
from voyagesim.cli import main

for line in sys.stdin:
    sys.argv[1:], said = json.loads(line), io.StringIO()
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(said):
            main()
    except SystemExit as ended:
        print(json.dumps([ended.code, said.getvalue()]), flush=True)
"""


def checkouts(against: Path | None) -> dict[str, Path]:
    """Return the folders of this checkout and of the other, by their names in the results."""
    if against and not (against / "voyagesim" / "cli").is_dir():
        raise InputError(
            f"--against {against}: has no voyagesim in it; give a checkout's top folder, "
            "as made by `git worktree add FOLDER COMMIT`"
        )
    return {"this": THIS} | ({"other": against.resolve()} if against else {})


@contextmanager
def command_line(checkout: Path, cache: Path | None = None) -> Iterator[Command]:
    """Start one process for a checkout's commands. Yield a function that runs and times one."""
    own = {"PYTHONPATH": str(checkout)} | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {})
    with subprocess.Popen(
        [sys.executable, "-c", _SERVER],
        cwd=checkout,
        env=os.environ | own,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:

        def run(*arguments: object) -> float:
            assert process.stdin and process.stdout
            began = time.perf_counter()
            print(json.dumps(list(map(str, arguments))), file=process.stdin, flush=True)
            status, said = json.loads(process.stdout.readline() or '[2, "its process ended"]')
            if status == 130:
                raise KeyboardInterrupt
            if status not in (0, 1, None):  # 1 is a broken limit, which the results will show
                raise InputError(f"{checkout}: `{arguments[0]}` failed: {said.strip()}")
            return time.perf_counter() - began

        yield run
