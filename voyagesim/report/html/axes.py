"""What a chart's axes span, and where their labels go."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple
from unicodedata import east_asian_width

from voyagesim.report.dates import Calendar

_TICK_STEPS_H = 1, 2, 3, 6, 12, 24, 48, 96, 168, 336, 672
_LETTER_PX = 6.3
_LONGEST_LABEL = 34


class Axis(NamedTuple):
    low: float  # at the left, or at the bottom
    high: float
    ticks: Sequence[tuple[float, str]]
    title: str = ""
    grid: bool = True

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)

    def widened(self, margin: float) -> "Axis":
        return self._replace(low=self.low - margin, high=self.high + margin)


def number_axis(
    values: Iterable[float], title: str = "", *, percent: bool = False, steps: int = 4
) -> Axis:
    """Make an axis that spans the values, from one round number to another."""
    low, *_, high = sorted([*values] * 2 or [0, 1])
    if math.isclose(low, high, abs_tol=1e-9):
        reach = abs(low) / 10 or 1
        most = 1 if percent and high <= 1 else math.inf  # no share exceeds the whole
        low, high = low - reach * bool(low), min(high + reach, most)
    rough = (high - low) / steps
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(n * power for n in (1, 2, 5, 10) if n * power >= rough * 0.75)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    decimals = max(0, -math.floor(math.log10(step) + 1e-9) - 2 * percent)
    form = f",.{decimals}{'%' if percent else 'f'}"
    ticks = [(n * step, format(n * step, form)) for n in range(first, last + 1)]
    return Axis(first * step, last * step, ticks, title)


def span_axis(low: float, high: float, title: str = "", *, steps: int = 4) -> Axis:
    """Make an axis from exactly `low` to `high`, with round ticks between."""
    ticks = number_axis([low, high], steps=steps).ticks
    return Axis(low, high, [tick for tick in ticks if low <= tick[0] <= high], title)


def date_axis(from_h: float, to_h: float, calendar: Calendar, most: int) -> Axis:
    """Make a time axis with at most `most` steps of whole hours or days. Midnights show dates."""
    rough_h = (to_h - from_h) / most
    step_h = next((h for h in _TICK_STEPS_H if h >= rough_h), 168 * math.ceil(rough_h / 168))
    hours = range(math.ceil(from_h / step_h) * step_h, math.floor(to_h) + 1, step_h)
    return Axis(
        from_h, to_h, [(h, calendar.clock(h) if h % 24 else calendar.day(h)) for h in hours]
    )


def name_axis(names: Sequence[str], title: str = "", *, downward: bool = False) -> Axis:
    """Make an axis of names, with name i at position i."""
    ends = -0.5, len(names) - 0.5
    low, high = ends[::-1] if downward else ends
    return Axis(low, high, list(enumerate(names)), title, grid=False)


def shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"


def label_px(label: str) -> float:
    """Estimate a label's width. Only the browser knows the font."""
    return _LETTER_PX * sum(1 + (east_asian_width(letter) in "WF") for letter in shortened(label))


def widest_px(axis: Axis) -> float:
    return max((label_px(label) for _, label in axis.ticks), default=0)


def is_crowded(axis: Axis, length_px: float) -> bool:
    """Say whether any two labels would touch, if written level."""
    return any(
        abs(axis.share(one) - axis.share(other)) * length_px < (label_px(a) + label_px(b)) / 2 + 4
        for (one, a), (other, b) in pairwise(axis.ticks)
    )


def spread(places_px: Sequence[float], gap_px: float, last_px: float) -> list[float]:
    """Move ascending places apart until their labels no longer overlap."""
    places = list(places_px)
    for n in range(1, len(places)):
        places[n] = max(places[n], places[n - 1] + gap_px)
    for n in reversed(range(len(places))):
        last_px = places[n] = min(places[n], last_px)
        last_px -= gap_px
    return places
