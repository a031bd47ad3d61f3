"""voyagesim cargo"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli import options


def cargo(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="CSV, XLSX, XLS or BAPLIE.")],
    assignments: Annotated[
        list[str] | None,
        options.option("KEY=VALUE", "A [files] option, as in unit=kg or columns.to=G.", "--set"),
    ] = None,
    json: options.Json = False,
) -> None:
    """Show how a load list or a bay plan is read."""
    from voyagesim.api.commands import cargo_summary, parse_settings
    from voyagesim.cli.output import present
    from voyagesim.report.cargo import show_cargo

    present(cargo_summary(path, parse_settings(assignments)), show_cargo, json)
