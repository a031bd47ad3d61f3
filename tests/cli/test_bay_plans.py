"""A bay plan that goes in comes out the same: through init --from, run and export."""

import json
import re
import shutil
from pathlib import Path

import pytest

from tests.cli.running import json_of, voyagesim
from voyagesim import InputError, check, draft_scenario, load_record, load_scenario, replay

QUICK = "--solver", "search", "--effort", "low"
DECKED = "--set", "vessel.deck=[{ hold_top = 4, first_tier = 80 }]"  # grid.toml then has 02, 04, 80


@pytest.fixture(autouse=True)
def _among_the_cases(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parents[1] / "cases" / "files", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def written(*run):
    """The BAPLIE of a voyage's first departure."""
    json_of("run", *run, *QUICK, "--out", "r.json")
    assert voyagesim("export", "r.json", "--call", 1, "--out", "out.edi").status == 0
    return Path("out.edi").read_text()


def drafted(name):
    ended = voyagesim("init", "s.toml", "--from", name)
    assert ended.status == 0, ended.err
    return written("s.toml")


def cells(text):
    """Each cell's segments, without the names of code lists."""
    text = re.sub(r":139:6|:172:\w+|::5|\n", "", text).partition("UNT+")[0]
    return dict(cell.split("'", 1) for cell in text.split("LOC+147+")[1:])


def plan(slots, port="CNSHG"):
    boxes = (
        f"LOC+147+{slot}::5'MEA+WT++KGM:9000'LOC+9+CNWHG'LOC+11+{port}'RFF+BM:1'"
        f"EQD+CN+N{slot}+{22 if int(slot[:3]) % 2 else 42}G1+++5'NAD+CA+AAA:172:20'"
        for slot in slots.split()
    )
    heading = Path("circle.edi").read_text().partition("LOC+147")[0]
    Path("plan.edi").write_text(f"{heading}{''.join(boxes)}UNT+{7 * len(slots.split()) + 8}+1'")
    return "plan.edi"


def test_the_slots_operators_date_voyage_and_call_sign_come_back():
    text = drafted("circle.edi")
    assert cells(text) == cells(Path("circle.edi").read_text())
    assert "TDT+20+77E+++ABC:172:ZZZ+++BZZ7:103:ZZZ:TEST BARGE 7'" in text
    assert "DTM+133:260210" in text
    assert text.partition("'")[0].split("+")[10] == "ABC"  # the carrier, in UNB


def test_a_scenario_takes_from_the_heading_only_what_it_lacks():
    text = written("grid.toml", "--arrival", "circle.edi")
    assert "0020182" in cells(text)
    assert "+77E+" in text and "DTM+133:260210" in text
    own = "--set", "edi.voyage=9W", "--set", "start_date=2026-08-03"
    text = written("grid.toml", "--arrival", "circle.edi", *own)
    assert "+9W+" in text and "DTM+133:260803" in text and "BZZ7" in text


def test_twenties_stay_on_deck_over_forties():
    assert cells(drafted("deck-20s.edi")) == cells(Path("deck-20s.edi").read_text())
    found = json.loads(Path("r.json").read_text())
    assert (found["arrival"]["boxes"], found["arrival"]["weight_t"]) == (4, 60)
    stow = found["calls"][0]["stow"]
    assert {(box["slot"], box["tier"]) for box in stow if box["size"] == 20} == {
        ("0010182", 4),
        ("0030182", 4),
    }
    assert replay(load_record("r.json")).differences == ()


@pytest.mark.parametrize(
    "slots",
    [
        "0020102 0020172 0020174",
        "0020180 0020182 0020282 0060184",  # no hold, and decks that begin at three tiers
        "0020102 0020104 0020182 0020282 0020304 0020382",  # an empty hold and a stepped one
        "0020102 0020182 0060102 0060104 0060106 0060180 0060202 0060280",
        "0010102 0020182 0030202 0030282",  # half a hold
        "0020102 0010182 0030182 0020184",
    ],
)
def test_any_shape_of_hold_and_deck_keeps_its_slots(slots):
    assert cells(drafted(plan(slots))) == cells(Path("plan.edi").read_text())


def test_a_ship_with_a_deck_keeps_deck_cargo_over_a_hold_that_is_not_full():
    name = plan("0020102 0010180 0020280 0060102")
    assert cells(written("grid.toml", "--arrival", name, *DECKED)) == cells(Path(name).read_text())
    stow = json.loads(Path("r.json").read_text())["calls"][0]["stow"]
    assert {box["tier"] for box in stow if box["slot"].endswith("80")} == {6}  # its true height


@pytest.mark.parametrize("slot", ["0020106", "0020182", "0020178"])
def test_a_tier_that_the_ship_lacks_is_named_as_it_was_written(slot):
    ended = voyagesim("check", "grid.toml", "--stow", plan(slot), *DECKED, "--json")
    assert json.loads(ended.out)["violations"] == [f"N{slot} is in {slot}, which is no slot for it"]


def test_a_pin_on_deck_is_obeyed_drawn_and_named():
    rows = "POL,POD,Type,Qty,Weight (t),Slot\nWuhan,Nanjing,40GP,2,20,\nWuhan,Nanjing,40GP,1,9,{}"
    Path("list.csv").write_text(rows.format("0060380"))
    run = "grid.toml", "--forecast", "list.csv", *DECKED
    assert list(cells(written(*run))) == ["0060302", "0060304", "0060380"]
    assert re.search(r"\n80 .*\n04 .*\n02 ", voyagesim("replay", "r.json", "--bays").out)
    closed = "--set", "vessel.closed=[{ bay = 6, tier = 80 }]"
    assert "is in 0060380, which is no slot" in voyagesim("run", *run, *closed).err
    assert draft_scenario("s.toml", "list.csv").vessel.deck[0].first_tier == 80


def test_each_dangerous_item_keeps_its_own_number():
    assert "DGS+IMD+8'\nDGS+IMD+3+1263'" in written("grid.toml", "--forecast", "dg-pair.edi")


def test_a_load_list_with_no_slots_drafts_bookings():
    cargo = draft_scenario("s.toml", "v3-load-list.edi").cargo
    assert [(line.count, line.weight_t) for line in cargo] == [(1, 18), (1, 14)]


@pytest.mark.parametrize("code", ["KRPUS", "CNSHA"])
def test_a_port_keeps_its_code(code):
    assert f"LOC+11+{code}:139:6'" in drafted(plan("0020102", code))


def test_a_city_with_its_terminal_is_that_port():
    calls = draft_scenario("s.toml", "terminals.csv").calls
    assert [(call.port, call.km) for call in calls] == [
        *(("重庆", 2300), ("宜昌", 1669), ("武汉", 1010), ("外高桥", -10))
    ]


@pytest.mark.parametrize(
    ("name", "port"),
    [
        *(("九江城西港区", "Jiujiang"), ("南京港龙潭", "Nanjing"), ("江苏南京港", "Nanjing")),
        *(("Port of Nanjing", "Nanjing"), ("Nanjing (Longtan)", "Nanjing")),
        *(("上海外高桥", "Shanghai"), ("南京-上海", None), ("长沙市", None), ("Nanjinger", None)),
    ],
)
def test_a_terminal_is_found_among_the_calls(name, port):
    Path("list.csv").write_text(f"POL,POD,Type,Qty,Weight\nWuhan,{name},20GP,1,9", "utf-8")
    if port:
        assert (
            load_scenario("grid.toml", {"files.forecast": "list.csv"}).cargo[0].destination == port
        )
    else:
        with pytest.raises(InputError, match="is not called"):
            load_scenario("grid.toml", {"files.forecast": "list.csv"})


def test_two_terminals_of_one_city_stay_two_calls():
    calls = [{"port": "重庆寸滩", "km": 2320}, {"port": "重庆果园"}, {"port": "宜昌"}]
    found = load_scenario("grid.toml", {"calls": calls}).calls
    assert [(call.port, call.km) for call in found[:2]] == [("重庆寸滩", 2320), ("重庆果园", 2300)]


def test_leaving_chooses_a_departure_of_an_exported_workbook():
    written("grid.toml", "--arrival", "circle.edi")  # whose first call is Jiujiang
    voyagesim("export", "r.json", "--out", "plan.xlsx", "--lang", "zh")
    command = "check", "grid.toml", "--stow", "plan.xlsx"
    assert "--leaving PORT or --set files.call=N" in voyagesim(*command).err
    for choice in ("--leaving", "Nanjing"), ("--set", "files.call=2"):
        found = json_of(*command, *choice)
        assert (found["leaving"], found["boxes"]) == ("Nanjing", 3)


def test_a_stow_with_no_boxes_gets_a_remark(caplog):
    Path("stow.csv").write_text("Container No,POL,POD,Type,Weight (t),Slot\n")
    assert check("grid.toml", "stow.csv").violations == ()
    assert "holds no boxes" in caplog.text
