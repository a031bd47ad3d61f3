"""voyagesim export"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli.options import Lang, RecordPath, option


def export(
    path: RecordPath,
    out: Annotated[
        Path, option(help="A .xlsx, .csv or .edi (BAPLIE) file, or a folder.", metavar="PATH")
    ],
    call: Annotated[int | None, option(help="Only this call, from 1.", metavar="N")] = None,
    table: Annotated[
        str | None,
        option(
            help="For .csv: moves, stow, rolled, calls, kpis, amendments or not-served.",
            metavar="NAME",
        ),
    ] = None,
    lang: Lang = "en",
) -> None:
    """Write a voyage's work lists, bay plans and KPIs."""
    from voyagesim.desk.replay.records import replay
    from voyagesim.formats.atomic import check_writable
    from voyagesim.formats.export import write
    from voyagesim.formats.faults import some
    from voyagesim.formats.stored.record import load_record
    from voyagesim.report.console import new_console, text

    if not out.is_dir():
        check_writable(out, inputs=[path])
    checked = replay(load_record(path))
    written = write.export(checked.record, out, call, table, lang)
    console = new_console(stderr=True)
    console.print(text(f"Wrote {some([str(file) for file in written])}"), soft_wrap=True)
    if checked.differences or checked.record.kpis.violations:
        alarm = "This voyage breaks a limit or differs from its record; see voyagesim replay"
        console.print(text(alarm, "bold red"))
        raise typer.Exit(1)
