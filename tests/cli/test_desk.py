"""check, init --from, and the arrival, through the command line."""

import json
import shutil
from pathlib import Path

import pytest

from tests.cli.running import json_of, voyagesim
from voyagesim import check, draft_scenario, load_scenario

CASES = Path(__file__).parents[1] / "cases"
QUICK = "--solver", "search", "--effort", "low"


@pytest.fixture(autouse=True)
def _among_the_cases(tmp_path, monkeypatch):
    for folder in "voyages", "files":
        shutil.copytree(CASES / folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def stow_list(*boxes):
    """Each is a slot, and then a discharge port if that is not Shanghai."""
    rows = ["Container No,POL,POD,Type,Weight (t),Slot"]
    for box in boxes:
        slot, _, port = box.partition(" ")
        size = 20 if int(slot[:3]) % 2 else 40
        rows.append(f"N{slot},Wuhan,{port or 'Shanghai'},{size}GP,5,{slot}")
    Path("stow.csv").write_text("\n".join(rows))
    return "stow.csv"


def bookings(*trips):
    rows = ["POL,POD,Type,Qty,Weight (t)", *(f"{trip},20GP,4,10" for trip in trips)]
    Path("list.csv").write_text("\n".join(rows), "utf-8")
    return "list.csv"


def test_check_names_a_violation_and_exits_with_1():
    ended = voyagesim("check", "small.toml", "--stow", "hand-stow.csv", "--json")
    found = json.loads(ended.out)
    assert (ended.status, found["rules"], found["leaving"]) == (1, ["side_difference"], "Wuhan")
    assert found["violations"] == ["bay 2: the sides differ by 84 t; the limit is 30"]


@pytest.mark.parametrize("command", ["run", "validate"])
def test_an_arrival_is_counted_and_its_violation_named(command):
    said = voyagesim(command, "small.toml", "--arrival", "hand-stow.csv").out
    assert "3 boxes (6 TEU" in said
    assert "the sides differ by 84 t" in said


def test_check_foretells_restows():
    found = check("small.toml", stow_list("0010102 Nanjing", "0030102", "0020104", "0020106"))
    assert [(b.port, b.ids) for b in found.restows] == [("Nanjing", ("N0020104", "N0020106"))]


@pytest.mark.parametrize(
    ("boxes", "violations", "covers"),
    [
        (["0020102", "0010182"], [], ["N0010182 in 0010182 is a 20 ft box on a 40 ft box"]),
        (["0010102", "0020182"], [], ["N0020182 in 0020182 rests on nothing"]),
        (["0020102", "0010104"], ["N0010104 in 0010104 is a 20 ft box on a 40 ft box"], []),
        (["0020182", "0010184"], ["N0010184 in 0010184 is a 20 ft box on a 40 ft box"], []),
        (["0020182", "0020186"], ["N0020186 in 0020186 rests on nothing"], []),
    ],
)
def test_a_hatch_cover_excuses_only_what_lies_across_it(boxes, violations, covers):
    found = check("small.toml", stow_list(*boxes))
    assert (list(found.violations), list(found.hatch_covers)) == (violations, covers)


def test_a_box_that_needs_a_cover_arrives_in_its_own_slot():
    ended = voyagesim("validate", "small.toml", "--arrival", stow_list("0020102", "0010182"))
    assert "deck is taken to begin on the cargo in its hold" in ended.err
    assert "Violations" not in ended.out
    boxes = load_scenario("small.toml", {"files.arrival": "stow.csv"}).on_board
    assert [(box.bay, box.row, box.tier) for box in boxes] == [(2, 1, 2), (1, 1, 82)]


@pytest.mark.parametrize("name", ["plan.edi", "plan.csv"])
def test_an_exported_stow_passes_with_the_same_figures(name):
    draft_scenario("s.toml", bookings("Chongqing,Wuhan", "Yichang,Wuhan", "Chongqing,Yichang"))
    call = json_of("run", "s.toml", *QUICK, "--out", "r.json")["calls"][1]
    table = ["--table", "stow"] * name.endswith("csv")
    assert voyagesim("export", "r.json", "--call", 2, "--out", name, *table).status == 0
    found = json_of("check", "s.toml", "--stow", name)
    assert (found["leaving"], found["limits"]) == (call["port"], call["limits"])
    assert found["condition"] | {"practice": None} == call["condition"] | {"practice": None}


def test_a_stepped_hold_is_blamed_on_the_floor_once():
    ended = voyagesim("run", "river.toml", "--arrival", "stepped-hold.edi")
    assert (ended.status, ended.err.count("ABCU0000022")) == (2, 1)
    assert "{ bay = 2, row = 3, tier = [2] }" in ended.err
    closed = "vessel.closed=[{ bay = 2, row = 3, tier = [2] }]"
    assert (
        json_of("check", "river.toml", "--stow", "stepped-hold.edi", "--set", closed)["boxes"] == 2
    )


@pytest.mark.parametrize(
    ("name", "boxes", "weight_t"), [("stepped-hold.edi", 2, 40), ("half-bay-step.edi", 3, 45)]
)
def test_a_bay_plan_drafts_a_ship_that_it_fits(name, boxes, weight_t):
    assert voyagesim("init", "s.toml", "--from", name).status == 0
    found = json_of("check", "s.toml", "--stow", name)
    assert (found["boxes"], found["condition"]["weight_t"]) == (boxes, weight_t)
    assert json_of("run", "s.toml", *QUICK)["kpis"]["restows"] == 0


def test_a_drafted_ship_follows_the_plans_bay_numbers_and_rows():
    vessel = draft_scenario("s.toml", stow_list("0010002", "0040304", "0080182")).vessel
    floors = {(stack.bay, stack.row): stack.floor for stack in vessel.stacks}
    assert floors == {(1, 0): 0, (4, 4): 1, (4, 2): 0, (4, 1): 0, (4, 3): 1, (8, 2): 2, (8, 1): 2}


def test_a_bay_plan_starts_at_its_next_port_or_says_that_it_cannot():
    assert (
        load_scenario("river.toml", {"files.arrival": "common-port-codes.edi"}).calls[0].port
        == "Taicang"
    )
    plan = Path("common-port-codes.edi").read_text()
    Path("x.edi").write_text(plan.replace("CNNKG", "XXAAA").replace("CNTAG", "XXBBB"))
    assert "which fits no call" in voyagesim("validate", "river.toml", "--arrival", "x.edi").err
    assert "fit no leg" in voyagesim("check", "river.toml", "--stow", "x.edi").err


@pytest.mark.parametrize(
    ("trips", "calls"),
    [
        (["Nanjing,Shanghai", "CNWHG,上海"], "Wuhan Nanjing Shanghai"),
        (["Nanjing,Wuhan", "Shanghai,Wuhan"], "Shanghai Nanjing Wuhan"),
        (["Wuhan,Shanghai", "Wuhan,Nanjing", "Shanghai,Wuhan"], "Wuhan Nanjing Shanghai Wuhan"),
        (["Wuhan,Busan", "Nanjing,Busan"], "Wuhan Nanjing Busan"),
        (["Wuhan,Hukou", "Hukou,Nanjing"], "Wuhan Hukou Nanjing"),
        (["Y,Z", "X,Y", "Z,X"], "Y Z X Y"),
    ],
)
def test_a_drafts_calls_are_in_a_workable_order(trips, calls):
    drafted = draft_scenario("s.toml", bookings(*trips))
    assert " ".join(call.port for call in drafted.calls) == calls
    assert drafted == load_scenario("s.toml")


def test_a_draft_marks_its_guesses_and_keeps_the_options():
    name = bookings('"Wu""han",Busan')
    assert voyagesim("init", "s.toml", "--from", name, "--set", "ports.Busan=釜山").status == 0
    lines = Path("s.toml").read_text("utf-8").splitlines()
    assert [line.count("GUESS") for line in lines if line.startswith("km")] == [1, 1]
    assert json_of("run", "s.toml", *QUICK)["calls"][1]["port"] == "釜山"
    assert "already exists" in voyagesim("init", "s.toml", "--from", name).err


def test_the_smallest_preset_that_fits_is_chosen():
    assert "river-100" in draft_scenario("a.toml", bookings("Wuhan,Nanjing")).vessel.name
    assert "gorges-320" in draft_scenario("b.toml", "special.csv").vessel.name


def test_no_draft_is_left_of_a_file_that_cannot_be_used():
    ended = voyagesim("init", "s.toml", "--from", stow_list("0020102", "0040102"))
    assert (ended.status, "overlap" in ended.err, Path("s.toml").exists()) == (2, True, False)


def test_skip_lists_the_cargo_that_is_not_served():
    name = bookings("Wuhan,Nanjing", "Wuhan,Shanghai")
    run = "run", "small.toml", "--forecast", name, *QUICK, "--skip"
    assert "not served" in voyagesim(*run, "南京").out
    assert json_of(*run, "Nanjing")["kpis"]["carried_teu"] == 4
    assert json_of(*run, "Nanjing=Shanghai")["kpis"]["carried_teu"] == 8


def test_keep_spares_its_record_and_freeze_needs_one():
    run = "run", "small.toml", "--forecast", bookings("Wuhan,Nanjing"), *QUICK
    voyagesim(*run, "--out", "r.json")
    assert "Nothing changes" in voyagesim(*run, "--keep", "r.json").out
    assert "already an input" in voyagesim(*run, "--keep", "r.json", "--out", "r.json").err
    assert "add --keep" in voyagesim(*run, "--freeze", 1).err
