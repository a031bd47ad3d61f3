"""voyagesim check"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli import options
from voyagesim.cli.options import option


def check(
    source: options.ScenarioName,
    stow: Annotated[Path, option(help="A BAPLIE, or a list with slots.", metavar="FILE")],
    leaving: Annotated[
        str | None, option(help="The port of departure, if the file has none.", metavar="PORT")
    ] = None,
    mixing: options.Mixing = None,
    assignments: options.Set = None,
    json: options.Json = False,
) -> None:
    """Judge a stow as it stands, with no planning."""
    from voyagesim.desk.check import file as checks
    from voyagesim.report.console import new_console
    from voyagesim.report.stow_check import show_check

    overrides = options.overrides(assignments, mixing=mixing)
    found = checks.check(source, stow, leaving=leaving, overrides=overrides)
    if json:
        options.print_json(checks.check_to_json(found))
    else:
        show_check(new_console(), found)
    raise typer.Exit(1 if found.violations else 0)
