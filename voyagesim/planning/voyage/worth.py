"""What carrying a box is worth: its freight or its TEU, raised by priority and by waiting."""

from collections.abc import Sequence

from voyagesim.model.cargo.box import Box
from voyagesim.planning.voyage.settings import (
    LONGEST_WAIT,
    PIN_STANDING,
    PRIORITY_STANDING,
    STANDING_GAIN,
    TEU_WORTH,
)

_LEAST_SHARE = 0.01  # of a TEU's worth, so that a box that pays nothing still takes a free slot


def standing(box: Box) -> int:
    """Give a box's claim to go first, counted in sailings waited."""
    waited = min(box.times_rolled, LONGEST_WAIT)
    return waited + PRIORITY_STANDING * box.priority + PIN_STANDING * bool(box.pin)


def worth_of(boxes: Sequence[Box]) -> list[int]:
    """Value boxes by freight against the best rate on offer; standing outweighs any rate."""
    best_rate = max(((box.freight or 0) / box.teu for box in boxes), default=0)
    return [
        round(TEU_WORTH * (_paying(box, best_rate) + STANDING_GAIN * standing(box) * box.teu))
        for box in boxes
    ]


def _paying(box: Box, best_rate: float) -> float:
    return max((box.freight or 0) / best_rate, _LEAST_SHARE) if best_rate else box.teu
