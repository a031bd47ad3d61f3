"""`voyagesim plan`."""

from pathlib import Path
from typing import Annotated, cast

import typer

from voyagesim.cli import options
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError

BackendName = Annotated[
    str | None, option("--backend", help="For the published MIP.", metavar="cp-sat|scip|highs|cbc")
]


def plan(
    scenario: options.ScenarioName,
    solver: options.Solver = None,
    granularity: options.Granularity = None,
    all_levels: Annotated[bool, option("--all-levels", help="Solve every level.")] = False,
    effort: options.Effort = None,
    relaxed: Annotated[
        bool, option("--relaxed", help="The published MIP without its no-mixing rule.")
    ] = False,
    backend: BackendName = None,
    time_limit: Annotated[
        float | None, option(help="For the published MIP, a level (30).", metavar="SECONDS")
    ] = None,
    export: Annotated[
        Path | None,
        option(help="Write the published MIP instead of solving.", metavar="FILE.mps|lp"),
    ] = None,
    forecast: options.Forecast = None,
    set_: options.Set = None,
    html: options.Html = None,
    json: options.Json = False,
) -> None:
    """Plan the whole route for the forecast, by the published model."""
    from voyagesim.desk import master
    from voyagesim.formats.atomic import write_atomically
    from voyagesim.formats.stored.master import master_to_json
    from voyagesim.model.results.master import Backend
    from voyagesim.report.console import new_console, text
    from voyagesim.report.master import show_master

    changes = options.overrides(
        set_, solver=solver, granularity=granularity, effort=effort, forecast=forecast
    )
    loaded = options.load(scenario, changes, export, html)
    if export and html:
        raise InputError("--export solves nothing, so there is no plan to show; leave out --html")
    if export:
        write_atomically(export, master.published_model(loaded, export.suffix, relaxed=relaxed))
        if json:
            options.print_json({"exported": str(export)})
        else:
            new_console().print(text(f"Wrote {export}"))
        return
    result = master.plan(
        loaded,
        solver=loaded.planner.solver if solver else None,
        all_levels=all_levels,
        relaxed=relaxed,
        backend=cast(Backend | None, backend),
        time_limit_s=time_limit,
    )
    if html:
        from voyagesim.report.html.master import master_page

        write_atomically(html, master_page(result))
    if json:
        options.print_json(master_to_json(result))
    else:
        show_master(new_console(), result)
    if result.best is None or result.violations:
        raise typer.Exit(1)
