"""Tables, graphs, drawings and files of results."""

import html
import re
from dataclasses import replace

import pandas as pd
import pytest

import voyagesim
from tests.api.small import tables
from tests.builders import line
from tests.cli.running import voyagesim as command
from tests.studies.policies import StowsInTheAir
from voyagesim import InputError
from voyagesim.api import notebook
from voyagesim.formats.export.events import events_csv
from voyagesim.formats.export.tables import TABLES

NAME = '<b>"A&B"</b>'


@pytest.fixture(scope="module")
def results():
    scenario = voyagesim.load_scenario(tables(name=NAME))
    stow = pd.DataFrame([{"POD": "C", "Type": "40GP", "Weight (t)": 9, "Slot": "0020104"}])
    sweep = {"vessel.tiers": [2, 3]}
    return {
        "scenario": scenario,
        "record": voyagesim.simulate(scenario),
        "study": voyagesim.stress(scenario, runs=2, sweep=sweep, policies=["rolling", "greedy"]),
        "design": voyagesim.design(scenario, ships=[1, 2], days=2),
        "plan": voyagesim.plan(scenario, solver="search", overrides={"cargo.1.count": 3}),
        "check": voyagesim.check(scenario, stow),
    }


@pytest.mark.parametrize("name", [*TABLES, "events"])
def test_a_records_table_is_that_of_its_csv(results, name, tmp_path):
    record, path = results["record"], tmp_path / "table.csv"
    if name == "events":
        path.write_bytes(events_csv(record))
    else:
        voyagesim.export(record, path, table=name)
    frame, written = record.table(name), pd.read_csv(path)
    assert (list(frame), len(frame)) == (list(written), len(written))
    for column in written.select_dtypes("number").dropna(axis=1, how="all"):
        assert list(frame[column].dropna()) == pytest.approx(list(written[column].dropna()))


def test_tables_hold_numbers_and_dates(results):
    record = results["record"]
    assert record.table("stow").query("Call == 1")["Weight (t)"].sum() == 80
    assert len(record.table("rolled")) == 2
    assert record.table("calls")["Depart"].dt.year.tolist() == [2026] * 3
    with pytest.raises(InputError, match="did you mean 'moves'"):
        record.table("move")


def test_a_studys_tables(results, tmp_path):
    study = results["study"]
    runs = study.table("runs")
    assert runs.groupby("vessel.tiers")["rolled_teu"].mean().to_dict() == {2: 2, 3: 0}
    voyagesim.save_stress(study, tmp_path / "runs.csv")
    assert list(runs) == list(pd.read_csv(tmp_path / "runs.csv"))
    summary = study.table("summary").query("kpi == 'carried_teu' and policy == 'rolling'")
    assert summary[["vessel.tiers", "mean"]].to_numpy().tolist() == [[2, 8], [3, 10]]
    differences = study.table("differences").query("kpi == 'carried_teu' and policy == 'greedy'")
    assert differences["mean"].tolist() == [0, 0]


def test_the_other_tables(results):
    assert sorted(results["design"].table("options")["ships"]) == [1, 2]
    assert results["design"].table("seasons")["carried_teu_per_year"].min() > 0
    plan = results["plan"]
    assert plan.table("levels").query("chosen")["occupancy"].tolist() == [0.5]
    assert plan.table("legs")[["from", "teu"]].to_numpy().tolist() == [["A", 3], ["B", 3]]
    assert plan.table("assignment")["count"].sum() == 3
    assert list(results["check"].table("violations")["violation"]) == [*results["check"].violations]
    assert results["check"].table("restows").empty


def test_flows_of_a_forecast_and_of_a_voyage(results):
    forecast, sailed = voyagesim.flows(tables()), voyagesim.flows(results["record"])
    assert dict(forecast.nodes(data="km")) == {"A": 300, "B": 200, "C": 100}
    assert list(forecast.edges(data=True)) == [
        ("A", "C", {"boxes": 10, "teu": 10, "weight_t": 100})
    ]
    assert list(sailed.edges(data=True)) == [
        ("A", "C", {"boxes": 8, "teu": 8, "weight_t": 80, "offered_teu": 10, "rolled_teu": 2})
    ]


def test_a_fleets_flows_add_up_to_its_kpis():
    cargo = [line("AC", 10), line("CB", 3, size=40)]
    record = voyagesim.simulate(tables(cargo=cargo, service={"ships": 2, "cycles": 2}))
    graph, kpis = voyagesim.flows(record), record.kpis
    totals = [graph.size(weight=name) for name in ("offered_teu", "teu", "rolled_teu")]
    assert totals == [kpis.offered_teu, kpis.carried_teu, kpis.rolled_teu]


def test_reprs_fit_a_line(results):
    record = results["record"]
    for result in *results.values(), record.calls[0]:
        assert len(repr(result)) < 120
        assert str(result) == repr(result)
    assert "8 of 10 TEU carried" in repr(voyagesim.replay(record))


def test_results_draw_themselves_and_names_stay_text(results):
    for kind, result in results.items():
        drawn = result._repr_html_()
        framed = re.search(r'srcdoc="([^"]*)"', drawn)
        assert bool(framed) == (kind != "scenario")
        page = html.unescape(framed[1]) if framed else drawn
        assert NAME not in drawn + page
        assert "A&amp;B" in page or "Violations" in page


def test_a_long_voyage_is_drawn_in_brief(results, monkeypatch):
    monkeypatch.setattr(notebook, "MOST_CALLS_DRAWN", 2)
    assert results["record"]._repr_html_().startswith("<pre")


@pytest.mark.parametrize("kind", ["record", "study", "design"])
def test_a_report_is_the_commands_page(results, kind, tmp_path):
    save = {"record": voyagesim.save_record, "study": voyagesim.save_stress}
    stored, page = tmp_path / "result.json", tmp_path / "page.html"
    save.get(kind, voyagesim.save_design)(results[kind], stored)
    command("report", str(stored))
    for source in results[kind], stored:
        voyagesim.save_report(source, page)
        assert page.read_bytes() == (tmp_path / "result.html").read_bytes()
    with pytest.raises(InputError, match="already an input"):
        voyagesim.save_report(stored, stored)


def test_a_report_in_chinese_and_of_a_master_plan(results, tmp_path):
    voyagesim.save_report(results["record"], tmp_path / "zh.html", lang="zh")
    assert '<html lang="zh' in (tmp_path / "zh.html").read_text("utf-8")
    voyagesim.save_report(results["plan"], tmp_path / "plan.html")
    assert "50.00%" in (tmp_path / "plan.html").read_text("utf-8")


def test_an_export_holds_the_replay_and_warns_of_an_edited_record(results, tmp_path, caplog):
    record = results["record"]
    edited = replace(record, kpis=replace(record.kpis, carried_teu=99))
    [path] = voyagesim.export(edited, tmp_path / "kpis.csv", table="kpis")
    written = pd.read_csv(path, index_col="KPI")
    assert written["Value"]["carried_teu"] == 8
    assert "differs from its record" in caplog.text


def test_an_export_warns_of_a_voyage_that_breaks_a_limit(tmp_path, caplog):
    record = voyagesim.simulate(tables(cargo=[line("AB", 1)]), policy=StowsInTheAir)
    assert voyagesim.replay(record).differences == ()
    voyagesim.export(record, tmp_path / "kpis.csv", table="kpis")
    assert "breaks a limit" in caplog.text


def test_a_forecast_40_ft_box_flows_as_two_teu():
    graph = voyagesim.flows(tables(cargo=[line("AB", 3, size=40)]))
    assert graph.edges["A", "B"] == {"boxes": 3, "teu": 6, "weight_t": 30}
