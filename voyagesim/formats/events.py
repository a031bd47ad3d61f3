"""A voyage's event log as CSV."""

from voyagesim.formats.sheets.write import csv_bytes
from voyagesim.model.record import Record

_HEADER = "ship", "activity", "place", "start_h", "end_h", "from_km", "to_km", "call"


def events_csv(record: Record) -> bytes:
    """In order of time. Ships and calls count from 1, as they do on screen."""
    events = sorted(record.events, key=lambda event: event.start_h)
    rows = (
        (e.ship + 1, e.activity, e.place, e.start_h, e.end_h, e.from_km, e.to_km, e.call + 1)
        for e in events
    )
    return csv_bytes(_HEADER, rows)
