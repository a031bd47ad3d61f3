"""A routed week as JSON."""

from dataclasses import asdict, fields
from typing import Any

from voyagesim.model.results.routing import TABLES, Routing

FORMAT = 1
_KEYS = {"origin": "from", "destination": "to"}


def routing_to_json(routing: Routing) -> dict[str, Any]:
    figures = "aim", "margin_per_week", "bound", "offered_teu", "carried_teu", "transhipped_teu"
    return {
        "format": FORMAT,
        "name": routing.scenario.name,
        "start_date": routing.scenario.start_date.isoformat(),
        **{name: getattr(routing, name) for name in figures},
        **{name: [row_of(line) for line in getattr(routing, name)] for name in TABLES},
    }


def columns_of(kind: type) -> list[str]:
    return [_KEYS.get(field.name, field.name) for field in fields(kind) if field.name != "way"]


def row_of(line: Any) -> dict[str, Any]:
    """A line of one of the week's tables, under the keys that a scenario uses."""
    return asdict(line, dict_factory=lambda row: {_KEYS.get(k, k): v for k, v in row if k != "way"})
