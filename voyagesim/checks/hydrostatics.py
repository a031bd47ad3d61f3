"""Sum the masses on board and float the hull, at small angles. No approved loading computer."""

import math
from collections.abc import Iterable, Iterator
from operator import mul

from voyagesim.checks.faults import TOLERANCE, Fault, Rule
from voyagesim.checks.stacking import Column
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import Afloat
from voyagesim.model.ship.booklet import Ballast
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import Vessel

# Tonnes, and metres forward of midships, to starboard and above the keel.
Mass = tuple[float, float, float, float]


def masses_of(hull: Hull, columns: Iterable[Column]) -> list[Mass]:
    floor_z_m, cargo_x_m = hull.floor_z_m, hull.cargo_x_m
    return [
        (
            each.box.weight_t,
            cargo_x_m + each.x_m,
            column.stack.y_m,
            floor_z_m + each.base_m + each.box.height_m / 2,
        )
        for column in columns
        for each in column.boxes
    ]


def other_masses(vessel: Vessel, ballast: Ballast) -> list[Mass]:
    """Her fixed weights and her ballast."""
    fixed = [(each.weight_t, each.x_m, each.y_m, each.z_m) for each in vessel.weights]
    return fixed + [(ballast[t.name], t.x_m, t.y_m, t.z_m) for t in vessel.tanks]


def free_surface_tm(vessel: Vessel, ballast: Ballast) -> float:
    slack = [tank for tank in vessel.tanks if tank.is_slack(ballast[tank.name])]
    return sum(each.free_surface_tm for each in (*vessel.weights, *slack))


def float_hull(
    hull: Hull, cargo: Iterable[Mass], cargo_top_z_m: float, free_tm: float = 0.0
) -> Afloat:
    lightship = hull.lightship_t, hull.lightship_x_m, 0, hull.lightship_z_m
    weights_t, *arms_m = zip(lightship, *cargo, strict=True)
    displacement_t = sum(weights_t)
    lcg_m, tcg_m, kg_m = (sum(map(mul, weights_t, arm_m)) / displacement_t for arm_m in arms_m)
    upright = hull.particulars(displacement_t)
    draft_m, gm_m = upright.draft_m, upright.km_m - kg_m - free_tm / displacement_t
    trim_m = hull.trim_m(displacement_t, lcg_m, kg_m)
    pivot = upright.lcf_m / hull.length_m
    return Afloat(
        displacement_t=displacement_t,
        draft_fore_m=draft_m - trim_m * (0.5 - pivot),
        draft_aft_m=draft_m + trim_m * (0.5 + pivot),
        trim_m=trim_m,
        list_deg=math.degrees(math.atan2(tcg_m, max(gm_m, TOLERANCE))),
        gm_m=gm_m,
        air_draft_m=max(cargo_top_z_m, hull.highest_z_m) - draft_m,
        lcg_m=lcg_m,
        kg_m=kg_m,
        free_surface_m=free_tm / displacement_t,
        max_kg_m=upright.max_kg_m,
    )


def load_line(hull: Hull, afloat: Afloat) -> Iterator[Fault]:
    return _above("load_line", "draft", afloat.draft_m, "m", hull.load_line_m)


def deadweight(hull: Hull, columns: Iterable[Column]) -> Iterator[Fault]:
    cargo_t = sum(column.weight_t for column in columns)
    return _above("deadweight", "cargo", cargo_t, "t", hull.deadweight_t)


def trim(hull: Hull, afloat: Afloat) -> Iterator[Fault]:
    return _above("trim", "trim", abs(afloat.trim_m), "m", hull.max_trim_m)


def heel(hull: Hull, afloat: Afloat) -> Iterator[Fault]:
    return _above("list", "list", abs(afloat.list_deg), "degrees", hull.max_list_deg)


def gm(hull: Hull, afloat: Afloat) -> Iterator[Fault]:
    if afloat.gm_m < hull.min_gm_m - TOLERANCE:
        yield Fault("gm", f"GM is {afloat.gm_m:.2f} m; the least allowed is {hull.min_gm_m:g}")


def table(hull: Hull, afloat: Afloat) -> Iterator[Fault]:
    least_t, most_t = hull.table_range_t
    if not least_t - TOLERANCE <= afloat.displacement_t <= most_t + TOLERANCE:
        text = f"displacement is {afloat.displacement_t:.0f} t, outside the table's"
        yield Fault("table", f"{text} {least_t:.0f} to {most_t:.0f}, so the figures are unsure")


def kg(hull: Hull, afloat: Afloat) -> Iterator[Fault]:
    return _above_figure("kg", "KG", afloat.fluid_kg_m, "m", afloat.max_kg_m)


def blind_zone(hull: Hull, afloat: Afloat) -> Iterator[Fault]:
    return _above("blind_zone", "blind zone", afloat.blind_m or 0, "m", hull.max_blind_m)


def wind_heel(hull: Hull, afloat: Afloat) -> Iterator[Fault]:
    heel_deg, limit_deg = afloat.wind_heel_deg, afloat.max_heel_deg
    return _above_figure("wind_heel", "heel from wind", heel_deg, "degrees", limit_deg)


def turning_heel(hull: Hull, afloat: Afloat) -> Iterator[Fault]:
    heel_deg, limit_deg = afloat.turning_heel_deg, afloat.max_heel_deg
    return _above_figure("turning_heel", "heel in a turn", heel_deg, "degrees", limit_deg)


def draft(leg: Leg, afloat: Afloat) -> Iterator[Fault]:
    return _above("draft", "draft", afloat.draft_m, "m", leg.max_draft_m, f"at {leg.shallowest}")


def air_draft(leg: Leg, afloat: Afloat) -> Iterator[Fault]:
    bridge = f"at {leg.lowest_bridge}"
    return _above("air_draft", "air draft", afloat.air_draft_m, "m", leg.max_air_draft_m, bridge)


def clearance_faults(afloat: Afloat, leg: Leg) -> list[Fault]:
    return [*draft(leg, afloat), *air_draft(leg, afloat)]


def binding_draft(hull: Hull, leg: Leg) -> tuple[float, str]:
    """The most that she may draw on a leg, and the reach, lock or load line that says so."""
    if leg.max_draft_m < hull.load_line_m:
        return leg.max_draft_m, leg.shallowest
    return hull.load_line_m, "load line"


def _above_figure(
    rule: Rule, what: str, value: float | None, unit: str, limit: float | None
) -> Iterator[Fault]:
    """Judge against a limit that is worked out, and so is told to two places only."""
    if value is not None and limit is not None and value > limit + TOLERANCE:
        yield from _above(rule, what, value, unit, math.floor(100 * limit) / 100)


def _above(
    rule: Rule, what: str, value: float, unit: str, limit: float | None, place: str = "of the hull"
) -> Iterator[Fault]:
    if limit is not None and value > limit + TOLERANCE:
        yield Fault(rule, f"{what} is {value:.2f} {unit}; the limit {place} is {limit:g}")
