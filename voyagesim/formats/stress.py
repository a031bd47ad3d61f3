"""Stress results as JSON and CSV."""

from dataclasses import asdict, fields
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from voyagesim.formats.atomic import write_atomically
from voyagesim.formats.documents import json_text, parse_document, shaped
from voyagesim.formats.sheets.write import csv_bytes
from voyagesim.formats.text import read_text
from voyagesim.model.record import Kpis
from voyagesim.model.stress import Stress

FORMAT = 1
MAX_STRESS_BYTES = 500_000_000


def stress_to_json(stress: Stress) -> dict[str, Any]:
    return {"format": FORMAT, **_adapter().dump_python(stress, mode="json")}


def save_stress(stress: Stress, path: str | Path) -> None:
    """As CSV, one row a voyage, if the name ends in .csv; otherwise as JSON."""
    as_csv = Path(path).suffix.lower() == ".csv"
    write_atomically(
        Path(path), _csv(stress) if as_csv else json_text(stress_to_json(stress)) + "\n"
    )


def load_stress(path: str | Path) -> Stress:
    text = read_text(Path(path), MAX_STRESS_BYTES)
    document = parse_document(text, str(path), "stress result", "runs", FORMAT)
    return shaped(_adapter(), document, str(path))


@cache
def _adapter() -> TypeAdapter[Stress]:
    return TypeAdapter(Stress)


def _csv(stress: Stress) -> bytes:
    swept, names = list(stress.variants[0].changes), [field.name for field in fields(Kpis)]
    rows = (
        [
            stress.variants[run.variant].policy,
            *stress.variants[run.variant].changes.values(),
            run.seed,
            *(asdict(run.kpis).values() if run.kpis else [None] * len(names)),
            run.error,
        ]
        for run in stress.runs
    )
    return csv_bytes(["policy", *swept, "seed", *names, "error"], rows)
