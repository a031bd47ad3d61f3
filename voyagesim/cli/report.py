"""voyagesim report"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli.options import Lang, option


def report(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="Written by run, stress or design.")],
    out: Annotated[
        Path | None, option(help="The page (FILE, ending in .html).", metavar="FILE")
    ] = None,
    lang: Lang = "en",
) -> None:
    """Show a record, a stress result or a design as an HTML page."""
    from voyagesim.formats.atomic import check_writable, write_atomically
    from voyagesim.report.console import new_console, text
    from voyagesim.report.html.stored import report_of

    out = out or path.parent / f"{path.stem}.html"
    check_writable(out, inputs=[path])
    page = report_of(path, lang)
    write_atomically(out, page.html)
    console = new_console(stderr=True)
    console.print(text(f"Wrote {out}"), soft_wrap=True)
    for fault in page.faults:
        console.print(text(fault, "bold red"))
    raise typer.Exit(1 if page.faults else 0)
