import io
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cli.running import json_of, voyagesim
from tests.formats.lists import BOXES, CSV, EDI, ROWS, boxes, read, xlsx
from voyagesim import InputError
from voyagesim.formats.cargo.box_types import box_type
from voyagesim.formats.cargo.read import MAX_CARGO_BYTES, read_cargo
from voyagesim.formats.text import read_text

XLS = (Path(__file__).parents[1] / "samples" / "load-list.xls").read_bytes()
CHINESE = """订舱清单

毛重（吨）;目的港;卸货港;装货港;尺寸;箱型;箱号
14,5;洋山;南京;武汉;20;GP;SYNU0000011
21,25;洋山;上海港;武汉;40;HQ;synu 0000022
８;洋山;上海;南京;40;GP;SYNU0000033
43,75;;;;;;合计
制表：调度室
"""
SAVED = {
    "plain": CSV,
    "mark and CRLF": CSV.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": CSV.replace(",", "\t").encode("utf-16"),
    "UTF-16 with no mark": CSV.encode("utf-16-be"),
    "Excel's hint": "sep=;\n" + CSV.replace(",", ";"),
    "upper case": CSV.upper(),
    "no unit": CSV.replace(" (kg)", ""),
    "thousands": CSV.replace("14500", '"14,500"').replace("21250", "21.250"),
    "units in cells": CSV.replace(" (kg)", "").replace("14500", "14.5 t"),
    "header twice": CSV.replace("SYNU0000033", CSV.split("\n")[0] + "\nSYNU0000033"),
    "Chinese": CHINESE,
    "GB18030": CHINESE.encode("gb18030"),
    "XLSX": xlsx([["Notes"]], [["Week 12"], [], *ROWS, ["Total", None, None, None, 43750]]),
    "merged ports": xlsx(ROWS, merge="B2:B3"),
    "XLS": XLS,
    "BAPLIE": EDI,
    "BAPLIE on one line": EDI.replace("\n", ""),
    "BAPLIE 1.5": EDI.replace("D:95B:UN:SMDG22", "1:911:UN:SMDG15")
    .replace("LOC+9+", "LOC+6+")
    .replace("LOC+11+", "LOC+12+")
    .replace("SYNU", "SYNU "),
    "BAPLIE with UNA": "UNA:|.? ~" + EDI.replace("+", "|").replace("'", "~"),
}


@pytest.mark.parametrize("way", SAVED)
def test_each_way_of_saving_gives_the_same_cargo(tmp_path, way):
    assert boxes(read(tmp_path, SAVED[way])) == BOXES


@pytest.mark.parametrize(
    "content",
    [
        "From,To,Size,Qty\nWuhan,Nanjing,40,3\nWuhan,Shanghai,40,5\nNanjing,Shanghai,40,2\n",
        "POL,POD,20GP,40GP\nWuhan,Nanjing,,3\nWuhan,Shanghai,0,5\nNanjing,Shanghai,-,2\n",
        "40 ft boxes\n,Nanjing,Shanghai,Total\nWuhan,3,5,8\nNanjing,,2,2\nTotal,3,7,10\n",
        "POD\\POL 40ft,Wuhan,Nanjing\nNanjing,3,\nShanghai,5,2\n",
    ],
)
def test_counts_and_matrices(tmp_path, content):
    cargo = read(tmp_path, content)
    assert [(x.origin, x.destination, x.kind.size, x.count) for x in cargo.lines] == [
        ("Wuhan", "Nanjing", 40, 3),
        ("Wuhan", "Shanghai", 40, 5),
        ("Nanjing", "Shanghai", 40, 2),
    ]
    assert "21 t is assumed" in cargo.warnings[0]


def test_a_total_weight_is_shared(tmp_path):
    assert read(tmp_path, "POD,Size,Qty,总重\nWuhu,20,4,50000\n").lines[0].kind.weight_t == 12.5


@pytest.mark.parametrize(
    ("code", "meaning"),
    [
        ("45G1", (40, True, False)),
        ("45HC", (45, True, False)),
        ("L5G1", (45, True, False)),
        ("4532", (40, True, True)),
        ("40' rh", (40, True, True)),
        ("22R1", (20, False, True)),
        ("2200", (20, False, False)),
        ("HC40", (40, True, False)),
    ],
)
def test_size_codes(code, meaning):
    assert box_type(code)[:3] == meaning


def test_a_column_map_and_aliases_cover_the_rest(tmp_path):
    content = CSV.replace("POD", "Ziel").replace("Weight", "Gewicht").replace("40HC", "45GP")
    options = {"types": {"45GP": "40HC"}, "ports": {"lta": "Nanjing"}}
    cargo = read(
        tmp_path,
        content.replace("Nanjing", "LTA"),
        columns={"to": "ziel", "weight": "E"},
        **options,
    )
    assert boxes(cargo) == BOXES


def test_all_faults_are_listed_at_once(tmp_path):
    content = CSV.replace("14500", "14.5").replace("40HC", "45GP").replace("33,Nanjing", "11,")
    with pytest.raises(InputError) as refused:
        read(tmp_path, content)
    for words in (
        "row 2, column E 'Weight (kg)': '14.5' read in kg",
        "row 3, column D 'Type': '45GP' may be a 45 ft box",
        "row 4, column A 'Container No': 'SYNU0000011' is also in row 2",
        "row 4, column B 'POL': is blank",
    ):
        assert words in str(refused.value)


REFUSED = {
    "is empty": "",
    "no header": "a,b\n1,2\n",
    "no column gives the weight": CSV.replace("Weight", "Gewicht"),
    "mean the same": CSV.replace("POL", "POD"),
    "more cells than the header": CSV.replace("14500", "14500,5"),
    "unmatched quote": CSV.replace("Wuhan", '"Wuhan', 1),
    "row 5.*is blank": CSV + "SYNU0000044\n",
    "may be 1200 or 1.2": "POD;Size;Qty\nWuhu;20;1,200\n",
    "more than the limit": "POD,Size,Qty\nWuhu,20,1000000000\n",
    "the encoding is not": (CSV + "Привет, это список").encode("cp1251"),
    "all hold cargo": xlsx(ROWS, ROWS),
    "far outside": xlsx(ROWS, far_cell="XFD1048576"),
    "damaged": XLS[:700],
    "cut off": EDI[:300],
    "only BAPLIE": EDI.replace("BAPLIE", "COPRAR"),
    "flat-file": "00:BAPLIE:BAYPLAN:9'",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_cause(tmp_path, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, REFUSED[cause])


def test_oversized_files_are_refused(tmp_path):
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " ")
        archive.infolist()[0].file_size = 2_000_000_000
    with pytest.raises(InputError, match="unpacks to 2,000 MB"):
        read(tmp_path, bomb.getvalue())
    with (tmp_path / "big").open("wb") as file:
        file.truncate(MAX_CARGO_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit"):
        read_cargo(tmp_path / "big")


@pytest.mark.parametrize(
    ("name", "encoding", "is_doubted"),
    [
        ("武汉至上海", "gbk", False),
        ("부산 셔틀", "cp949", True),
        ("éè", "cp1252", True),
        ("長江", "big5", True),
    ],
)
def test_a_code_page_is_never_garbled_in_silence(tmp_path, caplog, name, encoding, is_doubted):
    (path := tmp_path / "s.toml").write_bytes(f'name = "{name}"'.encode(encoding))
    try:
        is_right = name in read_text(path, 1000)
    except InputError as refusal:
        assert is_doubted and "save it as UTF-8" in str(refusal)
    else:
        assert "save it as UTF-8" in caplog.text if is_doubted else is_right and not caplog.text


def test_the_command_shows_totals_and_keeps_text(tmp_path):
    (path := tmp_path / "list.csv").write_text(CSV.replace("Nanjing", "[red]"))
    totals = json_of("cargo", path, "--set", "unit=kg")
    assert (totals["boxes"], totals["teu"], totals["weight_t"]) == (3, 5, 43.75)
    assert voyagesim("cargo", path).out.count("[red]") == 2


def mutations(*originals):
    pieces = st.binary(max_size=4) | st.sampled_from([b",", b'"', b"\n", b"'", b"+", b"?", b"1e99"])
    edits = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 9), pieces), min_size=1, max_size=5)

    def mutate(data, changes):
        for share, cut, piece in changes:
            at = int(share * len(data))
            data = data[:at] + piece + data[at + cut :]
        return data

    return st.builds(mutate, st.sampled_from(originals), edits)


@settings(max_examples=100)
@given(mutations(CSV.encode(), CHINESE.encode(), EDI.encode(), b",Wuhu,Anqing\nWuhan,1,2\n"))
def test_damaged_text_raises_only_the_input_error(tmp_path_factory, data):
    with suppress(InputError):
        assert all(x.kind.weight_t > 0 for x in read(tmp_path_factory.getbasetemp(), data).lines)


@settings(max_examples=15)
@given(mutations(XLS, SAVED["XLSX"]))
def test_damaged_workbooks_raise_only_the_input_error(tmp_path_factory, data):
    with suppress(InputError):
        assert all(x.kind.weight_t > 0 for x in read(tmp_path_factory.getbasetemp(), data).lines)


def test_rows_that_are_alike_keep_their_own_weights_notes_and_faults(tmp_path):
    rows = "POL,POD,Type,OOG,Weight (t)\nWuhan,Nanjing,20GP,Y,10\nWuhan,Nanjing,20GP,Y,12\n"
    cargo = read(tmp_path, rows)
    assert [line.kind.weight_t for line in cargo.lines] == [10, 12]
    assert cargo.warnings[-1].endswith("row 2, row 3")
    with pytest.raises(InputError, match=r"(?s)row 2, .*row 3, "):
        read(tmp_path, rows.replace("20GP", "30GP"))
