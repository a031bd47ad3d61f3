"""The planner spaces dangerous goods and reefers as the checker does, and no further."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import PORTS, at, line, scenario
from tests.planning.voyage_builders import ONE_COLUMN, aboard, first_problem, selection_of
from voyagesim import simulate
from voyagesim.checks.rules import Departure
from voyagesim.model.cargo.hazards import GROUPS
from voyagesim.planning.voyage import limits
from voyagesim.planning.voyage.settings import TEU_WORTH

REEFER = {"reefer": True}
PAIRS = [
    ({"imdg": "3"}, REEFER),
    ({"imdg": "3"} | REEFER, {"imdg": "3"} | REEFER),
    ({"imdg": "5"}, {"imdg": "5"}),
    ({"imdg": "3"}, {"imdg": "5.1", "iso_type": "22U1"}),
    ({"imdg": "1.3"}, {"imdg": "4.1"}),
    ({"imdg": "1.1"}, {"imdg": "3"}),
]


def too_near(vessel, *stow):
    return bool(Departure(vessel, stow, "restow", ()).faults(["segregation", "ignition"]))


def floor_slots(vessel):
    return [(bay, stack.row, 2) for stack in vessel.stacks for bay in stack.halves]


@pytest.mark.parametrize(("one", "other"), PAIRS)
def test_a_pair_on_board_is_shifted_only_if_the_checker_objects(one, other):
    ship = {"bays": 4, "rows": 4, "tiers": 1, "bulkheads": [1, 2, 3]}
    vessel, verdicts = scenario(vessel=ship).vessel, set()
    for slot in set(floor_slots(vessel)) - {(3, 4, 2)}:
        on_board = [aboard("B", 3, 4, 2, **one), aboard("B", *slot, **other)]
        kpis = simulate(scenario(vessel=ship, ports=2, on_board=on_board)).kpis
        must_shift = too_near(vessel, at(3, 4, 2, **one), at(*slot, **other))
        assert (kpis.restows > 0, kpis.violations) == (must_shift, 0), slot
        verdicts.add(must_shift)
    assert verdicts == {False, True}


@pytest.mark.parametrize(("one", "other"), PAIRS)
def test_the_mip_parts_a_pair_exactly_if_no_two_slots_would_do(one, other):
    cargo = line("AC", 1, **one), line("AC", 1, weight_t=11, **other)
    for bays, rows, bulkhead in product([1, 2, 3, 5, 6], [1, 2, 3, 4], [0, 1, 2]):
        ship = ONE_COLUMN | {"bays": bays, "rows": rows}
        sailed = scenario(*cargo, vessel=ship | {"bulkheads": [bulkhead] * (0 < bulkhead < bays)})
        slots = floor_slots(sailed.vessel)
        pairs = ((at(*a, **one), at(*b, **other)) for a, b in product(slots, slots) if a != b)
        is_hopeless = all(too_near(sailed.vessel, *pair) for pair in pairs)
        assert bool(list(limits.segregation(first_problem(sailed)))) == is_hopeless, sailed.vessel


def test_the_bound_knows_that_a_reefer_and_flammables_cannot_share_one_stack():
    sailed = scenario(line("AC", 1, imdg="3"), line("AC", 1, **REEFER), vessel=ONE_COLUMN)
    assert selection_of(first_problem(sailed)).bound == TEU_WORTH


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"imdg": "3", "flash_point_c": 23}, REEFER),
        ({"imdg": "4.3(3,8)"}, {"imdg": "4.3(8,3)"}),
        ({"imdg": "5", "size": 40}, {"size": 40}),  # no box is its own foe
        ({"imdg": "3", "size": 40} | REEFER, {"size": 40}),
    ],
)
def test_boxes_that_need_no_spacing_share_a_stack(one, other):
    cargo = line("AC", 1) | one, line("AC", 1) | other
    kpis = simulate(scenario(*cargo, vessel={"bays": 1, "rows": 1})).kpis
    assert (kpis.rolled_teu, kpis.violations) == (0, 0)


def test_more_kinds_of_goods_than_the_search_has_bits_for():
    cargo = [line("AB", 1, imdg="9", over_width_m=cm / 100) for cm in range(1, 62)]
    cargo += [line("AB", 2, 40, **goods) for goods in ({"imdg": "3"}, {"imdg": "5.1"}, REEFER)]
    kpis = simulate(scenario(*cargo, vessel={"bays": 10, "rows": 12, "tiers": 3}, ports=2)).kpis
    assert (kpis.rolled_teu, kpis.violations) == (0, 0)


CLASSES = st.sampled_from([*["3", "2.1"] * 4, *GROUPS, "1.2", "1.1D", "1.4S", "2", "5", "6"])
GOODS = st.fixed_dictionaries(
    {"imdg": CLASSES},
    optional={
        "imdg_subsidiary": st.lists(CLASSES, max_size=2),
        "flash_point_c": st.sampled_from([0, 40]),
        "reefer": st.booleans(),
    },
)
SHAPES = st.sampled_from(
    [
        *[{"size": 20}, {"size": 40}] * 3,
        {"size": 40, "iso_type": "L2G1"},
        {"size": 20, "over_width_m": 0.2},
    ]
)
LINES = st.builds(
    lambda trip, count, shape, contents: line(trip, count) | shape | contents,
    st.sampled_from([a + b for a in PORTS[:4] for b in PORTS[:4] if a < b]),
    st.integers(1, 4),
    SHAPES,
    st.one_of(GOODS, st.just(REEFER), st.just({})),
)


@st.composite
def ships(draw):
    bays = draw(st.integers(2, 6))
    return {
        "bays": bays,
        "rows": draw(st.integers(1, 5)),
        "tiers": draw(st.integers(1, 3)),
        "bulkheads": draw(st.lists(st.integers(1, bays - 1), max_size=3)),
        "profile": [{"bays": [1], "bay_length": 20, "rows": draw(st.integers(1, 4))}],
    }


@settings(max_examples=80)
@given(ships(), st.lists(LINES, min_size=3, max_size=9), st.sampled_from(["rolling", "greedy"]))
def test_random_dangerous_goods_and_reefers_pass_the_checker(ship, cargo, policy):
    planner = {"solver": "mip", "policy": policy}
    record = simulate(scenario(*cargo, vessel=ship, ports=4, planner=planner))
    assert [text for call in record.calls for text in call.violations] == []
