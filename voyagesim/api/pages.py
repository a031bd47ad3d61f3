"""Make the HTML page of a result, in memory or stored."""

import re
from pathlib import Path
from typing import NamedTuple

from voyagesim.api.sources import PathLike, RecordLike, path_of, record_of
from voyagesim.api.values import takes_numpy
from voyagesim.desk.replay.records import Replay, replay
from voyagesim.formats.atomic import check_writable, write_atomically
from voyagesim.formats.data.words import ENGLISH, words_in
from voyagesim.formats.faults import warn
from voyagesim.formats.stored.design import load_design
from voyagesim.formats.stored.documents import MAX_DOCUMENT_BYTES
from voyagesim.formats.stored.record import load_record
from voyagesim.formats.stored.stress import load_stress
from voyagesim.formats.text import read_text
from voyagesim.model.errors import InputError
from voyagesim.model.results.design import Design
from voyagesim.model.results.master import MasterPlan
from voyagesim.model.results.record import Record
from voyagesim.model.results.routing import Routing
from voyagesim.model.results.stow_check import StowCheck
from voyagesim.model.results.stress import Stress
from voyagesim.report import design_words
from voyagesim.report.html import check, design, master, papers, routing, stress, voyage

Reported = Record | Stress | Design | MasterPlan | Routing | StowCheck


class Page(NamedTuple):
    html: str
    faults: list[str]  # what the page raises an alarm about


def save_report(result: Reported | PathLike, path: PathLike, *, lang: str = "en") -> None:
    """Write the HTML page of a result, or of a stored one. A record is replayed first."""
    out = path_of("path", path)
    if isinstance(result, Reported):
        check_writable(out)
        write_atomically(out, page_of(result, lang).html)
    else:
        report_stored(path_of("result", result), out, lang)


@takes_numpy
def save_papers(record: RecordLike, path: PathLike, *, call: int | None = None) -> None:
    """Write the master's papers: an A4 sheet for each departure, or for one `call`, from 1."""
    for fault in write_papers(record, path_of("path", path), call):
        warn(fault)


def write_papers(record: RecordLike, out: Path, call: int | None) -> list[str]:
    """Replay a voyage and write its papers. Return its faults."""
    check_writable(out, inputs=[] if isinstance(record, Record) else [Path(record)])
    checked = replay(record_of(record))
    write_atomically(out, papers.papers_page(checked.record, call, checked.differences))
    return _faults_of(checked)


def report_stored(stored: Path, out: Path, lang: str) -> list[str]:
    """Write the page of a stored result, and return its faults."""
    check_writable(out, inputs=[stored])
    page = page_of(_load_result(stored), lang)
    write_atomically(out, page.html)
    return page.faults


def page_of(result: Reported, lang: str = "en") -> Page:
    if isinstance(result, Record):
        checked = replay(result)
        html = voyage.voyage_page(
            checked.record, checked.differences, checked.corrections, lang=lang
        )
        return Page(html, _faults_of(checked))
    if isinstance(result, Routing):
        return Page(routing.routing_page(result, lang), [])
    if isinstance(result, StowCheck):
        return Page(
            check.check_page(result, lang), _counted(("Violations", len(result.violations)))
        )
    if isinstance(result, Stress):
        faults = _counted(
            ("Runs that failed", sum(not run.kpis for run in result.runs)),
            ("Violations", sum(run.kpis.violations for run in result.runs if run.kpis)),
        )
        return Page(stress.stress_page(result, lang), faults)
    if isinstance(result, Design):
        return Page(design.design_page(result, lang), design_words.faults(result))
    if words_in(lang) is not ENGLISH:
        warn("lang: the page of a master plan is only in English")
    return Page(master.master_page(result), [])


def _load_result(path: Path) -> Reported:
    """Load a record, a stress result or a design, whichever the file holds."""
    # Quotes inside JSON strings are escaped, so only a key can match.
    key = re.search(r'"(runs|events|ranked_by)"\s*:', read_text(path, MAX_DOCUMENT_BYTES))
    if not key:
        raise InputError(
            f"{path}: is not a whole voyage record or stress result, nor a design; write one "
            "with --out on run, stress or design, or use plan --html for a master plan"
        )
    if key[1] == "events":
        return load_record(path)
    return load_stress(path) if key[1] == "runs" else load_design(path)


def _faults_of(checked: Replay) -> list[str]:
    return _counted(
        ("Differences between the replay and the record", len(checked.differences)),
        ("Violations", checked.record.kpis.violations),
    )


def _counted(*counts: tuple[str, int]) -> list[str]:
    return [f"{what}: {count:,}" for what, count in counts if count]
