import pytest

from tests.builders import line, scenario
from voyagesim import InputError
from voyagesim.model.vessel import Vessel
from voyagesim.planning.granularity import levels, unit_widths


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


def test_cargo_takes_the_shortest_ride_past_a_port_called_twice():
    calls = [{"port": port, "km": km} for port, km in zip("ABCB", (2, 1, 0, 1), strict=True)]
    loop = scenario(line("BC", 1), line("BA", 1), line("CA", 1), calls=calls, service={})
    assert loop.arcs == ((1, 2), (3, 4), (2, 4))


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"service": {"cycles": 10_000}}, "calls come to 30,000"),
        ({"vessel": {"speed_kmh": 3}, "service": {}}, "makes no way from C to A"),
        ({"vessel": {"preset": "gorge-320"}}, "did you mean 'gorges-320'"),
        ({"calls": [{"port": "Wuhan"}, {"port": "Nanjng"}]}, "did you mean 'Nanjing'"),
        (
            {"river": {"closures": [{"name": "Fog", "from_km": 0, "to_km": 1, "hours": 1}]}},
            "needs a time",
        ),
        (
            {
                "on_board": [
                    {"id": "X", "to": "B", "size": 20, "weight_t": 5, "bay": 1, "row": 1, "tier": 4}
                ]
            },
            "no box beneath",
        ),
    ],
)
def test_a_scenario_that_cannot_be_sailed_is_refused(tables, message):
    with pytest.raises(InputError, match=message):
        scenario(**tables)


def test_the_built_in_river_is_changed_by_name():
    calls = [{"port": "重庆"}, {"port": "cnwhg"}]
    river = {"locks": [{"name": "Three Gorges locks", "wait_h": 5}], "bridges": []}
    built = scenario(line(("Chongqing", "武汉港"), 1), calls=calls, river=river)
    assert [call.km for call in built.calls] == [2300, 1010]
    assert [(lock.km, lock.wait_h) for lock in built.river.locks] == [(1677, 2), (1715, 5)]
    assert built.river.bridges == ()
    assert built.arcs == ((0, 1),)
