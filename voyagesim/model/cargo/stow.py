"""Boxes in slots."""

from collections.abc import Iterable
from typing import NamedTuple

from voyagesim.model.cargo.box import Box

WITHDRAWN = "withdrawn, because a closure held the ship too long"  # a reason that no policy gives
HELD_BACK = "held back, because a later ship on its path is full"  # as is this


class Stowed(NamedTuple):
    """A box and its ISO slot: odd bays for 20 ft, odd rows to starboard, tiers 2, 4, 6.

    The tiers count on from the floor, also on deck. `Vessel.as_numbered` gives 82, 84 there.
    """

    box: Box
    bay: int
    row: int
    tier: int


class Rolled(NamedTuple):
    """A box left ashore, and why."""

    box: Box
    reason: str


Stow = tuple[Stowed, ...]


def with_plain_slots(stow: Iterable[Stowed]) -> Stow:
    """The stow with Python's integers. A policy may give NumPy's, which JSON cannot hold."""
    return tuple(
        each
        if type(each.bay) is type(each.row) is type(each.tier) is int
        else Stowed(each.box, *(int(n) if n == int(n) else n for n in each[1:]))
        for each in stow
    )
