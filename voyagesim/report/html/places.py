"""Where a time-distance chart puts each place: at its river kilometre, or else on its own line."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from voyagesim.formats.data.words import Words
from voyagesim.model.results.record import Closed, Event, Record
from voyagesim.model.scenario import Scenario
from voyagesim.report.html.axes import Axis


class Places(NamedTuple):
    """An axis, and what is to be drawn against it."""

    axis: Axis
    events: Sequence[Event]
    closures: Sequence[Closed]


def is_all_river(scenario: Scenario) -> bool:
    return not any(call.leg_km for line in scenario.lines for call, _ in line.legs)


def places_of(record: Record, say: Words, with_km: bool) -> Places:
    if is_all_river(record.scenario):
        return Places(_river_axis(record.scenario, say, with_km), record.events, record.closures)
    ports = _neighbours_together(record.scenario)
    ticks = [(line, say.place(port)) for line, port in enumerate(ports)]
    return Places(Axis(-0.5, len(ports) - 0.5, ticks), list(_on_lines(record, ports)), ())


def _river_axis(scenario: Scenario, say: Words, with_km: bool) -> Axis:
    places = {(call.km, call.port) for call in scenario.calls}
    low_km, high_km = min(places)[0], max(places)[0]
    places |= {(lock.km, lock.name) for lock in scenario.river.locks_between(low_km, high_km)}
    margin_km = (high_km - low_km) * 0.07 or 1
    label = say("{place}, km {n:,.0f}") if with_km else "{place}"
    ticks = [(km, label.format(place=say.place(name), n=km)) for km, name in sorted(places)]
    return Axis(low_km - margin_km, high_km + margin_km, ticks)


def _neighbours_together(scenario: Scenario) -> list[str]:
    """Order the ports so that short legs join near lines, by the Fiedler vector of the legs."""
    ports = list(dict.fromkeys(call.port for call in scenario.loop))
    ties = np.full((len(ports), len(ports)), 1e-9)  # so that separate networks have an order too
    for one, other in (leg for line in scenario.lines for leg in line.legs):
        ends = [ports.index(one.port), ports.index(other.port)]
        ties[ends, ends[::-1]] = 1 / max(one.km_to(other), 1)
    _, vectors = np.linalg.eigh(np.diag(ties.sum(axis=1)) - ties)
    fiedler = vectors[:, min(1, len(ports) - 1)].round(9)
    order = np.argsort(fiedler * (np.sign(fiedler[0]) or 1), kind="stable")
    return [ports[number] for number in order]


def _on_lines(record: Record, ports: list[str]) -> Iterator[Event]:
    """Move each event to the line of its port, or to its share of the way to the next."""
    line_of = {port: line for line, port in enumerate(ports)}
    for event in record.events:
        call, after = (record.calls[min(event.call + n, len(record.calls) - 1)] for n in (0, 1))
        shares = np.zeros(2)
        if after.ship == call.ship and call.leg_km:
            hours = np.array([event.start_h, event.end_h]) - call.depart_h
            shares = (hours / (after.arrive_h - call.depart_h or 1)).clip(0, 1)
        elif after.ship == call.ship:
            shares = (np.array([event.from_km, event.to_km]) - call.km) / (after.km - call.km or 1)
        start, end = line_of[call.port] + shares * (line_of[after.port] - line_of[call.port])
        yield replace(event, from_km=float(start), to_km=float(end))
