"""A box of 50 m by 12 m sinks a metre for each 600 t, and draws 0.5 m when empty."""

import pytest

from voyagesim.model.ship.hull import Hull

BOX = {"length_m": 50, "beam_m": 12, "depth_m": 4, "lightship_t": 300, "lightship_z_m": 2}


def test_particulars_at_a_displacement():
    hull = Hull(**BOX)
    assert (hull.draft_m(1200), hull.displacement_t(2), hull.section_m2(2)) == (2, 1200, 24)
    assert hull.particulars(1200)[:6] == pytest.approx((2, 1 + 6, 1 + 2500 / 24, 0, 0, 600))
    assert Hull(**BOX, block_coefficient=0.5).draft_m(1200) == 4


@pytest.mark.parametrize(
    ("limits", "water_m", "cargo_t", "draft_m"),
    [
        ({}, 9, 2100, 4),
        ({}, 2, 900, 2),
        ({}, 0.25, -150, 0.25),
        ({"max_draft_m": 1.5}, 2, 600, 1.5),
        ({"deadweight_t": 300}, 2, 300, 1),
    ],
)
def test_the_tightest_limit_sets_her_cargo_and_her_draft(limits, water_m, cargo_t, draft_m):
    hull = Hull(**BOX | limits)
    assert (hull.most_cargo_t(water_m), hull.deepest_m(9000, water_m)) == (cargo_t, draft_m)


def test_an_eighth_of_the_displacement_takes_a_quarter_of_the_power():
    assert Hull(**BOX).power_share(300) == pytest.approx(0.25)
