"""The search's packed integers. Only this file knows how their bits are laid out.

A *placement* says where a box is on a leg: its stack, and whether a crane has just put it there.
A pile's *cell* holds a box and the halves of the stack that it takes.
A *set* holds small numbers, such as destinations, as one bit each.
"""

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.jit import inlined
from voyagesim.planning.voyage.slots.state import Record
from voyagesim.planning.voyage.solution import ASHORE, Layout

EVERY = -1  # the set of all numbers


@inlined
def put_down_in(stack: int) -> int:
    return 2 * stack + 1


@inlined
def left_standing_in(stack: int) -> int:
    return 2 * stack


@inlined
def stack_of(placement: int) -> int:
    return placement >> 1


@inlined
def is_put_down(placement: int) -> bool:
    return placement != ASHORE and placement & 1 != 0


def placements_of(layout: Layout) -> NDArray[np.int32]:
    return np.where(layout.stack == ASHORE, ASHORE, 2 * layout.stack + layout.put_down)


def layout_of(placements: NDArray[np.int32]) -> Layout:
    return Layout(placements >> 1, (placements != ASHORE) & (placements & 1 == 1))


@inlined
def cell_of(box: int, halves: int) -> int:
    return 4 * box + halves


@inlined
def box_at(pile: Record, place: int) -> int:
    return pile.cell[place] >> 2


@inlined
def halves_at(pile: Record, place: int) -> int:
    return pile.cell[place] & 3


def boxes_and_halves(cells: list[int]) -> list[tuple[int, int]]:
    return [divmod(cell, 4) for cell in cells]


@inlined
def set_of(number: int) -> int:
    return 1 << number


def sets_of(members: NDArray[np.bool_]) -> NDArray[np.int64]:
    """Pack the last axis into sets."""
    return members @ (1 << np.arange(members.shape[-1]))


@inlined
def has(members: int, number: int) -> bool:
    return (members >> number) & 1 != 0


@inlined
def has_from(members: int, number: int) -> bool:
    """Say whether a set holds this number or a higher one."""
    return members >> number != 0


@inlined
def has_below(members: int, number: int) -> bool:
    return members & ((1 << number) - 1) != 0


@inlined
def size_of(members: int) -> int:
    count = 0
    while members:
        members &= members - 1
        count += 1
    return count
