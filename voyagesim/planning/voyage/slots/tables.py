"""A hull and her booklet as the search's arrays. All that needs no stow is worked out here."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from voyagesim.model.ship.booklet import Heeling, Sections, Strength, Tank, Weight
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import BAY_PITCH_M, Vessel
from voyagesim.planning.voyage.flotation import empty_moments
from voyagesim.planning.voyage.problem import once_a_ship
from voyagesim.planning.voyage.slots import settings, state
from voyagesim.planning.voyage.slots.booklet import MARGIN
from voyagesim.planning.voyage.slots.state import GIRDER_KNOTS, LIMIT, Record, Records

Figures = NDArray[np.float64]

# China's inland survey rules of 2019, part 5: by the height of her side's centre, from 1 m.
_WIND_PA = {
    "A": (225, 263, 294, 320, 340, 353, 361),
    "B": (206, 241, 269, 293, 311, 323, 330),
    "C": (187, 218, 244, 266, 282, 293, 300),
}
_GUST = 1.3
_GRAVITY = 9.81
_BENDING_ARM = 1 / 8  # of her length; over it, a bending moment counts as tonnes to move
_SAMPLED_TRIM = 1 / 150  # of her length, either way


def describe_hull(rules: Record, vessel: Vessel, hull: Hull) -> None:
    for name in "length_m", "beam_m", "depth_m", "empty_t", "min_gm_m":
        rules[name] = getattr(hull, name)
    for name, moment_tm in empty_moments(vessel, hull)._asdict().items():
        rules[name] = moment_tm
    rules["has_hull"], rules["has_tanks"] = True, bool(vessel.tanks)
    rules["has_booklet"] = bool(hull.max_blind_m or vessel.heeling or vessel.strength)
    rules["tonnes_per_m"] = hull.particulars(hull.displacement_t(hull.load_line_m)).tonnes_per_m
    rules["least_t"], rules["most_t"] = np.add(hull.table_range_t, (-MARGIN / 2, MARGIN / 2))
    rules["top_z_m"] = hull.highest_z_m
    rules["max_trim_m"] = hull.max_trim_m or math.inf
    rules["max_list_slope"] = _slope(hull.max_list_deg) if hull.max_list_deg else math.inf
    # Good practice is scored with empty tanks, and GM may then be far too low to go by.
    rules["least_stiffness_m"] = max(hull.min_gm_m * bool(vessel.tanks), MARGIN)
    rules["most_by_the_head_m"] = settings.NEARLY_LEVEL_M if vessel.tanks else 9.0
    if hull.max_blind_m:
        rules["eye_x_m"], rules["eye_z_m"] = hull.eye_x_m, hull.eye_z_m
        rules["seen_x_m"] = hull.length_m / 2 + hull.max_blind_m
    if vessel.heeling:
        _describe_heeling(rules, hull, vessel.heeling)
    if vessel.strength:
        tonnes, x_m, _, _ = _lightship(hull, vessel.strength).T
        rules["girder_x_tm"] = tonnes @ x_m - hull.lightship_t * hull.lightship_x_m
        rules["girder_step_t"] = np.diff(_girder_knots_t(hull))[0]


def _slope(angle_deg: float) -> float:
    return math.tan(math.radians(angle_deg)) * (1 - MARGIN)


def _describe_heeling(rules: Record, hull: Hull, given: Heeling) -> None:
    speed_m_s, length_m = (given.top_speed_kmh or 0) / 3.6, hull.length_m
    froude = speed_m_s / math.sqrt(_GRAVITY * length_m)
    rules["max_heel_slope"] = _slope(given.max_heel_deg)
    rules["turning"] = 0.045 * speed_m_s**2 / length_m
    rules["turning_pivot"] = froude * min(max(25 * froude - 9, 0), 1)
    if given.zone and given.windage_m2 and given.windage_z_m and given.windage_draft_m:
        under_m2 = length_m * given.windage_draft_m
        rules["side_m2"] = given.windage_m2 + under_m2
        rules["side_m3"] = given.windage_m2 * given.windage_z_m
        rules["side_m3"] += under_m2 * given.windage_draft_m / 2
        rules["wind_t_per_m2"] = np.multiply(_WIND_PA[given.zone], _GUST / 2 / (1000 * _GRAVITY))


@once_a_ship
def table_of(vessel: Vessel) -> Records:
    """Pack her hydrostatic table, for the water that she floats in. It may have no lines."""
    if not (hull := vessel.hull):
        return np.zeros(0, state.WATERLINE)
    denser = hull.water_density / hull.table_density
    lines = [
        (
            *(line.displacement_t * denser, line.draft_m, line.km_m, line.lcb_m),
            *(line.lcf_m / hull.length_m, 100 * line.mct_tm_per_cm * denser),
            line.max_kg_m or state.NO_KG_LIMIT_M,
        )
        for line in hull.hydrostatics
    ]
    return np.array(lines, state.WATERLINE)


@once_a_ship
def girder_of(vessel: Vessel) -> tuple[Records, Figures]:
    """Pack the stations for shear and then for bending, and what a tonne in each tank adds."""
    if not ((hull := vessel.hull) and (strength := vessel.strength)):
        return np.zeros(0, state.STATION), np.zeros((0, len(vessel.tanks)))
    beam = _Beam(hull, strength)
    stations = np.zeros(2 * len(strength.limits), state.STATION)
    stations["limit"] = np.repeat([LIMIT.shear_up, LIMIT.hogging], len(strength.limits))
    limits = [s.shear_t for s in strength.limits]
    limits += [np.divide(s.bending_tm, beam.arm_m).tolist() for s in strength.limits]
    stations["least_t"], stations["most_t"] = np.transpose(limits) * (1 - settings.GIRDER_MARGIN)
    bays = {stack.bay_index: stack for stack in vessel.stacks}.values()
    middles_m = np.array([hull.cargo_x_m + stack.x_m for stack in bays])
    offsets_m = np.array([BAY_PITCH_M / 2 * (stack.length == 40) for stack in bays])
    fore, aft = (
        beam.under_masses(x_m, x_m - BAY_PITCH_M / 2, x_m + BAY_PITCH_M / 2)
        for x_m in (middles_m + offsets_m, middles_m - offsets_m)
    )
    stations["by_bay"][:, : vessel.bays] = (fore + aft) / 2
    stations["by_half"][:, : vessel.bays] = (fore - aft) / 2
    tonnes, *places_m = _lightship(hull, strength).T
    empty = beam.under_masses(*places_m) @ tonnes
    empty += beam.under_each(vessel.weights) @ [weight.weight_t for weight in vessel.weights]
    bare = -beam.buoyancy(strength.sections, _girder_knots_t(hull))
    bare[:, :, -1] += empty[:, None]
    stations["bare"] = bare.reshape(len(stations), -1)
    return stations, beam.under_each(vessel.tanks)


def _lightship(hull: Hull, strength: Strength) -> Figures:
    """List each part's tonnes, centre, aft end and fore end."""
    ends_m = np.sort([(span.from_x_m, span.to_x_m) for span in strength.lightship])
    tonnes = np.array([span.weight_t for span in strength.lightship])
    return np.column_stack([tonnes * hull.lightship_t / tonnes.sum(), ends_m.mean(axis=1), ends_m])


def _girder_knots_t(hull: Hull) -> Figures:
    deepest_t = max(hull.displacement_t(hull.load_line_m), hull.empty_t)
    return np.linspace(hull.empty_t, 1.02 * deepest_t, GIRDER_KNOTS)


class _Beam:
    """The hull as a beam. Its answers go by station, first for shear and then for bending."""

    def __init__(self, hull: Hull, strength: Strength) -> None:
        self._hull, self.arm_m = hull, _BENDING_ARM * hull.length_m
        self._places_m = np.array([[station.x_m] for station in strength.limits])

    def under_each(self, things: tuple[Weight, ...] | tuple[Tank, ...]) -> Figures:
        places_m = np.reshape([(thing.x_m, *thing.extent_m) for thing in things], (-1, 3))
        return self.under_masses(*places_m.T)

    def under_masses(self, centre_m: Figures, aft_m: Figures, fore_m: Figures) -> Figures:
        """Bear a tonne of each mass. It tapers to suit its centre, and may then end short."""
        starts_m = np.maximum(aft_m, 3 * centre_m - 2 * fore_m)
        spans_m = np.maximum(np.minimum(fore_m, 3 * centre_m - 2 * aft_m) - starts_m, MARGIN)
        at_fore = np.clip(6 * (centre_m - starts_m) / spans_m - 2, 0, 2)
        return self._under(starts_m, spans_m, (2 - at_fore) / spans_m, at_fore / spans_m)

    def _under(
        self, starts_m: Figures, spans_m: Figures, first: ArrayLike, last: ArrayLike
    ) -> Figures:
        """Bear loads that run evenly from `first` to `last` tonnes a metre."""
        past_m = self._places_m - starts_m
        aft_m = np.clip(past_m, 0, spans_m)
        gain = np.subtract(last, first) * aft_m / spans_m
        shear_t = aft_m * (first + gain / 2)
        bending_tm = shear_t * past_m - aft_m**2 * (np.divide(first, 2) + gain / 3)
        return np.vstack([shear_t, bending_tm / self.arm_m])

    def buoyancy(self, sections: Sections, knots_t: Figures) -> Figures:
        """Give the water's part at each displacement, as a parabola in her LCG, square first."""
        x_m = np.array(sections.x_m, float)
        starts_m, spans_m = x_m[:-1], np.diff(x_m)
        falling, rising = (self._under(starts_m, spans_m, *ends) for ends in ((1, 0), (0, 1)))
        lcgs_m, loads = [], []
        for slope in -_SAMPLED_TRIM, 0, _SAMPLED_TRIM:
            drafts_m = np.linspace(-self._hull.depth_m, 2 * self._hull.depth_m, 1000)
            t_per_m = self._t_per_m(sections, drafts_m + slope * x_m[:, None])
            totals_t = spans_m @ (t_per_m[:-1] + t_per_m[1:]) / 2
            drafts_m = np.interp(knots_t, totals_t, drafts_m)
            t_per_m = self._t_per_m(sections, drafts_m + slope * x_m[:, None])
            aft, fore = t_per_m[:-1], t_per_m[1:]
            moments_tm = (spans_m * starts_m) @ (aft + fore) / 2 + spans_m**2 @ (aft + 2 * fore) / 6
            lcgs_m.append(moments_tm / knots_t)
            loads.append(falling @ aft + rising @ fore)
        powers = np.transpose(lcgs_m)[:, :, None] ** np.array([2, 1, 0])
        return np.asarray(np.linalg.pinv(powers) @ np.transpose(loads, (2, 0, 1))).transpose(
            2, 0, 1
        )

    def _t_per_m(self, sections: Sections, waterlines_m: Figures) -> Figures:
        """Read each section at its drafts. Above the table, her sides go on as they end."""
        drafts_m, areas_m2 = np.array(sections.drafts_m, float), np.array(sections.areas_m2, float)
        if drafts_m[0] > 0:
            drafts_m, areas_m2 = np.append(0, drafts_m), np.pad(areas_m2, ((0, 0), (1, 0)))
        beams_m = np.diff(areas_m2[:, -2:]) / np.diff(drafts_m[-2:])
        read_m2 = [np.interp(at, drafts_m, a) for at, a in zip(waterlines_m, areas_m2, strict=True)]
        above_m2 = beams_m * np.maximum(waterlines_m - drafts_m[-1], 0)
        return np.asarray(self._hull.water_density * (above_m2 + read_m2))
