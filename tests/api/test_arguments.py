"""Every function takes what its siblings take."""

import subprocess
import sys
from datetime import date

import numpy as np
import pandas as pd
import pytest
import tomli_w

import voyagesim
from tests.api.small import tables
from tests.builders import RollsAll, line
from voyagesim import Decision, InputError, Rolled, Stowed

STOW = "POL,POD,Type,Weight (t),Bay,Row,Tier\nA,C,40GP,20,2,1,4\n"  # it floats

USES = {
    "load_scenario": lambda s, **more: voyagesim.load_scenario(s, **more),
    "simulate": lambda s, **more: voyagesim.simulate(s, **more).kpis,
    "keep": lambda s, **more: voyagesim.keep(s, voyagesim.simulate(tables()), **more).kpis,
    "plan": lambda s, **more: voyagesim.plan(s, solver="search", **more).status,
    "stress": lambda s, **more: voyagesim.stress(s, runs=1, **more).runs,
    "design": lambda s, **more: voyagesim.design(s, days=2, **more).options,
    "check": lambda s, **more: voyagesim.check(s, "stow.csv", **more).vessel,
}


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "small.toml").write_text(tomli_w.dumps(tables()))
    (tmp_path / "stow.csv").write_text(STOW)


@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_a_scenario_a_file_and_a_dict_give_the_same(use, tmp_path):
    taller = {"vessel.tiers": np.int64(3)}
    sources = voyagesim.load_scenario("small.toml"), "small.toml", tmp_path / "small.toml", tables()
    first, *others = (use(source, overrides=taller) for source in sources)
    assert all(other == first for other in others)
    assert use(tables()) != first


@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_a_wrong_scenario_is_bad_input(use):
    with pytest.raises(InputError, match="type int cannot be used; give a Scenario, a file"):
        use(7)
    with pytest.raises(InputError, match="did you mean 'overbooked'"):
        use("overboked")


def test_a_bundled_name_will_do_and_a_dict_is_left_as_it_was():
    assert voyagesim.simulate("overbooked", policy=RollsAll).kpis.carried_teu == 0
    given = tables()
    assert len(voyagesim.skip(given, "B").calls) == 2
    voyagesim.load_scenario(given, {"vessel.tiers": 3, "cargo.1.count": 1})
    assert given == tables()


@pytest.mark.parametrize(
    ("policy", "name"),
    [("greedy", "greedy"), ("Static", "static"), ("tests.builders:RollsAll", "RollsAll")],
)
def test_a_policy_by_name(policy, name):
    earlier = voyagesim.simulate(tables())
    assert voyagesim.simulate(tables(), policy=policy).policy == name
    assert voyagesim.replan(earlier, policy=policy).policy == name
    assert voyagesim.keep(tables(), earlier, policy=policy).policy == name
    for named in {"policy": policy}, {"policies": policy}:
        assert [v.policy for v in voyagesim.stress(tables(), runs=1, **named).variants] == [policy]


def test_make_policy_takes_a_name():
    assert type(voyagesim.make_policy("greedy", np.int64(1))).__name__ == "Greedy"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"policy": "gredy"}, "policy: .*'greedy'"),
        ({"policy": RollsAll(None, 0)}, "each ship needs its own"),
        ({"seed": 1.5}, "seed: 1.5 is not a whole number"),
        ({"seed": None}, "seed: None is not a whole number"),
        ({"seed": "1"}, "seed: '1' is not a whole number"),
        ({"overrides": ["vessel.tiers=3"]}, "overrides: give a dict"),
    ],
)
def test_a_wrong_argument_is_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        voyagesim.simulate(tables(), **arguments)
    with pytest.raises(InputError, match=message):
        voyagesim.stress(tables(), runs=1, **arguments)


@pytest.mark.parametrize("seed", [np.int64(3), np.uint8(3), np.float64(3), np.array(3)])
def test_a_numpy_seed_gives_the_same_record_and_it_can_be_saved(seed):
    record = voyagesim.simulate(tables(), seed=seed)
    voyagesim.save_record(record, "voyage.json")
    assert voyagesim.load_record("voyage.json") == voyagesim.simulate(tables(), seed=3)
    assert voyagesim.replay("voyage.json").differences == ()


def test_a_policy_may_answer_in_numpy_integers():
    class OneBox(RollsAll):
        def decide(self, situation):
            if situation.call:
                return super().decide(situation)
            first, *rest = situation.quay
            rolled = tuple(Rolled(box, "test") for box in rest)
            return Decision((Stowed(first, *np.array([1, 1, 2])),), rolled)

    record = voyagesim.simulate(tables(), policy=OneBox)
    voyagesim.save_record(record, "voyage.json")
    assert voyagesim.load_record("voyage.json").calls[0].stow[0][1:] == (1, 1, 2)


def test_numpy_and_pandas_values_in_a_scenario():
    changes = {
        "vessel.trim_window_t": np.array([0, 30.5]),
        "uncertainty.demand_cv": np.float32(0.3),
        "cargo.1.empty": np.True_,
        "cargo.1.weight_t": np.int32(2),
        "name": np.str_("x"),
    }
    loaded = voyagesim.load_scenario(tables(), changes)
    assert (loaded.vessel.trim_window_t, loaded.uncertainty.demand_cv) == ((0, 30.5), 0.3)
    assert (loaded.cargo[0].empty, loaded.cargo[0].weight_t, loaded.name) == (True, 2, "x")
    assert loaded.with_planner(granularity=np.int64(2)).planner.granularity == 2
    for day in pd.Timestamp("2026-02-01"), np.datetime64("2026-02-01T00:00:00.000000000"):
        assert voyagesim.load_scenario(tables(start_date=day)).start_date == date(2026, 2, 1)


def test_arrays_in_a_sweep_and_a_design_can_be_saved():
    sweep = {"uncertainty.demand_cv": np.linspace(0, 0.5, 2), "vessel.tiers": pd.Series([2])}
    study = voyagesim.stress("small.toml", runs=np.int64(1), sweep=sweep, out="study.json")
    assert voyagesim.load_stress("study.json") == study
    assert "uncertainty.demand_cv=0.5" in study.summary[1].worst[0].command

    design = voyagesim.design(tables(), ships=np.arange(1, 3), speeds_kmh=np.float32(12), days=2)
    voyagesim.save_design(design, "design.json")
    assert voyagesim.load_design("design.json") == design
    assert {(option.ships, option.speed_kmh) for option in design.options} == {(1, 12), (2, 12)}


def test_cargo_as_a_dataframe_of_lines():
    """The blank in `actual` makes pandas hold that column as floats."""
    lines = [line("AB", 3, actual=2), line("AC", 1, size=40, weight_t=20.5, imdg="3")]
    expected, frame = voyagesim.load_scenario(tables(cargo=lines)), pd.DataFrame(lines)
    for given in frame, frame.convert_dtypes(), frame.set_index(["from", "to"]):
        assert voyagesim.load_scenario(tables(cargo=given)) == expected
    for source in "small.toml", voyagesim.load_scenario("small.toml"):
        assert voyagesim.load_scenario(source, {"cargo": frame}) == expected
    with pytest.raises(InputError, match=r"\[\[cargo\]\] 2.*size"):
        voyagesim.load_scenario(tables(cargo=frame.assign(size=[20, 30])))


@pytest.mark.parametrize("name", ["overbooked", "wuhan-shanghai"])
def test_a_scenarios_own_cargo_goes_back_in_unchanged(name):
    scenario = voyagesim.load_scenario(name)
    assert voyagesim.load_scenario(name, {"cargo": scenario.table("cargo")}) == scenario


def test_a_load_list_as_a_dataframe_reads_as_its_file_does():
    listed = pd.DataFrame(
        {"POL": ["A", "A"], "POD": ["B", "C"], "Type": ["20GP", "40HC"], "VGM (kg)": [9500, 21000]}
    )
    listed.to_csv("list.csv", index=False)
    for key, as_file in ("cargo", "files.forecast"), ("files.actual", "files.actual"):
        expected = voyagesim.load_scenario("small.toml", {as_file: "list.csv"})
        assert voyagesim.load_scenario("small.toml", {key: listed}) == expected
    assert voyagesim.simulate(tables(cargo=listed)).kpis.carried_t == 30.5
    assert voyagesim.stress("small.toml", runs=1, overrides={"cargo": listed}).runs[0].kpis
    with pytest.raises(InputError, match="the forecast DataFrame"):
        voyagesim.load_scenario(tables(cargo=listed.assign(POD="Z")))


def test_a_stow_as_a_dataframe_is_judged_as_its_file_is():
    found = voyagesim.check(tables(), pd.read_csv("stow.csv"))
    assert found.violations
    assert found == voyagesim.check(tables(), "stow.csv")


def test_dir_lists_the_api_and_nothing_heavy_is_imported_early():
    assert {"simulate", "flows", "Record"} <= set(dir(voyagesim)) == set(voyagesim.__all__)
    code = (
        "import sys, voyagesim; voyagesim.simulate; voyagesim.load_scenario('overbooked');"
        "print({'pandas', 'ortools', 'numba', 'jinja2'} & set(sys.modules))"
    )
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert ended.stdout == "set()\n", ended.stderr


def test_an_argument_of_the_published_mip_chooses_that_solver():
    assert voyagesim.plan(tables(cargo=[line("AB", 1)]), time_limit_s=9).solver == "paper"
    with pytest.raises(InputError, match="search takes no time limit"):
        voyagesim.plan(tables(), solver="search", time_limit_s=9)
