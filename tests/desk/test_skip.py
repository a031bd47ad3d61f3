import pytest

from tests.builders import line, scenario
from voyagesim import InputError, load_record, replay, save_record, simulate
from voyagesim.desk.skip import skip

ON_BOARD = {"id": "X", "size": 40, "weight_t": 9, "bay": 2, "row": 1, "tier": 2}


def trips(lines):
    return [booking.origin + booking.destination for booking in lines]


def four_ports(**tables):
    return scenario(line("AB", 1), line("AD", 2), line("BC", 3), line("BD", 4), ports=4, **tables)


def test_a_skipped_ports_cargo_is_listed_as_not_served(tmp_path):
    record = simulate(skip(four_ports(), "b"))
    assert [call.port for call in record.calls] == ["A", "C", "D"]
    assert record.kpis.carried_teu == 2
    save_record(record, tmp_path / "r.json")
    stored = load_record(tmp_path / "r.json")
    assert trips(stored.scenario.skipped[0].not_served) == ["AB", "BC", "BD"]
    assert replay(stored).differences == ()


def test_another_port_takes_the_cargo_that_it_can():
    rest = skip(four_ports(), "B", send_to="C")
    assert trips(rest.cargo) == ["AC", "AD", "CD"]
    assert trips(rest.skipped[0].diverted) == ["AB", "BD"]
    assert trips(rest.skipped[0].not_served) == ["BC"]


@pytest.mark.parametrize(
    ("port", "send_to", "landed"),
    [("A", None, "B"), ("B", None, "C"), ("D", None, "C"), ("B", "D", "D")],
)
def test_a_box_on_board_is_still_delivered(port, send_to, landed):
    record = simulate(skip(four_ports(on_board=[ON_BOARD | {"to": port}]), port, send_to))
    gone = next(call for call in record.calls if "X" not in {s.box.id for s in call.stow})
    assert (gone.port, record.kpis.violations) == (landed, 0)


def test_a_rotation_turns_at_the_port_before():
    calls = [{"port": port, "km": km} for port, km in zip("ABCB", (3, 2, 1, 2), strict=True)]
    loop = scenario(line("BA", 1), line("CA", 1), calls=calls, service={})
    assert [call.port for call in skip(loop, "C").loop] == ["A", "B"]
    assert [call.port for call in skip(loop, "A").loop] == ["B", "C"]


@pytest.mark.parametrize(
    ("ports", "arguments", "cause"),
    [(3, ["X"], "'X' is not called"), (3, ["B", "B"], "'B' is not called"), (2, ["A"], "only one")],
)
def test_what_cannot_be_skipped(ports, arguments, cause):
    with pytest.raises(InputError, match=cause):
        skip(scenario(ports=ports), *arguments)


def test_diverted_cargo_keeps_the_freight_of_its_booked_trip():
    rest = skip(scenario(line("AB", 1), tariff=[{"per_km": 1}]), "B", send_to="C")
    assert rest.freight_of(rest.cargo[0]) == 100


def test_a_skipped_port_has_no_surge():
    surges = [{"port": port, "chance": 1, "factor": 2} for port in "AB"]
    rest = skip(four_ports(uncertainty={"surges": surges}), "B")
    assert [surge.port for surge in rest.uncertainty.surges] == ["A"]
