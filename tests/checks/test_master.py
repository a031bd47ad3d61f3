import pytest

from tests.planning.master_builders import small
from voyagesim.checks.master import check_master
from voyagesim.model.results.master import Assignment, Kind, LevelPlan

# Three boxes for call 1 and one for call 2, all in the one unit that the test gives them
CARGO = [(0, 1, 20, 10, 3), (0, 2, 20, 10, 1)]


@pytest.mark.parametrize(
    ("vessel", "changes", "fault"),
    [
        ({}, {}, None),
        ({}, {"unit": 0, "occupied": 2}, "mixes destinations"),
        ({}, {"unit": 2}, "no such unit"),
        ({}, {"count": 2}, "2 of 3 boxes"),
        ({}, {"occupied": 4}, "3 units are occupied, not 4"),
        ({}, {"bound": 2}, "the bound is 2"),
        ({"tiers": 1}, {}, "holds 3 TEU of 2"),
        ({"stack_limit_t": 29}, {}, "holds 30 t of 29"),
        ({"side_difference_t": 19}, {}, "differ by 20 t"),
        ({"trim_window_t": (1, 5)}, {}, "aft less fore is 0 t"),
    ],
)
def test_each_rule(vessel, changes, fault):
    given = {"unit": 1, "count": 3, "occupied": 3} | changes
    lines = (
        Assignment(0, 0, Kind(0, 1, 20, 10), given["count"]),
        Assignment(0, given["unit"], Kind(0, 2, 20, 10), 1),
    )
    bound = given.get("bound", given["occupied"])
    level = LevelPlan(((1, 1),), 2, 0, 0, "optimal", bound, 0, given["occupied"], lines)
    violations = check_master(small(CARGO, 3, **{"tiers": 2} | vessel), level).violations
    assert fault in violations[0] if fault else not violations
