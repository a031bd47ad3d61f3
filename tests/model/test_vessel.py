import pytest

from voyagesim.model.ship.vessel import Vessel
from voyagesim.planning.common.granularity import levels, unit_widths


def test_slots_are_numbered_the_iso_way():
    vessel = Vessel(bays=3, rows=3, tiers=1, profile=[{"bays": [2], "bay_length": 20, "rows": 4}])
    assert [(stack.bay, stack.row) for stack in vessel.stacks] == [
        *[(2, 2), (2, 0), (2, 1)],
        *[(5, 4), (5, 2), (5, 1), (5, 3)],
        *[(8, 2), (8, 0), (8, 1)],
    ]
    assert vessel.teu == 6 + 4 + 6


def test_a_blocked_cell_raises_the_floor_or_caps_the_stack():
    port, starboard = Vessel(bays=1, rows=2, tiers=4, blocked=[(2, 2, 2), (2, 1, 6)]).stacks
    assert (port.floor, port.tiers, starboard.floor, starboard.tiers) == (1, 3, 0, 2)


@pytest.mark.parametrize(
    ("rows", "units"), [(1, [1]), (5, [1, 2, 3, 5]), (6, [1, 2, 3, 6]), (8, [1, 2, 4, 8])]
)
def test_granularities(rows, units):
    assert [level.units_per_bay for level in levels(Vessel(bays=1, rows=rows, tiers=1))] == units


def test_units_are_as_symmetric_as_the_rows_allow():
    assert (unit_widths(5, 3), unit_widths(9, 5)) == ([2, 1, 2], [2, 2, 1, 2, 2])
