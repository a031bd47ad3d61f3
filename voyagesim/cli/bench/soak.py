"""voyagesim bench soak"""

from functools import partial
from pathlib import Path
from typing import Annotated

from voyagesim._process import cores
from voyagesim.cli import options
from voyagesim.cli.bench.common import Seed, run_suite
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError


def soak(
    voyages: Annotated[int, option(help="How many cases to sail (3000).", metavar="N")] = 3000,
    seed: Seed = 0,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    case: Annotated[int | None, option(help="Only write this case.", metavar="N", min=0)] = None,
    out: Annotated[Path | None, option(help="The scenario of --case.", metavar="FILE")] = None,
    json: options.Json = False,
) -> None:
    """Random voyages: count crashes, lost boxes and violations."""
    from voyagesim.api.commands import how_to_sail
    from voyagesim.bench.soak import suite

    if case is not None and out and not json:
        suite.save_case(seed, case, out)
        print(how_to_sail(out, "--seed", str(case)))
    elif case is not None or out:
        raise InputError("--case and --out go together, without --json; try --case 7 --out c.toml")
    else:
        workers = cores() if workers is None else workers
        run_suite(partial(suite.soak, voyages, seed, workers, scheduler), json)
