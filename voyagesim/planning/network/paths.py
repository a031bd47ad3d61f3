"""Find each demand's cheapest path through the graph, at given prices for room on its legs.

The search goes in rounds, for many origins at once. Round one finds the cheapest single ride to
every call, and each later round adds a change of ship and one more ride.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.network.graph import connections, rides
from voyagesim.planning.network.problem import LegKey, Path, Problem

Floats = NDArray[np.float64]

CHANGE_H = 1000.0  # a change of ship is as much trouble as so many hours
_MOST_CELLS = 1_000_000  # in one array of the search
_SLACK = 1e-12


class Prices(NamedTuple):
    """What a path pays."""

    room: Floats  # by kind of room and by leg
    per_cost: float  # for each unit that its changes of ship cost
    per_hour: float  # of its `trouble_h`


class _Start(NamedTuple):
    """All that the demands which share one search have in common."""

    origin: str
    use: tuple[float, ...]
    barred: frozenset[LegKey]


class _Steps:
    """Steps from call to call, sorted by the call that they lead to."""

    def __init__(self, ends: Sequence[tuple[int, int]], calls: int) -> None:
        self.tails, heads = np.array(ends, int).reshape(-1, 2).T
        self._firsts = np.searchsorted(heads, np.arange(calls + 1))
        self._reached = np.unique(heads)

    def taken(self, paid: Floats, fares: Floats) -> Floats:
        """The least paid at each call after one more step. Each search has a row."""
        after = np.full_like(paid, np.inf)
        if len(self.tails):
            totals = paid[:, self.tails] + fares
            after[:, self._reached] = np.minimum.reduceat(totals, self._firsts[self._reached], 1)
        return after

    def best_into(self, call: int, paid: Floats, fares: Floats) -> int:
        first, stop = self._firsts[call : call + 2]
        return int(first + (paid[self.tails[first:stop]] + fares[first:stop]).argmin())


def trouble_h(path: Path) -> float:
    """What breaks a tie between paths: fewer changes of ship, and then less time."""
    return CHANGE_H * len(path.waits_h) + path.hours


class Paths:
    """The ways through one network. Calls, and the legs that leave them, are numbered in order."""

    def __init__(self, problem: Problem, graph: nx.DiGraph) -> None:
        self._demands = problem.demands
        self.calls = sorted(node for node, kind in graph.nodes(data="kind") if kind == "call")
        number = self._number = {call: n for n, call in enumerate(self.calls)}
        ports = [port for port, kind in graph.nodes(data="kind") if kind == "port"]
        self._calls_at = {port: [number[c] for c in graph.predecessors(port)] for port in ports}

        self._rides = sorted(rides(graph), key=lambda ride: ride[1])
        self._changes = sorted(connections(graph), key=lambda change: change[1])
        self._riding, self._changing = (
            _Steps([(number[step[0]], number[step[1]]) for step in steps], len(number))
            for steps in (self._rides, self._changes)
        )
        self._ride_h = np.array([hours for *_, hours in self._rides])
        self._change_cost, self._change_h = np.reshape([c[2:] for c in self._changes], (-1, 2)).T

        # Each loop's legs are listed twice over, so that every ride is one stretch of the list.
        sizes = [len(loop.calls) for loop in problem.loops]
        self._laps = [number[s, n % size] for s, size in enumerate(sizes) for n in range(2 * size)]
        self._lap_starts = [2 * legs for legs in accumulate(sizes, initial=0)]
        stretches = [np.add(r[1:], self._lap_starts[r.service]) for _, _, r, _ in self._rides]
        self._starts, self._ends = np.array(stretches, int).reshape(-1, 2).T

    def legs_of(self, path: Path) -> list[int]:
        laps = ((self._lap_starts[service], start, end) for service, start, end in path.rides)
        return [leg for lap, start, end in laps for leg in self._laps[lap + start : lap + end]]

    def cheapest(self, prices: Prices, budgets: Floats) -> Iterator[tuple[Path, float]]:
        """Yield each demand's cheapest path and its price, if that is below the demand's budget."""
        priced = [bool(row.any()) for row in prices.room]
        starts: dict[_Start, list[int]] = defaultdict(list)
        for number, demand in enumerate(self._demands):
            if budgets[number] > 0 and {demand.origin, demand.destination} <= self._calls_at.keys():
                use = tuple(n * counts for n, counts in zip(demand.use, priced, strict=True))
                starts[_Start(demand.origin, use, demand.barred)].append(number)

        listed, room_fares = list(starts), self._over_rides(prices.room)
        changes = prices.per_cost * self._change_cost + prices.per_hour * (
            CHANGE_H + self._change_h
        )
        at_once = max(1, _MOST_CELLS // max(len(self._rides), len(self._changes), 1))
        for batch in (listed[n : n + at_once] for n in range(0, len(listed), at_once)):
            fares = np.array([s.use for s in batch]) @ room_fares + prices.per_hour * self._ride_h
            boarding = np.full((len(batch), len(self.calls)), np.inf)
            for row, start in enumerate(batch):
                boarding[row, self._calls_at[start.origin]] = 0
                if start.barred:
                    fares[row, self._rides_over(start.barred)] = np.inf
            boarded, landed = self._search(boarding, fares, changes)
            for row, start in enumerate(batch):
                paid = boarded[:, row], landed[:, row]
                yield from self._traced(starts[start], budgets, *paid, fares[row], changes)

    def _search(self, boarding: Floats, fares: Floats, changes: Floats) -> tuple[Floats, Floats]:
        """The least paid on boarding and on landing, by round, by search and by call."""
        boarded, landed = [boarding], [self._riding.taken(boarding, fares)]
        least = landed[0]
        while True:
            boarding = self._changing.taken(landed[-1], changes)
            landing = self._riding.taken(boarding, fares)
            if not (landing < least * (1 - _SLACK)).any():
                return np.array(boarded), np.array(landed)
            boarded.append(boarding)
            landed.append(landing)
            least = np.minimum(least, landing)

    def _traced(
        self,
        demands: Iterable[int],
        budgets: Floats,
        boarded: Floats,
        landed: Floats,
        fares: Floats,
        change_fares: Floats,
    ) -> Iterator[tuple[Path, float]]:
        """Follow one search back from the destination of each of its demands."""
        least = landed.min(axis=0).tolist()
        for demand in demands:
            call = min(self._calls_at[self._demands[demand].destination], key=least.__getitem__)
            if (price := least[call]) >= budgets[demand]:
                continue
            taken, changes = [], []
            for round_ in range(landed[:, call].argmin(), -1, -1):
                taken.append(self._rides[self._riding.best_into(call, boarded[round_], fares)])
                call = self._number[taken[-1][0]]
                if round_:
                    change = self._changing.best_into(call, landed[round_ - 1], change_fares)
                    changes.append(self._changes[change])
                    call = self._number[changes[-1][0]]
            waits_h = tuple(hours for *_, hours in reversed(changes))
            hours = sum(hours for *_, hours in taken) + sum(waits_h)
            way = tuple(ride for _, _, ride, _ in reversed(taken))
            yield Path(demand, way, sum(change[2] for change in changes), hours, waits_h), price

    def _over_rides(self, by_leg: Floats) -> Floats:
        """Sum each row's figures over the legs of each ride."""
        totals = np.pad(by_leg[:, self._laps].cumsum(axis=1), ((0, 0), (1, 0)))
        return np.asarray(totals[:, self._ends] - totals[:, self._starts])

    def _rides_over(self, legs: Iterable[LegKey]) -> NDArray[np.bool_]:
        marked = np.zeros((1, len(self.calls)))
        marked[0, [self._number[leg] for leg in legs]] = 1
        return np.asarray(self._over_rides(marked)[0] > 0)
