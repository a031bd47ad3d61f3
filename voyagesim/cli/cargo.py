"""voyagesim cargo"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli import options


def cargo(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="CSV, XLSX, XLS or BAPLIE.")],
    assignments: Annotated[
        list[str] | None,
        options.option(
            "--set", help="A [files] option, as in unit=kg or columns.to=G.", metavar="KEY=VALUE"
        ),
    ] = None,
    json: options.Json = False,
) -> None:
    """Show what is understood of a load list or a bay plan."""
    from voyagesim.formats.cargo.read import read_cargo
    from voyagesim.formats.cargo.summary import summary
    from voyagesim.formats.scenario.read import parse_override, read_options
    from voyagesim.report.cargo import show_cargo
    from voyagesim.report.console import new_console

    totals = summary(read_cargo(path, read_options(dict(map(parse_override, assignments or ())))))
    if json:
        options.print_json(totals)
    else:
        show_cargo(new_console(), totals)
