"""A barge sails 500 km in still water at 10 km/h. She draws 0.8 m, and 0.1 m more for each box.

Empty, with no time in port, she is on the bar from hour 40 to hour 45.
"""

from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import line, scenario
from tests.simulation.test_passage import HULL, LoadsAll, briefings
from voyagesim import load_record, load_scenario, replay, save_record, simulate

START = date(2026, 3, 1)
BAR = {"name": "bar", "from_km": 50, "to_km": 100, "gauge": "G", "depth_at_zero_m": 0.3}
BRIDGE = {"name": "span", "km": 70, "gauge": "G", "clearance_at_zero_m": 5}


def barge(levels_m, *, since=0, mooring_h=0, cargo=None, tables=(), **river):
    """The level is the draft that the bar allows. With her one box she draws 1 m."""
    days = (START + timedelta(day) for day in range(since, since + len(levels_m)))
    gauge = {"name": "G", "readings_m": dict(zip(days, levels_m, strict=True))}
    quick = {"mooring_h": mooring_h, "moves_per_hour": 1e6}
    return scenario(
        *(cargo or [line("AB", 1, size=40, weight_t=20)]),
        vessel={"bays": 1, "rows": 1, "tiers": 4, "speed_kmh": 10, "hull": HULL | {"min_gm_m": 0}},
        calls=[{"port": "A", "km": 500} | quick, {"port": "B", "km": 0} | quick],
        start_date=START,
        river={"current_kmh": 0, "mean_depth_ratio": 1e6, "gauges": [gauge], "reaches": [BAR]}
        | river,
        **dict(tables),
    )


def waits(record):
    held = (event for event in record.events if event.why)
    return [(e.activity, e.from_km, round(e.start_h, 1), round(e.end_h, 1)) for e in held]


@pytest.mark.parametrize(
    ("levels_m", "mooring_h", "waited"),
    [
        ([2, 1, 0.9, 2], 0, []),
        ([2, 0.9, 0.9, 1], 0, [("low water", 100, 40, 72)]),
        ([2, 2, 0.9, 2], 5, [("low water", 100, 45, 72)]),  # midnight would find her on the bar
        ([2, 0.9, 2], 5, [("low water", 100, 45, 48)]),
    ],
)
def test_she_waits_before_the_bar_until_she_can_cross_all_of_it(levels_m, mooring_h, waited):
    record = simulate(barge(levels_m, mooring_h=mooring_h), policy=LoadsAll)
    assert (waits(record), record.kpis.violations) == (waited, 0)
    assert record.kpis.water_wait_h == pytest.approx(sum(w[3] - w[2] for w in waited), abs=0.02)


def test_the_log_says_why_and_the_record_needs_no_other_file(tmp_path):
    save_record(simulate(barge([2, 0.9, 2]), policy=LoadsAll), tmp_path / "voyage.json")
    record = load_record(tmp_path / "voyage.json")
    [why] = (event.why for event in record.events if event.why)
    assert why == "draft is 1.00 m; the limit at bar is 0.9"
    assert record.calls[0].loaded_for.max_draft_m < record.calls[0].limits.max_draft_m == 2
    assert replay(record).differences == ()


def test_only_a_ship_that_cannot_pass_in_the_stated_time_is_a_violation():
    levels_m = [2, *[0.9] * 5, 2]
    patient, hasty = (simulate(barge(levels_m, max_wait_days=n), policy=LoadsAll) for n in (5, 4))
    assert (waits(patient), patient.kpis.violations) == ([("low water", 100, 40, 144)], 0)
    assert (waits(hasty), hasty.kpis.violations) == ([("low water", 100, 40, 136)], 1)


@pytest.mark.parametrize(("months", "until_h"), [([1.2] * 3 + [9] * 9, [744]), (1.2, [])])
def test_she_waits_for_a_better_month_but_not_for_one_that_will_never_come(months, until_h):
    bar = {"name": "bar", "from_km": 50, "to_km": 100, "depth_m": months}
    record = simulate(barge([0], reaches=[bar]), policy=LoadsAll)
    assert [wait[3] for wait in waits(record)] == until_h
    assert record.kpis.violations == (not until_h)


@pytest.mark.parametrize(
    ("levels_m", "waited"), [([3, 1, 3], []), ([1, 3, 3, 1], [("low bridge", 70.5, 43, 72)])]
)
def test_she_waits_just_short_of_a_bridge_while_the_river_is_high(levels_m, waited):
    record = simulate(barge(levels_m, reaches=[], bridges=[BRIDGE]), policy=LoadsAll)
    assert record.calls[0].condition.afloat.air_draft_m == pytest.approx(2.591)
    assert (waits(record), record.kpis.violations) == (waited, 0)


def test_the_margin_follows_the_risk_and_hindsight_needs_none():
    def told_m(risk, policy="rolling"):
        sailed = barge([2, 1.7], risk=risk, tables={"planner": {"policy": policy}})
        return briefings(sailed)[0].legs[0].max_draft_m

    assert [told_m(risk) for risk in (0.5, 0.1587, 0.0228)] == [2, 1.9, 1.8]
    assert told_m(0.5, "hindsight") == 1.7


def test_a_river_that_has_fallen_steadily_is_expected_to_go_on():
    levels_m = [round(2 + 0.03 * day, 2) for day in range(40, -1, -1)]
    assert briefings(barge(levels_m, since=-40))[0].legs[0].max_draft_m == 1.97


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([0.85, 1, 1.1, 1.3]), min_size=80, max_size=80), st.integers(1, 25))
def test_later_readings_change_no_earlier_stow_and_she_is_never_too_deep(levels_m, day):
    def sailed(levels_m):
        service = {"ships": 2, "cycles": 3, "interval_days": 4}
        tables = {"service": service, "planner": {"policy": "greedy"}}
        cargo = [line(trip, 4, size=40, weight_t=10) for trip in ("AB", "BA")]
        base = barge([*levels_m, 2], since=-10, mooring_h=3, cargo=cargo, tables=tables, risk=0.4)
        changes = {"vessel.slowest_kmh": 6, "river.mean_depth_ratio": 1, "river.max_wait_days": 99}
        return simulate(load_scenario(base, changes))

    one = sailed(levels_m[:40])
    other = sailed(levels_m[: 10 + day] + levels_m[40:])
    before = [
        [(c.berth_h, c.stow, c.loaded_for) for c in record.calls if c.berth_h < 24 * day]
        for record in (one, other)
    ]
    assert before[0] == before[1] != []
    for event in one.events:
        if min(event.from_km, event.to_km) < 100 and max(event.from_km, event.to_km) > 50:
            days = (int(hours // 24) for hours in (event.start_h, event.end_h - 1e-3))
            least_m = min([*levels_m[:40], 2][min(10 + each, 40)] for each in days)
            assert one.calls[event.call].condition.afloat.draft_m <= least_m


def test_a_voyage_that_outlasts_its_readings_says_so(caplog):
    simulate(barge([2], since=-20), policy=LoadsAll)
    assert "no reading in the 22 days after 2026-02-09" in caplog.text
