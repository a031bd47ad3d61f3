"""Each rule has a stow that breaks it and no other. The ship has bays 2 and 6, and rows 2 and 1."""

import re
from pathlib import Path
from typing import get_args

import pytest

from tests.builders import BOX_HULL as BARGE
from tests.builders import BOX_STRENGTH, BOX_TABLE, at
from voyagesim.checks.departure import check_departure
from voyagesim.checks.faults import Rule
from voyagesim.checks.handling import handling_between
from voyagesim.checks.rules import RULES
from voyagesim.model.decision import Leg
from voyagesim.model.ship.vessel import Vessel

WIND = {"zone": "A", "windage_m2": 500, "windage_z_m": 4, "windage_draft_m": 1}
WING = {"name": "port", "capacity_t": 3000, "x_m": 0, "y_m": -0.025, "z_m": 0.5}


def _bearing(**limit):
    limits = [BOX_STRENGTH["limits"][0] | limit]
    return {"hull": BARGE, "strength": BOX_STRENGTH | {"limits": limits}}


ONE = [at(2, 1, 2, weight_t=30)]
CASES = {
    "slot": ([at(2, 1, 2), at(3, 1, 2)], {}),
    "footing": ([at(1, 1, 4)], {}),
    "twenty_on_forty": ([at(2, 1, 2), at(1, 1, 4)], {}),
    "level": ([at(1, 1, 2, high_cube=True), at(3, 1, 2), at(2, 1, 4)], {}),
    "bears_nothing": ([at(1, 1, 2, over_height_m=0.2), at(1, 1, 4)], {}),
    "mixing": ([at(1, 1, 2, to=1), at(1, 1, 4, to=2)], {}),
    "stack_weight": (ONE, {"stack_limit_t": 29}),
    "stack_height": (ONE, {"stack_height_m": 2.5}),
    "plugs": ([at(1, 1, 2, reefer=True)], {"plugs_per_stack": 0}),
    "overhang": ([at(1, 1, 2, over_width_m=0.3), at(1, 2, 2)], {}),
    "segregation": ([at(1, 1, 2, imdg="5.1"), at(1, 2, 2, imdg="3")], {}),
    "ignition": ([at(1, 1, 2, imdg="2.1"), at(1, 2, 2, reefer=True)], {}),
    "barred": ([at(1, 1, 2, imdg="3")], {"barred_imdg": ["3"]}),
    "pin": ([at(1, 1, 2, pin=(1, 2, 2))], {}),
    "side_difference": (ONE, {"side_difference_t": 29}),
    "trim_window": (ONE, {"trim_window_t": (-29, 0)}),
    "draft": (ONE, {"hull": BARGE, "leg": Leg(max_draft_m=0.76)}),
    "air_draft": (ONE, {"hull": BARGE, "leg": Leg(max_air_draft_m=5.2)}),
    "load_line": (ONE, {"hull": BARGE | {"max_draft_m": 0.76}}),
    "deadweight": (ONE, {"hull": BARGE | {"deadweight_t": 29}}),
    "trim": (ONE, {"hull": BARGE | {"max_trim_m": 0.001}}),
    "list": (ONE, {"hull": BARGE | {"max_list_deg": 0.01}}),
    "gm": (ONE, {"hull": BARGE | {"min_gm_m": 30}}),
    "table": (ONE, {"hull": BARGE | {"hydrostatics": BOX_TABLE[1:]}}),
    "kg": (ONE, {"hull": BARGE | {"hydrostatics": [t | {"max_kg_m": 2.9} for t in BOX_TABLE]}}),
    "shear": (ONE, _bearing(most_shear_t=5)),
    "bending": (ONE, _bearing(most_bending_tm=100)),
    "blind_zone": (ONE, {"hull": BARGE | {"eye_x_m": -40, "eye_z_m": 5, "max_blind_m": 50}}),
    "wind_heel": (ONE, {"hull": BARGE, "heeling": WIND | {"max_heel_deg": 0.01}}),
    "turning_heel": (ONE, {"hull": BARGE, "heeling": {"top_speed_kmh": 18, "max_heel_deg": 0.01}}),
    "ballast": (ONE, {"ballast": {"peak": 1}}),
    # Her KG is 10.8 m and her KM 10.4 m. Only the one-sided ballast gives her any GM.
    "ballast_for_list": (
        ONE,
        {
            "hull": BARGE | {"lightship_t": 3650, "lightship_z_m": 10.9, "min_gm_m": 0},
            "tanks": [WING],
            "ballast": {"port": 1500},
        },
    ),
}


def broken(stow, leg=None, ballast=None, **vessel):
    ship = Vessel(bays=2, rows=2, tiers=3, **vessel)
    handling = handling_between((), stow)
    verdict = check_departure(ship, stow, "ordered", handling, leg or Leg(), ballast)
    return [fault.rule for fault in verdict.faults]


def test_every_rule_has_a_judge_a_case_and_a_place_in_the_manual():
    assert set(get_args(Rule)) == set(RULES) == set(CASES)
    manual = (Path(__file__).parents[2] / "docs/reference/rules.md").read_text(encoding="utf-8")
    assert set(RULES) <= set(re.findall(r"`(\w+)`", manual))


@pytest.mark.parametrize("rule", CASES)
def test_a_rule_is_broken_by_its_case_and_only_its_own_judge_says_so(rule, monkeypatch):
    stow, keys = CASES[rule]
    assert broken(stow, **keys) == [rule]
    monkeypatch.delitem(RULES, rule)
    assert broken(stow, **keys) == []


def test_faults_are_listed_stack_by_stack_and_the_ships_come_last():
    stow = [at(5, 1, 4), at(2, 1, 2, weight_t=30), at(1, 1, 4), at(9, 1, 2)]
    assert broken(stow, stack_limit_t=20, side_difference_t=20) == [
        *("slot", "twenty_on_forty", "stack_weight", "footing", "side_difference")
    ]
