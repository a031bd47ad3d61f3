"""A limit that follows from whole boxes: a stack may be full by weight or by slots, but not both.

A stack of 140 t and 8 TEU takes six boxes of 20 ft and 23 t, or two of them and three of 40 ft
and 26 t. No mix does better than 180 for its tonnes plus 7 for each TEU, where the two limits
alone would allow 196.
"""

import math
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.ship.vessel import Vessel
from voyagesim.planning.voyage.problem import once_a_ship

_MOST_KINDS = 12  # with more, some mix nearly always fills a stack
_MOST_STACK_T = 1000
_STEPS_A_TONNE = 10

_Kinds = frozenset[tuple[int, int]]  # TEU, and weight in steps
_Stacks = tuple[tuple[tuple[int, float], int], ...]  # TEU and limit, and how many stacks have them


class Packing(NamedTuple):
    """The tonnes on board, with `per_teu_t` more for each TEU, come to no more than `room_t`."""

    per_teu_t: float = 0.0
    room_t: float = math.inf


def packing(vessel: Vessel, teu: NDArray[np.generic], weights_t: NDArray[np.generic]) -> Packing:
    """Find the strongest such limit for a leg on which only these kinds of box ride."""
    steps = _STEPS_A_TONNE * weights_t.astype(float)
    kinds = frozenset(
        zip(teu.astype(int).tolist(), steps.round().astype(int).tolist(), strict=True)
    )
    if not 0 < len(kinds) <= _MOST_KINDS or np.abs(steps - steps.round()).max() > 1e-9:
        return Packing()
    return _strongest(_stacks_of(vessel), kinds)


@once_a_ship
def _stacks_of(vessel: Vessel) -> _Stacks:
    return tuple(Counter((stack.teu, stack.limit_t) for stack in vessel.stacks).items())


@lru_cache(maxsize=1024)
def _strongest(stacks: _Stacks, kinds: _Kinds) -> Packing:
    if max(limit_t for (_, limit_t), _ in stacks) > _MOST_STACK_T:
        return Packing()
    loads = [(_heaviest_t(teu, limit_t, kinds), count) for (teu, limit_t), count in stacks]
    best, least_share = Packing(), 1 - 1e-9
    for slope in sorted({slope for load, _ in loads for slope in _slopes(load)}):
        room_t = sum(n * max(t + slope * teu for teu, t in load.items()) for load, n in loads)
        share = room_t / sum(n * (limit_t + slope * teu) for (teu, limit_t), n in stacks)
        if share < least_share:
            best, least_share = Packing(slope, room_t), share
    return best


def _heaviest_t(slots: int, limit_t: float, kinds: _Kinds) -> dict[int, float]:
    """Give the heaviest load of one stack, for each number of TEU that it can hold."""
    within = (2 << math.floor(limit_t * _STEPS_A_TONNE + 1e-6)) - 1
    sums = [1] + [0] * slots  # a bit for each weight that so many TEU can make
    for teu in range(1, slots + 1):
        for size, steps in kinds:
            sums[teu] |= (sums[teu - size] << steps) & within if size <= teu else 0
    return {teu: (bits.bit_length() - 1) / _STEPS_A_TONNE for teu, bits in enumerate(sums) if bits}


def _slopes(load: dict[int, float]) -> Iterator[float]:
    """Yield the tonnes lost for each TEU gained, between any two loads of a stack."""
    for teu, tonnes in load.items():
        yield from (
            (tonnes - t) / (more - teu) for more, t in load.items() if more > teu and t < tonnes
        )
