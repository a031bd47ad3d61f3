"""Cut each bay into units of adjacent stacks, from a whole bay down to one stack."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, groupby, pairwise
from operator import attrgetter

from voyagesim.model.errors import InputError
from voyagesim.model.ship.vessel import Vessel, half_of


@dataclass(frozen=True, slots=True)
class Unit:
    bay_index: int
    index: int  # from 0 at the port side
    stacks: range  # indices into Vessel.stacks
    side: int  # -1 port, 0 middle, +1 starboard


@dataclass(frozen=True, slots=True)
class Level:
    units_per_bay: int  # in the widest bay
    units: tuple[Unit, ...]
    bays: tuple[tuple[Unit, ...], ...]  # the same units, bay by bay


def levels(vessel: Vessel) -> list[Level]:
    """Every granularity, coarsest first. Each has units about half as wide as the one before."""
    bays = groupby(vessel.stacks, attrgetter("bay_index"))
    return list(_levels(tuple(len(list(bay)) for _, bay in bays)))


@lru_cache(maxsize=8)
def _levels(rows_by_bay: tuple[int, ...]) -> list[Level]:
    halvings = (max(rows_by_bay) - 1).bit_length()
    return [_level(rows_by_bay, 2**power) for power in range(halvings, -1, -1)]


def level_with(vessel: Vessel, units_per_bay: int) -> Level:
    choices = {level.units_per_bay: level for level in levels(vessel)}
    if units_per_bay not in choices:
        raise InputError(
            f"granularity: this ship's bays do not cut into {units_per_bay} units; "
            f"choose from {', '.join(map(str, choices))}"
        )
    return choices[units_per_bay]


def unit_widths(rows: int, count: int) -> list[int]:
    """Stacks in each of `count` units, as even and as symmetric as the rows allow."""
    width, spare = divmod(rows, count)
    widths = [width] * count
    for outer in range(spare // 2):
        widths[outer] += 1
        widths[-1 - outer] += 1
    widths[(count - 1) // 2] += spare % 2
    return widths


def _level(rows_by_bay: tuple[int, ...], widest: int) -> Level:
    units: list[Unit] = []
    first = 0
    for bay_index, rows in enumerate(rows_by_bay):
        count = -(-rows // widest)
        edges = pairwise(accumulate(unit_widths(rows, count), initial=first))
        units += (
            Unit(bay_index, index, range(*edge), half_of(index, count))
            for index, edge in enumerate(edges)
        )
        first += rows
    bays = tuple(tuple(bay) for _, bay in groupby(units, attrgetter("bay_index")))
    return Level(max(map(len, bays)), tuple(units), bays)
