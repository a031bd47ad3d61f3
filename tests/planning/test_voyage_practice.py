"""Each part of good practice, on a case where it alone decides. The checker measures."""

import pytest

from tests.builders import line, scenario
from tests.planning.voyage_builders import HULL, ONE_COLUMN, aboard
from voyagesim import simulate

EMPTY, LIGHT = {"weight_t": 2, "empty": True}, {"weight_t": 4}


def sail(*cargo, aim="seaworthy", seed=0, on_board=(), **vessel):
    planner = {"aim": aim, "effort": "normal"}
    sailed = scenario(*cargo, vessel=ONE_COLUMN | vessel, planner=planner, on_board=list(on_board))
    record = simulate(sailed, seed=seed)
    assert (record.kpis.rolled_teu, record.kpis.restows, record.kpis.violations) == (0, 0, 0)
    return record


@pytest.mark.parametrize(
    ("early", "late_t", "measure"), [(EMPTY, 4, "on_empties"), (LIGHT, 12, "top_heavy")]
)
def test_light_boxes_are_piled_up_to_leave_the_floor_for_a_later_call(early, late_t, measure):
    record = sail(line("AC", 2, **early), line("BC", 2, weight_t=late_t), bays=2)
    assert getattr(record.kpis, measure) == 0


def test_a_laden_forty_is_not_put_on_two_empty_twenties():
    cargo = line("AB", 2, **EMPTY), line("AB", 1, 40, weight_t=8)
    assert sail(*cargo, bay_length=40, rows=2).kpis.on_empties == 0


@pytest.mark.parametrize("cargo", [line("AB", 1), line("BC", 1)])
def test_weight_order_costs_no_cargo_and_no_restow(cargo):
    assert sail(line("AC", 1, **EMPTY), cargo).kpis.on_empties == 1


def test_no_wall_is_built_for_the_sake_of_a_level_bay():
    # The light side could take the box only as its third tier, beside an empty row.
    on_board = [aboard("B", 1, 2, 2), aboard("B", 1, 2, 4), aboard("B", 1, 1, 2, weight_t=60)]
    stow = sail(line("AB", 1), on_board=on_board, rows=3, tiers=4).calls[0].stow
    assert max(stowed.tier for stowed in stow) == 4


def test_neighbouring_rows_are_of_one_height():
    stow = sail(line("AB", 1, weight_t=30), line("AB", 3), rows=2, tiers=4).calls[0].stow
    assert max(stowed.tier for stowed in stow) == 4


@pytest.mark.parametrize("seed", range(3))
def test_a_bay_is_balanced_in_itself(seed):
    cargo = [line("AB", 1, weight_t=weight_t) for weight_t in (28, 24, 14, 10)]
    assert sail(*cargo, rows=2, seed=seed).kpis.max_side_difference_t == 0


@pytest.mark.parametrize("seed", range(3))
def test_the_heavy_boxes_stand_inboard(seed):
    stow = sail(line("AB", 2, weight_t=25), line("AB", 2), rows=4, tiers=1, seed=seed).calls[0].stow
    assert {stowed.row for stowed in stow if stowed.box.weight_t == 25} == {1, 2}


@pytest.mark.parametrize(("raised", "low"), [(1, 2), (3, 1)])
def test_the_heavier_box_gets_the_lower_floor(raised, low):
    cargo = line("AB", 1, weight_t=25), line("AB", 1)
    one_slot_each = {"blocked": [[raised, 0, 2]], "profile": [{"bays": [low], "tiers": 1}]}
    stow = sail(*cargo, bays=2, **one_slot_each).calls[0].stow
    assert {(stowed.tier, stowed.box.weight_t) for stowed in stow} == {(2, 25), (4, 10)}


def test_a_light_load_lies_flat():
    assert {s.tier for s in sail(line("AB", 5, weight_t=3), rows=5, tiers=4).calls[0].stow} == {2}


def test_weight_is_spread_along_the_hull():
    cargo = line("AB", 1, weight_t=30), line("AB", 3)
    assert sail(*cargo, bays=2, rows=3).kpis.uneven == 0


def test_she_is_upright_and_not_just_within_her_limit():
    # One box to a bay, and 30 + 20 = 24 + 15 + 11 is the only even split.
    cargo = [line("AB", 1, weight_t=weight_t) for weight_t in (30, 24, 20, 15, 11)]
    hull = HULL | {"max_list_deg": 5}
    assert sail(*cargo, bays=5, rows=2, tiers=1, hull=hull).kpis.mean_list_deg == 0


def test_the_ship_is_trimmed_a_little_by_the_stern():
    cargo = [line("AB", 2, weight_t=weight_t) for weight_t in (30, 20, 11)]
    assert 0 < sail(*cargo, bays=6, tiers=1, hull=HULL).calls[0].condition.afloat.trim_m < 0.05


def test_a_lone_heavy_box_stands_on_the_centre_line():
    stow = sail(line("AB", 2, weight_t=30), bays=2, rows=5, hull=HULL).calls[0].stow
    assert [stowed.row for stowed in stow] == [0, 0]


@pytest.mark.parametrize("bay", [3, 5])
def test_two_cranes_get_bays_that_are_not_neighbours(bay):
    # Only with the destinations in turn can both cranes work at both ports.
    record = sail(line("AB", 1), line("AC", 2), on_board=[aboard("B", bay, 0, 2)], bays=4, tiers=1)
    assert [call.condition.practice.long_crane for call in record.calls[1:]] == [1, 1]


@pytest.mark.parametrize(
    ("hull", "stacks"), [({}, 1), ({"hull": HULL | {"lightship_x_m": -0.1}}, 3)]
)
def test_only_a_ship_with_a_hull_is_stowed_seaworthy_by_default(hull, stacks):
    record = sail(line("AB", 3), aim=None, bays=3, tiers=3, **hull)
    assert record.calls[0].condition.stacks_used == stacks


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("light", [EMPTY, LIGHT])
def test_weight_order_breaks_a_tie_in_occupancy(light, seed):
    # Three stacks either way. The light boxes must top two of them, and leave the third open.
    cargo = line("AC", 3, weight_t=20), line("AC", 2, **light), line("BC", 1, weight_t=20)
    kpis = sail(*cargo, aim="occupancy", seed=seed, rows=3).kpis
    assert (kpis.on_empties, kpis.top_heavy) == (0, 0)


@pytest.mark.parametrize(("aim", "stacks"), [("occupancy", 1), ("seaworthy", 2)])
def test_weight_order_opens_a_stack_only_for_a_seaworthy_stow(aim, stacks):
    record = sail(line("AC", 1, **EMPTY), line("BC", 1), aim=aim, rows=2)
    assert record.calls[1].condition.stacks_used == stacks
