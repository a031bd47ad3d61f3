"""Drive the kernels: start a plan, anneal it in short spells, and keep the best."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.jit import Rng
from voyagesim.planning.voyage.problem import Counts, Problem
from voyagesim.planning.voyage.settings import TEU_WORTH
from voyagesim.planning.voyage.slots.loading_order import in_pairs, singly
from voyagesim.planning.voyage.slots.pack import pack, stow_of
from voyagesim.planning.voyage.slots.score import PriceList
from voyagesim.planning.voyage.slots.settings import (
    EARLY_RESTOW,
    POINTS,
    SURE_RESTOW,
    Prices,
    Schedule,
)
from voyagesim.planning.voyage.slots.state import (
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
from voyagesim.planning.voyage.slots.tasks import ADOPT_PILES, ANNEAL, FILL, LAY, LAY_ARRIVAL, run
from voyagesim.planning.voyage.solution import Allotment, Layout, Plan, Wish

Score = tuple[int, ...]  # the terms, or the first few of them
Snapshot = tuple[Score, Records]
Boxes = NDArray[np.bool_]

_SPELL = 50_000  # moves between chances for Ctrl-C
_FILL_SPELL = 1000  # boxes, likewise
_COOLING_STEPS = 12
_CLASH_PRICE = 1e7  # so that no gain pays for one


def _price_list(prices: Prices, stiffness: float = 1, is_guess: bool = False) -> PriceList:
    """In the order of the terms."""
    breach = stiffness * prices.breach_t / GRAMS_PER_T
    return np.array(
        [
            *(_CLASH_PRICE, 1.5 * breach, breach * prices.later),
            *(
                prices.rolled_teu / TEU_WORTH,
                prices.moved,
                prices.restow,
                prices.restow * (SURE_RESTOW if is_guess else EARLY_RESTOW),
            ),
            *(prices.practice / POINTS, prices.mixed, prices.occupied, prices.weight_order),
            *(prices.fragile_t / GRAMS_PER_T, prices.occupied / 4, prices.stranded_t / GRAMS_PER_T),
        ]
    )


_FILL_PRICES = _price_list(Prices(rolled_teu=10_000, restow=1))
_TOP_UP_PRICES = _price_list(Prices(breach_t=1000, rolled_teu=1, moved=1000, restow=1000))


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
        self.problem, self._worth = problem, worth
        self.state = pack(problem, worth, wishes, judged_legs or len(problem.legs), rng)
        self._job = self.state.job[0]
        run(LAY_ARRIVAL, self.state)

    @property
    def score(self) -> Score:
        return tuple(self.state.terms.tolist())

    @property
    def carried(self) -> Boxes:
        placement = self.state.placement
        return placement[np.arange(len(placement)), self.state.boxes["origin"]] != ASHORE

    def worth_of(self, boxes: Boxes) -> int:
        return int(self._worth[boxes].sum())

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
        state, (stack, box, _) = self.state, self.state.arrival.T
        origin, destination = state.boxes["origin"], state.boxes["destination"]
        every_box, legs = np.arange(len(origin)), np.arange(placement.shape[1])
        trip = (origin[:, None] <= legs) & (legs < destination[:, None])
        is_whole = np.array_equal(placement != ASHORE, trip & layout.carried[:, None])
        if with_restows and is_whole and np.array_equal(layout.stack[box, 0], stack):
            state.placement[:] = placement
            state.placement[box, 0] = 2 * stack
            self._job["with_restows"] = True
            if run(LAY, state):
                return
        first = placement[every_box, origin]
        first[box] = 2 * stack
        state.placement[:] = np.where(
            trip & (first[:, None] != ASHORE), first[:, None] & ~1, ASHORE
        )
        state.placement[every_box, origin] = first
        self._job["with_restows"] = False
        run(LAY, state)

    def fill(self, wanted: Boxes, allotment: Allotment | None = None) -> None:
        """Load those of the wanted boxes that are ashore, wherever their stacks allow."""
        boxes, stacks = self.state.boxes, len(self.state.stacks) - 1
        if not (wanted := wanted & ~self.carried & (boxes["worth"] > 0)).any():
            return
        if allotment:
            spans = [(unit.stacks.start, unit.stacks.stop) for unit in allotment.level.units]
            homes = np.array([*spans, (0, stacks)])[allotment.unit]
            plain = boxes["hazard"] == 0
            boxes["home_first"][plain], boxes["home_stop"][plain] = homes[plain].T
        self.state.prices[:] = _FILL_PRICES
        if self.state.rules[0]["teu_grams"] and not self.state.rules[0]["has_wishes"]:
            self._load(in_pairs(boxes, wanted))
        self._load(singly(boxes, wanted & ~self.carried))

    def top_up(self, wanted: Boxes | bool = True) -> None:
        """Offer rolled boxes once more, wherever that costs no limit, move or restow."""
        boxes = self.state.boxes
        if len(order := singly(boxes, wanted & ~self.carried & (boxes["worth"] > 0))):
            before = self.snapshot()
            self.state.prices[:] = _TOP_UP_PRICES
            self._load(order)
            self.keep_the_better(before)

    def _load(self, order: NDArray[np.int64]) -> None:
        for start in range(0, len(order), _FILL_SPELL):
            spell = order[start : start + _FILL_SPELL]
            self._job["boxes"], self.state.order[: len(spell)] = len(spell), spell
            run(FILL, self.state)

    def offer(self, boxes: Boxes) -> None:
        """Only these and those that are carried may be loaded from now on."""
        self.state.boxes["worth"] = self._worth * (boxes | self.carried)
        run(ADOPT_PILES, self.state)

    def weigh_practice(self, weighs: bool) -> None:
        """Moves are quicker without it, and it counts for nothing until the cargo is settled."""
        weighs &= self.problem.aim == "seaworthy"
        if weighs != self.state.rules[0]["seaworthy"]:
            self.state.rules[0]["seaworthy"] = weighs
            run(ADOPT_PILES, self.state)

    def anneal(self, schedule: Schedule, moves: int, goal: Score) -> None:
        """Cool over so many moves, or until the goal is met. The plan never gets worse."""
        state, goal = self.state, (*goal, *[NO_LIMIT] * (TERMS - len(goal)))
        if self.score <= goal:
            return
        state.goal[:], state.best_terms[:], state.changed[:] = goal, state.terms, False
        _copy(state.piles, state.best_piles)
        steps = max(_COOLING_STEPS, -(-moves // _SPELL))
        is_guess = bool(self.problem.situation.uncertainty)
        self._job["moves"], self._job["shares"] = moves // steps, schedule.moves
        for step in range(steps):
            done = step / (steps - 1)
            self._job["temperature"] = schedule.hot * (schedule.cold / schedule.hot) ** done
            state.prices[:] = _price_list(schedule.prices, schedule.stiffening**done, is_guess)
            if run(ANNEAL, state):
                break
        self.adopt(state.best_piles)

    def snapshot(self) -> Snapshot:
        return self.score, self.state.piles.view(np.uint8).copy()

    def keep_the_better(self, other: Snapshot) -> None:
        if other[0] <= self.score:
            self.adopt(other[1])

    def adopt(self, piles: Records) -> None:
        _copy(piles, self.state.piles)
        run(ADOPT_PILES, self.state)


def _copy(piles: Records, into: Records) -> None:
    """As bytes, since NumPy would copy field by field."""
    into.view(np.uint8)[:] = piles.view(np.uint8)
