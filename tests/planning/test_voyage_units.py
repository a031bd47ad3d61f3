"""The MIP that allots the chosen cargo to units, and its choice of level."""

from collections import Counter

import numpy as np
import pytest

from tests.builders import line, scenario
from tests.planning.voyage_builders import HULL, MIP, ONE_COLUMN, aboard, first_problem
from voyagesim import simulate
from voyagesim.planning.common.granularity import levels
from voyagesim.planning.common.jit import new_rng
from voyagesim.planning.voyage import rolling
from voyagesim.planning.voyage.blocks import units
from voyagesim.planning.voyage.slots.search import Search
from voyagesim.planning.voyage.solution import ASHORE, Allotment

TWO_BAYS = ONE_COLUMN | {"bays": 2, "tiers": 5}
TWO_ROWS = ONE_COLUMN | {"rows": 2, "tiers": 5}


def allotted(*cargo, columns=1000, **tables):
    """The level's units a bay, and the new boxes in each unit."""
    problem = first_problem(scenario(*cargo, **tables))
    search = Search(problem, problem.table["worth"][problem.consignment_of], new_rng(0))
    search.lay(None)
    wanted = np.ones(len(problem.boxes), np.bool_)
    if not (answer := units.allot(problem, search.layout(), wanted, columns)):
        return None
    counts = Counter(answer.unit[answer.unit != ASHORE].tolist())
    return answer.level.units_per_bay, [counts[unit] for unit in range(len(answer.level.units))]


@pytest.mark.parametrize(
    ("columns", "answer"), [(0, None), (1, (1, [8])), (3, (2, [4, 4])), (7, (4, [2, 2, 2, 2]))]
)
def test_the_finest_level_within_the_budget_wins_a_tie(columns, answer):
    assert allotted(line("AB", 8), vessel=ONE_COLUMN | {"rows": 4}, columns=columns) == answer


def test_a_finer_level_that_places_less_loses():
    # One stack has weight to spare and the other a slot. The search can even them out.
    on_board = [aboard("B", 1, 2, 2, 5), aboard("B", 1, 2, 4, 5), aboard("B", 1, 1, 2, 30)]
    vessel = ONE_COLUMN | {"rows": 2, "stack_limit_t": 30}
    assert allotted(line("AB", 1, weight_t=20), vessel=vessel, on_board=on_board) == (1, [1])


def test_no_level_is_finer_than_a_forced_granularity():
    vessel = ONE_COLUMN | {"rows": 4}
    assert allotted(line("AB", 8), vessel=vessel, planner={"granularity": 2}) == (2, [4, 4])


@pytest.mark.parametrize(
    ("cargo", "forward", "aft", "shares"),
    [
        (line("AB", 6), {"tiers": 1}, {}, [1, 5]),
        (line("AB", 6), {"stack_limit_t": 20}, {"stack_limit_t": 40}, [2, 4]),
        (line("AB", 3, reefer=True), {"plugs_per_stack": 1}, {"plugs_per_stack": 2}, [1, 2]),
        (line("AB", 2, imdg="3"), {"barred_imdg": ["3"]}, {}, [0, 2]),
        (line("AB", 2, imdg="3"), {}, {"barred_imdg": ["3"]}, [2, 0]),
    ],
    ids=["slots", "weight", "plugs", "barred forward", "barred aft"],
)
def test_a_unit_gets_only_what_it_can_take(cargo, forward, aft, shares):
    profile = [{"bays": [1]} | forward, {"bays": [2]} | aft]
    assert allotted(cargo, vessel=TWO_BAYS | {"profile": profile}) == (1, shares)


def test_cargo_that_never_meets_shares_a_unit():
    assert allotted(line("AB", 2), line("BC", 2), vessel=ONE_COLUMN) == (1, [4])


@pytest.mark.parametrize(
    ("vessel", "planner", "shares"),
    [
        (TWO_ROWS | {"side_difference_t": 0}, {}, [2, 2]),
        (TWO_BAYS | {"trim_window_t": [20, 20]}, {}, [1, 3]),
        (TWO_ROWS | {"hull": HULL}, {"aim": "occupancy"}, [2, 2]),
        (TWO_BAYS | {"hull": HULL}, {"aim": "occupancy"}, [2, 2]),
        (TWO_BAYS, {"aim": "seaworthy"}, [2, 2]),
    ],
    ids=["heel", "trim", "list", "level keel", "spread"],
)
def test_four_boxes_are_shared_out_for_balance(vessel, planner, shares):
    assert allotted(line("AB", 4), vessel=vessel, planner=planner)[1] == shares


def test_two_cranes_get_the_bays_at_either_end():
    # The middle bay is in the way of both, and these boxes are too light for spread to count.
    cargo, vessel = line("AB", 6, weight_t=2), TWO_BAYS | {"bays": 3}
    assert allotted(cargo, vessel=vessel, planner={"aim": "seaworthy"})[1] == [3, 0, 3]


@pytest.mark.parametrize(("bay", "shares"), [(1, [2, 0]), (3, [0, 2])])
def test_boxes_join_the_unit_that_has_their_destination(bay, shares):
    assert allotted(line("AB", 2), vessel=TWO_BAYS, on_board=[aboard("B", bay, 0, 2)])[1] == shares


@pytest.mark.parametrize("unit", [0, 2])
def test_the_search_starts_from_the_allotment_and_the_outlook_gives_its_level(monkeypatch, unit):
    def dictated(problem, *arguments):
        return Allotment(levels(problem.vessel)[0], np.full(len(problem.boxes), unit))

    monkeypatch.setattr(units, "allot", dictated)
    monkeypatch.setattr(rolling, "improve", lambda *arguments: None)
    call = simulate(scenario(line("AB", 2, 40), vessel={"bays": 3}, planner=MIP)).calls[0]
    assert ({s.bay for s in call.stow}, call.outlook.mip_units_per_bay) == ({2 + 4 * unit}, 1)
