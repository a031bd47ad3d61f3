"""The least ballast for each leg, given its cargo.

    minimise    the tonnes b[t] in all tanks, and far before that the excess over each limit
    subject to  0 ≤ b[t] ≤ the tank's capacity

The limits are nearly linear in b. The search's own kernel floats her with a tonne more in each
tank, which gives their slopes, and GLOP solves again from each answer until that one holds.
"""

import math
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.ship.booklet import SLACK_FROM, SLACK_TO
from voyagesim.planning.voyage.problem import Problem
from voyagesim.planning.voyage.slots import settings
from voyagesim.planning.voyage.slots.state import LIMIT, Records, State
from voyagesim.planning.voyage.slots.tables import Figures, girder_of
from voyagesim.planning.voyage.slots.tasks import ADOPT_PILES, FLOAT, run
from voyagesim.planning.voyage.slots.terms import GRAMS_PER_T

_STABILITY = [LIMIT.gm, LIMIT.kg, LIMIT.wind, LIMIT.turning]
_USED_BY_CARGO = [*range(LIMIT.to_port), *_STABILITY, *range(LIMIT.shear_up, LIMIT.bridge)]
_WORST_OF_MANY = np.arange(LIMIT.shear_up, len(LIMIT))  # stations or stacks
_SUMS = "ballast_t", "ballast_x_tm", "ballast_y_tm", "ballast_z_tm"

_STEP_T = 0.1  # to which a tank is filled
_NEAR_T = 30  # after a step that is shorter, the slopes still hold
_MOST_SOLVES = 6  # from one start
_MOST_SLACK_TANKS = 4  # that are tried both full and empty
# Prices, in tonnes of ballast. All but the first two only choose among equal amounts.
_EXCESS_PRICE = 1e4
_SPARE_GAIN = 100
_TRIM_PRICE = 1.0  # for each metre outside `_GOOD_TRIM_M`
_HEELING_PRICE = 1e-3  # for each tonne-metre
_HEIGHT_PRICE = 1e-5  # likewise
_PUMPING_PRICE = 1e-3  # for each tonne in a tank that arrives empty
_GOOD_TRIM_M = settings.BY_THE_STERN_M, 0.3


class _Filling(NamedTuple):
    """One way to fill the tanks, and how she floats with it."""

    tonnes: Figures
    breach: float
    figures: Figures  # the excess over each limit, then her trim and her heeling moment
    slopes: Figures  # of those, by tank


class Tanks:
    """The ballast of a search, by leg and tank. It stays as it is while the kernels run."""

    def __init__(self, problem: Problem, state: State) -> None:
        tanks, self._state = problem.vessel.tanks, state
        self.tonnes = np.zeros((len(problem.legs) + 1, len(tanks)))
        self._capacity_t = np.array([tank.capacity_t for tank in tanks], float)
        self._free_tm = np.array([tank.free_surface_tm for tank in tanks], float)
        self._arms_m = np.reshape([(1.0, t.x_m, t.y_m, t.z_m) for t in tanks], (-1, len(_SUMS)))
        self._levers = girder_of(problem.vessel)[1]
        is_dry = [not problem.situation.ballast.get(tank.name) for tank in tanks]
        self._prices = 1 + _HEIGHT_PRICE * self._arms_m[:, 3] + np.multiply(_PUMPING_PRICE, is_dry)
        self._nudges = np.eye(len(tanks) + 1, len(tanks), -1)  # nothing, then a tonne in each
        self._solved: dict[int, object] = {}  # by leg, the state for which that was last done

    def are_due(self, moves: int, makes_room: bool) -> bool:
        """Say whether it is worth solving again, so many moves after the last time."""
        if not self.tonnes.size:
            return False
        legs = max(1, int(np.count_nonzero(self._state.legs["need"])))
        is_pressed = makes_room or self._state.legs["hull_breach"].any()
        patience = 1 if is_pressed else settings.CALM_BALLASTING
        return moves >= settings.MOVES_A_BALLASTING * legs * patience

    def fill(self, tonnes: Figures) -> None:
        """Take this ballast. The score is out of date until the piles are adopted."""
        if tonnes.size:
            self.tonnes = tonnes
            self._note(0, tonnes, self._is_slack(tonnes))

    def adjust(self, is_final: bool = False, only_mends: bool = False) -> None:
        """Give each leg the ballast that its cargo now needs. Its breach never grows.

        If it `only_mends`, a leg that keeps its limits also keeps any ballast to spare.
        """
        if not self.tonnes.size:
            return
        legs = self._state.legs[: len(self.tonnes)]
        tonnes = self.tonnes * (legs["need"] > 0)[:, None]
        for leg in np.flatnonzero(legs["need"]).tolist():
            cargo = legs[["grams", "x_moment", "y_moment", "z_moment", "need"]][leg].item()
            sails_now = is_final and leg == 1
            may_gain = legs["hull_breach"][leg] or not only_mends
            if sails_now or (may_gain and self._solved.get(leg) != (cargo, tonnes[leg].tobytes())):
                tonnes[leg] = self._least(leg, tonnes[leg], sails_now).tonnes
                self._solved[leg] = cargo, tonnes[leg].tobytes()
        self._take(tonnes)

    def make_room(self) -> None:
        """Take the ballast that would let her load a little more, where that breaks no limit."""
        if not self.tonnes.size:
            return
        tonnes, spare_t = self.tonnes.copy(), settings.ROOM_TO_LOAD_T
        for leg in range(1, len(tonnes)):
            now = self._try(leg, tonnes[leg])
            if now.figures[_USED_BY_CARGO].max() > -spare_t:
                roomy = self._solve([now], np.zeros_like(now.tonnes), self._capacity_t, spare_t)
                tonnes[leg] = min(self._try(leg, roomy), now, key=attrgetter("breach")).tonnes
        self._take(tonnes)

    def _take(self, tonnes: Figures) -> None:
        if (tonnes != self.tonnes).any():
            self.fill(tonnes)
            run(ADOPT_PILES, self._state)

    def afloat(self, leg: int) -> Records:
        """Float her on a leg, with the ballast that she has."""
        tonnes = self.tonnes[leg : leg + 1]
        return self._float(leg, tonnes, self._is_slack(tonnes)).copy()

    def _least(self, leg: int, start: Figures, is_thorough: bool) -> _Filling:
        """Solve. Where a free surface stands in the way, try that tank full, and try it empty."""
        least, most = np.zeros(len(start)), self._capacity_t
        tried = self._descend(leg, start, least, most)
        best = min(tried, key=_rank)
        full_t = np.minimum(most, _STEP_T * (np.floor(SLACK_TO * most / _STEP_T + 1e-6) + 1))
        empty_t = _STEP_T * (np.ceil(SLACK_FROM * most / _STEP_T - 1e-6) - 1)
        if not is_thorough:
            if best.breach and (slack := self._in_the_way([best])).any():
                best = min(best, self._try(leg, np.where(slack, full_t, best.tonnes)), key=_rank)
            return best
        is_open = np.ones(len(start), np.bool_)
        for _ in range(_MOST_SLACK_TANKS):
            if not (slack := self._in_the_way([best, *tried]) & is_open).any():
                break
            is_it = np.arange(len(start)) == np.argmax(slack * self._free_tm)
            is_open &= ~is_it
            for bounds in (
                (np.where(is_it, full_t, least), most),
                (least, np.where(is_it, empty_t, most)),
            ):
                tried += self._descend(leg, np.clip(best.tonnes, *bounds), *bounds)
            best = min(tried, key=_rank)
            least = np.where(is_it & (best.tonnes >= full_t), full_t, least)
            most = np.where(is_it & (best.tonnes <= empty_t), empty_t, most)
        return best

    def _in_the_way(self, fillings: list[_Filling]) -> NDArray[np.bool_]:
        """Find the tanks that have a free surface in a filling with no stability to spare."""
        tight = [f.tonnes for f in fillings if f.figures[_STABILITY].max() > -_NEAR_T]
        slack = self._is_slack(np.reshape(tight, (-1, len(self._free_tm))))
        return np.asarray(slack.any(axis=0) & (self._free_tm > 0))

    def _descend(self, leg: int, start: Figures, least: Figures, most: Figures) -> list[_Filling]:
        tried = [self._try(leg, start)]
        for _ in range(_MOST_SOLVES):
            tonnes = self._solve(tried, least, most)
            if any(np.array_equal(tonnes, earlier.tonnes) for earlier in tried):
                break
            tried.append(self._try(leg, tonnes))
            if not tried[-1].breach and np.abs(tonnes - tried[-2].tonnes).sum() < _NEAR_T:
                break
        return tried

    def _solve(
        self, tried: list[_Filling], least: Figures, most: Figures, spare_t: float = 0
    ) -> Figures:
        """Solve with the slopes at the last filling. A station or stack met earlier still binds.

        It seeks up to `spare_t` of room in the tightest of the limits that cargo uses.
        """
        # OR-Tools is loaded only by those who use it.
        from voyagesim.planning.common.program import Program

        last, program = tried[-1], Program()
        tanks = program.add_columns(most, -self._prices, least)
        parts = [(last, np.arange(len(LIMIT))), *((each, _WORST_OF_MANY) for each in tried[:-1])]
        slopes = np.vstack([each.slopes[rows] for each, rows in parts])
        room = np.hstack([(f.slopes @ f.tonnes - f.figures)[rows] for f, rows in parts])
        room -= _STEP_T * np.abs(slopes).max(axis=1)  # for rounding
        factors = np.column_stack([slopes, np.zeros(len(slopes))])
        factors[_USED_BY_CARGO, -1] = 1
        may_bind = (np.maximum(factors, 0) @ np.append(most, spare_t) > room) & slopes.any(axis=1)
        columns = np.append(tanks, program.add_columns([spare_t], _SPARE_GAIN))
        program.add_rows(columns, factors[may_bind], -math.inf, room[may_bind], _EXCESS_PRICE)
        for row, good, price in (-2, _GOOD_TRIM_M, _TRIM_PRICE), (-1, (0, 0), _HEELING_PRICE):
            low, high = np.add(good, last.slopes[row] @ last.tonnes - last.figures[row])
            program.add_rows(tanks, last.slopes[[row]], low, high, price)
        try:
            values = program.solve_relaxed().values
        except RuntimeError:
            values = None
        return last.tonnes if values is None else np.clip(values[tanks].round(1), least, most)

    def _try(self, leg: int, tonnes: Figures) -> _Filling:
        """Float her with these tonnes, or without those that cure a list if GM is short."""
        nudged, is_slack = tonnes + self._nudges, self._is_slack(tonnes)
        ships = self._float(leg, nudged, is_slack)
        figures = np.column_stack([ships["over"], ships["trim_m"], ships["y_tm"]])
        breach = float(ships["breach"][0])
        heeling_tm = self._state.legs["y_moment"][leg] / GRAMS_PER_T + self._state.rules["y_tm"][0]
        if (level := self._without_righting(nudged, heeling_tm)) is not None:
            short_t = self._float(leg, level, self._is_slack(level[0]))["over"][:, LIMIT.gm]
            figures[:, LIMIT.gm] = np.maximum(figures[:, LIMIT.gm], short_t)
            if figures[0, LIMIT.gm] > 0 and (level[0] != tonnes).any():
                return self._try(leg, level[0])
        figures = np.maximum(figures, -1e12)  # a limit that she does not have
        return _Filling(tonnes, breach, figures[0], (figures[1:] - figures[0]).T)

    def _without_righting(self, fillings: Figures, heeling_tm: float) -> Figures | None:
        """Take from the high side of each filling what it has more than the low side."""
        lifting_m = self._arms_m[:, 2] * -np.sign(heeling_tm)
        if not (is_high := lifting_m > 0).any():
            return None
        net_tm, high_tm = fillings @ lifting_m, fillings @ (lifting_m * is_high)
        share = np.where(net_tm > 1e-10, net_tm / np.maximum(high_tm, 1e-10), 0)
        return np.asarray(fillings * (1 - np.outer(share, is_high)))

    def _is_slack(self, tonnes: Figures) -> NDArray[np.bool_]:
        filling = tonnes / self._capacity_t
        return (filling >= SLACK_FROM) & (filling <= SLACK_TO)

    def _float(self, leg: int, fillings: Figures, is_slack: NDArray[np.bool_]) -> Records:
        job, first = self._state.job[0], len(self._state.legs)
        job["leg"], job["conditions"] = leg, len(fillings)
        self._note(first, fillings, is_slack)
        run(FLOAT, self._state)
        return self._state.conditions[first : first + len(fillings)]

    def _note(self, first: int, fillings: Figures, is_slack: NDArray[np.bool_]) -> None:
        """Write fillings into the conditions, from one of those on."""
        rows = slice(first, first + len(fillings))
        ships = self._state.conditions[rows]
        for name, sums in zip(_SUMS, (fillings @ self._arms_m).T, strict=True):
            ships[name] = sums
        ships["ballast_free_tm"] = is_slack @ self._free_tm
        self._state.stations["ballast_t"][:, rows] = self._levers @ fillings.T


def _rank(filling: _Filling) -> tuple[float, float]:
    return filling.breach, filling.tonnes.sum()
