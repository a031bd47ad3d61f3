"""The planner on a ship with a booklet. The checker judges every plan."""

import csv
import tomllib
from pathlib import Path

import numpy as np
import pytest

from tests.builders import line, scenario
from tests.planning.voyage_builders import (
    HULL,
    MIP,
    aboard,
    bar,
    bridge,
    first_problem,
    reasons,
    selection_of,
)
from voyagesim import load_scenario, simulate
from voyagesim.planning.voyage import limits
from voyagesim.planning.voyage.rolling import Rolling

BOOKLET = Path(__file__).parents[1] / "cases" / "voyages" / "booklet.toml"
POLICIES = "rolling", "static", "greedy", "hindsight"


def table(max_kg_m=None, last_m=3):
    """That of `HULL`, a box of 50 by 10 m."""
    return [
        {"draft_m": d, "displacement_t": 500 * d, "lcb_m": 0, "lcf_m": 0}
        | {"mct_tm_per_cm": 20.83, "km_m": d / 2 + 100 / (12 * d), "max_kg_m": max_kg_m}
        for d in np.arange(0.5, last_m + 0.01, 0.25).tolist()
    ]


def girder(shear_t=1000, bending_tm=10_000):
    """Boxes in two bays amidships sag her by 3.15 t·m a tonne, and shear her ends by 0.25 t."""
    each = {"most_shear_t": shear_t, "most_bending_tm": bending_tm}
    return {
        "lightship": [{"from_x_m": -25, "to_x_m": 25, "weight_t": 250}],
        "sections": {"x_m": [-25, 25], "drafts_m": [0, 4], "areas_m2": [[0, 40], [0, 40]]},
        "limits": [{"x_m": x_m} | each for x_m in (-12.4, 0, 12.4)],
    }


def tank(name, capacity_t=200, x_m=0, z_m=0.25, **more):
    return {"name": name, "capacity_t": capacity_t, "x_m": x_m, "z_m": z_m} | more


def sail(*cargo, hull=None, river=None, on_board=(), policy="rolling", planner=MIP, **vessel):
    vessel["hull"] = HULL | (hull or {})
    tables = {"river": river or {}, "on_board": on_board}
    sailed = scenario(*cargo, vessel=vessel, ports=2, planner=planner, **tables)
    return simulate(sailed, policy=policy)


def barge(*cargo, **tables):
    raw = tomllib.loads(BOOKLET.read_text("utf-8"))
    with BOOKLET.with_name("barge-table.csv").open(encoding="utf-8") as file:
        rows = [{key: float(cell) for key, cell in row.items()} for row in csv.DictReader(file)]
    raw["vessel"]["hull"]["hydrostatics"] = rows
    return scenario(*cargo, vessel=raw["vessel"], ports=2, planner=MIP, **tables)


FULL = line("AB", 16, weight_t=20)  # 320 t in two tiers: KG 2.46 m
WIND = {"zone": "A", "windage_m2": 100, "windage_z_m": 2, "windage_draft_m": 1}
LIMITS = {
    "permitted KG": {"hull": {"hydrostatics": table(max_kg_m=2.1)}},
    "limit of shear": {"strength": girder(shear_t=62)},
    "limit of bending": {"strength": girder(bending_tm=800)},
    "limit of heel from wind": {"heeling": WIND | {"max_heel_deg": 0.1}},
    "limit of heel in a turn": {"heeling": {"top_speed_kmh": 15, "max_heel_deg": 0.25}},
    "blind zone limit 25 m": {"hull": {"eye_x_m": -20, "eye_z_m": 8, "max_blind_m": 25}},
}


@pytest.mark.parametrize("policy", ["rolling", "greedy"])
@pytest.mark.parametrize("reason", LIMITS)
def test_each_limit_of_a_booklet_binds_and_is_named(reason, policy):
    record = sail(FULL, policy=policy, **LIMITS[reason])
    assert not record.kpis.violations
    assert 8 <= record.kpis.carried_teu < 16
    assert reasons(record) == {reason}


def test_with_no_such_limit_she_sails_full():
    assert sail(FULL, hull={"hydrostatics": table()}, strength=girder()).kpis.carried_teu == 16


def test_she_stays_inside_her_table():
    deep = sail(FULL, hull={"hydrostatics": table(last_m=1)})  # 500 t, of which 250 are hers
    assert (deep.kpis.carried_teu, deep.kpis.violations) == (12, 0)
    light = sail(line("AB", 1), hull={"hydrostatics": table()[1:]}, tanks=[tank("middle")])
    assert not light.kpis.violations
    assert light.calls[0].ballast["middle"] == pytest.approx(375 - 260, abs=0.2)


@pytest.mark.parametrize("policy", POLICIES)
def test_the_barge_carries_all_her_cargo(policy):
    kpis = simulate(BOOKLET, policy=policy).kpis
    assert (kpis.carried_teu, kpis.violations, kpis.restows) == (290, 0, 0)


def test_no_ballast_is_taken_where_the_stow_can_trim_her():
    assert not any(call.ballast for call in simulate(BOOKLET).calls)


@pytest.mark.parametrize("policy", POLICIES)
def test_a_light_ship_ballasts_under_a_bridge(policy):
    """Her top is 17 m above the keel. At 2 m she displaces 2,800 t, of which 1,300 are there."""
    record = simulate(barge(line("AB", 20, weight_t=15), river=bridge(15)), policy=policy)
    assert (record.kpis.carried_teu, record.kpis.violations) == (20, 0)
    assert sum(record.calls[0].ballast.values()) == pytest.approx(1500, abs=1)


def test_ballast_trims_a_ship_that_the_stow_cannot():
    """The light ship's 1,000 t·m aft, less 208 for her 0.1 m of trim, on a lever of 20 m."""
    hull = {"hydrostatics": table(), "lightship_x_m": -4, "max_trim_m": 0.1}
    tanks = [tank("aft", x_m=-20), tank("fore", x_m=20), tank("near", x_m=10)]
    record = sail(line("AB", 8, size=40), hull=hull, tanks=tanks)
    assert (record.kpis.carried_teu, record.kpis.violations) == (16, 0)
    assert record.calls[0].ballast == {"fore": pytest.approx(39.6, abs=0.3)}


@pytest.mark.parametrize("reason", ["permitted KG", "limit of bending"])
def test_no_cargo_is_rolled_for_what_ballast_mends(reason):
    tanks = [tank("aft", x_m=-22), tank("fore", x_m=22)]
    record = sail(FULL, tanks=tanks, **LIMITS[reason])
    assert (record.kpis.carried_teu, record.kpis.violations) == (16, 0)
    assert record.calls[0].ballast


@pytest.mark.parametrize(("lightship_x_m", "teu"), [(-0.5, 14), (0, 13)])
def test_ballast_costs_draft(lightship_x_m, teu):
    """The bar leaves her 340 t. All 16 boxes weigh 320, and would need 110 t of ballast.

    Fourteen need 50 t and a level keel. The search puts a lone box in the fore half of its stack,
    so it can level them only if the light ship's weight is a little aft.
    """
    hull = LIMITS["permitted KG"]["hull"] | {"lightship_x_m": lightship_x_m}
    record = sail(FULL, tanks=[tank("bottom")], river=bar(1.18), hull=hull)
    assert not record.kpis.violations
    assert record.calls[0].ballast
    assert teu <= record.kpis.carried_teu <= 14


def test_ballast_lifts_the_line_of_sight_over_more_boxes():
    hull = LIMITS["blind zone limit 25 m"]["hull"] | {"max_trim_m": 0.1}
    dry, wet = (sail(FULL, hull=hull, tanks=tanks) for tanks in ([], [tank("bottom", 900)]))
    assert not wet.kpis.violations
    assert wet.kpis.carried_teu > dry.kpis.carried_teu


def test_a_tank_is_pressed_full_where_its_free_surface_would_undo_it():
    """110 t at this height would do with no free surface."""
    wide = tank("wide", free_surface_tm=400)
    record = sail(FULL, tanks=[wide], **LIMITS["permitted KG"])
    assert (record.kpis.carried_teu, record.kpis.violations) == (16, 0)
    assert 196 < record.calls[0].ballast["wide"] < 197
    record = sail(FULL, tanks=[wide, tank("narrow", z_m=0.5)], **LIMITS["permitted KG"])
    assert not record.kpis.violations
    assert sum(record.calls[0].ballast.values()) < 130


WINGS = [tank("port", y_m=-4, z_m=1), tank("starboard", y_m=4, z_m=1)]
CRANE = [{"weight_t": 20, "x_m": 0, "y_m": 4, "z_m": 3}]


def test_ballast_cures_a_list_in_place_of_a_restow():
    record = sail(hull={"max_list_deg": 0.1}, tanks=WINGS, on_board=[aboard("B", 2, 1, 2, 30)])
    assert (record.kpis.violations, record.kpis.restows) == (0, 0)
    assert list(record.calls[0].ballast) == ["port"]


def test_ballast_never_cures_a_list_while_gm_is_short():
    hull = {"max_list_deg": 0.1, "min_gm_m": 20}
    call = sail(line("AB", 0), hull=hull, tanks=WINGS, weights=CRANE).calls[0]
    assert any("GM is" in text for text in call.violations)
    assert call.ballast.get("port", 0) <= call.ballast.get("starboard", 0) + 1e-6


def test_the_cargo_bound_knows_the_tiers_under_the_line_of_sight():
    hull = HULL | LIMITS["blind zone limit 25 m"]["hull"] | {"max_draft_m": 1.2, "max_trim_m": 0.01}
    problem = first_problem(scenario(FULL, vessel={"hull": hull}, ports=2))
    # The line is 6.7 and 6.1 m high over the aft bay, and two tiers reach 6.2 m.
    assert limits.slots_in_stacks(problem.vessel, problem.legs[0]) == [2, 2, 3, 3]
    assert selection_of(problem).counts.sum() == 10


def test_the_planner_floats_her_as_the_checker_does():
    """With a table in sea water, weights, raised and shifted bays, and slack tanks."""
    plans = []

    class Keeps(Rolling):
        def decide(self, situation):
            decision = super().decide(situation)
            plans.append(self.plan)
            return decision

    changes = {"river.water_density": 1.02, "planner.effort": "low"}
    record = simulate(load_scenario("aft-wheelhouse", changes), policy=Keeps)
    assert not record.kpis.violations
    assert any(call.ballast for call in record.calls)
    stations = record.scenario.vessel.strength.limits
    for plan, call in zip(plans, record.calls, strict=False):
        ours, theirs = plan.afloat[0], call.condition.afloat
        assert ours.fore_draft_m == pytest.approx(theirs.draft_fore_m, abs=1e-3)
        assert ours.trim_m == pytest.approx(theirs.trim_m, abs=1e-3)
        spare_m = ours.spare_t["kg"] * 5.2 / theirs.displacement_t
        assert spare_m == pytest.approx(theirs.max_kg_m - theirs.fluid_kg_m, abs=1e-3)
        pairs = list(zip(stations, theirs.strength, strict=True))
        shear_t = min(0.99 * s.most_shear_t - load.shear_t for s, load in pairs)
        assert ours.spare_t["shear_up"] == pytest.approx(shear_t, abs=2)
        hogging_tm = min(0.99 * s.most_bending_tm - load.bending_tm for s, load in pairs)
        assert ours.spare_t["hogging"] * 105 / 8 == pytest.approx(hogging_tm, abs=30)
