"""A voyage's event log as CSV."""

from voyagesim.formats.sheets.write import csv_bytes
from voyagesim.model.record import Record

_AS_STORED = "activity", "place", "start_h", "end_h", "from_km", "to_km"
_HEADER = "ship", *_AS_STORED, "call", "eased_kmh"


def events_csv(record: Record) -> bytes:
    """In order of time. Ships and calls count from 1, as they do on screen."""
    events = sorted(record.events, key=lambda event: event.start_h)
    rows = (
        (e.ship + 1, *(getattr(e, name) for name in _AS_STORED), e.call + 1, e.eased_kmh)
        for e in events
    )
    return csv_bytes(_HEADER, rows)
