"""voyagesim report"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli.options import Lang, option


def report(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="Written by run, stress or design.")],
    out: Annotated[Path | None, option("FILE", "The page (FILE, ending in .html).")] = None,
    lang: Lang = "en",
) -> None:
    """Show a record, a stress result or a design as an HTML page."""
    from voyagesim.api.pages import report_stored
    from voyagesim.report.console import new_console, text

    out = out or path.parent / f"{path.stem}.html"
    faults = report_stored(path, out, lang)
    console = new_console(stderr=True)
    console.print(text(f"Wrote {out}"), soft_wrap=True)
    for fault in faults:
        console.print(text(fault, "bold red"))
    raise typer.Exit(1 if faults else 0)
