"""Every solver against the optimum found by trying all plans on the checker."""

from collections import Counter
from dataclasses import replace
from itertools import combinations_with_replacement, product

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.planning.master_builders import problem_at, small
from voyagesim import plan
from voyagesim.checks.master import check_master
from voyagesim.model.cargo.box import Box, Lot
from voyagesim.model.results.master import Assignment, forecast_of
from voyagesim.planning.common.granularity import levels
from voyagesim.planning.master.bounds.counting import count_needs, roomiest
from voyagesim.planning.master.mip.packing import packing_bound
from voyagesim.planning.master.mip.pooled import pooled_bound
from voyagesim.planning.master.paper.cold import solve_lots
from voyagesim.planning.master.problem import Room

LINES = st.tuples(
    st.sampled_from([(0, 1), (0, 2), (1, 2)]),
    st.sampled_from([20, 40]),
    st.sampled_from([4, 7, 12]),
    st.integers(1, 2),
).map(lambda line: (*line[0], *line[1:]))
SHIPS = st.builds(
    lambda cargo, grid, **limits: small(cargo, 3, **grid, **limits),
    st.lists(LINES, min_size=1, max_size=3),
    st.sampled_from(
        [
            {"bays": 2, "rows": 2},
            {"bays": 1, "rows": 3},
            {"bays": 2, "rows": 2, "profile": [{"bays": [1], "bay_length": 20}]},
            {"bays": 2, "rows": 3, "profile": [{"bays": [2], "rows": 1}]},
        ]
    ),
    tiers=st.integers(1, 2),
    stack_limit_t=st.sampled_from([None, 13, 20]),
    side_difference_t=st.sampled_from([None, 5, 12]),
    trim_window_t=st.sampled_from([None, (0, 8), (-12, 12)]),
)


def optimum(scenario, level):
    places = [(bay, unit) for bay, units in enumerate(level.widths) for unit in range(len(units))]
    ways = [
        [
            [Assignment(*place, kind, boxes) for place, boxes in Counter(spread).items()]
            for spread in combinations_with_replacement(places, count)
        ]
        for kind, count in forecast_of(scenario).items()
    ]
    best = None
    for choice in product(*ways):
        lines = tuple(line for way in choice for line in way)
        occupied = len({(a.bay, a.unit, leg) for a in lines for leg in range(*a.kind[:2])})
        if best is None or occupied < best:
            trial = replace(level, status="feasible", bound=0, occupied=occupied, assignment=lines)
            best = best if check_master(scenario, trial).violations else occupied
    return best


def published_optimum(scenario, level):
    lots = [
        Lot(Box("", kind.size, kind.weight_t, kind.origin, kind.destination), count)
        for kind, count in forecast_of(scenario).items()
    ]
    counts = solve_lots(scenario.vessel, level, lots, 2, fixed={}, work=5)
    trips = [(unit, lots[lot].box) for unit, lot in counts or ()]
    return len({(u, leg) for u, box in trips for leg in range(box.origin, box.destination)}) or None


def relaxed_bounds(problem):
    """Each by itself, as the planner asks for them only where a plan leaves a gap."""
    needs, legs = count_needs(problem), range(problem.legs)
    room = Room(*roomiest(list(problem.units)), 0, 0, 0)
    cargoes = ([problem.batches[index] for index in group] for group in problem.aboard.values())
    yield sum(packing_bound(room, cargo) for cargo in cargoes)
    yield sum(pooled_bound(problem, needs, range(leg, leg + 1), 1) for leg in legs)
    yield pooled_bound(problem, needs, legs, 1)


@settings(max_examples=80)
@given(SHIPS)
def test_bounds_are_valid_and_both_mips_reach_the_optimum(scenario):
    searched = plan(scenario, solver="search", all_levels=True, effort="low")
    solved = plan(scenario, solver="mip", all_levels=True, effort="low")
    assert not searched.violations + solved.violations
    for cut, rough, exact in zip(
        levels(scenario.vessel), searched.levels, solved.levels, strict=True
    ):
        best = optimum(scenario, exact)
        assert exact.occupied == published_optimum(scenario, cut) == best
        assert exact.status == ("optimal" if best else "infeasible")
        if best:
            assert rough.status != "infeasible"
            assert rough.bound <= best
            assert max(relaxed_bounds(problem_at(scenario, cut))) <= best
        else:
            assert exact.obstacle
