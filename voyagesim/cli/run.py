"""voyagesim run"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli import options
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError


def run(
    source: options.ScenarioName,
    seed: Annotated[
        int | None, option("N", "The same seed gives the same random cargo and delays.", min=0)
    ] = None,
    solver: options.Solver = None,
    mixing: options.Mixing = None,
    aim: options.Aim = None,
    effort: options.Effort = None,
    granularity: options.Granularity = None,
    policy: options.Policy = None,
    demand_cv: options.DemandCv = None,
    forecast: options.Forecast = None,
    actual: options.Actual = None,
    arrival: options.Arrival = None,
    keep: Annotated[
        Path | None, option("RECORD", "Stay close to this record, or its edited workbook.")
    ] = None,
    freeze: Annotated[
        str | None, option("CALL", "With --keep: the last call that has sailed.")
    ] = None,
    skip: options.Skip = None,
    assignments: options.Set = None,
    bays: options.Bays = False,
    plans: options.Plans = False,
    out: options.Out = None,
    events: options.Events = None,
    html: options.Html = None,
    lang: options.Lang = "en",
    json: options.Json = False,
) -> None:
    """Sail a scenario, re-planning at every call."""
    from voyagesim.api import commands, outputs, scenarios, sources, voyages
    from voyagesim.cli.output import deliver
    from voyagesim.report.console import new_console, progress_bar
    from voyagesim.report.desk import show_arrival, show_changes
    from voyagesim.report.voyage import show_voyage

    commands.check_lang(lang, html)
    if freeze and not keep:
        raise InputError("--freeze: needs the record of those calls; add --keep RECORD")
    built_in, custom = sources.policy_of(policy)
    changes = options.overrides(assignments, locals() | {"policy": built_in})
    commands.check_outputs(source, changes, out, events, html)
    scenario = scenarios.load_scenario(source, changes)
    for port, _, send_to in (request.partition("=") for request in skip or ()):
        scenario = scenarios.skip(scenario, port.strip(), send_to.strip() or None)
    commands.check_record_is_kept(keep, out, events, html)
    with progress_bar() as progress:
        if keep:
            record = voyages.keep(
                scenario, keep, freeze=freeze, seed=seed, policy=custom, progress=progress
            )
        else:
            record = voyages.simulate(scenario, seed=seed or 0, policy=custom, progress=progress)
    deliver(record, out, events, json)
    if html:
        outputs.save_voyage_page(record, html, lang, None)
    if not json:
        show_voyage(new_console(), record, bays, plans)
        show_changes(new_console(), record)
    show_arrival(new_console(stderr=json), scenario)
    raise typer.Exit(1 if record.kpis.violations else 0)
