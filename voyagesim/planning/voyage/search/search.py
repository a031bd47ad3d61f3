"""Drive the kernels: start a plan, anneal it in short spells, and keep the best."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.jit import Rng
from voyagesim.planning.voyage.search.anneal import Best, anneal
from voyagesim.planning.voyage.search.fill import admit, fill
from voyagesim.planning.voyage.search.lay import adopt_piles, lay, lay_arrival
from voyagesim.planning.voyage.search.score import Prices, Terms
from voyagesim.planning.voyage.search.state import ASHORE, GRAMS_PER_T, ROLLED, TEU_WORTH, State

_SPELL = 50_000  # moves between chances for Ctrl-C
_FILL_SPELL = 1000  # boxes, likewise
_COOLING_STEPS = 12
_GOLDEN_RATIO = 0.6180339887


def prices(
    *,
    breach_t: float,
    rolled_teu: float,
    restow: float,
    mixed: float,
    occupied: float,
    fragile_t: float,
) -> Prices:
    breach = breach_t / GRAMS_PER_T
    return np.array(
        [
            *(1.5 * breach, breach),
            rolled_teu / TEU_WORTH,
            *(restow, 0.02 * restow),
            *(mixed, occupied),
            fragile_t / GRAMS_PER_T,
            occupied / 4,
        ]
    )


@dataclass(frozen=True)
class Schedule:
    prices: Prices
    hot: float
    cold: float
    stiffening: float = 1  # how many times dearer a breach is by the end


_FILL_PRICES = prices(breach_t=0, rolled_teu=1000, restow=1, mixed=0, occupied=0, fragile_t=0)


class Search:
    """Between calls of its methods, `state` holds a whole plan whose stacks obey their rules."""

    def __init__(self, state: State, arrival: NDArray[np.int64], rng: Rng) -> None:
        self.state = state
        self._arrival = arrival
        self._rng = rng
        lay_arrival(state, arrival)

    @property
    def terms(self) -> tuple[int, ...]:
        return tuple(self.state.terms.tolist())

    def start(self, berth: NDArray[np.int32] | None, keep_all: bool) -> None:
        """Begin from an earlier plan's berths, if any, and load what they leave out.

        Unless `keep_all`, the boxes that the ship has no room for first give up their berths.
        """
        admitted = self.admitted()
        if berth is not None and not keep_all:
            berth = np.where(admitted[:, None], berth, np.int32(ASHORE))
        self.lay(berth)
        self.fill(admitted)
        self.fill(~admitted)

    def lay(self, berth: NDArray[np.int32] | None, with_shifts: bool = True) -> None:
        """Stow by another plan's berths, or load nothing. Its restows are kept only if all work."""
        state, (stack, box, _) = self.state, self._arrival.T
        origin, end = state.boxes["origin"], state.boxes["end"]
        every_box, legs = np.arange(len(origin)), np.arange(len(state.legs))
        if berth is not None and with_shifts and np.array_equal(berth[box, 0] >> 1, stack):
            state.berth[:] = berth
            state.berth[box, 0] = 2 * stack
            if lay(state, True):
                return
        first = np.full(len(origin), ASHORE) if berth is None else berth[every_box, origin]
        first[box] = 2 * stack
        on_board = (origin[:, None] <= legs) & (legs < end[:, None]) & (first[:, None] != ASHORE)
        state.berth[:] = np.where(on_board, first[:, None] & ~1, ASHORE)
        state.berth[every_box, origin] = first
        lay(state, False)

    def admitted(self) -> NDArray[np.bool_]:
        """The boxes that slots and draft have room for: actual first, then near before far."""
        boxes, legs = self.state.boxes, self.state.legs
        room = np.column_stack(
            [np.full(len(legs), self.state.stacks["teu"].sum()), legs["max_grams"]]
        )
        draft_binds = boxes["grams"].sum() > legs["max_grams"].min()
        burden = boxes["grams"] / boxes["teu"] * draft_binds
        rank = -boxes["worth"] // boxes["teu"]
        keys = -boxes["teu"], burden, boxes["end"], rank, -boxes["known"], boxes["origin"] > 0
        admitted = np.zeros(len(boxes), np.bool_)
        admit(boxes, np.lexsort(keys), room, admitted)
        return admitted

    def fill(self, wanted: NDArray[np.bool_]) -> None:
        """Load call by call, far before near. Weights take turns, so each stack gets a mix."""
        boxes = self.state.boxes
        turn = np.arange(len(boxes)) * _GOLDEN_RATIO % 1
        order = np.lexsort((turn, -boxes["reefer"], boxes["teu"], -boxes["end"], boxes["origin"]))
        costs = np.zeros(len(self.state.stacks) - 1)
        order = order[wanted[order]]
        for start in range(0, len(order), _FILL_SPELL):
            fill(self.state, order[start : start + _FILL_SPELL], _FILL_PRICES, costs)

    def anneal(self, schedule: Schedule, moves: int, goal: Terms) -> None:
        """Cool over so many moves, or until the goal is met. The plan never gets worse."""
        state = self.state
        if self.terms <= tuple(goal.tolist()):
            return
        best = Best(state.piles.copy(), state.terms.copy(), np.zeros(len(state.stacks), np.bool_))
        steps = max(_COOLING_STEPS, -(-moves // _SPELL))
        for step in range(steps):
            done = step / (steps - 1)
            temperature = schedule.hot * (schedule.cold / schedule.hot) ** done
            now = schedule.prices.copy()
            now[:ROLLED] *= schedule.stiffening**done
            if anneal(state, best, goal, now, temperature, moves // steps, self._rng):
                break
        self.adopt(best.piles)

    def adopt(self, piles: NDArray[np.void]) -> None:
        self.state.piles[:] = piles
        adopt_piles(self.state)
