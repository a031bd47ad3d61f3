import csv
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest
from pydifact.segmentcollection import Interchange

from tests.builders import at, line, scenario
from tests.cli.running import voyagesim
from tests.report.voyages import in_blocks
from voyagesim import load_scenario, save_record, simulate
from voyagesim.formats.export.baplie import bay_plan
from voyagesim.formats.export.tables import work_order
from voyagesim.formats.scenario.read import scenario_to_toml

NAMES = ["=1+1", "[red]", "A'B+C", "新码头?:"]


def sail(**tables):
    calls = [{"port": name, "km": 400 - 100 * n} for n, name in enumerate(NAMES)]
    cargo = [
        line(NAMES[::3], 4, weight_t=12.345, ids=NAMES),
        line(NAMES[:2], 1, size=40, high_cube=True, reefer=True),
        line(NAMES[1:3], 2, weight_t=2.3, empty=True),
        line(NAMES[2:], 1),
    ]
    return simulate(scenario(*cargo, vessel={"tiers": 3}, calls=calls, **tables))


@pytest.fixture(scope="module")
def record():
    return sail()


@pytest.fixture
def export(record, tmp_path):
    def export(name, *flags):
        save_record(record, tmp_path / "record.json")
        return voyagesim("export", tmp_path / "record.json", "--out", tmp_path / name, *flags)

    return export


@pytest.mark.parametrize("service", [None, {"cycles": 1}])
@pytest.mark.parametrize("number", range(3))
def test_a_departure_reads_back_as_the_next_arrival(tmp_path, number, service):
    record = sail(service=service)
    (tmp_path / "s.toml").write_text(scenario_to_toml(record.scenario), "utf-8")
    (tmp_path / "a.edi").write_text(bay_plan(record, number).text, "utf-8")
    rest = load_scenario(tmp_path / "s.toml", {"files.arrival": "a.edi"})
    facts = "id", "size", "weight_t", "high_cube", "reefer", "empty"
    assert {
        (*(getattr(box, fact) for fact in facts), box.destination, box.bay, box.row, box.tier)
        for box in rest.on_board
    } == {
        (*(getattr(box, fact) for fact in facts), NAMES[box.destination], *slot)
        for box, *slot in record.calls[number].stow
    }
    assert rest.calls[0].port == NAMES[number + 1 if service else min(number + 1, 2)]
    assert simulate(rest).kpis.violations == 0


@pytest.mark.filterwarnings("ignore::pydifact.exceptions.MissingImplementationWarning")
def test_pydifact_reads_our_baplie(record):
    text = bay_plan(record, 0).text
    (message,) = Interchange.from_str(text).get_messages()
    assert {s[1] for s in message.segments if s.tag == "EQD"} > set(NAMES)
    assert {s[1] for s in message.segments if s.tag == "LOC" and s[0] == "9"} == {"=1+1"}
    assert f"UNT+{len(message.segments) + 2}+" in text


def test_boxes_come_off_top_down_and_go_on_bottom_up(record):
    arrival = at(2, 1, 2, name="out"), at(2, 1, 4, to=3, name="over")
    departure = at(2, 1, 4, to=3, name="over"), at(2, 1, 2, to=3, name="in")
    calls = replace(record.calls[0], stow=arrival), replace(record.calls[1], stow=departure)
    assert [(move, s.box.id) for move, s in work_order(replace(record, calls=calls), 1)] == [
        ("restow off", "over"),
        ("discharge", "out"),
        ("load", "in"),
        ("restow on", "over"),
    ]


def shown(book):
    return [sheet for sheet in book if sheet.sheet_state == "visible"]


def test_names_stay_text_in_a_workbook(export, tmp_path):
    assert export("out.xlsx").status == 0
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [sheet.title for sheet in shown(book)] == [
        "KPIs",
        "Calls",
        "Moves",
        "Stow",
        "Rolled",
        "Transit",
        "Bay plans",
    ]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n", "d"}
    assert {cell.value for cell in cells} > set(NAMES)


def test_a_workbook_prints_one_page_wide_and_one_departure_to_a_page(export, tmp_path):
    export("out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    for sheet in shown(book):
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert (sheet.page_setup.fitToWidth or 1, sheet.page_setup.fitToHeight) == (1, 0)
        assert sheet.print_title_rows == (None if sheet.title == "Bay plans" else "$1:$1")
    plans = book["Bay plans"]
    tops = [0, *(page.id for page in plans.row_breaks.brk)]
    titles = [plans.cell(top + 1, 1).value.split(" · ")[0] for top in tops]
    assert titles == [f"Call {n}: leaving {port}" for n, port in enumerate(NAMES[:3], 1)]
    drawn = {cell.value for row in plans.iter_rows() for cell in row}
    assert {"RED 10.0\nB1-1\nH R", "ABC 2.3\nB2-1\ne", "P04 12.3\n=1+1"} <= drawn


def test_a_workbook_has_dates_and_speaks_chinese(export, tmp_path):
    export("out.xlsx", "--lang", "zh")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    titles = [sheet.title for sheet in shown(book)]
    titles += [cell.value for sheet in book.worksheets[:5] for cell in sheet[1]]
    assert [title for title in titles if title.isascii()] == []
    header, first, *_ = book.worksheets[1].values
    assert first[header.index("抵港")] == datetime(2026, 7, 1)


def test_names_stay_text_in_csv(export, tmp_path):
    assert export("all").status == 0
    assert len(list((tmp_path / "all").glob("departure-*.edi"))) == 3
    text = (tmp_path / "all" / "calls.csv").read_text("utf-8")
    assert text[0] == "\ufeff"
    assert [row["Port"] for row in csv.DictReader(text.splitlines())] == ["'=1+1", *NAMES[1:]]


@pytest.mark.parametrize(
    "arguments", [["a.edi"], ["a.pdf"], ["a.csv", "--call", 9], ["a.csv", "--table", "x"]]
)
def test_bad_requests_write_nothing(export, tmp_path, arguments):
    assert export(*arguments).status == 2
    assert not list(tmp_path.glob("a.*"))


def test_the_blocks_table_has_a_row_for_each_unit_and_port():
    assert in_blocks().table("blocks").iloc[:, 2:-1].to_numpy().tolist() == [
        [2, 2, 1, "02", "B", 2, 0],
        [2, 2, 2, "01", "B", 1, 1],
        [2, 2, 2, "01", "C", 1, 0],
        [6, 1, 1, "02 01", "C", 2, 0],
    ]
