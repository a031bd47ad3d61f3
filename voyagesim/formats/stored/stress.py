"""Stress results as JSON and CSV."""

from collections.abc import Iterator
from dataclasses import astuple, fields
from pathlib import Path
from typing import Any

from voyagesim.formats.atomic import write_atomically
from voyagesim.formats.data.kpis import LABELS
from voyagesim.formats.sheets.write import csv_bytes
from voyagesim.formats.stored.documents import LARGEST_FIGURE, adapter_of, json_text, read_document
from voyagesim.model.errors import InputError
from voyagesim.model.results.record import NETWORK_KPIS, Kpis
from voyagesim.model.results.stress import Stress

FORMAT = 1


def stress_to_json(stress: Stress) -> dict[str, Any]:
    document = {"format": FORMAT, **adapter_of(Stress).dump_python(stress, mode="json")}
    for run, written in zip(stress.runs, document["runs"], strict=True):
        for name in NETWORK_KPIS if run.kpis and run.kpis.delivered_teu is None else ():
            del written["kpis"][name]
    if not stress.verdicts:
        del document["verdicts"]
    return document


def save_stress(stress: Stress, path: str | Path) -> None:
    """Save as CSV, one row a voyage, if the name ends in .csv; otherwise as JSON."""
    as_csv = Path(path).suffix.lower() == ".csv"
    content = csv_bytes(*runs_table(stress)) if as_csv else json_text(stress_to_json(stress)) + "\n"
    write_atomically(Path(path), content)


def load_stress(path: str | Path) -> Stress:
    stress: Stress = read_document(path, Stress, "stress result", "runs", FORMAT)
    if not _holds_together(stress):
        raise InputError(f"{path}: its variants, runs and summary do not agree; undo the edit")
    return stress


def _holds_together(stress: Stress) -> bool:
    numbers = set(range(len(stress.variants)))
    estimates = [e for s in stress.summary for e in (*s.kpis.values(), *s.differences.values())]
    figures = [
        *(figure for run in stress.runs if run.kpis for figure in astuple(run.kpis)),
        *(figure for e in estimates for figure in (e.mean, *(e.interval or ()))),
    ]
    return (
        len({tuple(variant.changes) for variant in stress.variants}) == 1
        and all({v.best, v.second} <= numbers and v.measure in LABELS for v in stress.verdicts)
        and len(stress.summary) == len(numbers)
        and {run.variant for run in stress.runs} == numbers
        and all(abs(figure or 0) < LARGEST_FIGURE for figure in figures)  # which NaN is not
    )


def runs_table(stress: Stress) -> tuple[list[str], Iterator[list[object]]]:
    """Return a header, and a row for each voyage."""
    swept, names = list(stress.variants[0].changes), [field.name for field in fields(Kpis)]
    if all(not run.kpis or run.kpis.delivered_teu is None for run in stress.runs):
        names = [name for name in names if name not in NETWORK_KPIS]
    dated = any(run.year for run in stress.runs)
    rows = (
        [
            stress.variants[run.variant].policy,
            *stress.variants[run.variant].changes.values(),
            run.seed,
            *(run.kpis and getattr(run.kpis, name) for name in names),
            run.error,
            *[run.year] * dated,
        ]
        for run in stress.runs
    )
    return ["policy", *swept, "seed", *names, "error", *["year"] * dated], rows
