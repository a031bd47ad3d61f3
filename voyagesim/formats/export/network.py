"""The tables that only a network has. Like the KPIs, each covers the whole run."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields

from voyagesim.formats.data.kpis import LABELS
from voyagesim.formats.export.facts import minute_at
from voyagesim.model.results.record import Kpis, Record
from voyagesim.simulation.accounts.hubs import hub_stock, loadings, transfers
from voyagesim.simulation.accounts.journeys import journeys

Rows = Iterator[Sequence[object]]

SERVICES_HEADER = "KPI", "Service", "Value", "Meaning"
JOURNEYS_HEADER = (
    *("Container No", "POL", "POD", "Fate", "Services", "Hubs"),
    *("Offered (h)", "Loaded (h)", "Days from offer to delivery", "Missed connections"),
)
STOCK_HEADER = "Port", "Hour", "Time", "TEU waiting"


def services(record: Record, numbers: Sequence[int]) -> Rows:
    for service, kpis in record.services.items():
        for name in (field.name for field in fields(Kpis)):
            if (value := getattr(kpis, name)) is not None:
                yield name, service, value, LABELS[name][0] if name in LABELS else name


def box_journeys(record: Record, numbers: Sequence[int]) -> Rows:
    """Yield a row for each box that was offered to a ship."""
    calls, boarded, missed = record.calls, defaultdict(list), defaultdict[str, int](int)
    for box in sorted(loadings(calls), key=lambda box: box.transfers):
        boarded[box.id].append(calls[box.origin])
    for box_id in (box_id for call in calls for box_id in call.missed):
        missed[box_id] += 1
    for journey in journeys(record.scenario, calls):
        offered, is_done = calls[journey.offered_at], journey.fate == "carried"
        for box_id in journey.ids:
            rides = boarded.get(box_id, [])
            yield (
                *(box_id, offered.port, journey.to, "delivered" if is_done else journey.fate),
                " > ".join(call.service for call in rides) or None,
                " > ".join(call.port for call in rides[1:]) or None,
                round(offered.berth_h, 2),
                round(rides[0].berth_h, 2) if rides else None,
                round(journey.transit_days, 2) if is_done else None,
                missed[box_id],
            )


def stock(record: Record, numbers: Sequence[int]) -> Rows:
    for port, steps in hub_stock(record.calls, transfers(record.calls)).items():
        yield from ((port, round(hour, 2), minute_at(record, hour), teu) for hour, teu in steps)
