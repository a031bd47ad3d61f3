from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import RollsAll, cargo_lines, line, scenario
from voyagesim import InputError, load_scenario, simulate

CASES = Path(__file__).parents[1] / "cases" / "voyages"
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
        ("footing", [pin([1, 1, 4]), line("AC", 3, size=40)], {}),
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


def test_a_slot_in_a_booking_list_is_obeyed():
    record = simulate(load_scenario(CASES / "small.toml", {"files.forecast": "pin.csv"}))
    assert ("PINU0000001", 6, 3, 2) in [(box.id, *slot) for box, *slot in record.calls[0].stow]


@settings(max_examples=25)
@given(cargo_lines(4), st.randoms())
def test_pins_never_move(cargo, random):
    """Some boxes are pinned where a plan had them, and then there is other cargo too."""
    ship = {"bays": 3, "rows": 3, "tiers": 3}
    calls = simulate(scenario(*cargo, vessel=ship, ports=4)).calls
    restowed = {box_id for call in calls for box_id in call.restowed}
    loaded = [s for n, call in enumerate(calls) for s in call.stow if s.box.origin == n]
    pins = [
        pin(slot, "ABCD"[box.origin] + "ABCD"[box.destination], high_cube=box.high_cube)
        for box, *slot in random.sample(loaded, min(3, len(loaded)))
        if box.id not in restowed
    ]
    record = simulate(scenario(*cargo, *pins, vessel=ship, ports=4))
    for call in record.calls:
        assert all(box.pin in (None, tuple(slot)) for box, *slot in call.stow)
        assert all(reason.startswith("pin") for box, reason in call.rolled if box.pin)
    assert record.kpis.violations == 0
