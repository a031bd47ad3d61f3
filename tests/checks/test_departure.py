import math

import pytest

from tests.builders import at
from voyagesim import Decision, Rolled
from voyagesim.checks.departure import check_departure
from voyagesim.checks.handling import cargo_faults, handling_between
from voyagesim.checks.hydrostatics import float_hull
from voyagesim.model.decision import Leg
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import Vessel

BARGE = {"length_m": 100, "beam_m": 16, "depth_m": 6, "lightship_t": 1200, "lightship_z_m": 3}


def faults(*stow, mixing="restow", arrival=(), leg=None, **vessel):
    ship = Vessel(**{"bays": 2, "rows": 2, "tiers": 3} | vessel)
    return check_departure(
        ship, stow, mixing, handling_between(arrival, stow), leg or Leg()
    ).violations


def test_a_forty_may_stand_on_two_twenties():
    assert faults(at(1, 1, 2), at(3, 1, 2), at(2, 1, 4)) == []


@pytest.mark.parametrize(
    ("stow", "rules", "fault"),
    [
        ([at(1, 1, 4)], {}, "rests on nothing"),
        ([at(1, 1, 2), at(2, 1, 4)], {}, "rests on nothing"),
        ([at(2, 1, 2), at(1, 1, 4)], {}, "20 ft box on a 40 ft box"),
        ([at(2, 1, 2), at(3, 1, 2)], {}, "shares a slot"),
        ([at(4, 1, 2)], {}, "no slot"),
        ([at(1, 0, 2)], {}, "no slot"),
        ([at(1, 1, 8)], {}, "no slot"),
        ([at(1, 1, 2)], {"blocked": [(2, 1, 2)]}, "no slot"),
        ([at(2, 1, 2)], {"bay_length": 20}, "no slot"),
        ([at(1, 1, 2, to=1), at(1, 1, 4, to=2)], {"mixing": "ordered"}, "blocks"),
        ([at(1, 1, 2, to=1), at(3, 1, 2, to=2)], {"mixing": "never"}, "mixes"),
        ([at(1, 1, 2), at(3, 1, 2)], {"stack_limit_t": 19}, "has 20 t"),
        ([at(2, 1, 2, high_cube=True), at(2, 1, 4)], {"stack_height_m": 5.3}, "has 5.487 m"),
        ([at(1, 1, 2, reefer=True)], {"plugs_per_stack": 0}, "has 1 reefers"),
        ([at(1, 1, 2), at(5, 2, 2, weight_t=5)], {"side_difference_t": 9}, "differ by 10 t"),
        ([at(1, 1, 2)], {"trim_window_t": (0, 30)}, "aft less fore is -10 t"),
    ],
)
def test_each_rule_is_caught(stow, rules, fault):
    [found] = faults(*stow, **rules)
    assert fault in found


def test_the_centre_row_and_middle_bay_count_for_neither_side():
    assert faults(at(5, 0, 2), bays=3, rows=3, side_difference_t=0, trim_window_t=(0, 0)) == []


def test_an_empty_ship_has_no_trim_to_keep():
    assert faults(trim_window_t=(10, 20)) == []


def test_a_stack_that_arrives_mixed_is_not_held_against_the_planner():
    stow = at(1, 1, 2, to=1), at(1, 1, 4, to=2)
    assert faults(*stow, mixing="never", arrival=stow) == []


def test_a_box_put_back_in_its_slot_is_still_a_restow():
    leaves, beside, above = at(1, 1, 2), at(3, 1, 2, to=2), at(2, 1, 4, to=2)
    handling = handling_between((leaves, beside, above), (at(1, 1, 2, name="new"), beside, above))
    assert (handling.discharged, handling.restowed) == ([leaves], [above])
    assert [stowed.box.id for stowed in handling.loaded] == ["new"]


def test_every_box_is_accounted_for():
    aboard, offered, stranger = at(1, 1, 2, to=2), at(3, 1, 2, to=2), at(5, 1, 2, to=2)

    def check(*stow, rolled=()):
        decision = Decision(stow, tuple(Rolled(s.box, "") for s in rolled))
        return " / ".join(cargo_faults(1, (aboard,), [offered.box], decision))

    assert check(aboard, offered) == check(aboard, rolled=[offered]) == ""
    assert "neither on board nor rolled" in check(aboard)
    assert "short of its port" in check(offered, rolled=[aboard])
    assert "listed twice" in check(aboard, offered, rolled=[offered])
    assert "not offered" in check(aboard, offered, stranger)
    assert "not the box" in check(aboard, at(3, 1, 2, to=2, weight_t=1))


def test_hydrostatics_of_a_box_hull():
    # 3,600 t stands 0.5 m aft of midships, 0.1 m to starboard and 6 m above the keel.
    afloat = float_hull(Hull(**BARGE), [(3600, -0.5, 0.1, 6)], cargo_top_z_m=9)
    assert (afloat.draft_fore_m + afloat.draft_aft_m) / 2 == pytest.approx(3.000)
    assert afloat.gm_m == pytest.approx(8.611 - 5.250, abs=5e-4)
    assert afloat.list_deg == pytest.approx(1.278, abs=5e-4)
    assert afloat.trim_m == pytest.approx(0.137, abs=5e-4)
    assert afloat.draft_m == afloat.draft_aft_m
    assert afloat.air_draft_m == pytest.approx(6)


@pytest.mark.parametrize(
    ("limits", "leg", "fault"),
    [
        ({}, Leg(0.75, "the bar"), "the limit at the bar is 0.75"),
        ({}, Leg(math.inf, "", 5, "the bridge"), "the limit at the bridge is 5"),
        ({"deadweight_t": 29}, Leg(), "cargo is 30.00 t"),
        ({"max_trim_m": 0.001}, Leg(), "trim is"),
        ({"max_list_deg": 0.01}, Leg(), "list is"),
        ({"min_gm_m": 30}, Leg(), "GM is"),
    ],
)
def test_each_limit_of_a_hull_is_caught(limits, leg, fault):
    [found] = faults(at(2, 1, 2, weight_t=30), hull=BARGE | limits, leg=leg)
    assert fault in found


@pytest.mark.parametrize(("bay", "row"), [(2, 1), (6, 2)])
def test_trim_and_list_are_limited_either_way(bay, row):
    hull = BARGE | {"max_trim_m": 0.001, "max_list_deg": 0.01}
    assert [text[:4] for text in faults(at(bay, row, 2, weight_t=30), hull=hull)] == [
        "trim",
        "list",
    ]


def test_the_trim_window_has_an_upper_end():
    assert faults(at(5, 1, 2), trim_window_t=(0, 9)) == ["aft less fore is 10 t, outside 0 to 9"]


def test_a_stacks_height_is_measured_from_its_own_floor():
    assert faults(at(2, 1, 4), blocked=[(2, 1, 2)], stack_height_m=2.6) == []


def test_only_a_box_put_down_here_can_be_blamed_for_blocking():
    stow = at(1, 1, 2, to=1), at(1, 1, 4, to=2)
    assert faults(*stow, at(5, 1, 2), mixing="ordered", arrival=stow) == []


def alone_amidships(leg=None, **hull):
    """400 t in the one stack sinks the barge to 1 m, where KM is 0.5 + 256 / 12."""
    ship, stow = Vessel(bays=1, rows=1, tiers=1, hull=BARGE | hull), (at(2, 0, 2, weight_t=400),)
    return check_departure(ship, stow, "restow", handling_between((), stow), leg)


def test_a_boxs_weight_acts_at_half_its_height():
    kg_m = (1200 * 3 + 400 * (1 + 2.591 / 2)) / 1600
    assert alone_amidships().condition.afloat.gm_m == pytest.approx(0.5 + 256 / 12 - kg_m, abs=1e-4)


def test_cargo_forward_balances_a_ship_that_is_heavy_aft():
    assert alone_amidships(cargo_x_m=3).condition.afloat.trim_m < 0
    assert alone_amidships(cargo_x_m=3, lightship_x_m=-1).condition.afloat.trim_m == 0


def test_her_mast_counts_for_her_air_draft():
    assert alone_amidships(top_z_m=12).condition.afloat.air_draft_m == 11


def test_the_hulls_limits_hold_only_if_she_sails_on():
    assert [len(alone_amidships(leg, deadweight_t=1).faults) for leg in (Leg(), None)] == [1, 0]
