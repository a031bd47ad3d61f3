"""Three 40 ft bays (2, 6, 10) unless a case says otherwise, with rows 4, 2, 0, 1, 3."""

import json
from itertools import product
from pathlib import Path

import pytest

from tests.builders import at
from tests.cli.running import voyagesim
from voyagesim.checks.departure import check_departure
from voyagesim.checks.handling import handling_between
from voyagesim.model.cargo.hazards import is_barred, segregation_code
from voyagesim.model.decision import Leg
from voyagesim.model.ship.vessel import Vessel

CASES = Path(__file__).parents[1] / "cases" / "voyages"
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
        (at(1, 0, 2, imdg="5"), at(1, 0, 4, imdg="5"), [], False),
        # With an open box it is two spaces across.
        (at(1, 0, 2, imdg="5.1"), at(1, 3, 2, imdg="3", iso_type="22U1"), [], False),
        (at(1, 0, 2, imdg="5.1", iso_type="22P1"), at(1, 3, 2, imdg="3"), [], False),
        (at(1, 2, 2, imdg="5.1"), at(1, 3, 2, imdg="3", iso_type="22U1"), [], True),
        (at(1, 0, 2, imdg="5.1"), at(5, 0, 2, imdg="3", iso_type="22U1"), [], True),
        (at(1, 0, 2, imdg="5.1"), at(1, 3, 2, imdg="3", iso_type="22T6"), [], True),
        # Code 3: one space along or two across, and another hold.
        (at(3, 0, 2, imdg="6.2"), at(5, 3, 2, imdg="3"), [1], False),
        (at(3, 2, 2, imdg="6.2"), at(5, 3, 2, imdg="3"), [1], True),
        (at(3, 4, 2, imdg="6.2"), at(3, 3, 2, imdg="3"), [1], False),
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


# IMDG 7.2.4, with every division. Between explosives, * leaves it to their compatibility groups.
TABLE = """
             1.1 1.3 1.4 2.1 2.2 2.3   3 4.1 4.2 4.3 5.1 5.2 6.1 6.2   7   8   9
1.1,1.2,1.5    *   *   *   4   2   2   4   4   4   4   4   4   2   4   2   4   0
1.3,1.6        *   *   *   4   2   2   4   3   3   4   4   4   2   4   2   2   0
1.4            *   *   *   2   1   1   2   2   2   2   2   2   0   4   2   2   0
2.1            4   4   2   0   0   0   2   1   2   2   2   2   0   4   2   1   0
2.2            2   2   1   0   0   0   1   0   1   0   0   1   0   2   1   0   0
2.3            2   2   1   0   0   0   2   0   2   0   0   2   0   2   1   0   0
3              4   4   2   2   1   2   0   0   2   2   2   2   0   3   2   0   0
4.1            4   3   2   1   0   0   0   0   1   0   1   2   0   3   2   1   0
4.2            4   3   2   2   1   2   2   1   0   1   2   2   1   3   2   1   0
4.3            4   4   2   2   0   0   2   0   1   0   2   2   0   2   2   1   0
5.1            4   4   2   2   0   0   2   1   2   2   0   2   1   3   1   2   0
5.2            4   4   2   2   1   2   2   2   2   2   2   0   1   3   2   2   0
6.1            2   2   0   0   0   0   0   0   1   0   1   1   0   1   0   0   0
6.2            4   4   4   4   2   2   3   3   3   2   3   3   1   0   3   3   0
7              2   2   2   2   1   1   2   2   2   2   1   2   0   3   0   2   0
8              4   2   2   1   0   0   0   1   1   1   2   2   0   3   2   0   0
9              0   0   0   0   0   0   0   0   0   0   0   0   0   0   0   0   0
"""


def test_every_pair_of_divisions_has_the_code_of_the_table():
    _, *rows = (line.split() for line in TABLE.strip().splitlines())
    names = [row[0].split(",") for row in rows]
    for ones, (_, *entries) in zip(names, rows, strict=True):
        for others, entry in zip(names, entries, strict=True):
            for one, other in product(ones, others):
                code = 2 * (one != other) if entry == "*" else int(entry)
                assert segregation_code((one,), (other,)) == code, (one, other)


@pytest.mark.parametrize(
    ("one", "other", "code"),
    [
        # A bare class may be any of its divisions, and in two boxes two different ones.
        *(("6", "3", 3), ("5", "5", 2), ("5", "5.1", 2), ("1", "1", 2), ("2", "2", 0)),
        *(("4", "4", 1), ("8 5", "8 5", 2)),
        *(("1.1D", "1.1D", 0), ("1.1D", "1.1B", 2), ("1.1D", "1.1", 2), ("1.4S", "3", 2)),
        # Like goods need nothing, even against their own subsidiary classes.
        *(("5.1 8", "5.1 8", 0), ("4.3 3 8", "4.3 8 3", 0), ("4.3 3 3", "4.3 3", 0)),
        *(("5.1 8", "8", 2), ("5.1 8", "8 5.1", 2), ("4.3 3 8", "4.3 3", 2)),
    ],
)
def test_the_code_of_two_declarations(one, other, code):
    one, other = tuple(one.split()), tuple(other.split())
    assert segregation_code(one, other) == segregation_code(other, one) == code


@pytest.mark.parametrize(
    ("stow", "needs"),
    [
        ("one-row", ["or 5 m athwartships"]),
        ("explosives", ["or 2.5 m athwartships"]),
        ("like-goods", []),
    ],
)
def test_a_stow_from_a_file_is_segregated(stow, needs):
    ended = voyagesim("check", CASES / "hold.toml", "--stow", CASES / f"hold-{stow}.csv", "--json")
    violations = json.loads(ended.out)["violations"]
    assert (ended.status, len(violations)) == (len(needs), len(needs))
    assert all(map(str.endswith, violations, needs))


@pytest.mark.parametrize(
    ("slot", "apart"),
    [
        *(((3, 0, 4), False), ((3, 1, 2), False), ((1, 0, 2), False), ((6, 2, 2), False)),
        *(((3, 3, 2), True), ((7, 0, 2), True)),
    ],
)
def test_flammable_goods_keep_a_row_or_a_space_from_a_live_reefer(slot, apart):
    stow = at(3, 0, 2, imdg="3"), at(*slot, reefer=True)
    assert broken(*stow, bulkheads=[1]) == ([] if apart else ["ignition"])


@pytest.mark.parametrize(
    ("goods", "is_flammable"),
    [
        ({"imdg": "2.1", "flash_point_c": 40}, True),
        ({"imdg": "2"}, True),
        ({"imdg": "3"}, True),
        ({"imdg": "3", "flash_point_c": 22.9}, True),
        ({"imdg": "6.1", "imdg_subsidiary": ("3",)}, True),
        ({"imdg": "3", "flash_point_c": 23}, False),
        ({"imdg": "2.2"}, False),
        ({"imdg": "4.1"}, False),
    ],
)
def test_which_goods_are_flammable(goods, is_flammable):
    assert broken(at(1, 0, 2, **goods), at(1, 1, 2, reefer=True)) == ["ignition"] * is_flammable
    assert broken(at(1, 0, 2, **goods), at(1, 1, 2, iso_type="22R1")) == []  # it is not live


def test_a_flammable_reefer_is_held_against_others_but_not_itself():
    both = {"imdg": "3", "reefer": True}
    assert broken(at(2, 0, 2, **both)) == []
    [fault] = verdict(at(2, 0, 2, **both), at(2, 0, 4, imdg="3")).faults
    assert fault.boxes == ("2-0-4", "2-0-2")
    assert fault.text.endswith("class 3, is within 2.4 m of the live reefer 2-0-2 in 0020002")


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
