"""Drive the kernels: start a plan, anneal it in short spells, and keep the best."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.jit import Rng
from voyagesim.planning.voyage.problem import ON_QUAY, Counts, Problem
from voyagesim.planning.voyage.slots.ballast import Tanks
from voyagesim.planning.voyage.slots.bits import (
    layout_of,
    placements_of,
    sets_of,
)
from voyagesim.planning.voyage.slots.loading_order import in_pairs, singly
from voyagesim.planning.voyage.slots.pack import pack, stow_of
from voyagesim.planning.voyage.slots.settings import (
    Prices,
    Schedule,
)
from voyagesim.planning.voyage.slots.state import LIMIT, Records
from voyagesim.planning.voyage.slots.tasks import ADOPT_PILES, ANNEAL, FILL, LAY, LAY_ARRIVAL, run
from voyagesim.planning.voyage.slots.terms import (
    Score,
    keeps_limits,
    price_list,
)
from voyagesim.planning.voyage.solution import ASHORE, Afloat, Blocks, Layout, Plan, Wish

Boxes = NDArray[np.bool_]

_SPELL = 50_000  # moves between chances for Ctrl-C
_FILL_SPELL = 1000  # boxes, likewise
_COOLING_STEPS = 12
_FILL_PRICES = price_list(Prices(rolled_teu=10_000, restow=1))
_TOP_UP_PRICES = price_list(Prices(breach_t=1000, rolled_teu=1, moved=1000, restow=1000))


class Snapshot(NamedTuple):
    score: Score
    piles: Records
    ballast: NDArray[np.float64]


class Search:
    """One call's search. Between its methods, `state` holds a whole plan of legal stacks."""

    def __init__(
        self,
        problem: Problem,
        worth: Counts,
        rng: Rng,
        wishes: Sequence[Wish] = (),
        judged_legs: int | None = None,
    ) -> None:
        """Lay the arrival stow. `worth` goes by box; balance counts on `judged_legs`, or all."""
        self.problem, self._worth = problem, worth
        self.state = pack(problem, worth, wishes, judged_legs or len(problem.legs), rng)
        self.blocks: Blocks | None = None
        self._job, self._tanks = self.state.job[0], Tanks(problem, self.state)
        run(LAY_ARRIVAL, self.state)

    @property
    def score(self) -> Score:
        return Score(*self.state.terms.tolist())

    @property
    def carried(self) -> Boxes:
        placement = self.state.placement
        return placement[np.arange(len(placement)), self.state.boxes["origin"]] != ASHORE

    def worth_of(self, boxes: Boxes) -> int:
        return int(self._worth[boxes].sum())

    def layout(self) -> Layout:
        return layout_of(self.state.placement)

    def plan(self) -> Plan:
        self._ballast(is_final=True)
        score, stow = self.score, stow_of(self.problem, self.state.piles[:, 1])
        figures = score.restows, score.mixed, score.occupied
        filled = zip(self.problem.vessel.tanks, self._tanks.tonnes[1].tolist(), strict=True)
        legs, rules = range(1, len(self.problem.legs) + 1), self.state.rules[0]
        has_more = rules["has_tanks"] or rules["has_booklet"] or len(self.state.table)
        return Plan(
            self.problem,
            self.blocks,
            self.layout(),
            stow,
            not keeps_limits(score),
            *figures,
            ballast={tank.name: tonnes for tank, tonnes in filled if tonnes},
            afloat=tuple(map(self._afloat, legs if has_more else ())),
        )

    def _afloat(self, leg: int) -> Afloat:
        ship = self._tanks.afloat(leg)[0]
        fore_m = ship["draft_m"] - ship["trim_m"] * (0.5 - ship["pivot"])
        spare_t = dict(zip(LIMIT._fields, (-ship["over"]).tolist(), strict=True))
        return Afloat(float(ship["ballast_t"]), float(fore_m), float(ship["trim_m"]), spare_t)

    def bind(self, blocks: Blocks | None) -> None:
        """Hold each port's boxes to its blocks, from the next `lay` on."""
        self.blocks = blocks
        if not blocks:
            return
        boxes, legs = self.state.boxes, blocks.given.shape[1]
        self.state.stacks["block"][:-1, :legs] = sets_of(blocks.given)
        free = boxes["hazard"] == 0  # others may be sent to the ship's ends
        boxes["home_first"][free], boxes["home_stop"][free] = blocks.homes[free].T

    def lay(self, layout: Layout | None, with_restows: bool = True) -> None:
        """Stow as a layout says, or load nothing. Its restows are kept only if all work."""
        layout = layout or Layout.empty(self.problem)
        state, (stack, box, _) = self.state, self.state.arrival.T
        origin, destination = state.boxes["origin"][:, None], state.boxes["destination"][:, None]
        legs = np.arange(layout.stack.shape[1])
        trip = (origin <= legs) & (legs < destination)
        is_whole = np.array_equal(layout.stack != ASHORE, trip & layout.carried[:, None])
        fits = with_restows and is_whole and np.array_equal(layout.stack[box, 0], stack)
        if fits and self._lay(layout.stack, layout.put_down & (legs > 0), with_restows=True):
            return
        first = np.take_along_axis(layout.stack, origin, axis=1)
        first[box, 0] = stack
        put_down = layout.put_down & (legs == origin) & (legs > 0)
        self._lay(np.where(trip, first, ASHORE), put_down, with_restows=False)

    def _lay(self, stack: NDArray[np.int32], put_down: Boxes, with_restows: bool) -> bool:
        self.state.placement[:] = placements_of(Layout(stack, put_down))
        self._job["with_restows"] = with_restows
        return run(LAY, self.state)

    def fill(self, wanted: Boxes) -> None:
        """Load those of the wanted boxes that are ashore, wherever their stacks allow."""
        boxes = self.state.boxes
        if not (wanted := wanted & ~self.carried & (boxes["worth"] > 0)).any():
            return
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
        """Allow only these boxes, and those now carried, to be loaded from now on."""
        self.state.boxes["worth"] = self._worth * (boxes | self.carried)
        run(ADOPT_PILES, self.state)

    def weigh_practice(self, weighs: bool) -> None:
        """Switch the score of good practice on or off. Moves are quicker without it."""
        weighs &= self.problem.aim == "seaworthy"
        if weighs != self.state.rules[0]["seaworthy"]:
            self.state.rules[0]["seaworthy"] = weighs
            run(ADOPT_PILES, self.state)

    def anneal(self, schedule: Schedule, moves: int, goal: Score) -> None:
        """Cool over so many moves, or until the goal is met. The plan never gets worse."""
        state, tanks = self.state, self._tanks
        self._ballast()
        if self.score <= goal:
            return
        makes_room = schedule.makes_room and self.score.rolled > goal.rolled
        if makes_room:
            tanks.make_room()
        state.goal[:], best, stale = goal, self._remember(), 0
        steps = max(_COOLING_STEPS, -(-moves // _SPELL))
        bookings_stray = bool(self.problem.situation.uncertainty)
        self._job["moves"], self._job["shares"] = moves // steps, schedule.moves
        today = np.flatnonzero(state.boxes["origin"] == ON_QUAY) if schedule.today else ()
        self._job["today"], self._job["boxes"] = schedule.today, len(today)
        state.order[: len(today), 0] = today
        for step in range(steps):
            done = step / (steps - 1)
            self._job["temperature"] = schedule.hot * (schedule.cold / schedule.hot) ** done
            state.prices[:] = price_list(schedule.prices, schedule.stiffening**done, bookings_stray)
            is_met = run(ANNEAL, state)
            if (score := Score(*state.best_terms.tolist())) < best.score:
                best = Snapshot(score, state.best_piles, tanks.tonnes)
            stale += moves // steps
            if not is_met and tanks.are_due(stale, makes_room):
                tanks.make_room() if makes_room else tanks.adjust()
                best, stale = self._remember() if self.score < best.score else best, 0
            if best.score <= goal:
                break
        self.adopt(best)
        self._ballast()

    def _ballast(self, is_final: bool = False) -> None:
        """Solve for ballast. Water to spare does no harm while no box waits for the draft."""
        if self._tanks.tonnes.size:
            self._tanks.adjust(is_final, only_mends=bool(self.carried.all()))

    def _remember(self) -> Snapshot:
        """Make the present plan the best of the annealing. The kernel goes on to better it."""
        state = self.state
        state.best_terms[:], state.changed[:] = state.terms, False
        _copy(state.piles, state.best_piles)
        return Snapshot(self.score, state.best_piles, self._tanks.tonnes)

    def snapshot(self) -> Snapshot:
        self._ballast()
        return Snapshot(self.score, self.state.piles.view(np.uint8).copy(), self._tanks.tonnes)

    def keep_the_better(self, other: Snapshot) -> None:
        if other.score <= self.score:
            self.adopt(other)

    def adopt(self, other: Snapshot) -> None:
        _copy(other.piles, self.state.piles)
        self._tanks.fill(other.ballast)
        run(ADOPT_PILES, self.state)


def _copy(piles: Records, into: Records) -> None:
    """Copy piles as bytes, since NumPy would copy field by field."""
    into.view(np.uint8)[:] = piles.view(np.uint8)
