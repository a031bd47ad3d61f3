"""The origin-destination graph: calls are nodes, and each arc holds its cargo."""

from collections.abc import Iterable
from typing import Generic, TypeVar

import networkx as nx

Arc = tuple[int, int]
Cargo = TypeVar("Cargo")


class Flows(Generic[Cargo]):
    def __init__(self, cargo: Iterable[tuple[Arc, Cargo]]) -> None:
        by_arc: dict[Arc, list[Cargo]] = {}
        for arc, item in cargo:
            by_arc.setdefault(arc, []).append(item)
        self._graph = nx.DiGraph()
        self._graph.add_edges_from((*arc, {"cargo": items}) for arc, items in by_arc.items())

    def active_arcs(self, leg: int) -> list[Arc]:
        """Those on board during a leg. Leg i leaves call i."""
        return sorted(arc for arc in self._graph.edges if arc[0] <= leg < arc[1])

    def cargo_on(self, leg: int) -> list[Cargo]:
        return [item for arc in self.active_arcs(leg) for item in self._graph.edges[arc]["cargo"]]
