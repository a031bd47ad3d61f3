"""What the MIP decides at a call, and what the planner says of it."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tests.builders import line, scenario
from tests.planning.voyage_builders import (
    HULL,
    MIP,
    ONE_COLUMN,
    aboard,
    bar,
    bridge,
    first_problem,
    selection_of,
)
from voyagesim import load_scenario, simulate
from voyagesim.planning.common.program import Answer, Program
from voyagesim.planning.voyage.cargo import choice as cargo_model
from voyagesim.planning.voyage.settings import TEU_WORTH

CASES = Path(__file__).parents[1] / "cases" / "voyages"
# 30 t of deadweight. The lightest box for its size leaves no room for the second 40 ft box.
KNAPSACK = line("AB", 1, weight_t=7.4), line("AB", 2, size=40, weight_t=15)
SMALL_HULL = {"bays": 1, "rows": 3, "hull": HULL | {"deadweight_t": 30}}


def loaded_first(record, key):
    return Counter(getattr(stowed.box, key) for stowed in record.calls[0].stow)


@pytest.mark.parametrize(
    ("cargo", "vessel", "tables", "teu"),
    [
        pytest.param(line("AC", 9), {}, {}, 8, id="slots"),
        pytest.param(line("AC", 9), {"blocked": [[2, 1, 2]]}, {}, 6, id="blocked"),
        pytest.param(line("AC", 9), {"closed": [{"bay": 1, "tier": 2}]}, {}, 6, id="steps"),
        pytest.param(line("AC", 4, 40), {"closed": [{"bay": 1, "tier": 2}]}, {}, 4, id="forties"),
        pytest.param(line("AC", 9), {"stack_height_m": 5}, {}, 4, id="height"),
        pytest.param(line("AC", 9), {"hull": HULL}, {"river": bridge(2)}, 4, id="bridge"),
        pytest.param(line("AC", 9), {"stack_limit_t": 30}, {}, 6, id="stack weight"),
        pytest.param(line("AC", 9, reefer=True), {"plugs_per_stack": 1}, {}, 2, id="plugs"),
        pytest.param(line("AC", 9), {"hull": HULL}, {"river": bar(0.6)}, 5, id="draft"),
        pytest.param(line("AB", 8), {"hull": HULL}, {"river": bar(0.6)}, 8, id="off before it"),
        pytest.param(line("AC", 9), {"hull": HULL | {"deadweight_t": 30}}, {}, 3, id="deadweight"),
        pytest.param(line("AC", 9), {}, {"on_board": [aboard("B", 2, 1, 2)]}, 6, id="on board"),
        pytest.param(line("AC", 9), {}, {"on_board": [aboard("A", 2, 1, 2)]}, 8, id="discharged"),
        pytest.param(line("AC", 1, over_height_m=3), {"stack_height_m": 5.5}, {}, 0, id="too tall"),
        pytest.param(line("AC", 1, imdg="3"), {"barred_imdg": ["3"]}, {}, 0, id="barred"),
    ],
)
def test_each_limit_binds_the_choice_on_a_ship_of_eight_teu(cargo, vessel, tables, teu):
    problem = first_problem(scenario(cargo, vessel={"bays": 1} | vessel, **tables))
    chosen = selection_of(problem)
    assert (chosen.counts @ problem.table["worth"], chosen.bound) == (teu * TEU_WORTH,) * 2


@pytest.mark.parametrize(
    ("trip", "vessel", "boxes"), [("AC", {}, 3), ("BC", {}, 5), ("AC", {"bulkheads": [1]}, 5)]
)
def test_goods_that_need_a_bulkhead_are_chosen_together_only_if_they_can_be_parted(
    trip, vessel, boxes
):
    cargo = line("AB", 2, imdg="3"), line(trip, 3, imdg="6.2")
    assert selection_of(first_problem(scenario(*cargo, vessel=vessel))).counts.sum() == boxes


@pytest.mark.parametrize(
    ("cargo", "forward", "aft"),
    [
        (line("AB", 1, reefer=True), {"plugs_per_stack": 0}, {"stack_limit_t": 9}),
        (line("AB", 1, 40, high_cube=True), {"bay_length": 20}, {"stack_height_m": 2.7}),
    ],
    ids=["a plug or strength", "length or height"],
)
def test_a_box_is_not_chosen_if_every_stack_lacks_something(cargo, forward, aft):
    vessel = {"profile": [{"bays": [1]} | forward, {"bays": [2]} | aft]}
    assert selection_of(first_problem(scenario(cargo, vessel=vessel))).bound == 0


def test_dangerous_goods_on_board_have_the_right_of_way():
    sailed = scenario(line("AB", 3, imdg="6.2"), on_board=[aboard("B", 1, 1, 2, imdg="3")])
    assert selection_of(first_problem(sailed)).bound == 0


def test_the_arcs_of_the_graph_say_which_cargo_shares_a_leg():
    cargo = line("AB", 2), line("BC", 2), line("AC", 2)
    sailed = scenario(*cargo, vessel=ONE_COLUMN, planner=MIP)
    assert selection_of(first_problem(sailed)).bound == 4 * TEU_WORTH
    record = simulate(sailed)
    assert (record.calls[0].outlook.active_arcs, loaded_first(record, "destination")) == (2, {1: 2})


@pytest.mark.parametrize("weight_t", [10, 11])
@pytest.mark.parametrize(
    "vessel",
    [ONE_COLUMN | {"rows": 2}, {"hull": HULL | {"deadweight_t": 45}}],
    ids=["slots", "deadweight"],
)
def test_the_answer_decides_what_is_loaded(monkeypatch, vessel, weight_t):
    # Either kind fills the ship, so the search has no reason to differ.
    def dictated(problem, *arguments):
        counts = problem.table["count"] * (problem.table["weight_t"] == weight_t)
        return replace(choose(problem, *arguments), counts=counts)

    choose = cargo_model.choose_cargo
    monkeypatch.setattr(cargo_model, "choose_cargo", dictated)
    cargo = line("AB", 4), line("AB", 4, weight_t=11)
    record = simulate(scenario(*cargo, vessel=vessel, planner=MIP))
    assert loaded_first(record, "weight_t") == {weight_t: 4}


def test_a_spent_budget_is_told_from_a_proof():
    problem = first_problem(scenario(*KNAPSACK, vessel=SMALL_HULL))
    answers = [selection_of(problem, nodes) for nodes in (0, 20)]
    assert [(a.status, a.counts @ problem.table["teu"], a.bound / TEU_WORTH) for a in answers] == [
        ("budget spent", 3, 4),
        ("optimal", 4, 4),
    ]


@pytest.mark.parametrize(
    ("effort", "on_board_t", "said"),
    [("normal", [], "optimal"), ("low", [], "budget spent"), ("normal", [31], "infeasible")],
)
def test_the_outlook_says_how_the_mip_ended(effort, on_board_t, said):
    on_board = [aboard("B", 2, 0, 2, weight_t) for weight_t in on_board_t]
    planner = MIP | {"effort": effort}
    call = simulate(scenario(*KNAPSACK, vessel=SMALL_HULL, on_board=on_board, planner=planner))
    outlook = call.calls[0].outlook
    assert (outlook.mip, outlook.status == "violated") == (said, said == "infeasible")


def test_the_cargo_gap_owns_up_to_a_rule_that_the_mip_cannot_see():
    record = simulate(scenario(line("AB", 2, over_height_m=0.5), vessel=ONE_COLUMN, planner=MIP))
    assert (record.calls[0].outlook.cargo_gap, record.calls[0].outlook.status) == (0.5, "feasible")


def test_the_search_alone_claims_no_cargo_gap():
    outlook = simulate(scenario(line("AB", 1))).calls[0].outlook
    assert (outlook.mip, outlook.cargo_gap) == ("off", None)


def test_the_occupancy_bound_allows_for_a_shared_stack():
    # All four boxes in the centre row are legal, and occupy 2 on one leg and 1 on the next.
    outlook = simulate(load_scenario(CASES / "false-bound.toml")).calls[0].outlook
    assert outlook.bound <= 3


def test_no_stack_is_shared_where_the_tightest_plan_cannot_be_balanced():
    # Each pair in a wing would be tightest, but she heels once the first has left.
    scenario = load_scenario(CASES / "false-bound.toml")
    for seed in range(8):
        stow = simulate(scenario, seed=seed).calls[0].stow
        assert len({(s.row, s.box.destination) for s in stow}) == len({s.row for s in stow})


def _crash(*arguments):
    raise RuntimeError("out of order")


@pytest.mark.parametrize(
    ("solve", "said"),
    [(_crash, "failed"), (lambda *_: Answer(None, np.inf, False), "budget spent")],
)
def test_a_solver_that_fails_or_finds_nothing_leaves_a_plan(monkeypatch, solve, said):
    monkeypatch.setattr(Program, "solve", solve)
    monkeypatch.setattr(Program, "solve_relaxed", solve)
    record = simulate(scenario(line("AB", 3), line("BC", 2), vessel=ONE_COLUMN, planner=MIP))
    assert (record.kpis.carried_teu, record.kpis.violations) == (4, 0)
    assert record.calls[0].outlook.mip == said


@pytest.mark.parametrize(("count", "said"), [(16, "published"), (17, "no plan")])
def test_the_published_solver_falls_back_on_the_search_when_cargo_must_be_rolled(count, said):
    record = simulate(scenario(line("AB", count), planner={"solver": "paper"}))
    assert (record.calls[0].outlook.mip, record.kpis.carried_teu) == (said, 16)


@pytest.mark.parametrize(
    ("uncertainty", "loaded"),
    [
        ({}, [0]),
        ({"no_show": 0.25}, [3]),
        # A slot is worth keeping if each short trip fills it half the time. The median is 8.3.
        ({"demand_cv": 1.0}, [3, 4]),
    ],
)
def test_a_long_trip_gets_the_slots_that_two_short_ones_may_not_fill(uncertainty, loaded):
    cargo = line("AD", 12, actual=12), line("BC", 12), line("CD", 12)
    vessel = ONE_COLUMN | {"rows": 12, "tiers": 1}
    record = simulate(
        scenario(*cargo, ports=4, vessel=vessel, planner=MIP, uncertainty=uncertainty)
    )
    assert len(record.calls[0].stow) in loaded


@pytest.mark.parametrize(("chance", "loaded"), [(0.05, 4), (0.75, 2)])
def test_room_is_kept_for_a_likely_surge_of_priority_cargo(chance, loaded):
    cargo = line("AC", 4), line("BC", 2, priority=1)
    surges = {"surges": [{"port": "B", "chance": chance, "factor": 2}]}
    vessel = ONE_COLUMN | {"rows": 3}
    record = simulate(scenario(*cargo, vessel=vessel, planner=MIP, uncertainty=surges))
    assert len(record.calls[0].stow) == loaded


@pytest.mark.parametrize("solver", ["mip", "search"])
@pytest.mark.parametrize(
    ("cargo", "vessel", "paid"),
    [
        ([line("AB", 2, freight=100), line("AB", 2, freight=300)], {}, 600),
        ([line("AB", 2, freight=200), line("AB", 1, 40, freight=500)], {}, 500),
        ([line("AB", 2, freight=300), line("AB", 1, 40, freight=500)], {}, 600),
        ([line(t, 2, freight=f) for t, f in (("AC", 500), ("AB", 200), ("BC", 200))], {}, 1000),
        ([line("AB", 2, freight=900), line("AB", 1, freight=1, priority=1)], {}, 901),
        (
            [line("AB", 2, freight=200), line("AB", 1, weight_t=20, freight=300)],
            {"stack_limit_t": 20},
            400,
        ),
    ],
    ids=["rate", "a forty", "two twenties", "a long trip", "priority first", "by the tonne"],
)
def test_two_slots_go_to_the_mix_that_pays_best(solver, cargo, vessel, paid):
    vessel = {"bays": 1, "rows": 1, "tiers": 1} | vessel
    record = simulate(scenario(*cargo, vessel=vessel, planner=MIP | {"solver": solver}))
    assert record.kpis.revenue == paid


def test_a_box_that_has_waited_goes_before_one_that_pays_more_if_so_asked():
    cargo = line("AB", 2, freight=900), line("AB", 1, freight=1)
    service, fair = {"ships": 1, "cycles": 2, "interval_days": 7}, MIP | {"prefer": "waiting"}
    record = simulate(scenario(*cargo, ports=2, vessel=ONE_COLUMN, planner=fair, service=service))
    first, second = (sorted(s.box.freight for s in call.stow) for call in record.calls if call.stow)
    assert (first, second) == ([900, 900], [1, 900])
