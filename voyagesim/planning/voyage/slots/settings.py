"""The annealing's tuning figures: its moves, what it holds against a stow, and its schedules."""

from typing import NamedTuple


class Moves(NamedTuple):
    """The share of each kind of move, in per cent. moves.py makes them."""

    load_from_quay: int  # offer a rolled box; skipped when none is ashore
    lift: int  # restow the top of a stack on purpose
    trade_loads: int  # two stacks trade all that is put on them for some calls
    roll: int  # leave a box ashore; a swap instead, unless a limit is broken
    swap_alike: int  # two boxes of one size and trip trade stacks
    swap: int  # a box or part of its lot changes stacks, mostly for as many TEU


STOWING = Moves(load_from_quay=25, lift=5, trade_loads=10, roll=3, swap_alike=0, swap=57)
BALANCING = Moves(load_from_quay=20, lift=2, trade_loads=20, roll=2, swap_alike=14, swap=42)
PACKING = Moves(load_from_quay=30, lift=1, trade_loads=7, roll=1, swap_alike=13, swap=48)
TRIMMING = Moves(load_from_quay=10, lift=1, trade_loads=9, roll=2, swap_alike=33, swap=45)
TIDYING = Moves(load_from_quay=0, lift=0, trade_loads=10, roll=0, swap_alike=25, swap=65)

# How each move is varied, in per cent.
AIMED = 50  # it starts from a pile in trouble, not from any
CALLS_OFF_RESTOW = 35  # of those that pick a restowed box: it stays where it stood
SINGLE_BOX = 60  # a swap or a lift takes one box, not several
RETURN_IF_ROOM, RETURN_IF_FULL = 50, 85  # the other stack sends boxes back
DISPLACES = 30  # a box from the quay takes another's place
BRINGS_MATE = 40  # a 20 ft box from the quay brings a second, to stand level
DIGS = 20  # boxes in the way are lifted rather than blocked
MOST_LIFTED = 4
NEARBY = 25  # the other stack is within a bay or so, which leaves the trim alone
SAME_DESTINATION, ROOM_ON_TOP = 50, 35  # what is sought in the other stack; else any will do
TRIES = 8  # draws for a stack or a box that suits
LOOKS = 64  # draws for a pile in trouble, while a fault is grave


class Practice(NamedTuple):
    """What a mate holds against a stow, in points. Annealing takes POINTS as a cost of 1."""

    on_empty: int = 9000  # a laden box put on an empty
    top_heavy: int = 2500  # a box put on one that is much lighter
    mixed_stack: int = 150  # that holds boxes for several ports
    another_port: int = 1200  # in a bay, beyond the first
    cliff: int = 1200  # a column three tiers above its neighbour
    step: int = 15  # for each tier between neighbouring columns
    steep: int = 100  # and for those tiers times one less, so a step of one tier costs little
    uneven_t: int = 14  # a tonne that is in another bay than an even spread would have it
    twist_tm: float = 3.0  # of one bay's own heeling moment
    wing_tm: float = 0.4  # a tonne that stands a metre further out
    list_deg: int = 4000
    trim_m: int = 2000
    by_the_head_m: int = 8000  # by which the trim falls short of BY_THE_STERN_M
    high_tm: float = 0.8  # a tonne that stands a metre higher
    crane_move: int = 280  # by which the long crane exceeds an even split
    buried: int = 1500  # a box that stands above dangerous goods
    dangerous_stack: int = 400  # that holds such goods
    dangerous_bay: int = 1500
    exposed: int = 400  # for each tier, outer row and bow bay of a laden flat, and each 10 t of it
    ballast_t: int = 200  # a tonne of breach that ballast must mend
    today: int = 2  # a factor on this departure, which is the one that is carried out


PRACTICE = Practice()
POINTS = 1000
TOP_HEAVY_T = 5  # for each TEU
CLIFF_TIERS = 3
BY_THE_STERN_M = 0.03  # the trim to aim at, where the draft allows it
LEVEL_KEEL_M = 0.02  # a ship is not by the head with less trim than this
NEARLY_LEVEL_M = 0.1  # with tanks, only so much trim by the head is worth leaving a block for
GIRDER_MARGIN = 0.01  # of the limits of shear and bending, since buoyancy is interpolated
SECTIONS_MARGIN_M = 0.03  # below their deepest draft, since they float her a little differently
ROOM_TO_LOAD_T = 60  # that ballast keeps within each limit, while boxes wait ashore
MOVES_A_BALLASTING = 2500  # between two solves, for each leg that needs ballast
CALM_BALLASTING = 6  # a factor on those moves, while the limits hold and no box waits
FORECAST_SLACK_T = 15  # when bookings stray, later legs are planned only this near their balance
NEAR_LIMIT = 0.95  # of a stack's weight, from where loading mixes 20 ft and 40 ft boxes
EARLY_RESTOW = 0.02  # of its price, added for a restow at this call
SURE_RESTOW = 1.0  # likewise when bookings stray, and also for a box that is blocked today
MOVES_A_RESTOW = 3  # in keeping a plan, a restow is as bad as so many boxes moved


class Prices(NamedTuple):
    """They only steer the annealing. The best plan is chosen in strict order of priority."""

    breach_t: float = 0
    rolled_teu: float = 0
    moved: float = 1
    restow: float = 0
    practice: float = 0
    mixed: float = 0
    occupied: float = 0
    weight_order: float = 0
    fragile_t: float = 0
    stranded_t: float = 0
    by_the_head_mm: float = 0
    off_block: float = 0
    ballast_t: float = 0
    later: float = 1  # a factor on breaches after this departure


class Schedule(NamedTuple):
    prices: Prices
    moves: Moves
    hot: float
    cold: float
    stiffening: float = 1  # how many times dearer a breach is by the end
    today: int = 0  # per cent of the moves that start from a box of this call
    makes_room: bool = False  # it takes ballast ahead of need, while boxes wait ashore


SETTLE = Schedule(
    Prices(
        0.03,
        8,
        restow=8,
        mixed=2,
        occupied=1,
        weight_order=0.02,
        fragile_t=0.004,
        stranded_t=0.03,
        ballast_t=0.005,
        off_block=0.3,
    ),
    BALANCING,
    hot=0.07,
    cold=0.02,
    stiffening=10,
)
# Balance is cheap beside a stack here, so a stack may be emptied before the balance is mended.
TIGHTEN = Schedule(
    Prices(
        0.012,
        8,
        restow=8,
        mixed=2,
        occupied=1,
        weight_order=0.02,
        fragile_t=0.001,
        ballast_t=0.003,
        off_block=0.2,
    ),
    STOWING,
    hot=0.07,
    cold=0.02,
    stiffening=4,
)
# Where that lures the search to a tight plan that cannot be balanced, this keeps near the limits.
UNMIX = Schedule(
    Prices(0.1, 8, restow=8, mixed=2, occupied=1, off_block=0.4), STOWING, hot=0.6, cold=0.1
)
# These two are warm enough to pass through plans with more restows.
CARRY = Schedule(
    Prices(
        0.03,
        4,
        restow=1.5,
        mixed=0.1,
        occupied=0.1,
        stranded_t=0.015,
        ballast_t=0.005,
        off_block=0.1,
    ),
    PACKING,
    hot=0.3,
    cold=0.12,
    stiffening=5,
    makes_room=True,
)
UNTANGLE = Schedule(
    Prices(0.1, 6, restow=1, mixed=0.01, occupied=0.01), STOWING, hot=0.27, cold=0.12
)
# Blocks are free here, or the few boxes that must leave theirs would cost more than a small breach.
MEND = CARRY._replace(prices=CARRY.prices._replace(off_block=0))
# Restows are cheap here, since a special box on board must move before another can come.
SHIFT = Schedule(Prices(0.1, 4, restow=0.3), STOWING, hot=0.3, cold=0.05)
# Cargo and restows are too dear to trade, and limits give only while it is warm.
SEAWORTHY = Schedule(
    Prices(0.2, 10_000, restow=200, by_the_head_mm=0.5, off_block=15, practice=1),
    TIDYING,
    hot=1.2,
    cold=0.02,
    stiffening=100,
    today=50,
)
# Warm enough to move a box on the way to moving fewer.
AMEND = Schedule(
    Prices(0.03, 12, moved=1, restow=0.5, practice=0.05),
    TRIMMING,
    hot=0.2,
    cold=0.05,
    stiffening=10,
)

# Moves for each box and unit of work.
SETTLE_MOVES = 8
CHOSEN_ROUNDS = (12, 80)  # of CARRY, while only the MIP's choice is on offer
HASTY_ROUNDS = (4, 12, 60)  # in their place at low effort, while bookings stray
CARRY_ROUNDS = (12, 40, 80)
SEAWORTHY_MOVES = 48  # for each box to load
REVISING_MOVES = 14, 24  # at low effort and above, if most of the last call's plan still holds
LATER_BOX = 0.3  # what a box of a later call counts for in those two
TIGHT_SHARE = 0.03  # boxes off their blocks, summed over legs, for each box
FEWEST_TIDYING_MOVES = 10_000  # in all, at the first call, which has no earlier plan to start from
TIDYING_POWER = 1.5  # of the work in those two, since low effort is for studies of cargo and money
AMEND_ROUNDS = (2, 4, 8, 16, 32)
TIGHTEN_ROUNDS = (2, 12, 16, 20)
HASTY_TIGHTEN_ROUNDS = (0.5,)
TIGHTEN_PATIENCE = 3  # spells that may gain nothing; at low effort, one
REPAIR_MOVES = 50
UNTANGLE_MOVES = 1000  # times a power of the legs, since restows grow knottier with legs, not boxes
UNTANGLE_POWER = 2.3
SHIFT_MOVES = 30
LIGHTEN_MOVES = 24  # where a policy that seeks no aim would take ballast
KNOWN_PROBLEM = 0.25  # of the moves, at a call that brought no news
REPAIR_ROUNDS = 4
REPAIR_ROUNDS_AHEAD = 2  # of those, in which later legs count
