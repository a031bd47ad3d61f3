"""Power, shallow water, closures and the timetable, on trips that can be worked out on paper."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import RollsAll, scenario
from voyagesim import InputError, load_scenario, simulate
from voyagesim.formats.scenario.read import scenario_from, with_overrides
from voyagesim.simulation.navigation.pilot import shallow_water_loss
from voyagesim.simulation.navigation.schedule import Schedule

STILL = {"current_kmh": 0}
ENGINE = {"power_kw": 1000, "hotel_kw": 0}
HULL = {"length_m": 100, "beam_m": 16.2, "depth_m": 6, "lightship_t": 6480, "lightship_z_m": 3}
FOG = {"name": "Fog", "from_km": 300, "to_km": 0, "start_day": 0.1, "hours": 48}


def sail(sailed):
    return simulate(sailed, policy=RollsAll)


def trip(km=160, due_h=None, **tables):
    """With no time in port."""
    calls = [{"port": "A", "km": km, "mooring_h": 0}, {"port": "B", "km": 0, "mooring_h": 0}]
    calls[1] |= {"due_h": due_h} if due_h else {}
    return scenario(calls=calls, **{"river": STILL} | tables)


def preset(**vessel):
    calls = [{"port": "Shanghai"}, {"port": "Wuhan"}]
    return scenario_from({"calls": calls, "vessel": {"preset": "gorges-320"} | vessel}, "test")


@pytest.mark.parametrize(("speed_kmh", "fuel_t"), [(16, 20), (12, 11.25), (8, 5)])
def test_fuel_for_a_trip_goes_with_the_square_of_speed(speed_kmh, fuel_t):
    rated = trip(1600, vessel={"engine": ENGINE})  # 100 h at 1,000 kW and 200 g a kWh
    assert sail(with_overrides(rated, {"vessel.speed_kmh": speed_kmh})).kpis.fuel_t == fuel_t


def test_a_preset_keeps_her_engine_however_her_speed_is_changed():
    in_the_file, overridden = (
        preset(speed_kmh=12),
        with_overrides(preset(), {"vessel.speed_kmh": 12}),
    )
    assert in_the_file == overridden
    assert (
        load_scenario("low-water", {"vessel.speed_kmh": 12}).vessel.engine
        == overridden.vessel.engine
    )
    assert sail(overridden).kpis.fuel_t < 0.8 * sail(preset()).kpis.fuel_t


def test_a_power_holds_at_the_speed_given_beside_it():
    engine = preset(speed_kmh=12, engine={"power_kw": 900}).vessel.engine
    assert engine.power_kw_at(12, service_kmh=12) == 900


def test_a_speed_beyond_her_power_is_refused_with_one_that_is_not():
    with pytest.raises(InputError, match=r"20 takes 2,734 kW.* has 2,100.* at most 18\.3"):
        preset(speed_kmh=20)
    assert preset(speed_kmh=18.3)
    assert preset(speed_kmh=20, engine={"max_power_kw": 2800})


def test_a_change_of_preset_gives_the_whole_ship():
    own = scenario(vessel={"bays": 8, "rows": 5, "tiers": 4, "speed_kmh": 9, "slowest_kmh": 8})
    ship = with_overrides(own, {"vessel.tiers": 3, "vessel.preset": "river-100"}).vessel
    assert (ship.teu, ship.speed_kmh, ship.slowest_kmh) == (104, 14, 8)
    assert load_scenario("low-water", {"vessel.preset": "river-100"}).vessel.stack_limit_t == 105


@pytest.mark.parametrize(("depth_m", "loss"), [(20, 0.014), (10, 0.074), (6, 0.218), (5, 0.25)])
def test_shallow_water_costs_speed_but_no_power(depth_m, loss):
    """She is 16.2 m wide, draws 4 m and makes 4 m/s. The last loss is held at its most."""
    assert shallow_water_loss(14.4, 16.2 * 4, depth_m) == pytest.approx(loss, abs=0.001)
    reach = {"name": "Canal", "from_km": 144, "to_km": 0, "depth_m": depth_m}
    vessel = {"hull": HULL | {"max_draft_m": 4}, "speed_kmh": 14.4, "engine": ENGINE}
    river = STILL | {"reaches": [reach], "mean_depth_ratio": 1}
    kpis = sail(trip(144, vessel=vessel, river=river)).kpis
    assert kpis.hours == pytest.approx(10 / (1 - loss), rel=0.002)
    assert kpis.fuel_t == pytest.approx(0.2 * kpis.hours, abs=0.01)


def test_an_early_ship_slows_down_rather_than_wait():
    fast, eased = (
        sail(trip(due_h=20, vessel={"engine": ENGINE} | more)) for more in ({}, {"slowest_kmh": 5})
    )
    assert (fast.kpis.waiting_h, fast.kpis.fuel_t) == (10, 2)
    assert (eased.kpis.waiting_h, eased.kpis.fuel_t, eased.kpis.punctuality) == (0, 0.5, 1)
    assert [event.eased_kmh for event in eased.events] == [8]


@pytest.mark.parametrize(("due_h", "speed_kmh"), [(5, None), (100, 10)])
def test_she_goes_no_faster_than_her_speed_and_no_slower_than_her_slowest(due_h, speed_kmh):
    assert sail(trip(due_h=due_h, vessel={"slowest_kmh": 10})).events[0].eased_kmh == speed_kmh


def test_she_does_not_slow_down_against_a_current_until_it_burns_more():
    upstream = trip(-160, due_h=900, vessel={"slowest_kmh": 1}, river={"current_kmh": 6})
    assert sail(upstream).events[0].eased_kmh == 9


def test_she_makes_up_for_a_closure():
    river = STILL | {"closures": [FOG | {"start_day": 0.25, "hours": 6}]}
    record = sail(trip(due_h=20, vessel={"slowest_kmh": 5}, river=river))
    assert [event.eased_kmh for event in record.events] == [8, None, 14]  # 112 km are left for 8 h
    assert record.calls[1].arrive_h == 20


def test_a_closure_holds_a_ship_that_is_inside_it():
    record = sail(trip(river=STILL | {"closures": [FOG]}))
    [held] = [event for event in record.events if event.activity == "closure"]
    assert (held.from_km, held.start_h, held.end_h) == (121.6, 2.4, 50.4)
    assert record.kpis.hours == 58


@settings(max_examples=20)
@given(st.lists(st.floats(0, 160), min_size=2, max_size=2), st.floats(0, 1.5), st.booleans())
def test_naming_a_reach_changes_nothing(ends_km, start_day, eases):
    """The month turns on the way, and the current with it."""
    whole = {"name": "All", "from_km": 160, "to_km": 0, "current_kmh": [0, 4, *[0] * 10]}
    named = {"name": "Only a name", "from_km": ends_km[0], "to_km": ends_km[1]}
    plain, cut = (
        sail(
            trip(
                due_h=40,
                start_date="2026-01-31",
                vessel={"speed_kmh": 5} | ({"slowest_kmh": 1} if eases else {}),
                river={"reaches": reaches, "closures": [FOG | {"start_day": start_day}]},
            )
        ).calls[1]
        for reaches in ([whole], [whole, named])
    )
    assert cut.arrive_h == pytest.approx(plain.arrive_h, abs=0.01)


@pytest.mark.parametrize(("ships", "punctuality"), [(2, 0), (3, 1)])
def test_the_return_to_the_first_call_counts_for_punctuality(ships, punctuality):
    kpis = sail(trip(560, service={"ships": ships, "interval_days": 1})).kpis
    assert (kpis.round_trip_h, kpis.punctuality, kpis.waiting_h) == (70, punctuality, 0)


def test_the_arithmetic_agrees_with_the_simulation_where_nothing_is_left_to_chance():
    overrides = {"booking_level": 0, "uncertainty": None, "river.closures": [], "service.cycles": 4}
    shuttle = load_scenario("wuhan-shuttle", overrides)
    trips_h = Schedule(shuttle).round_trips_h(12)
    assert sum(trips_h) / 12 == pytest.approx(sail(shuttle).kpis.round_trip_h, abs=0.02)


def test_an_eighth_of_her_full_displacement_burns_a_quarter_of_the_fuel():
    light = HULL | {"lightship_t": 100 * 16.2 * 6 / 8}
    assert sail(trip(vessel={"engine": ENGINE, "hull": light})).kpis.fuel_t == 2 / 4


@pytest.mark.parametrize(("late_h", "punctuality"), [(11, 1), (13, 0)])
def test_a_call_is_punctual_within_twelve_hours(late_h, punctuality):
    assert sail(trip(km=320, due_h=20 - late_h)).kpis.punctuality == punctuality
