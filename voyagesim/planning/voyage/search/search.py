"""Drive the kernels: start a plan, anneal it in short spells, and keep the best."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.jit import Rng
from voyagesim.planning.voyage.problem import Counts, Problem
from voyagesim.planning.voyage.search.anneal import Best, anneal
from voyagesim.planning.voyage.search.fill import fill
from voyagesim.planning.voyage.search.lay import adopt_piles, lay, lay_arrival
from voyagesim.planning.voyage.search.pack import arrival_cells, pack, stow_of
from voyagesim.planning.voyage.search.score import PriceList
from voyagesim.planning.voyage.search.settings import POINTS, Prices, Schedule
from voyagesim.planning.voyage.search.state import (
    ASHORE,
    GRAMS_PER_T,
    MIXED,
    NO_LIMIT,
    OCCUPIED,
    RESTOWS,
    ROLLED,
    TERMS,
    Records,
)
from voyagesim.planning.voyage.settings import TEU_WORTH
from voyagesim.planning.voyage.solution import Allotment, Layout, Plan, Wish

Score = tuple[int, ...]  # the terms, or the first few of them
Snapshot = tuple[Score, Records]
Boxes = NDArray[np.bool_]

_SPELL = 50_000  # moves between chances for Ctrl-C
_FILL_SPELL = 1000  # boxes, likewise
_COOLING_STEPS = 12
_GOLDEN_RATIO = 0.6180339887
_CLASH_PRICE = 1e7  # so that no gain pays for one


def _price_list(prices: Prices, stiffness: float = 1) -> PriceList:
    """In the order of the terms."""
    breach = stiffness * prices.breach_t / GRAMS_PER_T
    return np.array(
        [
            *(_CLASH_PRICE, 1.5 * breach, breach * prices.later),
            *(prices.rolled_teu / TEU_WORTH, prices.moved, prices.restow, 0.02 * prices.restow),
            *(prices.practice / POINTS, prices.mixed, prices.occupied, prices.weight_order),
            *(prices.fragile_t / GRAMS_PER_T, prices.occupied / 4),
        ]
    )


_FILL_PRICES = _price_list(Prices(rolled_teu=10_000, restow=1))


class Search:
    """Between calls of its methods, `state` holds a whole plan whose stacks obey their rules."""

    def __init__(
        self,
        problem: Problem,
        worth: Counts,
        rng: Rng,
        wishes: Sequence[Wish] = (),
        judged_legs: int | None = None,
    ) -> None:
        """`worth` goes by box. Balance counts on `judged_legs`, or on all."""
        self.problem, self._rng = problem, rng
        self.state = pack(problem, worth, wishes, judged_legs or len(problem.legs))
        self._arrival = arrival_cells(problem)
        lay_arrival(self.state, self._arrival)

    @property
    def score(self) -> Score:
        return tuple(self.state.terms.tolist())

    @property
    def carried(self) -> Boxes:
        placement = self.state.placement
        return placement[np.arange(len(placement)), self.state.boxes["origin"]] != ASHORE

    def worth_of(self, boxes: Boxes) -> int:
        return int(self.state.boxes["worth"][boxes].sum())

    def layout(self) -> Layout:
        placement = self.state.placement
        return Layout(placement >> 1, (placement != ASHORE) & (placement & 1 == 1))

    def plan(self) -> Plan:
        score, stow = self.score, stow_of(self.problem, self.state.piles[:, 1])
        figures = score[RESTOWS], score[MIXED], score[OCCUPIED]
        return Plan(self.problem, self.layout(), stow, any(score[:ROLLED]), *figures)

    def lay(self, layout: Layout | None, with_restows: bool = True) -> None:
        """Stow as a layout says, or load nothing. Its restows are kept only if all work."""
        layout = layout or Layout.empty(self.problem)
        placement = np.where(layout.stack < 0, ASHORE, 2 * layout.stack + layout.put_down)
        state, (stack, box, _) = self.state, self._arrival.T
        origin, destination = state.boxes["origin"], state.boxes["destination"]
        every_box, legs = np.arange(len(origin)), np.arange(placement.shape[1])
        trip = (origin[:, None] <= legs) & (legs < destination[:, None])
        is_whole = np.array_equal(placement != ASHORE, trip & layout.carried[:, None])
        if with_restows and is_whole and np.array_equal(layout.stack[box, 0], stack):
            state.placement[:] = placement
            state.placement[box, 0] = 2 * stack
            if lay(state, True):
                return
        first = placement[every_box, origin]
        first[box] = 2 * stack
        state.placement[:] = np.where(
            trip & (first[:, None] != ASHORE), first[:, None] & ~1, ASHORE
        )
        state.placement[every_box, origin] = first
        lay(state, False)

    def fill(self, wanted: Boxes, allotment: Allotment | None = None) -> None:
        """Load call by call, far before near. Weights take turns, so each stack gets a mix."""
        boxes, stacks = self.state.boxes, len(self.state.stacks) - 1
        if not (wanted := wanted & ~self.carried).any():
            return
        if allotment:
            spans = [(unit.stacks.start, unit.stacks.stop) for unit in allotment.level.units]
            homes = np.array([*spans, (0, stacks)])[allotment.unit]
            boxes["home_first"], boxes["home_stop"] = homes.T
        turn = np.arange(len(boxes)) * _GOLDEN_RATIO % 1
        # Boxes that are hard to place go first, while there is a choice.
        awkward = (boxes["hazard"] != 0) | boxes["over_width"] | boxes["is_45ft"]
        keys = turn, -boxes["reefer"], boxes["teu"], -boxes["destination"], -awkward
        order = np.lexsort((*keys, boxes["origin"], -boxes["is_pinned"]))
        order, costs = order[wanted[order]], np.zeros(stacks)
        for start in range(0, len(order), _FILL_SPELL):
            fill(self.state, order[start : start + _FILL_SPELL], _FILL_PRICES, costs)

    def anneal(self, schedule: Schedule, moves: int, goal: Score) -> None:
        """Cool over so many moves, or until the goal is met. The plan never gets worse."""
        state, goal = self.state, (*goal, *[NO_LIMIT] * (TERMS - len(goal)))
        if self.score <= goal:
            return
        best = Best(state.piles.copy(), state.terms.copy(), np.zeros(len(state.stacks), np.bool_))
        steps = max(_COOLING_STEPS, -(-moves // _SPELL))
        for step in range(steps):
            done = step / (steps - 1)
            heat = schedule.hot * (schedule.cold / schedule.hot) ** done
            prices = _price_list(schedule.prices, schedule.stiffening**done)
            spell = prices, heat, schedule.moves, moves // steps, self._rng
            if anneal(state, best, np.array(goal), *spell):
                break
        self.adopt(best.piles)

    def snapshot(self) -> Snapshot:
        return self.score, self.state.piles.copy()

    def keep_the_better(self, other: Snapshot) -> None:
        if other[0] <= self.score:
            self.adopt(other[1])

    def adopt(self, piles: Records) -> None:
        self.state.piles[:] = piles
        adopt_piles(self.state)
