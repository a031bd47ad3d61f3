"""voyagesim stress"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim._process import cores
from voyagesim.cli import options
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError


def stress(
    sources: Annotated[
        list[str],
        typer.Argument(
            metavar="SCENARIO...", help="A TOML file or a bundled name; or several to compare."
        ),
    ],
    runs: Annotated[
        int | None, option("N", "Runs for each variant (100), or for each year (1).")
    ] = None,
    years: options.Years = None,
    seed: options.Seed = 0,
    demand_cv: options.DemandCv = None,
    market_cv: Annotated[
        float | None, option("X", "How much all cargo rises and falls together.")
    ] = None,
    surges: Annotated[
        list[str] | None,
        option(
            "PORT:CHANCE:FACTOR", "A port's chance of extra cargo, as in Wuhan:0.1:1.5.", "--surge"
        ),
    ] = None,
    no_show: Annotated[
        float | None, option("X", "The chance that a booked box does not come.")
    ] = None,
    late_bookings: Annotated[
        float | None, option("X", "Late boxes that come for each box booked.")
    ] = None,
    weight_cv: Annotated[
        float | None, option("X", "How much true weights differ from booked ones.")
    ] = None,
    foresight: Annotated[
        float | None, option("X", "The share of a change in cargo that is known one call ahead.")
    ] = None,
    draw_weeks: Annotated[
        bool | None, option(None, "Draw whole weeks from a dated list.", "--draw-weeks")
    ] = None,
    policies: Annotated[
        list[str] | None,
        option(
            "NAMES",
            "Compare policies, as in rolling,greedy. See run --help for their meaning.",
            "--policy",
        ),
    ] = None,
    sweep: Annotated[
        list[str] | None, option("KEY=VALUES", "Try each value, as in booking_level=1,1.1,1.2.")
    ] = None,
    solver: options.Solver = None,
    mixing: options.Mixing = None,
    aim: options.Aim = None,
    effort: options.Effort = None,
    forecast: options.Forecast = None,
    assignments: options.Set = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    out: options.StudyOut = None,
    csv: Annotated[Path | None, option("FILE", "Save one row for each run.")] = None,
    html: options.Html = None,
    lang: options.Lang = "en",
    json: options.Json = False,
) -> None:
    """Run a scenario many times with random cargo, and compare choices."""
    from voyagesim import save_stress
    from voyagesim.api import commands, studies
    from voyagesim.cli.output import present
    from voyagesim.report.console import progress_bar
    from voyagesim.report.stress import show_stress

    parsed = [_surge(text) for text in surges] if surges else None
    commands.check_lang(lang, html)
    overrides = options.overrides(assignments, locals() | {"surges": parsed})
    for source in sources:
        commands.check_outputs(source, overrides, out, csv, html)
    if csv and csv.suffix.lower() != ".csv":
        raise InputError(f"{csv}: is to be CSV; end its name in .csv")
    swept = map(commands.parse_sweep, sweep or ())
    with progress_bar() as progress:
        result = studies.stress(
            sources,
            runs=(1 if years else 100) if runs is None else runs,
            years=commands.parse_years(years),
            seed=seed,
            overrides=overrides,
            sweep={options.scenario_key(key.replace("-", "_")): values for key, values in swept},
            policies=[name.strip() for names in policies or () for name in names.split(",")],
            workers=cores() if workers is None else workers,
            scheduler=scheduler,
            out=out or csv,
            progress=progress,
        )
    if out and csv:
        save_stress(result, csv)
    present(result, show_stress, json, html, lang)
    raise typer.Exit(0 if all(run.kpis and not run.kpis.violations for run in result.runs) else 1)


def _surge(text: str) -> dict[str, object]:
    try:
        port, chance, factor = text.rsplit(":", 2)
        return {"port": port, "chance": float(chance), "factor": float(factor)}
    except ValueError:
        raise InputError(f"--surge {text!r} is not PORT:CHANCE:FACTOR; try Wuhan:0.1:1.5") from None
