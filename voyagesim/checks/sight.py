"""The water ahead of the bow that the cargo hides from the helmsman."""

from collections.abc import Iterable

from voyagesim.checks.faults import TOLERANCE
from voyagesim.checks.stacking import Column
from voyagesim.model.results.record import Afloat
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import BAY_PITCH_M

ALL_HIDDEN_M = 9999.0  # the blind zone behind a box that is as high as the eye


def water_z_m(hull: Hull, afloat: Afloat, x_m: float) -> float:
    """The height of the water above her keel, or above its line beyond her ends."""
    return afloat.draft_fore_m + afloat.trim_m * (0.5 - x_m / hull.length_m)


def blind_m(hull: Hull, afloat: Afloat, columns: Iterable[Column]) -> float | None:
    """Sight over the upper fore edge of each box. A box in any row counts."""
    if hull.eye_x_m is None or hull.eye_z_m is None:
        return None
    eye_m, farthest_m = hull.eye_z_m - water_z_m(hull, afloat, hull.eye_x_m), 0.0
    for each in (each for column in columns for each in column.boxes):
        edge_x_m = hull.cargo_x_m + each.x_m + BAY_PITCH_M * each.box.size / 40
        if edge_x_m > hull.eye_x_m:
            top_z_m = hull.floor_z_m + each.top_m
            fall_m = eye_m - top_z_m + water_z_m(hull, afloat, edge_x_m)
            seen_x_m = hull.eye_x_m + (edge_x_m - hull.eye_x_m) * eye_m / max(fall_m, TOLERANCE)
            farthest_m = max(farthest_m, seen_x_m - hull.length_m / 2)
    return min(farthest_m, ALL_HIDDEN_M)
