"""Cargo flows between ports, as a NetworkX graph."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

import networkx as nx

from voyagesim.api.sources import RecordLike, ScenarioLike, record_of, scenario_of
from voyagesim.api.values import takes_numpy
from voyagesim.model.cargo.box import Box
from voyagesim.model.results.record import Record
from voyagesim.model.scenario import Scenario

_CARGO = "boxes", "teu", "weight_t"


@takes_numpy
def flows(source: ScenarioLike | RecordLike) -> nx.DiGraph:
    """Build a graph with a node for each port and an edge for each O-D pair that has cargo.

    A node has `km`. An edge has `boxes`, `teu` and `weight_t`: a scenario's forecast for one
    sailing, or all that a record's ships loaded. A record's edges also have `offered_teu` and
    `rolled_teu`.
    """
    if isinstance(source, Record):
        return _sailed(source)
    if isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".json":
        return _sailed(record_of(source))
    scenario = scenario_of(source)
    graph = _ports(scenario)
    for line in (line for line in scenario.mean_sailing().cargo if line.count):
        amounts = line.count, line.count * line.size // 20, line.count * line.weight_t
        _add(graph, line.origin, line.destination, zip(_CARGO, amounts, strict=True))
    return graph


def _sailed(record: Record) -> nx.DiGraph:
    """Build a record's graph. As in the KPIs, a box counts as rolled only the first time."""
    graph = _ports(record.scenario)
    for number, call in enumerate(record.calls):
        loaded = (stowed.box for stowed in call.stow if stowed.box.origin == number)
        rolled = (box for box, _ in call.rolled if not box.times_rolled)
        tallies: list[tuple[Box, Mapping[str, float]]] = [
            *((box, {"offered_teu": box.teu}) for box in call.draw.offered),
            *((box, {"boxes": 1, "teu": box.teu, "weight_t": box.weight_t}) for box in loaded),
            *((box, {"rolled_teu": box.teu}) for box in rolled),
        ]
        for box, amounts in tallies:
            every = {name: amounts.get(name, 0) for name in (*_CARGO, "offered_teu", "rolled_teu")}
            _add(graph, call.port, record.calls[box.destination].port, every.items())
    return graph


def _ports(scenario: Scenario) -> nx.DiGraph:
    graph = nx.DiGraph(name=scenario.name)
    graph.add_nodes_from((call.port, {"km": call.km}) for call in scenario.loop)
    return graph


def _add(
    graph: nx.DiGraph, origin: str, destination: str, amounts: Iterable[tuple[str, float]]
) -> None:
    graph.add_edge(origin, destination)
    edge = graph.edges[origin, destination]
    for name, amount in amounts:
        edge[name] = round(edge.get(name, 0) + amount, 6)
