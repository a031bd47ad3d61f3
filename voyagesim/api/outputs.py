"""Write a voyage: its record, its events, its page and the files that terminals read."""

from pathlib import Path
from typing import Any

from voyagesim.api.sources import PathLike, RecordLike, path_of, record_of
from voyagesim.api.values import takes_numpy
from voyagesim.desk.check.file import check_to_json
from voyagesim.desk.check.stow import check_arrival
from voyagesim.desk.replay.records import Replay, replay
from voyagesim.formats.atomic import check_writable, write_atomically
from voyagesim.formats.export.events import events_csv
from voyagesim.formats.faults import warn
from voyagesim.formats.stored.design import design_to_json
from voyagesim.formats.stored.documents import json_text
from voyagesim.formats.stored.master import master_to_json
from voyagesim.formats.stored.record import record_to_json
from voyagesim.formats.stored.routing import routing_to_json
from voyagesim.formats.stored.stress import stress_to_json
from voyagesim.model.results.design import Design
from voyagesim.model.results.master import MasterPlan
from voyagesim.model.results.record import Record
from voyagesim.model.results.routing import Routing
from voyagesim.model.results.stow_check import StowCheck
from voyagesim.model.results.stress import Stress


def record_json(record: Record) -> dict[str, Any]:
    """Build the JSON document of a voyage, with a check of the boxes on board at its start."""
    scenario = record.scenario
    return record_to_json(record, check_arrival(scenario) if scenario.on_board else None)


def json_of(
    result: Record | Stress | Design | MasterPlan | Routing | StowCheck | dict[str, Any],
) -> str:
    """Return the JSON text of a result or of a dict."""
    match result:
        case Record():
            result = record_json(result)
        case Stress():
            result = stress_to_json(result)
        case Design():
            result = design_to_json(result)
        case MasterPlan():
            result = master_to_json(result)
        case Routing():
            result = routing_to_json(result)
        case StowCheck():
            result = check_to_json(result)
    return json_text(result)


def save_record(record: Record, path: PathLike) -> None:
    """Write a voyage as JSON."""
    write_atomically(Path(path), json_of(record) + "\n")


def save_events(record: Record, path: Path) -> None:
    write_atomically(path, events_csv(record))


def save_voyage_page(record: Record, path: Path, lang: str, checked: Replay | None) -> None:
    """Write a voyage's page with no new replay. It shows the findings of `checked`, if given."""
    from voyagesim.report.html.voyage import voyage_page

    found = (checked.differences, checked.corrections) if checked else (None, ())
    write_atomically(path, voyage_page(record, *found, lang=lang))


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
    written, has_faults = export_replayed(record, path_of("path", path), call, table, lang)
    if has_faults:
        warn("this voyage breaks a limit or differs from its record; see voyagesim.replay")
    return written


def export_replayed(
    record: RecordLike, out: Path, call: int | None, table: str | None, lang: str
) -> tuple[list[Path], bool]:
    """Replay a voyage and export it. Return the files, and whether the replay found a fault."""
    from voyagesim.formats.export.write import export

    stored = record_of(record)
    if not out.is_dir():
        check_writable(out, inputs=[] if isinstance(record, Record) else [Path(record)])
    checked = replay(stored)
    has_faults = bool(checked.differences or checked.record.kpis.violations)
    return export(checked.record, out, call, table, lang), has_faults
