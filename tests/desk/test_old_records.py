"""Records that release 0.1.0 wrote."""

import json
from pathlib import Path

import pytest

from tests.cli.running import voyagesim
from voyagesim import load_record, replay, save_record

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
    document = json.loads((SAMPLES / "record-1.json").read_text("utf-8"))
    change(document)
    (tmp_path / "edited.json").write_text(json.dumps(document))
    assert replay(load_record(tmp_path / "edited.json")).differences
