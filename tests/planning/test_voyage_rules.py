"""The rolling planner on cases small enough to solve by eye. The simulator's checker judges."""

import pytest

from tests.builders import line, scenario
from tests.planning.voyage_builders import HULL, ONE_COLUMN, aboard, reasons
from voyagesim import simulate


def outcome(*cargo, **tables):
    kpis = simulate(scenario(*cargo, **tables)).kpis
    assert kpis.violations == 0
    return kpis.rolled_teu, kpis.restows


@pytest.mark.parametrize("solver", ["search", "mip", "paper"])
@pytest.mark.parametrize("cargo", [[], [line("AB", 1)], [line("BC", 3, size=40)]])
@pytest.mark.parametrize("vessel", [{"bays": 1, "rows": 1, "tiers": 3}, {"bays": 3, "rows": 3}])
def test_the_smallest_voyages(solver, cargo, vessel):
    assert outcome(*cargo, vessel=vessel, planner={"solver": solver}) == (0, 0)


@pytest.mark.parametrize(("mixing", "rolled"), [("never", 1), ("ordered", 0), ("restow", 0)])
def test_two_destinations_share_the_only_stack_only_if_they_may(mixing, rolled):
    cargo = line("AB", 1), line("AC", 1)
    assert outcome(*cargo, vessel=ONE_COLUMN, planner={"mixing": mixing}) == (rolled, 0)


@pytest.mark.parametrize("mixing", ["ordered", "restow"])
def test_a_restow_is_better_than_a_roll(mixing):
    cargo = line("AC", 1), line("BD", 1)
    assert outcome(*cargo, ports=4, vessel=ONE_COLUMN, planner={"mixing": mixing}) == (0, 1)


def test_stacks_are_not_shared_without_need():
    record = simulate(scenario(line("AB", 1), line("AC", 1), planner={"mixing": "restow"}))
    assert record.calls[0].condition.stacks_used == 2


def test_it_looks_ahead_to_keep_a_stack_for_far_cargo():
    # With C's two boxes side by side, the boxes for D would have to block them.
    cargo = line("AC", 2), line("AB", 2), line("BD", 2)
    assert outcome(*cargo, ports=4, vessel=ONE_COLUMN | {"rows": 2}) == (0, 0)


def test_one_long_trip_gives_way_to_two_short_ones():
    cargo = line("AD", 1), line("BC", 1), line("CD", 1)
    record = simulate(scenario(*cargo, ports=4, vessel=ONE_COLUMN | {"tiers": 1}))
    assert record.kpis.rolled_teu == 1
    assert reasons(record) == {"its slot is kept for cargo from a later port"}


def test_priority_cargo_goes_first():
    cargo = line("AB", 2), line("AC", 2, priority=1)
    record = simulate(scenario(*cargo, vessel=ONE_COLUMN))
    assert [box.priority for box, _ in record.calls[0].rolled] == [0, 0]


def test_heavy_boxes_go_low():
    record = simulate(
        scenario(line("AB", 1, weight_t=5), line("AB", 1, weight_t=20), vessel=ONE_COLUMN)
    )
    assert {(s.tier, s.box.weight_t) for s in record.calls[0].stow} == {(2, 20), (4, 5)}


def test_boxes_are_shifted_when_discharge_leaves_a_list():
    on_board = [
        aboard(to, 2, row, tier, weight_t=20) for to, row in (("A", 2), ("B", 1)) for tier in (2, 4)
    ]
    assert outcome(vessel={"bays": 1, "side_difference_t": 10}, on_board=on_board) == (0, 1)


def test_loading_corrects_a_list_before_shifting_does():
    on_board = [{"id": "R", "to": "B", "size": 40, "weight_t": 20, "bay": 2, "row": 1, "tier": 2}]
    vessel = {"bays": 1, "side_difference_t": 5}
    assert outcome(line("AB", 2), vessel=vessel, on_board=on_board) == (0, 0)


def test_a_limit_that_cannot_be_met_is_recorded_and_the_box_delivered():
    on_board = [{"id": "R", "to": "B", "size": 40, "weight_t": 20, "bay": 2, "row": 1, "tier": 2}]
    record = simulate(scenario(vessel={"side_difference_t": 5}, on_board=on_board))
    assert record.kpis.violations == 1
    assert record.calls[0].outlook.status == "violated"
    assert record.calls[1].discharged == 1


def test_balance_does_not_rest_on_cargo_that_may_not_come():
    cargo = line("AB", 4), line("AC", 4), line("BC", 4, actual=0)
    vessel = {"bays": 1, "rows": 4, "side_difference_t": 10, "bay_length": 20}
    assert outcome(*cargo, vessel=vessel, planner={"mixing": "never"}) == (0, 0)


def test_a_light_load_that_cannot_reach_the_trim_window_stays_ashore():
    assert outcome(line("AB", 2), vessel={"trim_window_t": [50, 60]}) == (2, 0)


@pytest.mark.parametrize(
    ("cargo", "vessel", "reason"),
    [
        (line("AB", 3), {}, "no free slot"),
        (line("AB", 2), {"stack_limit_t": 15}, "stack weight limit"),
        (line("AB", 2, high_cube=True), {"stack_height_m": 5.5}, "stack height limit"),
        (line("AB", 2, reefer=True), {"plugs_per_stack": 1}, "no free reefer plug"),
        (line("AB", 2), {"hull": HULL | {"deadweight_t": 15}}, "deadweight"),
    ],
)
def test_a_rolled_box_has_its_reason(cargo, vessel, reason):
    record = simulate(scenario(cargo, vessel=ONE_COLUMN | vessel))
    assert (record.kpis.rolled_teu, record.kpis.violations, reasons(record)) == (1, 0, {reason})


@pytest.mark.parametrize("policy", ["rolling", "static", "greedy"])
def test_cargo_is_rolled_in_time_for_a_shallow_reach_two_legs_ahead(policy):
    # She sinks 1 m for 500 t, so 0.55 m leaves 25 t for cargo.
    river = {
        "under_keel_m": 0,
        "reaches": [{"name": "The bar", "from_km": 120, "to_km": 150, "depth_m": 0.55}],
    }
    vessel = ONE_COLUMN | {"tiers": 4, "hull": HULL}
    record = simulate(
        scenario(
            line("AC", 3), line("AB", 1), vessel=vessel, river=river, planner={"policy": policy}
        )
    )
    assert [(box.destination, why) for box, why in record.calls[0].rolled] == [
        (2, "draft limit 0.55 m: The bar")
    ]
    assert record.kpis.violations == 0


def test_a_low_bridge_keeps_the_stacks_down():
    river = {"under_bridge_m": 0, "bridges": [{"name": "Old bridge", "km": 150, "clearance_m": 4}]}
    record = simulate(
        scenario(line("AC", 4), vessel=ONE_COLUMN | {"rows": 3, "hull": HULL}, river=river)
    )
    assert (record.kpis.rolled_teu, record.kpis.restows, record.kpis.violations) == (1, 0, 0)
    assert reasons(record) == {"air draft limit 4.0 m: Old bridge"}


def test_gm_limits_how_high_weight_may_go():
    vessel = ONE_COLUMN | {"tiers": 6, "hull": HULL | {"beam_m": 6, "min_gm_m": 0.5}}
    kpis = simulate(scenario(line("AB", 6, weight_t=30), vessel=vessel)).kpis
    # GM is 0.80 m with three boxes and -0.02 m with four.
    assert (kpis.carried_teu, kpis.violations) == (3, 0)


def test_a_forced_granularity_keeps_destinations_in_separate_units():
    planner = {"granularity": 1, "mixing": "never", "solver": "mip"}
    call = simulate(scenario(line("AB", 5), line("AC", 5), planner=planner)).calls[0]
    assert len({(s.bay // 4, s.box.destination) for s in call.stow}) == 2
    assert (call.outlook.units_per_bay, call.outlook.occupied, call.outlook.bound) == (1, 3, 3)
