"""voyagesim plan"""

from functools import partial
from pathlib import Path
from typing import Annotated, cast

import typer

from voyagesim.cli import options
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError

BackendName = Annotated[
    str | None, option("cp-sat|scip|highs|cbc", "For the published MIP.", "--backend")
]


def plan(
    scenario: options.ScenarioName,
    solver: options.Solver = None,
    granularity: options.Granularity = None,
    all_levels: Annotated[
        bool, option(None, "Try every size of unit, and list them.", "--all-levels")
    ] = False,
    effort: options.Effort = None,
    relaxed: Annotated[
        bool, option(None, "The published MIP without its no-mixing rule.", "--relaxed")
    ] = False,
    backend: BackendName = None,
    time_limit: Annotated[
        float | None, option("SECONDS", "For the published MIP, for each size of unit (30).")
    ] = None,
    export: Annotated[
        Path | None, option("FILE.mps|lp", "Write the published MIP instead of solving.")
    ] = None,
    forecast: options.Forecast = None,
    set_: options.Set = None,
    plans: options.Plans = False,
    html: options.Html = None,
    json: options.Json = False,
) -> None:
    """Fit all the bookings into the ship, by the published model."""
    from voyagesim.api import commands, scenarios, studies
    from voyagesim.cli.output import present
    from voyagesim.model.results.master import Backend
    from voyagesim.report.console import text
    from voyagesim.report.master import show_master

    changes = options.overrides(set_, locals())
    commands.check_outputs(scenario, changes, export, html)
    loaded = scenarios.load_scenario(scenario, changes)
    if export and html:
        raise InputError("--export solves nothing, so there is no plan to show; leave out --html")
    if export:
        commands.save_published_model(loaded, export, relaxed)
        said = text(f"Wrote {export}")
        present({"exported": str(export)}, lambda console, _: console.print(said), json)
        return
    result = studies.plan(
        loaded,
        solver=loaded.planner.solver if solver else None,
        all_levels=all_levels,
        relaxed=relaxed,
        backend=cast(Backend | None, backend),
        time_limit_s=time_limit,
    )
    present(result, partial(show_master, plans=plans or all_levels), json, html)
    if result.best is None or result.violations:
        raise typer.Exit(1)
