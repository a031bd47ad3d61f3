"""Call a function in a fresh Python process, which Ctrl-C ends and whose prints go nowhere."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from voyagesim._process import end_with, tune_process

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def call_isolated(
    function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    """Call a function in a new process, which does not run the user's main module again."""
    child = subprocess.run(
        [sys.executable, "-P", "-m", __name__, str(os.getpid())],
        input=pickle.dumps((function, args, kwargs)),
        capture_output=True,
        check=False,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    if child.returncode:
        last_words = child.stderr.decode(errors="replace")[-1000:]
        raise RuntimeError(f"a solver's process ended with status {child.returncode}\n{last_words}")
    result: Result | Exception = pickle.loads(child.stdout)
    if isinstance(result, Exception):
        raise result
    return result


def _serve() -> None:
    tune_process()
    end_with(int(sys.argv[1]))
    with os.fdopen(os.dup(1), "wb") as parent:
        os.dup2(2, 1)
        function, args, kwargs = pickle.load(sys.stdin.buffer)
        try:
            result = function(*args, **kwargs)
        except Exception as error:
            result = error
        pickle.dump(result, parent)


if __name__ == "__main__":
    _serve()
