"""voyagesim run"""

import typer

from voyagesim.cli import options


def run(
    source: options.ScenarioName,
    seed: options.Seed = 0,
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
    from voyagesim.formats.atomic import write_atomically
    from voyagesim.report.console import new_console, progress_bar
    from voyagesim.report.voyage import show_voyage
    from voyagesim.simulation.voyage import named_policy, simulate

    options.check_lang(lang, html)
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
    scenario = options.load(source, changes, out, events, html)
    with progress_bar() as progress:
        record = simulate(scenario, seed=seed, policy=custom, progress=progress)
    options.deliver(record, out, events, json)
    if html:
        from voyagesim.report.html.voyage import voyage_page

        write_atomically(html, voyage_page(record, lang=lang))
    if not json:
        show_voyage(new_console(), record, bays, plans)
    raise typer.Exit(1 if record.kpis.violations else 0)
