"""Good practice, in points: each pile, each bay's skyline, and the spread along the hull."""

from voyagesim.planning.common.jit import inlined, kernel, signed
from voyagesim.planning.voyage.slots.bits import size_of
from voyagesim.planning.voyage.slots.settings import CLIFF_TIERS, PRACTICE
from voyagesim.planning.voyage.slots.state import Record, Records
from voyagesim.planning.voyage.slots.terms import GRAMS_PER_T


@inlined
def pile_points(pile: Record) -> int:
    """Score a pile's weight order, its mixing of ports, and where its special boxes stand."""
    return (
        PRACTICE.on_empty * pile.on_empties
        + PRACTICE.top_heavy * pile.top_heavy
        + PRACTICE.mixed_stack * (pile.destinations > 1)
        + PRACTICE.buried * pile.buried
        + PRACTICE.exposed * pile.exposed
    )


@inlined
def _step_points(tiers: int) -> int:
    rise = abs(tiers)
    steep = PRACTICE.steep * rise * (rise - 1) + PRACTICE.cliff * (rise >= CLIFF_TIERS)
    return PRACTICE.step * rise + steep


@kernel
def bay_points(stacks: Records, piles: Records, bay: Record) -> int:
    """Score a bay's weight off its middle, its skyline, its ports and its dangerous goods."""
    off_middle = PRACTICE.twist_tm * abs(bay.y_moment) + PRACTICE.wing_tm * bay.wing_moment
    points = signed(off_middle / GRAMS_PER_T)
    left_fore = left_aft = ports = dangerous = 0
    for index in range(bay.first, bay.stop):
        stack, pile = stacks[index], piles[index]
        ports |= pile.bound_for
        dangerous += (pile.fore_hazards | pile.aft_hazards) != 0
        fore = (stack.floor + pile.fore) * (pile.fore > stack.fore_step)  # a bare floor is not high
        aft = (stack.floor + pile.aft) * (pile.aft > stack.aft_step)
        if index > bay.first:
            points += _step_points(fore - left_fore) + _step_points(aft - left_aft)
        left_fore, left_aft = fore, aft
    points += PRACTICE.dangerous_stack * dangerous + PRACTICE.dangerous_bay * (dangerous > 0)
    return points + PRACTICE.another_port * max(0, size_of(ports) - 1)


@kernel
def spread_points(cargo: Record, bays: Records) -> int:
    """Score the weight in each bay on a leg, and the crane work at the call before it."""
    uneven = 0.0
    moves = long_crane = before = 0
    for index in range(len(bays)):
        bay = bays[index]
        uneven += abs(bay.grams - bay.share * cargo.grams) / 2
        moves += bay.moves
        long_crane, before = max(long_crane, before + bay.moves), bay.moves
    idle = max(0.0, long_crane - moves / cargo.cranes)
    weight = PRACTICE.uneven_t * uneven + PRACTICE.high_tm * cargo.z_moment
    return signed(weight / GRAMS_PER_T + PRACTICE.crane_move * idle)
