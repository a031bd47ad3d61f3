"""Price a move on two stacks, and make it or take it back."""

from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.search.balance import weigh
from voyagesim.planning.voyage.search.ripple import restack
from voyagesim.planning.voyage.search.score import (
    Prices,
    leave_quay,
    priced,
    score_bay,
    score_leg,
    score_pile,
    score_wide_unit,
    send_ashore,
)
from voyagesim.planning.voyage.search.state import (
    ASHORE,
    BREACH_LATER,
    BREACH_NOW,
    MIXED,
    OCCUPIED,
    RESTOWS,
    ROLLED,
    TERMS,
    Record,
    State,
)


@inlined
def begin(move: Record, first: int, second: int, leg: int) -> None:
    move.stack[0], move.stack[1], move.leg = first, second, leg
    move.swap_until = move.settle = move.dig = move.edits = move.joins = move.drops = 0


@inlined
def redirect(state: State, box: int, berth: int) -> None:
    """Change where a box is meant to go at the move's first call."""
    move = state.move[0]
    if not state.boxes[box].pinned:
        state.boxes[box].pinned = 1
        move.edited_box[move.edits] = box
        move.edited_berth[move.edits] = state.berth[box, move.leg]
        move.edits += 1
        state.berth[box, move.leg] = berth


@inlined
def join(state: State, box: int) -> None:
    """Offer a box from the quay to the move's first stack."""
    move = state.move[0]
    move.joined[move.joins] = box
    move.joins += 1
    redirect(state, box, ASHORE)


@inlined
def _undo_edits(state: State) -> None:
    move = state.move[0]
    for edit in range(move.edits):
        state.boxes[move.edited_box[edit]].pinned = 0
        state.berth[move.edited_box[edit], move.leg] = move.edited_berth[edit]


@inlined
def _hope(state: State, prices: Prices) -> float:
    """About the most that the move can still gain, from restows to come and from balance."""
    move, terms = state.move[0], state.terms
    restows = 0
    for leg in range(move.leg, len(state.legs)):
        restows += state.piles[move.stack[0], leg].restows + state.piles[move.stack[1], leg].restows
    return (
        restows * prices[RESTOWS]
        + terms[BREACH_NOW] * prices[BREACH_NOW]
        + terms[BREACH_LATER] * prices[BREACH_LATER]
        + 4 * (prices[OCCUPIED] + prices[MIXED])
    )


@inlined
def _draft(state: State, prices: Prices, ceiling: float) -> bool:
    """Draft the pair leg by leg. Give up as soon as the cost cannot come back under the ceiling."""
    move = state.move[0]
    for term in range(TERMS):
        state.change[term] = 0
    for place in range(move.joins):
        state.change[ROLLED] -= state.boxes[move.joined[place]].worth
    hope, charged = _hope(state, prices), 0
    for leg in range(move.leg, len(state.legs)):
        if not restack(state, leg):
            return False
        for place in range(charged, move.drops):
            state.change[ROLLED] += state.boxes[move.dropped[place]].worth
        move.last_leg, charged = leg, move.drops
        joined = not move.joins or state.boxes[move.joined[0]].origin <= leg
        as_planned = joined and leg + 1 >= move.swap_until
        for which in range(2):
            index = move.stack[which]
            planned, draft = state.piles[index, leg], state.drafts[which, leg]
            score_pile(state, index, planned, leg, -1)
            score_pile(state, index, draft, leg, 1)
            hope -= planned.restows * prices[RESTOWS]
            as_planned &= draft.digest == planned.digest
        if priced(state.change, prices) - hope > ceiling:
            return False
        if as_planned:
            break
    return True


@inlined
def _score_surroundings(state: State, leg: int, sign: int) -> None:
    """The terms that the pair shares with other stacks."""
    move = state.move[0]
    first, second = state.stacks[move.stack[0]], state.stacks[move.stack[1]]
    score_leg(state, leg, sign)
    for which in range(1 if first.bay == second.bay else 2):
        score_bay(state, state.stacks[move.stack[which]].bay, leg, sign)
    if state.rules[0].wide_units:
        for which in range(1 if first.unit_first == second.unit_first else 2):
            score_wide_unit(state, move.stack[which], leg, sign)


@inlined
def _trade_places(state: State, leg: int) -> None:
    """The drafts become the plan and the plan the drafts, so a second call undoes the first."""
    for which in range(2):
        index = state.move[0].stack[which]
        weigh(state, index, leg, -1)
        state.kept[0] = state.piles[index, leg]
        state.piles[index, leg] = state.drafts[which, leg]
        state.drafts[which, leg] = state.kept[0]
        weigh(state, index, leg, 1)


@inlined
def note_berths(state: State, index: int, leg: int) -> None:
    """Write a pile into `berth`. Its lowest boxes are those that the crane left standing."""
    before, pile = state.piles[index, leg - 1], state.piles[index, leg]
    standing = -pile.restows
    for place in range(before.count):
        standing += state.boxes[before.cell[place] >> 2].end > leg
    for place in range(pile.count):
        state.berth[pile.cell[place] >> 2, leg] = 2 * index + (place >= standing)


@inlined
def _commit(state: State) -> None:
    move = state.move[0]
    for term in range(TERMS):
        state.terms[term] += state.change[term]
    for place in range(move.joins):
        leave_quay(state, move.joined[place])
    for place in range(move.drops):
        send_ashore(state, move.dropped[place])
    for leg in range(move.leg, move.last_leg + 1):
        for which in range(2):
            note_berths(state, move.stack[which], leg)


@kernel
def attempt(state: State, prices: Prices, ceiling: float) -> bool:
    """Make `state.move` if it is possible and costs no more than the ceiling."""
    move = state.move[0]
    drafted = _draft(state, prices, ceiling)
    _undo_edits(state)
    if not drafted:
        return False
    for leg in range(move.leg, move.last_leg + 1):
        _score_surroundings(state, leg, -1)
        _trade_places(state, leg)
        _score_surroundings(state, leg, 1)
    if priced(state.change, prices) <= ceiling:
        _commit(state)
        return True
    for leg in range(move.leg, move.last_leg + 1):
        _trade_places(state, leg)
    return False
