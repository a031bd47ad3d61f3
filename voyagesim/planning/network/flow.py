"""Route a week's boxes: a multi-commodity flow over paths, solved by column generation.

GLOP shares the legs' room among the paths found so far. Its shadow prices then tell a search which
other paths would pay. If there are none, the week is the best of all, and the prices prove it.
"""

from collections.abc import Iterable, Mapping
from itertools import islice

import numpy as np

from voyagesim.planning.network.graph import graph_of
from voyagesim.planning.network.paths import CHANGE_H, Floats, Paths, Prices, trouble_h
from voyagesim.planning.network.problem import Gain, Path, Problem, Room, Solution
from voyagesim.planning.network.program import PathProgram

# Money is scaled so that the best box is worth _TOP_WORTH. The next three are in that money.
_TOP_WORTH = 1000.0
_TIE = 1e-6  # a smaller difference is none
_HOUR = 1e-10  # so that the search prefers the easier of two paths that cost the same
_MONEY_H = 1e7  # while ties are broken, the hours that a unit of money outweighs
_TEU_H = 20 * CHANGE_H  # and those that carrying a TEU outweighs
_TIE_H = 0.01
_FEWEST_BOXES = 1e-6
_QUICK_DEMANDS = 1000
_GAIN_WORK = 200_000  # the most solves for gains, times the demands
_A_SLOT, _A_TONNE = Room(1, 1, 0, 0), Room(0, 0, 1, 0)


def solve(problem: Problem, *, with_gains: bool = False) -> Solution:
    """Find the week that is worth most. Of equal weeks, take the one with the easiest paths."""
    flow = _Flow(problem)
    boxes = flow.easiest_boxes()
    calls, loops = flow.paths.calls, range(len(problem.loops))
    stretches = [[leg] for leg in range(len(calls))]
    stretches += [
        [leg for leg, call in enumerate(calls) if call[0] == service] for service in loops
    ]
    gains = flow.gains(stretches) if with_gains else []
    worth = sum(n * (problem.demands[p.demand].worth - p.cost) for p, n in boxes.items())
    leg_gains = dict(zip(calls, gains, strict=False))
    return Solution(
        worth, flow.bound(), boxes, flow.shortest, leg_gains, tuple(gains[len(calls) :])
    )


def rough_boxes(problem: Problem) -> Mapping[Path, float]:
    """A week from which to estimate times. In a large network, each demand gets only one path."""
    if len(problem.demands) <= _QUICK_DEMANDS:
        return solve(problem).boxes
    return _Flow(problem, enough=-np.inf).boxes()


class _Flow:
    """The best week's program and its shadow prices, and what follows from them."""

    def __init__(self, problem: Problem, enough: float = np.inf) -> None:
        self._problem, self.paths = problem, Paths(problem, graph_of(problem))
        worths = np.array([demand.worth for demand in problem.demands], float)
        self._scale = _TOP_WORTH / (np.abs(worths).max(initial=0) or 1)
        self._worths, self._room = self._scale * worths, _weekly_room(problem)
        self._booked = np.array([demand.boxes for demand in problem.demands], float)

        found = self._cheapest(np.zeros_like(self._room), np.full_like(worths, np.inf))
        self.shortest = {path.demand: path for path in found}
        self._program = PathProgram(problem, self.paths, self._room, self._margin)
        self._program.add(self.shortest.values())
        self._best = self._improved(self._program.solve(), enough)
        self._box_prices, self._room_prices = self._program.duals()

    def boxes(self) -> dict[Path, float]:
        return self._program.boxes()

    def bound(self) -> float:
        """The most that any week is worth: all room at its price, and each box's best surplus."""
        room_prices = self._room_prices.clip(0)
        found = self.paths.cheapest(Prices(room_prices, self._scale, 0), self._worths)
        surplus = sum(self._booked[p.demand] * (self._worths[p.demand] - paid) for p, paid in found)
        priced = room_prices > 0
        return float(room_prices[priced] @ self._room[priced] + surplus) / self._scale

    def easiest_boxes(self) -> dict[Path, float]:
        """Of all the best weeks, find one with the most TEU, the fewest changes and the least time.

        A week is a best one if it uses up all that has a shadow price, and only on paths that earn
        those prices. So this second program cannot lose any money.
        """
        teu_h = np.array([_TEU_H * demand.use.teu for demand in self._problem.demands])
        ties = PathProgram(
            self._problem, self.paths, self._room, lambda path: teu_h[path.demand] - trouble_h(path)
        )
        ties.use_up(self._box_prices > _TIE, self._room_prices > _TIE)
        ties.add(filter(self._earns_its_prices, self._program.columns))
        while True:
            ties.solve()
            box_h, room_h = ties.duals()
            prices = Prices(
                (_MONEY_H * self._room_prices + room_h).clip(0), _MONEY_H * self._scale, 1
            )
            budgets = _MONEY_H * (self._worths - self._box_prices) + teu_h - box_h - _TIE_H
            found = (path for path, _ in self.paths.cheapest(prices, budgets))
            if not ties.add(filter(self._earns_its_prices, found)):
                return {path: n for path, n in sorted(ties.boxes().items()) if n > _FEWEST_BOXES}

    def gains(self, stretches: list[list[int]]) -> list[Gain]:
        """What one more slot, or one more tonne, on all the legs of each stretch would add.

        Shadow prices only bound that: if the same boxes fill two legs, either may get the price,
        yet neither gains alone. So the week is solved again for each, from the dearest down.
        """
        extras = [self._more(legs, one) for legs in stretches for one in (_A_SLOT, _A_TONNE)]
        gains = np.array([(more * self._room_prices).sum() for more in extras])
        is_exact = gains <= _TIE
        dearest = (n for n in np.argsort(-gains, kind="stable").tolist() if not is_exact[n])
        for n in islice(dearest, _GAIN_WORK // max(len(self._booked), 1)):
            self._program.widen(extras[n])
            worth = self._improved(self._program.solve(), self._best + gains[n] * (1 - _TIE))
            gains[n], is_exact[n] = worth - self._best, True
        money = np.where(gains > _TIE, gains / self._scale, 0).reshape(-1, 2).tolist()
        exact = [bool(both.all()) for both in is_exact.reshape(-1, 2)]
        return [Gain(slot, tonne, sure) for (slot, tonne), sure in zip(money, exact, strict=True)]

    def _more(self, legs: list[int], room: Room) -> Floats:
        """A week's room, if each sailing of these legs of one service has so much."""
        service, _ = self.paths.calls[legs[0]]
        more = np.zeros_like(self._room)
        more[:, legs] = np.multiply(room, self._problem.loops[service].sailings)[:, None]
        return more

    def _improved(self, worth: float, enough: float = np.inf) -> float:
        """Add the paths that would pay, until there are none, and return the week's worth."""
        while worth < enough:
            box_prices, room_prices = self._program.duals()
            budgets = self._worths - box_prices - _TIE
            if not self._program.add(self._cheapest(room_prices.clip(0), budgets)):
                break
            worth = self._program.solve()
        return worth

    def _cheapest(self, room_prices: Floats, budgets: Floats) -> Iterable[Path]:
        prices = Prices(room_prices, self._scale, _HOUR)
        return (path for path, _ in self.paths.cheapest(prices, budgets))

    def _margin(self, path: Path) -> float:
        return float(self._worths[path.demand] - self._scale * path.cost)

    def _earns_its_prices(self, path: Path) -> bool:
        use = self._problem.demands[path.demand].use
        paid = self._room_prices[:, self.paths.legs_of(path)].sum(axis=1) @ use
        return bool(self._margin(path) - self._box_prices[path.demand] - paid > -_TIE)


def _weekly_room(problem: Problem) -> Floats:
    """A week's room, by kind and by leg. A kind that no box takes is unlimited."""
    room = [
        np.multiply(call.room or Room(), loop.sailings)
        for loop in problem.loops
        for call in loop.calls
    ]
    is_taken = np.reshape([d.use for d in problem.demands], (-1, len(Room._fields))).any(axis=0)
    return np.where(is_taken, room, np.inf).T
