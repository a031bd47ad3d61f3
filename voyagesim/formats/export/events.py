"""A voyage's event log as a table."""

from collections.abc import Iterator

from voyagesim.formats.sheets.write import csv_bytes
from voyagesim.model.results.record import Record

_AS_STORED = "activity", "place", "start_h", "end_h", "from_km", "to_km"
EVENTS_HEADER = "ship", *_AS_STORED, "call", "eased_kmh", "why"


def event_rows(record: Record) -> Iterator[tuple[object, ...]]:
    """Yield the events in order of time. Ships and calls count from 1, as on screen."""
    for event in sorted(record.events, key=lambda event: event.start_h):
        stored = (getattr(event, name) for name in _AS_STORED)
        yield event.ship + 1, *stored, event.call + 1, event.eased_kmh, event.why


def events_csv(record: Record) -> bytes:
    return csv_bytes(EVENTS_HEADER, event_rows(record))
