"""Random choices of a box and a stack, leaning towards those worth changing."""

from voyagesim.planning.common.jit import Rng, below, inlined, kernel
from voyagesim.planning.voyage.search.balance import heel_breach, stack_breach
from voyagesim.planning.voyage.search.pile import free_teu, soonest_end
from voyagesim.planning.voyage.search.state import (
    BREACH_LATER,
    BREACH_NOW,
    NEVER,
    RESTOWS,
    Record,
    Records,
    State,
)

TRIES = 8  # draws for a stack or box that suits, before any will do
_LOOKS = 64  # draws for a pile in trouble


@inlined
def chance(rng: Rng, percent: int) -> bool:
    return below(rng, 100) < percent


@inlined
def any_box(pile: Record, rng: Rng) -> int:
    return pile.cell[below(rng, pile.count)] >> 2


@inlined
def _is_untidy(stack: Record, pile: Record) -> bool:
    return pile.destinations > 1 or 2 * free_teu(stack, pile) > stack.teu


@inlined
def troubled_box(state: State, rng: Rng) -> tuple[int, int]:
    """A box and a leg: half the time any, else from a pile with the gravest kind of fault."""
    terms = state.terms
    grave = terms[BREACH_NOW] + terms[BREACH_LATER] + terms[RESTOWS] > 0
    box, leg = -1, 0
    for _ in range(1 if chance(rng, 50) else _LOOKS if grave else TRIES):
        index, at = below(rng, len(state.stacks) - 1), 1 + below(rng, len(state.legs) - 1)
        stack, pile = state.stacks[index], state.piles[index, at]
        if pile.restows and (chance(rng, 70) or not pile.count):
            return any_box(state.piles[index, at - 1], rng), at - 1
        if pile.count:
            box, leg = any_box(pile, rng), at
            breach = heel_breach(state, at, stack.bay, 0) + stack_breach(stack, pile)
            if pile.restows or breach or (_is_untidy(stack, pile) and not grave):
                break
    return box, leg


@kernel
def partner(
    stacks: Records, piles: Records, box: Record, other_than: int, mixing: int, rng: Rng
) -> int:
    """A stack that is likely to take a box: one with its destination, an empty one, or any."""
    real, wish = len(stacks) - 1, below(rng, 100)
    near = other_than >= 0 and chance(rng, 25)  # within a bay or so, trim is left alone
    for _ in range(2 * TRIES):
        index = (other_than + below(rng, 13) - 6) % real if near else below(rng, real)
        pile = piles[index]
        shares = (pile.ends >> box.end) & 1 != 0
        if wish < 50:
            suits = shares
        elif wish < 85 or mixing == NEVER:
            above = mixing != NEVER and soonest_end(pile) > box.end
            suits = (shares or above or not pile.count) and free_teu(stacks[index], pile) > 0
        else:
            suits = True
        if suits and index != other_than:
            return index
    return real if index == other_than else index
