"""Aim at the bound; allow more units until a plan appears; then win them back one by one."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.results.master import Limit, Obstacle
from voyagesim.planning.common.jit import new_rng
from voyagesim.planning.master.problem import Batch, Counts, Needs, Problem, Room
from voyagesim.planning.master.search.ledger import arrange
from voyagesim.planning.master.search.repair import repair
from voyagesim.planning.master.search.settings import BUDGET
from voyagesim.planning.master.search.start import load_call
from voyagesim.planning.master.search.state import Records, State, empty_state
from voyagesim.planning.master.solution import Solution

Places = NDArray[np.int64]  # the unit of each box


def search(problem: Problem, needs: Needs, effort: float = 1.0, seed: int = 0) -> Solution:
    """Search for the best plan within a fixed amount of work. `needs` must fit the ship."""
    run = _Run(problem, needs, effort, seed)
    run.load_greedily()
    if run.find(needs.total):
        run.tighten(needs.total)
    return run.solution(needs.total)


def search_around(problem: Problem, needs: Needs, fixed: Sequence[int], effort: float) -> Places:
    """Give each box a unit, in the order of the batches. `fixed` has a batch's unit, or NONE.

    Fixed boxes may make a limit hopeless, so the search gives up early and returns what it has.
    """
    run = _Run(problem, needs, effort, seed=0, fixed=fixed)
    boxes = run.state.boxes
    arrange(run.state, np.array(fixed, np.int64)[boxes["batch"]])
    run.load_greedily()
    run.find_at_bound()
    return np.asarray(boxes["unit"][boxes["batch"].argsort(kind="stable")])


def mend(problem: Problem, needs: Needs, counts: Counts) -> Solution:
    """Bring a plan within the limits, without trying to improve it."""
    run = _Run(problem, needs, effort=1.0, seed=0)
    run.load(counts)
    run.find(problem.occupied(counts))
    return run.solution(needs.total)


@cache
def warm_up() -> None:
    """Load or compile the kernels, so that no plan is timed with that."""
    problem = Problem((Room(1, 0, 1, 0, 0, 0),), (Batch(0, 1, 1, 1, 1),), 0, ((0, 0),))
    state, rng = empty_state(problem, Needs({(0, 1): 1}, [1])), new_rng(0)
    load_call(state, 0, rng)
    arrange(state, np.zeros(1, np.int64))
    repair(state, 1, rng)


class _Run:
    def __init__(
        self, problem: Problem, needs: Needs, effort: float, seed: int, fixed: Sequence[int] = ()
    ) -> None:
        self.state = empty_state(problem, needs, fixed)
        self._tally = self.state.tally[0]
        self._needed = sum(needs.by_destination.values())
        boxes = max(BUDGET.fewest_boxes, len(self.state.boxes))
        self._moves = round(effort * BUDGET.moves_per_box * boxes)
        self._rng = new_rng(seed)
        self._squeeze_rng = np.random.default_rng(seed)

    def load_greedily(self) -> None:
        for call in range(len(self.state.shift)):
            load_call(self.state, call, self._rng)

    def load(self, start: Counts) -> None:
        by_batch = sorted(start, key=lambda pair: pair[1])
        places = np.empty(len(self.state.boxes), np.int64)
        places[self.state.boxes["batch"].argsort(kind="stable")] = np.repeat(
            [unit for unit, _ in by_batch], [start[pair] for pair in by_batch]
        )
        arrange(self.state, places)

    def find(self, aim: int) -> bool:
        """Look for any valid plan, first with `aim` units and then with more and more."""
        spares = [0] * BUDGET.tries_at_bound
        spares += [2**power for power in range(self.state.cells.size.bit_length())]
        price = BUDGET.excess_price
        if any(self._repair(aim - self._needed + spare, price) for spare in spares):
            return True
        prices = (price / 2**halvings for halvings in range(1, BUDGET.tries_unbounded))
        return any(self._repair(self.state.cells.size, lower) for lower in prices)

    def find_at_bound(self) -> bool:
        return any(self._repair(0, BUDGET.excess_price) for _ in range(BUDGET.tries_at_bound))

    def tighten(self, bound: int) -> None:
        failures = np.zeros_like(self.state.spare)
        price, most_failures = BUDGET.excess_price, BUDGET.failed_squeezes
        while self._tally["excess"] > bound - self._needed and failures.sum() < most_failures:
            # Take the legs and destinations that have a unit to spare in turn.
            failed = np.where(self.state.spare > 0, failures, most_failures)
            if failed.min() == BUDGET.failed_squeezes_each:
                return
            best, excess = self.state.boxes["unit"].copy(), int(self._tally["excess"])
            leg, destination = self._squeeze_rng.choice(np.argwhere(failed == failed.min()))
            self._squeeze(leg, destination)
            if self._tally["excess"] == excess or not self._repair(excess - 1, price):
                failures[leg, destination] += 1
                arrange(self.state, best)

    def _squeeze(self, leg: int, destination: int) -> None:
        """Clear a lightly used unit up to a leg, and crowd its boxes into the others."""
        units, cells, boxes = self.state.units, self.state.cells, self.state.boxes
        holders = np.flatnonzero(cells["owner"][:, leg] == destination)
        fullness = cells["teu"][holders, leg] * self._squeeze_rng.uniform(
            1, BUDGET.squeeze_noise, len(holders)
        )
        unit = holders[fullness.argmin()]
        hosts = holders[holders != unit]
        room = units["teu"][hosts] - cells["teu"][hosts, destination - 1]
        places: Places = boxes["unit"].copy()
        evicted = (
            (places == unit) & (boxes["destination"] == destination) & (boxes["origin"] <= leg)
        )
        for index in np.flatnonzero(evicted):
            is_open = cells["owner"][hosts, boxes["origin"][index]] == destination
            if not is_open.any():
                return
            host = np.flatnonzero(is_open)[room[is_open].argmax()]
            places[index] = hosts[host]
            room[host] -= boxes["teu"][index]
        arrange(self.state, places)

    def solution(self, bound: int) -> Solution:
        if self._tally["violation"]:
            return Solution(bound, obstacle=_most_broken_limit(self.state))
        boxes = self.state.boxes
        pairs = zip(boxes["unit"].tolist(), boxes["batch"].tolist(), strict=True)
        return Solution(bound, dict(Counter(pairs)))

    def _repair(self, slack: int, excess_price: float) -> bool:
        self._tally["slack"], self._tally["excess_price"] = slack, excess_price
        left = self._moves
        while left and self._tally["violation"]:
            left -= repair(self.state, min(left, BUDGET.moves_per_kernel_call), self._rng)
        return not self._tally["violation"]


def _most_broken_limit(state: State) -> Obstacle:
    """Name the limit that stayed broken longest, which is the one with the highest price."""
    prices: dict[Limit, Records] = {
        "units": state.cells["price"].max(axis=0),
        "side difference": state.gauges["price"][:-1].max(axis=0),
        "trim": state.gauges["price"][-1],
    }
    limit = max(prices, key=lambda name: prices[name].max())
    return Obstacle(int(prices[limit].argmax()), limit, "the search broke this limit most often")
