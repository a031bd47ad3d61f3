"""A network through every command: read, stored, exported, studied or refused."""

import json

import openpyxl
import pytest

from tests.builders import feeder_and_trunk, line, network, service
from tests.cli.running import json_of, voyagesim
from voyagesim import InputError, design, load_record, load_scenario, load_stress, simulate, stress
from voyagesim.formats.scenario.read import scenario_to_toml

CARGO = line("AC", 4, freight=900), line("AB", 2, freight=300)
MARKET = {
    "network": {"weeks": 2},
    "uncertainty": {"demand_cv": 0.3},
    "costs": {"ship_per_day": 10, "per_move": 20},
}
ON_THE_RIVER = """
format = 1
cargo = [{ from = "重庆", to = "ningbo", size = 20, weight_t = 9, count = 2 }]
ports = [{ name = "CNYSA", transfer_h = 3 }]
network = { weeks = 1 }

[[services]]
name = "river"
vessel = { preset = "river-100" }
calls = [{ port = "Chongqing" }, { port = "Yangshan" }]
ships = 4

[[services]]
name = "sea"
vessel = { bays = 1, rows = 2, tiers = 1 }
calls = [{ port = "洋山", leg_km = 150 }, { port = "Ningbo", leg_km = 150 }]
"""


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    trunk = service("trunk", "BC") | {"vessel": {"bays": 3, "rows": 3, "tiers": 1}}
    cases = {
        "hub": network([service("feeder", "AB"), trunk], *CARGO, **MARKET),
        "direct": network([service("direct", "ABC")], *CARGO, **MARKET),
    }
    for name, case in cases.items():
        (tmp_path / f"{name}.toml").write_text(scenario_to_toml(case), "utf-8")
    (tmp_path / "river.toml").write_text(ON_THE_RIVER, "utf-8")
    return tmp_path


def test_ports_are_known_by_any_name_and_a_river_meets_the_sea(files):
    case = load_scenario("river.toml")
    assert [call.port for call in case.loop] == ["Chongqing", "Yangshan", "Ningbo"]
    assert case.port("Yangshan").transfer_h == 3
    kpis = json_of("run", "river.toml", "--policy", "greedy")["kpis"]
    assert (kpis["transhipped_teu"], kpis["violations"]) == (2, 0)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("cargo.1.to=Z", "[[cargo]] 1, to: 'Z' is not a call; choose from A, B, C"),
        ("services.2.calls.1.port=D", "[[cargo]] 1: no service joins A to C"),
        ("services.2.vessel.stack_limit_t=5", "no ship from A to C carries a 20 ft box of 10 t"),
        ("services.2.name=feeder", "'feeder' is listed twice"),
        ("services.2.calls.1.leg_km=5000", "'trunk' cannot keep its interval of 7 days"),
        ("services.2.calls.2.cranes=0", "services.2.calls.2.cranes: 0 cannot be used"),
        ("vessel.tiers=3", "give it under [[services]]"),
        ("cargo.1.to=A", "from A to the same port"),
    ],
)
def test_a_faulty_network_gets_one_clear_message(files, change, message):
    ended = voyagesim("run", "hub.toml", "--set", change)
    assert (ended.status, ended.out) == (2, "")
    assert message in " ".join(ended.err.split())


def test_a_fault_in_a_file_names_its_service_and_its_call(files):
    (files / "river.toml").write_text(
        ON_THE_RIVER.replace('"Ningbo", leg', '"Ningbo", lag'), "utf-8"
    )
    with pytest.raises(
        InputError, match=r"\[\[services]] 2, \[\[calls]] 2, port: 'Ningbo'.*leg_km"
    ):
        load_scenario("river.toml")


def test_a_service_that_its_cargo_slows_down_is_named(caplog):
    slow = service("slow", "AB", interval_days=3)
    slow["calls"][0] |= {"cranes": 1, "moves_per_hour": 0.1}
    simulate(network([slow], line("AB", 8), line("BA", 8)))
    assert "in this run, service 'slow' cannot keep its interval" in caplog.text


@pytest.mark.parametrize(
    "arguments",
    [
        ("plan", "hub.toml"),
        ("check", "hub.toml"),
        ("run", "hub.toml", "--skip", "B"),
        ("run", "hub.toml", "--keep", "direct.toml"),
        ("run", "hub.toml", "--arrival", "direct.toml"),
        ("design", "hub.toml", "--service", "trunk", "--skip", "B"),
    ],
)
def test_what_is_for_one_service_is_refused_in_a_sentence(files, arguments):
    ended = voyagesim(*arguments)
    assert ended.status == 2
    assert "is for one service" in " ".join(ended.err.split())


def test_a_record_is_stored_replayed_and_exported(files):
    stored = json_of("run", "hub.toml", "--out", "r.json")
    assert (
        {call["service"] for call in stored["calls"]}
        == set(stored["services"])
        == {"feeder", "trunk"}
    )
    assert load_record("r.json") == simulate("hub.toml")
    assert json_of("replay", "r.json") == stored
    assert "transhipped" in voyagesim("replay", "r.json").out
    for out in "r.xlsx", "folder":
        assert voyagesim("export", "r.json", "--out", out).status == 0
    assert voyagesim("report", "r.json", "--papers", "--out", "papers.html").status == 0
    sheets = openpyxl.load_workbook("r.xlsx", read_only=True).sheetnames
    assert {"Services", "Journeys", "Hub stock", "Bay plans 1", "Bay plans 2"} <= set(sheets)
    assert "LOC+83+" in (files / "folder/departure-01.edi").read_text()
    journeys = load_record("r.json").table("journeys")
    assert len(journeys) == stored["kpis"]["offered_teu"]
    assert set(journeys["Services"].dropna()) == {"feeder", "feeder > trunk"}


def test_one_service_has_no_keys_of_a_network():
    stored = json_of("run", "overbooked", "--policy", "greedy")
    keys = {*stored, *stored["kpis"], *stored["calls"][0], *stored["scenario"]}
    assert keys.isdisjoint({"services", "paths", "delivered_teu", "service", "missed", "network"})


@pytest.mark.parametrize(
    ("edit", "status", "message"),
    [
        (lambda d: d["calls"][0].update(service="trunk"), 2, "not those of its services"),
        (lambda d: d["calls"][0]["offered"][-1].update(onward=[[7, 0, 1]]), 2, "no service makes"),
        (lambda d: d["paths"][0].update(line=9), 2, "no path of its scenario"),
        (lambda d: d["services"]["trunk"].update(revenue=1), 1, "service 'trunk' differ"),
        (lambda d: d["scenario"].update(ports=[{"name": "B", "transfer_h": 200}]), 1, "differs"),
    ],
)
def test_an_edited_record_is_refused_or_differs(files, edit, status, message):
    stored = json_of("run", "hub.toml")
    edit(stored)
    (files / "r.json").write_text(json.dumps(stored))
    ended = voyagesim("replay", "r.json")
    assert ended.status == status
    assert message in " ".join((ended.out + ended.err).split())


def test_stress_compares_files_on_the_same_bookings_and_names_the_better(files):
    ended = voyagesim(
        "stress", "hub.toml", "direct.toml", "--runs", 5, "--workers", 1, "--out", "s.json"
    )
    assert "direct is better than hub" in " ".join(ended.out.split())
    assert "differ" not in ended.err
    study = load_stress("s.json")
    offered = study.table("runs").pivot(index="seed", columns="scenario", values="offered_teu")
    assert offered["hub"].equals(offered["direct"]) and offered["hub"].nunique() > 1
    [verdict] = study.verdicts
    assert (verdict.best, verdict.measure, verdict.wins) == (1, "profit_per_week", 5)
    assert voyagesim("report", "s.json").status == 0


def test_a_lead_that_may_be_luck_is_not_called_clear(files):
    study = stress(["hub.toml", "direct.toml"], runs=1, sweep={"booking_level": [0.5, 1]})
    assert [(v.best, v.second, v.is_clear) for v in study.verdicts] == [
        (1, 0, False),
        (3, 2, False),
    ]
    assert [summary.against for summary in study.summary] == [None, 0, None, 2]


def test_files_on_other_markets_are_compared_with_a_warning(caplog):
    stress([feeder_and_trunk(line("AC", boxes)) for boxes in (1, 2)], runs=1)
    assert "differ in their cargo" in caplog.text


def test_design_varies_one_service_on_one_market(files):
    choices = "--ships", "1,2", "--speed", "1,10", "--runs", 2, "--workers", 1
    found = json_of("design", "hub.toml", "--service", "Trunk", *choices, "--html", "d.html")
    ranking = [(o["ships"], o["speed_kmh"], o["keeps_timetable"]) for o in found["options"]]
    assert (ranking[0], set(ranking[1:3])) == ((1, 10, True), {(2, 1, True), (2, 10, True)})
    assert ranking[-1] == (1, 1, False) and "give it 2 ships" in found["options"][-1]["dropped"]
    one, two, *_ = found["options"]
    assert one["offered_teu_per_year"] == two["offered_teu_per_year"]
    assert one["profit_per_year"] - two["profit_per_year"] == pytest.approx(365 * 10)
    with pytest.raises(InputError, match="add --service and one of feeder, trunk"):
        design("hub.toml")
