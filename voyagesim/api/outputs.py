"""Write results as pages and as the files that terminals read."""

import logging
from pathlib import Path
from typing import Any

from voyagesim.api.sources import PathLike, RecordLike, path_of, record_of
from voyagesim.api.values import takes_numpy
from voyagesim.desk.check.stow import check_arrival
from voyagesim.desk.replay.records import replay
from voyagesim.formats.atomic import check_writable, write_atomically
from voyagesim.formats.data.words import ENGLISH, words_in
from voyagesim.formats.stored.documents import json_text
from voyagesim.formats.stored.record import record_to_json
from voyagesim.model.results.design import Design
from voyagesim.model.results.master import MasterPlan
from voyagesim.model.results.record import Record
from voyagesim.model.results.stress import Stress

Reported = Record | Stress | Design | MasterPlan

_warn = logging.getLogger("voyagesim").warning


def record_json(record: Record) -> dict[str, Any]:
    """The JSON document of a voyage, with a check of the boxes on board at its start."""
    scenario = record.scenario
    return record_to_json(record, check_arrival(scenario) if scenario.on_board else None)


def save_record(record: Record, path: PathLike) -> None:
    """Write a voyage as JSON."""
    write_atomically(Path(path), json_text(record_json(record)) + "\n")


def save_report(result: Reported | PathLike, path: PathLike, *, lang: str = "en") -> None:
    """Write the HTML page of a result, or of a stored one. A record is replayed first."""
    from voyagesim.report.html.stored import report_of

    out = path_of("path", path)
    if isinstance(result, Reported):
        check_writable(out)
        html = page_of(result, lang)
    else:
        stored = path_of("result", result)
        check_writable(out, inputs=[stored])
        html = report_of(stored, lang).html
    write_atomically(out, html)


@takes_numpy
def export(
    record: RecordLike,
    path: PathLike,
    *,
    call: int | None = None,
    table: str | None = None,
    lang: str = "en",
) -> list[Path]:
    """Write a voyage as .xlsx, .csv, .edi (BAPLIE) or a folder, and return the files written.

    `call` counts from 1, `table` chooses a CSV's, and `lang` is that of a workbook.
    """
    from voyagesim.formats.export.write import export

    out = path_of("path", path)
    checked = replay(record_of(record))
    if not out.is_dir():
        check_writable(out, inputs=[] if isinstance(record, Record) else [Path(record)])
    if checked.differences or checked.record.kpis.violations:
        _warn("this voyage breaks a limit or differs from its record; see voyagesim.replay")
    return export(checked.record, out, call, table, lang)


def page_of(result: Reported, lang: str = "en") -> str:
    from voyagesim.report.html import design, master, stress, voyage

    if isinstance(result, Record):
        checked = replay(result)
        return voyage.voyage_page(
            checked.record, checked.differences, checked.corrections, lang=lang
        )
    if words_in(lang) is not ENGLISH:
        _warn("lang: only a voyage's page is translated")
    if isinstance(result, Stress):
        return stress.stress_page(result)
    return design.design_page(result) if isinstance(result, Design) else master.master_page(result)
