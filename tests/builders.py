"""Small scenarios and stows that a reader can check by eye."""

from hypothesis import strategies as st

from voyagesim import Box, Decision, Rolled, Stowed
from voyagesim.formats.scenario.read import scenario_from

PORTS = "ABCDEFGH"

# A box that draws 0.75 m when empty, with her table and her tables of strength.
BOX_HULL = {"length_m": 100, "beam_m": 16, "depth_m": 6, "lightship_t": 1200, "lightship_z_m": 3}
BOX_TABLE = [
    {"draft_m": m, "displacement_t": 1600 * m, "km_m": m / 2 + 16**2 / 12 / m}
    | {"lcb_m": 0, "lcf_m": 0, "mct_tm_per_cm": 133}
    for m in (0.5, 1, 2, 4)
]
BOX_STRENGTH = {
    "lightship": [{"from_x_m": -50, "to_x_m": 50, "weight_t": 1200}],
    "sections": {"x_m": [-50, 0, 50], "drafts_m": [0, 6], "areas_m2": [[0, 96]] * 3},
    "limits": [{"x_m": 1, "most_shear_t": 500, "most_bending_tm": 20000}],
}


def line(trip, count, size=20, weight_t=10, **more):
    """`trip` is two letters, such as "AC"."""
    return {
        "from": trip[0],
        "to": trip[1],
        "size": size,
        "weight_t": weight_t,
        "count": count,
    } | more


def scenario(*cargo, vessel=None, ports=3, planner=None, **tables):
    """Ports A, B, C and so on lie 100 km apart, going downstream."""
    raw = {
        "format": 1,
        "vessel": {"bays": 2, "rows": 2, "tiers": 2} | (vessel or {}),
        "planner": {"solver": "search", "effort": "low"} | (planner or {}),
        "calls": [{"port": PORTS[n], "km": 100 * (ports - n)} for n in range(ports)],
        "cargo": list(cargo),
    }
    return scenario_from(raw | tables, "test")


def service(name, ports, km=100, due_h=None, **more):
    """A ship of 8 TEU that makes 10 km/h. `ports` are letters, and lie `km` apart on no river."""
    calls = [{"port": port, "leg_km": km} for port in ports]
    calls[0] |= {"due_h": due_h} if due_h else {}
    vessel = {"bays": 1, "rows": 2, "tiers": 2, "speed_kmh": 10}
    return {"name": name, "vessel": vessel, "calls": calls} | more


def network(services, *cargo, **tables):
    """One week of bookings."""
    raw = {"services": services, "cargo": list(cargo), "network": {"weeks": 1}}
    return scenario_from(raw | {"planner": {"effort": "low"}} | tables, "test")


def feeder_and_trunk(*cargo, due_h=None, **tables):
    """A feeder from A to the hub B, and a trunk from B to C that starts at `due_h`."""
    return network([service("feeder", "AB"), service("trunk", "BC", due_h=due_h)], *cargo, **tables)


def at(bay, row, tier, to=1, weight_t=10, name=None, **more):
    """A box in a slot. An even bay makes it a 40 ft box."""
    box_id = name or f"{bay}-{row}-{tier}"
    return Stowed(Box(box_id, 20 if bay % 2 else 40, weight_t, 0, to, **more), bay, row, tier)


class RollsAll:
    """A policy for tests of the clock, which need no planner."""

    def __init__(self, settings, seed):
        pass

    def decide(self, situation):
        staying = tuple(s for s in situation.arrival if s.box.destination > situation.call)
        return Decision(staying, tuple(Rolled(box, "test") for box in situation.quay))


@st.composite
def vessels(draw):
    bays = draw(st.integers(1, 4))
    optional = {
        "stack_limit_t": st.integers(30, 90),
        "stack_height_m": st.sampled_from([3.0, 5.5, 8.0]),
        "plugs_per_stack": st.integers(0, 2),
        "side_difference_t": st.integers(15, 40),
        "trim_window_t": st.sampled_from([[0, 30], [-20, 20]]),
    }
    grid = {"bays": st.just(bays), "rows": st.integers(1, 5), "tiers": st.integers(1, 4)}
    vessel = draw(st.fixed_dictionaries(grid, optional=optional))
    if bays > 1 and draw(st.booleans()):
        vessel["profile"] = [{"bays": [1], "bay_length": 20, "rows": draw(st.integers(1, 3))}]
    return vessel


@st.composite
def cargo_lines(draw, ports, loop=False, noisy=True):
    trips = [a + b for a in PORTS[:ports] for b in PORTS[:ports] if a < b or (loop and a != b)]
    optional = {"high_cube": st.booleans(), "reefer": st.booleans(), "priority": st.integers(0, 2)}
    extras = st.fixed_dictionaries(
        {}, optional=optional | {"actual": st.integers(0, 9)} if noisy else {}
    )
    lines = st.tuples(
        st.sampled_from(trips),
        st.integers(0, 8),
        st.sampled_from([20, 40]),
        st.integers(3, 30),
        extras,
    )
    return [
        line(*fields, **more) for *fields, more in draw(st.lists(lines, min_size=1, max_size=10))
    ]
