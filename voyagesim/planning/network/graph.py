"""The network as a NetworkX graph: ports and calls, joined by legs, loading and discharge."""

import math
from collections.abc import Iterator
from itertools import product

import networkx as nx

from voyagesim.model.route import Ride
from voyagesim.planning.network.problem import LegKey, Problem


def graph_of(problem: Problem) -> nx.DiGraph:
    """Build the graph. A port's node is its name, and a call's is its service and its place."""
    graph = nx.DiGraph()
    for service, loop in enumerate(problem.loops):
        for place, call in enumerate(loop.calls):
            node, after = (service, place), (service, (place + 1) % len(loop.calls))
            graph.add_node(call.port, kind="port", hub=problem.hubs.get(call.port))
            graph.add_node(node, kind="call", port=call.port, call=call, loop=loop)
            graph.add_edge(node, call.port, kind="discharge")
            if call.room:
                graph.add_edge(call.port, node, kind="load")
                graph.add_edge(node, after, kind="leg", hours=call.leg_h)
    return graph


def legs(graph: nx.DiGraph) -> dict[LegKey, LegKey]:
    """The next call after each that a ship sails from."""
    return {call: after for call, after, kind in graph.edges(data="kind") if kind == "leg"}


def rides(graph: nx.DiGraph) -> Iterator[tuple[LegKey, LegKey, Ride, float]]:
    """Each ride worth taking: its first and last call, itself and its hours.

    On a loop that calls at a port twice, no box is carried past either end of its ride.
    """
    following, ports = legs(graph), nx.get_node_attributes(graph, "port")
    for first in following:
        call, hours, passed = first, 0.0, set()
        service, end = first
        while call in following and ports[following[call]] != ports[first]:
            hours += graph.edges[call, following[call]]["hours"]
            call, end = following[call], end + 1
            if ports[call] not in passed:
                yield first, call, Ride(service, first[1], end), hours
            passed.add(ports[call])


def connections(graph: nx.DiGraph) -> Iterator[tuple[LegKey, LegKey, float, float]]:
    """Each change of ship: the call that a box leaves, the one it joins, its cost and its hours."""
    for port, hub in graph.nodes(data="hub"):
        for off, on in product(graph.predecessors(port), graph.successors(port)) if hub else ():
            if off != on:
                yield off, on, hub.cost, _wait_h(graph, off, on, hub.least_h)


def _wait_h(graph: nx.DiGraph, off: LegKey, on: LegKey, least_h: float) -> float:
    """The mean hours from one call to the first sailing of another that a box can catch.

    Two timetables meet at offsets that lie a beat apart: the greatest common divisor of their
    intervals. Each offset is as likely as any other.
    """
    one, other = graph.nodes[off], graph.nodes[on]
    loops = one["loop"], other["loop"]
    least_h += one["call"].work_h
    interval_h: float = other["loop"].interval_h
    beat_h = math.gcd(*(max(round(60 * loop.interval_h), 1) for loop in loops)) / 60
    spare_h: float = round(other["call"].berth_h - one["call"].berth_h - least_h, 6) % beat_h
    return least_h + spare_h + (interval_h - beat_h) / 2
