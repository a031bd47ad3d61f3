"""A ship sails 100 km a leg in still water at 10 km/h, and spends an hour at each call.

Half way to B there is a lock, which takes an hour.
"""

import re
from datetime import datetime
from statistics import fmean

import pytest

from tests.builders import RollsAll, line, scenario
from tests.simulation.test_passage import briefings, lock, voyage
from voyagesim import InputError, export, keep, load_scenario, replay, simulate
from voyagesim.simulation.navigation.expected import expected_times
from voyagesim.simulation.navigation.schedule import Schedule

OVERHAUL = [{"first_day": "2026-03-01", "last_day": "2026-03-02", "wait_h": 40}]


def canal(*cargo, left=(), due_h=None, vessel=(), start="2026-03-01", tables=(), **of_lock):
    calls = [{"port": port, "km": km} for port, km in (("A", 300), ("B", 200), ("C", 100))]
    for place, moment in dict(left).items():
        calls[place]["left_at"] = moment
    calls[1] |= {"due_h": due_h} if due_h else {}
    river = {"current_kmh": 0, "locks": [{"name": "L", "km": 250, "passage_h": 1} | of_lock]}
    ship = {"speed_kmh": 10, **dict(vessel)}
    return scenario(*cargo, vessel=ship, calls=calls, river=river, start_date=start, **dict(tables))


def sail(sailed, seed=0):
    return simulate(sailed, seed=seed, policy=RollsAll)


def lock_wait_h(sailed):
    return sum(e.end_h - e.start_h for e in sail(sailed).events if e.activity == "lock wait")


def test_a_lock_wait_is_that_of_the_month_or_the_day_on_which_she_comes():
    usual_h = lock_wait_h(canal(wait_h=10))
    for factor, sailed in (
        (2, canal(wait_h=[10, 50, 20] + [10] * 9)),
        (4, canal(wait_h=10, periods=OVERHAUL)),
        (4, canal(periods=OVERHAUL)),
        (1, canal(wait_h=10, periods=OVERHAUL, start="2026-03-02T19:00")),
    ):
        assert lock_wait_h(sailed) == pytest.approx(factor * usual_h, abs=0.03)
        assert expected_times(sail(sailed))[1].arrive_h - sailed.start_h == 12 + 10 * factor


def test_a_booked_time_takes_the_place_of_the_queue_unless_she_misses_it():
    assert lock_wait_h(canal(wait_h=50, booked=[{"at": "2026-03-01 09:00"}])) == 3
    missed = canal(wait_h=50, booked=[{"at": "2026-03-01 05:00"}])
    assert lock_wait_h(missed) == lock_wait_h(canal(wait_h=50)) > 3


def test_she_slows_down_for_a_booked_time_and_hurries_for_an_overhaul():
    slow = {"slowest_kmh": 4}
    record = sail(canal(vessel=slow, wait_h=50, booked=[{"at": "2026-03-01 12:00"}]))
    assert record.events[1].eased_kmh == 5  # 50 km in ten hours, with one in hand
    assert replay(record).differences == ()
    usual, overhauled = (sail(canal(vessel=slow, due_h=40, periods=p)) for p in ([], OVERHAUL))
    assert (usual.events[1].eased_kmh, overhauled.events[1].eased_kmh) == (4, None)


def test_the_schedule_counts_a_booking_for_its_own_sailing_and_way():
    booked = [{"at": "2026-03-12 00:00", "sailing": 2, "bound": "up"}]
    service = {"service": {"cycles": 2, "interval_days": 7}}
    assert Schedule(canal(booked=booked, tables=service)).round_trips_h(2) == [45, 102]


def test_the_reckoning_knows_of_overhauls_and_bookings():
    def told_m(**of_lock):
        return briefings(voyage(20, **lock(**of_lock)))[0].legs[0].max_draft_m

    assert told_m(periods=[{"first_day": "2026-09-22", "last_day": "2026-09-22", "wait_h": 99}]) < 1
    assert told_m(periods=[{"first_day": "2026-09-24", "last_day": "2026-09-30", "wait_h": 99}]) > 9
    assert told_m(wait_h=99, booked=[{"at": "2026-09-23 00:00"}]) > 9
    assert told_m(booked=[{"at": "2026-09-30 12:00"}]) < 1


def test_a_start_has_a_time_of_day_from_which_the_timetable_counts():
    record = sail(canal(start=datetime(2026, 3, 1, 14, 30), due_h=20))
    assert [call.berth_h for call in record.calls] == [14.5, 34.5, 45.5]
    assert record.kpis.hours == 32


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize(
    ("left", "departures_h"),
    [
        ({0: "2026-03-01 10:00", 1: "2026-03-03 00:00"}, [10, 48, 59]),
        ({1: "2026-03-01 16:30"}, [0.5, 16.5, 27.5]),  # half the expected 33 h
    ],
)
def test_a_call_that_has_sailed_keeps_its_time_whatever_is_drawn(left, departures_h, seed):
    record = sail(canal(left=left, wait_h=20), seed)
    assert [call.depart_h for call in record.calls] == pytest.approx(departures_h, abs=1e-3)
    assert [each.depart_h for each in expected_times(record)] == pytest.approx(departures_h)
    assert replay(record).differences == ()


@pytest.mark.parametrize(
    ("left", "words"),
    [
        ({0: "2026-02-28 10:00"}, "is before the start"),
        ({0: "2026-03-02 10:00", 1: "2026-03-02 11:00"}, "1.0 h and 100 km after the ship left A"),
        ({0: "2026-03-02"}, "no time of day"),
        ({0: "2026-03-02T10:00Z"}, "time zone"),
    ],
)
def test_a_time_that_cannot_be_true_is_refused(left, words):
    with pytest.raises(InputError, match=words):
        canal(left=left)


def test_keep_freezes_what_has_sailed_and_reports_the_new_times():
    earlier = simulate(canal(line("AC", 2)), policy="greedy")
    assert keep(canal(line("AC", 2)), earlier, policy="greedy").kept.times == ()
    kept = keep(canal(line("AC", 2), left={0: "2026-03-01 10:02"}), earlier, policy="greedy").kept
    assert (kept.frozen, kept.amendments) == ((0,), ())
    assert [round(each.later_h) for each in kept.times] == [9, 9, 9]
    assert (kept.times[1].was_arriving, kept.times[1].arrives) == (
        "2026-03-01 12:02",
        "2026-03-01 21:02",
    )


def test_papers_carry_one_time_for_every_seed_and_it_is_the_mean(tmp_path):
    sailed = canal(line("AC", 2), wait_h=20, tables={"uncertainty": {"port_time_cv": 0.3}})
    told = set()
    for seed in range(3):
        record = simulate(sailed, seed=seed, policy="greedy")
        export(record, tmp_path / "plan.edi", call=1)
        times = re.findall(r"DTM\+\d+:\d+", (tmp_path / "plan.edi").read_text())
        told.add((*times, *record.table("calls")["Arrive"]))
    assert len(told) == 1
    assert "DTM+132:2603020802" in told.pop()
    expected, drawn_h = (
        expected_times(record)[1],
        [sail(sailed, n).calls[1].arrive_h for n in range(200)],
    )
    assert fmean(drawn_h) == pytest.approx(expected.arrive_h, abs=2.5)
    inside = fmean(expected.earliest_h <= hours <= expected.latest_h for hours in drawn_h)
    assert inside == pytest.approx(0.8, abs=0.07)


def test_a_wait_that_the_cargo_on_board_makes_certain_is_expected():
    def sailed(**more):
        return load_scenario(voyage(10, depth_m=30, max_wait_days=60), more)

    earlier = simulate(sailed())
    low = {"name": "the bar", "first_day": "2026-09-12", "last_day": "2026-09-19", "depth_m": 1.2}
    record = keep(sailed(**{"river.depths": [low]}), earlier, freeze="A")
    assert expected_times(record)[1].arrive_h == pytest.approx(record.calls[1].arrive_h, abs=3)
    assert record.kept.times[0].later_h > 100
