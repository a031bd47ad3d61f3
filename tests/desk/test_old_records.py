"""Records that earlier releases wrote."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from tests.cli.running import voyagesim
from voyagesim import __version__, load_record, replay, save_record
from voyagesim.checks.faults import Fault
from voyagesim.checks.rules import RULES
from voyagesim.desk.replay.releases import RELEASES
from voyagesim.model.results.record import Kpis

SAMPLES = Path(__file__).parents[1] / "samples"
CARGO = "offered_teu", "carried_teu", "rolled_teu", "carried_t", "restows", "backlog_teu", "moves"


# By today's clock, the fleet's ships would reach a quay in another order.
@pytest.mark.parametrize("name", ["record-1", "record-1-fleet", "record-1-corrected"])
def test_the_stows_and_cargo_figures_stay(name, tmp_path):
    stored = load_record(SAMPLES / f"{name}.json")
    again = replay(stored)
    assert again.differences == ()
    assert [call.stow for call in again.record.calls] == [call.stow for call in stored.calls]
    assert all(getattr(again.record.kpis, kpi) == getattr(stored.kpis, kpi) for kpi in CARGO)
    assert again.record.kpis.violations == (2 if "corrected" in name else 0)
    assert (stored.kpis.towers, again.record.kpis.towers) == (None, 0)
    save_record(again.record, tmp_path / "again.json")
    assert replay(load_record(tmp_path / "again.json")).differences == ()


def test_the_release_is_named_as_the_cause():
    ended = voyagesim("replay", SAMPLES / "record-1-corrected.json")
    said = " ".join(ended.out.split())
    assert ended.status == 1
    assert "Release 0.1.0 sailed this voyage" in said
    assert "violations is stored as 0, but comes to 2" in said
    assert "differs from the record" not in said


@pytest.mark.parametrize("command", ["report x.html", "export x.xlsx", "replay x.json"])
def test_corrections_are_no_fault(command, tmp_path):
    name, out = command.split()
    assert voyagesim(name, SAMPLES / "record-1.json", "--out", tmp_path / out).status == 0
    assert (tmp_path / out).stat().st_size


@pytest.mark.parametrize(
    "change",
    [
        *(
            lambda d, kpi=kpi: d["kpis"].update({kpi: d["kpis"][kpi] + 1})
            for kpi in ("carried_teu", "violations", "hours", "fuel_t", "punctuality")
        ),
        lambda d: d["kpis"].update(towers=0.5),
        lambda d: d["calls"][0]["stow"][0].update(weight_t=1),
        lambda d: d["calls"][0].update(port_time_factor=3),
        lambda d: d["calls"][0].update(backlog_teu=9),
        lambda d: d["calls"][1].update(arrive_h=5),
        lambda d: d["calls"][0].update(lock_waits_h=[900]),
        lambda d: d["calls"][0].update(violations=["made up"]),
        lambda d: d["calls"][0]["limits"].update(max_draft_m=9),
        lambda d: d["events"].pop(2),
        lambda d: d["scenario"]["vessel"].update(speed_kmh=15.5),
    ],
)
def test_an_edit_is_still_caught(change, tmp_path):
    assert replay(edited("record-1", change, tmp_path)).differences


def edited(name, change, folder):
    document = json.loads((SAMPLES / f"{name}.json").read_text("utf-8"))
    change(document)
    (folder / "edited.json").write_text(json.dumps(document))
    return load_record(folder / "edited.json")


def test_every_earlier_release_is_described():
    assert list(RELEASES) == [f"0.{minor}" for minor in range(1, int(__version__.split(".")[1]))]


def test_faults_that_release_0_2_could_not_see_are_put_down_to_it(tmp_path):
    ended = voyagesim("replay", SAMPLES / "record-0.2.json", "--out", tmp_path / "again.json")
    said = " ".join(ended.out.split())
    assert ended.status == 1
    assert "Release 0.2.0 sailed this voyage" in said
    assert "violations is stored as 0, but comes to 2" in said
    assert "In all else, the replay matches the record" in said
    again = replay(load_record(tmp_path / "again.json"))
    assert (again.differences, again.corrections) == ((), ())
    [near], [ignites], () = (call.violations for call in again.record.calls)
    assert ("or 5 m athwartships" in near, "live reefer" in ignites) == (True, True)


def test_a_fault_that_release_0_2_saw_in_error_is_put_down_to_it(tmp_path):
    def with_like_goods(document):
        first = document["calls"][0]
        lines = document["scenario"]["cargo"][:2], first["offered"], first["stow"]
        for one, other in lines:
            one.update(imdg="6.2", imdg_subsidiary=["3", "8"])
            other.update(imdg="6.2", imdg_subsidiary=["8", "3"])
        document["scenario"]["vessel"]["bulkheads"] = []
        first["violations"] = [
            "B1-1 in 0020202, class 6.2 (3, 8), and B1-2 in 0060102, class 6.2 (8, 3), need "
            "a bulkhead between them, and 6 m fore and aft or 2.5 m athwartships"
        ]
        document["kpis"]["violations"] = 1

    again = replay(edited("record-0.2", with_like_goods, tmp_path))
    assert (again.differences, again.record.calls[0].violations) == ((), ())
    assert "call 1 (Wuhan) differs in violations" in again.corrections


@pytest.mark.parametrize("name", ["record-1", "record-0.2"])
def test_any_later_rule_is_a_correction(name, monkeypatch):
    monkeypatch.setitem(RULES, "later", ("voyage", lambda _: [Fault("later", "a new fault")]))
    again = replay(load_record(SAMPLES / f"{name}.json"))
    assert again.differences == ()
    assert all("a new fault" in call.violations for call in again.record.calls)


def test_a_figure_that_a_release_lacked_is_no_difference_unless_it_is_wrong(monkeypatch):
    stored = load_record(SAMPLES / "record-0.2.json")
    optional = RELEASES["0.2"].optional
    monkeypatch.setitem(optional, Kpis, optional[Kpis] - {"revenue"})
    lacking, wrong = (replace(stored, kpis=replace(stored.kpis, revenue=n)) for n in (None, 7))
    assert replay(lacking).differences == ()
    assert replay(wrong).differences == ("revenue is stored as 7, but comes to 1500.0",)


@pytest.mark.parametrize(
    "change",
    [
        lambda d: d["kpis"].update(violations=1),
        lambda d: d["kpis"].update(revenue=None),
        lambda d: d["kpis"].pop("towers"),
        lambda d: d["calls"][0]["condition"].update(practice=None),
        lambda d: d["calls"][0]["limits"].pop("max_draft_m"),
        lambda d: d["calls"][0].update(violations=["made up"]),
        lambda d: d["events"][1].update(eased_kmh=9),
        lambda d: d["events"].pop(),
        lambda d: d["scenario"]["vessel"].update(bulkheads=[]),  # 0.2 too would have objected
        lambda d: d.update(version=__version__),
    ],
)
def test_an_edit_to_a_record_of_0_2_is_still_caught(change, tmp_path):
    assert replay(edited("record-0.2", change, tmp_path)).differences
