"""What a box carries for others: its papers, its dangerous items and its other segments."""

import pytest

from tests.builders import line, scenario
from tests.formats.lists import read
from tests.formats.test_baplie import CELL, PORTS, box, plan
from tests.formats.test_round_trip import SideBySide
from voyagesim import InputError, load_record, load_scenario, save_record, simulate
from voyagesim.formats.edifact.extras import with_extras
from voyagesim.formats.edifact.syntax import segments, written
from voyagesim.formats.scenario.read import scenario_to_toml
from voyagesim.model.cargo.goods import DangerousItem as Item

RIVER = '[vessel]\nbays=2\nrows=6\ntiers=2\n[[calls]]\nport="Wuhan"\n[[calls]]\nport="Shanghai"\n'
LIST = """Container No,POL,POD,Type,Qty,Weight,Operator,B/L No,Seal No
,Wuhan,Shanghai,20GP,1,14,,,
SYNU0000011,Wuhan,Shanghai,20GP,1,14,AAA,WH1,S1
,Wuhan,Shanghai,20GP,2,14,BBB,WH2,
SYNU0000022,Wuhan,Shanghai,20GP,1,14,AAA,WH1,S2
"""


def loaded(folder, **files):
    (folder / "s.toml").write_text(RIVER)
    for role, text in files.items():
        (folder / role).write_text(text)
    return load_scenario(folder / "s.toml", {f"files.{role}": role for role in files})


def papers(record):
    return [(b.id, b.operator, b.booking, b.seal) for b, *_ in record.calls[0].stow]


def test_papers_follow_their_boxes_and_split_no_line(tmp_path):
    booked = loaded(tmp_path, forecast=LIST)
    assert [each.count for each in booked.cargo] == [5]
    (tmp_path / "whole.toml").write_text(scenario_to_toml(booked))
    save_record(simulate(load_scenario(tmp_path / "whole.toml"), policy=SideBySide), tmp_path / "r")
    assert papers(load_record(tmp_path / "r")) == [
        ("SYNU0000011", "AAA", "WH1", "S1"),
        ("SYNU0000022", "AAA", "WH1", "S2"),
        ("B1-1", None, None, None),
        ("B1-2", "BBB", "WH2", None),
        ("B1-3", "BBB", "WH2", None),
    ]


def test_an_actual_box_keeps_the_papers_that_its_list_lacks(tmp_path):
    actual = "Container No,POL,POD,Type,Weight,Seal\nSYNU0000022,Wuhan,Shanghai,20GP,15,NEW\n"
    record = simulate(loaded(tmp_path, forecast=LIST, actual=actual), policy=SideBySide)
    assert papers(record) == [("SYNU0000022", "AAA", "WH1", "NEW")]


def test_each_dangerous_item_keeps_its_own_number(tmp_path):
    text = plan(box(after="DGS+IMD+8'DGS+IMD+3+1263+-04.0:CEL'"))
    booked = loaded(tmp_path, forecast=text)
    (tmp_path / "whole.toml").write_text(scenario_to_toml(booked))
    record = simulate(load_scenario(tmp_path / "whole.toml"), policy=SideBySide)
    found = record.calls[0].stow[0].box
    assert found.declared == (Item("8"), Item("3", "1263", (), -4))
    assert (found.hazards, found.un_number, found.flash_point_c) == (("8", "3"), None, -4)


def test_a_scenario_may_list_the_items():
    goods = [{"imdg": "3(6.1)", "un_number": 1230, "flash_point_c": 40}, {"imdg": 3}]
    (found,) = scenario(line("AB", 1, dangerous_goods=goods)).cargo
    assert (found.imdg, found.imdg_subsidiary, found.un_number) == ("3", ("6.1",), "1230")
    assert found.flash_point_c is None  # the second liquid may flash first
    with pytest.raises((InputError, ValueError), match="imdg is not what dangerous_goods says"):
        scenario(line("AB", 1, imdg=8, dangerous_goods=goods))


@pytest.mark.parametrize(
    ("version", "header", "ship"),
    [
        ("22", "TDT+20+77E+++ABC:172:20+++BZZ7:103:ZZZ:N'", ("BZZ7", "")),
        ("31", "TDT+20+77E+1++ABC:LINES:306+++9000003:IMO:11:N'RFF+VM:BZZ7'", ("BZZ7", "9000003")),
        ("15", "TDT+20+77E++BZZ7:103::N++ABC:172:20'", ("BZZ7", "")),
    ],
)
def test_the_header_names_the_voyage(tmp_path, version, header, ship):
    cargo = read(tmp_path, plan(f"DTM+137:260210:101'{header}{box()}", version))
    assert (cargo.ship, cargo.voyage, cargo.carrier) == ("N", "77E", "ABC")
    assert (cargo.call_sign, cargo.imo_number, f"{cargo.date:%F}") == (*ship, "2026-02-10")


OWN = (
    f"{CELL}MEA+VGM++KGM:9000'DIM+7+CMT::30'DIM+8+CMT::30'{PORTS}RFF+BM:1'RFF+BN:WH1'"
    "EQD+CN+SYNU0000011+42P3+++5'NAD+CA+AAA:172:ZZZ'DGS+IMD+3+1263'DGS+IMD+8'"
)
CAME = (
    f"{CELL}GDS+77'FTX+HAN+++ON DECK?: KEEP DRY'MEA+VGM++KGM:9000'MEA+WT++KGM:8900'DIM+7+CMT::30'"
    f"DIM+5+CMT:12'RNG+4+CEL:0:8'{PORTS}LOC+83+USLAX'RFF+BM:WH1'EQD+CN+SYNU0000011+42P3++2+5'"
    "EQA+CN+SYNU0000022'NAD+CA+AAA:172:166'DGS+IMD+3+1263++2'FTX+AAD+++PAINT'DGS+IMD+8'"
)


def rewritten(folder, own):
    (found,) = read(folder, plan(CAME)).lines
    mine = [(s.tag, *map(tuple, s.elements[1:])) for s in segments(own, "")]
    return written(with_extras(mine, found.kind.extras)).replace("\n", "")


def test_what_no_field_holds_goes_out_as_it_came(tmp_path):
    assert rewritten(tmp_path, OWN) == CAME


def test_a_field_that_was_changed_overrules_what_came(tmp_path):
    text = rewritten(
        tmp_path, OWN.replace("AAA", "BBB").replace("::30", "::45").replace("+8'", "+9'")
    )
    assert "DIM+7+CMT::45'DIM+8+CMT::45'DIM+5" in text
    assert text.endswith("NAD+CA+BBB:172:ZZZ'DGS+IMD+3+1263'DGS+IMD+9'")
