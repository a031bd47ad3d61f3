"""What every step of the planner asks of a hull: her empty moments, and how high boxes may go."""

import math
from typing import NamedTuple

from voyagesim.model.cargo.box import STANDARD_HEIGHT_M
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import BAY_PITCH_M, Stack, Vessel


class Moments(NamedTuple):
    """Of the light ship and her fixed weights."""

    x_tm: float
    y_tm: float
    z_tm: float
    free_tm: float


def empty_moments(vessel: Vessel, hull: Hull) -> Moments:
    weights = vessel.weights
    return Moments(
        hull.lightship_t * hull.lightship_x_m + sum(w.weight_t * w.x_m for w in weights),
        sum(w.weight_t * w.y_m for w in weights),
        hull.lightship_t * hull.lightship_z_m + sum(w.weight_t * w.z_m for w in weights),
        sum(w.free_surface_tm for w in weights),
    )


def floor_z_m(hull: Hull, stack: Stack) -> float:
    """Give the height of a stack's lowest usable cell above the keel."""
    return stack.floor * STANDARD_HEIGHT_M + hull.floor_z_m + stack.raised_m


def sight_z_m(hull: Hull, stack: Stack, half: int, fore_draft_m: float, trim_m: float) -> float:
    """Give the height of the line of sight at the fore edge of a stack's half, 0 or 1 from the bow.

    The line runs from the eye to the nearest water that must be seen. `trim_m` is by the stern.
    """
    if not hull.max_blind_m or hull.eye_x_m is None or hull.eye_z_m is None:
        return math.inf
    ahead_m = hull.cargo_x_m + stack.x_m + BAY_PITCH_M * (stack.length / 40 - half) - hull.eye_x_m
    water_z_m = fore_draft_m - trim_m * hull.max_blind_m / hull.length_m
    fall = (hull.eye_z_m - water_z_m) / (hull.length_m / 2 + hull.max_blind_m - hull.eye_x_m)
    return hull.eye_z_m - fall * ahead_m if ahead_m > 0 else math.inf
