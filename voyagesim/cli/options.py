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
RecordPath = Annotated[Path, typer.Argument(metavar="RECORD", help="A voyage saved by run --out.")]
Json = Annotated[bool, option(None, "Print one JSON document and nothing else.", "--json")]
Html = Annotated[Path | None, option("FILE", "Also write the result as a web page.")]
Lang = Annotated[str, option("en|zh", "The language of the page or the workbook.")]
Seed = Annotated[int, option("N", "The same seed gives the same random cargo and delays.", min=0)]
Set = Annotated[
    list[str] | None, option("KEY=VALUE", "Change a scenario value, as in vessel.tiers=4.", "--set")
]
Mixing = Annotated[
    str | None,
    option(
        "never|ordered|restow",
        "May boxes for two ports share a stack? Never, only in order of discharge, "
        "or even if that costs a restow.",
    ),
]
Aim = Annotated[
    str | None,
    option("seaworthy|occupancy", "Aim for a tidy, stable stow, or for the fewest stacks."),
]
Solver = Annotated[str | None, option("mip|search|paper", "The method that finds each plan.")]
Effort = Annotated[
    str | None, option("low|normal|high", "More effort takes longer, and may plan better.")
]
Granularity = Annotated[int | None, option("N", "Cut each bay into this many groups of stacks.")]
Policy = Annotated[
    str | None,
    option(
        "NAME",
        "How to plan: rolling (re-plan at every call), static (keep to the first plan), "
        "greedy (use no forecast), hindsight (know all cargo in advance) "
        "or your own module:Class.",
    ),
]
DemandCv = Annotated[
    float | None, option("X", "How much the cargo between two ports varies; 0.2 is about 20 %.")
]
Forecast = Annotated[Path | None, option("FILE", "Read the bookings from this list.")]
Actual = Annotated[Path | None, option("FILE", "Read the cargo that really comes from this list.")]
Arrival = Annotated[Path | None, option("FILE", "Start with the boxes of this BAPLIE on board.")]
Skip = Annotated[
    list[str] | None, option("PORT[=OTHER]", "Leave a port out; OTHER takes its cargo.")
]
Bays = Annotated[bool, option(None, "Draw the bay plans of each departure.", "--bays")]
Plans = Annotated[bool, option(None, "Show every figure, and the solver's own account.", "--plans")]
Out = Annotated[Path | None, option("FILE", "Save the voyage as a record (JSON).")]
Years = Annotated[str | None, option("LIST", "Whole years of the gauges: all, or 2006,2010-2012.")]
Workers = Annotated[int | None, option("N", "How many processes to use (one for each core).")]
Scheduler = Annotated[str | None, option("ADDRESS", "Run on the Dask cluster at this address.")]
StudyOut = Annotated[
    Path | None, option("FILE", "Save as JSON. If stopped, the same command goes on from there.")
]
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
