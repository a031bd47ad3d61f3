"""A gauge's daily readings, and how far they say the river may move."""

import math
from collections.abc import Iterator, Mapping
from datetime import date
from functools import lru_cache
from statistics import NormalDist
from typing import Any

import numpy as np

_MEMORY_DAYS = 3 * 365  # beds and dams change, so older readings say little
_ALIKE_SHARE = 0.25  # of those days, the ones nearest to today's level are asked
_ENOUGH = 30  # such days, for the prior to count no more
_FARTHEST_DAYS = 60  # beyond this the margin grows no more


class Series:
    """Levels in metres, by the ordinal of their day. Equal series are one object in a process."""

    def __init__(self, first_day: int, packed: bytes) -> None:
        self._packed, self._levels_m = packed, np.frombuffer(packed)  # NaN in a gap
        places = np.arange(len(self._levels_m))
        self._latest = np.maximum.accumulate(np.where(np.isnan(self._levels_m), 0, places))
        self.first_day, self.last_day = first_day, first_day + len(places) - 1

    @staticmethod
    def of(readings_m: Mapping[date, float]) -> "Series":
        days = np.array([day.toordinal() for day in readings_m])
        levels_m = np.full(days.max() - days.min() + 1, np.nan)
        levels_m[days - days.min()] = list(readings_m.values())
        return _shared(int(days.min()), levels_m.tobytes())

    def readings(self) -> Iterator[tuple[date, float]]:
        for day, level_m in enumerate(self._levels_m.tolist(), self.first_day):
            if not math.isnan(level_m):
                yield date.fromordinal(day), level_m

    def read_on(self, day: int) -> int:
        """The day of the latest reading. It holds through a gap, since a later one is not known."""
        place = min(max(day, self.first_day), self.last_day) - self.first_day
        return self.first_day + int(self._latest[place])

    def level_m(self, day: int) -> float:
        return float(self._levels_m[self.read_on(day) - self.first_day])

    def likely_m(self, today: int, day: int, risk: float, daily_m: float) -> tuple[float, float]:
        """The levels below and above which a later day lies with the chance `risk` each.

        No reading after `today` is used. `daily_m` is the prior's standard deviation for one day.
        """
        read_on, level_m = self.read_on(today), self.level_m(today)
        if (ahead := min(day - read_on, _FARTHEST_DAYS)) <= 0:
            return level_m, level_m
        fall_m, rise_m = _moves_m(self, read_on, ahead, risk, daily_m)
        return level_m - fall_m, level_m + rise_m

    def changes_m(self, today: int, ahead: int) -> "np.ndarray[Any, Any]":
        """What the river did in so many days, after those earlier days that were most like this."""
        past_m = self._levels_m[: today - self.first_day + 1][-_MEMORY_DAYS:]
        before_m, changes_m = past_m[:-ahead], past_m[ahead:] - past_m[:-ahead]
        seen = np.flatnonzero(~np.isnan(changes_m))[::-1]  # in a tie, the latest first
        alike = seen[np.argsort(abs(before_m[seen] - past_m[-1]), kind="stable")]
        return np.asarray(changes_m[alike[: max(_ENOUGH, int(_ALIKE_SHARE * len(seen)))]])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Series) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._packed)

    def __reduce__(self) -> tuple[Any, ...]:
        return _shared, (self.first_day, self._packed)

    def __repr__(self) -> str:
        return f"<Series {date.fromordinal(self.first_day)} to {date.fromordinal(self.last_day)}>"


_shared_series = lru_cache(maxsize=64)(Series)


def _shared(first_day: int, packed: bytes) -> Series:
    return _shared_series(first_day, packed)


@lru_cache(maxsize=4096)
def _moves_m(
    series: Series, today: int, ahead: int, risk: float, daily_m: float
) -> tuple[float, float]:
    """The fall and the rise to allow for. With few days to go by, a random walk fills in."""
    prior_m = -NormalDist().inv_cdf(risk) * daily_m * math.sqrt(ahead)
    changes_m = series.changes_m(today, ahead)
    trust = min(len(changes_m) / _ENOUGH, 1)
    low_m, high_m = np.quantile(changes_m, [risk, 1 - risk]).tolist() if trust else (0, 0)
    fall_m, rise_m = (max(trust * m + (1 - trust) * prior_m, 0) for m in (-low_m, high_m))
    return fall_m, rise_m
