"""BAPLIE as the SMDG manual has it, read and written."""

import re

import pytest
from pydifact.segmentcollection import Interchange

from tests.builders import RollsAll, line, scenario
from tests.formats.lists import read
from tests.formats.test_round_trip import SideBySide
from voyagesim import InputError, load_scenario, simulate
from voyagesim.formats.export.baplie import bay_plan
from voyagesim.formats.scenario.read import scenario_to_toml

CELL = "LOC+147+0020102::5'"
PORTS = "LOC+9+CNWHG'LOC+11+CNSHG'"


def plan(body, version="22"):
    text = f"UNH+1+BAPLIE:D:95B:UN:SMDG{version}'{body}"
    return f"UNB+UNOC:3+A+B+260101:0000+1'{text}UNT+{text.count(chr(39)) + 1}+1'"


def box(before="", code="42G1", after="", kg=9000):
    return f"{CELL}MEA+WT++KGM:{kg}'{before}{PORTS}EQD+CN++{code}+++5'{after}"


READ = {
    box("TMP+2+-18.0:CEL'"): {"reefer": True, "temperature_c": -18},
    box("TMP+2+041:FAH'"): {"temperature_c": 5},
    box("TMP+2+999:CEL'", "45R1"): {"reefer": False},
    box("RNG+4+CEL:-20:-18'"): {"reefer": True, "temperature_c": -19},
    box("TMP+2+02.0:CEL'RNG+4+CEL:0:8'"): {"temperature_c": 2},
    box("DIM+9+CMT:::351'DIM+7+INH::10'DIM+8+CMT::5'"): {
        "over_height_m": 3.51,
        "over_width_m": 0.254,
    },
    box(after="DGS+IMD+1+0336'"): {"imdg": "1", "un_number": "0336"},
    box(after="DGS+IMD+3:3379+1230+012:CEL+2+++++6.1'DGS+IMD+8+1789'"): {
        "imdg": "3",
        "imdg_subsidiary": ("6.1", "8"),
    },
    box(code=""): {"size": 40, "iso_type": None},
    box(code="4999"): {"size": 40, "high_cube": False},
    box(code="45UT"): {"iso_type": "45UT", "high_cube": True},
    box(code="45RF"): {"iso_type": "45R1"},
    box(code="42P3", kg=5000) + box(code="42P3", kg=4000): {"weight_t": 9},
    box(code="4651", kg=5000) + box(code="4651", kg=4000): {"weight_t": 9},
    box() + "LOC+147+0020104::5'FTX+AAA+++KEEP FREE'MEA+WT++KGM:0'RFF+BM:1'": {"weight_t": 9},
    f"{CELL}MEA+WT++LBR:20000'{PORTS}RFF+BM:1'": {"size": 40, "weight_t": 9.071847},
}


@pytest.mark.parametrize("body", READ)
def test_what_a_cell_may_say(tmp_path, body):
    (found,) = read(tmp_path, plan(body)).lines
    assert {name: getattr(found.kind, name) for name in READ[body]} == READ[body]


def test_version_3_weighs_each_unit_of_a_cell(tmp_path):
    unit = f"EQD+CN++42P3+++4'MEA+AAE+AET+KGM:4000'{PORTS}"
    (found,) = read(tmp_path, plan(CELL + 2 * unit, "31")).lines
    assert (found.kind.weight_t, found.kind.empty) == (8, True)


def test_two_whole_boxes_do_not_become_one(tmp_path):
    assert len(read(tmp_path, plan(2 * box())).lines) == 2
    with pytest.raises(InputError, match="belongs to no cell"):
        read(tmp_path, plan(box() + box().removeprefix(CELL)))


def test_the_header_is_read_in_its_declared_character_set(tmp_path, caplog):
    header = "TDT+20+1+++X+++AB:103:ZZZ:ÅÖÆ'DTM+133:2602030405:201'DTM+136:1700200700:201'"
    cargo = read(tmp_path, plan(header + box()).encode("latin-1"))
    assert (cargo.ship, str(cargo.departure_time)) == ("ÅÖÆ", "2026-02-03 04:05:00")
    assert not caplog.records


EDI = {"sender": "line", "recipient": "WHT", "carrier": "ABC", "voyage": "2609E"}
RIVER = [{"port": "Wuhan"}, {"port": "Nanjing"}, {"port": "Shanghai"}]


def written(*cargo, number=0, policy=SideBySide, **tables):
    cargo = [line(("Wuhan", "Shanghai"), 1, **more) for more in cargo]
    tables = {"calls": RIVER, "edi": EDI, "vessel": {"rows": 4, "name": "Jiang Yun"}} | tables
    return bay_plan(simulate(scenario(*cargo, **tables), policy=policy), number)


def test_a_message_says_what_the_scenario_says():
    special = {"iso_type": "22R1", "temperature_c": 4.5, "imdg": "3(6.1)", "un_number": "1230"}
    text, caveats = written(
        special | {"ids": ["SYNU0000011"], "vgm": True}, edi=EDI | {"imo_number": 9123456}
    )
    lines = [re.sub("[0-9A-F]{14}", "REF", each) for each in text.split("'\n")]
    assert lines[0].startswith("UNB+UNOA:2+LINE+WHT+260701:")
    assert lines[4] == "TDT+20+2609E+++ABC:172:ZZZ+++9123456:146:11:JIANG YUN"
    assert lines[10:] == [
        *("LOC+147+0010102::5", "MEA+VGM++KGM:10000", "TMP+2+04.5:CEL", "LOC+9+CNWHG:139:6"),
        *("LOC+11+CNSHG:139:6", "RFF+BM:1", "EQD+CN+SYNU0000011+22R1+++5", "NAD+CA+ABC:172:ZZZ"),
        *("DGS+IMD+3+1230+++++++6.1", "UNT+19+REF", "UNZ+1+REF", ""),
    ]
    assert caveats == ()


def test_a_label_is_no_box_number_and_a_drawn_weight_is_no_vgm():
    text, caveats = written({"vgm": True}, uncertainty={"weight_cv": 0.1})
    assert "RFF+ZZZ:B1-1'\nEQD+CN++22G1" in text
    assert "VGM" not in text
    assert "no number" in caveats[0]


def test_each_interchange_has_its_own_reference():
    texts = [written({}), written({}), written({}, number=1), written({"weight_t": 11})]
    references = [re.search(r"UNZ\+1\+(\w{1,14})'", text)[1] for text, _ in texts]
    assert [references.index(reference) for reference in references] == [0, 0, 2, 3]


def test_each_cycle_has_the_next_voyage_number():
    assert "TDT+20+2610E+" in written(number=3, service={"cycles": 2}, policy=RollsAll).text


def test_a_box_on_board_at_the_start_has_its_load_port():
    aboard = {"id": "A", "size": 20, "weight_t": 9, "bay": 1, "row": 1, "tier": 2, "to": "Nanjing"}
    assert "LOC+9+CNYCG:139:6" in written(on_board=[aboard | {"from": "Yichang"}]).text
    assert "Wuhan stands for the load port" in written(on_board=[aboard]).caveats[0]


@pytest.mark.filterwarnings("ignore::pydifact.exceptions.MissingImplementationWarning")
def test_long_names_are_cut_to_their_fields_and_still_read_back(tmp_path):
    far = "The far+away terminal's berth number nine"
    calls = [{"port": port, "km": km} for port, km in (("A", 300), ("B", 200), (far, 100))]
    cargo = line(("A", far), 1, ids=["N" * 18])
    sailed = scenario(cargo, calls=calls, vessel={"name": "?" * 50}, edi={"ports": {"B": "XXBBB"}})
    text = bay_plan(simulate(sailed, policy=SideBySide), 0).text
    (message,) = Interchange.from_str(text).get_messages()
    assert message.get_segment("TDT")[7][3] == "?" * 35
    assert message.get_segment("EQD")[1] == ""
    places = {segment[0]: segment[1] for segment in message.get_segments("LOC")}
    assert (places["61"], places["11"]) == (["XXBBB", "139", "6"], far.upper()[:25].strip())
    (tmp_path / "s.toml").write_text(scenario_to_toml(sailed), "utf-8")
    (tmp_path / "a.edi").write_text(text, "utf-8")
    rest = load_scenario(tmp_path / "s.toml", {"files.arrival": "a.edi"})
    assert (rest.calls[0].port, rest.on_board[0].destination) == ("B", far)


@pytest.mark.parametrize(
    ("number", "syntax", "as_written"), [("A*B", "A:2", "A*B"), ("箱*", "Y:4", "箱?*")]
)
def test_the_separators_of_the_declared_syntax_are_released(number, syntax, as_written):
    text = written({"ids": [number]}).text
    assert text.startswith(f"UNB+UNO{syntax}+")
    assert f"EQD+CN+{as_written}+" in text
