"""How far apart two boxes must stand, as the planner sees it."""

import math

from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.hazards import segregation_code
from voyagesim.model.ship.vessel import BAY_PITCH_M, Vessel

# The spacings. Each asks all that those before it do, so the greater of two serves for both.
FREE, IGNITION, ONE_SPACE, TWO_ACROSS, OTHER_HOLD, LENGTHWISE = range(6)
ALONG_M = 0.0, 2.4, 6.0, 6.0, 6.0, 24.0  # the clear gap that each asks fore and aft,
ACROSS_M = 0.0, 2.4, 2.5, 5.0, 5.0, math.inf  # or else athwartships
FROM_BULKHEAD_M = 6.0  # of both boxes, for LENGTHWISE
LENGTH_20_M, WIDTH_M = 6.058, 2.438
SLACK_M = 1e-6


def segregation_of(one: Box, other: Box) -> int:
    """Give the spacing that the classes of two boxes ask."""
    code_2 = TWO_ACROSS if one.is_open or other.is_open else ONE_SPACE
    by_code = FREE, FREE, code_2, OTHER_HOLD, LENGTHWISE
    return by_code[segregation_code(one.hazards, other.hazards)]


def may_ignite(one: Box, other: Box) -> bool:
    return (one.reefer and other.is_flammable) or (other.reefer and one.is_flammable)


def bulkheads_m(vessel: Vessel) -> list[float]:
    """Give the place of the bulkhead astern of each hold but the last."""
    ends_m = {s.hold: s.x_m - s.length / 40 * BAY_PITCH_M for s in vessel.stacks}
    return list(ends_m.values())[:-1]


def widest_spacing(vessel: Vessel) -> int:
    """Bound the spacing that a ship can give, by two 20 ft boxes in her opposite corners."""
    bow, stern, walls_m = vessel.stacks[0], vessel.stacks[-1], bulkheads_m(vessel)
    taken_m = (BAY_PITCH_M + LENGTH_20_M) / 2 - SLACK_M
    fore_m = bow.x_m + bow.length / 40 * BAY_PITCH_M - taken_m
    aft_m = stern.x_m - stern.length / 40 * BAY_PITCH_M + taken_m
    across_m = 2 * max(stack.y_m for stack in vessel.stacks) - WIDTH_M + SLACK_M
    is_clear = any(min(fore_m - x_m, x_m - aft_m) >= FROM_BULKHEAD_M for x_m in walls_m)
    most = LENGTHWISE if is_clear else OTHER_HOLD if walls_m else TWO_ACROSS
    fits = (n for n in range(most + 1) if fore_m - aft_m >= ALONG_M[n] or across_m >= ACROSS_M[n])
    return max(fits, default=FREE)
