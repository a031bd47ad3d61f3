"""Arguments that several commands share."""

import logging
import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from voyagesim.model.results.record import Record
    from voyagesim.model.scenario import Scenario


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
Events = Annotated[Path | None, option(help="Write the event log as CSV.", metavar="FILE")]

_TABLES = {
    "planner": ("mixing", "aim", "solver", "effort", "granularity", "policy"),
    "files": ("forecast", "actual", "arrival"),
    "uncertainty": (
        *("demand_cv", "market_cv", "surges", "no_show"),
        *("late_bookings", "weight_cv", "foresight"),
    ),
}


def overrides(assignments: list[str] | None, **flags: object) -> dict[str, object]:
    """`--set` values and the flags that were given, by their keys in a scenario."""
    from voyagesim.formats.scenario.read import parse_override

    changes = dict(map(parse_override, assignments or ()))
    for name, value in flags.items():
        if value is not None:
            changes[scenario_key(name)] = value.absolute() if isinstance(value, Path) else value
    return changes


def scenario_key(name: str) -> str:
    """A flag's name stands for its key, so `mixing` is `planner.mixing`."""
    return next((f"{table}.{name}" for table, names in _TABLES.items() if name in names), name)


def load(source: str, changes: dict[str, object], *outputs: Path | None) -> "Scenario":
    from voyagesim.desk.vetted import load_scenario

    check_outputs(source, changes, *outputs)
    return load_scenario(source, changes)


def check_outputs(source: str, changes: dict[str, object], *outputs: Path | None) -> None:
    from voyagesim.formats.atomic import check_writable
    from voyagesim.formats.scenario.read import scenario_inputs

    replaces = any(path and os.path.isfile(path) for path in outputs)  # noqa: PTH113 (no raise)
    check_writable(*outputs, inputs=scenario_inputs(source, changes) if replaces else ())


def check_lang(lang: str, html: Path | None) -> None:
    """Before any work is done."""
    from voyagesim.formats.data.words import ENGLISH, words_in

    if words_in(lang) is not ENGLISH and not html:
        logging.getLogger("voyagesim").warning("--lang: only the page is translated; add --html")


def print_json(document: object) -> None:
    from voyagesim.formats.stored.documents import json_text

    print(json_text(document))


def deliver(record: "Record", out: Path | None, events: Path | None, json: bool) -> None:
    """Write a voyage wherever the flags ask."""
    from voyagesim.api.outputs import record_json, save_record
    from voyagesim.formats.atomic import write_atomically
    from voyagesim.formats.export.events import events_csv

    if out:
        save_record(record, out)
    if events:
        write_atomically(events, events_csv(record))
    if json:
        print_json(record_json(record))
