"""voyagesim check"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli import options
from voyagesim.cli.options import option


def check(
    source: options.ScenarioName,
    stow: Annotated[Path, option("FILE", "A BAPLIE, or a list with slots.")],
    leaving: Annotated[
        str | None, option("PORT", "The port of departure, if the file has none.")
    ] = None,
    mixing: options.Mixing = None,
    assignments: options.Set = None,
    json: options.Json = False,
) -> None:
    """Judge a stow as it stands, with no planning."""
    from voyagesim.api import scenarios
    from voyagesim.cli.output import present
    from voyagesim.report.stow_check import show_check

    overrides = options.overrides(assignments, locals())
    found = scenarios.check(source, stow, leaving=leaving, overrides=overrides)
    present(found, show_check, json)
    raise typer.Exit(1 if found.violations else 0)
