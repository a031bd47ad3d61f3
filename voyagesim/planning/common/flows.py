"""The origin-destination graph: calls are nodes, and each arc holds its cargo."""

from collections.abc import Iterable, Iterator

import networkx as nx

from voyagesim.model.cargo import Lot

Arc = tuple[int, int]


class Flows:
    def __init__(self, lots: Iterable[Lot]) -> None:
        self._graph = nx.DiGraph()
        for lot in lots:
            arc = lot.box.origin, lot.box.destination
            if not self._graph.has_edge(*arc):
                self._graph.add_edge(*arc, lots=[])
            self._graph.edges[arc]["lots"].append(lot)

    def active_arcs(self, first_leg: int, last_leg: int | None = None) -> list[Arc]:
        """Arcs on board during one leg, or any leg of a span. Leg i leaves call i."""
        last_leg = first_leg if last_leg is None else last_leg
        return sorted(arc for arc in self._graph.edges if arc[0] <= last_leg and first_leg < arc[1])

    def lots(self, arcs: Iterable[Arc]) -> Iterator[Lot]:
        for arc in arcs:
            yield from self._graph.edges[arc]["lots"]
