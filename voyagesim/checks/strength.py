"""Shear and bending in still water, with the hull as a beam.

Shear is weight less buoyancy aft of a place, and bending is its moment: sagging is negative.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from voyagesim.checks.faults import TOLERANCE, Fault, Rule
from voyagesim.checks.stacking import Column
from voyagesim.model.results.record import Afloat, Load
from voyagesim.model.ship.booklet import Ballast, Sections, Strength
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import BAY_PITCH_M, Vessel

Array = NDArray[np.float64]
Spread = tuple[float, float, float, float]  # tonnes, their centre, their aft end, their fore end

_MOST_STEPS = 40
_STEP_M = 1e-4  # of draft, for Newton's slopes


def spreads_of(
    hull: Hull, tables: Strength, vessel: Vessel, columns: Iterable[Column], held: Ballast
) -> list[Spread]:
    """Every mass on board, along her length."""
    spans = tables.lightship
    scale = hull.lightship_t / sum(span.weight_t for span in spans)
    ends_m = [sorted((span.from_x_m, span.to_x_m)) for span in spans]
    spreads = [
        (scale * span.weight_t, (aft_m + fore_m) / 2, aft_m, fore_m)
        for span, (aft_m, fore_m) in zip(spans, ends_m, strict=True)
    ]
    spreads += [(each.weight_t, each.x_m, *each.extent_m) for each in vessel.weights]
    spreads += [(held[tank.name], tank.x_m, *tank.extent_m) for tank in vessel.tanks]
    for each in (each for column in columns for each in column.boxes):
        x_m, half_m = hull.cargo_x_m + each.x_m, BAY_PITCH_M * each.box.size / 40
        spreads.append((each.box.weight_t, x_m, x_m - half_m, x_m + half_m))
    return spreads


class Girder:
    """The hull under its weights, at the waterline where its sections bear them."""

    def __init__(self, hull: Hull, sections: Sections, weights: Sequence[Spread]) -> None:
        self._x_m = np.array(sections.x_m, float)
        self._drafts_m = np.array(sections.drafts_m, float)
        self._t_per_m = hull.water_density * np.array(sections.areas_m2, float)
        if self._drafts_m[0] > 0:
            self._drafts_m = np.insert(self._drafts_m, 0, 0)
            self._t_per_m = np.insert(self._t_per_m, 0, 0, axis=1)
        masses = np.array(weights, float).T
        waterline_m, is_found = self._waterline_m(hull, masses[0].sum(), masses[0] @ masses[1])
        self.is_in_table = is_found and bool(waterline_m.max() <= self._drafts_m[-1] + _STEP_M)
        tonnes, centres_m = self._buoyancy(waterline_m)
        buoyancy = np.array([-tonnes, centres_m, self._x_m[:-1], self._x_m[1:]])
        self._masses = np.hstack([masses, buoyancy])

    def loads(self, places_m: Sequence[float]) -> tuple[Load, ...]:
        """Each mass lies as a trapezium, or as a shorter triangle if its centre is near an end."""
        tonnes, centre_m, aft_m, fore_m = self._masses
        aft_m, fore_m = (
            np.maximum(aft_m, fore_m - 3 * (fore_m - centre_m)),
            np.minimum(fore_m, aft_m + 3 * (centre_m - aft_m)),
        )
        length_m = np.maximum(fore_m - aft_m, TOLERANCE)
        tilt = 6 * (centre_m - (aft_m + fore_m) / 2) / length_m
        past_m = np.array(places_m, float)[:, None] - aft_m
        part = np.clip(past_m / length_m, 0, 1)
        aft_share = part + tilt * part * (part - 1)
        arm_m = length_m * part**2 * (0.5 + tilt * (part / 3 - 0.5))
        arm_m += np.maximum(past_m - length_m, 0)
        return tuple(
            Load(x_m, round(float(shear_t), 1) + 0.0, round(float(bending_tm), 1) + 0.0)
            for x_m, shear_t, bending_tm in zip(
                places_m, aft_share @ tonnes, arm_m @ tonnes, strict=True
            )
        )

    def _buoyancy(self, waterline_m: Array) -> tuple[Array, Array]:
        """The tonnes between each section and the next, and their centre."""
        knots_m, each = self._drafts_m, np.arange(len(self._x_m))
        at = np.clip(np.searchsorted(knots_m, waterline_m) - 1, 0, len(knots_m) - 2)
        share = np.maximum(waterline_m - knots_m[at], 0) / (knots_m[at + 1] - knots_m[at])
        t_per_m = (1 - share) * self._t_per_m[each, at] + share * self._t_per_m[each, at + 1]
        aft, fore, gaps_m = t_per_m[:-1], t_per_m[1:], np.diff(self._x_m)
        along = (aft + 2 * fore) / (3 * np.maximum(aft + fore, TOLERANCE))
        return gaps_m * (aft + fore) / 2, self._x_m[:-1] + gaps_m * np.clip(along, 0, 1)

    def _waterline_m(self, hull: Hull, total_t: float, moment_tm: float) -> tuple[Array, bool]:
        """The draft at each section, by Newton's method, and whether it was found."""
        shapes = np.array([np.ones_like(self._x_m), self._x_m / hull.length_m])  # sinkage and trim

        def unborne(waterline_m: Array) -> Array:
            tonnes, centres_m = self._buoyancy(waterline_m)
            return np.array([total_t - tonnes.sum(), moment_tm - tonnes @ centres_m])

        waterline_m = hull.draft_m(total_t) * shapes[0]
        for _ in range(_MOST_STEPS):
            if np.abs(left := unborne(waterline_m)).max() < 1e-3:
                return waterline_m, True
            slopes = [(left - unborne(waterline_m + _STEP_M * shape)) / _STEP_M for shape in shapes]
            step_m = np.linalg.lstsq(np.transpose(slopes), left, rcond=None)[0]
            waterline_m = waterline_m + np.clip(step_m, -hull.depth_m, hull.depth_m) @ shapes
        return waterline_m, False


def shear(strength: Strength, afloat: Afloat) -> Iterator[Fault]:
    for station, load in zip(strength.limits, afloat.strength, strict=True):
        yield from _outside("shear", load.x_m, load.shear_t, "t", station.shear_t)


def bending(strength: Strength, afloat: Afloat) -> Iterator[Fault]:
    for station, load in zip(strength.limits, afloat.strength, strict=True):
        yield from _outside("bending", load.x_m, load.bending_tm, "t·m", station.bending_tm)


def worst_shares(strength: Strength, afloat: Afloat) -> tuple[float, float]:
    """The most of its limit that shear takes at any station, and the same for bending."""
    pairs = list(zip(strength.limits, afloat.strength, strict=True))
    return (
        max(load.shear_t / limit for station, load in pairs for limit in station.shear_t),
        max(load.bending_tm / limit for station, load in pairs for limit in station.bending_tm),
    )


def _outside(
    rule: Rule, x_m: float, value: float, unit: str, limits: tuple[float, float]
) -> Iterator[Fault]:
    least, most = limits
    if not least - TOLERANCE <= value <= most + TOLERANCE:
        text = f"{rule} at {x_m:g} m is {value:.0f} {unit}, outside {least:.0f} to {most:.0f}"
        yield Fault(rule, text)
