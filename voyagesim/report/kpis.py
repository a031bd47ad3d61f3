"""The words and number formats of the KPIs, for every report."""

from collections.abc import Iterator
from dataclasses import asdict

from voyagesim.model.record import Record

LABELS = {  # field: label, format
    "offered_teu": ("TEU offered", ",.0f"),
    "carried_teu": ("TEU carried", ",.0f"),
    "rolled_teu": ("TEU rolled", ",.0f"),
    "backlog_teu": ("TEU still waiting", ",.0f"),
    "mean_wait_days": ("Days a rolled box waits", ",.1f"),
    "carried_t": ("Tonnes carried", ",.0f"),
    "restows": ("Restows", ",.0f"),
    "violations": ("Violations", ",.0f"),
    "slot_utilisation": ("Slot utilisation", ".1%"),
    "unit_occupancy": ("Unit occupancy", ".1%"),
    "max_side_difference_t": ("Worst heel, t", ",.1f"),
    "min_trim_t": ("Least trim, t", ",.1f"),
    "max_trim_t": ("Most trim, t", ",.1f"),
    "max_draft_m": ("Deepest draft, m", ".2f"),
    "min_gm_m": ("Least GM, m", ".2f"),
    "moves": ("Crane moves", ",.0f"),
    "hours": ("Hours", ",.1f"),
    "sailing_h": ("Hours sailing", ",.1f"),
    "waiting_h": ("Hours waiting", ",.1f"),
    "working_h": ("Hours working", ",.1f"),
    "round_trip_h": ("Round trip, h", ",.1f"),
    "punctuality": ("Punctuality", ".0%"),
    "teu_km": ("TEU-km", ",.0f"),
    "fuel_t": ("Fuel, t", ",.1f"),
    "co2_t": ("CO2, t", ",.1f"),
}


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
