import pytest

from tests.builders import RollsAll, line, scenario
from voyagesim import InputError, simulate

SHIP = {"bays": 2, "rows": 2, "tiers": 3}
ON_BOARD = {"id": "X", "to": "C", "size": 40, "weight_t": 9, "bay": 2, "row": 1, "tier": 2}


def pin(slot, trip="AC", **more):
    return line(trip, 1, size=20 if slot[0] % 2 else 40, slot=slot) | more


@pytest.mark.parametrize(
    ("rule", "cargo", "keys"),
    [
        ("slot", [pin([10, 1, 2])], {}),
        ("slot", [pin([2, 1, 2], size=20)], {}),
        ("slot", [pin([2, 1, 2])], {"vessel": {"closed": [{"bay": 2}]}}),
        ("slot", [pin([2, 1, 2]), pin([1, 1, 2], "BC")], {}),
        ("slot", [pin([1, 1, 2])], {"on_board": [ON_BOARD]}),
        ("footing", [pin([2, 1, 6]), line("AC", 3)], {}),
        ("twenty_on_forty", [pin([2, 1, 2]), pin([1, 1, 6]), line("AC", 9)], {}),
        ("level", [pin([1, 1, 2], high_cube=True), pin([3, 1, 2]), pin([2, 1, 4])], {}),
        ("bears_nothing", [pin([2, 1, 2], over_height_m=0.5), pin([2, 1, 4])], {}),
        ("plugs", [pin([2, 1, 2], reefer=True)], {"vessel": {"plugs_per_stack": 0}}),
        ("stack_weight", [pin([2, 1, 2]), pin([2, 1, 4])], {"vessel": {"stack_limit_t": 15}}),
        ("segregation", [pin([2, 1, 2], imdg="3"), pin([2, 2, 2], imdg="5.1")], {}),
        ("mixing", [pin([2, 1, 2], "AB"), pin([2, 1, 4])], {"planner": {"mixing": "ordered"}}),
        ("side_difference", [pin([2, 1, 2])], {"vessel": {"side_difference_t": 5}}),
    ],
)
def test_a_pin_that_cannot_stand_is_refused_with_its_rule(rule, cargo, keys):
    with pytest.raises(InputError, match=f"a pin breaks the rule '{rule}'"):
        simulate(scenario(*cargo, **keys | {"vessel": SHIP | keys.get("vessel", {})}))


@pytest.mark.parametrize(
    "cargo",
    [
        [pin([2, 1, 2], "AB"), pin([2, 1, 2], "BC"), line("AC", 1)],
        [pin([2, 1, 2]), pin([2, 1, 6]), line("AC", 1, size=40)],
        [pin([1, 1, 2], high_cube=True), pin([2, 1, 4]), line("AC", 1, high_cube=True)],
    ],
)
def test_a_pin_that_other_cargo_can_make_good_is_let_through(cargo):
    booked = scenario(*cargo, vessel=SHIP | {"side_difference_t": 5})
    assert simulate(booked, policy=RollsAll).calls[0].draw.offered[0].pin


def test_one_slot_holds_one_box():
    with pytest.raises(InputError, match="one slot for 2 boxes"):
        scenario(line("AC", 2, slot="0010102"))


def test_neither_chance_nor_the_booking_level_doubles_a_pinned_box():
    booked = scenario(
        line("AC", 1, slot="10102"), booking_level=3, uncertainty={"late_bookings": 1}
    )
    for seed in range(5):
        offered = simulate(booked, seed=seed, policy=RollsAll).calls[0].draw.offered
        assert [box.pin for box in offered] == [(1, 1, 2)]
