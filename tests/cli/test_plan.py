import json

import pytest
from typer.testing import CliRunner

from tests.cli.running import voyagesim
from voyagesim import InputError, load_scenario
from voyagesim.cli import app


def invoke(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def generated(tmp_path):
    invoke("generate", "S1P4R2W3", "--seed", 3, "--out", tmp_path / "s.toml")
    return tmp_path / "s.toml"


def test_a_generated_instance_is_booked_to_its_load_on_every_leg(generated):
    document = json.loads(invoke("plan", generated, "--solver", "search", "--json").stdout)
    assert [level["units_per_bay"] for level in document["levels"]] == [1, 2, 3, 6]
    assert {leg["teu"] for leg in document["legs"]} <= {229, 230}  # 80 % of 288
    assert document["status"] == "optimal"


def test_generate_makes_the_largest_ship(tmp_path):
    invoke("generate", "s4p12r1w1", "--noise", 0.25, "--out", tmp_path / "s.toml")
    scenario = load_scenario(tmp_path / "s.toml")
    assert (scenario.vessel.teu, len(scenario.calls)) == (1140, 12)
    assert any(line.actual != line.count for line in scenario.cargo)


@pytest.mark.parametrize("arguments", [["S9P4R1W1"], ["S1P1R1W1"], ["S1P4R1W1", "--load", "nan"]])
def test_generate_refuses_what_it_cannot_make(arguments):
    with pytest.raises(InputError):
        invoke("generate", *arguments)


def test_no_plan_exits_with_1_and_says_why(generated):
    result = invoke("plan", generated, "--set", "vessel.tiers=3")
    assert result.exit_code == 1
    assert "slots, from Wuhan to Jiujiang" in " ".join(result.stdout.split())


def test_the_tables_fit_80_columns_and_number_calls_as_run_does():
    shown = voyagesim("plan", "wuhan-shanghai", "--plans", "--solver", "search").out
    assert "infeasible" in shown and "…" not in shown
    assert "1 Wuhan" in shown and "0 Wuhan" not in shown


@pytest.mark.parametrize("name", ["model.mps", "model.LP"])
def test_export_leaves_out_no_mixing_only_when_relaxed(generated, name):
    target = generated.with_name(name)
    invoke("plan", generated, "--export", target)
    assert "apart_0_0" in target.read_text()
    invoke("plan", generated, "--export", target, "--relaxed")
    assert "apart" not in target.read_text()
    assert "trim_0" in target.read_text()


def test_bench_charges_the_published_mip_its_limit():
    flags = "--instances", "S3P6R1W3", "--solvers", "paper,search", "--time-limit", 0.01
    document = json.loads(invoke("bench", *flags, "--json").stdout)
    ours, published = document["summary"]
    assert (ours["optimal"], published["plans"], published["mean_seconds"]) == (1, 0, 0.01)
    assert ours["speedup"] == pytest.approx(0.01 / ours["mean_seconds"])
