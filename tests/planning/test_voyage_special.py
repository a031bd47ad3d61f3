"""Each hard rule for special cargo binds the planner, and no more than it must."""

import pytest

from tests.builders import line, scenario
from tests.planning.voyage_builders import FLAT, HULL, LONG, ONE_COLUMN, aboard, bridge, reasons
from voyagesim import simulate

ONE_STACK = {"bay_length": 40}
ABREAST = {"rows": 2, "tiers": 1}
IN_LINE = {"bays": 2, "bay_length": 40, "tiers": 1}
LOCK = {"locks": [{"name": "Old lock", "km": 150, "passage_h": 1, "barred_imdg": ["3"]}]}
TOO_NEAR = "segregation: no slot is far enough from other dangerous goods"
NO_BULKHEAD = "segregation: it needs a bulkhead between it and other dangerous goods"
BEARS_NOTHING = "every free slot is above a box that bears nothing"


def box(**traits):
    return line("AC", 1) | traits


def first(**traits):
    return box(priority=1, **traits)


def sail(solver, cargo, vessel, effort="low", **tables):
    planner = {"solver": solver, "effort": effort}
    record = simulate(scenario(*cargo, vessel=ONE_COLUMN | vessel, planner=planner, **tables))
    assert [fault for call in record.calls for fault in call.violations] == []
    return record


# The cargo, a ship on which its last box is rolled, the reason, and a ship that takes it all.
RULES = {
    "level": (
        [first(), first(high_cube=True), box(size=40)],
        ONE_STACK,
        "no level 40 ft slot",
        ONE_STACK | {"rows": 2},
    ),
    "step": (
        [box(size=40)],
        ONE_STACK | {"closed": [{"bay": 1}]},
        "no level 40 ft slot",
        ONE_STACK,
    ),
    "twenty on forty": (
        [first(size=40), box()],
        ONE_STACK,
        "every free slot is above a 40 ft box",
        ONE_STACK | {"rows": 2},
    ),
    "flat": ([first(**FLAT), box(**FLAT)], {}, BEARS_NOTHING, ABREAST),
    "over-height": ([first(over_height_m=0.2), box(over_height_m=0.2)], {}, BEARS_NOTHING, ABREAST),
    "over-height in a stack": (
        [first(), box(over_height_m=0.5)],
        {"stack_height_m": 5.5},
        "stack height limit",
        {"stack_height_m": 5.7},
    ),
    "over-width": (
        [first(), box(over_width_m=0.3)],
        ABREAST,
        "no room for its overhang",
        {"rows": 2},
    ),
    "beside over-width": (
        [first(over_width_m=0.3), box()],
        ABREAST,
        "the free slots are kept clear for an overhang",
        ABREAST | {"rows": 3},
    ),
    "45 ft": (
        [first(size=40), box(**LONG)],
        IN_LINE,
        "no room for its overhang",
        IN_LINE | {"room_for_45ft": True},
    ),
    "code 2 abreast": ([first(imdg="3"), box(imdg="5.1")], {"rows": 2}, TOO_NEAR, {"rows": 3}),
    "code 2 in line": ([first(imdg="3"), box(imdg="5.1")], {"bays": 2}, TOO_NEAR, {"bays": 3}),
    "subsidiary": (
        [first(imdg="3"), box(imdg="8", imdg_subsidiary=["5.1"])],
        {"rows": 2},
        TOO_NEAR,
        {"rows": 3},
    ),
    "code 3": (
        [first(imdg="3"), box(imdg="6.2")],
        {"bays": 4},
        NO_BULKHEAD,
        {"bays": 4, "bulkheads": [3]},
    ),
    "code 3 across": (
        [first(imdg="1.3"), box(imdg="4.1")],
        {"bays": 2, "rows": 3, "bulkheads": [1]},
        TOO_NEAR,
        {"bays": 2, "rows": 4, "bulkheads": [1]},
    ),
    "code 2 open": (
        [first(imdg="3"), box(imdg="5.1", iso_type="22U1")],
        {"rows": 3},
        TOO_NEAR,
        {"rows": 4},
    ),
    "explosives": ([first(imdg="1.1D"), box(imdg="1.2B")], {"rows": 2}, TOO_NEAR, {"rows": 3}),
    "bare class": ([first(imdg="5"), box(imdg="5")], {"rows": 2}, TOO_NEAR, {"rows": 3}),
    "flammable by a reefer": (
        [first(reefer=True), box(imdg="3")],
        {"rows": 2},
        "every free slot is too near a live reefer",
        {"rows": 3},
    ),
    "reefer by flammables": (
        [first(imdg="2.1"), box(reefer=True)],
        {"bays": 2},
        "every free plug is too near flammable goods",
        {"bays": 3},
    ),
    "flammable reefers": (
        [first(imdg="3", reefer=True, size=40), box(imdg="3", reefer=True, size=40)],
        ONE_STACK | {"rows": 2},
        "every free slot is too near a live reefer",
        ONE_STACK | {"rows": 3},
    ),
    "code 4": (
        [first(imdg="3"), box(imdg="1.1")],
        {"bays": 5, "bulkheads": [3]},
        TOO_NEAR,
        {"bays": 6, "bulkheads": [3]},
    ),
    "code 4 by a bulkhead": (
        [first(imdg="3"), box(imdg="1.1")],
        {"bays": 6, "bulkheads": [1]},
        TOO_NEAR,
        {"bays": 6, "bulkheads": [2]},
    ),
    "barred": (
        [box(imdg="5.1")],
        {"barred_imdg": ["5"]},
        "its class is barred from every bay",
        {"bays": 2, "profile": [{"bays": [1], "barred_imdg": ["5"]}]},
    ),
    "barred where free": (
        [first(imdg="3"), box(imdg="3")],
        {"bays": 2, "tiers": 1, "profile": [{"bays": [1], "barred_imdg": ["3"]}]},
        "its class is barred from the free bays",
        {"bays": 2, "profile": [{"bays": [1], "barred_imdg": ["3"]}]},
    ),
    "pin": (
        [first(size=40), box(size=40, slot=[2, 0, 4], weight_t=25)],
        ONE_STACK | {"stack_limit_t": 30},
        "pin: the box cannot stand in its slot",
        ONE_STACK,
    ),
    "load line": (
        [box()],
        {"hull": HULL | {"max_draft_m": 0.51}},
        "draft limit 0.51 m: load line",
        {"hull": HULL | {"max_draft_m": 0.52}},
    ),
    "draft at the deeper end": (
        [box()],
        {"bays": 2, "hull": HULL | {"max_draft_m": 0.524}},
        "draft limit 0.52 m: load line",
        {"bays": 3, "hull": HULL | {"max_draft_m": 0.524}},
    ),
    "list": (
        [box()],
        {"rows": 2, "hull": HULL | {"max_list_deg": 0.1}},
        "no place found within the limits of balance and stability",
        {"rows": 3, "hull": HULL | {"max_list_deg": 0.1}},
    ),
    "trim": (
        [box()],
        {"bays": 2, "hull": HULL | {"max_trim_m": 0.01}},
        "no place found within the limits of balance and stability",
        {"bays": 3, "hull": HULL | {"max_trim_m": 0.01}},
    ),
    "heel": (
        [box()],
        {"rows": 2, "side_difference_t": 5},
        "no place found within the limits of heel and trim",
        {"rows": 3, "side_difference_t": 5},
    ),
}


@pytest.mark.parametrize("solver", ["mip", "search"])
@pytest.mark.parametrize("rule", RULES)
def test_a_rule_rolls_a_box_with_its_reason_unless_the_ship_has_room(rule, solver):
    cargo, cramped, reason, roomy = RULES[rule]
    rolled = sail(solver, cargo, cramped).calls[0].rolled
    assert [(box.priority, why) for box, why in rolled] == [(0, reason)]
    assert sail(solver, cargo, roomy).kpis.rolled_teu == 0


@pytest.mark.parametrize("solver", ["mip", "search"])
def test_a_lock_bars_only_the_boxes_of_its_class_that_would_pass_it(solver):
    cargo = box(imdg="3"), box(imdg="3", to="B"), box(imdg="9")
    record = sail(solver, cargo, {"tiers": 3}, river=LOCK)
    assert (record.kpis.rolled_teu, reasons(record)) == (1, {"its class is barred at Old lock"})


def test_over_height_counts_under_a_bridge():
    record = sail("mip", [box(over_height_m=1)], {"hull": HULL}, river=bridge(4))
    assert reasons(record) == {"air draft limit 4.0 m: Old bridge"}


@pytest.mark.parametrize("trait", [FLAT, {"over_height_m": 0.2}])
def test_a_box_that_bears_nothing_goes_on_top_though_it_is_heavier(trait):
    stow = sail("mip", [box(weight_t=25, **trait), box()], {}).calls[0].stow
    assert {(s.tier, s.box.weight_t) for s in stow} == {(2, 10), (4, 25)}


def test_an_empty_flat_bears_a_box():
    assert sail("mip", [box(empty=True, count=2, **FLAT)], {}).kpis.rolled_teu == 0


def test_a_twenty_fills_a_step_so_that_a_forty_can_stand():
    vessel = ONE_STACK | {"closed": [{"bay": 1, "tier": 2}]}
    stow = sail("mip", [box(), box(size=40)], vessel).calls[0].stow
    assert {(s.bay, s.tier) for s in stow} == {(3, 2), (2, 4)}


def test_a_forty_on_board_is_lifted_for_two_twenties():
    kpis = sail("mip", [box(count=2)], ONE_STACK, on_board=[aboard("C", 2, 0, 2)]).kpis
    assert (kpis.rolled_teu, kpis.restows) == (0, 1)


def test_dangerous_goods_on_board_are_shifted_to_let_others_sail():
    on_board = [aboard("C", 1, 0, 2, imdg="3")]
    kpis = sail("mip", [box(imdg="5.1")], {"rows": 3}, "normal", on_board=on_board).kpis
    assert (kpis.rolled_teu, kpis.restows) == (0, 1)
