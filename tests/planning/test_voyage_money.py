"""With prices the planner seeks what the accounts count."""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import RollsAll, line, scenario
from voyagesim import Box, load_scenario, simulate
from voyagesim.model.money import Costs
from voyagesim.model.ship.vessel import Vessel
from voyagesim.model.worth import Prices
from voyagesim.planning.voyage.cargo.packing import Packing, packing

CASES = Path(__file__).parents[1] / "cases/voyages"
TWO_SLOTS = {"bays": 1, "rows": 1, "tiers": 1}


def sailed(*cargo, cycles=4, patience_days=None, planner=None, **costs):
    """A weekly ship with room for two 20 ft boxes or one 40 ft box."""
    service = {"cycles": cycles, "interval_days": 7, "patience_days": patience_days}
    planner = {"solver": "mip"} | (planner or {})
    tables = {"service": service, "planner": planner, "costs": costs}
    return simulate(scenario(*cargo, vessel=TWO_SLOTS, ports=2, **tables))


def loaded(record, fact):
    return [sorted(getattr(s.box, fact) for s in call.stow) for call in record.calls if call.stow]


@pytest.mark.parametrize("solver", ["mip", "search"])
@pytest.mark.parametrize(("prefer", "rolled_boxes"), [("money", 4), ("waiting", 1 + 2 + 3 + 3)])
def test_a_standing_overload_rolls_no_box_for_nothing(solver, prefer, rolled_boxes):
    planner = {"solver": solver, "prefer": prefer}
    kpis = sailed(line("AB", 3, freight=100), planner=planner, per_rolled_box=10).kpis
    assert (kpis.carried_teu, kpis.rolled_cost) == (8, 10 * rolled_boxes)


def test_with_no_freight_the_longest_waiting_go_first():
    assert sailed(line("AB", 3), per_rolled_box=10).kpis.rolled_teu == 9


@pytest.mark.parametrize(
    ("cycles", "patience_days", "forties_left"), [(2, None, 1), (2, 3, 0), (1, None, 0)]
)
def test_the_fewest_boxes_are_rolled_if_the_next_ship_may_take_them(
    cycles, patience_days, forties_left
):
    """Two TEU are too many. A 40 ft box pays more than two of 20 ft, but it is only one roll."""
    cargo = line("AB", 2, freight=100), line("AB", 16, size=40, freight=280)
    service = {"cycles": cycles, "interval_days": 7, "patience_days": patience_days}
    tables = {"service": service, "costs": {"per_rolled_box": 50}, "planner": {"solver": "mip"}}
    record = simulate(
        scenario(*cargo, vessel={"bays": 4, "rows": 4, "tiers": 1}, ports=2, **tables)
    )
    assert [box.size for box, _ in record.calls[0].rolled] == ([40] if forties_left else [20, 20])


@pytest.mark.parametrize(
    ("times_rolled", "waited_days", "room_later", "worth"),
    [
        (0, 0, 0, 700 + 50 + 10 * 20),  # its margin, its roll, and all its patience
        (0, 0, 1, 50 + 10 * 7),  # its roll and a week
        (1, 7, 1, 10 * 7),  # the roll is paid
        (1, 7, 0.5, (10 * 7 + 700 + 10 * 13) / 2),
        (2, 14, 1, 700 + 10 * 6),  # the next ship comes too late
    ],
)
def test_what_leaving_a_box_costs(times_rolled, waited_days, room_later, worth):
    costs = Costs(per_move=100, fuel_per_t=1000, per_rolled_box=50, per_waiting_day=10)
    prices = Prices(costs, (0.01,), days_left=(90, 80), next_ship_days=(7, 7), patience_days=20)
    box = Box("", 20, 10, 0, 1, freight=1000, times_rolled=times_rolled)
    assert prices.worth(box, 0, waited_days, room_later) == pytest.approx(worth)


@pytest.mark.parametrize("policy", ["rolling", "greedy"])
@pytest.mark.parametrize(
    ("costs", "more", "sails"),
    [
        ({}, {}, False),
        ({"per_rolled_box": 25}, {}, True),
        ({"per_waiting_day": 1000}, {}, True),
        ({}, {"priority": 1}, True),
        ({}, {"slot": "010002"}, True),
    ],
)
def test_a_box_that_loses_money_stays_ashore(policy, costs, more, sails):
    cargo = line("AB", 1, freight=100, **more)
    record = sailed(cargo, cycles=1, planner={"policy": policy}, per_move=60, **costs)
    reasons = [reason for _, reason in record.calls[0].rolled]
    assert reasons == ([] if sails else ["it would cost more than it earns"])


def test_priority_comes_before_money():
    cargo = line("AB", 2, freight=9000), line("AB", 1, size=40, freight=1, priority=1)
    assert loaded(sailed(*cargo), "freight") == [[1]] * 4


def test_the_worth_of_a_box_is_what_the_accounts_gain_by_it():
    told = []

    class Looks(RollsAll):
        def decide(self, situation):
            told.append(situation)
            return super().decide(situation)

    voyage = scenario(
        line("AC", 1, weight_t=25, freight=900),
        vessel={"preset": "river-100", "bays": 5, "rows": 4, "tiers": 3},
        costs={"fuel_per_t": 70_000, "per_move": 80, "per_rolled_box": 400},
    )
    left, carried = simulate(voyage, policy=Looks).kpis, simulate(voyage).kpis
    fuel = carried.fuel_cost - left.fuel_cost
    worth = told[0].prices.worth(told[0].quay[0], call=0)
    assert fuel > 100
    assert worth == pytest.approx(carried.profit - left.profit, abs=0.15 * fuel)


def test_a_policy_sees_the_clock_and_the_prices():
    told = []

    class Looks(RollsAll):
        def decide(self, situation):
            told.append(situation)
            return super().decide(situation)

    tables = {"service": {"cycles": 3, "interval_days": 7}, "costs": {"per_move": 5}}
    simulate(scenario(line("AB", 1, freight=30), ports=2, **tables), policy=Looks)
    second = told[2]
    assert (second.now_h, second.prices.costs.per_move) == (168, 5)
    assert [second.waited_days(box) for box in second.quay] == [7, 0]
    assert second.prices.margin(second.quay[0], second.call) == 20
    assert second.prices.next_ship_days[:3] == (7, 7, math.inf)


def case(name, **overrides):
    return simulate(load_scenario(CASES / f"{name}.toml", {"planner.aim": "occupancy"} | overrides))


@pytest.mark.parametrize(
    "planner", [{}, {"planner.solver": "search"}, {"planner.policy": "greedy"}]
)
def test_boxes_that_cannot_sail_hide_none_that_can(planner):
    assert case("unseen", **planner).kpis.carried_teu == 2 * (30 + 4)
    assert case("starve", **planner).kpis.carried_teu == 26 * 2 * (30 + 4)


def test_the_bound_covers_light_boxes_behind_two_shiploads_of_heavy_ones():
    """The stack bears one box of 30 t or four of 10 t."""
    vessel = {"bays": 1, "rows": 1, "tiers": 2, "stack_limit_t": 40}
    cargo = line("AB", 20, weight_t=30, freight=100), line("AB", 4, freight=90)
    record = simulate(scenario(*cargo, vessel=vessel, planner={"solver": "mip"}))
    assert (record.kpis.revenue, record.calls[0].outlook.cargo_gap) == (360, 0)


@pytest.mark.parametrize(
    "chance",
    [
        {},
        {"uncertainty.surges": [], "uncertainty.no_show": 0.5, "cargo.2.count": 80},
        {"uncertainty.surges": [], "uncertainty.late_bookings": 1.0},
    ],
)
@pytest.mark.parametrize("seed", [0, 1])
def test_full_foresight_does_as_well_as_hindsight(chance, seed):
    voyage = load_scenario(CASES / "foresight.toml", chance)
    told, shown = (
        simulate(voyage.with_planner(policy=p), seed=seed) for p in ("rolling", "hindsight")
    )
    assert [call.loaded for call in told.calls] == [call.loaded for call in shown.calls]


def test_a_stack_is_full_by_weight_or_by_slots():
    vessel = Vessel(bays=1, rows=2, tiers=4, stack_limit_t=140)
    assert packing(vessel, np.array([1, 2]), np.array([23, 26])) == (7, 2 * 180)
    assert packing(vessel, np.array([1, 2]), np.array([17.5, 26])) == Packing()


@settings(max_examples=60)
@given(
    st.lists(st.tuples(st.integers(1, 2), st.integers(20, 300)), min_size=1, max_size=3), st.data()
)
def test_no_load_of_a_stack_breaks_its_packing_limit(kinds, data):
    teu, weights_t = np.array([k[0] for k in kinds]), np.array([k[1] / 10 for k in kinds])
    limit_t = data.draw(st.integers(30, 120))
    per_teu_t, room_t = packing(
        Vessel(bays=1, rows=1, tiers=3, stack_limit_t=limit_t), teu, weights_t
    )
    loads = np.indices([7] * len(kinds)).reshape(len(kinds), -1).T
    legal = loads[(loads @ teu <= 6) & (loads @ weights_t <= limit_t + 1e-9)]
    assert (legal @ (weights_t + per_teu_t * teu)).max() <= room_t + 1e-6
