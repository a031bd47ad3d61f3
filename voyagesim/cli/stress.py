"""voyagesim stress"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim._process import cores
from voyagesim.cli import options
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError


def stress(
    source: options.ScenarioName,
    runs: Annotated[int, option(help="Voyages for each variant (100).", metavar="N")] = 100,
    seed: options.Seed = 0,
    demand_cv: options.DemandCv = None,
    market_cv: Annotated[float | None, option(help="Spread common to all.", metavar="X")] = None,
    surge: Annotated[
        list[str] | None, option(help="As in Wuhan:0.1:1.5.", metavar="PORT:CHANCE:FACTOR")
    ] = None,
    no_show: Annotated[float | None, option(help="Chance for each box.", metavar="X")] = None,
    late_bookings: Annotated[float | None, option(help="For each box booked.", metavar="X")] = None,
    weight_cv: Annotated[float | None, option(help="Spread of true weights.", metavar="X")] = None,
    foresight: Annotated[
        float | None, option(help="Share of a swing known one call ahead.", metavar="X")
    ] = None,
    policy: Annotated[
        list[str] | None,
        option(help="Compare policies, as in rolling,static,greedy.", metavar="NAMES"),
    ] = None,
    sweep: Annotated[
        list[str] | None, option(help="As in booking_level=1,1.1,1.2.", metavar="KEY=VALUES")
    ] = None,
    solver: options.Solver = None,
    mixing: options.Mixing = None,
    aim: options.Aim = None,
    effort: options.Effort = None,
    forecast: options.Forecast = None,
    assignments: options.Set = None,
    workers: Annotated[int | None, option(help="Processes (one a core).", metavar="N")] = None,
    scheduler: Annotated[str | None, option(help="Run on Dask.", metavar="ADDRESS")] = None,
    out: Annotated[
        Path | None, option(help="Save as JSON; the same command resumes.", metavar="FILE")
    ] = None,
    csv: Annotated[Path | None, option(help="Save one row a voyage.", metavar="FILE")] = None,
    html: options.Html = None,
    json: options.Json = False,
) -> None:
    """Sail many voyages with random demand, and sum them up."""
    from voyagesim.formats.atomic import write_atomically
    from voyagesim.formats.stored.stress import save_stress, stress_to_json
    from voyagesim.report.console import new_console, progress_bar
    from voyagesim.report.stress import show_stress
    from voyagesim.studies.stress import study

    overrides = options.overrides(
        assignments,
        demand_cv=demand_cv,
        market_cv=market_cv,
        surges=[_surge(text) for text in surge] if surge else None,
        no_show=no_show,
        late_bookings=late_bookings,
        weight_cv=weight_cv,
        foresight=foresight,
        solver=solver,
        mixing=mixing,
        aim=aim,
        effort=effort,
        forecast=forecast,
    )
    options.check_outputs(source, overrides, out, csv, html)
    if csv and csv.suffix.lower() != ".csv":
        raise InputError(f"{csv}: is to be CSV; end its name in .csv")
    with progress_bar() as progress:
        result = study.stress(
            source,
            runs=runs,
            seed=seed,
            overrides=overrides,
            sweep=dict(map(_sweep, sweep or ())),
            policies=[name.strip() for names in policy or () for name in names.split(",")],
            workers=cores() if workers is None else workers,
            scheduler=scheduler,
            out=out or csv,
            progress=progress,
        )
    if out and csv:
        save_stress(result, csv)
    if html:
        from voyagesim.report.html.stress import stress_page

        write_atomically(html, stress_page(result))
    if json:
        options.print_json(stress_to_json(result))
    else:
        show_stress(new_console(), result)
    raise typer.Exit(0 if all(run.kpis and not run.kpis.violations for run in result.runs) else 1)


def _surge(text: str) -> dict[str, object]:
    try:
        port, chance, factor = text.rsplit(":", 2)
        return {"port": port, "chance": float(chance), "factor": float(factor)}
    except ValueError:
        raise InputError(f"--surge {text!r} is not PORT:CHANCE:FACTOR; try Wuhan:0.1:1.5") from None


def _sweep(assignment: str) -> tuple[str, list[object]]:
    from voyagesim.formats.scenario.read import parse_override

    key, _ = parse_override(assignment)
    listed = assignment.partition("=")[2]
    _, values = parse_override(f"{key}=[{listed}]")
    if not isinstance(values, list):  # words with no quotes
        values = [parse_override(f"{key}={word}")[1] for word in listed.split(",")]
    return options.scenario_key(key.replace("-", "_")), values
