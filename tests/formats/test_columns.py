"""Columns that compete, that are unfamiliar, or that describe special cargo."""

import re

import pytest

from tests.formats.lists import read, xlsx
from voyagesim import InputError
from voyagesim.formats.cargo.box_types import box_type
from voyagesim.formats.cargo.read import InMemory, read_cargo
from voyagesim.formats.cargo.summary import summary


@pytest.fixture
def sheet(tmp_path):
    """Rows are parted by " | ". Any of POD, Type and Weight that `given` lacks are added."""

    def sheet(rows, given="", **options):
        usual = {"POD": "Wuhu", "Type": "20GP", "Weight": "14000"}
        usual = {name: cell for name, cell in usual.items() if name not in given}
        header, *cells = rows.split(" | ")
        lines = [[header, *usual], *([row, *usual.values()] for row in cells)]
        return read(tmp_path, "".join(",".join(line) + "\n" for line in lines), **options)

    return sheet


@pytest.mark.parametrize(
    "header",
    [
        *("SPOD,POD", "POD,FPOD", "POD,Final destination", "Feeder POD,POD", "1st POD,2nd POD"),
        *("POD,POD (final)", "POD,POD Terminal", "Discharge port,Final port of discharge"),
        *(
            "Discharge terminal,Destination",
            "卸货港,目的港",
            "中转港,目的港",
            "干线码头,目的港码头",
        ),
        *("Port of Discharge Code,Place of delivery", "POD,Port of final discharge"),
    ],
)
@pytest.mark.parametrize("turn", [1, -1])
def test_of_two_discharge_ports_the_nearer_is_used(sheet, header, turn):
    rows = " | ".join(",".join(row.split(",")[::turn]) for row in (header, "Nanjing,Shanghai"))
    cargo = sheet(rows, "POD")
    assert cargo.lines[0].destination == "Nanjing"
    assert "disagree" in cargo.warnings[0]
    assert [role for _, role in cargo.columns[:2]] == ["to", "not used"][::turn]


def test_ports_that_agree_in_another_spelling_need_no_warning(sheet):
    cargo = sheet("SPOD,POD | CNSHA,上海 | ,Nanjing", "POD")
    assert [line.destination for line in cargo.lines] == ["CNSHA", "Nanjing"]
    assert cargo.warnings == ()
    assert cargo.columns[1][1] == "to, where column A 'SPOD' is blank"


@pytest.mark.parametrize(
    ("rows", "warned"),
    [
        ("Tare,Net weight | 2200,18000", ""),
        ("Tare (kg),Cargo weight (t) | 2200,18", ""),
        ("Tare weight,Cargo gross weight | 2200,18000", ""),
        ("Weight (tare),Weight (net) | 2200,18000", ""),
        ("Container tare kg,Weight of cargo | 2200,18000", ""),
        ("Net,Tare,Gross | 18000,2200,20200", ""),
        ("Weight,Tare,Total weight | 18000,2200,20200", ""),
        ("Weight,Gross weight | 18000,20200", "disagree"),
        ("Gross weight,VGM | 18000,20200", "disagree"),
        ("Net,Tare,Gross | 15000,2200,20200", "is not column A 'Net' plus"),
        ("Qty,Tare,Total cargo weight | 3,2200,54000", ""),
        ("Qty,Total VGM of booking | 3,60600", ""),
        ("Gross weight,Cargo weight | 20200,20200", "is no more than"),
        ("空重,货重 | 2200,18000", ""),
        ("Cargo weight | 17900", "assumed 2.3 t tare"),
        ("Weight,Tare | 20200,2200", "taken to include"),
        ("箱重,货重 | 2200,18000", "read as the tare"),
        ("Container weight,Cargo weight | 2.2,18", "read as the tare"),
        ("箱重,货重 | 20200,18000", ""),
        ("皮重,毛重,总重 | 2200,18000,20200", ""),
        ("Weight,Weight unit | 44533.4,LB", ""),
        ("Weight,Unit | 44533.4,lbs", ""),
        ("Max gross weight,VGM date,Container gross weight | 30480,20260101,20200", ""),
    ],
)
def test_the_gross_weight_is_found(sheet, rows, warned):
    cargo = sheet(rows, "Weight")
    assert cargo.lines[0].kind.weight_t == pytest.approx(20.2, abs=1e-3)
    assert warned in "".join(cargo.warnings)
    assert warned or all("by its values" in warning for warning in cargo.warnings)


@pytest.mark.parametrize(
    "rows",
    [
        *("Status | OK | CXL", "Booking state | Confirmed | Canceled", "Xyz | booked | VOID"),
        *(
            "Cancelled | N | Y",
            "状态 | 正常 | 已取消",
            "箱状态 | 已放行 | 退关",
            "Remarks |  | Cancelled",
        ),
        "Status | Firm | Cancelled by shipper",
    ],
)
def test_a_cancelled_row_is_left_out_and_listed(sheet, rows):
    cargo = sheet(rows)
    assert (len(cargo.lines), cargo.skipped) == (1, ("row 3: cancelled",))


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Remarks | call first | may be cancelled", "'Remarks' is not used.*cancelled"),
        ("Status | Confirmed | On hold", "'On hold', which is taken as booked"),
        ("Commodity | tiles | DG", "'Commodity' is not used, but holds 'dg'"),
        ("POL,Via | Wuhan,Nanjing | Wuhan,Wuhu", 'columns.to="B"'),
        ("Status | A | X", "'Status' is not used"),
        ("Confirmed | Y | N", "'Confirmed' is not used"),
        ("Spare | 40HC | 40HC", 'columns.type="A"'),
        ("Herkunft | Wuhan | Wuhan", 'columns.from="A"'),
    ],
)
def test_a_telling_column_is_not_passed_over_in_silence(sheet, rows, words):
    cargo = sheet(rows)
    assert len(cargo.lines) == 2
    assert re.search(words, "".join(cargo.warnings))


def test_ordinary_extra_columns_change_nothing(sheet):
    header = "No.,Shipper,I/E,Freight,Invoice No,Packages,POD ETA,Order type,Stowage,Row,IMO"
    cargo = sheet(f"{header} | 1,Total,E,Prepaid,4510,40,2026-01-02,Export,on deck,1,9123456")
    assert [role for _, role in cargo.columns[:11]] == ["not used"] * 11
    assert cargo.warnings == ()


def test_columns_are_known_by_their_values(tmp_path):
    rows = "Nr,POL,Ziel,Art,Ladung,Weight\n"
    rows += "SYNU0000011,Wuhan,Wuhu,40HC,E,4\nSYNU0000022,Wuhan,Wuhu,22G1,F,9"
    cargo = read(tmp_path, rows)
    assert [role for _, role in cargo.columns] == [
        "id",
        "from",
        "to",
        "type",
        "full_empty",
        "weight",
    ]
    assert sum("by its values" in warning for warning in cargo.warnings) == 4
    assert read(tmp_path, rows, columns={"full_empty": ""}).columns[4][1] == "not used"


@pytest.mark.parametrize(
    "rows",
    [
        *(
            "贝,列,层 | 6,3,4",
            "贝位,排,层 | 06,03,04",
            "行号,列号,层号 | 6,3,4",
            "贝号,行,层 | 6,3,4",
        ),
        *("贝位 | 060304", "Bay No.,Row No.,Tier No. | 6,3,4", "Planned stowage | 0060304"),
    ],
)
def test_slots(sheet, rows):
    assert sheet(rows).lines[0].slot == (6, 3, 4)


@pytest.mark.parametrize(
    "rows",
    [
        *("箱型箱量 | 2x40HC+1x20GP", "箱型箱量 | 40HQ*2 20GP*1", "箱型/箱量 | 2×40'HC；1×20'GP"),
        *("Equipment | 2 X 40HC / 1 X 20", "Type | 2*45G1 | 1*22G1", "箱量 | 40HCx2 | 1x20GP"),
    ],
)
def test_a_count_and_a_type_in_one_cell(sheet, rows):
    lines = sheet(rows, "Type").lines
    assert [(x.count, x.kind.size, x.kind.high_cube) for x in lines] == [
        (2, 40, True),
        (1, 20, False),
    ]


SPECIAL = {
    "Type | 40FR": {"iso_type": "42P1"},
    "Type | 45HC": {"iso_type": "L5G1", "size": 40},
    "Size,Type | 45,L2G0": {"iso_type": "L2G0", "high_cube": False},
    "Size,Type | 45,GP": {"iso_type": "L5G1", "high_cube": True},
    "Size,Type | 42,R1": {"iso_type": "42R1", "reefer": True},
    "ISO,Type | 22T6,Export": {"iso_type": "22T6"},
    "Type | 4363": {"iso_type": "4363"},
    "Size,Type,Height | 40,OT,9.6": {"iso_type": "45U1"},
    "Size,Type | 40,45GP": {"iso_type": "45GP", "high_cube": True},
    "Type | 40NOR": {"iso_type": "45R1", "reefer": False},
    "Type,Temp | 40RH,−18°C": {"reefer": True, "temperature_c": -18},
    "Type,Temp | 40HC,-18": {"reefer": True, "temperature_c": -18},
    "Type,Temp | 40HC,0": {"reefer": False, "temperature_c": None},
    "Type,Temp | 40RH,0": {"reefer": True, "temperature_c": 0},
    "Type,Temp | 40RH,2~8": {"temperature_c": 5},
    "Type,Temp (°F) | 40RH,41": {"temperature_c": 5},
    "Type,Temp,Temp unit | 40RH,41,F": {"temperature_c": 5},
    "Type,Temp,Live reefer | 40RH,5,N": {"reefer": False, "temperature_c": None},
    "Type,Reefer | 40RH,-18": {"reefer": True, "temperature_c": -18},
    "IMO,UN No | 3 (6.1),UN1230": {"imdg": "3", "imdg_subsidiary": ("6.1",), "un_number": "1230"},
    'DG | "Class 5,1 UN 1942 PG III"': {"imdg": "5.1", "un_number": "1942"},
    "危类,副危,联合国编号 | 1.4S,8,12": {
        "imdg": "1.4S",
        "imdg_subsidiary": ("8",),
        "un_number": "0012",
    },
    "DG,Class | Y,8": {"imdg": "8"},
    "IMDG class | 5.1E+00": {"imdg": "5.1"},
    "DG | 1": {"imdg": None},
    "IMDG class | 1": {"imdg": "1"},
    "Over height,Over width (mm) | 45,200": {"over_height_m": 0.45, "over_width_m": 0.2},
    "OOG_LEFT,OOG_RIGHT | 10,0.25": {"over_height_m": 0, "over_width_m": 0.25},
    "OOG | Y": {"over_height_m": 0.3, "over_width_m": 0.3},
    "Size,Type | 20,Empty | 20,Standard": {"empty": True},
    "VGM (kg) | 14000": {"vgm": True},
}


@pytest.mark.parametrize("rows", SPECIAL)
def test_special_cargo(sheet, rows):
    kind = sheet(rows, rows.split(" | ")[0]).lines[0].kind
    assert {name: getattr(kind, name) for name in SPECIAL[rows]} == SPECIAL[rows]


@pytest.mark.parametrize(
    ("rows", "freight"),
    [
        ('Freight (CNY) | "¥1,200"', 1200),
        ("运费 | 850.5元", 850.5),
        ("Qty,Total freight | 4,1000", 250),
        ("Freight | ", None),
    ],
)
def test_freight(sheet, rows, freight):
    assert sheet(rows).lines[0].freight == freight


FAULTS = {
    "POD | #N/A": "gave no value",
    "Container No | #REF!": "gave no value",
    "DG | #N/A": "gave no value",
    "Status | #VALUE!": "gave no value",
    "Slot | #DIV/0!": "gave no value",
    "Freight | #NAME?": "gave no value",
    "VGM | #N/A": "gave no value",
    "POD,Type,Weight | #N/A,#N/A,#N/A": "3 faults",
    "Weight | 45000": "none is over 40 t",
    "Type | 30GP": "is a 30 ft box",
    "Type | 53HC": "is a 53 ft box",
    "Type | M5G1": "is a 48 ft box",
    "Type | 12G1": "is a 10 ft box",
    "IMDG class | 33": "not an IMDG class",
    "UN No | ٣": "not a UN number",
    "Temp | cold": "not a temperature",
    "Over width | 300": "limit is 2.4 m",
    "Size,Type | 45,G1": "may be a 45 ft box",
    "Freight | 2.400": "may be 2.4 or 2400",
    "Freight | -5": "not an amount",
    "Freight | $5 | ¥5": "one currency",
    "箱型箱量 | 20x40": "not a count and a type",
}


@pytest.mark.parametrize("rows", FAULTS)
def test_faults(sheet, rows):
    with pytest.raises(InputError, match=FAULTS[rows]):
        sheet(rows, rows.split(" | ")[0])


def test_a_flat_rack_may_be_heavier_than_a_box(sheet):
    assert sheet("Type,Weight | 40FR,52000", "Type Weight").lines[0].kind.weight_t == 52
    assert sheet("Weight | 45000", "Weight", max_weight_t=50).lines[0].kind.weight_t == 45


def test_an_error_in_a_column_that_is_not_used_does_no_harm(sheet):
    assert len(sheet("Shipper,FPOD | #N/A,#REF!").lines) == 1


@pytest.mark.parametrize("cell", ["#N/A", "=1+1"])
def test_a_workbook_cell_with_no_value_is_no_blank(tmp_path, cell):
    with pytest.raises(InputError, match=r"column C .* gave no value"):
        read(tmp_path, xlsx([["POD", "20GP", "40GP"], ["Wuhu", 3, cell]]))


@pytest.mark.parametrize(
    ("codes", "length_ft", "high_cube"),
    [
        ("20G1 22G1 28U1 29P0 2CG1 2LG1 22HR 2000 2210 2651 2851 2999", 20, False),
        ("24G1 25G1 2EG1 2410 2530", 20, True),
        ("42HR 43G1 48U1 49P0 4CG1 4300 4651 4961 4299", 40, False),
        ("44G1 45G1 46G1 4DG1 4EG1 4FG1 4MG1 4NG1 4PG1 4430 4510 40HR 42HQ", 40, True),
        ("L5G1 LEG1 55G1 5EGB 9500 9532 45HQ", 45, True),
        ("L2G0 9200", 45, False),
    ],
)
def test_size_codes(codes, length_ft, high_cube):
    assert {box_type(code)[:2] for code in codes.split()} == {(length_ft, high_cube)}


def test_rows_in_memory():
    rows = [["POD", "Size", "Weight", "Temp"], ["Wuhu", 40.0, 21.5, float("nan")]]
    found = summary(read_cargo(InMemory("a frame", rows)))
    assert (found["teu"], found["weight_t"], found["live_reefers"]) == (2, 21.5, 0)


@pytest.mark.parametrize(
    "rows",
    [
        *("SPOD,POD | Wuhu,Anqing", "POL,Via | Wuhan,Anqing", "Herkunft | Wuhan", "Spare | 40HC"),
        *("Weight,VGM | 18000,20200", "Net,Tare,Weight | 15000,2200,20200", "Class | 3"),
        *(
            "Weight,Tare | 20200,2200",
            "Weight,Net | 20200,20200",
            "箱重,总重,Weight | 2200,9000,9000",
        ),
        *("Qty,Weight | 4,80", "Qty,Net,Weight | 4,80,", "Box,Qty | A,2", "Xyz | void"),
    ],
)
def test_the_advice_of_a_message_can_be_followed(sheet, rows):
    def messages(**options):
        try:
            return sheet(rows, rows.split(" | ")[0], **options).warnings, True
        except InputError as refusal:
            return [str(refusal)], False

    (first, *_), _ = messages()
    meaning, letter = re.search(r'columns\.(\w+)="(\w*)"', first).groups()
    after, is_read = messages(columns={meaning: letter})
    assert is_read
    assert first not in after
