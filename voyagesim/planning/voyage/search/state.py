"""The arrays that the search works on.

Leg 0 is the arrival condition, leg 1 leaves this call, and so on. A *pile* is what one stack
holds on one leg. A plan is `berth`: for each box and leg, its stack and whether a crane puts it
there. Everything else follows from that, because a call's boxes go on in order of their index.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.vessel import MAX_TIERS

Record = Any  # one element of a structured array; kernels pass it by reference
Records = NDArray[Any]

MAX_LEGS = 61  # destinations are bits of one int64
NO_LIMIT = 2**60
GRAMS_PER_T = 1_000_000
TEU_WORTH = 100  # of ordinary cargo
NEVER, ORDERED, RESTOW = range(3)
FORE, AFT, BOTH = 1, 2, 3  # the halves of a stack that a box takes
ASHORE = -1  # in `berth`; otherwise 2 * stack, plus 1 if the box is put there at this call

# The terms of the objective, in order of priority.
(
    BREACH_NOW,  # grams by which limits are broken on departure
    BREACH_LATER,
    ROLLED,  # the worth of the boxes left ashore
    RESTOWS,
    RESTOWS_NOW,  # of two equal plans, the one that waits may yet be spared
    MIXED,  # destinations beyond the first, over units and legs
    OCCUPIED,  # destinations, over units and legs
    FRAGILE,  # grams of imbalance on later legs if no forecast cargo comes
    SPREAD,  # destinations over stacks and legs, which leads the search to empty a wide unit
) = range(9)
TERMS = 9

_HANDFUL = 4 * MAX_TIERS + 8  # two full stacks, and a few boxes from the quay


def _record(**fields: Any) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


BOX = _record(
    grams="i8",
    worth="i4",  # what rolling it costs
    mm="i4",
    origin="i2",  # its first leg; 0 if it arrives on board
    end="i2",  # the first leg after its discharge
    teu="i1",
    reefer="i1",
    known="i1",  # actual cargo, not forecast
    pinned="i1",  # the move in hand has chosen its stack
)
STACK = _record(
    max_grams="i8",
    max_mm="i8",
    x_m="f8",
    y_m="f8",
    z_m="f8",  # of its floor
    bay="i4",
    side="i4",
    end="i4",
    tiers="i4",
    halves="i4",
    teu="i4",
    plugs="i4",
    unit_first="i4",  # the stacks of its storage unit
    unit_stop="i4",
)
PILE = _record(
    grams="i8",
    known_grams="i8",
    height_moment="i8",  # grams times twice the mm above the floor
    fore_less_aft="i8",  # grams of 20 ft boxes
    ends="i8",  # a bit for each destination
    odd_ends="i8",  # a bit for each destination with an odd number of 20 ft boxes
    digest="i8",  # equal for equal piles
    fore_mm="i4",
    aft_mm="i4",
    count="i2",
    fore="i2",  # tiers in use
    aft="i2",
    fore_end="i2",  # the soonest discharge in this half
    aft_end="i2",
    forties="i2",
    reefers="i2",
    destinations="i2",
    forced="i2",  # boxes put down against the rules, for want of any other place
    restows="i2",  # lifted off this stack at the call before this leg, and not discharged
    cell=("i4", 2 * MAX_TIERS),  # 4 * box + halves, bottom first
)
LEG = _record(
    max_draft_m="f8",
    max_air_draft_m="f8",
    max_grams="i8",  # of cargo, at level keel
    count="i8",
    grams="i8",
    trim="i8",  # aft less fore, in grams
    known_trim="i8",
    x_moment="i8",  # in gram-metres
    y_moment="i8",
    z_moment="i8",
)
RULES = _record(
    mixing="i8",
    judged_legs="i8",  # balance counts on this many legs
    wide_units="i8",
    max_heel="i8",
    min_trim="i8",
    max_trim="i8",
    has_hull="i8",
    length_m="f8",
    beam_m="f8",
    tonnes_per_m="f8",
    lightship_t="f8",
    lightship_x_m="f8",
    lightship_z_m="f8",
    top_z_m="f8",
    highest_box_z_m="f8",  # were every stack full of high cubes
    max_trim_m="f8",
    max_list_slope="f8",
    min_gm_m="f8",
)
HAND = _record(count="i4", box=("i4", _HANDFUL))  # boxes to put down, in index order
MOVE = _record(
    stack=("i8", 2),
    leg="i8",  # the first to change
    last_leg="i8",
    swap_until="i8",  # the two stacks trade all that is put on them before this leg
    settle="i8",  # leave boxes standing that were to be restowed within the pair
    dig="i8",  # lift up to this many boxes rather than block them
    taste="i8",  # seeds the choice of the boxes that give way
    edits="i8",
    edited_box=("i4", _HANDFUL),
    edited_berth=("i4", _HANDFUL),
    joins="i8",  # boxes taken from the quay
    joined=("i4", 2),
    drops="i8",  # boxes sent back to it
    dropped=("i4", 2 * MAX_TIERS),
)


class State(NamedTuple):
    rules: Records  # one
    stacks: Records  # and last a stack with no tiers, the partner of a move on one stack
    legs: Records
    boxes: Records  # in stacking order: 20 ft first, then far before near, then heavy first
    berth: NDArray[np.int32]  # [box, leg]
    piles: Records  # [stack, leg]
    heel: NDArray[np.int64]  # [leg, bay, all or known cargo], starboard less port
    terms: NDArray[np.int64]
    quay: NDArray[np.int32]  # its length, then the boxes ashore
    quay_index: NDArray[np.int32]
    # Scratch space of one move.
    move: Records  # one
    change: NDArray[np.int64]  # to the terms
    hands: Records  # one for each stack of the pair, and one for what fits neither
    kept: Records  # the pair's piles once the crane has lifted what it must
    drafts: Records  # [which of the pair, leg]


def new_state(rules: Records, stacks: Records, legs: Records, boxes: Records) -> State:
    return State(
        rules=rules,
        stacks=stacks,
        legs=legs,
        boxes=boxes,
        berth=np.full((len(boxes), len(legs)), ASHORE, np.int32),
        piles=np.zeros((len(stacks), len(legs)), PILE),
        heel=np.zeros((len(legs), stacks["bay"][-1] + 1, 2), np.int64),
        terms=np.zeros(TERMS, np.int64),
        quay=np.zeros(len(boxes) + 1, np.int32),
        quay_index=np.zeros(len(boxes), np.int32),
        move=np.zeros(1, MOVE),
        change=np.zeros(TERMS, np.int64),
        hands=np.zeros(3, HAND),
        kept=np.zeros(2, PILE),
        drafts=np.zeros((2, len(legs)), PILE),
    )
