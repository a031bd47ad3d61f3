"""Figures that are read from a file or written to one, on cases to check by eye."""

from dataclasses import fields, replace
from datetime import datetime

import pytest

from tests.builders import line, scenario
from tests.formats.lists import EDI, read
from tests.report.voyages import InRows
from voyagesim import Box, load_record, load_scenario, save_record, simulate
from voyagesim.formats.cargo.lines import Kind
from voyagesim.formats.cargo.read import InMemory, read_cargo
from voyagesim.formats.cargo.summary import summary
from voyagesim.formats.export import facts
from voyagesim.formats.export.baplie import bay_plan
from voyagesim.formats.export.tables import TABLES
from voyagesim.formats.scenario.read import with_overrides
from voyagesim.model.cargo.box import BoxKind
from voyagesim.model.cargo.goods import DangerousItem
from voyagesim.model.cargo.stow import Rolled
from voyagesim.model.route import Ride
from voyagesim.simulation.navigation.expected import Times

SHIP = {"bays": 2, "rows": 2, "tiers": 2}
PORTS = [{"port": "Wuhan"}, {"port": "Nanjing"}, {"port": "Shanghai"}]


@pytest.fixture(scope="module")
def record():
    cargo = line("AC", 2, freight=900), line("BC", 1, freight=500)
    return simulate(scenario(*cargo, start_date="2026-03-01"), policy=InRows)


def with_first_call(record, **changes):
    return replace(record, calls=(replace(record.calls[0], **changes), *record.calls[1:]))


def column(record, name):
    table = TABLES["calls"]
    return [row[table.header.index(name)] for row in table.rows(record, range(3))]


def test_pounds_become_tonnes(tmp_path):
    cargo = read(tmp_path, "POD,Type,Weight (lb)\nNanjing,20GP,22046\n")
    assert cargo.lines[0].kind.weight_t == pytest.approx(10, abs=0.001)


def test_a_number_in_a_frame_keeps_every_digit():
    rows = [["POD", "Type", "Weight (t)"], ["Nanjing", "20GP", 12.345]]
    assert read_cargo(InMemory("a frame", rows)).lines[0].kind.weight_t == 12.345


def test_a_summary_counts_every_box_of_a_line(tmp_path):
    found = summary(read(tmp_path, "POD,Type,Qty,Weight (t),Freight\nNanjing,40GP,3,10,500\n"))
    assert [found[key] for key in ("boxes", "teu", "weight_t", "freight")] == [3, 6, 30, 1500]


def test_a_booking_level_rounds_to_the_nearest_box_and_carries_the_rest():
    booked = scenario(*[line("AC", 1)] * 3)
    scaled = with_overrides(booked, {"booking_level": 1.3})  # 1.3, 2.6 and 3.9 boxes so far
    assert [each.count for each in scaled.cargo] == [1, 2, 1]


def test_due_times_count_from_the_call_that_a_bay_plan_reaches(tmp_path):
    (path := tmp_path / "plan.edi").write_text(EDI)
    ports = [{"port": "Yichang"}, *PORTS]
    calls = [port | {"due_h": h} for port, h in zip(ports, (0, 30, 70, 100), strict=True)]
    files = {"arrival": str(path), "arrival_at": "Wuhan"}
    rest = load_scenario({"calls": calls, "vessel": SHIP, "files": files})
    assert [call.due_h for call in rest.calls] == [0, 40, 70]


def test_an_unbooked_box_earns_the_mean_over_boxes_and_not_over_lines(tmp_path):
    (path := tmp_path / "gate.csv").write_text("POL,POD,Type,VGM\nWuhan,Nanjing,20GP,9\n")
    trip = "Wuhan", "Nanjing"
    cargo = [line(trip, 3, freight=400), line(trip, 1, freight=800)]
    tables = {"calls": PORTS, "vessel": SHIP, "cargo": cargo, "files": {"actual": str(path)}}
    assert [each.freight for each in load_scenario(tables).cargo if each.actual] == [500]


def test_a_call_earns_only_by_the_boxes_that_it_loads(record):
    assert column(record, "Revenue") == [1800, 500, 0]


def test_a_rolled_40_ft_box_is_two_teu(record):
    rolled = (Rolled(Box("X", 40, 10, 0, 2), "no free slot"),)
    assert column(with_first_call(record, rolled=rolled), "Rolled TEU") == [2, 0, 0]


def test_exports_give_arrival_and_departure_to_the_nearest_minute(record, monkeypatch):
    times = Times(1.004, 1.004, 2.496, 1, 2)  # 01:00:14 and 02:29:46
    monkeypatch.setattr(facts, "expected_times", lambda record: [times] * len(record.calls))
    assert column(record, "Arrive")[0] == datetime(2026, 3, 1, 1, 0)
    assert column(record, "Depart")[0] == datetime(2026, 3, 1, 2, 30)
    assert "DTM+178:2603010100:201'\nDTM+133:2603010230:201'" in bay_plan(record, 0).text


def test_a_cargo_file_has_every_field_that_a_scenario_gives_a_box():
    assert Kind._fields == tuple(BoxKind.model_fields)


def test_a_record_keeps_every_field_of_a_box(record, tmp_path):
    box = Box(
        *("X", 40, 10, 0, 2, True, True, True, 2, 1, "45R1", -18, "3", ("8",), "1263"),
        *(0.5, 0.25, 900, (2, 1, 2), True, 12.5),
        (DangerousItem("3", "1263", (), 12.5), DangerousItem("8")),
        *((Ride(1, 0, 2),), 1),
        *("ABC", "WH001", "S1", ("GDS+77",)),
    )
    assert all(getattr(box, field.name) != field.default for field in fields(Box))
    save_record(with_first_call(record, rolled=(Rolled(box, "why"),)), tmp_path / "r.json")
    assert load_record(tmp_path / "r.json").calls[0].rolled[0].box == box
