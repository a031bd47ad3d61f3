"""Boxes in slots."""

from typing import NamedTuple

from voyagesim.model.cargo import Box


class Stowed(NamedTuple):
    """A box and its ISO slot: odd bays for 20 ft, odd rows to starboard, tiers 2, 4, 6."""

    box: Box
    bay: int
    row: int
    tier: int


class Rolled(NamedTuple):
    """A box left ashore, and why."""

    box: Box
    reason: str


Stow = tuple[Stowed, ...]
