"""The search's tuning figures. Kernels bake them in, so a change compiles again.

Costs are in mean weights of a TEU: a cost of 1 is a limit broken by that weight, or by one slot.
"""

from typing import NamedTuple


class StartSettings(NamedTuple):
    """The greedy start scores units, and takes the lowest score."""

    misfit: float = 1e3  # of a TEU that does not fit, or a slot wasted; outweighs any imbalance
    too_small: int = 3  # further misfits for a TEU that must then open another unit
    density: float = 16.0  # of the weight already in a unit, for each slot; spreads heavy boxes
    trim_weight: float = 0.5  # against heel's 1, since every bay can mend the trim later


class MoveShares(NamedTuple):
    """Out of 100. Each share is of the proposals that the moves above it leave.

    | Move          | What it does                                           | Of all |
    |---------------|--------------------------------------------------------|--------|
    | Trade units   | Two units swap all that they hold over a span of legs  | 15     |
    | Shift a box   | One box goes to another unit                           | 21     |
    | Trade boxes   | Two units swap boxes of one destination                | 64     |
    """

    trade_units: int = 15
    shift_box: int = 25
    # How a move is made up:
    unfocused: int = 15  # starts anywhere, rather than at a broken limit
    shift_to_any_unit: int = 30  # rather than to one that has the box's destination
    even_out_teu: int = 80  # two 20 ft boxes go for a 40 ft box, rather than one
    same_bay_one_in: int = 4  # of the units drawn at large, since heel is mended within a bay


class RepairSettings(NamedTuple):
    """Each limit has a price, which rises for as long as that limit stays broken."""

    temperature: float = 0.1  # a move that costs this much is made one time in e
    hopeless_cost: float = 2.0  # is refused without a draw
    broken_cost: float = 0.3  # on top of the amount, so that the last tonne is worth mending
    price_rise: float = 0.1  # at each survey of the limits
    price_decay: float = 0.997  # towards 1, at each survey
    survey_moves: int = 50  # between surveys, and one more for
    cells_per_survey_move: int = 4  # so many units and legs, which a survey must visit


class Budget(NamedTuple):
    """At normal effort. A try is one spell of repair, with a set number of units allowed."""

    moves_per_box: int = 100  # in one try
    fewest_boxes: int = 300  # a small ship gets the moves of one that carries this many
    moves_per_kernel_call: int = 100_000  # Ctrl-C waits for one call
    tries_at_bound: int = 2  # then each try allows twice as many spare units
    tries_unbounded: int = 16  # last of all, with any number of units at a falling price
    excess_price: float = 16.0  # of a unit on a leg beyond what counting needs
    failed_squeezes: int = 24  # tries to win a unit back, before the search ends
    failed_squeezes_each: int = 3  # for one leg and destination
    squeeze_noise: float = 3.0  # a unit up to this many times fuller than the emptiest may go


START = StartSettings()
MOVES = MoveShares()
REPAIR = RepairSettings()
BUDGET = Budget()
