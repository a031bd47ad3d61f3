import time
from dataclasses import replace

import pytest

from tests.planning.master_builders import small
from voyagesim import InputError, plan
from voyagesim.desk.master import checked_plan
from voyagesim.model.cargo.box import Box, Lot
from voyagesim.planning.common.granularity import levels
from voyagesim.planning.master.levels import Request
from voyagesim.planning.master.paper.cold import solve_lots
from voyagesim.planning.master.paper.formulation import Column, Formulation, Program, Row
from voyagesim.planning.master.paper.linear import solve_until
from voyagesim.planning.master.problem import Batch, problem_of
from voyagesim.studies.instances import generate

TWO_PORTS = [(0, 1, 20, 10, 1), (0, 2, 20, 10, 1)]


@pytest.mark.parametrize("name", ["S1P4R2W3", "S2P6R1W1", "S3P6R2W2"])
def test_search_meets_the_bound_and_repeats_itself(name):
    one, other = (plan(generate(name, seed=5), solver="search") for _ in range(2))
    assert (one.status, one.violations) == ("optimal", ())
    assert one.best.assignment == other.best.assignment


def test_no_cargo_occupies_nothing_even_where_trim_must_be_positive():
    result = plan(small([], trim_window_t=(5, 9)))
    assert (result.status, result.best.occupied, result.violations) == ("optimal", 0, ())


@pytest.mark.parametrize(
    ("cargo", "vessel", "limit"),
    [
        ([(1, 2, 20, 10, 5)], {}, "slots"),
        ([(1, 2, 20, 10, 4)], {"stack_limit_t": 15}, "stack weight"),
        ([(1, 2, 20, 10, 3)], {"side_difference_t": 5}, "side difference"),  # 20 t against 10
        ([(1, 2, 20, 10, 1)], {"bays": 2, "trim_window_t": (0, 5)}, "trim"),  # 10 t at one end
    ],
)
def test_infeasibility_names_the_leg_and_the_limit(cargo, vessel, limit):
    result = plan(small(cargo, 3, **vessel), granularity=2)
    obstacle = result.levels[-1].obstacle
    assert (result.status, obstacle.leg, obstacle.limit) == ("infeasible", 1, limit)


def test_the_search_alone_does_not_claim_a_proof():
    scenario = small([(0, 1, 20, 10, 3)], side_difference_t=5)
    assert plan(scenario, solver="search", granularity=2).status == "not found"


def test_the_bound_rises_where_balance_needs_another_unit():
    scenario = small([(0, 1, 20, 10, 2)], side_difference_t=5)
    assert plan(scenario, solver="search", granularity=2).best.bound == 1
    assert plan(scenario, granularity=2).best.bound == 2


@pytest.mark.parametrize("backend", ["cp-sat", "scip", "highs", "cbc"])
def test_each_back_end_solves_the_published_model(backend, capfd):
    result = plan(small(TWO_PORTS, 3, stack_limit_t=30), backend=backend, granularity=2)
    assert (result.status, result.best.occupied, result.violations) == ("optimal", 3, ())
    assert not capfd.readouterr().out


@pytest.mark.parametrize("backend", ["cp-sat", "scip", "highs"])
def test_a_back_end_that_stops_early_keeps_its_plan(backend):
    scenario = generate("S1P3R1W1", load=0.3, vessel={"bays": 2, "rows": 4})
    result = checked_plan(scenario, Request("paper", 4, backend=backend, enough=16))
    assert result.best.occupied
    assert not result.violations


def test_the_relaxation_lets_two_destinations_share():
    result = plan(small(TWO_PORTS, 3), relaxed=True, granularity=2)
    assert (result.best.occupied, result.violations) == (2, ())


def test_the_published_mip_plans_in_classes_and_is_checked_at_true_weights():
    cargo = [(0, 1, 20, 5 + box / 7, 1) for box in range(12)]
    result = plan(small(cargo, tiers=3, side_difference_t=0.5), solver="paper", granularity=2)
    assert (result.best.occupied, result.violations) == (2, ())


def test_a_time_limit_is_refused_for_our_solvers():
    with pytest.raises(InputError, match="takes no time limit"):
        plan(small([]), solver="search", time_limit_s=1)


def test_a_rotation_runs_on_until_its_cargo_is_delivered():
    result = plan(small([(2, 1, 20, 10, 1)], 3, {"service": {}}))
    assert result.ports == ("P0", "P1", "P2", "P0", "P1")
    assert [leg.teu for leg in result.legs] == [0, 0, 1, 1]
    assert result.notes


@pytest.mark.parametrize(("key", "word"), [({"slot": "0010102"}, "Pins"), ({"imdg": "3"}, "goods")])
def test_what_the_model_cannot_hold_is_noted(key, word):
    cargo = [{"from": "P0", "to": "P1", "size": 20, "weight_t": 9, "count": 1} | key]
    [note] = plan(small([], extra={"cargo": cargo}), solver="search").notes
    assert word in note


def test_boxes_on_board_count_as_cargo_of_the_first_call():
    box = {"id": "A", "to": "P1", "size": 40, "weight_t": 9, "bay": 2, "row": 1, "tier": 2}
    assert plan(small([], 2, {"on_board": [box]})).legs[0].teu == 2


def test_fixed_lots_stay_in_their_units():
    vessel, lot = small([]).vessel, Lot(Box("", 20, 10, 0, 1), 1)
    counts = solve_lots(vessel, levels(vessel)[-1], [lot, lot], 1, fixed={0: 1}, work=1)
    assert counts == {(1, 0): 1, (1, 1): 1}


@pytest.mark.parametrize(
    ("cargo", "vessel", "chosen", "occupied"),
    [
        ([(0, 1, 20, 10, 1)], {}, 2, 1),  # half the stacks, rather than the whole bay
        ([(0, 1, 20, 10, 1)], {"bays": 3, "side_difference_t": 5}, 1, 1),  # only a bay is level
        # Two boxes take two stacks to balance, or one bay, and a tie goes to the finer level.
        ([(0, 1, 20, 10, 2)], {"bays": 3, "side_difference_t": 5}, 2, 2),
        # Three stacks, as each bears one box, or one bay of two that bears all three.
        ([(0, 1, 20, 10, 3)], {"bays": 3, "stack_limit_t": 15}, 1, 1),
    ],
)
@pytest.mark.parametrize("all_levels", [False, True])
def test_the_level_that_takes_least_of_the_ship_wins(cargo, vessel, chosen, occupied, all_levels):
    result = plan(small(cargo, **vessel), all_levels=all_levels, effort="low")
    assert (result.best.units_per_bay, result.best.occupied) == (chosen, occupied)
    assert result.status == "optimal"


def test_a_level_that_cannot_win_is_not_solved():
    assert [level.status for level in plan(small([(0, 1, 20, 10, 1)])).levels] == [
        "pruned",
        "optimal",
    ]


@pytest.mark.parametrize("all_levels", [False, True])
def test_a_level_does_not_win_because_its_units_are_unequal(all_levels):
    """Two stacks of three are needed. Cut 2 + 1, they would pass for one unit of two."""
    result = plan(small([(0, 1, 40, 10, 2)], rows=3), all_levels=all_levels)
    assert result.levels[1].least_occupancy < result.best.occupancy
    assert (result.best.units_per_bay, result.status) == (3, "optimal")
    assert result.least_occupancy == result.best.occupancy
    assert "At 2 a bay the units are unequal" in result.notes[0]


def test_unequal_units_keep_the_published_occupancy_when_forced():
    result = plan(small([(0, 1, 40, 10, 2)], rows=3), granularity=2)
    assert (result.best.occupancy, result.least_occupancy, result.notes) == (0.5, 0.5, ())


@pytest.mark.parametrize(("seconds", "proven"), [(60, True), (0, False)])
def test_cbc_proves_nothing_once_its_time_is_up(seconds, proven):
    """Out of time, CBC gives this same answer for a program that has a solution."""
    program = Program([Column("x", 0, 1)], [Row("too_many", {0: 1}, 2, 2)], range(1))
    assert solve_until(program, "cbc", time.perf_counter() + seconds, 0).infeasible == proven


def test_the_formulation_is_as_large_as_it_says():
    vessel = generate("S1P4R1W1").vessel
    batches = [Batch(0, 1, 1, 7, 2), Batch(0, 2, 2, 9, 1)]
    for level in levels(vessel):
        problem = problem_of(vessel, level, batches, 3)
        for posed in problem, replace(problem, side_grams=0):
            formulation = Formulation(posed)
            program = formulation.program()
            assert formulation.variables == len(program.columns)
            assert formulation.constraints == len(program.rows)
