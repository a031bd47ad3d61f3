"""voyagesim export"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli.options import Lang, RecordPath, option


def export(
    path: RecordPath,
    out: Annotated[Path, option("PATH", "A .xlsx, .csv or .edi (BAPLIE) file, or a folder.")],
    call: Annotated[int | None, option("N", "Only this call, from 1.")] = None,
    table: Annotated[
        str | None,
        option(
            "NAME",
            "For .csv: moves, stow, rolled, calls, kpis, transit, blocks, ballast, strength, "
            "amendments, times, not-served; for a network, also services, journeys, hub-stock.",
        ),
    ] = None,
    lang: Lang = "en",
) -> None:
    """Write a voyage's work lists, bay plans and KPIs."""
    from voyagesim.api.commands import name_files
    from voyagesim.api.outputs import export_replayed
    from voyagesim.report.console import new_console, text

    written, has_faults = export_replayed(path, out, call, table, lang)
    console = new_console(stderr=True)
    console.print(text(f"Wrote {name_files(written)}"), soft_wrap=True)
    if has_faults:
        alarm = "This voyage breaks a limit or differs from its record; see voyagesim replay"
        console.print(text(alarm, "bold red"))
        raise typer.Exit(1)
