"""The pages and their commands, with no browser."""

import json
import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from tests.builders import RollsAll, cargo_lines, line, scenario, vessels
from voyagesim import InputError, load_scenario, plan, save_record, simulate, stress
from voyagesim.cli import app
from voyagesim.formats.stored.stress import save_stress
from voyagesim.report.html.axes import number_axis, spread
from voyagesim.report.html.limits import limit_charts
from voyagesim.report.html.master import master_page
from voyagesim.report.html.page import badges_of
from voyagesim.report.html.stowage import stowage_data
from voyagesim.report.html.stress import stress_page
from voyagesim.report.html.stress_charts import histograms
from voyagesim.report.html.timeline import time_distance
from voyagesim.report.html.voyage import voyage_page


def invoke(*words):
    return CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


def marks(chart, look):
    return [mark for mark in chart.marks if mark.attributes["class"] == look]


def edit(path, change):
    document = json.loads(path.read_text())
    change(document)
    path.write_text(json.dumps(document))


@pytest.fixture
def record_path(tmp_path):
    save_record(simulate(scenario(line("AC", 7))), tmp_path / "voyage.json")
    return tmp_path / "voyage.json"


@pytest.fixture(scope="module")
def study():
    return stress(scenario(line("AC", 15), uncertainty={"demand_cv": 0.3}), runs=12)


def test_report_writes_beside_the_record(record_path):
    assert invoke("report", record_path).exit_code == 0
    assert "the replay matches the record" in record_path.with_suffix(".html").read_text("utf-8")


def test_report_shows_the_replay_of_an_edited_record(record_path, tmp_path):
    edit(record_path, lambda record: record["kpis"].update(carried_teu=99))
    assert invoke("report", record_path, "--out", tmp_path / "p.html").exit_code == 1
    html = (tmp_path / "p.html").read_text("utf-8")
    assert "carried_teu is stored as 99, but comes to 7" in html
    assert '<dt>TEU carried</dt><dd class="value">7<' in html


def test_report_reads_a_stress_result(study, tmp_path):
    save_stress(study, tmp_path / "s.json")
    assert invoke("report", tmp_path / "s.json").exit_code == 0
    assert (tmp_path / "s.html").read_text("utf-8") == stress_page(study)


@pytest.mark.parametrize(
    "change",
    [
        lambda result: result["variants"].clear(),
        lambda result: result["summary"].clear(),
        lambda result: result["runs"][0].update(variant=1),
        lambda result: result["runs"][0]["kpis"].update(hours=float("nan")),
    ],
)
def test_report_refuses_a_stress_result_that_cannot_be_drawn(study, tmp_path, change):
    save_stress(study, tmp_path / "s.json")
    edit(tmp_path / "s.json", change)
    with pytest.raises(InputError, match="undo the edit"):
        invoke("report", tmp_path / "s.json")


def test_report_refuses_other_files_and_spares_its_input(record_path, tmp_path):
    with pytest.raises(InputError, match="already an input"):
        invoke("report", record_path, "--out", record_path)
    (tmp_path / "other.json").write_text("{}")
    with pytest.raises(InputError, match="not a whole voyage record or stress result"):
        invoke("report", tmp_path / "other.json")
    assert not list(tmp_path.glob("*.html"))


@pytest.mark.parametrize(
    ("command", "kind"),
    [("run", "Voyage"), ("plan", "Master plan"), ("stress --runs 2 --workers 1", "Stress test")],
)
def test_html_option(command, kind, tmp_path):
    words = [*command.split(), "wuhan-shanghai", "--solver", "search", "--effort", "low", "--html"]
    with pytest.raises(InputError, match="existing folder"):
        invoke(*words, tmp_path / "no" / "p.html")
    assert invoke(*words, tmp_path / "p.html").exit_code == 0
    assert f"voyagesim · {kind}<" in (tmp_path / "p.html").read_text("utf-8")


def test_a_departure_outside_its_limit_is_marked_and_listed():
    # One box of 10 t on one side of a bay whose sides may differ by 5 t.
    aboard = [{"id": "x", "to": "B", "size": 20, "weight_t": 10, "bay": 1, "row": 1, "tier": 2}]
    record = simulate(scenario(vessel={"side_difference_t": 5}, on_board=aboard), policy=RollsAll)
    outside = {c.title: marks(c, "outside")[0].attributes["d"] for c in limit_charts(record)}
    assert [title.split(":")[0] for title, path in outside.items() if path] == ["Heel"]
    assert "Call 1 (A): bay 2: the sides differ by 10 t" in voyage_page(record)


def test_the_time_distance_chart_shows_locks_and_their_waits():
    record = simulate(load_scenario("chongqing-shanghai"), policy=RollsAll)
    (chart,) = time_distance(record)
    activities = [event.activity for event in record.events]
    assert len(marks(chart, "lock")) == activities.count("lock") > 0
    waits = [mark for mark in marks(chart, "waiting") if "lock wait" in mark.tip]
    assert len(waits) == activities.count("lock wait") > 0


def test_a_year_is_cut_into_panels_that_meet():
    service = {"cycles": 52, "interval_days": 7}
    panels = list(time_distance(simulate(scenario(service=service), policy=RollsAll)))
    assert len(panels) == 6
    assert [panel.x.high for panel in panels[:-1]] == [panel.x.low for panel in panels[1:]]


def test_a_box_that_keeps_its_slot_is_stored_once():
    record = simulate(scenario(line("AE", 3), ports=5))
    stays = stowage_data(record, badges_of(list("ABCDE"), {}))["stays"]
    assert [stay[:2] for stay in stays] == [(0, 3)] * 3


def test_histograms_count_every_run_and_leave_out_what_never_varies(study):
    charts = histograms(study, ["rolled_teu", "violations", "slot_utilisation", "hours"])
    assert [chart.title for chart in charts] == ["TEU rolled", "Slot utilisation", "Hours"]
    assert charts[1].x.high == pytest.approx(1)  # some runs are full, and none is fuller
    for chart in charts:
        assert sum(int(bar.tip.split()[0]) for bar in marks(chart, "bar")) == 12


def test_failed_runs_are_named():
    class Broken(RollsAll):
        def decide(self, situation):
            raise RuntimeError("no idea")

    result = stress(scenario(line("AB", 1)), runs=1, policies=[Broken, "greedy"])
    assert re.search("These runs failed.*no idea", stress_page(result), re.DOTALL)


def test_a_master_plan_that_cannot_be_made_says_why():
    master = plan(scenario(line("AB", 17)))
    assert master.status == "infeasible"
    assert "17 TEU are booked and the ship has 16" in master_page(master)


def test_the_master_plan_of_a_rotation_runs_on_past_the_turn():
    master = plan(scenario(line("CB", 4), service={"cycles": 2}))
    assert master.ports == ("A", "B", "C", "A", "B")
    html = master_page(master)
    assert "5 calls" in html
    assert html.count("Leaving A") == 2 * html.count("Leaving B") > 0


def test_text_that_utf8_cannot_hold_is_replaced(study):
    assert "a\ufffd".encode() in stress_page(replace(study, name="a\ud800")).encode()


@given(vessels(), cargo_lines(3))
def test_every_chart_of_any_voyage_has_finite_coordinates(vessel, cargo):
    cargo = [each for each in cargo if each["size"] == 20]
    html = voyage_page(simulate(scenario(*cargo, vessel=vessel, planner={"policy": "greedy"})))
    assert not re.search(r"\b(nan|inf|None)\b", html)


@given(st.lists(st.floats(-1e9, 1e9).map(lambda value: round(value, 4)), min_size=1))
def test_an_axis_spans_its_values_with_a_few_distinct_labels(values):
    axis = number_axis(values)
    assert all(-1e-6 <= axis.share(value) <= 1 + 1e-6 for value in values)
    assert 2 <= len({label for _, label in axis.ticks}) == len(axis.ticks) <= 8


def test_crowded_labels_move_apart_and_stay_inside():
    assert spread([0, 1, 50, 99, 100], gap_px=10, last_px=100) == [0, 10, 50, 90, 100]
