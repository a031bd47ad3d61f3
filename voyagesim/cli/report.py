"""voyagesim report"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli.options import Lang, option


def report(
    path: Annotated[
        Path, typer.Argument(metavar="FILE", help="Saved by --out on run, stress or design.")
    ],
    out: Annotated[
        Path | None, option("FILE", "The page to write (the same name, ending in .html).")
    ] = None,
    lang: Lang = "en",
    papers: Annotated[
        bool, typer.Option("--papers", help="The master's A4 sheet for each departure.")
    ] = False,
    call: Annotated[int | None, option("N", "With --papers: only this call, from 1.")] = None,
) -> None:
    """Make a web page of a saved voyage, stress test or design."""
    from voyagesim.api.pages import report_stored, write_papers
    from voyagesim.model.errors import InputError
    from voyagesim.report.console import new_console, text

    if call is not None and not papers:
        raise InputError("--call: chooses one of the master's papers; add --papers")
    out = out or path.parent / f"{path.stem}{'-papers' * papers}.html"
    faults = write_papers(path, out, call) if papers else report_stored(path, out, lang)
    console = new_console(stderr=True)
    console.print(text(f"Wrote {out}"), soft_wrap=True)
    for fault in faults:
        console.print(text(fault, "bold red"))
    raise typer.Exit(1 if faults else 0)
