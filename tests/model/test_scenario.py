import pytest

from tests.builders import line, scenario
from voyagesim import InputError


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


def test_the_booking_level_scales_lines_too_small_to_grow_alone():
    booked = scenario(*[line("AB", 1)] * 4, line("AC", 4, actual=8), booking_level=1.25)
    assert [(c.count, c.actual) for c in booked.cargo] == [
        (1, None),
        (2, None),
        (1, None),
        (1, None),
        (5, 10),
    ]


def test_settings_may_be_in_any_letter_case():
    assert scenario(planner={"mixing": "Ordered "}).planner.mixing == "ordered"


def test_a_twenty_cannot_start_on_a_forty():
    forty = {"id": "X", "to": "B", "size": 40, "weight_t": 5, "bay": 2, "row": 1, "tier": 2}
    with pytest.raises(InputError, match="only a 40 ft one"):
        scenario(on_board=[forty, forty | {"id": "Y", "size": 20, "bay": 1, "tier": 4}])
