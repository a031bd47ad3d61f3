"""The ordinary shapes of a list: its header, its footer, and the ways to give a box's goods."""

import pytest

from tests.formats.lists import BOXES, CSV, boxes, read
from voyagesim import InputError
from voyagesim.formats.cargo.box_types import box_type

HEADER, BODY = CSV.split("\n", 1)


@pytest.mark.parametrize(
    "header",
    [
        "Container No,Port,,Type,Weight\n,Load,Discharge,,(kg)",
        "Container No,POL,POD,Type,Weight\n,,,,kg",
        "Container,Route,,Equipment,\nNo,POL,POD,Type,Gross weight",
        f"箱号,装货港,卸货港,箱型,毛重\n{HEADER}",
        f"{HEADER}\n櫃號,裝貨港,卸貨港,櫃型,毛重",
        f"Vessel,Jiang Yun,POD,Shanghai,\n{HEADER}",
        f"船名：测试一号,,起运港：武汉,目的港：上海,\n{HEADER}",
    ],
)
@pytest.mark.parametrize("separator", ",;\t")
def test_a_header_may_take_two_rows_or_follow_a_title(tmp_path, header, separator):
    cargo = read(tmp_path, f"{header}\n{BODY}".replace(",", separator))
    assert (boxes(cargo), cargo.warnings) == (BOXES, ())


def test_the_lower_row_divides_the_heading_above_it(tmp_path):
    rows = (
        "POD,Type,Weight,,DG,,OOG,\n,,Cargo,Tare,Class,UN No,H,W\nWuhu,40FR,9000,5000,3,1263,70,35"
    )
    kind = read(tmp_path, rows).lines[0].kind
    assert (kind.weight_t, kind.imdg, kind.un_number) == (14, "3", "1263")
    assert (kind.over_height_m, kind.over_width_m) == (0.7, 0.35)


@pytest.mark.parametrize(
    "header",
    [
        "POD,20F,20E,40HC Full,40HC MT",
        "卸货港,20'重,20'空,40HQ重箱,40HQ空箱",
        "POD,20',,40HC,\n,Full,Empty,Full,Empty",
    ],
)
def test_counts_may_be_headed_full_and_empty(tmp_path, header):
    lines = read(tmp_path, f"{header}\nWuhu,1,2,3,4").lines
    found = [(x.count, x.kind.size, x.kind.empty) for x in lines]
    assert found == [(1, 20, False), (2, 20, True), (3, 40, False), (4, 40, True)]


@pytest.mark.parametrize(
    "title", ["POL,Wuhan,POD,Wuhu", "POL: Wuhan   POD: Wuhu", "装货港：Wuhan 卸货港：Wuhu"]
)
def test_a_title_may_give_the_ports(tmp_path, title):
    cargo = read(tmp_path, f"{title}\nContainer No,Type,Weight\nSYNU0000011,20GP,14000")
    assert [(x.origin, x.destination) for x in cargo.lines] == [("Wuhan", "Wuhu")]
    assert len(cargo.warnings) == 2


@pytest.mark.parametrize(
    "header", ["BL NO", "B/L", "HB/L", "LEGS", "CCN", "LC No", "L/C", "AE", "4PL", "2nd"]
)
def test_a_header_counts_boxes_only_if_it_is_a_known_type(tmp_path, header):
    cargo = read(tmp_path, f"{header},POD,Type,Qty,Weight\n7,Wuhu,40HC,2,18000")
    assert [line.count for line in cargo.lines] == [2]


@pytest.mark.parametrize(
    "footer",
    [
        ",,,,43750",
        "\n,,,20GP,1\n,,,40HC,2",
        "Total,,,,43750\n,,,20GP,1",
        "Summary by port\nPOD,20,40\nNanjing,1,0\nShanghai,0,2",
        "箱量汇总\n,Wuhan,Shanghai,40HC,2",
    ],
)
def test_a_summary_under_the_list_is_left_out_and_listed(tmp_path, footer):
    cargo = read(tmp_path, CSV + footer)
    assert boxes(cargo) == BOXES
    assert len(cargo.skipped) == len(footer.strip().split("\n"))
    assert "summary" in cargo.warnings[0]


def test_a_last_box_that_lacks_its_ports_is_no_summary(tmp_path):
    with pytest.raises(InputError, match=r"row 5.*is blank"):
        read(tmp_path, CSV + ",,,20GP,14000")


@pytest.mark.parametrize(
    ("codes", "meaning"),
    [
        ("DC20 GP20 DV22 20-DC TK20", (20, False)),
        ("DC43 DC42 GP42 OT40 RF40 dc/40", (40, False)),
        ("HC40 HQ40 DC4H RF4H RH40 HC4H", (40, True)),
        ("HC45", (45, True)),
    ],
)
def test_the_type_may_come_before_the_size(codes, meaning):
    assert {box_type(code)[:2] for code in codes.split()} == {meaning}


@pytest.mark.parametrize("word", ["TBA", "t.b.n.", "To be advised", "待定", "未提箱", "?", "XXXX"])
def test_a_placeholder_is_no_box_number(tmp_path, word):
    cargo = read(tmp_path, CSV.replace("SYNU0000011", word).replace("SYNU0000022", word))
    assert [line.id for line in cargo.lines] == ["", "", "SYNU0000033"]


@pytest.mark.parametrize(
    "rows",
    ["F/M F M", "Full/MTY FULL MTY", "重吉 重 吉", "F/E voll leer", "F/E 5.0 4.0", "Status F M"],
)
def test_full_and_empty(tmp_path, rows):
    header, *cells = rows.split()
    content = f"POD,Type,Weight,{header}\n" + "".join(f"Wuhu,20GP,2300,{c}\n" for c in cells)
    assert [line.kind.empty for line in read(tmp_path, content).lines] == [False, True]


@pytest.mark.parametrize(
    "header", ["O/H,O/W", "OH (cm),OW (cm)", "Over H,Over W", "超高,超寬", "OOG-H,OOG-W"]
)
def test_overhangs(tmp_path, header):
    kind = read(tmp_path, f"POD,Type,Weight,{header}\nWuhu,40FR,20000,70,35").lines[0].kind
    assert (kind.over_height_m, kind.over_width_m) == (0.7, 0.35)


def test_an_over_height_is_not_taken_for_the_height_of_a_box(tmp_path):
    with pytest.raises(InputError, match="head the column Over height"):
        read(tmp_path, "POD,Type,Weight,Height\nWuhu,40OT,20000,45")


BOX = "SYNU0000011,Wuhu,20GP,15000"


@pytest.mark.parametrize(
    "goods",
    [
        f"IMDG class,UN No\n{BOX},3,1263\n{BOX},8,1760",
        f"IMDG class,UN No\n{BOX},3,1263\n,,,,8,1760",
        f"IMDG class,UN No\n{BOX},3,1263\nSYNU0000011,,,,8,1760",
        f"危类,联合国编号,净重\n{BOX},3,1263,900\nSYNU0000022,Wuhu,20GP,9000,,,\n{BOX},8,1760,500",
        f"IMDG class,UN No\n{BOX},3/8,1263/1760",
        f'IMDG class,UN No\n{BOX},"3\n8","1263\n1760"',
        f"IMDG class 1,UN No 1,IMDG class 2,UN No 2\n{BOX},3,1263,8,1760",
        f"Class1,UN1,Class2,UN2\n{BOX},3,1263,8,1760",
        f"DG\n{BOX},Class 3 UN1263; Class 8 UN1760",
        f"DG\n{BOX},UN1263 (3) / UN1760 (8)",
    ],
)
def test_one_box_may_hold_several_dangerous_items(tmp_path, goods):
    first = read(tmp_path, f"Container No,POD,Type,Weight,{goods}").lines[0]
    assert [*map(str, first.kind.dangerous_goods)] == ["class 3 UN 1263", "class 8 UN 1760"]
    assert (first.count, first.kind.weight_t) == (1, 15)


def test_rows_of_one_number_must_agree_about_the_box(tmp_path):
    rows = f"Container No,POD,Type,Weight,DG\n{BOX},3\n{BOX.replace('Wuhu', 'Anqing')},8"
    with pytest.raises(InputError, match="is also in row 2"):
        read(tmp_path, rows)


@pytest.mark.parametrize(
    ("header", "cell"), [("Flash point", "-4"), ("闪点", "-4℃"), ("Flashpoint (°F)", "24.8")]
)
def test_a_flash_point(tmp_path, header, cell):
    cargo = read(tmp_path, f"Container No,POD,Type,Weight,DG,{header}\n{BOX},3,{cell}")
    assert cargo.lines[0].kind.flash_point_c == -4


@pytest.mark.parametrize(
    "rows", ["Slot\n{},60304.0", "Bay;Row;Tier\n{},6.00;3.0;4", "貝位號,排位號,層號\n{},6,3,4"]
)
def test_slots(tmp_path, rows):
    cargo = read(tmp_path, "Container No,POD,Type,Weight," + rows.format(BOX).replace(";", ","))
    assert cargo.lines[0].slot == (6, 3, 4)


@pytest.mark.parametrize(
    ("header", "missing"), [("X,Row,Tier", "bay"), ("Bay,X,Tier", "row"), ("Bay,Row,X", "tier")]
)
def test_the_missing_part_of_a_slot_is_named(tmp_path, header, missing):
    cargo = read(tmp_path, f"Container No,POD,Type,Weight,{header}\n{BOX},6,1,4")
    assert f"no column gives the {missing}" in cargo.lines[0].slot_fault + cargo.warnings[0]


def test_a_chinese_manifest_gives_pieces_weight_and_volume(tmp_path):
    cargo = read(tmp_path, "卸货港,箱型,件数,重(KGS),尺码\n上海,20GP,30,5200,25.5")
    assert cargo.lines[0].kind[:2] == (20, 7.5)
