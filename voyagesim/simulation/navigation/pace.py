"""The speeds that burn least fuel and still meet a due time with a given chance.

The way to a timetabled call is a row of stages. The ship sails each at one speed, meets a random
delay at its end, and then chooses again. Her state is her *spare* hours: how early she would be at
full speed with no more delay. Dynamic programming finds the speed for each stage and spare that
costs least, in fuel plus a price for being late. Bisection finds the least price that is enough.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_POINTS = 128  # at which spare hours are tabled
_PRICES = 0.003, 30.0  # of being late, the least and the most, in fuel for the way at full speed
_HALVINGS = 7
_DEVIATIONS = 8  # a longer delay is too rare to count


class Stage(NamedTuple):
    hours: Floats  # under way, at each speed from the slowest to the fastest
    delay_h: float  # the mean at its end, taken to have a gamma distribution
    variance_h2: float


class Pace:
    """A plan of speeds for the stages up to one timetabled call."""

    def __init__(
        self,
        speeds_kmh: Floats,
        stages: Sequence[Stage],
        spare_h: float,
        grace_h: float,
        punctuality: float,
    ) -> None:
        self._speeds_kmh, self._stages = speeds_kmh, stages
        hours = np.array([stage.hours for stage in stages])
        self._lost_h = hours - hours[:, -1:]
        self._fuel = hours * speeds_kmh**3 / (hours[:, -1].sum() * speeds_kmh[-1] ** 3)
        self._delays_h = np.cumsum([stage.delay_h for stage in stages[::-1]])[::-1]  # from each on
        deviation_h = math.sqrt(sum(stage.variance_h2 for stage in stages))
        ample_h = self._lost_h[:, 0].sum() + self._delays_h[0] + _DEVIATIONS * deviation_h
        step_h = (max(min(spare_h, ample_h), 1) + grace_h) / (_POINTS - 2)
        self._spares_h = (np.arange(_POINTS) - 0.5) * step_h - grace_h  # only the first is late
        self._chances = [_chances(s.delay_h, s.variance_h2, step_h) for s in stages]
        self._tables = [
            self._choices(number, self._spares_h if number else np.array([spare_h]))
            for number in range(len(stages))
        ]
        self._later = self._least_costs(1 - punctuality)

    def speed_kmh(self, stages_left: int, hours: float, spare_h: float) -> float:
        """Her speed for the rest of a stage, which would take `hours` at full speed."""
        number = len(self._stages) - stages_left
        part = min(hours / (self._stages[number].hours[-1] or 1), 1)
        left_h, fuel = self._choices(number, np.array([spare_h]), part)
        costs = fuel + np.interp(left_h, self._spares_h, self._later[number])
        return float(self._speeds_kmh[costs.argmin()])

    def _least_costs(self, most_risk: float) -> list[Floats]:
        """The costs to come at the least price that keeps the risk down, or else at the most."""
        low, high = _PRICES
        later, risk = self._solve(low)
        if risk <= most_risk:
            return later
        enough = None
        for _ in range(_HALVINGS):
            price = math.sqrt(low * high)
            later, risk = self._solve(price)
            if risk <= most_risk:
                high, enough = price, later
            else:
                low = price
        return enough or later

    def _solve(self, price: float) -> tuple[list[Floats], float]:
        """The cost to come after each stage is sailed, by spare hours; and the risk from now."""
        risks = (np.arange(_POINTS) == 0).astype(float)
        least, later = price * risks, []
        for number in reversed(range(len(self._stages))):
            least, risks = (_before_delay(each, self._chances[number]) for each in (least, risks))
            later.append(least)
            left_h, fuel = self._tables[number]
            costs = fuel + np.interp(left_h, self._spares_h, least)
            best = costs.argmin(axis=0), np.arange(costs.shape[1])
            least, risks = costs[best], np.interp(left_h[best], self._spares_h, risks)
        return later[::-1], float(risks[0])

    def _choices(self, number: int, spares_h: Floats, part: float = 1) -> tuple[Floats, Floats]:
        """The spare hours left and the fuel after `part` of a stage, by speed and spare hours."""
        left_h = spares_h - part * self._lost_h[number, :, None]
        # She never gives up: she keeps the hours that average delays need, or else hurries.
        barred = left_h < self._delays_h[number]
        barred[-1] = False
        return left_h, np.where(barred, np.inf, part * self._fuel[number, :, None])


def _before_delay(values: Floats, chances: Floats) -> Floats:
    """The mean of what follows a delay, by the spare hours before it."""
    return np.convolve(values - values[0], chances)[:_POINTS] + float(values[0])


def _chances(mean_h: float, variance_h2: float, step_h: float) -> Floats:
    """The chance of each number of steps of delay. One between two is shared, to keep the mean."""
    hours, weights = _gamma(mean_h, variance_h2)
    steps, over = np.divmod(np.minimum(hours / step_h, _POINTS), 1)
    both = np.concatenate((steps, steps + 1)).astype(int)
    return np.bincount(both, np.concatenate((weights * (1 - over), weights * over))).astype(float)


@lru_cache(maxsize=256)
def _gamma(mean: float, variance: float) -> tuple[Floats, Floats]:
    """A gamma distribution as the middles and weights of thin slices."""
    if variance <= (mean / 1000) ** 2:
        return np.array([mean]), np.ones(1)
    shape, scale = mean**2 / variance, variance / mean
    reach = _DEVIATIONS * max(math.sqrt(variance), scale)
    edges = np.linspace(max(mean - reach, 0), mean + reach, 4 * _POINTS)
    low, high = edges[:-1], edges[1:]
    # The power is integrated exactly, since the density may have no bound at 0.
    logs = shape * np.log(high) + np.log1p(-((low / high) ** shape)) - (low + high) / 2 / scale
    weights = np.exp(logs - logs.max())
    return (low + high) / 2, weights / weights.sum()
