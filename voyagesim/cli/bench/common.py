"""What the suites' commands share."""

from collections.abc import Callable
from typing import Annotated, Any

import typer

from voyagesim.cli.options import option

Instances = Annotated[str, option(help="Names between commas, or all.", metavar="LIST")]
Seed = Annotated[int, option(help="Seeds the instances.", metavar="N", min=0)]


def listed(names: str) -> list[str]:
    return names.replace(",", " ").split()


def run_suite(suite: Callable[[Callable[[int, int, str], None]], Any], json: bool) -> None:
    """Run a suite under a progress bar, print its result, and exit with 1 if it has faults."""
    from voyagesim.bench.tables import show
    from voyagesim.cli.output import present
    from voyagesim.report.console import progress_bar

    with progress_bar() as progress:
        result = suite(progress)
    present(result.to_json() if json else result, show, json)
    raise typer.Exit(1 if result.has_faults else 0)
