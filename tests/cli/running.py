"""Run the command line in this process."""

import io
import json
import logging
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import pytest

from voyagesim.cli import main


class Ended(NamedTuple):
    status: int
    out: str
    err: str


def voyagesim(*arguments):
    out, err, logger = io.StringIO(), io.StringIO(), logging.getLogger("voyagesim")
    with pytest.MonkeyPatch.context() as patch, redirect_stdout(out), redirect_stderr(err):
        patch.setattr("sys.argv", ["voyagesim", *map(str, arguments)])
        patch.setenv("COLUMNS", "80")
        for name in "handlers", "propagate":  # so that they are put back
            patch.setattr(logger, name, getattr(logger, name))
        with pytest.raises(SystemExit) as ended:
            main()
    return Ended(ended.value.code, out.getvalue(), err.getvalue())


def json_of(*arguments):
    ended = voyagesim(*arguments, "--json")
    assert ended.status == 0, ended.err
    return json.loads(ended.out)
