"""The block model's tuning figures. A price of 1 is that of one port in one unit on one leg."""

from typing import NamedTuple


class Prices(NamedTuple):
    """Amounts are counted in bays: the TEU, tonnes or moves that a mean bay has on that leg."""

    unplaced: float = 400  # cargo that gets no unit
    uneven: float = 9  # weight by which a bay is not even enough
    crane: float = 40  # moves by which the long crane exceeds an even split
    trim: float = 0.25  # weight that should stand a metre further aft or forward
    heel: float = 0.5  # or a metre further to one side of its bay
    limit: float = 5  # as for trim, where she would pass her limit of trim or draft
    ballast: float = 4
    window: float = 30  # weight outside the published limits of heel and trim
    step: float = 1  # not by bays: a tier beyond the allowance, between two neighbouring units
    clash: float = 2  # a unit full of one lot, beside one that would block it or crush its empties
    exposed: float = 20  # laden flats, for each point of a stack's exposure


PRICES = Prices()
EVEN_ENOUGH = 0.7, 1.02  # times a bay's share of the weight
STEP_ALLOWANCE_TIERS = 1.0
BY_THE_STERN_M = 0.3  # any trim from level keel up to this is free
CUT_CLASH = 2  # a factor on clashes once bays are cut, since the lots can no longer stand apart
WEIGHT_CLASSES = 2  # of laden boxes on one arc
SMALLEST_CLASSED = 0.25  # of a bay's TEU; a smaller arc is one class
TRACE_TEU = 0.4  # a port with less than this in a unit is not given it

# Slope scaling prices a TEU at 1 / (FIRST_TEU + the TEU that its port had in that unit).
FIRST_TEU = 0.3
MEMORY = 0.2  # the weight of the earlier rounds in that figure
SETTLED_SHARE = 0.05  # of the TEU; a round that moves less is the last
SPARE_SHARE = 0.05  # of a unit, that each port is taken to have had beside the last call's plan

LEAST_IN_TIGHT_BLOCKS = 0.9  # the share of the cargo; with less, the ship is too full for blocks
