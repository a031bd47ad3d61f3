"""`voyagesim bench`, with one command for each suite."""

from typing import TYPE_CHECKING, Annotated, cast

import typer

from voyagesim.cli import options
from voyagesim.cli.options import option

if TYPE_CHECKING:
    from voyagesim.bench.cases import Case

app = typer.Typer(rich_markup_mode=None)

Instances = Annotated[str, option(help="Names between commas, or all.", metavar="LIST")]
Solvers = Annotated[str, option(help="Some of search, mip and paper.", metavar="LIST")]
Seed = Annotated[int, option(help="Seeds the instances.", metavar="N", min=0)]
BackendName = Annotated[str, option(help="For the published MIP.", metavar="cp-sat|scip|highs")]
TimeLimit = Annotated[float, option(help="For the published MIP (30).", metavar="SECONDS")]


@app.callback(invoke_without_command=True)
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
        cases = published_cases(listed(instances), seed)
        _compare("master", cases, solvers, seed, backend, time_limit, json)


app.command(help="Our solvers beside the published MIP.")(master)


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

    _compare("hard", hard_cases(listed(instances), seed), solvers, seed, backend, time_limit, json)


def listed(names: str) -> list[str]:
    return names.replace(",", " ").split()


def _compare(
    suite: str, cases: "list[Case]", solvers: str, seed: int, backend: str, limit: float, json: bool
) -> None:
    from voyagesim.bench.master import Comparison, compare
    from voyagesim.bench.tables import show_comparison
    from voyagesim.model.results.master import Backend
    from voyagesim.model.settings import Solver
    from voyagesim.report.console import new_console, progress_bar

    chosen = cast(Backend, backend)
    with progress_bar() as progress:
        trials = compare(cases, cast(list[Solver], listed(solvers)), chosen, limit, progress)
    comparison = Comparison(suite, seed, chosen, limit, trials)
    if json:
        options.print_json(comparison.to_json())
    else:
        show_comparison(new_console(), comparison)
    if any(trial.violations for trial in trials):
        raise typer.Exit(1)
