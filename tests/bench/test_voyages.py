import json

import pytest

from tests.cli.running import json_of, voyagesim
from voyagesim.bench.voyages import Results, stress_figures
from voyagesim.model.results.stress import Run

# In one stack of two, the box for P3 and the box for P2 cannot avoid each other.
CROSSING = {
    "tiers": 2,
    "stacks": 1,
    "matrix": [[0, 1, 1, 0], [0, 0, 0, 1], [0, 0, 0, 1], [0, 0, 0, 0]],
}


def test_full_ships_are_read_from_a_folder_and_set_against_their_optima(tmp_path):
    (tmp_path / "a.jsonl").write_text(
        json.dumps(CROSSING | {"published": 1, "proven": True}) + "\n"
    )
    (tmp_path / "b.json").write_text(json.dumps([CROSSING | {"published": 5}], indent=2), "utf-16")
    total = json_of("bench", "full-ships", tmp_path, "--effort", "low")["rows"][-1]
    del total["seconds"]
    assert total == {
        "ports": "all",
        "voyages": 2,
        "restows": 1,
        "proven": 1,
        "met": 1,
        "below": 0,
        "rolled_teu": 0,
        "violations": 0,
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no instances"),
        (json.dumps(CROSSING) + "\n{", "line 2: is not JSON"),
        (json.dumps(CROSSING | {"matrix": [[0, 1]]}), "not square"),
        (json.dumps(CROSSING | {"matrix": [[0, 0], [1, 0]]}), "P0 is not called after P1"),
    ],
)
def test_a_bad_instance_is_refused(tmp_path, text, message):
    (tmp_path / "a.jsonl").write_text(text)
    ended = voyagesim("bench", "full-ships", tmp_path / "a.jsonl")
    assert ended.status == 2
    assert message in ended.err


def test_the_stress_suite_compares_numbers_of_workers():
    one, two = json_of("bench", "stress", "--runs", "2")["rows"]
    assert (one["workers"], two["workers"], two["same_kpis"], two["violations"]) == (1, 2, True, 0)


def test_the_voyage_suite_prints_a_row_for_each_case():
    ended = voyagesim("bench", "voyages", "--instances", "teu-360")
    assert (ended.status, ended.out.count("teu-")) == (0, 1)


def test_full_ships_give_the_same_figures_on_two_workers(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps([CROSSING] * 3))
    total = json_of("bench", "full-ships", tmp_path, "--effort", "low", "--workers", 2)["rows"][-1]
    assert (total["voyages"], total["restows"]) == (3, 1)


def test_a_voyage_that_crashes_counts_as_a_violation():
    assert stress_figures([Run(0, 0, None, "ValueError: lost")])["violations"] == 1


@pytest.mark.parametrize(("checkout", "has_faults"), [("this", True), ("other", False)])
def test_only_this_checkouts_violations_fail_a_suite(checkout, has_faults):
    assert Results("stress", 0, [{"checkout": checkout, "violations": 1}]).has_faults == has_faults
