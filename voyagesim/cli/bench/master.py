"""The suites of `voyagesim bench` that make master plans."""

from functools import partial
from typing import TYPE_CHECKING, Annotated, cast

import typer

from voyagesim.cli import options
from voyagesim.cli.bench.common import Instances, Seed, listed, run_suite
from voyagesim.cli.options import option

if TYPE_CHECKING:
    from voyagesim.bench.cases import Case

Solvers = Annotated[str, option(help="Some of search, mip and paper.", metavar="LIST")]
BackendName = Annotated[str, option(help="For the published MIP.", metavar="cp-sat|scip|highs")]
TimeLimit = Annotated[float, option(help="For the published MIP (30).", metavar="SECONDS")]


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


def _compare(
    suite: str, cases: "list[Case]", solvers: str, seed: int, backend: str, limit: float, json: bool
) -> None:
    from voyagesim.bench.master import compare
    from voyagesim.model.results.master import Backend
    from voyagesim.model.settings import Solver

    chosen = cast(list[Solver], listed(solvers))
    run_suite(partial(compare, suite, seed, cases, chosen, cast(Backend, backend), limit), json)
