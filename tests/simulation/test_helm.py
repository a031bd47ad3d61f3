"""The choice of speed where delays lie ahead, on a canal of 1,000 km with no current."""

from dataclasses import replace

import numpy as np
import pytest

from tests.builders import RollsAll, scenario
from voyagesim import replay, simulate
from voyagesim.simulation.navigation.helm import Helm
from voyagesim.simulation.navigation.pace import _chances

FOG = {"name": "Fog", "from_km": 1000, "to_km": 0, "hours": 10, "per_month": 10}


def canal(locks_km=(700, 200), target=0.9, grace_h=5, closures=(), cycles=1, **vessel):
    """A sailing every 400 h, due at B after 170. A lock's wait is 20 h on average."""
    locks = [{"name": f"At {km}", "km": km, "passage_h": 1, "wait_h": 20} for km in locks_km]
    ends = {"port": "A", "km": 1000}, {"port": "B", "km": 0, "due_h": 170}
    service = {"target_punctuality": target, "punctual_within_h": grace_h, "cycles": cycles}
    return scenario(
        calls=[call | {"mooring_h": 0} for call in ends],
        vessel={"slowest_kmh": 3, "engine": {"power_kw": 1000, "hotel_kw": 0}} | vessel,
        river={"current_kmh": 0, "locks": locks, "closures": list(closures)},
        service=service | {"interval_days": 400 / 24},
    )


def sail(sailed):
    return simulate(sailed, policy=RollsAll)


@pytest.mark.parametrize(("mean_h", "cv"), [(80, 0.7), (3, 2.5), (50, 0.02), (7.3, 0)])
def test_a_tabled_delay_keeps_its_mean_and_spread(mean_h, cv):
    chances = _chances(mean_h, (cv * mean_h) ** 2, step_h=5)
    hours = 5 * np.arange(len(chances))
    assert chances @ hours == pytest.approx(mean_h, rel=0.05)
    assert chances @ (hours - mean_h) ** 2 == pytest.approx((cv * mean_h) ** 2, rel=0.05, abs=7)


@pytest.mark.parametrize(("grace_h", "speed_kmh"), [(0, 1000 / 130.3), (10, 1000 / 140.3)])
def test_before_a_last_lock_she_keeps_the_hours_that_nine_waits_in_ten_need(grace_h, speed_kmh):
    """Those are 38.7 h, and the passage takes one more. She rounds her speed up."""
    eased_kmh = sail(canal([0.001], grace_h=grace_h, slowest_kmh=6)).events[0].eased_kmh
    assert speed_kmh <= eased_kmh < 1.06 * speed_kmh


def test_she_keeps_less_in_hand_for_a_lock_after_which_she_can_hurry():
    early, late = (sail(canal([km])).events[0].eased_kmh for km in (700, 1))
    assert early < late


def on_time_at_b(sailed):
    return np.mean([call.berth_h <= call.due_h + 5 for call in sail(sailed).calls[1::2]])


@pytest.mark.parametrize("target", [0.8, 0.95])
def test_she_is_about_as_punctual_as_she_is_asked_to_be(target):
    """Two standard errors of 200 sailings are 0.056 at most."""
    assert on_time_at_b(canal([700, 20], target, cycles=200)) == pytest.approx(target, abs=0.05)


def test_she_keeps_time_in_hand_for_fog():
    clear, foggy = (sail(canal((), closures=each)).events for each in ([], [FOG]))
    assert clear[0].eased_kmh == 5.89  # 1,000 km in 170 h
    assert next(event.eased_kmh for event in foggy if event.activity == "sailing") > 6.5


def test_she_burns_less_than_at_a_fixed_speed_that_is_no_more_punctual():
    held = canal(cycles=60, speed_kmh=8.5, slowest_kmh=8.5)
    rated = {"power_kw": 1000, "hotel_kw": 0, "rated_speed_kmh": 8.5, "max_power_kw": 1e4}
    free = canal(cycles=60, target=0.95, engine=rated)
    held, free = sail(held).kpis, sail(free).kpis
    assert free.punctuality >= held.punctuality
    assert free.fuel_t < 0.9 * held.fuel_t


def test_she_hurries_when_she_cannot_be_on_time():
    record = sail(canal(speed_kmh=6))
    assert {event.eased_kmh for event in record.events if event.call == 0} == {None}


def test_a_replay_repeats_the_speeds_that_another_release_chose(monkeypatch):
    with monkeypatch.context() as patched:
        patched.setattr(Helm, "eased_kmh", lambda *_: 11.5)
        record = sail(canal())
    assert record.events != sail(canal()).events
    assert replay(record).differences == ()
    slow = record.scenario.vessel.model_copy(update={"slowest_kmh": 12})
    forbidden = replace(record, scenario=record.scenario.model_copy(update={"vessel": slow}))
    assert "the event log differs" in replay(forbidden).differences
