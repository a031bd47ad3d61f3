"""The part of a plan that one MIP may change: the whole ship if it is small, else some units."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from voyagesim.planning.voyage.search.state import ASHORE, State

_ROLLED_KINDS = 8  # offered to one window


class Trip(NamedTuple):
    """What the stacking rules need to know of a box."""

    origin: int
    end: int
    teu: int


class Kind(NamedTuple):
    """Boxes that the model need not tell apart."""

    origin: int
    end: int
    teu: int
    grams: int
    mm: int
    reefer: int
    worth: int

    @property
    def trip(self) -> Trip:
        return Trip(self.origin, self.end, self.teu)

    def rides(self, leg: int) -> bool:
        return self.origin <= leg < self.end


@dataclass(frozen=True)
class Window:
    units: list[range]
    held: dict[int, Counter[Kind]]  # what the present plan gives each stack, on board or to come
    free: dict[Kind, list[int]]  # the boxes that the model places
    is_whole: bool  # every stack, and every box still to be loaded


def clash(one: Trip, other: Trip) -> bool:
    """Whether two boxes in one stack would force a restow, or put 20 ft on 40 ft."""
    lower, upper = sorted((one, other), key=lambda trip: (trip.origin, trip.teu, -trip.end))
    together = 0 < upper.origin < lower.end
    return together and (upper.end > lower.end or upper.teu < lower.teu)


def choose_window(state: State, max_counts: int, turn: int) -> Window:
    """Units around the emptiest pile, or the next emptiest on each later turn.

    `max_counts` limits stacks times kinds. Units with a planned restow are left as they are.
    """
    kinds = [Kind(*row) for row in state.boxes[list(Kind._fields)].tolist()]
    homes = (state.berth[np.arange(len(kinds)), state.boxes["origin"]] >> 1).tolist()
    boxes_in = defaultdict(list)
    for box, home in enumerate(homes):
        if kinds[box].end > 1:
            boxes_in[home].append(box)
    units: list[range] = []
    held: dict[int, Counter[Kind]] = {}
    wanted = set(list(dict.fromkeys(kinds[box] for box in boxes_in[ASHORE]))[:_ROLLED_KINDS])
    for unit in _units_without_restows(state, turn):
        cargo = {stack: Counter(kinds[box] for box in boxes_in[stack]) for stack in unit}
        more = wanted | {kind for counts in cargo.values() for kind in counts if kind.origin}
        if units and (len(held) + len(unit)) * len(more) > max_counts:
            break
        if not any(map(_has_clash, cargo.values())):
            units.append(unit)
            held |= cargo
            wanted = more
    free = defaultdict(list)
    for box in sorted(box for home in (ASHORE, *held) for box in boxes_in[home]):
        if kinds[box] in wanted:
            free[kinds[box]].append(box)
    is_whole = len(held) == len(state.stacks) - 1 and wanted >= {k for k in kinds if k.origin}
    return Window(units, held, dict(free), is_whole)


def _has_clash(cargo: Counter[Kind]) -> bool:
    return any(clash(*pair) for pair in combinations({kind.trip for kind in cargo}, 2))


def _units_without_restows(state: State, turn: int) -> Iterator[range]:
    """First the units that share the chosen pile's destination, and of those the nearest."""
    stacks, piles = state.stacks[:-1], state.piles[:-1, 1:]
    unsettled = (piles["restows"] + piles["forced"]).any(axis=1)
    later = np.arange(len(state.legs)) > state.boxes["origin"][:, None]
    unsettled[state.berth[later & (state.berth != ASHORE) & (state.berth & 1 == 1)] >> 1] = True
    emptiest = np.argsort(
        np.where(piles["count"], piles["fore"] + piles["aft"], 99), None, "stable"
    )
    seed, leg = np.unravel_index(emptiest[turn % len(emptiest)], piles.shape)
    strangers = piles["ends"][:, leg] & piles["ends"][seed, leg] == 0
    order = np.lexsort((abs(np.arange(len(stacks)) - seed), strangers))
    for first, stop in dict.fromkeys(stacks[order][["unit_first", "unit_stop"]].tolist()):
        if not unsettled[first:stop].any():
            yield range(first, stop)
