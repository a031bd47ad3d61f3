"""The published model at one granularity, as whole numbers that every solver shares."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from voyagesim.model.ship.vessel import Vessel
from voyagesim.planning.common.granularity import Level

GRAMS_PER_T = 1_000_000
NO_LIMIT = 2**46  # grams; more than any cargo weighs, and safe to add up over a ship

Counts = dict[tuple[int, int], int]  # boxes by index of unit and of batch
Window = tuple[int, int]
OPEN: Window = (-NO_LIMIT, NO_LIMIT)


class Batch(NamedTuple):
    """Boxes of one class on one arc."""

    origin: int
    destination: int
    teu: int  # of one box, as is the weight
    grams: int
    boxes: int

    @property
    def legs(self) -> range:
        return range(self.origin, self.destination)


class Load(NamedTuple):
    """The three measures in which cargo takes up room, and in which a unit offers it."""

    teu: int
    forties: int
    grams: int

    @classmethod
    def of(cls, cargo: list[Batch]) -> "Load":
        return cls(
            teu=sum(batch.boxes * batch.teu for batch in cargo),
            forties=sum(batch.boxes for batch in cargo if batch.teu == 2),
            grams=sum(batch.boxes * batch.grams for batch in cargo),
        )


class Room(NamedTuple):
    """What one unit may hold, and where it lies."""

    teu: int
    forties: int  # 40 ft boxes; none in a 20 ft bay
    grams: int
    bay: int
    side: int  # -1 port, 0 middle, +1 starboard
    fore_aft: int  # -1 fore, 0 middle, +1 aft

    @property
    def space(self) -> Load:
        return Load(self.teu, self.forties, self.grams)

    def most(self, batch: Batch) -> int:
        """Count the boxes of a batch that this unit could hold."""
        slots = self.teu if batch.teu == 1 else self.forties
        return min(batch.boxes, slots, self.grams // batch.grams)


@dataclass(frozen=True)
class Problem:
    units: tuple[Room, ...]  # bay by bay
    batches: tuple[Batch, ...]
    side_grams: int
    trim_grams: tuple[Window, ...]  # one for each leg

    @property
    def legs(self) -> int:
        return len(self.trim_grams)

    @property
    def size(self) -> int:
        """The number of box counts in a MIP: one for each unit and batch."""
        return len(self.units) * len(self.batches)

    @cached_property
    def bays(self) -> dict[int, list[int]]:
        """The units of each bay."""
        bays: dict[int, list[int]] = {}
        for index, unit in enumerate(self.units):
            bays.setdefault(unit.bay, []).append(index)
        return bays

    @cached_property
    def aboard(self) -> dict[tuple[int, int], list[int]]:
        """The batches on board, by leg and destination."""
        aboard: dict[tuple[int, int], list[int]] = {}
        for index, batch in enumerate(self.batches):
            for leg in batch.legs:
                aboard.setdefault((leg, batch.destination), []).append(index)
        return dict(sorted(aboard.items()))

    def on_leg(self, leg: int) -> list[int]:
        return [index for index, batch in enumerate(self.batches) if leg in batch.legs]

    def cargo_on(self, leg: int) -> list[Batch]:
        return [batch for batch in self.batches if leg in batch.legs]

    def heel_signs(self, bay: int) -> list[tuple[int, int]]:
        """List the units that count towards a bay's side difference, each with its sign."""
        return [(unit, self.units[unit].side) for unit in self.bays[bay] if self.units[unit].side]

    def trim_signs(self) -> list[tuple[int, int]]:
        return [(index, unit.fore_aft) for index, unit in enumerate(self.units) if unit.fore_aft]

    def holdings(self, counts: Counts) -> set[tuple[int, int, int]]:
        """List each (unit, leg, destination) for which a plan has boxes."""
        trips = {(unit, *self.batches[batch][:2]) for unit, batch in counts}
        return {
            (unit, leg, destination)
            for unit, origin, destination in trips
            for leg in range(origin, destination)
        }

    def occupied(self, counts: Counts) -> int:
        return len({(unit, leg) for unit, leg, _ in self.holdings(counts)})


@dataclass(frozen=True)
class Needs:
    """The fewest units that any plan needs. If the ship has fewer, there is no plan."""

    by_destination: dict[tuple[int, int], int]  # keyed by leg and destination
    by_leg: list[int]  # may exceed the destinations' sum, as they compete for the roomiest units

    @property
    def total(self) -> int:
        return sum(self.by_leg)


def problem_of(vessel: Vessel, level: Level, batches: Iterable[Batch], legs: int) -> Problem:
    batches = tuple(batches)
    low_t, high_t = vessel.trim_window_t or (-math.inf, math.inf)
    laden = {leg for trip in {batch.legs for batch in batches} for leg in trip}
    side_t = math.inf if vessel.side_difference_t is None else vessel.side_difference_t
    return Problem(
        units=_rooms(vessel, level),
        batches=batches,
        side_grams=grams(side_t),
        # No plan can trim an empty ship.
        trim_grams=tuple(
            (grams(low_t), grams(high_t)) if leg in laden else OPEN for leg in range(legs)
        ),
    )


def grams(weight_t: float) -> int:
    return round(max(-NO_LIMIT, min(NO_LIMIT, weight_t * GRAMS_PER_T)))


def merged(batches: Iterable[Batch]) -> tuple[Batch, ...]:
    """Merge the batches of each arc and class into one, and drop those with no boxes."""
    boxes: Counter[tuple[int, int, int, int]] = Counter()
    for batch in batches:
        boxes[batch[:4]] += batch.boxes
    return tuple(Batch(*kind, count) for kind, count in sorted(boxes.items()) if count)


def _rooms(vessel: Vessel, level: Level) -> tuple[Room, ...]:
    rooms = []
    for unit in level.units:
        stacks = vessel.stacks[unit.stacks.start : unit.stacks.stop]
        rooms.append(
            Room(
                teu=sum(stack.teu for stack in stacks),
                forties=sum(stack.teu // 2 for stack in stacks if stack.length == 40),
                grams=grams(sum(stack.limit_t for stack in stacks if stack.tiers)),
                bay=unit.bay_index,
                side=unit.side,
                fore_aft=stacks[0].end,
            )
        )
    return tuple(rooms)
