"""Heel from wind and from turning, by part 5 of China's inland survey rules of 2019."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from voyagesim.checks.faults import TOLERANCE
from voyagesim.checks.stacking import Column
from voyagesim.model.results.record import Afloat
from voyagesim.model.ship.booklet import Heeling, bracket
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import BAY_PITCH_M

_GRAVITY = 9.81
_GUST = 1.3
_HEIGHTS_M = 1, 2, 3, 4, 5, 6, 7  # of the centre of her side, above the water
_PRESSURES_PA = {
    "A": (225, 263, 294, 320, 340, 353, 361),
    "B": (206, 241, 269, 293, 311, 323, 330),
    "C": (187, 218, 244, 266, 282, 293, 300),
}


def with_heel(hull: Hull, figures: Heeling, afloat: Afloat, columns: Iterable[Column]) -> Afloat:
    """Add the angles under half the wind's lever and under the turning lever, and their limit."""
    draft_m = (afloat.draft_fore_m + afloat.draft_aft_m) / 2

    def angle_deg(lever_m: float) -> float:
        return math.degrees(math.atan2(abs(lever_m), max(afloat.gm_m, TOLERANCE)))

    if figures.zone and figures.windage_m2 and figures.windage_z_m and figures.windage_draft_m:
        bare = figures.windage_m2, figures.windage_z_m
        side = _side(hull, bare, figures.windage_draft_m, draft_m, columns)
        lever_m = wind_lever_m(hull, figures.zone, *side, draft_m, afloat.displacement_t)
        afloat = replace(afloat, wind_heel_deg=angle_deg(lever_m / 2))
    if figures.top_speed_kmh and afloat.kg_m is not None:
        lever_m = turning_lever_m(hull, figures.top_speed_kmh / 3.6, draft_m, afloat.kg_m)
        afloat = replace(afloat, turning_heel_deg=angle_deg(lever_m))
    # Her deck edge must stay dry, and her bilge wet.
    spare_m = max(min(hull.depth_m - draft_m, draft_m), 0)
    limit_deg = min(math.degrees(math.atan2(2 * spare_m, hull.beam_m)), figures.max_heel_deg)
    return replace(afloat, max_heel_deg=limit_deg)


def wind_lever_m(
    hull: Hull, zone: str, area_m2: float, centre_z_m: float, draft_m: float, displacement_t: float
) -> float:
    at, share = bracket(_HEIGHTS_M, _held(centre_z_m - draft_m, 1, 7))
    low_pa, high_pa = _PRESSURES_PA[zone][at : at + 2]
    force_t = _GUST * (low_pa + share * (high_pa - low_pa)) * area_m2 / (1000 * _GRAVITY)
    a0 = _held(1.4 - 0.1 * hull.beam_m / draft_m, 0.5, 1)
    return force_t * (centre_z_m - a0 * draft_m) / displacement_t


def turning_lever_m(hull: Hull, speed_m_s: float, draft_m: float, kg_m: float) -> float:
    froude = speed_m_s / math.sqrt(_GRAVITY * hull.length_m)
    a2, a3 = 0.9 * (4 - _held(hull.beam_m / draft_m, 3.5, 4)), _held(25 * froude - 9, 0, 1)
    return 0.045 * speed_m_s**2 / hull.length_m * (kg_m - (a2 + a3 * froude) * draft_m)


def _side(
    hull: Hull,
    bare: tuple[float, float],
    bare_draft_m: float,
    draft_m: float,
    columns: Iterable[Column],
) -> tuple[float, float]:
    """The area of her side above water, with the boxes, and the height of its centre."""
    risen_m = bare_draft_m - draft_m
    parts = [bare, (hull.length_m * risen_m, draft_m + risen_m / 2), *_above_deck(hull, columns)]
    area_m2 = max(sum(area for area, _ in parts), TOLERANCE)
    return area_m2, sum(area * z_m for area, z_m in parts) / area_m2


def _above_deck(hull: Hull, columns: Iterable[Column]) -> Iterator[tuple[float, float]]:
    """The area and height of the boxes' outline in each 20 ft bay."""
    tops_z_m: dict[int, float] = {}
    for each in (each for column in columns for each in column.boxes):
        top_z_m = hull.floor_z_m + each.top_m
        for bay in each.halves:
            tops_z_m[bay] = max(tops_z_m.get(bay, hull.depth_m), top_z_m)
    for top_z_m in tops_z_m.values():
        yield BAY_PITCH_M * (top_z_m - hull.depth_m), (top_z_m + hull.depth_m) / 2


def _held(value: float, least: float, most: float) -> float:
    return min(max(value, least), most)
