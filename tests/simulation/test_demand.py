from dataclasses import FrozenInstanceError

import numpy as np
import pytest

from tests.builders import RollsAll, line, scenario
from voyagesim import simulate
from voyagesim.model.cargo.box import Booking, Box
from voyagesim.model.cargo.facts import box_like
from voyagesim.simulation.chance.demand import Demand
from voyagesim.simulation.itinerary import itinerary

CARGO = line("AB", 20), line("AB", 10, size=40), line("AC", 30)


def offered(seeds, **chance):
    sailed = scenario(*CARGO, uncertainty=chance)
    return [Demand(sailed, seed).offered(itinerary(sailed)[0]) for seed in range(seeds)]


def volumes(**chance):
    """Boxes for B and for C, on each of many voyages. Thirty of each are booked."""
    draws = offered(2000, **chance)
    return np.array(
        [[sum(box.destination == to for box in boxes) for boxes in draws] for to in (1, 2)]
    )


@pytest.mark.parametrize("cv", [0.1, 0.25, 0.8])
def test_each_pair_has_the_mean_and_spread_asked_for(cv):
    drawn = volumes(demand_cv=cv)
    assert drawn.mean(axis=1) == pytest.approx([30, 30], rel=cv / 12)
    assert drawn.std(axis=1) / 30 == pytest.approx([cv, cv], rel=0.08)
    assert abs(np.corrcoef(drawn)[0, 1]) < 0.08


def test_the_market_moves_all_pairs_together():
    drawn = volumes(market_cv=0.2)
    assert drawn.std(axis=1) / 30 == pytest.approx([0.2, 0.2], rel=0.06)
    assert np.corrcoef(drawn)[0, 1] > 0.98


@pytest.mark.parametrize(
    ("chance", "mean"),
    [
        ({"no_show": 0.1}, 27),
        ({"late_bookings": 0.2}, 36),
        ({"surges": [{"port": "A", "chance": 0.25, "factor": 2}]}, 37.5),
        ({"surges": [{"port": "B", "chance": 1, "factor": 2}]}, 30),
    ],
)
def test_other_sources_move_the_mean(chance, mean):
    assert volumes(**chance).mean() == pytest.approx(mean, rel=0.02)


def test_verified_weights_stray_from_the_declared():
    weights_t = np.array([box.weight_t for boxes in offered(100, weight_cv=0.1) for box in boxes])
    assert (weights_t.mean(), weights_t.std()) == pytest.approx((10, 1), rel=0.03)


def test_one_source_leaves_the_draws_of_another_alone():
    def counts(**chance):
        return np.array([len(boxes) for boxes in offered(50, demand_cv=0.3, **chance)])

    assert np.array_equal(counts(), counts(weight_cv=0.1, port_time_cv=1))
    assert (counts(no_show=0.02) <= counts()).all()
    assert (counts(late_bookings=0.02) >= counts()).all()


@pytest.mark.parametrize(
    ("tables", "told"),
    [
        ({}, [10, 10]),
        ({"uncertainty": {"foresight": 0.5}}, [20, 30]),
        ({"planner": {"policy": "hindsight"}}, [50, 50]),
        ({"planner": {"horizon_calls": 1}}, [0, 10]),
    ],
)
def test_what_a_policy_is_told_two_calls_ahead_and_one(tables, told):
    forecasts = []

    class Listens(RollsAll):
        def decide(self, situation):
            forecasts.append(sum(lot.count for lot in situation.forecast))
            return super().decide(situation)

    simulate(scenario(line("CD", 10, actual=50), ports=4, **tables), policy=Listens)
    assert forecasts[:2] == told


def test_a_box_has_every_trait_of_its_line_and_is_frozen():
    traits = {"high_cube": True, "priority": 2, "imdg": "3", "freight": 90.0, "vgm": True}
    booked = Booking(
        origin="A", destination="B", size=40, weight_t=9.0, count=1, slot=(2, 1, 2), **traits
    )
    box = box_like(booked, "X", 8.5, 0, 1)
    assert box == Box("X", 40, 8.5, 0, 1, pin=(2, 1, 2), **traits)
    with pytest.raises(FrozenInstanceError):
        box.weight_t = 1
