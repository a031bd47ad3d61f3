"""The objective, as a sum over piles, bays, legs and the quay."""

from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.slots.balance import (
    float_hull,
    heel_breach,
    seamanship,
    stack_breach,
    trim_breach,
    weigh,
)
from voyagesim.planning.voyage.slots.bits import size_of
from voyagesim.planning.voyage.slots.clashes import clashes_of
from voyagesim.planning.voyage.slots.pile import free_teu
from voyagesim.planning.voyage.slots.practice import bay_points, pile_points, spread_points
from voyagesim.planning.voyage.slots.settings import MOVES_A_RESTOW, PRACTICE
from voyagesim.planning.voyage.slots.state import (
    BOTH,
    NEVER,
    NO_BALLAST,
    THOROUGH,
    Record,
    Records,
    State,
)
from voyagesim.planning.voyage.slots.terms import GRAMS_PER_T, TERM, TERMS, PriceList, Totals
from voyagesim.planning.voyage.solution import ASHORE

ADD, TAKE_OFF = 1, -1

_MIXED_UNIT_BREACH = 30 * GRAMS_PER_T
_GRAMS_A_POINT = GRAMS_PER_T // PRACTICE.ballast_t


@inlined
def priced(terms: Totals, prices: PriceList) -> float:
    cost = 0.0
    for term in range(TERMS):
        cost += terms[term] * prices[term]
    return cost


@inlined
def is_better(terms: Totals, than: Totals) -> bool:
    for term in range(TERMS):
        if terms[term] != than[term]:
            return terms[term] < than[term]
    return False


@inlined
def _breach_term(leg: int) -> int:
    return TERM.breach_now if leg == 1 else TERM.breach_later


@inlined
def leg_stop(state: State) -> int:
    """Give one more than the last leg that is sailed."""
    return len(state.legs) - 1


@inlined
def _stress_on(leg: int) -> int:
    return PRACTICE.today if leg == 1 else 1


@inlined
def _stranded_grams(rules: Record, stack: Record, pile: Record) -> int:
    """Give the weight that a stack lacks for its free slots. A lone 20 ft slot counts too."""
    free = free_teu(stack, pile)
    lone = free % 2 if stack.halves == BOTH else 0
    return max(0, pile.grams + free * rules.teu_grams - stack.max_grams) + lone * rules.teu_grams


@inlined
def score_pile(rules: Record, stack: Record, pile: Record, change: Totals, sign: int) -> None:
    change[_breach_term(pile.leg)] += sign * stack_breach(stack, pile)
    change[TERM.clashes] += sign * pile.pin_gap
    change[TERM.restows] += sign * pile.restows
    change[rules.off_block_term] += sign * pile.off_block
    change[TERM.restows_now] += (
        sign * (pile.restows + rules.bookings_stray * pile.blocking) * (pile.leg == 1)
    )
    change[TERM.moved] += sign * rules.keeping * (pile.moved + MOVES_A_RESTOW * pile.restows)
    if rules.seaworthy:
        change[TERM.practice] += sign * _stress_on(pile.leg) * pile_points(pile)
    else:
        change[TERM.weight_order] += sign * (pile.on_empties + pile.top_heavy)
    if rules.teu_grams:
        change[TERM.stranded] += sign * _stranded_grams(rules, stack, pile)
    if rules.wide_units:
        change[TERM.spread] += sign * pile.destinations
    else:
        change[TERM.occupied] += sign * pile.destinations
        change[TERM.mixed] += sign * max(0, pile.destinations - 1)


@kernel
def destinations_in_unit(stack: Record, piles: Records) -> int:
    ports = 0
    for neighbour in range(stack.unit_first, stack.unit_stop):
        ports |= piles[neighbour].bound_for
    return size_of(ports)


@kernel
def score_wide_unit(
    rules: Record, stack: Record, piles: Records, change: Totals, sign: int
) -> None:
    destinations = destinations_in_unit(stack, piles)
    mixed = max(0, destinations - 1)
    change[TERM.occupied] += sign * destinations
    change[TERM.mixed] += sign * mixed
    if rules.mixing == NEVER:
        change[_breach_term(piles[0].leg)] += sign * mixed * _MIXED_UNIT_BREACH


@kernel
def score_bay(
    rules: Record, bay: Record, stacks: Records, piles: Records, change: Totals, sign: int
) -> None:
    leg = piles[0].leg
    if leg <= rules.judged_legs:
        change[_breach_term(leg)] += sign * heel_breach(rules, bay.heel, leg > 1)
        change[TERM.fragile] += sign * heel_breach(rules, bay.known_heel, False) * (leg > 1)
    if rules.seaworthy:
        change[TERM.practice] += sign * _stress_on(leg) * bay_points(stacks, piles, bay)


@inlined
def score_trim(rules: Record, cargo: Record, leg: int, change: Totals, sign: int) -> None:
    if leg <= rules.judged_legs:
        change[_breach_term(leg)] += sign * trim_breach(rules, cargo, cargo.trim, leg > 1)
        change[TERM.fragile] += (
            sign * trim_breach(rules, cargo, cargo.known_trim, False) * (leg > 1)
        )


@inlined
def _count_trial(state: State, leg: int, sign: int) -> None:
    cargo, change = state.legs[leg], state.change
    change[_breach_term(leg)] += sign * (cargo.trial_hull_breach - cargo.hull_breach)
    change[TERM.ballast] += sign * (cargo.trial_need - cargo.need)
    change[TERM.by_the_head] += sign * (cargo.trial_by_the_head - cargo.by_the_head)
    change[TERM.practice] += sign * (cargo.trial_practice - cargo.practice)


@kernel
def score_hull(state: State, leg: int, is_thorough: int) -> None:
    """Score how the ship floats on a leg, against the figures that `keep_leg_score` kept.

    A thorough score replaces the quick one before it, and is never lower. The quick one looks at
    the limits that were broken last time, or else every move would seem to mend them.

    Only the breach depends on the ballast in hand, so plans compare fairly whatever their tanks
    held when they were found.
    """
    rules, cargo, ship = state.rules[0], state.legs[leg], state.conditions[NO_BALLAST]
    if is_thorough:
        _count_trial(state, leg, TAKE_OFF)
    care = THOROUGH if is_thorough else cargo.care
    breach = float_hull(state, leg, ship, care)
    by_the_head, points = seamanship(rules, ship)
    need = breach * rules.has_tanks
    if is_thorough:
        cargo.care = ship.care
    if need and state.conditions[leg].ballast_t:
        if is_thorough or cargo.hull_breach or not rules.has_booklet:
            breach = min(need, float_hull(state, leg, state.conditions[leg], care))
        else:
            breach = 0  # her ballast has served so far, and the thorough score will make sure
    stress = _stress_on(leg) * rules.seaworthy
    cargo.trial_hull_breach, cargo.trial_need = breach, need
    cargo.trial_practice = stress * (points + need // _GRAMS_A_POINT)
    cargo.trial_by_the_head = stress * by_the_head
    _count_trial(state, leg, ADD)


@inlined
def score_spread(state: State, leg: int) -> None:
    cargo = state.legs[leg]
    if state.rules[0].seaworthy:
        cargo.trial_spread = _stress_on(leg) * spread_points(cargo, state.bays[leg])
        state.change[TERM.practice] += cargo.trial_spread - cargo.spread


@inlined
def keep_leg_score(cargo: Record, with_hull: bool) -> None:
    cargo.spread = cargo.trial_spread
    if with_hull:
        cargo.hull_breach, cargo.practice = cargo.trial_hull_breach, cargo.trial_practice
        cargo.by_the_head, cargo.need = cargo.trial_by_the_head, cargo.trial_need


@inlined
def send_ashore(state: State, box: int) -> None:
    if state.boxes[box].worth:  # else it is not on offer
        state.quay[0] += 1
        state.quay[state.quay[0]] = box
        state.quay_index[box] = state.quay[0]
    for leg in range(leg_stop(state)):
        state.placement[box, leg] = ASHORE


@inlined
def leave_quay(state: State, box: int) -> None:
    last = state.quay[state.quay[0]]
    state.quay[state.quay_index[box]] = last
    state.quay_index[last] = state.quay_index[box]
    state.quay[0] -= 1


@kernel
def _reweigh(stacks: Records, piles: Records, legs: Records, bays: Records) -> None:
    for leg in range(len(legs)):
        cargo = legs[leg]
        cargo.count = cargo.grams = cargo.trim = cargo.known_trim = cargo.by_the_head = 0
        cargo.need = cargo.spread = 0
        cargo.x_moment = cargo.y_moment = cargo.z_moment = cargo.hull_breach = cargo.practice = 0
        for index in range(bays.shape[1]):
            bay = bays[leg, index]
            bay.grams = bay.heel = bay.known_heel = bay.moves = bay.y_moment = bay.wing_moment = 0
            bay.fore_less_aft = 0
    for leg in range(len(legs) - 1):
        for index in range(len(stacks) - 1):
            weigh(stacks[index], piles[index, leg], legs, bays, ADD)


@inlined
def _rescore_leg(state: State, leg: int) -> None:
    rules, stacks, piles, change = state.rules[0], state.stacks, state.piles[:, leg], state.change
    for index in range(len(stacks) - 1):
        score_pile(rules, stacks[index], piles[index], change, ADD)
        if rules.wide_units and stacks[index].unit_first == index:
            score_wide_unit(rules, stacks[index], piles, change, ADD)
        if rules.needs_room:
            change[TERM.clashes] += clashes_of(rules, stacks, piles, index, index, len(stacks))
    for bay in range(state.bays.shape[1]):
        score_bay(rules, state.bays[leg, bay], stacks, piles, change, ADD)
    score_trim(rules, state.legs[leg], leg, change, ADD)


@kernel
def rescore(state: State) -> None:
    """Work out the totals, the quay and the terms afresh from the piles."""
    for term in range(TERMS):
        state.change[term] = 0
    _reweigh(state.stacks, state.piles, state.legs, state.bays)
    for leg in range(1, len(state.legs)):
        floats = leg < leg_stop(state) and state.rules[0].has_hull != 0
        if leg < leg_stop(state):
            _rescore_leg(state, leg)
        for is_thorough in range(floats * (1 + state.rules[0].has_booklet)):
            score_hull(state, leg, is_thorough)
        score_spread(state, leg)
        keep_leg_score(state.legs[leg], floats)
    state.quay[0] = 0
    for box in range(len(state.boxes)):
        if state.placement[box, state.boxes[box].origin] == ASHORE:
            send_ashore(state, box)
            state.change[TERM.rolled] += state.boxes[box].worth
    for term in range(TERMS):
        state.terms[term] = state.change[term]
