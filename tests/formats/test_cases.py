"""The files under tests/cases/files, each of which was once misread or wrongly refused."""

import re
from pathlib import Path

import pytest

from tests.cli.running import json_of, voyagesim
from voyagesim import InputError, load_scenario
from voyagesim.formats.cargo.read import read_cargo

CASES = Path(__file__).parents[1] / "cases" / "files"


def totals(name, *options):
    return json_of("cargo", CASES / name, *(f"--set={option}" for option in options))


def refusal(name, *options):
    ended = voyagesim("cargo", CASES / name, *(f"--set={option}" for option in options))
    assert ended.status == 2
    return " ".join(ended.err.split())


RIGHT = {
    "tare-and-cargo.csv": {"weight_t": 46.1},
    "cancelled.csv": {"boxes": 1, "skipped": ["row 3: cancelled"]},
    "storage-requirement.csv": {"boxes": 4, "weight_t": 52}
    | {"live_reefers": 1, "empties": 1, "dangerous": 1},
    "low-boxes-read-high.csv": {"boxes": 3, "high_cubes": 0},
    "reefer-range.edi": {"live_reefers": 1},
    "type-9999.edi": {"teu": 1, "high_cubes": 0},
    "half-bay-step.edi": {"boxes": 3, "weight_t": 45},
    "container-iso-header.csv": {"boxes": 2, "teu": 3, "weight_t": 22},
    "empty-no-destination.csv discharge_port=上海": {"boxes": 3, "teu": 5, "weight_t": 32.6},
    "prefixed-headers.csv columns.to=XDSTPORT columns.weight=XWEIGHT": {"boxes": 2, "weight_t": 36},
    "row-totals.csv columns.total_weight=E": {"boxes": 7, "weight_t": 155},
    "iso-53ft.csv types.P5G0=45HC": {"boxes": 3, "teu": 4},
    "zero-weight.edi weight_t=9": {"weight_t": 9},
    "group-codes.edi": {"boxes": 2, "boxes_40ft": 2, "high_cubes": 2, "live_reefers": 1},
    "v3-blocked-cell.edi": {"boxes": 1, "weight_t": 15},
    "two-flats.edi": {"boxes": 1, "weight_t": 8},
    "merged-class.xlsx": {"boxes": 3, "dangerous": 3},
    "marks.xls": {"boxes": 3, "dangerous": 3, "skipped": ["row 5: struck through"]},
    "struck.xlsx": {"boxes": 2, "skipped": ["row 3: struck through"]},
    "v3-load-list.edi": {"boxes": 2, "weight_t": 32},
    "header-as-type.csv": {"boxes": 2, "weight_t": 32},
    "header-as-type-2.csv": {"boxes": 16, "weight_t": 248},
    "full-mty.csv": {"boxes": 2, "empties": 1, "weight_t": 28.2},
    "summary-block.csv": {"boxes": 2, "weight_t": 40},
    "two-row-header.csv": {"boxes": 2, "high_cubes": 1, "weight_t": 33.1},  # 27 t, and two tares
    "zhong-header.csv": {"boxes": 2, "weight_t": 35.3},  # 29.2 t, and the same
    "type-first.csv": {"boxes": 2, "boxes_40ft": 1},
    "to-be-advised.csv": {"boxes": 2},
    "dg-manifest.csv": {"boxes": 1, "weight_t": 15},
}


@pytest.mark.parametrize("case", RIGHT)
def test_the_totals_are_right(case):
    found = totals(*case.split())
    assert {key: found[key] for key in RIGHT[case]} == RIGHT[case]


REFUSED = {
    "error-cells.xlsx": "2 faults .*row 2.*'#N/A'.*row 3.*'#REF!'",
    "error-cells.xls": "2 faults .*row 2.*'#N/A'.*row 3.*'#DIV/0!'",
    "row-totals.csv": '20 ft box 80 t.*columns.total_weight="E"',
    "empty-no-destination.csv": "row 4.*set discharge_port",
    "prefixed-headers.csv columns.to=XDSTPORT": "^[^;]*no column gives the weight.*'XWEIGHT'",
    "zero-weight.edi": r"MEA\+WT: '0 KGM'",
    "iso-53ft.csv": "is a 53 ft box",
    "formula-zero.xlsx": "2 faults .*row 3, column D.*formula.*row 4, column F.*formula",
    "bay-plan.asc": "CASP ASC, which is not read",
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_names_the_cause(case):
    assert re.search(REFUSED[case], refusal(*case.split()))


def test_the_feeder_discharges_at_the_first_of_two_ports():
    found = totals("spod-and-pod.csv")
    assert {pair["to"]: pair["boxes"] for pair in found["pairs"]} == {"Nanjing": 2, "Shanghai": 1}
    assert "disagree" in found["warnings"][0]
    assert [name for name, role in found["columns"].items() if role == "to"] == ["column C 'SPOD'"]
    assert len(totals("spod-and-pod.csv", 'columns.to="D"')["pairs"]) == 1


def lines(name):
    return read_cargo(CASES / name).lines


def test_overhangs_keep_their_measures():
    found = [(x.kind.over_height_m, x.kind.over_width_m) for x in lines("oog-headers.csv")]
    assert found == [(0.7, 0), (1.2, 0.35), (0, 0)]
    assert [x.kind.over_height_m for x in lines("v3-over-height.edi")] == [0.7, 0]


def test_nothing_may_stand_on_the_over_height_of_version_3():
    ended = voyagesim(
        "check", CASES / "grid.toml", "--stow", CASES / "v3-over-height.edi", "--json"
    )
    assert ended.status == 1
    assert "bears_nothing" in ended.out


@pytest.mark.parametrize(
    ("name", "items"),
    [
        ("dg-pair.edi", [("8", None), ("3", "1263")]),
        ("dg-manifest.csv", [("3", "1263"), ("8", "1760")]),
    ],
)
def test_each_class_keeps_its_own_un_number(name, items):
    (found,) = lines(name)
    assert [(item.imdg, item.un_number) for item in found.kind.dangerous_goods] == items


@pytest.mark.parametrize("name", ["slot-with-point.csv", "bay-homophone.csv"])
def test_slots_in_three_columns(name):
    assert [x.slot for x in lines(name)] == [(2, 1, 2), (5, 2, 2)]
    assert json_of("check", CASES / "grid.toml", "--stow", CASES / name)["boxes"] == 2


def test_a_box_to_be_advised_has_no_number():
    assert [x.id for x in lines("to-be-advised.csv")] == ["", ""]


def test_a_summary_is_listed_and_a_missing_port_is_asked_for():
    skipped = totals("summary-block.csv")["skipped"]
    assert [row.split(":")[0] for row in skipped] == [f"row {n}" for n in (4, 6, 7, 8, 9)]
    found = totals("two-row-header.csv")
    assert [pair["to"] for pair in found["pairs"]] == ["上海"]
    assert "no load port is given; set load_port" in found["warnings"]


def arriving(name, **more):
    return load_scenario(CASES / "river.toml", {"files.arrival": name} | more)


@pytest.mark.parametrize(("name", "lengths"), [("length-code-5", [45]), ("group-codes", [40, 40])])
def test_a_code_in_a_bay_plan_is_iso(name, lengths):
    codes = [box.iso_type for box in arriving(f"{name}.edi").on_board]
    assert [45 if code[0] == "5" else 40 for code in codes] == lengths


def test_the_codes_of_real_files_find_their_call():
    assert arriving("common-port-codes.edi").calls[0].port == "Taicang"


def test_a_stepped_hold_is_blamed_once_on_the_floor():
    with pytest.raises(InputError) as refused:
        arriving("stepped-hold.edi")
    assert str(refused.value).count("ABCU0000022") == str(refused.value).count("floor") == 1


def test_the_halves_of_a_stack_may_have_different_floors():
    step = {"vessel.closed": [{"bay": 1, "row": 1, "tier": 2}]}
    assert [box.weight_t for box in arriving("half-bay-step.edi", **step).on_board] == [15] * 3


def test_an_option_is_set_for_a_scenario_as_the_message_says():
    river, forecast = CASES / "river.toml", CASES / "row-totals.csv"
    refused = voyagesim("run", river, "--forecast", forecast)
    assert "--set files.forecast.OPTION=VALUE" in " ".join(refused.err.split())
    changes = {"files.forecast.columns.total_weight": "E", "files.forecast": forecast}
    assert [line.weight_t for line in load_scenario(river, changes).cargo] == [20, 25]
