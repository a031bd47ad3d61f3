"""The MIP that chooses the cargo, against trying everything on tiny ships."""

from dataclasses import replace
from functools import cache
from itertools import combinations, permutations, product

from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.builders import line, scenario
from tests.planning.voyage_builders import (
    HULL,
    MIP,
    awkward_voyages,
    bar,
    bridge,
    first_problem,
    selection_of,
)
from voyagesim import Stowed, simulate
from voyagesim.checks.departure import check_departure
from voyagesim.checks.handling import handling_between
from voyagesim.checks.stacking import bays_taken
from voyagesim.planning.voyage.problem import ON_BOARD
from voyagesim.planning.voyage.settings import TEU_WORTH

# More cargo may mend these. Any other fault of a stow stays, whatever is put on top.
BALANCE = {
    "side_difference",
    "trim_window",
    "load_line",
    "trim",
    "list",
    "gm",
    "draft",
    "air_draft",
}


def worth(problem, counts):
    return sum(each.worth * count for each, count in zip(problem.consignments, counts, strict=True))


def riding(problem, counts, leg):
    return tuple(
        each.box
        for each, count in zip(problem.consignments, counts, strict=True)
        for _ in range(count * (each.origin <= leg < each.destination))
    )


def is_feasible(problem, counts, fits):
    return all(fits(riding(problem, counts, n), leg) for n, leg in enumerate(problem.legs, 1))


def best_worth(problem, fits):
    """Over all counts of each consignment. None if even the cargo on board does not fit."""
    ranges = (range(c.count * (c.origin == ON_BOARD), c.count + 1) for c in problem.consignments)
    ranked = sorted(product(*ranges), key=lambda counts: -worth(problem, counts))
    return next((worth(problem, c) for c in ranked if is_feasible(problem, c, fits)), None)


def can_be_stowed(vessel, boxes, leg):
    """Put each box on each column, in every order, until the checker passes a whole stow."""
    seen = set()

    def finish(stow, left):
        if (key := frozenset(stow)) in seen:
            return False
        seen.add(key)
        named = tuple(s._replace(box=replace(s.box, id=str(n))) for n, s in enumerate(stow))
        faults = check_departure(vessel, named, "restow", handling_between((), named), leg).faults
        if not left or any(fault.rule not in BALANCE for fault in faults):
            return not faults
        return any(
            finish((*stow, stowed), left[:n] + left[n + 1 :])
            for n, box in enumerate(left)
            for stowed in tops(vessel, stow, box)
        )

    return finish((), boxes)


def tops(vessel, stow, box):
    for stack in vessel.stacks:
        for bay in stack.halves if box.size == 20 else [stack.bay]:
            under = set(bays_taken(Stowed(box, bay, stack.row, 0)))
            tiers = [s.tier for s in stow if s.row == stack.row and under & set(bays_taken(s))]
            yield Stowed(box, bay, stack.row, 2 + max([2 * stack.floor_under(bay), *tiers]))


LINES = st.builds(
    line,
    st.sampled_from(["AB", "AC", "BC"]),
    st.integers(1, 3),
    st.sampled_from([20, 40]),
    st.integers(4, 30),
    reefer=st.booleans(),
    priority=st.integers(0, 1),
    imdg=st.sampled_from([None, None, "3", "6.2"]),
)


@settings(max_examples=60)
@given(st.lists(LINES, min_size=3, max_size=5), st.integers(30, 60), st.integers(30, 110))
def test_the_choice_is_the_best_of_all_counts_that_the_whole_ship_can_take(cargo, stack_t, bar_t):
    # Two stacks of two tiers, each with a plug, and a step that costs each of them one cell.
    vessel = {"bays": 1, "stack_limit_t": stack_t, "plugs_per_stack": 1, "hull": HULL}
    vessel["closed"] = [{"bay": 1, "tier": 2}]
    problem = first_problem(scenario(*cargo, vessel=vessel, river=bar(0.5 + bar_t / 500)))

    def fits(boxes, leg):
        return (
            sum(box.teu for box in boxes) <= 6
            and sum(box.size == 40 for box in boxes) <= 2
            and sum(box.reefer for box in boxes) <= 2
            and sum(box.weight_t for box in boxes) <= min(2 * stack_t, room_t[bool(leg.shallowest)])
            and not any({a.imdg, b.imdg} == {"3", "6.2"} for a, b in combinations(boxes, 2))
            and not any(a.reefer and b.imdg == "3" for a, b in permutations(set(boxes), 2))
        )

    room_t = {False: 1250, True: bar_t}
    chosen, best = selection_of(problem), best_worth(problem, fits)
    assert is_feasible(problem, chosen.counts, fits)
    assert (chosen.status, worth(problem, chosen.counts)) == ("optimal", best)
    assert best <= chosen.bound <= best + TEU_WORTH / 10


@settings(max_examples=60)
@given(awkward_voyages(ports=3, most_stacks=2, most_tiers=2, most_lines=3, most_boxes=2))
@example(scenario(line("AB", 1, imdg="3"), line("AB", 1, imdg="5.1"), vessel={"rows": 1}))
@example(  # she clears the bridge only if three boxes weigh her down
    scenario(
        line("AC", 3, weight_t=20),
        vessel={"rows": 1, "tiers": 1, "hull": HULL | {"max_draft_m": 0.7}},
        river=bridge(3),
    )
)
def test_no_legal_stow_beats_the_bound_so_the_cargo_gap_is_honest(sailed):
    problem = first_problem(sailed)
    best = best_worth(problem, cache(lambda boxes, leg: can_be_stowed(sailed.vessel, boxes, leg)))
    if best is None:
        return
    assert all(best <= selection_of(problem, nodes).bound for nodes in (0, 1000))
    record = simulate(sailed.with_planner(**MIP))
    worth_of = {replace(c.box, id=""): c.worth for c in problem.consignments}
    loaded = {s.box for call in record.calls for s in call.stow}
    carried = sum(worth_of[replace(box, id="")] for box in loaded)
    assert record.kpis.violations == 0
    assert best * (1 - record.calls[0].outlook.cargo_gap - 1e-6) <= carried <= best
