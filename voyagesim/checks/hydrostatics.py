"""Sum the masses on board and float the hull, at small angles. No approved loading computer."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from voyagesim.checks.faults import TOLERANCE, Fault, Rule
from voyagesim.checks.stacking import Column
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import Afloat
from voyagesim.model.ship.hull import Hull


class Mass(NamedTuple):
    weight_t: float
    x_m: float  # forward of midships
    y_m: float  # to starboard
    z_m: float  # above the keel


def masses_of(hull: Hull, columns: Iterable[Column]) -> Iterator[Mass]:
    for standing in (standing for column in columns for standing in column.boxes):
        box = standing.box
        z_m = hull.floor_z_m + standing.base_m + box.height_m / 2
        yield Mass(box.weight_t, hull.cargo_x_m + standing.x_m, standing.stack.y_m, z_m)


def float_hull(hull: Hull, cargo: Iterable[Mass], cargo_top_z_m: float) -> Afloat:
    masses = [Mass(hull.lightship_t, hull.lightship_x_m, 0, hull.lightship_z_m), *cargo]
    displacement_t = sum(mass.weight_t for mass in masses)
    lcg_m, tcg_m, kg_m = (
        sum(mass[0] * mass[axis] for mass in masses) / displacement_t for axis in (1, 2, 3)
    )
    upright = hull.particulars(displacement_t)
    draft_m, gm_m, gml_m = upright.draft_m, upright.km_m - kg_m, upright.kml_m - kg_m
    trim_m = -hull.length_m * (lcg_m - upright.lcb_m) / max(gml_m, TOLERANCE)
    pivot = upright.lcf_m / hull.length_m
    return Afloat(
        displacement_t=displacement_t,
        draft_fore_m=draft_m - trim_m * (0.5 - pivot),
        draft_aft_m=draft_m + trim_m * (0.5 + pivot),
        trim_m=trim_m,
        list_deg=math.degrees(math.atan2(tcg_m, max(gm_m, TOLERANCE))),
        gm_m=gm_m,
        air_draft_m=max(cargo_top_z_m, hull.highest_z_m) - draft_m,
    )


def hull_faults(hull: Hull, afloat: Afloat) -> Iterator[Fault]:
    cargo_t = afloat.displacement_t - hull.lightship_t
    yield from _above("load_line", "draft", afloat.draft_m, "m", hull.load_line_m)
    yield from _above("deadweight", "cargo", cargo_t, "t", hull.deadweight_t)
    yield from _above("trim", "trim", abs(afloat.trim_m), "m", hull.max_trim_m)
    yield from _above("list", "list", abs(afloat.list_deg), "degrees", hull.max_list_deg)
    if afloat.gm_m < hull.min_gm_m - TOLERANCE:
        yield Fault("gm", f"GM is {afloat.gm_m:.2f} m; the least allowed is {hull.min_gm_m:g}")


def clearance_faults(afloat: Afloat, leg: Leg) -> Iterator[Fault]:
    shoal, bridge = f"at {leg.shallowest}", f"at {leg.lowest_bridge}"
    yield from _above("draft", "draft", afloat.draft_m, "m", leg.max_draft_m, shoal)
    yield from _above(
        "air_draft", "air draft", afloat.air_draft_m, "m", leg.max_air_draft_m, bridge
    )


def binding_draft(hull: Hull, leg: Leg) -> tuple[float, str]:
    """The most that she may draw on a leg, and the reach, lock or load line that says so."""
    if leg.max_draft_m < hull.load_line_m:
        return leg.max_draft_m, leg.shallowest
    return hull.load_line_m, "load line"


def _above(
    rule: Rule, what: str, value: float, unit: str, limit: float | None, place: str = "of the hull"
) -> Iterator[Fault]:
    if limit is not None and value > limit + TOLERANCE:
        yield Fault(rule, f"{what} is {value:.2f} {unit}; the limit {place} is {limit:g}")
