"""Good practice, in points: weight order, towers, spread along the hull, and the cranes."""

from voyagesim.planning.common.jit import inlined, kernel, signed
from voyagesim.planning.voyage.slots.settings import PRACTICE, TOWER_TIERS
from voyagesim.planning.voyage.slots.state import Record, Records
from voyagesim.planning.voyage.slots.terms import GRAMS_PER_T


@inlined
def weight_order_points(pile: Record) -> int:
    return PRACTICE.on_empty * pile.on_empties + PRACTICE.top_heavy * pile.top_heavy


@inlined
def _column_points(left: int, height: int, right: int, is_last: bool) -> int:
    """Score a column's step to the next row, and whether it is a tower."""
    step = 0 if is_last else height - right
    return PRACTICE.step * step * step + PRACTICE.tower * (height - max(left, right) >= TOWER_TIERS)


@kernel
def bay_points(stacks: Records, piles: Records, bay: Record) -> int:
    """Score a bay's weight off its middle, and its skyline. A bare floor has no height."""
    off_middle = PRACTICE.twist_tm * abs(bay.y_moment) + PRACTICE.wing_tm * bay.wing_moment
    points = signed(off_middle / GRAMS_PER_T)
    left_fore = left_aft = fore = aft = 0
    for index in range(bay.first, bay.stop + 1):
        right_fore = right_aft = 0
        if index < bay.stop:
            stack, pile = stacks[index], piles[index]
            right_fore = (stack.floor + pile.fore) * (pile.fore > stack.fore_step)
            right_aft = (stack.floor + pile.aft) * (pile.aft > stack.aft_step)
        if index > bay.first:
            points += _column_points(left_fore, fore, right_fore, index == bay.stop)
            points += _column_points(left_aft, aft, right_aft, index == bay.stop)
        left_fore, left_aft, fore, aft = fore, aft, right_fore, right_aft
    return points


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
