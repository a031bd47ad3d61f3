"""Nothing that a file holds is lost without a word."""

import io
import re

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from tests.cli.running import voyagesim
from tests.formats.lists import CSV, ROWS, read, xlsx
from tests.formats.test_baplie import CELL, PORTS, box, plan
from tests.formats.test_cases import CASES
from voyagesim import InputError


def with_column(header, *cells, types=("40GP", "40GP", "40GP")):
    rows = zip(types, cells, strict=False)
    return f"POD,Type,Weight,{header}\n" + "".join(f"Wuhu,{t},14000,{c}\n" for t, c in rows)


@pytest.mark.parametrize(
    ("content", "topic"),
    [
        (with_column("Überhöhe", "70", ""), "dimension"),
        (with_column("Cargo width", "280", "240"), "dimension"),
        (with_column("货物高度", "3.2", ""), "dimension"),
        (with_column("Remarks", "call first", "OH 45cm"), "dimension"),
        (with_column("X1", "70", "", types=("40OT", "40GP")), "dimension"),
        (with_column("Gefahrgut", "3", "0"), "class"),
        (with_column("X1", "5.1", ""), "class"),
        (with_column("Goods", "tiles", "paint UN1263", "rice"), "class"),
        (with_column("备注", "3类危险品", "加急", "待定"), "class"),
        (with_column("IMDG class,Remarks", "3,also class 8", ",", ",urgent"), "class"),
        (with_column("X1", "-18", ""), "temperature"),
        (with_column("X1", "4", "", types=("40RH", "40GP")), "temperature"),
        (with_column("Remarks", "keep at -18C", "urgent"), "temperature"),
    ],
)
def test_an_unused_column_that_may_bear_on_safety_is_warned_of(tmp_path, content, topic):
    (warning,) = read(tmp_path, content).warnings
    assert f"if that is a {topic}" in warning


@pytest.mark.parametrize(
    "content",
    [
        with_column("No.", "1", "2", "3"),
        with_column("Packages", "3", "8", "120"),
        with_column("Goods", "non-hazardous resin", "非危险品 树脂", "tiles"),
        with_column("IMDG class,Goods", "3,flammable paint", ",tiles", ",rice"),
        with_column("Overseas agent", "A-1C", "B 2"),
    ],
)
def test_any_other_is_only_listed(tmp_path, content):
    cargo = read(tmp_path, content)
    assert (len(cargo.unused), cargo.warnings) == (1, ())


@pytest.mark.parametrize("command", [("run", "--forecast"), ("check", "--stow")])
def test_the_warning_reaches_those_who_plan_or_check(tmp_path, command):
    rows = "POL,POD,Type,Weight,Slot,Hoogte\nWuhan,Nanjing,40OT,14000,020102,70\n"
    (path := tmp_path / "list.csv").write_text(rows)
    ended = voyagesim(command[0], CASES / "grid.toml", command[1], path)
    assert "'Hoogte' is not used" in " ".join(ended.err.split())


@pytest.mark.parametrize("version", ["22", "31"])
@pytest.mark.parametrize(
    ("segments", "warned"),
    [
        ("DIM+17+CMT:::290'", r"DIM\+17 is not understood.*0020102"),
        ("DIM+1+CMT:520:705:165'", r"DIM\+1 is not understood"),
        ("DIM+9+CMT:::10'DIM+9+CMT:::90'", r"DIM\+9 is not understood"),
        ("FTX+AAA+++PAINT UN 1263'", "seems to give a class"),
        ("FTX+HAN+++OH 40CM'", "seems to give a dimension"),
        ("DIM+17+CMT:::0'FTX+AAA+++TILES'", "^$"),
        ("DIM+9+CMT:::40'FTX+HAN+++OH 40CM'", "^$"),
    ],
)
def test_a_segment_that_may_bear_on_safety_is_warned_of(tmp_path, segments, warned, version):
    cargo = read(tmp_path, plan(box(segments), version))
    assert re.search(warned, "".join(cargo.warnings))


@pytest.mark.parametrize(
    ("segments", "overhang_m"),
    [
        ("DIM+13+CMT:30'", (0.3, 0)),
        ("DIM+13+MTR:::0.7'DIM+15+CMT::25'", (0.7, 0.25)),
        ("DIM+9+CMT::20:40'", (0.4, 0.2)),
    ],
)
def test_each_overhang_of_a_bay_plan_is_read(tmp_path, segments, overhang_m):
    (found,) = read(tmp_path, plan(box(segments))).lines
    assert (found.kind.over_height_m, found.kind.over_width_m) == overhang_m


def test_the_weight_of_a_dangerous_item_is_not_that_of_its_box(tmp_path):
    goods = "DGS+IMD+9::40-20+2216++3'ATT+26+PSN:DGATT:306+:::FISH MEAL'"
    goods += "MEA+AAE+G+KGM:2500'DGS+IMD++3359'"
    body = f"{CELL}EQD+CN++45G1+++5'MEA+AAE+AET+KGM:29000'{PORTS}{goods}CNT+8:1'"
    (found,) = read(tmp_path, plan(body, "31")).lines
    assert found.kind.weight_t == 29
    assert [*map(str, found.kind.dangerous_goods)] == ["class 9 UN 2216", "no class UN 3359"]
    assert "FTX+AAD+++FISH MEAL" in found.kind.extras


def edited(edit):
    book = openpyxl.load_workbook(io.BytesIO(xlsx(ROWS)))
    edit(book.active)
    book.save(content := io.BytesIO())
    return content.getvalue()


def other_sheet(sheet):
    sheet.parent.create_sheet("DG").append(["SYNU0000011", "Class 3"])


def partly_struck(sheet):
    sheet["C2"] = CellRichText(TextBlock(InlineFont(strike=True), "Wuhu"), " Nanjing")


MARKED = {
    "struck through is read.*row 3, column E": lambda s: setattr(
        s["E3"], "font", Font(strike=True)
    ),
    "struck through is read.*row 2, column C": partly_struck,
    "hidden rows.*row 3$": lambda s: setattr(s.row_dimensions[3], "hidden", True),
    "note on cell A2.*class 3": lambda s: setattr(s["A2"], "comment", Comment("class 3", "")),
    "sheet 'DG' is not read": other_sheet,
    "conditional format": lambda s: s.conditional_formatting.add(
        "A2:E4", FormulaRule(formula=["$E2>9000"], font=Font(strike=True))
    ),
    "^$": lambda s: setattr(s["E3"], "font", Font(bold=True, strike=False)),
}


@pytest.mark.parametrize("warned", MARKED)
def test_the_marks_on_a_worksheet_are_warned_of(tmp_path, warned):
    cargo = read(tmp_path, edited(MARKED[warned]))
    assert len(cargo.lines) == 3
    assert re.search(warned, "".join(cargo.warnings))


def test_a_shared_string_may_be_partly_struck(tmp_path):
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
        sheet.write_rich_string("C3", book.add_format({"font_strikeout": True}), "Wuhu", " Nanjing")
    assert read(tmp_path, content.getvalue()).warnings[0].endswith("row 3, column C 'POD'")


def test_a_zero_beside_real_results_is_read_with_a_warning(tmp_path):
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["POD", "20GP", "40GP"])
        sheet.write(1, 0, "Wuhu")
        sheet.write_formula(1, 1, "=1+2", value=3)
        sheet.write_formula(1, 2, "=1-1")
    cargo = read(tmp_path, content.getvalue())
    assert [line.count for line in cargo.lines] == [3]
    assert "may never have been worked out" in cargo.warnings[0]


def merged(header, value):
    rows = [[*row, cell] for row, cell in zip(ROWS, (header, value, None, None), strict=True)]
    return xlsx(rows, merge="F2:F4")


@pytest.mark.parametrize(
    ("header", "value", "field", "each"),
    [
        ("Temp", -18, "temperature_c", -18),
        ("Over height", 40, "over_height_m", 0.4),
        ("UN No", 1263, "un_number", "1263"),
        ("B/L No", 260001, "booking", "260001"),
        ("Qty", 3, "empty", False),
        ("Total weight", 43750, "empty", False),
    ],
)
def test_a_merged_number_covers_its_rows(tmp_path, header, value, field, each):
    cargo = read(tmp_path, merged(header, value))
    assert [(line.count, getattr(line.kind, field)) for line in cargo.lines] == [(1, each)] * 3
    assert sum(line.kind.weight_t for line in cargo.lines) == 43.75


@pytest.mark.parametrize("weight", [28000, "28 t"])
def test_a_merged_number_that_may_be_a_total_is_a_fault(tmp_path, weight):
    rows = [["POD", "Type", "Weight"], ["Wuhu", "20GP", weight], ["Anqing", "20GP", None]]
    with pytest.raises(InputError, match=r"^[^;]*merged down to row 3, and may be the total"):
        read(tmp_path, xlsx(rows, merge="C2:C3"))


def test_a_box_merged_over_its_items_is_one_box(tmp_path):
    def edit(sheet):
        sheet.insert_rows(3)
        sheet["F1"], sheet["F2"], sheet["F3"] = "IMDG class", 3, 8
        for letter in "ABCDE":
            sheet.merge_cells(f"{letter}2:{letter}3")

    first, *others = read(tmp_path, edited(edit)).lines
    assert (first.kind.weight_t, first.kind.imdg_subsidiary, len(others)) == (14.5, ("8",), 2)


def test_a_box_above_the_header_is_not_lost(tmp_path):
    header, first, *rest = CSV.splitlines()
    assert "SYNU0000011" in read(tmp_path, "\n".join([first, header, *rest])).warnings[0]
