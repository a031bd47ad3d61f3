"""What the packing and pooled bounds see and counting does not, on ships solved by eye."""

import pytest

from tests.planning.master_builders import problem_at, small
from voyagesim import plan
from voyagesim.planning.common.granularity import levels
from voyagesim.planning.master.bounds.counting import count_needs
from voyagesim.planning.master.mip.packing import packing_bound
from voyagesim.planning.master.mip.patterns import blended_cargo
from voyagesim.planning.master.mip.pooled import pooled_bound
from voyagesim.studies.instances import generate


def counted_and_pooled(problem):
    needs = count_needs(problem)
    return needs.total, pooled_bound(problem, needs, range(problem.legs), effort=1)


def test_packing_sees_that_no_two_boxes_share_a_stack():
    cargo = [(0, 1, 20, 11, 2), (0, 1, 20, 12, 2)]
    problem = problem_at(small(cargo, rows=4, stack_limit_t=20))
    assert count_needs(problem).total == 3
    assert packing_bound(problem.units[0], problem.batches) == 4


@pytest.mark.parametrize(
    ("vessel", "bound"),
    [
        ({}, 3),
        ({"side_difference_t": 5}, 4),  # two stacks against one hold 25 + 20 t at most
        ({"trim_window_t": (0, 5)}, 4),
        ({"side_difference_t": 20, "trim_window_t": (0, 20)}, 3),
    ],
)
def test_three_full_stacks_cannot_be_balanced(vessel, bound):
    scenario = small([(0, 1, 20, 10, 6)], bays=2, rows=4, **vessel)
    assert counted_and_pooled(problem_at(scenario)) == (3, bound)


def test_a_unit_is_kept_until_its_port():
    """The near cargo takes both wide units, so the far cargo starts in a narrow one and stays."""
    cargo = [(0, 2, 20, 10, 2), (0, 1, 20, 10, 8), (1, 2, 20, 10, 2)]
    scenario = small(cargo, 3, bays=2, rows=3)
    problem = problem_at(scenario, levels(scenario.vessel)[1])
    assert counted_and_pooled(problem) == (3 + 1, 3 + 2)


def test_blending_keeps_the_boxes_and_their_weight():
    problem = problem_at(small([(0, 1, 20, 5 + box**2 / 7, 1) for box in range(12)]))
    cargo = blended_cargo(problem.batches)
    assert len(cargo) == 4
    assert sum(cargo.values()) == pytest.approx(12)
    assert sum(box.grams * count for (_, box), count in cargo.items()) == pytest.approx(
        sum(batch.grams for batch in problem.batches)
    )


def test_a_weight_for_each_box_does_not_hide_the_balance():
    cargo = [(0, 1, 20, 10 + box / 10, 1) for box in range(6)]
    scenario = small(cargo, bays=2, rows=4, side_difference_t=5)
    assert counted_and_pooled(problem_at(scenario)) == (3, 4)


def test_the_planner_proves_what_counting_cannot_on_a_ship_too_large_for_cpsat():
    scenario = generate("S3P4R2W1", seed=2)
    searched = plan(scenario, solver="search", granularity=2)
    proven = plan(scenario, granularity=2)
    assert (searched.status, proven.status, proven.violations) == ("feasible", "optimal", ())
