import math
from statistics import fmean

import pytest

from tests.builders import RollsAll, line, scenario
from voyagesim import simulate

LOCK = {"name": "Lock", "km": 250, "passage_h": 2}


def sail(seed=0, **tables):
    return simulate(scenario(**tables), seed=seed, policy=RollsAll)


def hours(record, activity, ship=0):
    return sum(
        e.end_h - e.start_h for e in record.events if (e.activity, e.ship) == (activity, ship)
    )


def test_the_current_helps_downstream_and_hinders_upstream():
    record = sail(ports=2, vessel={"speed_kmh": 15}, river={"current_kmh": 5}, service={})
    assert [e.end_h - e.start_h for e in record.events if e.activity == "sailing"] == [5, 10]
    assert record.kpis.round_trip_h == 1 + 5 + 1 + 10


def test_each_crane_move_takes_time_and_a_restow_takes_two():
    calls = [
        {"port": p, "km": -n, "cranes": 1, "moves_per_hour": 1, "mooring_h": 0}
        for n, p in enumerate("ABCD")
    ]
    vessel = {"bays": 1, "bay_length": 20, "rows": 1}
    kpis = simulate(scenario(line("AC", 1), line("BD", 1), calls=calls, vessel=vessel)).kpis
    assert (kpis.restows, kpis.moves, kpis.working_h) == (1, 6, 6)


def test_a_closure_holds_the_ship_at_its_edge():
    fog = {"name": "Fog", "from_km": 260, "to_km": 0, "start_day": 0, "hours": 10}
    record = sail(vessel={"speed_kmh": 17}, river={"closures": [fog]})
    [held] = [event for event in record.events if event.activity == "closure"]
    assert (held.place, held.from_km, held.start_h, held.end_h) == ("Fog", 260, 3, 10)


def test_random_closures_keep_to_their_months():
    fog = {"name": "Fog", "from_km": 0, "to_km": 300, "hours": 5, "per_month": 20, "months": [8]}
    starts_h = [closed.start_h for closed in sail(river={"closures": [fog]}).closures]
    assert len(starts_h) > 10
    assert all(31 * 24 <= start_h < 62 * 24 for start_h in starts_h)  # from 1 July


def test_ships_queue_for_a_lock_and_priority_goes_first():
    calls = [{"port": "A", "km": 300, "berths": 3}, {"port": "B", "km": 200}]
    service = {"ships": 3, "interval_days": 0.01}
    record = sail(calls=calls, service=service, river={"locks": [LOCK], "priority_ships": [3]})
    passages = sorted((e.start_h, e.ship) for e in record.events if e.activity == "lock")
    assert [ship for _, ship in passages[:3]] == [0, 2, 1]


def test_lock_waits_have_the_mean_of_their_class():
    river = {
        "locks": [LOCK | {"wait_h": 50, "priority_wait_h": 10, "ships_at_once": 2}],
        "priority_ships": [2],
    }
    record = sail(
        ports=2,
        calls=[{"port": "A", "km": 300}, {"port": "B", "km": 200}],
        river=river,
        service={"ships": 2, "cycles": 400},
    )
    assert [hours(record, "lock wait", ship) / 800 for ship in (0, 1)] == pytest.approx(
        [50, 10], rel=0.08
    )


def test_an_early_ship_waits_for_its_timetable_and_a_late_one_is_counted():
    calls = [
        {"port": "A", "km": 380},
        {"port": "B", "km": 190, "due_h": 20},
        {"port": "C", "km": 0, "due_h": 10},
    ]
    record = sail(calls=calls)
    assert [call.berth_h for call in record.calls] == [0, 20, 31]
    assert (record.kpis.punctuality, record.kpis.waiting_h) == (0.5, 9)


def test_fuel_is_power_times_time():
    engine = {"power_kw": 900, "hotel_kw": 100, "fuel_g_per_kwh": 200, "co2_t_per_t": 3}
    kpis = sail(vessel={"speed_kmh": 17, "engine": engine}).kpis
    assert (kpis.fuel_t, kpis.co2_t) == (2.06, 6.18)  # 10 h at 1,000 kW and 3 h at 100 kW


def test_a_berth_queue_agrees_with_queueing_theory():
    """Ships that come round again to one berth are the finite-source queue M/M/1//N."""
    ships, service_h, away_h = 5, 4.0, 20.0
    calls = [
        {"port": "A", "km": 160, "mooring_h": service_h},
        {"port": "B", "km": 0, "mooring_h": 0, "berths": ships},
    ]
    record = sail(
        calls=calls,
        river={"current_kmh": 0},
        service={"ships": ships, "cycles": 1500},
        uncertainty={"port_time_cv": 1},
    )
    idle = 1 / sum(math.perm(ships, n) * (service_h / away_h) ** n for n in range(ships + 1))
    wait_h = ships * service_h / (1 - idle) - away_h - service_h
    waits_h = [call.berth_h - call.arrive_h for call in record.calls if call.port == "A"]
    assert fmean(waits_h) == pytest.approx(wait_h, rel=0.05)


def test_teu_km_count_both_ways():
    assert simulate(scenario(line("AB", 3), line("BA", 1), ports=2, service={})).kpis.teu_km == 400
