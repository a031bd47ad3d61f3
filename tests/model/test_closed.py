import pytest

from tests.builders import scenario
from voyagesim import InputError


def ship(**keys):
    return scenario(vessel={"bays": 2, "rows": 2, "tiers": 3} | keys).vessel


@pytest.mark.parametrize(
    ("cells", "teu"),
    [
        ({"bay": 6}, 12),
        ({"bay": 5}, 18),
        ({"bay": 2, "row": 1}, 18),
        ({"row": [2]}, 12),
        ({"tier": 6}, 16),
        ({"tier": 4}, 8),
    ],
)
def test_what_is_left_of_24_teu(cells, teu):
    assert ship(closed=[cells]).teu == teu


def test_one_half_of_a_stack_has_a_higher_floor():
    stack = ship(closed=[{"bay": 1, "row": 1, "tier": 2}]).stack_at[2, 1]
    slots = (20, 1, 2), (40, 2, 2), (20, 3, 2), (20, 1, 4), (40, 2, 4)
    assert [stack.has_slot(*slot) for slot in slots] == [False, False, True, True, True]


def test_an_odd_bay_in_blocked_still_closes_both_halves():
    stack = ship(blocked=[[1, 1, 2]]).stack_at[2, 1]
    assert (stack.floor, stack.steps) == (1, (0, 0))


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"bay": 4}, "no bay 4"),
        ({"row": 0}, "no row 0"),
        ({"tier": 3}, "no tier 3"),
        ({}, "no cells"),
    ],
)
def test_cells_that_the_ship_lacks_are_refused(cells, cause):
    with pytest.raises(InputError, match=cause):
        ship(closed=[cells])
