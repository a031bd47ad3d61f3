import csv
import shlex
from pathlib import Path

import pytest

from tests.builders import RollsAll, line, scenario
from tests.cli.running import json_of, voyagesim
from tests.studies import policies
from voyagesim import InputError, load_stress, stress
from voyagesim.formats.scenario.read import scenario_to_toml
from voyagesim.studies.estimates import chance, estimate

SAMPLES = Path(__file__).parents[1] / "samples"
TIGHT = scenario(
    *(line("AB", 5), line("AC", 4, size=40), line("BC", 5, weight_t=14)),
    vessel={"side_difference_t": 30},
    uncertainty={"demand_cv": 0.4},
)


@pytest.fixture(scope="module")
def serial():
    return stress(TIGHT, runs=8)


def test_intervals_match_the_tables():
    assert estimate([1, 2, 3]).interval == pytest.approx((2 - 2.484, 2 + 2.484), abs=1e-3)
    assert estimate([0, 2] * 5).interval[1] == pytest.approx(1 + 2.262 / 3, abs=1e-3)
    assert estimate([7]).interval is None
    assert chance(0, 100).interval == pytest.approx((0, 0.037), abs=1e-3)
    assert chance(50, 100).interval == pytest.approx((0.404, 0.596), abs=1e-3)


def test_the_summary_adds_up(serial):
    [summary] = serial.summary
    rolled = [run.kpis.rolled_teu for run in serial.runs]
    assert summary.kpis["rolled_teu"].mean == sum(rolled) / 8 > 0
    assert summary.chances["roll"].share == sum(map(bool, rolled)) / 8
    for losses in summary.ports, summary.pairs:
        assert sum(loss.rolled_teu for loss in losses) == sum(rolled) / 8


def test_two_workers_give_the_same_result(serial):
    assert stress(TIGHT, runs=8, workers=2) == serial


def test_dask_gives_the_same_result(serial):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster:
        assert stress(TIGHT, runs=8, scheduler=cluster.scheduler_address) == serial


def _interrupt_after_three(done, total, label):
    if done == 3:
        raise KeyboardInterrupt


def test_an_interrupted_study_resumes(serial, tmp_path):
    out, journal = tmp_path / "study.json", tmp_path / "study.json.partial"
    with pytest.raises(KeyboardInterrupt):
        stress(TIGHT, runs=8, out=out, progress=_interrupt_after_three)
    journal.write_bytes(journal.read_bytes() + b'{"variant":0,"se')  # as a kill leaves it
    with pytest.raises(InputError, match="another scenario, seed"):
        stress(TIGHT, runs=8, seed=1, out=out)
    sailed = []
    assert stress(TIGHT, runs=8, out=out, progress=lambda done, *_: sailed.append(done)) == serial
    assert sailed == [4, 5, 6, 7, 8]
    assert load_stress(out) == serial
    assert not journal.exists()
    stress(TIGHT, runs=9, out=out, progress=lambda done, *_: sailed.append(done))
    assert sailed[5:] == [9]


def test_a_dead_worker_loses_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("DIED_MARK", str(tmp_path / "died"))
    result = stress(TIGHT, runs=3, workers=2, policies=[policies.DiesOnce])
    assert (tmp_path / "died").exists()
    assert result.runs == stress(TIGHT, runs=3, policies=[RollsAll]).runs


@pytest.mark.parametrize(
    ("policy", "workers", "cause"),
    [(policies.FailsOnSeedTwo, 1, "no luck"), (policies.DiesOnSeedTwo, 2, "worker died")],
)
def test_a_failed_voyage_is_reported_with_its_seed(policy, workers, cause):
    result = stress(TIGHT, runs=3, workers=workers, policies=[policy])
    [failed] = result.summary[0].failed
    assert (failed.seed, result.summary[0].voyages, len(result.runs)) == (2, 2, 3)
    assert cause in failed.what


def test_policies_meet_the_same_draws_at_each_point_of_a_sweep():
    result = stress(TIGHT, runs=4, policies=["rolling", RollsAll], sweep={"vessel.tiers": [2, 9]})
    assert [summary.against for summary in result.summary] == [None, 0, None, 2]
    roomy = result.summary[3]
    assert roomy.differences["offered_teu"].interval == (0, 0)
    assert roomy.differences["rolled_teu"].mean == roomy.kpis["offered_teu"].mean


def test_the_worst_voyage_comes_with_a_command_that_sails_it_again(tmp_path):
    path = tmp_path / "my ship.toml"
    path.write_text(scenario_to_toml(TIGHT))
    flags = "--surge", "B:0.5:2", "--sweep", "mixing=never,ordered", "--csv", tmp_path / "runs.csv"
    result = json_of("stress", path, "--runs", 4, "--workers", 1, *flags)
    worst = result["summary"][1]["worst"][0]
    [run] = [r for r in result["runs"] if (r["variant"], r["seed"]) == (1, worst["seed"])]
    assert json_of(*shlex.split(worst["command"])[1:])["kpis"] == run["kpis"]
    with (tmp_path / "runs.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["planner.mixing"] for row in rows] == ["never"] * 4 + ["ordered"] * 4
    assert [int(row["rolled_teu"]) for row in rows] == [
        r["kpis"]["rolled_teu"] for r in result["runs"]
    ]


def test_a_stress_result_of_format_1_still_opens():
    stored = load_stress(SAMPLES / "stress-1.json")
    assert len(stored.runs) == 2 * stored.summary[1].voyages
    offered_teu = [run.kpis.offered_teu for run in stored.runs[:3]]
    assert stored.summary[0].kpis["offered_teu"].mean == pytest.approx(sum(offered_teu) / 3)


def test_studies_with_different_seeds_share_no_voyage(serial):
    other = stress(TIGHT, runs=2, seed=1)
    assert not {run.seed for run in other.runs} & {run.seed for run in serial.runs}


def test_the_saved_voyages_of_another_study_are_not_reused(tmp_path):
    for count in 1, 2:
        [run] = stress(scenario(line("AB", count)), runs=1, out=tmp_path / "study.json").runs
        assert run.kpis.offered_teu == count


def test_the_worst_voyages_are_those_that_roll_most():
    result = stress(TIGHT, runs=6, policy=RollsAll)
    rolled = {run.seed: run.kpis.rolled_teu for run in result.runs}
    worst = [rolled[each.seed] for each in result.summary[0].worst]
    assert worst == sorted(rolled.values(), reverse=True)[:3]


def test_a_certain_surge_triples_the_cargo_of_its_port(tmp_path):
    (path := tmp_path / "s.toml").write_text(scenario_to_toml(scenario(line("AB", 2))))
    [run] = json_of("stress", path, "--runs", 1, "--surge", "A:1:3")["runs"]
    assert run["kpis"]["offered_teu"] == 6


def test_a_violation_ends_the_command_with_status_1(tmp_path):
    (path := tmp_path / "s.toml").write_text(scenario_to_toml(scenario(line("AB", 1))))
    flags = "stress", path, "--runs", 1, "--policy"
    assert voyagesim(*flags, "greedy").status == 0
    assert voyagesim(*flags, "tests.studies.policies:StowsInTheAir").status == 1
