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
        int | None, option(help="Seeds the draws and the search.", metavar="N", min=0)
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
        Path | None, option(help="Move as few boxes as may be from this record.", metavar="RECORD")
    ] = None,
    freeze: Annotated[
        str | None, option(help="With --keep: the last call that has sailed.", metavar="CALL")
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
    from voyagesim.desk.keep import voyage as kept
    from voyagesim.desk.skip import skip_all
    from voyagesim.desk.vetted import simulate
    from voyagesim.formats.atomic import check_writable, write_atomically
    from voyagesim.formats.stored.record import load_record
    from voyagesim.report.console import new_console, progress_bar
    from voyagesim.report.desk import show_arrival, show_changes
    from voyagesim.report.voyage import show_voyage
    from voyagesim.simulation.voyage import named_policy

    options.check_lang(lang, html)
    if freeze and not keep:
        raise InputError("--freeze: needs the record of those calls; add --keep RECORD")
    built_in, custom = named_policy(policy)
    changes = options.overrides(
        assignments,
        solver=solver,
        mixing=mixing,
        aim=aim,
        effort=effort,
        granularity=granularity,
        policy=built_in,
        demand_cv=demand_cv,
        forecast=forecast,
        actual=actual,
        arrival=arrival,
    )
    scenario = skip_all(options.load(source, changes, out, events, html), skip or ())
    check_writable(out, events, html, inputs=[keep])
    earlier = load_record(keep) if keep else None
    show_arrival(new_console(stderr=json), scenario)
    with progress_bar() as progress:
        if earlier:
            record = kept.keep(
                scenario, earlier, freeze=freeze, seed=seed, policy=custom, progress=progress
            )
        else:
            record = simulate(scenario, seed=seed or 0, policy=custom, progress=progress)
    options.deliver(record, out, events, json)
    if html:
        from voyagesim.report.html.voyage import voyage_page

        write_atomically(html, voyage_page(record, lang=lang))
    if not json:
        show_voyage(new_console(), record, bays, plans)
        show_changes(new_console(), record)
    raise typer.Exit(1 if record.kpis.violations else 0)
