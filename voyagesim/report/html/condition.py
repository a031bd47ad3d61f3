"""A departure as her master reads it: the figures, the tanks, the side view and the strength."""

from collections.abc import Iterator
from typing import NamedTuple

from voyagesim.checks.rules import Departure
from voyagesim.checks.sight import water_z_m
from voyagesim.formats.data.words import Words
from voyagesim.model.results.record import Afloat, CallRecord, Record
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import BAY_PITCH_M, Vessel
from voyagesim.report.condition import Figure, Filling, figures_of, fillings
from voyagesim.report.html.axes import Axis, number_axis, span_axis
from voyagesim.report.html.chart import HALF, WHOLE, Chart
from voyagesim.report.route import sails_on

_CURVE_POINTS = 60
_MOST_WITH_CURVES = 120  # calls of one page, which would else grow by megabytes
_MOST_AHEAD = 0.4  # of her length: the water ahead that a side view shows


class Loading(NamedTuple):
    figures: list[Figure]
    tanks: list[Filling]
    curves: list[Chart]


def departure_at(vessel: Vessel, call: CallRecord) -> Departure:
    return Departure(vessel, call.stow, "restow", (), ballast=call.ballast)


def conditions_of(record: Record, say: Words) -> dict[int, Loading]:
    """Each departure by its call, if the ship has anything from a booklet."""
    vessel = record.scenario.vessel
    if not (hull := vessel.hull) or not (
        hull.hydrostatics or hull.eye_z_m or vessel.tanks or vessel.strength or vessel.heeling
    ):
        return {}
    has_curves = vessel.strength and len(record.calls) <= _MOST_WITH_CURVES
    return {
        number: Loading(
            list(figures_of(vessel, call.condition, call.limits, say)),
            fillings(vessel, call.ballast),
            list(strength_curves(departure_at(vessel, call), say)) if has_curves else [],
        )
        for number, call in enumerate(record.calls)
        if sails_on(record, number)
    }


def strength_curves(departure: Departure, say: Words) -> Iterator[Chart]:
    """Shear and bending along her length, with the limits at her stations."""
    if not ((tables := departure.vessel.strength) and departure.girder):
        return
    aft_m, fore_m = tables.sections.x_m[0], tables.sections.x_m[-1]
    places_m = {aft_m + (fore_m - aft_m) * n / _CURVE_POINTS for n in range(_CURVE_POINTS + 1)}
    loads = departure.girder.loads(sorted(places_m | {station.x_m for station in tables.limits}))
    for title, key in (say("Shear, t"), "shear_t"), (say("Bending, t·m"), "bending_tm"):
        curve = {load.x_m: getattr(load, key) for load in loads}
        limits = {station.x_m: getattr(station, key) for station in tables.limits}
        y = number_axis([*curve.values(), *(limit for pair in limits.values() for limit in pair)])
        chart = Chart(title, _bow_left(aft_m, fore_m), y, HALF, height=110)
        for side in 0, 1:
            points = [(x_m, pair[side]) for x_m, pair in limits.items()]
            chart.line("limit open", points)
            chart.dots("station", points, symbol=1)
        chart.line("keel", curve.items())
        broken = (x_m for x_m, (least, most) in limits.items() if not least <= curve[x_m] <= most)
        chart.dots("outside", [(x_m, curve[x_m]) for x_m in broken], symbol=2)
        yield chart


def side_view(hull: Hull, afloat: Afloat, departure: Departure, title: str) -> Chart:
    """Her outline, every box, the waterline and the helmsman's line of sight."""
    bow_m, blind_m = hull.length_m / 2, afloat.blind_m or 0.0
    ahead_m = bow_m + max(min(blind_m, _MOST_AHEAD * hull.length_m), 4)
    boxes = {
        (hull.cargo_x_m + each.x_m, BAY_PITCH_M * each.box.size / 40, each.base_m, each.top_m)
        for column in departure.columns
        for each in column.boxes
    }
    tops_m = hull.highest_z_m, hull.eye_z_m or 0, *(hull.floor_z_m + box[3] for box in boxes)
    y = span_axis(0, max(tops_m) + 1, steps=3)
    chart = Chart(title, _bow_left(-bow_m - 4, ahead_m), y, WHOLE, height=130)
    rake_m, deck_m = 0.04 * hull.length_m, hull.depth_m
    outline = [(bow_m, deck_m), (-bow_m, deck_m), (-bow_m, deck_m / 2), (rake_m - bow_m, 0)]
    chart.line("hull", [*outline, (bow_m - rake_m, 0), outline[0]])
    for x_m, half_m, base_m, top_m in sorted(boxes, key=lambda box: (-box[3], box)):
        corners = (x_m - half_m, hull.floor_z_m + base_m), (x_m + half_m, hull.floor_z_m + top_m)
        chart.box("cargo", *corners)
    surface = [(x_m, water_z_m(hull, afloat, x_m)) for x_m in (ahead_m, -bow_m - 4)]
    chart.line("water", [*surface, (-bow_m - 4, 0), (ahead_m, 0)])
    chart.line("waterline", surface)
    if hull.eye_x_m is not None and hull.eye_z_m is not None:
        eye = hull.eye_x_m, hull.eye_z_m
        chart.box("hull", (eye[0] - 3, deck_m), (eye[0], eye[1] + 0.8))
        if blind_m:
            fall_m = eye[1] - water_z_m(hull, afloat, seen_m := bow_m + blind_m)
            end_m = min(seen_m, ahead_m)
            chart.line(
                "sight", [eye, (end_m, eye[1] - fall_m * (end_m - eye[0]) / (seen_m - eye[0]))]
            )
        chart.dots("solid", [eye])
    return chart


def _bow_left(aft_m: float, fore_m: float) -> Axis:
    return span_axis(aft_m, fore_m, steps=6)._replace(low=fore_m, high=aft_m)
