"""voyagesim init and voyagesim validate"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli import options
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError


def init(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="The file to create.")] = Path(
        "scenario.toml"
    ),
    cargo: Annotated[
        Path | None, option("CARGO_FILE", "Draft it from a list or a bay plan.", "--from")
    ] = None,
    assignments: Annotated[
        list[str] | None,
        option("KEY=VALUE", "How to read that file, as in unit=kg.", "--set"),
    ] = None,
) -> None:
    """Write a commented scenario to start from."""
    from voyagesim.api.commands import how_to_sail, parse_settings, save_template

    if cargo:
        from voyagesim.api.scenarios import draft_scenario

        teu = draft_scenario(path, cargo, parse_settings(assignments)).vessel.teu
        print(f"Drafted a voyage for a {teu:,} TEU ship. Check each line marked GUESS.")
    elif assignments:
        raise InputError("--set: says how to read a cargo file; add --from CARGO_FILE")
    else:
        save_template(path)
    print(how_to_sail(path))


def validate(
    source: options.ScenarioName,
    forecast: options.Forecast = None,
    actual: options.Actual = None,
    arrival: options.Arrival = None,
    assignments: options.Set = None,
) -> None:
    """Check a scenario, and show the cargo booked on each leg."""
    from voyagesim.api.scenarios import load_scenario
    from voyagesim.report.console import new_console
    from voyagesim.report.desk import show_arrival
    from voyagesim.report.scenario import show_scenario

    scenario = load_scenario(source, options.overrides(assignments, locals()))
    show_scenario(new_console(), scenario)
    show_arrival(new_console(), scenario)
