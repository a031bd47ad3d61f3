"""Means and shares, with intervals of 95 % confidence."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from voyagesim.model.results.stress import Chance, Estimate

_Z = 1.959964
_T_FOR_FEW = {1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776}  # by degrees of freedom


def estimate(values: Sequence[float]) -> Estimate:
    """Return the mean, its Student's t interval, and percentiles.

    The interval is rough for a figure that is nearly always 0.
    """
    mean, count = float(np.mean(values)), len(values)
    interval = None
    if count > 1:
        reach = _student(count - 1) * float(np.std(values, ddof=1)) / math.sqrt(count)
        interval = round(mean - reach, 6), round(mean + reach, 6)
    p5, p50, p95 = np.percentile(values, [5, 50, 95]).round(6).tolist()
    return Estimate(round(mean, 6), interval, p5, p50, p95)


def share(values: Sequence[float], trials: int) -> Estimate:
    """Estimate a share that each run measured, from so many trials in all runs together.

    Student's interval sees that the trials of one run hang together, but has no width if a few
    runs happen to agree. Wilson's allows for few trials. This one holds both.
    """
    each = estimate(values)
    ends = *(each.interval or ()), *chance(each.mean * trials, trials).interval
    return replace(each, interval=(max(min(ends), 0), min(max(ends), 1)))


def difference_of_shares(differences: Sequence[float], trials: int) -> Estimate:
    """Estimate a paired difference, as at least as unsure as an event that no trial showed."""
    each = estimate(differences)
    if not each.interval:
        return each
    reach = max(each.interval[1] - each.mean, chance(0, trials).interval[1])
    return replace(each, interval=(round(each.mean - reach, 6), round(each.mean + reach, 6)))


def chance(hits: float, count: int) -> Chance:
    """Return the share of hits with its Wilson interval, which is valid even with no hits."""
    centre = (hits + _Z**2 / 2) / (count + _Z**2)
    reach = _Z / (count + _Z**2) * math.sqrt(hits * (count - hits) / count + _Z**2 / 4)
    return Chance(hits / count, (abs(round(centre - reach, 6)), round(centre + reach, 6)))


def _student(freedom: int) -> float:
    """Return Student's t for 95 %: from a table up to 4 degrees of freedom, then within 0.1 %."""
    terms = (  # the Cornish-Fisher series
        _Z,
        (_Z**3 + _Z) / 4,
        (5 * _Z**5 + 16 * _Z**3 + 3 * _Z) / 96,
        (3 * _Z**7 + 19 * _Z**5 + 17 * _Z**3 - 15 * _Z) / 384,
    )
    return _T_FOR_FEW.get(freedom) or sum(term / freedom**n for n, term in enumerate(terms))
