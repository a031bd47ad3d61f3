"""The suites of `voyagesim bench` that sail voyages."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli import options
from voyagesim.cli.bench.common import Instances, Seed, listed, run_suite
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError

Against = Annotated[Path | None, option(help="Time this other checkout too.", metavar="FOLDER")]


def voyages(instances: Instances = "", seed: Seed = 0, json: options.Json = False) -> None:
    """Whole voyages, from a small ship to years of weekly sailings."""
    from voyagesim.bench.voyages import bench_voyages

    run_suite(partial(bench_voyages, listed(instances), seed), json)


def rivers(
    trades: Annotated[str, option(help="Some of light, usual and heavy.", metavar="LIST")] = "",
    ships: Annotated[str, option(help="Presets, as in river-100.", metavar="LIST")] = "",
    planners: Annotated[str, option(help="As in mip:low,search:high.", metavar="LIST")] = "",
    seeds: Annotated[int, option(help="For each voyage (3).", metavar="N", min=1, max=1000)] = 3,
    against: Against = None,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """Cargo carried and good practice on the preset ships, in synthetic trades."""
    from voyagesim.bench.rivers import bench_rivers

    chosen = listed(trades), listed(ships), listed(planners)
    run_suite(partial(bench_rivers, *chosen, range(seed, seed + seeds), against), json)


def first_run(
    repeats: Annotated[int, option(help="For each checkout (1).", metavar="N", min=1)] = 1,
    against: Against = None,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """A voyage with an empty compile cache, and the same again."""
    from voyagesim.bench.rivals import bench_first_run

    run_suite(partial(bench_first_run, repeats, against, seed), json)


def stress(
    runs: Annotated[str, option(help="Sizes of study (1000).", metavar="LIST")] = "1000",
    workers: Annotated[str, option(help="Numbers of processes (1,2).", metavar="LIST")] = "1,2",
    against: Against = None,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """A stress test of S2P6R2W2, on one worker and on more."""
    from voyagesim.bench.rivals import bench_stress_against
    from voyagesim.bench.voyages import bench_stress

    sizes = _numbers(runs), _numbers(workers)
    if against:
        run_suite(partial(bench_stress_against, *sizes, against, seed), json)
    else:
        run_suite(partial(bench_stress, *sizes, seed), json)


def design(
    runs: Annotated[str, option(help="Seasons for each option (1,4).", metavar="LIST")] = "1,4",
    days: Annotated[float, option(help="Length of a season (91).", metavar="N")] = 91,
    workers: Annotated[int, option(help="Processes (2).", metavar="N")] = 2,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """A design of twenty options for a 260 TEU class."""
    from voyagesim.bench.design import bench_design

    run_suite(partial(bench_design, _numbers(runs), days, workers, seed), json)


def keep(
    instances: Instances = "",
    trials: Annotated[int, option(help="For each instance (12).", metavar="N", min=1)] = 12,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """Boxes moved and time saved by --keep, after one to three changed bookings."""
    from voyagesim.bench.keep import bench_keep

    run_suite(partial(bench_keep, listed(instances), trials, seed), json)


def full_ships(
    path: Annotated[Path, typer.Argument(metavar="PATH", help="A .jsonl file, or a folder.")],
    effort: options.Effort = None,
    workers: Annotated[int, option(help="Processes (1).", metavar="N")] = 1,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Restows on your own instances of ships that sail full."""
    from voyagesim.bench.full_ships import read_full_ships
    from voyagesim.bench.voyages import bench_full_ships

    run_suite(partial(bench_full_ships, read_full_ships(path), effort, workers, seed), json)


def _numbers(text: str) -> list[int]:
    if not listed(text) or not all(word.isdecimal() and int(word) for word in listed(text)):
        raise InputError(f"{text!r} is not a list of whole numbers from 1; write it like 1,2")
    return [int(word) for word in listed(text)]
