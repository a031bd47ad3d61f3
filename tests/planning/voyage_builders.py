"""What the voyage planner's tests share: tiny ships, and random voyages with awkward cargo."""

from hypothesis import strategies as st

from tests.builders import PORTS, RollsAll, line, scenario
from voyagesim import simulate
from voyagesim.planning.voyage.cargo.choice import choose_cargo
from voyagesim.planning.voyage.problem import problem_of

ONE_COLUMN = {"bays": 1, "bay_length": 20, "rows": 1, "tiers": 2}
# She draws 0.5 m when empty, and sinks 1 m for 500 t.
HULL = {"length_m": 50, "beam_m": 10, "depth_m": 3, "lightship_t": 250, "lightship_z_m": 1}
MIP = {"solver": "mip", "effort": "normal"}
FLAT, LONG = {"iso_type": "22P1"}, {"size": 40, "iso_type": "L5G1", "high_cube": True}


def aboard(to, bay, row, tier, weight_t=10, **more):
    """An `[[on_board]]` line. An even bay makes it a 40 ft box."""
    box = {"id": f"X{bay}-{row}-{tier}", "to": to, "size": 20 if bay % 2 else 40}
    return box | {"weight_t": weight_t, "bay": bay, "row": row, "tier": tier} | more


def reasons(record):
    return {reason for call in record.calls for _, reason in call.rolled}


def first_problem(sailed):
    """As the rolling planner has it at the first call."""
    situations = []

    class Listens(RollsAll):
        def decide(self, situation):
            situations.append(situation)
            return super().decide(situation)

    simulate(sailed, policy=Listens)
    return problem_of(situations[0], sailed.planner, with_forecast=True)


def selection_of(problem, nodes=1000):
    return choose_cargo(problem, problem.table["worth"], None, nodes)


def bar(depth_m):
    """A river that is shallow on the second of two legs."""
    reach = {"name": "The bar", "from_km": 120, "to_km": 150, "depth_m": depth_m}
    return {"under_keel_m": 0, "reaches": [reach]}


def bridge(clearance_m):
    low = {"name": "Old bridge", "km": 150, "clearance_m": clearance_m}
    return {"under_bridge_m": 0, "bridges": [low]}


_TRAITS = st.sampled_from(
    [
        *[{}] * 4,
        *({name: True} for name in ("high_cube", "reefer")),
        {"empty": True, "weight_t": 3},
        {"priority": 1},
        {"over_height_m": 0.8},
        {"over_width_m": 0.3},
        FLAT | {"size": 20},
        LONG,
        *({"imdg": imdg} for imdg in ("3", "5.1", "6.2", "1.1")),
    ]
)


@st.composite
def _awkward_vessels(draw, most_stacks, most_tiers):
    bays = draw(st.integers(1, min(4, most_stacks)))
    rows, tiers = draw(st.integers(1, most_stacks // bays)), draw(st.integers(1, most_tiers))
    hull = st.fixed_dictionaries(
        {},
        optional={
            "deadweight_t": st.integers(25, 25 * most_stacks),
            "max_list_deg": st.just(1),
            "max_trim_m": st.just(0.3),
        },
    )
    optional = {
        "hull": hull.map(HULL.__or__),
        "stack_limit_t": st.integers(30, 70),
        "stack_height_m": st.sampled_from([5.5, 8.0]),
        "plugs_per_stack": st.integers(0, 1),
        "barred_imdg": st.just(["5"]),
    } | ({"bulkheads": st.just([1])} if bays > 1 else {})
    vessel = {"bays": bays, "rows": rows, "tiers": tiers}
    vessel |= draw(st.fixed_dictionaries({}, optional=optional))
    # A cell under a whole stack, or a step under its fore half.
    lost = [{"blocked": [[2, 1 - rows % 2, 2]]}, {"closed": [{"bay": 1, "tier": 2}]}]
    return vessel | draw(st.sampled_from([{}, *lost] if tiers > 1 else [{}]))


@st.composite
def awkward_voyages(draw, ports, most_stacks, most_tiers, most_lines, most_boxes, noisy=False):
    """With hulls, shoals, bridges, lost cells, special cargo, and boxes on board."""
    vessel = draw(_awkward_vessels(most_stacks, most_tiers))
    trips = st.sampled_from([a + b for a in PORTS[:ports] for b in PORTS[:ports] if a < b])
    counts = st.integers(1, most_boxes)
    plain = st.builds(line, trips, counts, st.sampled_from([20, 40]), st.integers(5, 30))
    actual = st.fixed_dictionaries({}, optional={"actual": counts} if noisy else {})
    lines = st.builds(lambda a, b, c: a | b | c, plain, _TRAITS, actual)
    cargo = draw(st.lists(lines, min_size=2, max_size=most_lines))
    river = draw(st.sampled_from([{}, bar(0.6), bar(0.8), bridge(4), bridge(6)]))
    ship = scenario(vessel=vessel).vessel
    on_board = []
    for stack in ship.stacks[len(ship.stacks) - draw(st.integers(0, min(2, len(ship.stacks)))) :]:
        bay = draw(
            st.sampled_from(stack.halves if any(stack.steps) else [stack.bay, *stack.halves])
        )
        to = draw(st.sampled_from(PORTS[:ports]))
        on_board.append(aboard(to, bay, stack.row, 2 * stack.floor_under(bay) + 2, weight_t=4))
    return scenario(*cargo, vessel=vessel, ports=ports, river=river, on_board=on_board)
