"""What carrying a box is worth to the solvers, as a whole number. Pins and priority come first."""

from collections.abc import Sequence

import numpy as np

from voyagesim.model.cargo.box import Box
from voyagesim.model.decision import Situation
from voyagesim.model.settings import PlannerSettings
from voyagesim.planning.voyage.settings import (
    LONGEST_WAIT,
    OVERLOADED,
    PIN_STANDING,
    PRIORITY_STANDING,
    ROOM_LATER,
    STANDING_GAIN,
    TEU_WORTH,
)

_LEAST_SHARE = 0.01  # of a TEU's worth, so that a box that gains nothing still takes a free slot


def seeks_money(situation: Situation, settings: PlannerSettings) -> bool:
    """Say whether money decides which boxes go. Otherwise the longest waiting go first."""
    boxes = (*situation.quay, *(lot.box for lot in situation.forecast))
    is_priced = situation.prices and any(box.freight is not None for box in boxes)
    return bool(is_priced) and settings.prefer == "money"


def loses_money(box: Box, situation: Situation) -> bool:
    """Say whether a box is better left ashore, even by a ship with room."""
    return not _claim(box) and _gain(box, situation, room_later=0) < 0


def worth_by_money(
    boxes: Sequence[Box], fullest: Sequence[float], situation: Situation
) -> list[int]:
    """Value boxes by what loading them gains. `fullest` is how full each one's way is booked.

    The more this ship is overbooked, the less likely is the next one to have room for what is left.
    """
    chances = np.interp(fullest, (1, OVERLOADED), (ROOM_LATER, 0)).tolist()
    gains = [_gain(box, situation, chance) for box, chance in zip(boxes, chances, strict=True)]
    return _worths(boxes, gains, [_claim(box) for box in boxes])


def worth_by_waiting(boxes: Sequence[Box]) -> list[int]:
    """Value boxes by the sailings that they have waited, and then by freight or else by TEU."""
    standings = [_claim(box) + min(box.times_rolled, LONGEST_WAIT) for box in boxes]
    return _worths(boxes, [box.freight or 0 for box in boxes], standings)


def _gain(box: Box, situation: Situation, room_later: float) -> float:
    assert situation.prices
    return situation.prices.worth(box, situation.call, situation.waited_days(box), room_later)


def _claim(box: Box) -> int:
    """Give a box's claim to go before all ordinary cargo, counted in sailings waited.

    A box that another ship has brought is a promise, and counts as one step of priority.
    """
    return PRIORITY_STANDING * (box.priority + bool(box.transfers)) + PIN_STANDING * bool(box.pin)


def _worths(boxes: Sequence[Box], gains: Sequence[float], standings: Sequence[int]) -> list[int]:
    """Value each gain against the best for a TEU. A step of standing outweighs any gain."""
    best = max((gain / box.teu for box, gain in zip(boxes, gains, strict=True)), default=0)
    worths = []
    for box, gain, standing in zip(boxes, gains, standings, strict=True):
        paying = max(gain / best, _LEAST_SHARE) if best > 0 else box.teu
        worths.append(round(TEU_WORTH * (paying + STANDING_GAIN * standing * box.teu)))
    return worths
