"""Time starts on 31 January, so February runs from hour 24 to hour 696."""

import math
from datetime import date

import pytest

from voyagesim.model.river.features import River
from voyagesim.model.river.water import Stay, Water

RIVER = River(
    reaches=[
        {"name": "pool", "from_km": 0, "to_km": 100, "depth_m": 5, "current_kmh": 1},
        {"name": "bar", "from_km": 40, "to_km": 60, "depth_m": [4, 3] + [2] * 10},
        {"name": "race", "from_km": 50, "to_km": 70, "current_kmh": [2, 6] + [4] * 10},
    ],
    bridges=[{"name": "bridge", "km": 80, "clearance_m": 9}],
    closures=[{"name": "fog", "from_km": 0, "to_km": 9, "hours": 1, "per_month": 1, "months": [2]}],
)
WATER = Water(RIVER, date(2026, 1, 31))


@pytest.mark.parametrize(
    ("km", "hours", "flow"),
    [(20, 0, (1, 10, 24)), (55, 23.9, (2, 8, 24)), (55, 24, (6, 6, 696)), (200, 0, (3, None, 24))],
)
def test_the_current_the_mean_depth_and_the_next_change(km, hours, flow):
    assert WATER.at(km, hours) == flow


@pytest.mark.parametrize(
    ("to_h", "draft_m"), [(0, 3.7), (24, 3.7), (24 + 1e-12, 3.7), (25, 2.7), (math.inf, 1.7)]
)
def test_a_leg_has_the_least_depth_of_a_span(to_h, draft_m):
    leg = WATER.leg_during(100, 0, 0, to_h)
    assert (leg.max_draft_m, leg.shallowest, leg.max_air_draft_m) == (draft_m, "bar", 8)


def test_only_the_time_at_the_bar_counts_for_its_depth():
    stays = Stay(100, 60, 0, 30), Stay(60, 40, 30, 40), Stay(40, 0, 40, 900)
    assert WATER.leg(100, 0, stays).max_draft_m == WATER.leg_at(100, 0, 30).max_draft_m == 2.7


def test_marks_come_in_the_order_sailed():
    assert WATER.marks_km(65, 5) == (65, 60, 50, 40, 9, 5)
    assert WATER.depth_marks_km(5, 65) == [5, 40, 60, 65]


def test_a_closure_is_in_season_if_any_of_the_span_is():
    spans = (0, 24), (0, 25), (696, 900)
    assert [WATER.may_close(RIVER.closures[0], *span) for span in spans] == [False, True, False]


def test_the_strongest_current_is_that_of_any_time():
    assert [WATER.strongest_current_kmh(0, km) for km in (50, 51)] == [3, 6]


@pytest.mark.parametrize(
    ("from_km", "to_km", "draft_m"), [(9, 0, 2.5), (0, 9, 2.5), (20, 9, math.inf)]
)
def test_a_lock_limits_the_draft_and_lies_just_below_a_port_at_its_kilometre(
    from_km, to_km, draft_m
):
    river = River(locks=[{"name": "lock", "km": 9, "passage_h": 1, "max_draft_m": 2.5}])
    assert Water(river, date(2026, 1, 1)).leg_at(from_km, to_km, 0).max_draft_m == draft_m
