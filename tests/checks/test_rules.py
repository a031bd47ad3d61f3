"""Each rule has a stow that breaks it and no other. The ship has bays 2 and 6, and rows 2 and 1."""

import re
from pathlib import Path
from typing import get_args

import pytest

from tests.builders import at
from voyagesim.checks.departure import check_departure
from voyagesim.checks.faults import Rule
from voyagesim.checks.handling import handling_between
from voyagesim.checks.rules import RULES
from voyagesim.model.decision import Leg
from voyagesim.model.ship.vessel import Vessel

# She draws 0.75 m when empty, and stands 5.25 m out of the water.
BARGE = {"length_m": 100, "beam_m": 16, "depth_m": 6, "lightship_t": 1200, "lightship_z_m": 3}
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
}


def broken(stow, leg=None, **vessel):
    ship = Vessel(bays=2, rows=2, tiers=3, **vessel)
    verdict = check_departure(ship, stow, "ordered", handling_between((), stow), leg or Leg())
    return [fault.rule for fault in verdict.faults]


def test_every_rule_has_a_judge_a_case_and_a_place_in_the_manual():
    assert set(get_args(Rule)) == set(RULES) == set(CASES)
    manual = (Path(__file__).parents[2] / "docs" / "rules.md").read_text(encoding="utf-8")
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
