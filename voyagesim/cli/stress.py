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
    surges: Annotated[
        list[str] | None,
        option("--surge", help="As in Wuhan:0.1:1.5.", metavar="PORT:CHANCE:FACTOR"),
    ] = None,
    no_show: Annotated[float | None, option(help="Chance for each box.", metavar="X")] = None,
    late_bookings: Annotated[float | None, option(help="For each box booked.", metavar="X")] = None,
    weight_cv: Annotated[float | None, option(help="Spread of true weights.", metavar="X")] = None,
    foresight: Annotated[
        float | None, option(help="Share of a swing known one call ahead.", metavar="X")
    ] = None,
    policies: Annotated[
        list[str] | None,
        option("--policy", help="Compare policies, as in rolling,static,greedy.", metavar="NAMES"),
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
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    out: options.StudyOut = None,
    csv: Annotated[Path | None, option(help="Save one row a voyage.", metavar="FILE")] = None,
    html: options.Html = None,
    json: options.Json = False,
) -> None:
    """Sail many voyages with random demand, and sum them up."""
    from voyagesim import save_stress
    from voyagesim.api import commands, studies
    from voyagesim.cli.output import present
    from voyagesim.report.console import progress_bar
    from voyagesim.report.stress import show_stress

    parsed = [_surge(text) for text in surges] if surges else None
    overrides = options.overrides(assignments, locals() | {"surges": parsed})
    commands.check_outputs(source, overrides, out, csv, html)
    if csv and csv.suffix.lower() != ".csv":
        raise InputError(f"{csv}: is to be CSV; end its name in .csv")
    swept = map(commands.parse_sweep, sweep or ())
    with progress_bar() as progress:
        result = studies.stress(
            source,
            runs=runs,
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
    present(result, show_stress, json, html)
    raise typer.Exit(0 if all(run.kpis and not run.kpis.violations for run in result.runs) else 1)


def _surge(text: str) -> dict[str, object]:
    try:
        port, chance, factor = text.rsplit(":", 2)
        return {"port": port, "chance": float(chance), "factor": float(factor)}
    except ValueError:
        raise InputError(f"--surge {text!r} is not PORT:CHANCE:FACTOR; try Wuhan:0.1:1.5") from None
