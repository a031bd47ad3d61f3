"""Three 40 ft bays (2, 6, 10) unless a case says otherwise, with rows 4, 2, 0, 1, 3."""

import pytest

from tests.builders import at
from voyagesim.checks.departure import check_departure
from voyagesim.checks.handling import handling_between
from voyagesim.model.cargo.hazards import GROUPS, is_barred, segregation_code, table_code
from voyagesim.model.decision import Leg
from voyagesim.model.ship.vessel import Vessel

HULL = {"length_m": 100, "beam_m": 16, "depth_m": 6, "lightship_t": 1200, "lightship_z_m": 3}
LONG, WIDE = {"iso_type": "L2G1"}, {"over_width_m": 0.3}


def verdict(*stow, leg=None, arrival=(), **vessel):
    ship = Vessel(**{"bays": 3, "rows": 5, "tiers": 3} | vessel)
    return check_departure(ship, stow, "restow", handling_between(arrival, stow), leg or Leg())


def broken(*stow, **more):
    return [fault.rule for fault in verdict(*stow, **more).faults]


def test_a_forty_needs_columns_of_one_height():
    high, low = at(1, 0, 2, high_cube=True), at(3, 0, 2)
    [fault] = verdict(high, low, at(2, 0, 4)).faults
    assert (fault.rule, fault.boxes) == ("level", ("2-0-4", "1-0-2", "3-0-2"))
    assert "0.305 m" in fault.text
    assert broken(high, low, at(1, 0, 4), at(3, 0, 4, high_cube=True), at(2, 0, 6)) == []


@pytest.mark.parametrize(
    ("below", "rules"),
    [
        ({"iso_type": "22P1"}, ["bears_nothing"]),
        ({"over_height_m": 0.2}, ["bears_nothing"]),
        ({"iso_type": "22P1", "empty": True}, []),
        ({"iso_type": "22U1"}, []),
    ],
)
def test_nothing_stands_on_a_laden_flat_or_over_height(below, rules):
    assert broken(at(1, 0, 2, **below), at(1, 0, 4)) == rules
    assert broken(at(1, 0, 2, **below), at(3, 0, 2), at(2, 0, 4)) == rules
    assert broken(at(1, 0, 2, **below), at(3, 0, 2), at(3, 0, 4)) == []


def test_over_height_counts_aloft_but_not_for_the_centre_of_gravity():
    plain, tall = (
        verdict(at(2, 0, 2), at(2, 0, 4, over_height_m=m), hull=HULL, stack_height_m=5.5)
        for m in (0, 0.5)
    )
    assert (plain.faults, [fault.rule for fault in tall.faults]) == ([], ["stack_height"])
    plain, tall = plain.condition.afloat, tall.condition.afloat
    assert (tall.air_draft_m - plain.air_draft_m, tall.gm_m) == (pytest.approx(0.5), plain.gm_m)


@pytest.mark.parametrize(
    ("stow", "vessel", "fits"),
    [
        ([at(1, 0, 2, **WIDE), at(1, 1, 2)], {}, False),
        ([at(1, 0, 2, **WIDE), at(2, 2, 2)], {}, False),
        ([at(1, 0, 2, **WIDE), at(3, 1, 2), at(1, 3, 2), at(3, 0, 2)], {}, True),
        ([at(1, 3, 2, **WIDE)], {}, True),  # over the ship's side
        ([at(1, 0, 2), at(1, 0, 4, **WIDE), at(1, 1, 2)], {}, True),
        ([at(1, 0, 2), at(1, 0, 4, **WIDE), at(1, 1, 2, high_cube=True)], {}, False),
        ([at(1, 0, 2), at(1, 0, 4, **WIDE), at(1, 1, 2, over_height_m=0.1)], {}, False),
        ([at(6, 0, 2, **LONG), at(3, 0, 2)], {}, False),
        ([at(6, 0, 2, **LONG), at(10, 0, 2)], {}, False),
        ([at(6, 0, 2, **LONG), at(1, 0, 2), at(11, 0, 2), at(3, 1, 2), at(6, 0, 4)], {}, True),
        ([at(6, 0, 2), at(6, 0, 4, **LONG), at(2, 0, 2), at(10, 0, 2)], {}, True),
        ([at(6, 0, 2, **LONG), at(2, 0, 2)], {"room_for_45ft": True}, True),
        ([at(6, 0, 2, **LONG), at(3, 2, 2)], {"profile": [{"bays": [1], "rows": 4}]}, False),
        ([at(6, 0, 2, **LONG), at(3, 4, 2)], {"profile": [{"bays": [1], "rows": 4}]}, True),
    ],
)
def test_an_overhang_needs_room(stow, vessel, fits):
    assert broken(*stow, **vessel) == ([] if fits else ["overhang"])


@pytest.mark.parametrize(
    ("one", "other", "bulkheads", "apart"),
    [
        # Code 1 asks nothing of closed boxes.
        (at(1, 0, 2, imdg="2.2"), at(1, 0, 4, imdg="3"), [], True),
        # Code 2: one space along or across, and height is no help.
        (at(1, 0, 2, imdg="5.1"), at(1, 0, 4, imdg="3"), [], False),
        (at(1, 0, 2, imdg="5.1"), at(3, 1, 2, imdg="3"), [], False),
        (at(3, 0, 2, imdg="5.1"), at(5, 0, 2, imdg="3"), [1], False),
        (at(1, 0, 2, imdg="5.1"), at(5, 0, 2, imdg="3"), [], True),
        (at(1, 0, 2, imdg="5.1"), at(6, 0, 2, imdg="3"), [], True),
        (at(1, 0, 2, imdg="5.1"), at(6, 0, 2, imdg="3", **LONG), [], False),
        (at(1, 0, 2, imdg="5.1"), at(1, 3, 2, imdg="3"), [], True),
        (at(1, 0, 2, imdg="5.1"), at(1, 3, 2, imdg="3", **WIDE), [], False),
        (at(1, 0, 2, imdg="5.1"), at(1, 1, 2, imdg="6.1"), [], True),
        (at(1, 0, 2, imdg="5.1"), at(1, 1, 2, imdg="6.1", imdg_subsidiary=("3",)), [], False),
        # Code 3: that, and another hold.
        (at(1, 0, 2, imdg="6.2"), at(15, 0, 2, imdg="3"), [], False),
        (at(1, 0, 2, imdg="6.2"), at(5, 0, 2, imdg="3"), [1], True),
        (at(1, 0, 2, imdg="6.2"), at(5, 0, 2, imdg="3"), [2], False),
        (at(3, 0, 2, imdg="6.2"), at(5, 0, 2, imdg="3"), [1], False),
        # Code 4: four spaces, and a bulkhead that is a space from both.
        (at(1, 0, 2, imdg="1.1D"), at(15, 0, 2, imdg="3"), [], False),
        (at(1, 0, 2, imdg="1.1D"), at(11, 0, 2, imdg="3"), [1], True),
        (at(1, 0, 2, imdg="1.1D"), at(9, 3, 2, imdg="3"), [1], False),
        (at(3, 0, 2, imdg="1.1D"), at(13, 0, 2, imdg="3"), [1, 3], False),
        (at(3, 0, 2, imdg="1.1D"), at(13, 0, 2, imdg="3"), [1, 2], True),
    ],
)
def test_dangerous_goods_stand_apart(one, other, bulkheads, apart):
    assert broken(one, other, bays=4, bulkheads=bulkheads) == ([] if apart else ["segregation"])


def test_the_table_is_symmetric_and_a_bare_class_takes_its_worst_division():
    assert all(table_code(a, b) == table_code(b, a) for a in GROUPS for b in GROUPS)
    assert [segregation_code((imdg,), ("3",)) for imdg in ("6.1", "6.2", "6")] == [0, 3, 3]


def test_a_class_can_be_barred_from_a_bay_or_a_lock():
    profile = [{"bays": [1], "barred_imdg": [5]}]
    assert broken(at(1, 0, 2, imdg="5.1"), profile=profile) == ["barred"]
    assert broken(at(5, 0, 2, imdg="5.1"), at(1, 3, 2, imdg="9"), profile=profile) == []
    lock = Leg(barred_imdg=(("6.1", "the lock"),))
    [text] = verdict(at(1, 0, 2, imdg="3", imdg_subsidiary=("6.1",)), leg=lock).violations
    assert text == "1-0-2, class 3 (6.1), is barred from the lock"
    assert not is_barred(["6.2"], ["6.1"])


def test_a_box_is_loaded_where_it_is_pinned_and_may_be_restowed_later():
    pinned = at(1, 0, 2, name="P", pin=(1, 0, 2))
    elsewhere = pinned._replace(row=1)
    assert (broken(pinned), broken(elsewhere)) == ([], ["pin"])
    assert broken(elsewhere, arrival=(pinned,)) == []


@pytest.mark.parametrize(
    ("stow", "rules"),
    [
        ([at(1, 0, 4)], []),
        ([at(1, 0, 2)], ["slot"]),
        ([at(2, 0, 2)], ["slot"]),
        ([at(3, 0, 4)], ["footing"]),
        ([at(2, 0, 4)], ["footing"]),
        ([at(3, 0, 2), at(2, 0, 4)], []),
        ([at(3, 0, 2, high_cube=True), at(2, 0, 4)], ["level"]),
    ],
)
def test_a_step_is_the_floor_of_its_half(stow, rules):
    assert broken(*stow, closed=[{"bay": 1, "row": 0, "tier": 2}]) == rules


def test_like_goods_need_no_segregation_even_from_their_own_subsidiary_class():
    assert [segregation_code(("5.1", "8"), other) for other in (("5.1", "8"), ("8",))] == [0, 2]
