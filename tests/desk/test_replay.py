import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.builders import line, scenario
from voyagesim import InputError, load_record, replan, replay, save_record, simulate

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.fixture
def stored(tmp_path):
    sailed = scenario(
        line("AB", 3), line("AC", 6, size=40), line("BC", 1, actual=4), planner={"mixing": "never"}
    )
    save_record(simulate(sailed), tmp_path / "record.json")
    return tmp_path / "record.json"


def edited(path, change):
    document = json.loads(path.read_text())
    change(document)
    path.write_text(json.dumps(document))
    return load_record(path)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda d: d["calls"][0]["stow"][0].update(tier=8), "no slot"),
        (lambda d: d["calls"][0]["stow"][0].update(weight_t=1), "not the box"),
        (lambda d: d["calls"][0]["stow"][0].update(to=999), "not the box"),
        (lambda d: d["calls"][1]["stow"].pop(), "neither on board nor rolled"),
        (lambda d: d["scenario"]["vessel"].update(stack_limit_t=15), "the limit is 15"),
    ],
)
def test_an_edit_that_breaks_a_rule_is_caught(stored, change, fault):
    again = replay(edited(stored, change))
    assert again.differences
    assert any(fault in violation for call in again.record.calls for violation in call.violations)


@pytest.mark.parametrize(
    ("change", "difference"),
    [
        (lambda d: d["kpis"].update(restows=5), "restows is stored as 5, but comes to 0"),
        (lambda d: d["scenario"]["cargo"][0].update(count=9), "not the scenario's"),
        (lambda d: d["calls"][2]["stow"].append(d["calls"][1]["stow"][0]), "differs in stow"),
        (lambda d: d["events"].pop(), "event log"),
    ],
)
def test_an_edited_figure_is_caught(stored, change, difference):
    [found] = replay(edited(stored, change)).differences
    assert difference in found


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.update(format=99), "upgrade"),
        (lambda d: d["calls"].pop(), "has 2 calls"),
        (lambda d: d["calls"][0]["stow"][0].pop("bay"), "calls.0.stow.0.bay"),
        (lambda d: d["calls"][0]["stow"][0].update(weight_t=float("nan")), "weight_t"),
        (lambda d: d["calls"][0]["offered"][0].update(to=9), "no such trip"),
    ],
)
def test_a_damaged_record_is_refused(stored, change, message):
    with pytest.raises(InputError, match=message):
        edited(stored, change)


def test_a_truncated_record_is_refused(stored):
    stored.write_text(stored.read_text()[:500])
    with pytest.raises(InputError, match="cut off"):
        load_record(stored)


def test_replan_faces_the_same_cargo():
    sailed = scenario(
        line("AB", 5), line("AC", 9), planner={"mixing": "never"}, uncertainty={"weight_cv": 0.1}
    )
    record = simulate(sailed, seed=4)
    other = replan(record, {"mixing": "ordered"})
    assert [call.draw for call in other.calls] == [call.draw for call in record.calls]
    assert (record.kpis.rolled_teu, other.kpis.rolled_teu) == (1, 0)


def test_replay_loads_no_solver(stored):
    code = (
        "import sys, voyagesim as v; v.replay(v.load_record(sys.argv[1]));"
        "print({'numba', 'ortools'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code, stored], text=True) == "set()\n"


def test_a_record_of_format_1_still_replays():
    again = replay(load_record(SAMPLES / "record-1.json"))
    assert again.differences == ()
    assert again.record.kpis.carried_teu > 0
