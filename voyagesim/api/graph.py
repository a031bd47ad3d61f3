"""Cargo flows between ports, as a NetworkX graph."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import groupby, pairwise
from pathlib import Path

import networkx as nx

from voyagesim.api.sources import RecordLike, ScenarioLike, record_of, scenario_of
from voyagesim.api.values import takes_numpy
from voyagesim.model.cargo.box import Box
from voyagesim.model.network import Network
from voyagesim.model.results.record import CallRecord, Record
from voyagesim.model.scenario import Scenario

_CARGO = "boxes", "teu", "weight_t"


@takes_numpy
def flows(source: ScenarioLike | RecordLike) -> nx.DiGraph:
    """Build a graph with a node for each port and an edge for each O-D pair that has cargo.

    A node has `km`. An edge has `boxes`, `teu` and `weight_t`: a scenario's forecast for one
    sailing, or all that a record's ships loaded. A record's edges also have `offered_teu` and
    `rolled_teu`.

    A network's graph has a node for each call of a service too, and its edges are the legs, the
    loading and the discharge. They hold the cargo of the best steady week, or all that sailed.
    """
    if isinstance(source, Record):
        return _sailed(source)
    if isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".json":
        return _sailed(record_of(source))
    scenario = scenario_of(source)
    if isinstance(scenario, Network):
        return _routed(scenario)
    graph = _ports(scenario)
    for line in (line for line in scenario.mean_sailing().cargo if line.count):
        amounts = line.count, line.count * line.size // 20, line.count * line.weight_t
        _add(graph, line.origin, line.destination, zip(_CARGO, amounts, strict=True))
    return graph


def _sailed(record: Record) -> nx.DiGraph:
    """Build a record's graph. As in the KPIs, a box counts as rolled only the first time."""
    if isinstance(record.scenario, Network):
        return _sailed_network(record.scenario, record.calls)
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


def _routed(network: Network) -> nx.DiGraph:
    from voyagesim.simulation.steady.week import route

    graph, week, cargo = _services(network), route(network), network.mean_sailing().cargo
    for leg in week.legs:
        _, after = _stretch(network.line(leg.service), leg.call, leg.call + 1)
        room = {"hours": leg.hours, "room_teu": leg.room_teu, "room_t": leg.room_t}
        graph.edges[(leg.service, leg.call), after].update(room)
    for path in week.paths:
        amounts = path.boxes, path.teu, path.boxes * cargo[path.cargo].weight_t
        for service, start, end in path.way:
            _add_ride(graph, _stretch(network.lines[service], start, end), amounts)
    return graph


def _sailed_network(network: Network, calls: Sequence[CallRecord]) -> nx.DiGraph:
    graph = _services(network)
    for _, own in groupby(enumerate(calls), lambda each: each[1].ship):
        for step, (number, call) in enumerate(own):
            for box in (stowed.box for stowed in call.stow if stowed.box.origin == number):
                ride = _stretch(network.line(call.service), step, step + box.destination - number)
                _add_ride(graph, ride, (1, box.teu, box.weight_t))
    return graph


def _services(network: Network) -> nx.DiGraph:
    """Build a network's graph, with no cargo. A call is a service's name and a place from 0."""
    graph, nothing = _ports(network), dict.fromkeys(_CARGO, 0)
    nx.set_node_attributes(graph, "port", "kind")
    for line in network.lines:
        for place, call in enumerate(line.loop):
            node, after = _stretch(line, place, place + 1)
            graph.add_node(node, kind="call", service=line.name, port=call.port)
            graph.add_edge(call.port, node, kind="load", **nothing)
            graph.add_edge(node, call.port, kind="discharge", **nothing)
            graph.add_edge(node, after, kind="leg", **nothing)
    return graph


def _stretch(line: Scenario, start: int, end: int) -> list[tuple[str, int]]:
    return [(line.name, place % len(line.loop)) for place in range(start, end + 1)]


def _add_ride(graph: nx.DiGraph, calls: Sequence[Hashable], amounts: Sequence[float]) -> None:
    nodes = graph.nodes[calls[0]]["port"], *calls, graph.nodes[calls[-1]]["port"]
    for one, other in pairwise(nodes):
        _add(graph, one, other, zip(_CARGO, amounts, strict=True))


def _ports(scenario: Scenario) -> nx.DiGraph:
    graph = nx.DiGraph(name=scenario.name)
    graph.add_nodes_from((call.port, {"km": call.km}) for call in scenario.loop)
    return graph


def _add(
    graph: nx.DiGraph, origin: Hashable, destination: Hashable, amounts: Iterable[tuple[str, float]]
) -> None:
    graph.add_edge(origin, destination)
    edge = graph.edges[origin, destination]
    for name, amount in amounts:
        edge[name] = round(edge.get(name, 0) + amount, 6)
