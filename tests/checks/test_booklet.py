"""A ship from her booklet, on cases that are worked by hand."""

import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import BOX_HULL, BOX_STRENGTH, BOX_TABLE, at, scenario
from voyagesim import load_scenario
from voyagesim.checks.heeling import turning_lever_m, wind_lever_m
from voyagesim.checks.rules import RULES, Departure, not_checked
from voyagesim.checks.sight import ALL_HIDDEN_M
from voyagesim.model.decision import Leg
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import Vessel

BARGE = Path(__file__).parents[1] / "cases/voyages/booklet.toml"
LADEN = {"vessel.hull.lightship_t": 4800, "vessel.hull.lightship_x_m": -6.5}
LADEN |= {"vessel.hull.lightship_z_m": 5.25}


def departure(stow=(), ballast=None, hull=None, **vessel):
    ship = Vessel(bays=2, rows=2, tiers=3, hull=BOX_HULL | (hull or {}), **vessel)
    return Departure(ship, tuple(stow), "restow", (), leg=Leg(), ballast=ballast or {})


def spread(weight_t, from_x_m, to_x_m, x_m=None):
    x_m = (from_x_m + to_x_m) / 2 if x_m is None else x_m
    return {"weight_t": weight_t, "x_m": x_m, "z_m": 3, "from_x_m": from_x_m, "to_x_m": to_x_m}


def test_a_raked_barge_floats_by_her_table():
    it = Departure(load_scenario(BARGE, LADEN).vessel, (), "restow", ()).afloat
    found = it.trim_m, it.draft_aft_m, it.draft_fore_m, it.gm_m
    assert found == pytest.approx((0.501, 3.597, 3.096, 3.104), abs=1e-3)


@pytest.mark.parametrize(("tonnes", "is_slack"), [(4, 0), (5, 1), (98, 1), (99, 0)])
def test_a_tank_20_by_8_m_costs_gm_only_while_it_is_slack(tonnes, is_slack):
    tank = {"name": "T", "capacity_t": 100, "x_m": 0, "z_m": 3, "free_surface_tm": 20 * 8**3 / 12}
    it = departure((), {"T": tonnes}, {"lightship_t": 4800 - tonnes}, tanks=[tank]).afloat
    assert it.gm_m == pytest.approx(1.5 + 16**2 / 36 - 3 - 0.178 * is_slack, abs=1e-3)


@pytest.mark.parametrize(("table", "water"), [(1, 1.025), (1.025, 1), (1.025, 1.025)])
def test_the_table_is_scaled_to_the_water_she_floats_in(table, water):
    hull = BOX_HULL | {"hydrostatics": BOX_TABLE, "table_density": table}
    hull = scenario(vessel={"hull": hull}, river={"water_density": water}).vessel.hull
    upright = hull.particulars(3200 * water / table)
    assert (upright.draft_m, upright.mct_tm_per_cm) == pytest.approx((2, 133 * water / table))


def test_fixed_weights_take_the_place_of_cargo():
    hull = departure(weights=[spread(400, -1, 1)]).vessel.hull
    assert (hull.draft_with_m(0), hull.most_cargo_t(2)) == (1, 1600)


def test_a_bay_has_its_own_place_and_floor():
    profile = [{"bays": [1], "x_m": 30, "floor_z_m": 4}]
    it = departure([at(2, 1, 2, weight_t=30), at(6, 1, 2, weight_t=30)], profile=profile).afloat
    assert it.lcg_m * 1260 == pytest.approx(30 * 30 + 30 * (30 - 12.4))
    assert it.kg_m * 1260 == pytest.approx(1200 * 3 + 30 * (4 + 1 + 2.591))
    with pytest.raises(ValueError, match="bay 2 does not lie clear aft of bay 1"):
        departure(profile=[*profile, {"bays": [2], "x_m": 20}])


def test_shear_and_bending_of_a_box_barge():
    weights = [spread(2400, -40, 0), spread(1200, 0, 40)]
    girder = departure(weights=weights, strength=BOX_STRENGTH).girder
    loads = girder.loads([-40, 0, 40, -10.7])
    assert [load.shear_t for load in loads[:3]] == [-489.6, 240, 230.4]
    assert [round(load.bending_tm) for load in loads] == [-2472, -9000, -1128, -10253]


@settings(max_examples=30, deadline=None)
@given(st.floats(0, 1500), st.floats(-45, 20), st.floats(0, 25), st.floats(0, 1))
def test_shear_and_bending_close_at_the_bow_wherever_a_centre_lies(tonnes, aft_m, length_m, share):
    weight = spread(tonnes, aft_m, aft_m + length_m, aft_m + share * length_m)
    girder = departure(weights=[weight], strength=BOX_STRENGTH).girder
    assert [(load.shear_t, load.bending_tm) for load in girder.loads([50])] == [(0, 0)]


def test_a_ship_deeper_than_her_sections_is_not_passed():
    sections = {"x_m": [-50, 50], "drafts_m": [0, 0.5], "areas_m2": [[0, 8]] * 2}
    faults = departure(strength=BOX_STRENGTH | {"sections": sections}).faults(RULES)
    assert [fault.rule for fault in faults] == ["table"]


def test_the_chinese_levers_and_their_angles():
    hull = Hull(**BOX_HULL)
    assert wind_lever_m(hull, "B", 700, 6.5, 3, 4800) == pytest.approx(0.0212, abs=5e-5)
    assert turning_lever_m(hull, 5, 3, 5.25) == pytest.approx(0.0591, abs=5e-5)
    wind = {"zone": "B", "windage_m2": 700, "windage_z_m": 6.5, "windage_draft_m": 3}
    laden = {"lightship_t": 4800, "lightship_z_m": 5.25}
    it = departure(hull=laden, heeling=wind | {"top_speed_kmh": 18}).afloat
    assert (it.wind_heel_deg, it.turning_heel_deg) == pytest.approx((0.18, 1.01), abs=5e-3)
    assert it.max_heel_deg == 14
    low = departure(hull=laden | {"depth_m": 4}, heeling=wind).afloat
    assert low.max_heel_deg == pytest.approx(math.degrees(math.atan(1 / 8)))


def test_boxes_above_her_deck_catch_the_wind_once_however_many_rows():
    wind = {"zone": "B", "windage_m2": 500, "windage_z_m": 4, "windage_draft_m": 0.75}
    stow = [at(2, row, tier, weight_t=0) for row in (1, 2) for tier in (2, 4, 6)]
    it = departure(stow, heeling=wind).afloat
    boxes_m2 = 12.4 * (1 + 3 * 2.591 - 6)
    z_m = (500 * 4 + boxes_m2 * (6 + 1 + 3 * 2.591) / 2) / (500 + boxes_m2)
    lever_m = wind_lever_m(Hull(**BOX_HULL), "B", 500 + boxes_m2, z_m, 0.75, 1200)
    assert math.tan(math.radians(it.wind_heel_deg)) * it.gm_m == pytest.approx(lever_m / 2)


def test_the_blind_zone_by_similar_triangles():
    """The box's fore edge is 52.4 m from the eye, and its top half as high above the water."""
    box = [at(2, 1, 2, weight_t=0)]
    eye = {"eye_x_m": -40, "eye_z_m": 0.75 + 2 * (3.591 - 0.75)}
    assert departure(box, hull=eye).afloat.blind_m == pytest.approx(-40 + 2 * 52.4 - 50)
    assert departure(box, hull=eye | {"eye_z_m": 3}).afloat.blind_m == ALL_HIDDEN_M
    assert departure(box, hull=eye | {"eye_x_m": 40}).afloat.blind_m == 0


def test_over_height_counts_once_for_the_view_and_the_wind():
    """A box that is 0.305 m over height stands as tall as a high cube."""
    wind = {"zone": "B", "windage_m2": 500, "windage_z_m": 4, "windage_draft_m": 0.75}
    eye = {"eye_x_m": -40, "eye_z_m": 9, "depth_m": 3}
    over, high = (
        departure([at(2, 1, 2, weight_t=0, **box)], hull=eye, heeling=wind).afloat
        for box in ({"over_height_m": 0.305}, {"high_cube": True})
    )
    assert over.blind_m == pytest.approx(high.blind_m)
    assert over.wind_heel_deg == pytest.approx(high.wind_heel_deg)


def test_with_no_top_given_she_is_at_least_as_high_as_the_eye():
    assert departure(hull={"eye_x_m": -40, "eye_z_m": 15}).afloat.air_draft_m == 15 - 0.75


def test_the_overweight_margin_is_where_a_limit_breaks():
    table = [line | {"max_kg_m": 3.1} for line in BOX_TABLE]

    def topped(weight_t):
        stow = [at(2, 1, 2), at(2, 1, 4), at(2, 1, 6, weight_t=weight_t)]
        return departure(stow, hull={"hydrostatics": table})

    margin_t = topped(10).overweight_t
    assert 0 < margin_t < 30
    assert not topped(10 + margin_t).faults(RULES)
    assert [fault.rule for fault in topped(10.15 + margin_t).faults(RULES)] == ["kg"]


def test_a_limit_with_no_data_is_not_checked():
    assert {"gm", "kg", "shear", "blind_zone"} <= set(not_checked(scenario().vessel))
    barge = set(not_checked(load_scenario(BARGE).vessel))
    assert {"kg", "shear", "bending", "wind_heel", "turning_heel"} <= barge
    assert barge.isdisjoint({"gm", "blind_zone", "trim", "list"})
