"""The limits that depend on where each stack stands: sight, wind, turning, shear and bending."""

import math

from voyagesim.model.ship.vessel import BAY_PITCH_M
from voyagesim.planning.common.jit import inlined, kernel, signed
from voyagesim.planning.voyage.slots.state import (
    GIRDER_KNOTS,
    LIMIT,
    WIND_HEIGHTS,
    Record,
    Records,
    State,
)
from voyagesim.planning.voyage.slots.terms import GRAMS_PER_T

MARGIN = 1e-6  # keeps rounding on the safe side
_TIER_M = 2.6
_BOX_T = 15.0


@inlined
def between(low: float, high: float, along: float) -> float:
    return low + along * (high - low)


@inlined
def lowering_t_per_m(ship: Record) -> float:
    """Give the tonnes that must go two tiers lower to take a metre off KG."""
    return ship.displacement_t / (2 * _TIER_M)


@inlined
def excess_of(ship: Record, first: int, stop: int) -> float:
    """Add up the worse of each pair, over a range of limits."""
    excess_t = 0.0
    for pair in range(first, stop, 2):
        excess_t += max(0.0, ship.over[pair], ship.over[pair + 1])
    return excess_t


@inlined
def _tops_z_m(stack: Record, pile: Record) -> tuple[float, float]:
    """Give the height of the fore and the aft half. One with no box has none."""
    fore_m = stack.z_m + pile.fore_mm / 1000 if pile.fore > stack.fore_step else -math.inf
    return fore_m, stack.z_m + pile.aft_mm / 1000 if pile.aft > stack.aft_step else -math.inf


@kernel
def _survey(stacks: Records, piles: Records, bays: Records) -> None:
    """Find the highest tops again in the bays that have changed."""
    for number in range(len(bays)):
        bay, fore_m, aft_m = bays[number], -math.inf, -math.inf
        if not bay.is_surveyed:
            for index in range(bay.first, bay.stop):
                tops_m = _tops_z_m(stacks[index], piles[index])
                fore_m, aft_m = max(fore_m, tops_m[0]), max(aft_m, tops_m[1])
            bay.fore_z_m, bay.aft_z_m, bay.is_surveyed = fore_m, aft_m, 1


@kernel
def above_line(
    state: State, leg: int, z_m: float, fall: float, from_x_m: float
) -> tuple[float, float]:
    """Count a box for each tier above a line, and weigh the highest alone, even if it is below.

    The line passes midships at `z_m`, and falls towards the bow. It begins at `from_x_m`.
    """
    stacks, piles, bays = state.stacks, state.piles[:, leg], state.bays[leg]
    _survey(stacks, piles, bays)
    excess_t, worst_m = 0.0, -math.inf
    for number in range(len(bays)):
        bay = bays[number]
        middle_m = stacks[bay.first].x_m
        edge_m = middle_m + stacks[bay.first].half_m + BAY_PITCH_M / 2
        fore_line_m = z_m - fall * edge_m if edge_m > from_x_m else math.inf
        aft_line_m = z_m - fall * middle_m if middle_m > from_x_m else math.inf
        highest_m = max(bay.fore_z_m - fore_line_m, bay.aft_z_m - aft_line_m)
        worst_m = max(worst_m, highest_m)
        for index in range(bay.first, bay.stop if highest_m > 0 else 0):
            fore_m, aft_m = _tops_z_m(stacks[index], piles[index])
            over_m = max(fore_m - fore_line_m, aft_m - aft_line_m)
            if over_m > 0:
                excess_t += _BOX_T * (1 + over_m / _TIER_M)
    return excess_t, worst_m * _BOX_T


@inlined
def _wind_lever_m(state: State, leg: int, ship: Record, draft_m: float) -> float:
    """Give half the lever of the wind on her side and on the outline of her boxes."""
    hull, deck_m = state.rules[0], state.rules[0].depth_m
    area_m2 = hull.side_m2 - hull.length_m * draft_m
    moment_m3 = hull.side_m3 - hull.length_m * draft_m * draft_m / 2
    _survey(state.stacks, state.piles[:, leg], state.bays[leg])
    for number in range(state.bays.shape[1]):
        bay = state.bays[leg, number]
        fore_m, aft_m = max(bay.fore_z_m, deck_m), max(bay.aft_z_m, deck_m)
        area_m2 += BAY_PITCH_M * (fore_m + aft_m - 2 * deck_m)
        moment_m3 += BAY_PITCH_M * ((fore_m * fore_m + aft_m * aft_m) / 2 - deck_m * deck_m)
    area_m2 = max(area_m2, MARGIN)
    height = min(max(moment_m3 / area_m2 - draft_m - 1, 0.0), WIND_HEIGHTS - 1 - MARGIN)
    row = signed(height)
    pressure = between(hull.wind_t_per_m2[row], hull.wind_t_per_m2[row + 1], height - row)
    pivot_m = draft_m * min(max(1.4 - 0.1 * hull.beam_m / draft_m, 0.5), 1.0)
    return pressure * (moment_m3 - area_m2 * pivot_m) / ship.displacement_t


@inlined
def _hold_to_heel(state: State, leg: int, ship: Record, draft_m: float) -> None:
    """Ask for the GM that keeps her deck dry and her bilge wet, in wind and in a turn."""
    hull = state.rules[0]
    slope = 2 * min(hull.depth_m - draft_m, draft_m) / hull.beam_m
    slope = max(min(slope, hull.max_heel_slope), MARGIN)
    slimness = 0.9 * (4 - min(max(hull.beam_m / draft_m, 3.5), 4.0))
    turning_m = hull.turning * (ship.kg_m - (slimness + hull.turning_pivot) * draft_m)
    wind_m, spare_m = _wind_lever_m(state, leg, ship, draft_m), ship.gm_m - MARGIN
    if hull.side_m2:
        ship.over[LIMIT.wind] = (abs(wind_m) / slope - spare_m) * lowering_t_per_m(ship)
    if hull.turning:
        ship.over[LIMIT.turning] = (abs(turning_m) / slope - spare_m) * lowering_t_per_m(ship)


@inlined
def _hold_to_strength(state: State, leg: int, ship: Record) -> None:
    hull, over = state.rules[0], ship.over
    lcg_m = (ship.x_tm + hull.girder_x_tm) / ship.displacement_t
    place = min((ship.displacement_t - hull.empty_t) / hull.girder_step_t, GIRDER_KNOTS - 1.001)
    knot = signed(place)
    for limit in range(LIMIT.shear_up, LIMIT.bridge):
        over[limit] = -math.inf
    for index in range(len(state.stations)):
        station, load_t = state.stations[index], 0.0
        for term in range(3 * knot, 3 * knot + 3):
            factor = between(station.bare[term], station.bare[term + 3], place - knot)
            load_t = load_t * lcg_m + factor
        load_t += station.ballast_t[ship.index]
        for number in range(state.bays.shape[1]):
            bay = state.bays[leg, number]
            grams = station.by_bay[number] * bay.grams + station.by_half[number] * bay.fore_less_aft
            load_t += grams * (1 / GRAMS_PER_T)
        over[station.limit] = max(over[station.limit], load_t - station.most_t)
        over[station.limit + 1] = max(over[station.limit + 1], station.least_t - load_t)


@inlined
def _midships_draft_m(ship: Record) -> float:
    return ship.draft_m + ship.trim_m * ship.pivot


@inlined
def hold_to_booklet(state: State, leg: int, ship: Record) -> float:
    """Note how a floated condition stands to heel and strength, and give the excess."""
    if state.rules[0].max_heel_slope:
        _hold_to_heel(state, leg, ship, _midships_draft_m(ship))
    if len(state.stations):
        _hold_to_strength(state, leg, ship)
    return excess_of(ship, LIMIT.wind, LIMIT.bridge)


@inlined
def hold_to_view(state: State, leg: int, ship: Record) -> float:
    """Weigh the boxes that hide water which must be seen."""
    hull = state.rules[0]
    if hull.seen_x_m <= hull.eye_x_m:
        return 0.0
    water_z_m = _midships_draft_m(ship) - ship.trim_m * hull.seen_x_m / hull.length_m
    fall = (hull.eye_z_m - water_z_m) / (hull.seen_x_m - hull.eye_x_m)
    z_m = hull.eye_z_m + fall * hull.eye_x_m - MARGIN
    excess_t, ship.over[LIMIT.sight] = above_line(state, leg, z_m, fall, hull.eye_x_m)
    return excess_t
