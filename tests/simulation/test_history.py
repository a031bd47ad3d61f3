"""Bookings with weeks, shared among sailings."""

from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import RollsAll, line, scenario
from tests.cli.running import json_of, voyagesim
from voyagesim import InputError, design, load_scenario, plan, replay, simulate, stress

HISTORY = Path(__file__).parents[1] / "cases" / "voyages" / "weekly-history.csv"
WEEKS = line("AB", 7, week=1), line("AB", 14, week=2), line("AB", 3, week=4)


def weekly(*cargo, cycles=4, interval_days=7, **tables):
    service = {"cycles": cycles, "interval_days": interval_days}
    return scenario(*cargo or WEEKS, ports=2, service=service, **tables)


def teu_by_sailing(record):
    teu = Counter()
    for call in record.calls:
        sailing = call.cycle * record.scenario.service.ships + call.ship
        teu[sailing] += sum(box.teu for box in call.draw.offered)
    return [teu[sailing] for sailing in range(record.scenario.sailings)]


def offered(sailed, seed=0):
    return teu_by_sailing(simulate(sailed, policy=RollsAll, seed=seed))


def test_four_weeks_of_a_list_go_to_four_sailings():
    sure = {"service.cycles": 1, "uncertainty.demand_cv": 0, "uncertainty.no_show": 0}
    sailed = load_scenario("chongqing-weekly", sure | {"files.forecast": HISTORY})
    record = simulate(sailed, policy=RollsAll)
    assert (record.kpis.offered_teu, teu_by_sailing(record)) == (840, [210, 270, 120, 240])
    assert replay(record).differences == ()


@pytest.mark.parametrize(
    ("cycles", "interval_days", "teu"),
    [
        (2, 7, [7, 14]),
        (6, 7, [7, 14, 0, 3, 7, 14]),
        (3, 14, [21, 3, 21]),
        (4, 3, [3, 3, 1 + 4, 6]),
        (4, None, [7, 14, 0, 3]),
    ],
)
def test_a_sailing_gets_the_days_of_its_interval(cycles, interval_days, teu):
    assert offered(weekly(cycles=cycles, interval_days=interval_days)) == teu


def test_a_day_goes_to_one_sailing_and_an_undated_line_to_all():
    days = line("AB", 10, week=1, weekday=2), line("AB", 20, week=1, weekday=5), line("BA", 1)
    assert offered(weekly(*days, interval_days=3.5)) == [11, 21, 11, 21]


@settings(max_examples=20)
@given(st.lists(st.tuples(st.integers(1, 9), st.sampled_from([None, 1, 4, 7]))), st.integers(1, 9))
def test_no_box_is_lost_or_doubled_between_sailings(lines, sailings):
    cargo = [line("AB", 1, week=1), *(line("AB", n, week=2, weekday=day) for n, day in lines)]
    cargo.append(line("AB", 0, week=2))
    teu = offered(weekly(*cargo, cycles=sailings, interval_days=14 / sailings))
    assert sum(teu) == 1 + sum(count for count, _ in lines)


@pytest.mark.parametrize(("draw_weeks", "told"), [(False, [7, 14, 0, 3]), (True, [6] * 4)])
def test_the_planner_is_told_each_sailings_bookings_but_not_a_draw(draw_weeks, told):
    seen = {}

    class Listens(RollsAll):
        def decide(self, situation):
            new = (lot for lot in situation.forecast if not lot.box.times_rolled)
            seen[situation.call] = sum(lot.count for lot in new)
            return super().decide(situation)

    back = [each | {"from": "B", "to": "A"} for each in WEEKS]
    simulate(weekly(*back, uncertainty={"draw_weeks": draw_weeks}), policy=Listens)
    assert [seen[call] for call in (0, 2, 4, 6)] == told


def test_weeks_are_drawn_whole():
    pairs = [line(trip, n, week=week) for week, n in ((1, 1), (2, 10)) for trip in ("AB", "BA")]
    sailed = weekly(*pairs, cycles=12, uncertainty={"draw_weeks": True})
    assert set(offered(sailed)) == {2, 20}
    assert offered(sailed) == offered(sailed) != offered(sailed, seed=1)


def test_a_single_voyage_draws_one_week_and_never_sums_them():
    runs = stress(scenario(*WEEKS, uncertainty={"draw_weeks": True}), runs=16, policy=RollsAll).runs
    assert {run.kpis.offered_teu for run in runs} == {7, 14, 0, 3}
    with pytest.raises(InputError, match="there are 4 weeks and one voyage"):
        scenario(*WEEKS)
    with pytest.raises(InputError, match="weekday: has no week"):
        scenario(line("AB", 1, weekday=3))


def test_the_stress_command_draws_weeks():
    flags = "--forecast", HISTORY, "--set", "uncertainty={}", "--set", "service={}", "--runs", 4
    more = "--draw-weeks", "--workers", 1, "--policy", "tests.builders:RollsAll"
    runs = json_of("stress", "chongqing-weekly", *flags, *more)["runs"]
    assert {210} != {run["kpis"]["offered_teu"] for run in runs} <= {210, 270, 120, 240}


def test_validate_and_plan_take_an_average_sailing():
    said = " ".join(voyagesim("validate", "chongqing-weekly", "--forecast", HISTORY).out.split())
    assert "161 boxes booked" in said
    assert "4 weeks, which book 120 to 270 TEU each. The sailings cover 52 weeks, so it" in said
    planned = plan(weekly(), granularity=1)
    assert sum(each.count for each in planned.best.assignment) == 6
    assert "average sailing" in " ".join(planned.notes)


def test_every_option_of_a_design_meets_the_whole_history():
    options = design(weekly(), intervals_days=[3.5, 7], days=28, policy="greedy").options
    assert [o.offered_teu_per_year for o in options] == [pytest.approx(24 * 365 / 28)] * 2
    assert design(weekly(line("AB", 1, week=20)), policy=RollsAll).days == 140
