"""voyagesim bench soak"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim._process import cores
from voyagesim.cli import options
from voyagesim.cli.bench import Seed
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError


def soak(
    voyages: Annotated[int, option(help="How many cases to sail (3000).", metavar="N")] = 3000,
    seed: Seed = 0,
    workers: Annotated[int | None, option(help="Processes (one a core).", metavar="N")] = None,
    scheduler: Annotated[str | None, option(help="Run on Dask.", metavar="ADDRESS")] = None,
    case: Annotated[int | None, option(help="Only write this case.", metavar="N", min=0)] = None,
    out: Annotated[Path | None, option(help="The scenario of --case.", metavar="FILE")] = None,
    json: options.Json = False,
) -> None:
    """Random voyages: count crashes, lost boxes and violations."""
    from voyagesim.bench.soak import suite
    from voyagesim.bench.soak.table import show_soak
    from voyagesim.report.console import new_console, progress_bar

    if case is not None and out and not json:
        _write_case(seed, case, out)
        return
    if case is not None or out:
        raise InputError("--case and --out go together, without --json; try --case 7 --out c.toml")
    with progress_bar() as progress:
        workers = cores() if workers is None else workers
        result = suite.soak(voyages, seed, workers, scheduler, progress)
    if json:
        options.print_json(result.to_json())
    else:
        show_soak(new_console(), result)
    raise typer.Exit(1 if any(finding.faults for finding in result.findings) else 0)


def _write_case(seed: int, number: int, out: Path) -> None:
    from voyagesim.bench.soak.cases import soak_case
    from voyagesim.formats.atomic import write_atomically
    from voyagesim.formats.scenario.read import scenario_to_toml
    from voyagesim.formats.shell import command_line

    write_atomically(out, scenario_to_toml(soak_case(seed, number)))
    command = command_line(["voyagesim", "run", str(out), "--seed", str(number)])
    print(f"Wrote {out}. Sail it with: {command}")
