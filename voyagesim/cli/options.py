"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer


def option(metavar: str | None, help: str, *names: str, **limits: Any) -> Any:
    """Declare a flag. It has its parameter's name unless `names` are given."""
    return typer.Option(*names, help=help, metavar=metavar, show_default=False, **limits)


ScenarioName = Annotated[
    str, typer.Argument(metavar="SCENARIO", help="A TOML file, or a bundled scenario's name.")
]
RecordPath = Annotated[Path, typer.Argument(metavar="RECORD", help="Written by run --out.")]
Json = Annotated[bool, option(None, "Print one JSON document and nothing else.", "--json")]
Html = Annotated[Path | None, option("FILE", "Also write an HTML report.")]
Lang = Annotated[str, option("en|zh", "Of the page or the workbook.")]
Seed = Annotated[int, option("N", "Seeds the draws and the search.", min=0)]
Set = Annotated[
    list[str] | None, option("KEY=VALUE", "Change a scenario value, as in vessel.tiers=4.", "--set")
]
Mixing = Annotated[str | None, option("never|ordered|restow", "The most that may share a stack.")]
Aim = Annotated[str | None, option("seaworthy|occupancy", "Good practice, or fewest stacks.")]
Solver = Annotated[str | None, option("mip|search|paper", "How each plan is found.")]
Effort = Annotated[str | None, option("low|normal|high", "Trades time for quality.")]
Granularity = Annotated[int | None, option("N", "Force this many units a bay.")]
Policy = Annotated[
    str | None, option("NAME", "rolling, static, greedy, hindsight or module:Class.")
]
DemandCv = Annotated[float | None, option("X", "Spread of each O-D volume.")]
Forecast = Annotated[Path | None, option("FILE", "Read the bookings from a list.")]
Actual = Annotated[Path | None, option("FILE", "Read the actual cargo from a list.")]
Arrival = Annotated[Path | None, option("FILE", "Start from this BAPLIE.")]
Skip = Annotated[
    list[str] | None, option("PORT[=OTHER]", "Leave a port out; OTHER takes its cargo.")
]
Bays = Annotated[bool, option(None, "Draw the bay plans of each departure.", "--bays")]
Plans = Annotated[bool, option(None, "Show each plan's bounds, gaps and granularity.", "--plans")]
Out = Annotated[Path | None, option("FILE", "Write the record.")]
Years = Annotated[str | None, option("LIST", "Whole years of the gauges: all, or 2006,2010-2012.")]
Workers = Annotated[int | None, option("N", "Processes (one a core).")]
Scheduler = Annotated[str | None, option("ADDRESS", "Run on Dask.")]
StudyOut = Annotated[Path | None, option("FILE", "Save as JSON; the same command resumes.")]
Events = Annotated[Path | None, option("FILE", "Write the event log as CSV.")]

_TABLES = {
    "planner": ("mixing", "aim", "solver", "effort", "granularity", "policy"),
    "files": ("forecast", "actual", "arrival"),
    "uncertainty": (
        *("demand_cv", "market_cv", "surges", "no_show"),
        *("late_bookings", "weight_cv", "foresight", "draw_weeks"),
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
