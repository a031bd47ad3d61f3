"""The page of a stored result, whichever kind it is."""

import logging
import re
from pathlib import Path
from typing import NamedTuple

from voyagesim.desk.replay.records import replay
from voyagesim.formats.data.words import ENGLISH, words_in
from voyagesim.formats.stored.design import load_design
from voyagesim.formats.stored.record import MAX_RECORD_BYTES, load_record
from voyagesim.formats.stored.stress import load_stress
from voyagesim.formats.text import read_text
from voyagesim.model.errors import InputError
from voyagesim.report import design_words
from voyagesim.report.html.design import design_page
from voyagesim.report.html.stress import stress_page
from voyagesim.report.html.voyage import voyage_page


class Report(NamedTuple):
    html: str
    faults: list[str]  # what the page raises an alarm about


def report_of(path: Path, lang: str = "en") -> Report:
    # Quotes inside JSON strings are escaped, so only a key can match.
    key = re.search(r'"(runs|events|ranked_by)"\s*:', read_text(path, MAX_RECORD_BYTES))
    if not key:
        raise InputError(
            f"{path}: is not a whole voyage record or stress result, nor a design; write one "
            "with --out on run, stress or design, or use plan --html for a master plan"
        )
    if key[1] == "events":
        return _voyage_report(path, lang)
    if words_in(lang) is not ENGLISH:
        logging.getLogger("voyagesim").warning("--lang: only a voyage's page is translated")
    return _stress_report(path) if key[1] == "runs" else _design_report(path)


def _voyage_report(path: Path, lang: str) -> Report:
    checked = replay(load_record(path))
    faults = _counted(
        ("Differences between the replay and the record", len(checked.differences)),
        ("Violations", checked.record.kpis.violations),
    )
    html = voyage_page(checked.record, checked.differences, checked.corrections, lang=lang)
    return Report(html, faults)


def _stress_report(path: Path) -> Report:
    stress = load_stress(path)
    faults = _counted(
        ("Voyages that failed", sum(not run.kpis for run in stress.runs)),
        ("Violations", sum(run.kpis.violations for run in stress.runs if run.kpis)),
    )
    return Report(stress_page(stress), faults)


def _design_report(path: Path) -> Report:
    design = load_design(path)
    return Report(design_page(design), list(design_words.faults(design)))


def _counted(*counts: tuple[str, int]) -> list[str]:
    return [f"{what}: {count:,}" for what, count in counts if count]
