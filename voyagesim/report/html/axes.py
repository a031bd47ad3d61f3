"""What a chart's axes span, and where their labels go."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from unicodedata import east_asian_width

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


def number_axis(
    values: Iterable[float], title: str = "", *, percent: bool = False, steps: int = 4
) -> Axis:
    """Spans the values, from one round number to another."""
    low, *_, high = sorted([*values] * 2 or [0, 1])
    if math.isclose(low, high, abs_tol=1e-9):
        reach = abs(low) / 10 or 1
        low, high = low - reach * bool(low), high + reach
    rough = (high - low) / steps
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(n * power for n in (1, 2, 5, 10) if n * power >= rough * 0.75)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    decimals = max(0, -math.floor(math.log10(step) + 1e-9) - 2 * percent)
    form = f",.{decimals}{'%' if percent else 'f'}"
    ticks = [(n * step, format(n * step, form)) for n in range(first, last + 1)]
    return Axis(first * step, last * step, ticks, title)


def span_axis(low: float, high: float, title: str = "", *, steps: int = 4) -> Axis:
    """Spans no more than it is told to."""
    ticks = number_axis([low, high], steps=steps).ticks
    return Axis(low, high, [tick for tick in ticks if low <= tick[0] <= high], title)


def name_axis(names: Sequence[str], title: str = "", *, downward: bool = False) -> Axis:
    """Name i stands at i."""
    ends = -0.5, len(names) - 0.5
    low, high = ends[::-1] if downward else ends
    return Axis(low, high, list(enumerate(names)), title, grid=False)


def shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"


def widest_px(axis: Axis) -> float:
    """An estimate, since only the browser knows the font."""
    widths = (
        sum(1 + (east_asian_width(letter) in "WF") for letter in shortened(label))
        for _, label in axis.ticks
    )
    return _LETTER_PX * max(widths, default=0)


def spread(places_px: Sequence[float], gap_px: float, last_px: float) -> list[float]:
    """Move ascending places apart until their labels no longer overlap."""
    places = list(places_px)
    for n in range(1, len(places)):
        places[n] = max(places[n], places[n - 1] + gap_px)
    for n in reversed(range(len(places))):
        last_px = places[n] = min(places[n], last_px)
        last_px -= gap_px
    return places
