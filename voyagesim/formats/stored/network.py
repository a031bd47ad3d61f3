"""What a network adds to stored results. One service's results have none of its keys."""

from dataclasses import asdict
from itertools import chain, groupby
from typing import Any

from voyagesim.model.network import Network
from voyagesim.model.results.record import NETWORK_KPIS, Kpis, Record


def kpis_json(kpis: Kpis) -> dict[str, Any]:
    figures = asdict(kpis)
    for name in NETWORK_KPIS if kpis.delivered_teu is None else ():
        del figures[name]
    return figures


def network_json(record: Record) -> dict[str, Any]:
    if not isinstance(record.scenario, Network):
        return {}
    return {
        "services": {name: kpis_json(kpis) for name, kpis in record.services.items()},
        "paths": [asdict(path) for path in record.paths],
        "unserved": [asdict(each) for each in record.unserved],
    }


def network_fault(record: Record) -> str | None:
    """Find a call or a ride that the record's network does not have."""
    network = record.scenario
    assert isinstance(network, Network)
    owners = [service.name for service in network.services for _ in range(service.ships)]
    ships = [key for key, _ in groupby((call.ship, call.service) for call in record.calls)]
    if not ships or ships != [key for key in enumerate(owners) if key in ships]:
        return "calls: are not those of its services' ships, each in turn"
    for number, call in enumerate(record.calls):
        boxes = chain(call.draw.offered, (s.box for s in call.stow), (r.box for r in call.rolled))
        if not all(map(network.has_ride, {ride for box in boxes for ride in box.onward})):
            return f"calls.{number}: a box goes on by a ride that no service makes"
    lines = len(network.mean_sailing().cargo)
    for number, path in enumerate(record.paths):
        is_known = 0 <= path.line < lines and path.week >= 0 and path.boxes >= 0
        if not (is_known and path.rides and all(map(network.has_ride, path.rides))):
            return f"paths.{number}: is no path of its scenario"
    return None
