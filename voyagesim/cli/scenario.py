"""voyagesim init and voyagesim validate"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli import options
from voyagesim.model.errors import InputError


def init(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="The file to create.")] = Path(
        "scenario.toml"
    ),
) -> None:
    """Write a commented scenario to start from."""
    from voyagesim.formats.atomic import write_atomically
    from voyagesim.formats.builtin import template

    if path.exists():
        raise InputError(f"{path}: already exists; choose another name")
    write_atomically(path, template())
    print(f"Wrote {path}. Sail it with: voyagesim run {path}")


def validate(
    source: options.ScenarioName,
    forecast: options.Forecast = None,
    actual: options.Actual = None,
    arrival: options.Arrival = None,
    assignments: options.Set = None,
) -> None:
    """Check a scenario, and show what it books on each leg."""
    from voyagesim.report.console import new_console
    from voyagesim.report.scenario import show_scenario

    changes = options.overrides(assignments, forecast=forecast, actual=actual, arrival=arrival)
    show_scenario(new_console(), options.load(source, changes))
