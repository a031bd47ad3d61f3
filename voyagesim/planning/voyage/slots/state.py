"""The arrays that the search works on. Calls and legs are counted as in the problem.

A *pile* is what one stack holds on one leg. A plan is `placement`: for each box and leg, its stack
and whether a crane puts it there. All else follows, since a call's boxes go on in index order.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.ship.booklet import MAX_TANKS
from voyagesim.model.ship.vessel import MAX_BAYS, MAX_TIERS
from voyagesim.planning.common.jit import Rng
from voyagesim.planning.voyage.settings import MAX_LEGS
from voyagesim.planning.voyage.slots.settings import Moves
from voyagesim.planning.voyage.slots.terms import (
    TERMS,
)
from voyagesim.planning.voyage.solution import ASHORE

Record = Any  # one element of a structured array; kernels pass it by reference
Records = NDArray[Any]

NO_OVERHANG = 2**30  # as the height at which one starts
LEVEL_MM = 50  # heights that differ by no more count as the same
NEVER, ORDERED, RESTOW = range(3)
FORE, AFT, BOTH = 1, 2, 3  # the halves of a stack that a box takes
HAZARD_KINDS = 62  # bits of one int64
NO_BALLAST = 0  # the condition with empty tanks; that of each leg has the leg's number
QUICK, WITH_VIEW, THOROUGH = range(3)  # the care taken in floating her; see balance.py
NO_KG_LIMIT_M = 1e4
GIRDER_KNOTS = 64  # displacements at which the buoyancy along the hull is known
WIND_HEIGHTS = 7  # in the rule's table of pressures, a metre apart


class Limits(NamedTuple):
    """The hull's limits. They come in pairs, and a breach counts the worse of each pair."""

    draft_fore: int
    draft_aft: int
    by_the_head: int
    by_the_stern: int
    to_port: int
    to_starboard: int
    gm: int
    kg: int
    mast: int
    too_light: int  # for her table
    cargo_weight: int
    too_heavy: int
    wind: int
    turning: int
    shear_up: int
    shear_down: int
    hogging: int
    sagging: int
    bridge: int  # of the highest box, like the next; a breach counts every stack instead
    sight: int


LIMIT = Limits(*range(len(Limits._fields)))  # each limit's index in a condition's `over`


_HANDFUL = 4 * MAX_TIERS + 8  # two full stacks, and a few boxes from the quay


def _record(**fields: Any) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


BOX = _record(
    grams="i8",
    worth="i8",  # what rolling it costs
    hazard="i8",  # the bit of its kind of dangerous goods
    foes="i8",  # the bits of the kinds that it must stand apart from
    mm="i4",
    over_mm="i4",  # of cargo above its frame
    alike_first="i4",  # the boxes of its size and trip
    alike_stop="i4",
    home_first="i4",  # the stacks of its home, such as the unit that the MIP allots it
    home_stop="i4",
    wish_stack="i4",  # its pin, or its slot in a plan that is being kept; else -1
    wish_halves="i1",
    wish_tier="i1",  # from 0 at the stack's floor
    origin="i2",
    destination="i2",
    teu="i1",
    high_cube="i1",
    reefer="i1",
    empty="i1",
    known="i1",  # actual cargo, not forecast
    is_special="i1",  # it has a hazard, a foe, a wish or any of the next four
    bears_nothing="i1",
    over_width="i1",
    is_45ft="i1",
    is_pinned="i1",
    held="i1",  # the move in hand has chosen its stack
)
STACK = _record(
    max_grams="i8",
    max_mm="i8",
    barred="i8",  # the bits of the hazards that may not go here
    x_m="f8",
    y_m="f8",
    z_m="f8",  # of its floor
    half_m="f8",  # from its middle to the middle of either half
    index="i4",
    bay="i4",
    side="i4",  # -1 port, +1 starboard
    trim_side="i4",  # -1 fore, +1 aft
    hold="i4",
    tiers="i4",
    floor="i4",  # tiers beneath it
    fore_step="i4",  # tiers lost under this half alone
    aft_step="i4",
    halves="i4",
    cells="i4",  # tiers times halves
    plugs="i4",
    room_for_45ft="i4",
    unit_first="i4",  # the stacks of its storage unit
    unit_stop="i4",
    exposure="i4",  # to wind and water
    block=("i8", MAX_LEGS + 1),  # on each leg, the set of ports that it is given to
)
PILE = _record(
    grams="i8",
    known_grams="i8",
    height_moment="i8",  # grams times twice the mm above the floor
    fore_less_aft="i8",  # grams of 20 ft boxes
    bound_for="i8",  # a bit for each destination
    odd_for="i8",  # a bit for each destination with an odd number of 20 ft boxes
    odd_high_for="i8",  # likewise, of 20 ft high cubes
    block="i8",  # the destinations that the stack is given to
    digest="i8",  # equal for equal piles
    fore_hazards="i8",
    aft_hazards="i8",
    foes="i8",  # of all its boxes
    fore_mm="i4",
    aft_mm="i4",
    fore_top_grams="i4",  # for each TEU of the top box; 0 if it is empty
    aft_top_grams="i4",
    fore_wide_mm="i4",  # the underside of the lowest over-width box
    aft_wide_mm="i4",
    long_mm="i4",  # and of the lowest 45 ft box that needs room
    leg="i2",
    count="i2",
    fore="i2",  # tiers in use
    aft="i2",
    fore_soonest="i2",  # the first discharge in this half
    aft_soonest="i2",
    forties="i2",
    standing_forties="i2",  # from earlier calls
    reefers="i2",
    destinations="i2",
    loaded="i2",  # from the quay, at the call before this leg
    leaving="i2",  # at the call after it
    restows="i2",  # lifted off this stack at the call before this leg, and not discharged
    blocking="i2",  # of those loaded, as are the next four
    on_empties="i2",
    top_heavy="i2",
    moved="i2",
    pin_gap="i2",  # tiers by which pins are missed
    off_block="i2",  # boxes for other ports than those
    buried="i2",  # boxes that stand on dangerous goods and are not such goods
    exposed="i2",  # how high, open and heavy the boxes are that bear nothing
    topped="i2",  # the halves whose top box bears nothing
    live="i2",  # the halves with a live reefer, if it has foes
    clashes="i2",  # boxes that have a foe earlier in this pile
    needs_room="i2",  # it holds a hazard or an overhang
    misplaced="i2",  # boxes that stand against the rules: so they came, or had no other place
    cell=("i4", 2 * MAX_TIERS),  # bottom first; bits.py reads them
)
BAY = _record(
    grams="i8",
    fore_less_aft="i8",
    heel="i8",  # starboard less port, in grams
    known_heel="i8",
    y_moment="i8",  # in gram-metres
    wing_moment="i8",  # the same, with both sides counted as positive
    moves="i8",  # of the cranes, at the call before this leg
    share="f8",  # of the ship's slots
    fore_z_m="f8",  # the highest top in each half
    aft_z_m="f8",
    is_surveyed="i8",  # those two are up to date
    first="i4",  # its stacks
    stop="i4",
)
LEG = _record(
    max_draft_m="f8",
    max_air_draft_m="f8",
    max_grams="i8",  # of cargo, at level keel
    cranes="i8",  # at the call before it
    count="i8",
    grams="i8",
    trim="i8",  # aft less fore, in grams
    known_trim="i8",
    x_moment="i8",  # in gram-metres
    y_moment="i8",
    z_moment="i8",
    is_shifted="i8",  # the move in hand changes a weight or a height
    care="i8",  # that it last took to find all her breach
    hull_breach="i8",  # as last scored, like the next four
    need="i8",  # for ballast: the breach that she would have with empty tanks
    by_the_head="i8",
    practice="i8",  # of how she floats
    spread="i8",  # the points for weight and crane work along the hull
    trial_hull_breach="i8",  # the same with the move in hand
    trial_need="i8",
    trial_by_the_head="i8",
    trial_practice="i8",
    trial_spread="i8",
)
RULES = _record(
    mixing="i8",
    judged_legs="i8",  # balance counts on this many legs
    wide_units="i8",
    seaworthy="i8",
    off_block_term="i8",
    keeping="i8",
    has_wishes="i8",
    needs_room="i8",  # some box has a hazard or an overhang
    teu_grams="i8",  # of ordinary cargo, if stacks may reach their weight before their height
    max_heel="i8",
    min_trim="i8",
    max_trim="i8",
    bookings_stray="i8",
    forecast_slack="i8",  # grams allowed beyond those limits on legs that rest on a forecast
    has_hull="i8",
    has_tanks="i8",
    has_booklet="i8",  # any limit of booklet.py
    length_m="f8",
    beam_m="f8",
    depth_m="f8",
    tonnes_per_m="f8",
    empty_t="f8",
    x_tm="f8",  # of the empty ship, like the next three
    y_tm="f8",
    z_tm="f8",
    free_tm="f8",
    least_t="f8",  # the ends of her table
    most_t="f8",
    top_z_m="f8",
    highest_box_z_m="f8",  # were every stack full of the tallest box
    max_trim_m="f8",
    max_list_slope="f8",
    min_gm_m="f8",
    least_stiffness_m="f8",  # the least GM that a list is worked out with
    most_by_the_head_m="f8",  # that counts in the term of that name
    eye_x_m="f8",
    eye_z_m="f8",
    seen_x_m="f8",  # the nearest water that must be seen
    max_heel_slope="f8",  # 0 if neither wind nor turning counts
    side_m2="f8",  # down to her keel, with no boxes
    side_m3="f8",  # its moment about the keel
    wind_t_per_m2=("f8", WIND_HEIGHTS),
    turning="f8",  # the lever for each metre of KG
    turning_pivot="f8",  # the share of her draft that speed takes off that KG
    girder_x_tm="f8",  # by which the light ship's parts miss her given moment
    girder_step_t="f8",  # between knots, from the empty ship
    hazard_length_m=("f8", HAZARD_KINDS),  # from the middle of a half to the end of such a box
    hazard_width_m=("f8", HAZARD_KINDS),
    spacing=("i1", HAZARD_KINDS * HAZARD_KINDS),  # of two kinds; see spacing.py
    bulkhead_m=("f8", MAX_BAYS),  # astern of each hold
)
WATERLINE = _record(
    displacement_t="f8",
    draft_m="f8",
    km_m="f8",
    lcb_m="f8",
    pivot="f8",  # LCF, as a share of her length
    tm_per_m="f8",  # of trim
    max_kg_m="f8",
)
CONDITION = _record(
    index="i8",
    ballast_t="f8",
    ballast_x_tm="f8",
    ballast_y_tm="f8",
    ballast_z_tm="f8",
    ballast_free_tm="f8",
    # The rest is as she was last floated with that ballast.
    displacement_t="f8",
    x_tm="f8",
    y_tm="f8",
    draft_m="f8",
    pivot="f8",
    trim_m="f8",  # by the stern
    kg_m="f8",
    free_m="f8",  # that free surfaces add to it
    max_kg_m="f8",
    gm_m="f8",
    righting_tm="f8",  # at a slope of 1
    over=("f8", len(LIMIT)),  # each limit, in tonnes of cargo to move or land; negative if within
    breach="i8",
    care="i8",  # the least that finds all of it
)
STATION = _record(  # the shear or the bending at one place, in tonnes
    limit="i8",  # the first of its pair
    least_t="f8",
    most_t="f8",
    bare=("f8", 3 * GIRDER_KNOTS),  # of the empty ship and the water; see tables.py
    by_bay=("f8", MAX_BAYS),  # for each tonne there
    by_half=("f8", MAX_BAYS),  # and for each tonne more in its fore half than in its aft half
    ballast_t=("f8", MAX_LEGS + MAX_TANKS + 3),  # in each condition
)
HAND = _record(count="i4", box=("i4", _HANDFUL))  # boxes to put down, in index order
MOVE = _record(
    stack=("i8", 2),
    leg="i8",  # the first to change
    last_leg="i8",
    swap_until="i8",  # the two stacks trade all that is put on them before this leg
    settle="i8",  # leave boxes standing that were to be restowed within the pair
    dig="i8",  # lift up to this many boxes rather than block them
    salt="i8",  # varies the choice of the boxes that give way
    edits="i8",
    edited_box=("i4", _HANDFUL),
    edited_placement=("i4", _HANDFUL),
    joins="i8",  # boxes taken from the quay
    joined=("i4", 2),
    drops="i8",  # boxes sent back to it
    dropped=("i4", 2 * MAX_TIERS),
)
JOB = _record(
    boxes="i8",  # rows of `order`: to be loaded, or in annealing those loaded at this call
    with_restows="i8",  # in laying a plan
    leg="i8",  # to float her on
    conditions="i8",  # in which to do so; they follow those of the legs
    moves="i8",
    today="i8",  # per cent of the moves that start from one of those boxes instead
    temperature="f8",
    shares=("i8", len(Moves._fields)),
)


class State(NamedTuple):
    rules: Records  # one
    stacks: Records  # and last a stack with no tiers, the partner of a move on one stack
    legs: Records  # and last one that is never sailed, for the cranes at the last call
    table: Records  # hydrostatic; empty for wall sides
    stations: Records
    conditions: Records  # one for each leg, and then those that ballast.py tries
    boxes: Records
    placement: NDArray[np.int32]  # [box, leg]; bits.py reads them
    piles: Records  # [stack, leg]
    bays: Records  # [leg, bay]
    terms: NDArray[np.int64]
    quay: NDArray[np.int32]  # its length, then the boxes ashore
    quay_index: NDArray[np.int32]
    # Scratch space of one move.
    move: Records  # one
    change: NDArray[np.int64]  # to the terms
    hands: Records  # one for each stack of the pair, and one for what fits neither
    kept: Records  # the pair's piles once the crane has lifted what it must
    trials: Records  # their new piles: [which of the pair, leg]
    # What Python asks for.
    job: Records  # one
    rng: Rng
    arrival: NDArray[np.int64]  # a stack, a box and its halves in each row, lowest tier first
    prices: NDArray[np.float64]  # of a unit of each term
    goal: NDArray[np.int64]
    order: NDArray[np.int64]  # of loading: in each row a box, and a second or -1
    costs: NDArray[np.float64]  # scratch space, for each real stack
    # The best plan of an annealing.
    best_piles: Records
    best_terms: NDArray[np.int64]
    changed: NDArray[np.bool_]  # the stacks in which the present plan differs from it


def new_state(
    rules: Records,
    stacks: Records,
    bays: Records,
    legs: Records,
    table: Records,
    stations: Records,
    tanks: int,
    boxes: Records,
    arrival: NDArray[np.int64],
    rng: Rng,
) -> State:
    sailed = len(legs) - 1
    conditions = np.zeros(len(legs) + tanks + 1, CONDITION)
    conditions["index"], conditions["over"] = np.arange(len(conditions)), -np.inf
    conditions["max_kg_m"] = NO_KG_LIMIT_M
    return State(
        rules=rules,
        stacks=stacks,
        legs=legs,
        table=table,
        stations=stations,
        conditions=conditions,
        boxes=boxes,
        placement=np.full((len(boxes), sailed), ASHORE, np.int32),
        piles=np.zeros((len(stacks), sailed), PILE),
        bays=np.tile(bays, (len(legs), 1)),
        terms=np.zeros(TERMS, np.int64),
        quay=np.zeros(len(boxes) + 1, np.int32),
        quay_index=np.zeros(len(boxes), np.int32),
        move=np.zeros(1, MOVE),
        change=np.zeros(TERMS, np.int64),
        hands=np.zeros(3, HAND),
        kept=np.zeros(2, PILE),
        trials=np.zeros((2, sailed), PILE),
        job=np.zeros(1, JOB),
        rng=rng,
        arrival=arrival,
        prices=np.zeros(TERMS),
        goal=np.zeros(TERMS, np.int64),
        order=np.zeros((len(boxes), 2), np.int64),
        costs=np.zeros(len(stacks) - 1),
        best_piles=np.zeros((len(stacks), sailed), PILE),
        best_terms=np.zeros(TERMS, np.int64),
        changed=np.zeros(len(stacks), np.bool_),
    )
