"""A barge's bar allows all her cargo, except in the spring of 2027."""

import shlex

import pytest

from tests.builders import line
from tests.cli.running import voyagesim
from tests.simulation.test_gauges import barge
from voyagesim import InputError, design, load_record, load_stress, stress
from voyagesim.formats.scenario.read import scenario_to_toml

LEVELS_M = [0.95 if 400 <= day < 480 else 2 for day in range(3 * 366 + 100)]
SERVICE = {"service": {"interval_days": 30}, "planner": {"policy": "greedy"}}
BARGE = barge(LEVELS_M, cargo=[line("AB", 3, size=40)], tables=SERVICE)


def test_a_stress_test_sails_each_whole_year_and_names_the_worst(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "barge.toml").write_text(scenario_to_toml(BARGE), "utf-8")
    flags = "--workers", "1", "--out", "years.json", "--html", "years.html"
    ended = voyagesim("stress", "barge.toml", "--years", "all", *flags)
    study = load_stress("years.json")
    assert [(run.year, run.kpis.offered_teu) for run in study.runs] == [
        (y, 72) for y in (2026, 2027, 2028)
    ]
    assert [bool(year.rolled_teu) for year in study.summary[0].years] == [False, True, False]
    assert "The worst year is 2027" in ended.out
    assert "The worst year is 2027" in (tmp_path / "years.html").read_text("utf-8")
    assert "readings_m" not in (tmp_path / "years.json").read_text("utf-8")
    voyagesim(*shlex.split(study.summary[0].worst[0].command)[1:], "--out", "worst.json")
    assert load_record("worst.json").kpis == study.runs[1].kpis


def test_a_year_in_which_she_lies_waiting_is_worse_than_one_that_rolls_a_box():
    levels_m = [0.5 if 100 <= day < 400 else 0.95 if 600 < day < 630 else 2 for day in range(900)]
    sailed = barge(levels_m, tables=SERVICE, max_wait_days=366)
    summary = stress(sailed, runs=1, years="all").summary[0]
    assert summary.worst_year == 2026
    assert summary.years[0].overdue_teu > summary.years[1].rolled_teu > 0


def test_runs_of_one_year_do_not_narrow_the_interval():
    once, twice = (stress(BARGE, runs=n, years=[2026, 2027]).summary[0] for n in (1, 2))
    assert once.kpis["rolled_teu"].interval == twice.kpis["rolled_teu"].interval


def test_a_design_names_each_options_worst_year():
    changes = {"service.patience_days": 5}
    designed = design(BARGE, ships=[1, 2], years=[2026, 2027], overrides=changes)
    assert (designed.days, designed.years) == (365, (2026, 2027))
    assert [option.worst_year for option in designed.options] == [2027, 2027]
    assert designed.leader.in_worst_year < designed.leader.carried_teu_per_year


@pytest.mark.parametrize(
    ("scenario", "years", "words"),
    [
        (BARGE, [2029], "give 2026 to 2028"),
        (barge([2] * 300), "all", "no whole year from 1 March"),
        ("upstream", "all", "has a gauge"),
    ],
)
def test_years_that_the_readings_lack_are_refused(scenario, years, words):
    with pytest.raises(InputError, match=words):
        stress(scenario, runs=1, years=years)
