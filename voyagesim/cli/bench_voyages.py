"""The suites of `voyagesim bench` that sail voyages."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from voyagesim.cli import options
from voyagesim.cli.bench import Instances, Seed, listed
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError

if TYPE_CHECKING:
    from voyagesim.bench.voyages import Results

Against = Annotated[Path | None, option(help="Time this other checkout too.", metavar="FOLDER")]


def voyages(instances: Instances = "", seed: Seed = 0, json: options.Json = False) -> None:
    """Whole voyages, from a small ship to years of weekly sailings."""
    from voyagesim.bench.voyages import bench_voyages
    from voyagesim.report.console import progress_bar

    with progress_bar() as progress:
        results = bench_voyages(listed(instances), seed, progress)
    _finish(results, json)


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
    from voyagesim.report.console import progress_bar

    chosen = listed(trades), listed(ships), listed(planners)
    with progress_bar() as progress:
        results = bench_rivers(*chosen, range(seed, seed + seeds), against, progress)
    _finish(results, json)


def first_run(
    repeats: Annotated[int, option(help="For each checkout (1).", metavar="N", min=1)] = 1,
    against: Against = None,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """A voyage with an empty compile cache, and the same again."""
    from voyagesim.bench.rivals import bench_first_run
    from voyagesim.report.console import progress_bar

    with progress_bar() as progress:
        results = bench_first_run(repeats, against, seed, progress)
    _finish(results, json)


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
    from voyagesim.report.console import progress_bar

    sizes = _numbers(runs), _numbers(workers)
    with progress_bar() as progress:
        if against:
            results = bench_stress_against(*sizes, against, seed, progress)
        else:
            results = bench_stress(*sizes, seed, progress)
    _finish(results, json)


def design(
    runs: Annotated[str, option(help="Seasons for each option (1,4).", metavar="LIST")] = "1,4",
    days: Annotated[float, option(help="Length of a season (91).", metavar="N")] = 91,
    workers: Annotated[int, option(help="Processes (2).", metavar="N")] = 2,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """A design of twenty options for a 260 TEU class."""
    from voyagesim.bench.design import bench_design
    from voyagesim.report.console import progress_bar

    with progress_bar() as progress:
        results = bench_design(_numbers(runs), days, workers, seed, progress)
    _finish(results, json)


def keep(
    instances: Instances = "",
    trials: Annotated[int, option(help="For each instance (12).", metavar="N", min=1)] = 12,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """Boxes moved and time saved by --keep, after one to three changed bookings."""
    from voyagesim.bench.keep import bench_keep
    from voyagesim.report.console import progress_bar

    with progress_bar() as progress:
        results = bench_keep(listed(instances), trials, seed, progress)
    _finish(results, json)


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
    from voyagesim.report.console import progress_bar

    with progress_bar() as progress:
        results = bench_full_ships(read_full_ships(path), effort, workers, seed, progress)
    _finish(results, json)


def _numbers(text: str) -> list[int]:
    if not listed(text) or not all(word.isdecimal() and int(word) for word in listed(text)):
        raise InputError(f"{text!r} is not a list of whole numbers from 1; write it like 1,2")
    return [int(word) for word in listed(text)]


def _finish(results: "Results", json: bool) -> None:
    from voyagesim.bench.tables import show_results
    from voyagesim.report.console import new_console

    if json:
        options.print_json(results.to_json())
    else:
        show_results(new_console(), results)
    raise typer.Exit(1 if results.violations else 0)
