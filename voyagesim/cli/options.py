"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer


def option(*names: str, help: str, metavar: str | None = None, **limits: Any) -> Any:
    return typer.Option(*names, help=help, metavar=metavar, show_default=False, **limits)


ScenarioName = Annotated[
    str, typer.Argument(metavar="SCENARIO", help="A TOML file, or a bundled scenario's name.")
]
RecordPath = Annotated[Path, typer.Argument(metavar="RECORD", help="Written by run --out.")]
Json = Annotated[bool, option("--json", help="Print one JSON document and nothing else.")]
Html = Annotated[Path | None, option(help="Also write an HTML report.", metavar="FILE")]
Lang = Annotated[str, option(help="Of the voyage page or the workbook.", metavar="en|zh")]
Seed = Annotated[int, option(help="Seeds the draws and the search.", metavar="N", min=0)]
Set = Annotated[
    list[str] | None,
    option("--set", help="Change a scenario value, as in vessel.tiers=4.", metavar="KEY=VALUE"),
]
Mixing = Annotated[
    str | None, option(help="The most that may share a stack.", metavar="never|ordered|restow")
]
Aim = Annotated[
    str | None, option(help="Good practice, or fewest stacks.", metavar="seaworthy|occupancy")
]
Solver = Annotated[str | None, option(help="How each plan is found.", metavar="mip|search|paper")]
Effort = Annotated[str | None, option(help="Trades time for quality.", metavar="low|normal|high")]
Granularity = Annotated[int | None, option(help="Force this many units a bay.", metavar="N")]
Policy = Annotated[
    str | None, option(help="rolling, static, greedy, hindsight or module:Class.", metavar="NAME")
]
DemandCv = Annotated[float | None, option(help="Spread of each O-D volume.", metavar="X")]
Forecast = Annotated[Path | None, option(help="Read the bookings from a list.", metavar="FILE")]
Actual = Annotated[Path | None, option(help="Read the actual cargo from a list.", metavar="FILE")]
Arrival = Annotated[Path | None, option(help="Start from this BAPLIE.", metavar="FILE")]
Skip = Annotated[
    list[str] | None,
    option(help="Leave a port out; OTHER takes its cargo.", metavar="PORT[=OTHER]"),
]
Bays = Annotated[bool, option("--bays", help="Draw the bay plans of each departure.")]
Plans = Annotated[bool, option("--plans", help="Show each plan's bounds, gaps and granularity.")]
Out = Annotated[Path | None, option(help="Write the record.", metavar="FILE")]
Workers = Annotated[int | None, option(help="Processes (one a core).", metavar="N")]
Scheduler = Annotated[str | None, option(help="Run on Dask.", metavar="ADDRESS")]
StudyOut = Annotated[
    Path | None, option(help="Save as JSON; the same command resumes.", metavar="FILE")
]
Events = Annotated[Path | None, option(help="Write the event log as CSV.", metavar="FILE")]

_TABLES = {
    "planner": ("mixing", "aim", "solver", "effort", "granularity", "policy"),
    "files": ("forecast", "actual", "arrival"),
    "uncertainty": (
        *("demand_cv", "market_cv", "surges", "no_show"),
        *("late_bookings", "weight_cv", "foresight"),
    ),
}


def overrides(assignments: list[str] | None, flags: dict[str, Any]) -> dict[str, object]:
    """Collect the changes to a scenario: the `--set` values, and the flags that stand for a key.

    `flags` is a command's `locals()`, so that the command names each flag only once.
    """
    from voyagesim.api.commands import parse_settings

    changes = parse_settings(assignments)
    for name, value in flags.items():
        if value is not None and scenario_key(name) != name:
            changes[scenario_key(name)] = value.absolute() if isinstance(value, Path) else value
    return changes


def scenario_key(name: str) -> str:
    """Return the scenario key that a flag stands for, such as `planner.mixing` for `mixing`."""
    return next((f"{table}.{name}" for table, names in _TABLES.items() if name in names), name)
