"""What a study may claim from a short season, on the shuttle of `test_design.py`."""

import numpy as np
import pytest

from tests.builders import RollsAll, line
from tests.cli.running import json_of, voyagesim
from tests.studies.policies import WaitsForNoon
from tests.studies.test_design import COSTS, SWINGS, shuttle
from voyagesim import design, stress
from voyagesim.formats.scenario.read import scenario_to_toml
from voyagesim.report import design_words as words
from voyagesim.report.answers.design import design_in_words
from voyagesim.simulation.voyage import chance_of
from voyagesim.studies.estimates import difference_of_shares, share

CANAL = {"name": "Canal", "from_km": 160, "to_km": 0}
UNSURE = {"port_time_cv": 0.01}


def closed(*closures, **tables):
    """A sailing every five days."""
    river = {"current_kmh": 0, "closures": [CANAL | closure for closure in closures]}
    costs = COSTS | {"per_waiting_day": 10, "per_rolled_box": 100}
    return shuttle(river=river, service={"interval_days": 5}, costs=costs, **tables)


def leader(sailed, **asked):
    return design(sailed, policy=RollsAll, **asked).options[0]


@pytest.mark.parametrize("start_day", [2, 200])
def test_a_dated_closure_costs_the_same_whatever_the_season(start_day):
    """Rolled boxes wait to the end of the year, and for less if a closure brings them late."""
    shut = closed({"start_day": start_day, "hours": 240})
    short, whole = (
        leader(shut, days=days).profit_per_year - leader(closed(), days=days).profit_per_year
        for days in (20, 365)
    )
    assert short == pytest.approx(whole, abs=0.05)
    assert abs(whole) > 100
    assert leader(shut, days=20).punctuality == leader(shut, days=365).punctuality < 1


@pytest.mark.parametrize("away", [{"start_day": 400}, {"from_km": 500, "to_km": 400}])
def test_a_closure_of_another_year_or_place_does_not_count(away):
    result = design(closed({"start_day": 2, "hours": 240} | away), days=20, policy=RollsAll)
    assert (result.counted_once, result.leader.punctuality) == (False, 1)


def test_a_dated_closure_leaves_the_random_ones_as_they_were():
    fog, works = {"per_month": 3, "hours": 5}, {"start_day": 1, "hours": 5}
    alone, both = (set(chance_of(closed(*each), 0)[1]) for each in ([fog], [works, fog]))
    assert alone < both


def test_runs_that_agree_still_leave_room_for_doubt():
    assert share([1, 1, 1], trials=36).interval == pytest.approx((0.904, 1), abs=1e-3)
    assert share([0.2, 1, 0.6], trials=3000).interval == (0, 1)
    assert difference_of_shares([0, 0], 36).interval == pytest.approx((-0.096, 0.096), abs=1e-3)


@pytest.mark.parametrize("truth", [0.5, 0.92, 0.99])
def test_the_interval_of_a_share_holds_the_truth_19_times_in_20(truth):
    seasons = np.random.default_rng(0).binomial(12, truth, (400, 3)) / 12
    intervals = [share(each, 36).interval for each in seasons]
    assert np.mean([low <= truth <= high for low, high in intervals]) >= 0.94


@pytest.mark.parametrize(("days", "doubted"), [(3, True), (10, False)])
def test_a_timetable_is_in_doubt_until_enough_sailings_have_kept_it(days, doubted):
    result = design(shuttle(uncertainty=UNSURE), ships=[2], days=days, runs=2, policy=RollsAll)
    assert (result.leader.punctuality, bool(result.leader.doubt)) == (1, doubted)
    assert ("cannot tell" in " ".join(design_in_words(result))) == doubted
    assert ("in doubt" in words.remark(result, result.leader)) == doubted


def test_a_fleet_that_may_be_drifting_is_in_doubt():
    """Its round trip is 24 h on average, which is all that it has."""
    option = leader(shuttle(uncertainty={"port_time_cv": 0.1}), days=10, runs=3, seed=1)
    assert (option.punctuality, option.keeps_timetable) == (1, True)
    assert "may fall further behind" in option.doubt


def test_a_winter_season_cannot_vouch_for_the_flood():
    river = {"reaches": [CANAL | {"current_kmh": [0] * 6 + [8] + [0] * 5}]}
    option = leader(shuttle(river=river, start_date="2027-01-01"), days=3)
    assert option.doubt == "in other months a round trip takes 31 h, and each ship has 24 h"


def test_a_stress_test_allows_for_few_sailings(tmp_path):
    sailed = shuttle(uncertainty=UNSURE, service={"interval_days": 2, "cycles": 12})
    (path := tmp_path / "s.toml").write_text(scenario_to_toml(sailed))
    said = voyagesim("stress", path, "--runs", 3, "--workers", 1, "--policy", "greedy").out
    assert "100.0% (90-100)" in said
    assert "± 0.00 " not in said.partition("TEU rolled")[2].splitlines()[0]


def test_a_stress_test_names_a_closure_that_no_voyage_meets(caplog):
    stress(closed({"start_day": 30, "hours": 5}), runs=1, policy=RollsAll)
    assert "'Canal' starts on day 30, and every voyage ends by day 2" in caplog.text


def test_a_policy_that_looks_at_the_clock_is_asked_for_each_option():
    """The slow ship reaches B after noon and loads. The fast one comes before, and does not."""
    sailed = shuttle(line("BA", 4, freight=1000), uncertainty=SWINGS)
    asked = {"ships": [2], "speeds_kmh": [12, 18], "days": 1, "runs": 2, "policy": WaitsForNoon}
    result = design(sailed, **asked)
    assert {o.speed_kmh: o.rolled_share for o in result.options} == {12: 0, 18: 1}
    assert design(sailed, **asked, workers=2) == result
    assert result.fingerprint != design(sailed, **asked | {"policy": RollsAll}).fingerprint


def test_a_policy_that_workers_cannot_import_is_run_here(caplog):
    asked = {"days": 1, "runs": 2, "workers": 2, "policy": lambda *given: RollsAll(*given)}
    assert design(shuttle(uncertainty=SWINGS), **asked).leader.rolled_share == 1
    assert "cannot import this policy" in caplog.text


def test_the_command_takes_a_policy(tmp_path):
    (path := tmp_path / "s.toml").write_text(scenario_to_toml(shuttle()))
    result = json_of("design", path, "--days", 1, "--policy", "tests.builders:RollsAll")
    assert (result["policy"], result["options"][0]["rolled_share"]) == (
        "tests.builders:RollsAll",
        1,
    )
