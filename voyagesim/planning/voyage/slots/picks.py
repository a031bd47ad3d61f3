"""Random choices of a box and a stack, leaning towards those worth changing."""

from voyagesim.planning.common.jit import Rng, below, inlined, kernel
from voyagesim.planning.voyage.slots.balance import heel_breach, stack_breach
from voyagesim.planning.voyage.slots.bits import (
    EVERY,
    box_at,
    has,
)
from voyagesim.planning.voyage.slots.pile import free_teu, soonest_discharge
from voyagesim.planning.voyage.slots.score import leg_stop
from voyagesim.planning.voyage.slots.settings import (
    AIMED,
    LOOKS,
    NEARBY,
    ROOM_ON_TOP,
    SAME_DESTINATION,
    TRIES,
)
from voyagesim.planning.voyage.slots.state import NEVER, Record, Records, State
from voyagesim.planning.voyage.slots.terms import TERM
from voyagesim.planning.voyage.solution import ASHORE

_BLAMES_LEG_BEFORE = 70  # per cent of restows, since that is where the box was put in the way
_NEAR_STACKS = 6


@inlined
def chance(rng: Rng, percent: int) -> bool:
    return below(rng, 100) < percent


@inlined
def any_box(pile: Record, rng: Rng) -> int:
    return box_at(pile, below(rng, pile.count))


@inlined
def _is_untidy(rules: Record, stack: Record, pile: Record) -> bool:
    if rules.seaworthy:
        return pile.on_empties + pile.top_heavy + pile.off_block > 0
    return pile.destinations > 1 or 2 * free_teu(stack, pile) > stack.cells


@inlined
def breaks_limits(state: State) -> bool:
    return (
        state.terms[TERM.clashes] + state.terms[TERM.breach_now] + state.terms[TERM.breach_later]
        > 0
    )


@inlined
def troubled_box(state: State, rng: Rng) -> tuple[int, int]:
    """Pick a box and a leg: one of this call, any, or one in a pile with a grave fault."""
    rules, job = state.rules[0], state.job[0]
    if job.boxes and chance(rng, job.today):
        today = state.order[below(rng, job.boxes), 0]
        if state.placement[today, 1] != ASHORE:
            return today, 1
    grave = breaks_limits(state) or state.terms[TERM.moved] + state.terms[TERM.restows] > 0
    looks = LOOKS if state.terms[TERM.restows] + state.terms[TERM.moved] else TRIES
    box, leg = -1, 0
    for _ in range(looks if chance(rng, AIMED) else 1):
        index, at = below(rng, len(state.stacks) - 1), 1 + below(rng, leg_stop(state) - 1)
        stack, pile = state.stacks[index], state.piles[index, at]
        if pile.restows and (chance(rng, _BLAMES_LEG_BEFORE) or not pile.count):
            return any_box(state.piles[index, at - 1], rng), at - 1
        if pile.count:
            box, leg = any_box(pile, rng), at
            breach = heel_breach(rules, state.bays[at, stack.bay].heel, at > 1) + stack_breach(
                stack, pile
            )
            clash = pile.needs_room and state.terms[TERM.clashes] > 0
            if pile.restows or pile.moved or breach or clash:
                break
            if (rules.seaworthy or not grave) and _is_untidy(rules, stack, pile):
                break
    return box, leg


@kernel
def partner(
    stacks: Records, piles: Records, box: Record, other_than: int, mixing: int, rng: Rng
) -> int:
    """Pick a stack that may take a box: its wish, one with its destination or room, or any."""
    if box.wish_stack >= 0 and box.wish_stack != other_than and chance(rng, AIMED):
        return box.wish_stack
    real, sought = len(stacks) - 1, below(rng, 100)
    near = other_than >= 0 and chance(rng, NEARBY)
    for _ in range(2 * TRIES):
        index = below(rng, 2 * _NEAR_STACKS + 1 if near else real)
        index = (other_than + index - _NEAR_STACKS) % real if near else index
        pile = piles[index]
        shares = has(pile.bound_for if pile.block == EVERY else pile.block, box.destination)
        if sought < SAME_DESTINATION:
            suits = shares
        elif sought < SAME_DESTINATION + ROOM_ON_TOP or mixing == NEVER:
            above = mixing != NEVER and soonest_discharge(pile) > box.destination
            suits = (shares or above or not pile.count) and free_teu(stacks[index], pile) > 0
        else:
            suits = True
        if suits and index != other_than:
            return index
    return real if index == other_than else index
