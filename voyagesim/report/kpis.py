"""The words and number formats of the KPIs, for every report."""

from collections.abc import Iterator
from dataclasses import asdict

from voyagesim.formats.language.kpis import LABELS
from voyagesim.model.record import Record

__all__ = ["LABELS", "kpi_lines"]


def kpi_lines(record: Record) -> Iterator[tuple[str, str, str]]:
    """The label, value and limit of each KPI that applies."""
    vessel, values = record.scenario.vessel, asdict(record.kpis)
    low_t, high_t = vessel.trim_window_t or (None, None)
    limits = {
        "max_side_difference_t": ("≤", vessel.side_difference_t),
        "min_trim_t": ("≥", low_t),
        "max_trim_t": ("≤", high_t),
        "max_draft_m": ("≤", vessel.hull and vessel.hull.load_line_m),
        "min_gm_m": ("≥", vessel.hull and vessel.hull.min_gm_m),
    }
    for name, (label, form) in LABELS.items():
        sign, limit = limits.get(name, ("", None))
        # Beside a hull's own figures, a weight difference that has no limit says nothing.
        if values[name] is not None and not (sign and limit is None and vessel.hull):
            yield label, format(values[name], form), "" if limit is None else f"{sign} {limit:g}"
