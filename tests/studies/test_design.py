"""A shuttle small enough for paper: 160 km each way in still water, and a sailing a day.

A round trip is 20 h at 16 km/h or 40 h at 8, and 2 h in each port. The market books four boxes a
day at 1,000 each. A ship has eight slots and costs 500 a day. A round trip burns 4 t, or 1 t.
"""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from tests.builders import line, scenario
from tests.cli.running import voyagesim
from voyagesim import InputError, design, load_design
from voyagesim.formats.scenario.read import scenario_to_toml
from voyagesim.report.html.design import design_page
from voyagesim.studies.design import season, study
from voyagesim.studies.design.ranking import ranked

COSTS = {"ship_per_day": 500, "fuel_per_t": 300, "per_move": 10, "per_call": 50}
SWINGS = {"demand_cv": 0.3}


def shuttle(*cargo, ports="AB", **tables):
    calls = [
        {
            "port": port,
            "km": 160 - 160 * n / (len(ports) - 1),
            "mooring_h": 2,
            "moves_per_hour": 1e6,
        }
        for n, port in enumerate(ports)
    ]
    usual = {
        "calls": calls,
        "vessel": {"bays": 1, "engine": {"power_kw": 1000, "hotel_kw": 0}},
        "river": {"current_kmh": 0},
        "service": {"interval_days": 1},
        "costs": COSTS,
    }
    return scenario(*cargo or [line("AB", 4, freight=1000)], **usual | tables)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "shuttle.toml").write_text(scenario_to_toml(shuttle(name="<b>Shuttle")))
    return tmp_path / "shuttle.toml"


def test_the_best_fleet_and_each_cost_agree_with_the_arithmetic():
    result = design(shuttle(), ships=[1, 2], speeds_kmh=[8, 16], days=5)
    a_day = [
        (o.ships, o.speed_kmh, o.keeps_timetable, o.profit_per_year and o.profit_per_year / 365)
        for o in result.options
    ]
    assert a_day == [
        (2, 8, True, 4000 - 1000 - 300 - 80 - 100),
        (1, 16, True, 4000 - 500 - 1200 - 80 - 100),
        (2, 16, True, 4000 - 1000 - 1200 - 80 - 100),
        (1, 8, False, None),
    ]
    best, *_, slow = result.options
    costs = best.ship_cost_per_year, best.fuel_cost_per_year, best.move_cost_per_year
    assert (*costs, best.call_cost_per_year) == (365_000, 109_500, 29_200, 36_500)
    assert (best.revenue_per_year, best.cost_per_teu) == (1_460_000, 370)
    assert best.co2_t_per_year == pytest.approx(365 * 3.206)
    assert {option.offered_teu_per_year for option in result.options} == {4 * 365}
    assert (slow.seasons, slow.ships_needed) == ((), 2)
    assert "takes 44 h, and each ship has 24 h" in slow.dropped


def test_demand_belongs_to_time_wherever_an_interval_cuts_the_season():
    options = design(shuttle(), intervals_days=[1, 1.5, 2, 4], days=7).options
    by_interval = {option.interval_days: option for option in options}
    assert {option.offered_teu_per_year for option in options} == {1460}
    assert [by_interval[days].carried_teu_per_year for days in (1, 1.5, 2, 4)] == [1460] * 3 + [730]
    assert by_interval[1.5].call_cost_per_year == pytest.approx(100 * 365 / 1.5, abs=0.01)
    assert by_interval[4].rolled_share > 0.5
    assert options[0].interval_days == 2


def test_with_no_timetable_more_ships_share_the_same_cargo():
    one, two = design(shuttle(service=None), ships=[1, 2], days=4).options
    assert (one.ships, one.keeps_timetable, one.punctuality) == (1, True, None)
    assert one.revenue_per_year == two.revenue_per_year == pytest.approx(1_460_000)
    assert two.fuel_t_per_year == pytest.approx(2 * one.fuel_t_per_year, rel=1e-4)


def test_a_queue_that_arithmetic_cannot_see_still_slows_the_fleet():
    """One berth takes a ship in 20 h, so however many there are, they cannot sail twice a day."""
    calls = [{"port": "A", "km": 160, "mooring_h": 20}, {"port": "B", "km": 0, "mooring_h": 0}]
    cargo = line("AB", 1, freight=1000)
    [timed] = design(shuttle(cargo, calls=calls), ships=[4], intervals_days=[0.5], days=10).options
    assert (timed.dropped, timed.keeps_timetable) == (None, False)
    assert timed.carried_teu_per_year < 0.8 * timed.offered_teu_per_year


def test_options_meet_the_same_boxes_and_the_same_luck(monkeypatch):
    met, sail = [], season.sail

    def watched(sailed, seed, draws, *rest):
        boxes = sorted((b.id, b.weight_t) for d in draws for b in d.offered if b.freight)
        met.append((boxes, sorted(wait_h for d in draws for wait_h in d.lock_waits_h)))
        return sail(sailed, seed, draws, *rest)

    monkeypatch.setattr(season, "sail", watched)
    locks = [{"name": "Lock", "km": 40, "passage_h": 1, "wait_h": 3}]
    cargo = line("AC", 3, freight=1000), line("AB", 1, freight=0, priority=1)
    chance = SWINGS | {"weight_cv": 0.1}
    sailed = shuttle(*cargo, ports="ABC", river={"locks": locks}, uncertainty=chance)
    options = design(sailed, ships=[2, 3], skips=["B"], days=6, runs=1).options
    assert len(met) == 4
    assert all(luck == met[0] for luck in met)
    assert len({option.offered_teu_per_year for option in options}) == 1
    assert all(
        (o.carried_teu_per_year < o.offered_teu_per_year) == bool(o.skipped) for o in options
    )


@pytest.mark.parametrize(("per_call", "tie"), [(2000, True), (3000, False)])
def test_leaders_that_cannot_be_told_apart_are_named(per_call, tie):
    """A call at B brings about 2,000 in freight."""
    cargo = line("AC", 1, freight=1000), line("BC", 2, freight=1000)
    costs = {"per_call": per_call}
    sailed = shuttle(*cargo, ports="ABC", uncertainty={"demand_cv": 0.3}, costs=costs)
    first, second = design(sailed, ships=[2], skips=["B"], days=4, runs=4).options
    assert second.ties_with_leader == tie
    assert first.intervals["profit_per_year"][0] < first.profit_per_year


@pytest.mark.parametrize(
    ("costs", "measure"), [(COSTS, "cost_per_teu"), (None, "carried_teu_per_year")]
)
def test_with_no_freight_options_are_ranked_by_what_there_is(costs, measure):
    result = design(shuttle(line("AB", 4), costs=costs), ships=[2, 1], days=2)
    assert (result.ranked_by, result.leader.ships) == (measure, 1)
    assert result.leader.profit_per_year is None


def test_stows_are_planned_once_and_what_is_remembered_changes_nothing(monkeypatch):
    planned, make = [], season.built_in_policy()

    def counted(settings, seed):
        planned.append(seed)
        return make(settings, seed)

    monkeypatch.setattr(season, "built_in_policy", lambda: counted)
    cargo = line("AC", 7, freight=90), line("BC", 3, freight=200), line("CB", 4, 40, freight=50)
    sailed = shuttle(*cargo, ports="ABC", uncertainty=SWINGS | {"weight_cv": 0.1})
    asked = {"ships": [2, 3], "speeds_kmh": [14, 16], "days": 6, "runs": 1}
    shared, sailings = design(sailed, **asked), len(planned)
    monkeypatch.setattr(study, "_OPTIONS_A_BATCH", 1)
    assert design(sailed, **asked) == shared
    assert sailings <= (len(planned) - sailings) / 2
    assert all(option.rolled_share and not option.violations for option in shared.options)


def test_ships_that_cannot_sail_are_ruled_out_with_the_reason():
    river = {
        "reaches": [{"name": "Bar", "from_km": 9, "to_km": 8, "depth_m": 1.5}],
        "bridges": [{"name": "Arch", "km": 50, "clearance_m": 10}],
    }
    vessels = {"river-100": 700, "gorges-320": None, "river-sea-1140": None}
    result = design(shuttle(river=river), ships=[2], vessels=vessels, speeds_kmh=[12, 17], days=1)
    why = {(o.vessel, o.speed_kmh): o.dropped for o in result.options}
    assert (result.leader.vessel, result.leader.ship_cost_per_year) == ("river-100", 2 * 700 * 365)
    assert why["river-100", 17].startswith("17 km/h takes 895 kW, and the engine has 750")
    assert why["gorges-320", 12] == "the ship stands 9.7 m high when full, and Arch allows 9 m"
    assert why["river-sea-1140", 12] == "the ship draws 1.68 m when empty, and Bar allows 1.2 m"


def test_a_design_resumes_and_a_failed_season_is_sailed_again(tmp_path, monkeypatch):
    asked = {"intervals_days": [1, 2], "days": 2, "runs": 2}
    sailed, out, seen = shuttle(uncertainty=SWINGS), tmp_path / "design.json", []
    whole = design(sailed, **asked)

    def sail(batch, seed, year):
        seen.append((batch[0].option.interval_days, seed))
        if len(seen) == 2:
            raise ValueError("lost")
        if len(seen) == 3:
            raise KeyboardInterrupt
        return season.sail_seasons(batch, seed, year)

    monkeypatch.setattr(study, "sail_seasons", sail)
    with pytest.raises(KeyboardInterrupt):
        design(sailed, **asked, out=out)
    assert design(sailed, **asked, out=out) == whole == load_design(out)
    design(sailed, **asked | {"runs": 3}, out=out)
    assert seen[3:] == [(2, 0), (1, 1), (2, 1), (1, 2), (2, 2)]


def test_the_command_prints_json_a_table_and_a_page(path):
    flags = "--ships", "1，2", "--speed", "8,16", "--days", "2", "--workers", "1"
    ended = voyagesim("design", str(path), *flags, "--html", str(path.with_suffix(".html")))
    assert (ended.status, max(map(len, ended.out.splitlines())) <= 80) == (0, True)
    assert "The best option is 2 ships, 8 km/h, with a yearly profit of 919,800" in ended.out
    page = path.with_suffix(".html").read_text()
    assert "The best option is 2 ships, 8 km/h" in page
    assert "<b>Shuttle" not in page
    first = json.loads(voyagesim("design", str(path), *flags, "--json").out)["options"][0]
    keys = "ships", "speed_kmh", "keeps_timetable", "offered_teu_per_year", "profit_per_year"
    assert [first[key] for key in keys] == [2, 8, True, 1460, 2520 * 365]


def test_no_option_that_keeps_the_timetable_gets_a_remedy_that_works(path):
    flags = "design", str(path), "--speed", "8", "--days", "2", "--workers", "1"
    ended = voyagesim(*flags, "--html", str(path.with_suffix(".html")))
    assert ended.status == 1
    assert "No option keeps the timetable. Try --ships 2" in ended.out
    assert voyagesim(*flags, "--ships", "2").status == 0
    said = " ".join(voyagesim("validate", str(path), "--set", "vessel.speed_kmh=8").out.split())
    assert "A round trip takes about 44 h" in said
    assert "takes 2 ships. The service has 1, so each falls 20 h behind" in said


def test_a_design_of_format_1_still_opens(tmp_path):
    sample = Path(__file__).parents[1] / "samples" / "design-1.json"
    assert load_design(sample).leader.ships == 2
    assert voyagesim("report", str(sample), "--out", str(tmp_path / "design.html")).status == 0


def test_the_page_names_a_failed_season():
    result = design(shuttle(), days=1)
    [option] = result.options
    failed = replace(option.seasons[0], figures={}, error="ValueError: lost")
    page = design_page(replace(result, options=(replace(option, seasons=(failed,)),)))
    assert "seed 0 failed, with ValueError: lost" in page


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"ships": [0]}, "ships: 0 cannot be used; give a whole number from 1"),
        ({"speeds_kmh": [float("nan")]}, "speed: nan cannot be used"),
        ({"vessels": ["river260"]}, "did you mean 'river-260'"),
        ({"vessels": {"river-260": -1}}, "hire: -1 cannot be used"),
        ({"skips": ["Z"]}, "'Z' is not called"),
        ({"ships": range(1, 31), "speeds_kmh": range(1, 31)}, "900 options; give at most 500"),
        ({"intervals_days": [0.01], "days": 365}, "give fewer days"),
        ({"speeds_kmh": range(8, 18), "days": 3650, "runs": 1000}, "73,000,000 calls, and the"),
    ],
)
def test_bad_choices_are_refused_before_anything_is_sailed(asked, message):
    with pytest.raises(InputError, match=message):
        design(shuttle(), **asked)


def test_a_sweep_shows_what_a_line_cares_for(path):
    sweep = "--sweep", "vessel.speed_kmh=8,16", "--runs", "1", "--workers", "1"
    said = " ".join(voyagesim("stress", str(path), *sweep).out.split())
    assert "Round trip, h Punctuality Fuel, t Profit" in said
    assert "speed_kmh=8 44.0 0% 1.0 2,511.7" in said  # 46 h of hire, and three calls


def test_an_option_that_is_late_too_often_does_not_keep_the_timetable(path):
    """She has an hour to spare in 25, so she keeps up, but a long stay makes her return late."""
    late = {"uncertainty.port_time_cv": 0.5, "service.punctual_within_h": 0.01}
    late["service.interval_days"] = 25 / 24
    asked = {"days": 20, "runs": 1, "overrides": late}
    [option] = design(path, **asked, least_punctuality=0).options
    assert 0 < option.punctuality < 0.99
    for least, keeps in (option.punctuality, True), (option.punctuality + 0.01, False):
        assert design(path, **asked, least_punctuality=least).options[0].keeps_timetable == keeps
    sets = [word for key, value in late.items() for word in ("--set", f"{key}={value}")]
    flags = "design", path, "--days", 20, "--runs", 1, *sets, "--punctuality"
    assert [voyagesim(*flags, least).status for least in (0, 1)] == [0, 1]


def test_no_profit_makes_up_for_missing_the_timetable():
    richer, poorer = design(shuttle(), ships=[1, 2], days=1).options
    late = replace(richer, keeps_timetable=False)
    assert [option.ships for option in ranked([late, poorer], "profit_per_year")] == [2, 1]


def test_a_design_sails_the_policy_that_it_is_given():
    greedy = design(shuttle(), days=1, policy="greedy")
    assert greedy == design(shuttle(planner={"policy": "greedy"}), days=1)
    assert greedy.fingerprint != design(shuttle(), days=1).fingerprint


def test_a_lock_is_paid_for_twice_a_day():
    river = {"current_kmh": 0, "locks": [{"name": "Lock", "km": 40, "passage_h": 1}]}
    sailed = shuttle(river=river, costs=COSTS | {"per_lock": 100})
    assert design(sailed, ships=[2], days=2).leader.lock_cost_per_year == 2 * 100 * 365
