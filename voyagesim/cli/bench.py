"""voyagesim bench, with one command for each suite."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from voyagesim._process import cores
from voyagesim.cli import options
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError

if TYPE_CHECKING:
    from voyagesim.bench.cases import Case

Instances = Annotated[str, option("LIST", "Names between commas, or all.")]
Seed = Annotated[int, option("N", "Seeds the instances.", min=0)]
Solvers = Annotated[str, option("LIST", "Some of search, mip and paper.")]
BackendName = Annotated[str, option("cp-sat|scip|highs", "For the published MIP.")]
TimeLimit = Annotated[float, option("SECONDS", "For the published MIP (30).")]
Against = Annotated[Path | None, option("FOLDER", "Time this other checkout too.")]

app = typer.Typer(rich_markup_mode=None)


@app.callback(invoke_without_command=True)
@app.command(help="Our solvers beside the published MIP.")
def master(
    context: typer.Context,
    instances: Instances = "",
    solvers: Solvers = "search,mip,paper",
    seed: Seed = 0,
    backend: BackendName = "cp-sat",
    time_limit: TimeLimit = 30.0,
    json: options.Json = False,
) -> None:
    """Measure speed and quality.

    With no suite, time our solvers beside the published MIP on six of the paper's instances.
    """
    from voyagesim.bench.cases import published_cases

    if context.invoked_subcommand is None:
        cases = published_cases(_listed(instances), seed)
        _compare("master", cases, solvers, seed, backend, time_limit, json)


@app.command()
def hard(
    instances: Instances = "",
    solvers: Solvers = "search,mip",
    seed: Seed = 0,
    backend: BackendName = "cp-sat",
    time_limit: TimeLimit = 30.0,
    json: options.Json = False,
) -> None:
    """Master plans for full, heavy, odd, coarsely cut and large ships."""
    from voyagesim.bench.cases import hard_cases

    _compare("hard", hard_cases(_listed(instances), seed), solvers, seed, backend, time_limit, json)


@app.command()
def voyages(instances: Instances = "", seed: Seed = 0, json: options.Json = False) -> None:
    """Whole voyages, from a small ship to years of weekly sailings."""
    from voyagesim.bench.voyages import bench_voyages

    _run_suite(partial(bench_voyages, _listed(instances), seed), json)


@app.command()
def rivers(
    trades: Annotated[str, option("LIST", "Some of light, usual and heavy.")] = "",
    ships: Annotated[str, option("LIST", "Presets, as in river-100.")] = "",
    planners: Annotated[str, option("LIST", "As in mip:low,high:no-blocks,stacks.")] = "",
    seeds: Annotated[int, option("N", "For each voyage (3).", min=1, max=1000)] = 3,
    against: Against = None,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """Cargo carried and good practice on the preset ships, in synthetic trades."""
    from voyagesim.bench.rivers import bench_rivers

    chosen = _listed(trades), _listed(ships), _listed(planners)
    _run_suite(partial(bench_rivers, *chosen, range(seed, seed + seeds), against), json)


@app.command()
def booklet(
    seeds: Annotated[int, option("N", "Voyages of each ship (8).", min=1, max=1000)] = 8,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """Planning time for a ship with a whole booklet, and for the same ship without."""
    from voyagesim.bench.booklet import bench_booklet

    _run_suite(partial(bench_booklet, range(seed, seed + seeds)), json)


@app.command()
def money(
    rotations: Annotated[str, option("LIST", "Some of flagship and loop.")] = "",
    prices: Annotated[str, option("LIST", "Some of rolls, waiting and all.")] = "",
    levels: Annotated[str, option("LIST", "Bookings, per cent (100,120,140).")] = "100,120,140",
    seeds: Annotated[int, option("N", "For each case (4).", min=1, max=1000)] = 4,
    aim: Annotated[str | None, option("seaworthy|occupancy", "Of every stow.")] = None,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """Earnings on rotations, beside a bound from hindsight and the simple policies."""
    from voyagesim.bench.money import bench_money

    cases = _listed(rotations), _listed(prices), [level / 100 for level in _numbers(levels)]
    _run_suite(partial(bench_money, *cases, range(seed, seed + seeds), aim), json)


@app.command()
def networks(
    services: Annotated[str, option("LIST", "Sizes of network (2,5,10,20).")] = "2,5,10,20",
    weeks: Annotated[int, option("N", "Of bookings (13).", min=1, max=530)] = 13,
    stack_limit: Annotated[float, option("T", "Of each stack; 0 for none (70).", min=0)] = 70,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """Time and memory as services are added, and cargo beside what route plans."""
    from voyagesim.bench.networks import bench_networks

    _run_suite(partial(bench_networks, _numbers(services), weeks, stack_limit, seed), json)


@app.command()
def first_run(
    repeats: Annotated[int, option("N", "For each checkout (1).", min=1)] = 1,
    against: Against = None,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """A voyage with an empty compile cache, and the same again."""
    from voyagesim.bench.rivals import bench_first_run

    _run_suite(partial(bench_first_run, repeats, against, seed), json)


@app.command()
def stress(
    runs: Annotated[str, option("LIST", "Sizes of study (1000).")] = "1000",
    workers: Annotated[str, option("LIST", "Numbers of processes (1,2).")] = "1,2",
    against: Against = None,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """A stress test of S2P6R2W2, on one worker and on more."""
    from voyagesim.bench.rivals import bench_stress_against
    from voyagesim.bench.voyages import bench_stress

    sizes = _numbers(runs), _numbers(workers)
    if against:
        _run_suite(partial(bench_stress_against, *sizes, against, seed), json)
    else:
        _run_suite(partial(bench_stress, *sizes, seed), json)


@app.command()
def keep(
    instances: Instances = "",
    trials: Annotated[int, option("N", "For each instance (12).", min=1)] = 12,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """Boxes moved and time saved by --keep, after one to three changed bookings."""
    from voyagesim.bench.keep import bench_keep

    _run_suite(partial(bench_keep, _listed(instances), trials, seed), json)


@app.command()
def design(
    runs: Annotated[str, option("LIST", "Seasons for each option (1,4).")] = "1,4",
    days: Annotated[float, option("N", "Length of a season (91).")] = 91,
    workers: Annotated[int, option("N", "Processes (2).")] = 2,
    seed: Seed = 0,
    json: options.Json = False,
) -> None:
    """A design of twenty options for a 260 TEU class."""
    from voyagesim.bench.voyages import bench_design

    _run_suite(partial(bench_design, _numbers(runs), days, workers, seed), json)


@app.command()
def full_ships(
    path: Annotated[Path, typer.Argument(metavar="PATH", help="A .jsonl file, or a folder.")],
    effort: options.Effort = None,
    workers: Annotated[int, option("N", "Processes (1).")] = 1,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Restows on your own instances of ships that sail full."""
    from voyagesim.bench.full_ships import read_full_ships
    from voyagesim.bench.voyages import bench_full_ships

    _run_suite(partial(bench_full_ships, read_full_ships(path), effort, workers, seed), json)


@app.command()
def soak(
    voyages: Annotated[int, option("N", "How many cases to sail (3000).")] = 3000,
    seed: Seed = 0,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    case: Annotated[int | None, option("N", "Only write this case.", min=0)] = None,
    out: Annotated[Path | None, option("FILE", "The scenario of --case.")] = None,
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
        _run_suite(partial(suite.soak, voyages, seed, workers, scheduler), json)


def _listed(names: str) -> list[str]:
    return names.replace(",", " ").split()


def _run_suite(suite: Callable[[Callable[[int, int, str], None]], Any], json: bool) -> None:
    """Run a suite under a progress bar, print its result, and exit with 1 if it has faults."""
    from voyagesim.bench.tables import show
    from voyagesim.cli.output import present
    from voyagesim.report.console import progress_bar

    with progress_bar() as progress:
        result = suite(progress)
    present(result.to_json() if json else result, show, json)
    raise typer.Exit(1 if result.has_faults else 0)


def _compare(
    suite: str, cases: "list[Case]", solvers: str, seed: int, backend: str, limit: float, json: bool
) -> None:
    from voyagesim.bench.master import compare
    from voyagesim.model.results.master import Backend
    from voyagesim.model.settings import Solver

    chosen = cast(list[Solver], _listed(solvers))
    _run_suite(partial(compare, suite, seed, cases, chosen, cast(Backend, backend), limit), json)


def _numbers(text: str) -> list[int]:
    if not _listed(text) or not all(word.isdecimal() and int(word) for word in _listed(text)):
        raise InputError(f"{text!r} is not a list of whole numbers from 1; write it like 1,2")
    return [int(word) for word in _listed(text)]
