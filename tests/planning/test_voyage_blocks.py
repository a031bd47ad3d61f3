"""The MIP that gives units to ports, and the search that is bound by its answer."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import line, scenario
from tests.planning.voyage_builders import FLAT, HULL, MIP, ONE_COLUMN, aboard, first_problem
from voyagesim import load_record, save_record, simulate
from voyagesim.planning.common.jit import new_rng
from voyagesim.planning.voyage.blocks import model, spread
from voyagesim.planning.voyage.settings import BUDGETS
from voyagesim.planning.voyage.slots.search import Search
from voyagesim.planning.voyage.solution import Blocks, Layout

TWO_BAYS = ONE_COLUMN | {"bays": 2, "tiers": 5}
SEAWORTHY = MIP | {"aim": "seaworthy"}


def sail(*cargo, planner=None, **tables):
    record = simulate(scenario(*cargo, planner=SEAWORTHY | (planner or {}), **tables))
    assert record.kpis.violations == 0
    return record


def ports_of_units(call):
    return [block.to for block in call.outlook.blocks]


def boxes_by_bay(*cargo, **tables):
    """The MIP's own answer, before any search."""
    problem = first_problem(scenario(*cargo, planner=SEAWORTHY, **tables))
    search = Search(problem, problem.table["worth"][problem.consignment_of], new_rng(0))
    search.lay(None)
    wanted, stacks = np.ones(len(problem.boxes), np.bool_), problem.vessel.stacks
    homes = spread.spread_blocks(
        problem, search.layout(), wanted, Layout.empty(problem), BUDGETS["normal"]
    ).homes[~search.carried]
    bays = Counter(stacks[first].bay_index for first, _ in homes)
    return [bays[bay] for bay in range(problem.vessel.bays)]


@pytest.mark.parametrize("effort", ["low", "normal", "high"])
def test_each_port_gets_whole_bays_if_it_can_fill_them(effort):
    vessel = {"bays": 4, "rows": 4}
    cargo = line("AB", 12, 40), line("AC", 12, 40), line("BC", 12, 40)
    call = sail(*cargo, vessel=vessel, planner={"effort": effort}).calls[0]
    assert (call.outlook.units_by_bay, call.outlook.off_block) == ((1, 1, 1, 1), 0)
    assert sorted(ports_of_units(call)) == [(1,), (1,), (2,), (2,)]
    assert len({(stowed.bay, stowed.box.destination) for stowed in call.stow}) == 4


def test_only_the_bay_that_two_ports_must_share_is_cut():
    cargo = line("AB", 2, 40), line("AC", 14, 40), line("BC", 2, 40)
    call = sail(*cargo, vessel={"bays": 2, "rows": 4}).calls[0]
    assert sorted(call.outlook.units_by_bay) == [1, 4]
    assert sorted(ports_of_units(call)) == [(1,), (2,), (2,), (2,), (2,)]


def test_a_stack_is_shared_only_if_there_is_no_other_way():
    call = sail(line("AB", 1), line("AC", 1), vessel=ONE_COLUMN).calls[0]
    assert ports_of_units(call) == [(1, 2)]


@pytest.mark.parametrize("aim", ["seaworthy", "occupancy"])
def test_a_forced_granularity_holds_in_every_bay(aim):
    planner = {"granularity": 2, "aim": aim}
    call = sail(line("AB", 8), vessel={"rows": 4}, planner=planner).calls[0]
    assert (call.outlook.units_by_bay, call.outlook.mip_units_per_bay) == ((2, 2), 2)


@pytest.mark.parametrize("planner", [{"blocks": False}, {"solver": "search"}])
def test_the_step_can_be_switched_off(planner):
    outlook = sail(line("AB", 2), planner=planner).calls[0].outlook
    assert (outlook.blocks, outlook.off_block) == ((), None)


@pytest.mark.parametrize(
    ("cargo", "forward", "aft", "shares"),
    [
        (line("AB", 6), {"tiers": 1}, {}, [1, 5]),
        (line("AB", 6), {"stack_limit_t": 20}, {"stack_limit_t": 40}, [2, 4]),
        (line("AB", 3, reefer=True), {"plugs_per_stack": 1}, {"plugs_per_stack": 2}, [1, 2]),
        (line("AB", 2, imdg="3"), {"barred_imdg": ["3"]}, {}, [0, 2]),
        (line("AB", 2, imdg="3"), {}, {"barred_imdg": ["3"]}, [2, 0]),
        (line("AB", 2, 40), {}, {"bay_length": 40}, [0, 2]),
    ],
    ids=["slots", "weight", "plugs", "barred forward", "barred aft", "40 ft"],
)
def test_a_unit_gets_only_what_it_can_take(cargo, forward, aft, shares):
    profile = [{"bays": [1]} | forward, {"bays": [2]} | aft]
    assert boxes_by_bay(cargo, vessel=TWO_BAYS | {"profile": profile}) == shares


@pytest.mark.parametrize(
    ("vessel", "shares"),
    [
        ({}, [2, 2]),
        ({"trim_window_t": [20, 20]}, [1, 3]),
        ({"hull": HULL | {"lightship_x_m": 0.5}}, [1, 3]),
    ],
    ids=["spread", "trim window", "by the stern"],
)
def test_four_boxes_are_shared_out_for_balance(monkeypatch, vessel, shares):
    monkeypatch.setattr(model, "PRICES", model.PRICES._replace(trim=5))  # her levers are short
    cargo = line("AB", 4, weight_t=20 if "hull" in vessel else 10)
    assert boxes_by_bay(cargo, vessel=TWO_BAYS | vessel) == shares


def test_two_cranes_get_the_bays_at_either_end(monkeypatch):
    # At its usual price, an empty bay amidships is worse than half a move of the long crane.
    monkeypatch.setattr(model, "PRICES", model.PRICES._replace(uneven=0))
    assert boxes_by_bay(line("AB", 6), vessel=TWO_BAYS | {"bays": 3}) == [3, 0, 3]


@pytest.mark.parametrize(("for_b", "for_c"), [(1, 3), (3, 1)])
def test_boxes_join_the_bay_that_has_their_port(for_b, for_c):
    on_board = [aboard("B", for_b, 0, 2), aboard("C", for_c, 0, 2)]
    call = sail(line("AB", 2), line("AC", 2), vessel=TWO_BAYS, on_board=on_board).calls[0]
    assert {(s.bay, s.box.destination) for s in call.stow} == {(for_b, 1), (for_c, 2)}


@pytest.mark.parametrize(("ports", "shares"), [("CE", [0, 1]), ("EC", [1, 0])])
def test_later_cargo_is_not_given_a_stack_where_it_would_block(monkeypatch, ports, shares):
    # B's box for D may go on the box for E, but not on that for C.
    monkeypatch.setattr(model, "PRICES", model.PRICES._replace(uneven=0))
    on_board = [aboard(ports[0], 1, 0, 2), aboard(ports[1], 3, 0, 2)]
    assert boxes_by_bay(line("BD", 1), vessel=TWO_BAYS, on_board=on_board, ports=5) == shares


def dictate(monkeypatch, stack):
    def only_that_stack(problem, *arguments):
        shape = len(problem.vessel.stacks), len(problem.legs) + 1, len(problem.legs) + 2
        given = np.zeros(shape, np.bool_)
        given[stack] = True
        return Blocks.around(problem, given)

    monkeypatch.setattr(spread, "spread_blocks", only_that_stack)


@pytest.mark.parametrize("stack", [0, 1])
def test_the_search_keeps_to_the_blocks_even_against_good_practice(monkeypatch, stack):
    dictate(monkeypatch, stack)
    call = sail(line("AB", 4), vessel=TWO_BAYS).calls[0]
    assert ({stowed.bay for stowed in call.stow}, call.outlook.off_block) == ({1 + 2 * stack}, 0)


@pytest.mark.parametrize(
    ("cargo", "vessel", "off_block"),
    [
        ([line("AB", 8)], {}, [3 / 8]),
        ([line("AB", 4)], {"trim_window_t": [-20, 20]}, [1 / 4]),
        ([line("AC", 1), line("BD", 1)], {}, [0, 1]),
    ],
    ids=["a box", "a limit", "a restow"],
)
def test_the_search_leaves_the_blocks_for(monkeypatch, cargo, vessel, off_block):
    dictate(monkeypatch, 0)
    record = sail(*cargo, vessel=TWO_BAYS | vessel, ports=4)
    assert (record.kpis.rolled_teu, record.kpis.restows) == (0, 0)
    found = [call.outlook.off_block for call in record.calls[: len(off_block)]]
    assert sorted(found) == off_block


def test_dangerous_goods_stand_together_and_on_top():
    cargo = line("AB", 3, 40, weight_t=14, imdg="8"), line("AB", 15, 40)
    stow = sail(*cargo, vessel={"bays": 3, "rows": 3}).calls[0].stow
    assert len({stowed.bay for stowed in stow if stowed.box.imdg}) == 1
    dangerous = {stowed[1:] for stowed in stow if stowed.box.imdg}
    assert not any((s.bay, s.row, s.tier - 2) in dangerous for s in stow if not s.box.imdg)


def test_a_heavy_flat_stands_low_inboard_and_clear_of_the_bow():
    cargo = line("AB", 1, weight_t=28, **FLAT), line("AB", 10)
    stow = sail(*cargo, vessel=ONE_COLUMN | {"bays": 3, "rows": 3}).calls[0].stow
    [(_, bay, row, tier)] = [stowed for stowed in stow if stowed.box.bears_nothing]
    assert (bay > 1, row, tier) == (True, 0, 2)


def test_for_occupancy_new_cargo_tops_up_the_stacks_that_its_port_has():
    on_board = [aboard("B", 3, 0, 2), aboard("C", 5, 0, 2)]
    vessel, planner = ONE_COLUMN | {"bays": 4, "tiers": 3}, {"aim": "occupancy"}
    record = sail(line("AB", 2), line("BC", 2), vessel=vessel, planner=planner, on_board=on_board)
    assert ports_of_units(record.calls[0]) == [(), (1,), (2,), ()]
    assert [call.condition.stacks_used for call in record.calls] == [2, 1, 0]


def test_for_occupancy_a_ship_too_full_to_part_her_ports_has_no_blocks():
    record = sail(line("AB", 1), line("AC", 1), vessel=ONE_COLUMN, planner={"aim": "occupancy"})
    assert (record.calls[0].outlook.off_block, record.kpis.rolled_teu) == (None, 0)


def test_cargo_beyond_the_budget_may_stand_anywhere_until_its_call(monkeypatch):
    monkeypatch.setitem(BUDGETS, "normal", BUDGETS["normal"]._replace(block_size=1))
    record = sail(line("AB", 4), line("BC", 4), line("CD", 4), ports=4)
    assert record.kpis.rolled_teu == 0
    assert [{*ports_of_units(call)} for call in record.calls[:3]] == [{(1,)}, {(2,)}, {(3,)}]


@settings(max_examples=15)
@given(
    st.lists(st.integers(0, 9), min_size=6, max_size=6),
    st.sampled_from(["seaworthy", "occupancy"]),
    st.sampled_from([0, 0.4]),
)
def test_off_block_is_what_the_recorded_blocks_and_stow_say(counts, aim, demand_cv):
    cargo = map(line, ["AB", "AC", "AD", "BC", "BD", "CD"], counts)
    tables = {"vessel": {"bays": 3, "rows": 3}, "uncertainty": {"demand_cv": demand_cv}}
    record = sail(*cargo, ports=4, planner={"aim": aim, "effort": "low"}, **tables)
    for number, call in enumerate(record.calls[:-1]):
        if call.outlook.blocks:
            given = {(b.bay, row, to) for b in call.outlook.blocks for row in b.rows for to in b.to}
            stacks = record.scenario.vessel.stack_at
            loaded = [s for s in call.stow if s.box.origin == number]
            off = [
                (stacks[s.bay, s.row].bay, s.row, s.box.destination) not in given for s in loaded
            ]
            assert call.outlook.off_block == pytest.approx(sum(off) / max(len(off), 1), abs=1e-4)


def test_a_record_keeps_its_blocks(tmp_path):
    record = sail(line("AB", 3), line("AC", 5))
    save_record(record, tmp_path / "record.json")
    assert load_record(tmp_path / "record.json").calls[0].outlook == record.calls[0].outlook
