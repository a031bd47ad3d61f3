"""The ship: its grid of stacks and its limits."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from voyagesim.model.cargo.hazards import ImdgClass
from voyagesim.model.ship.booklet import MAX_LINES, MAX_TANKS, Heeling, Strength, Tank, Weight
from voyagesim.model.ship.hull import Engine, Hull
from voyagesim.model.ship.slots import LAST_TIER, ClosedCells, DeckLine, Numbering, Slot
from voyagesim.model.ship.slots import MAX_TIERS as MAX_TIERS
from voyagesim.model.table import NonNegative, Positive, Signed, Table

MAX_BAYS = 100
MAX_ROWS = 32
BAY_PITCH_M = 6.2  # for each 20 ft
ROW_PITCH_M = 2.5
_SHORTEST_BAY_M = 6.05  # for each 20 ft

Rows = Annotated[int, Field(ge=1, le=MAX_ROWS, strict=True)]
Tiers = Annotated[int, Field(ge=1, le=MAX_TIERS, strict=True)]
Plugs = Annotated[int, Field(ge=0, le=2 * MAX_TIERS, strict=True)]


@dataclass(frozen=True, slots=True)
class Stack:
    """One row of one bay. A 40 ft stack has a fore and an aft half for 20 ft boxes."""

    bay_index: int  # from 0 at the bow
    column: int  # from 0 at the port side
    bay: int  # ISO: even for a 40 ft bay
    row: int  # ISO
    length: int  # 20 or 40 ft
    floor: int  # blocked tiers beneath it; each is as high as a standard box
    tiers: int  # usable ones
    limit_t: float  # inf if there is none, as for height_m
    height_m: float  # of its boxes together
    plugs: int
    side: int  # -1 port, 0 centre, +1 starboard
    end: int  # -1 fore, 0 middle, +1 aft
    x_m: float  # forward of the middle of the bays, which is the hull's `cargo_x_m`
    y_m: float  # to starboard of the centre line
    steps: tuple[int, int] = (0, 0)  # of its tiers, those lost under the fore and the aft half
    hold: int = 0  # the bulkheads ahead of it
    room_for_45ft: bool = False  # so that such a box needs no free cells ahead and astern
    barred_imdg: tuple[str, ...] = ()
    numbering: Numbering = Numbering()  # noqa: RUF009, since a tuple cannot change
    raised_m: float = 0.0  # its bay's floor, above the hull's `floor_z_m`

    @property
    def teu(self) -> int:
        return self.tiers * self.length // 20 - sum(self.steps)

    @property
    def halves(self) -> tuple[int, ...]:
        """The ISO numbers of its 20 ft bays, fore first."""
        return (self.bay - 1, self.bay + 1) if self.length == 40 else (self.bay,)

    def floor_under(self, bay: int) -> int:
        """The tiers lost beneath a box in an ISO bay. A 40 ft box clears the higher step."""
        fore, aft = self.steps
        if bay == self.bay:
            return self.floor + (max(fore, aft) if self.length == 40 else fore)
        return self.floor + (fore if bay < self.bay else aft)

    def tiers_for(self, size: int, bay: int) -> range:
        """The levels at which a box of this size may stand in an ISO bay."""
        fits = bay in self.halves if size == 20 else (bay, self.length) == (self.bay, 40)
        top = self.floor + self.tiers if fits else 0
        return range(2 * self.floor_under(bay) + 2, 2 * top + 1, 2)

    def has_slot(self, size: int, bay: int, tier: int) -> bool:
        return tier in self.tiers_for(size, bay)


class BayProfile(Table):
    """One `[[vessel.profile]]` line: how some bays differ from the rest."""

    bays: tuple[Annotated[int, Field(ge=1, strict=True)], ...]
    """The bays that the line is for, counted from 1 at the bow."""
    bay_length: Literal[20, 40] | None = None
    """Replaces the ship's `bay_length` in these bays."""
    rows: Rows | None = None
    """Replaces its `rows`."""
    tiers: Tiers | None = None
    """Replaces its `tiers`."""
    stack_limit_t: Positive | None = None
    """Replaces its `stack_limit_t`."""
    stack_height_m: Positive | None = None
    """Replaces its `stack_height_m`."""
    plugs_per_stack: Plugs | None = None
    """Replaces its `plugs_per_stack`."""
    room_for_45ft: bool | None = None
    """Replaces its `room_for_45ft`."""
    barred_imdg: tuple[ImdgClass, ...] | None = None
    """Replaces its `barred_imdg`."""
    x_m: Signed | None = None
    """The middle of the foremost of these bays, forward of midships. It needs a hull."""
    floor_z_m: NonNegative | None = None
    """Replaces the hull's `floor_z_m` in these bays."""


class Vessel(Table):
    """The `[vessel]` table. A limit that is left out is not checked."""

    name: str = ""
    """The name of the ship."""
    bays: Annotated[int, Field(ge=1, le=MAX_BAYS, strict=True)]
    """The number of bays."""
    bay_length: Literal[20, 40] = 40
    """The length of a bay in feet. A 40 ft cell takes one 40 ft box or two 20 ft boxes. With 20,
    only 20 ft boxes fit."""
    rows: Rows
    """The number of stacks across a bay."""
    tiers: Tiers
    """The number of boxes in a full stack."""
    stack_limit_t: Positive | None = None
    """The most weight in one stack, which is one row of one bay."""
    stack_height_m: Positive | None = None
    """The greatest height of the boxes in one stack. A box is 2.591 m high, and a high cube 2.896
    m."""
    plugs_per_stack: Plugs | None = None
    """The most live reefers in one stack."""
    room_for_45ft: bool = False
    """Whether a 45 ft box fits with no free cells ahead and astern of it."""
    barred_imdg: tuple[ImdgClass, ...] = ()
    """The IMDG classes that may not be stowed, such as `["1", "6.2"]`."""
    bulkheads: tuple[Annotated[int, Field(ge=1, strict=True)], ...] = ()
    """The bays, counted from 1, that have a bulkhead aft of them. Some dangerous goods need a
    bulkhead between them."""
    side_difference_t: NonNegative | None = None
    """The greatest difference in weight between port and starboard in any bay. A centre row counts
    for neither side."""
    trim_window_t: tuple[Signed, Signed] | None = None
    """`[lowest, highest]` for the cargo in the aft half minus that in the fore half. A middle bay
    counts for neither, and an empty ship is exempt."""
    speed_kmh: Positive = 16.0
    """The speed through deep water."""
    slowest_kmh: Positive | None = None
    """With a timetable, the ship may slow down as far as this, so that it does not arrive early and
    wait."""
    profile: tuple[BayProfile, ...] = ()
    """Bays that differ from the rest."""
    blocked: tuple[tuple[int, int, int], ...] = ()
    """Cells that take no box, each as ISO `[bay, row, tier]`. Those at the bottom raise a stack's
    floor. One higher up is its ceiling."""
    closed: Annotated[tuple[ClosedCells, ...], Field(max_length=2000)] = ()
    """Whole bays, stacks or tiers that take no box."""
    deck: Annotated[tuple[DeckLine, ...], Field(max_length=2000)] = ()
    """Where the deck tiers begin."""
    weights: Annotated[tuple[Weight, ...], Field(max_length=MAX_LINES)] = ()
    """Stores, fuel and anything else that stays on board."""
    tanks: Annotated[tuple[Tank, ...], Field(max_length=MAX_TANKS)] = ()
    """The ballast tanks."""
    hull: Hull | None = None
    """The hull, from which draft, trim, list and GM are worked out."""
    strength: Strength | None = None
    """The tables for shear and bending."""
    heeling: Heeling | None = None
    """The figures for the heel from wind and in a turn."""
    engine: Engine | None = None
    """The engine, from which fuel is worked out."""

    @property
    def first_ballast(self) -> dict[str, float]:
        """What her tanks hold when the voyage begins."""
        return {tank.name: tank.ballast_t for tank in self.tanks if tank.ballast_t}

    def in_water(self, density: float) -> Self:
        """This ship, floating in water of a density."""
        if not self.hull or self.hull.water_density == density:
            return self
        return self.model_copy(update={"hull": self.hull.placed(water_density=density)})

    @cached_property
    def stacks(self) -> tuple[Stack, ...]:
        """Every stack, from bow to stern, and from port to starboard in each bay."""
        bays = [self._bay(index) for index in range(self.bays)]
        places_m = self._places_m([bay.bay_length for bay in bays])
        stacks: list[Stack] = []
        ahead_ft = 0
        for index, bay in enumerate(bays):
            stacks += bay._stacks_of_bay(index, ahead_ft, places_m[index])
            ahead_ft += bay.bay_length
        return tuple(stacks)

    @cached_property
    def stack_at(self) -> dict[tuple[int, int], Stack]:
        """The stack of an ISO bay and row; 20 ft and 40 ft bay numbers both work."""
        return {(bay, s.row): s for s in self.stacks for bay in (s.bay, *s.halves)}

    @cached_property
    def slots(self) -> dict[tuple[int, int, int], tuple[Stack, range]]:
        """For a size of box, an ISO bay and a row: the stack, and the tiers that it may take."""
        return {
            (size, bay, row): (stack, stack.tiers_for(size, bay))
            for (bay, row), stack in self.stack_at.items()
            for size in (20, 40)
        }

    @cached_property
    def teu(self) -> int:
        return sum(stack.teu for stack in self.stacks)

    def from_floor(self, slot: Slot) -> Slot:
        """A slot as people write it, with its level in place of its tier."""
        bay, row, tier = slot
        stack = self.stack_at.get((bay, row)) if self.deck else None
        return (bay, row, stack.numbering.level_of(tier)) if stack else slot

    def as_numbered(self, slot: Slot) -> Slot:
        """A stowed box's slot as people write it, such as (2, 1, 82) for (2, 1, 4)."""
        bay, row, level = slot
        stack = self.stack_at.get((bay, row)) if self.deck else None
        return (bay, row, stack.numbering.tier_at(level)) if stack else slot

    def _bay(self, index: int) -> Self:
        """This vessel with the figures of one bay in place of the general ones."""
        changes: dict[str, object] = {}
        for line in self.profile:
            if index + 1 in line.bays:
                changes |= line.model_dump(exclude={"bays", "x_m", "floor_z_m"}, exclude_none=True)
        return self.model_copy(update=changes)

    def _places_m(self, lengths_ft: list[int]) -> list[float]:
        """Each bay's middle. One with no place of its own lies close to the bay ahead."""
        total_ft, ends_ft = sum(lengths_ft), accumulate(lengths_ft)
        close_m = [
            (total_ft / 2 - end_ft + length_ft / 2) / 20 * BAY_PITCH_M
            for end_ft, length_ft in zip(ends_ft, lengths_ft, strict=True)
        ]
        middle_m = self.hull.cargo_x_m if self.hull else 0.0
        shifts_m = {
            (first := min(line.bays) - 1): line.x_m - middle_m - close_m[first]
            for line in self.profile
            if line.x_m is not None and line.bays
        }
        shift_m = shifts_m[min(shifts_m)] if shifts_m else 0.0
        return [x_m + (shift_m := shifts_m.get(at, shift_m)) for at, x_m in enumerate(close_m)]

    def _raised_m(self, index: int) -> float:
        floors_m = (line.floor_z_m for line in reversed(self.profile) if index + 1 in line.bays)
        floor_m = next((z_m for z_m in floors_m if z_m is not None), None)
        return floor_m - self.hull.floor_z_m if self.hull and floor_m is not None else 0.0

    def _stacks_of_bay(self, index: int, ahead_ft: int, x_m: float) -> Iterator[Stack]:
        number = ahead_ft // 10 + self.bay_length // 20
        numbers = range(ahead_ft // 10 + 1, (ahead_ft + self.bay_length) // 10)
        blocked = {(row, tier) for bay, row, tier in self.blocked if bay in numbers}
        for column in range(self.rows):
            row = _iso_row(column, self.rows)
            numbering = self._numbering(numbers, row)
            floor, tiers, steps = _free_space(
                [self._free_tiers(number, half, row, blocked, numbering) for half in numbers[::2]]
            )
            yield Stack(
                bay_index=index,
                column=column,
                bay=number,
                row=row,
                length=self.bay_length,
                floor=floor,
                tiers=tiers,
                limit_t=self.stack_limit_t or math.inf,
                height_m=self.stack_height_m or math.inf,
                plugs=2 * MAX_TIERS if self.plugs_per_stack is None else self.plugs_per_stack,
                side=half_of(column, self.rows),
                end=half_of(index, self.bays),
                x_m=x_m,
                y_m=(column - (self.rows - 1) / 2) * ROW_PITCH_M,
                steps=steps,
                hold=sum(bay <= index for bay in set(self.bulkheads)),
                room_for_45ft=self.room_for_45ft,
                barred_imdg=self.barred_imdg,
                numbering=numbering,
                raised_m=self._raised_m(index),
            )

    def _numbering(self, bays: range, row: int) -> Numbering:
        for line in reversed(self.deck):
            if row in (line.row or [row]) and any(bay in bays for bay in line.bay or bays):
                return Numbering(line.hold_top, line.first_tier, line.empty_tiers)
        return Numbering()

    def _free_tiers(
        self, bay: int, half: int, row: int, blocked: set[tuple[int, int]], numbering: Numbering
    ) -> range:
        """The usable tiers of one half of a stack, counted from 0."""
        levels = range(2, 2 * self.tiers + 1, 2)
        lines = [line for line in self.closed if line.covers(bay, half, row)]
        closed = {tier for line in lines for tier in line.tier}
        closed |= {tier for in_row, tier in blocked if in_row == row}
        is_open = all(line.tier for line in lines)
        return _first_free_run(
            [
                is_open
                and 0 < numbering.tier_at(level) <= LAST_TIER
                and closed.isdisjoint(_names_of(level, numbering))
                for level in levels
            ]
        )

    def _cell_names(self, stacks: Iterable[Stack]) -> set[int]:
        kinds = {(stack.bay_index, stack.numbering) for stack in stacks}
        return {
            name
            for index, numbering in kinds
            for level in range(2, 2 * self._bay(index).tiers + 1, 2)
            for name in (level, numbering.tier_at(level))
            if name > 0
        }

    def _unknown_cells(self) -> Iterator[str]:
        lines = [(f"closed {n}", c.bay, c.row, c.tier) for n, c in enumerate(self.closed, 1)]
        lines += [(f"deck {n}", d.bay, d.row, ()) for n, d in enumerate(self.deck, 1)]
        for name, bays, rows, tiers in lines:
            places = [(bay, row) for bay, row in self.stack_at if not bays or bay in bays]
            for key, named, known in (
                ("bay", bays, {bay for bay, _ in self.stack_at}),
                ("row", rows, {row for _, row in places}),
                ("tier", tiers, self._cell_names(self.stack_at[place] for place in places)),
            ):
                for unknown in sorted(set(named) - known):
                    yield (
                        f"{name}: there is no {key} {unknown}; give its ISO number, "
                        f"from {min(known)} to {max(known)}"
                    )

    @model_validator(mode="after")
    def _is_one_ship(self) -> Self:
        if self.trim_window_t and self.trim_window_t[0] > self.trim_window_t[1]:
            raise ValueError("trim_window_t is the wrong way round; write [lowest, highest]")
        for bay in (bay for line in self.profile for bay in line.bays if bay > self.bays):
            raise ValueError(f"profile names bay {bay}; count from 1 to {self.bays}")
        for bay in (bay for bay in self.bulkheads if bay >= self.bays):
            raise ValueError(
                f"bulkheads: no bay lies aft of bay {bay}; name the bay ahead of each bulkhead, "
                "counting from 1 at the bow"
            )
        for bay, row, tier in self.blocked:
            stack = self.stack_at.get((bay, row))
            if not stack or tier not in self._cell_names([stack]):
                raise ValueError(
                    f"blocked cell {[bay, row, tier]} is not on this ship; "
                    "give the ISO bay, row and tier, such as [2, 1, 2]"
                )
        for fault in self._unknown_cells():
            raise ValueError(fault)
        if not self.teu:
            raise ValueError("every cell is blocked; leave at least one free")
        return self

    @field_validator("hull")
    @classmethod
    def _carrying_her_weights(cls, hull: Hull | None, info: ValidationInfo) -> Hull | None:
        weights = info.data.get("weights", ())
        return hull and hull.placed(fixed_t=sum(weight.weight_t for weight in weights))

    @model_validator(mode="after")
    def _agrees_with_her_booklet(self) -> Self:
        given = [key for key in ("weights", "tanks", "strength", "heeling") if getattr(self, key)]
        given += ["profile"] * any(line.floor_z_m is not None for line in self.profile)
        if given and not self.hull:
            raise ValueError(f"{given[0]}: counts only with a hull; add [vessel.hull]")
        names = [tank.name for tank in self.tanks]
        for name in (name for name in names if names.count(name) > 1):
            raise ValueError(f"tanks: two are called {name!r}; give each its own name")
        for ahead, astern in pairwise({s.bay_index: s for s in self.stacks}.values()):
            if ahead.x_m - astern.x_m < (ahead.length + astern.length) / 40 * _SHORTEST_BAY_M:
                raise ValueError(
                    f"profile, x_m: bay {astern.bay_index + 1} does not lie clear aft of bay "
                    f"{ahead.bay_index + 1}; give each bay's middle, forward of midships"
                )
        if self.hull and self.strength:
            self.strength.must_fit(self.hull.lightship_t, self.hull.lightship_x_m)
        return self

    @model_validator(mode="after")
    def _has_the_power(self) -> Self:
        if not self.engine:
            return self
        needed_kw = self.engine.power_kw_at(self.speed_kmh, self.speed_kmh)
        installed_kw = self.engine.installed_kw
        if needed_kw > installed_kw * (1 + 1e-9):
            top_kmh = math.floor(10 * self.speed_kmh * math.cbrt(installed_kw / needed_kw)) / 10
            assumed = "" if self.engine.max_power_kw else " (assumed)"
            raise ValueError(
                f"speed_kmh: {self.speed_kmh:g} takes {needed_kw:,.0f} kW, and the engine has "
                f"{installed_kw:,.0f}{assumed}; give at most {top_kmh:g}, or raise "
                "engine.max_power_kw"
            )
        return self


def tiers_of(stacks: Iterable[Stack]) -> list[int]:
    """The tiers that a drawing of these stacks has, from the lowest."""
    tops = {(stack.numbering, 2 * (stack.floor + stack.tiers)) for stack in stacks}
    tiers = {numbering.tier_at(level) for numbering, top in tops for level in range(2, top + 1, 2)}
    return sorted(tier for tier in tiers if tier > 0)


def _names_of(level: int, numbering: Numbering) -> set[int]:
    """What `closed` and `blocked` may call a cell. One on deck also answers to its level."""
    return {numbering.tier_at(level), *([level] if level >= numbering.deck_level else [])}


def half_of(index: int, count: int) -> int:
    """-1 in the first half, +1 in the second, and 0 for the middle one of an odd count."""
    offset = 2 * index - (count - 1)
    return 0 if offset == 0 else int(math.copysign(1, offset))


def _iso_row(column: int, rows: int) -> int:
    outward = (abs(2 * column - (rows - 1)) + 1) // 2
    return 2 * outward - (half_of(column, rows) > 0)


def _first_free_run(free: list[bool]) -> range:
    """The lowest unbroken run of free cells. A blocked cell closes all above that run."""
    start = [*free, True].index(True)
    return range(start, start + [*free[start:], False].index(False))


def _free_space(halves: list[range]) -> tuple[int, int, tuple[int, int]]:
    """A stack's floor, tiers and steps. Its halves have their own floors, but one ceiling."""
    usable = [half for half in halves if half] or halves
    floor = min(half.start for half in usable)
    tiers = min(half.stop for half in usable) - floor
    fore, aft = (min(half.start - floor, tiers) for half in (halves[0], halves[-1]))
    return floor, tiers, (fore, aft)
