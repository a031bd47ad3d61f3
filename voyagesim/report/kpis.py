"""The KPIs that apply to a voyage, each beside its limit."""

import math
from dataclasses import asdict
from typing import NamedTuple

from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.formats.data.kpis import GROUPS
from voyagesim.model.results.record import Record


class KpiLine(NamedTuple):
    name: str
    label: str
    value: str
    limit: str


def kpi_groups(record: Record) -> dict[str, list[KpiLine]]:
    """Return the KPIs that apply, by the title of their group. Empty groups are left out."""
    values, limits = asdict(record.kpis), _limits(record)
    hidden = {name for name, value in values.items() if value is None} | _idle(record, limits)
    groups = {
        title: [
            KpiLine(name, label, format(values[name], form), limits.get(name, ""))
            for name, (label, form) in group.items()
            if name not in hidden
        ]
        for title, group in GROUPS.items()
    }
    return {title: lines for title, lines in groups.items() if lines}


def _limits(record: Record) -> dict[str, str]:
    if record.scenario.lines[1:]:  # each service has its own
        return {}
    vessel, limits = record.vessel_at(0), {}
    if vessel.side_difference_t is not None:
        limits["max_side_difference_t"] = f"≤ {vessel.side_difference_t:g}"
    if window_t := vessel.trim_window_t:
        limits |= {"min_trim_t": f"≥ {window_t[0]:g}", "max_trim_t": f"≤ {window_t[1]:g}"}
    if hull := vessel.hull:
        # From the calls, since a record of release 0.1 has no draft_limit_m.
        deepest_m = [
            binding_draft(hull, call.limits)[0]
            for call in record.calls
            if call.condition.afloat and call.condition.afloat.draft_m == record.kpis.max_draft_m
        ]
        limits["max_draft_m"] = f"≤ {min(deepest_m, default=hull.load_line_m):.2f}"
        limits["min_gm_m"] = f"≥ {hull.min_gm_m:.2f}"
    return limits


def _idle(record: Record, limits: dict[str, str]) -> set[str]:
    """Name the KPIs to hide, such as profit where no freight is given."""
    idle = {name for name in GROUPS["Cost by kind"] if not getattr(record.kpis, name)}
    if not record.scenario.has_freight:
        idle |= {"revenue", "profit", "profit_per_week"}
    if not record.kpis.unserved_teu:
        idle.add("unserved_teu")
    if record.scenario.patience_days == math.inf and not record.kpis.unserved_teu:
        idle.add("lost_teu")
    if not record.scenario.costs:
        idle |= {"cost", "profit", "profit_per_week"}
    if all(
        line.vessel.hull for line in record.scenario.lines
    ):  # she has a list and a trim of her own
        idle |= {"max_side_difference_t", "min_trim_t", "max_trim_t"} - set(limits)
    return idle
