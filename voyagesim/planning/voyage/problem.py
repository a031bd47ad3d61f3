"""One call's planning problem, as plain data.

Calls and legs are counted from the call in hand, which is call 1. Leg n leaves call n, so leg 0
is the arrival condition, and a box rides the legs from its origin up to its destination.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from operator import attrgetter
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.facts import kind_of
from voyagesim.model.cargo.hazards import is_barred
from voyagesim.model.decision import Leg, Situation
from voyagesim.model.settings import Aim, Mixing, PlannerSettings
from voyagesim.model.ship.vessel import Vessel
from voyagesim.planning.common.flows import Flows
from voyagesim.planning.common.granularity import Level, level_with, levels
from voyagesim.planning.voyage.settings import MAX_LEGS, ROOMY, USUAL_CRANES
from voyagesim.planning.voyage.worth import (
    loses_money,
    seeks_money,
    worth_by_money,
    worth_by_waiting,
)

Figures = TypeVar("Figures")
Counts = NDArray[np.int64]  # boxes of each consignment
ON_BOARD, ON_QUAY = 0, 1  # as origins; later ones are forecast

_MAST_ALLOWANCE_M = 0.001


@dataclass(frozen=True, slots=True)
class Consignment:
    """Boxes that are alike in all but their numbers."""

    box: Box  # any one of them
    count: int
    origin: int
    destination: int
    actual: tuple[Box, ...]  # empty for a forecast
    worth: int = 0  # of each


@dataclass(frozen=True)
class Problem:
    """One call's problem. Its boxes are numbered through `consignments`, in stacking order."""

    situation: Situation
    mixing: Mixing
    aim: Aim
    level: Level  # the units in which occupancy and mixing are counted
    is_level_forced: bool  # blocks are then cut at that level too
    legs: tuple[Leg, ...]  # from leg 1
    consignments: tuple[Consignment, ...]
    offered_teu: int  # with what is on board, and what was not worth planning
    seeks_money: bool = False  # or else the longest waiting go first
    offer_bound: int = 0  # on the worth of all that is on offer, if `consignments` is a shortlist

    @property
    def vessel(self) -> Vessel:
        return self.situation.vessel

    @cached_property
    def flows(self) -> Flows[int]:
        """The O-D graph. Each arc holds the indices of its consignments."""
        return Flows(
            ((each.origin, each.destination), index) for index, each in enumerate(self.consignments)
        )

    @cached_property
    def table(self) -> NDArray[np.void]:
        """The consignments' main figures, for sums."""
        whole = "count", "origin", "destination", "worth", "teu", "reefer", "empty", "high_cube"
        columns = [*((name, "i8") for name in whole), ("weight_t", "f8")]
        own, of_box = attrgetter(*whole[:4]), attrgetter(*whole[4:], "weight_t")
        return np.array([own(each) + of_box(each.box) for each in self.consignments], columns)

    @cached_property
    def consignment_of(self) -> NDArray[np.int64]:
        """The index of each box's consignment."""
        return np.repeat(np.arange(len(self.consignments)), self.table["count"])

    @cached_property
    def boxes(self) -> list[Box]:
        """Every box. A forecast one appears as its pattern."""
        return [box for c in self.consignments for box in c.actual or (c.box,) * c.count]

    @cached_property
    def cranes(self) -> list[int]:
        """The cranes at each call, from call 1."""
        calls = len(self.legs) + 1
        return [*self.situation.cranes, *[USUAL_CRANES] * calls][:calls]

    @cached_property
    def stack_index(self) -> dict[tuple[int, int], int]:
        """Each stack's index in Vessel.stacks, by ISO bay and row."""
        return _stack_index(self.vessel)

    @cached_property
    def arrival_stacks(self) -> set[tuple[int, int]]:
        """Each stack's index with each destination that it holds on arrival."""
        passed, index = self.situation.call - 1, self.stack_index
        return {(index[s.bay, s.row], s.box.destination - passed) for s in self.situation.arrival}

    def counts_of(self, chosen: NDArray[np.bool_]) -> Counts:
        return np.bincount(self.consignment_of[chosen], minlength=len(self.consignments))

    def first_boxes(self, counts: Counts, preferred: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Pick so many boxes of each consignment, taking the preferred ones first."""
        owner, whole = self.consignment_of, self.table["count"]
        chosen = np.zeros(len(owner), np.bool_)
        rank = np.arange(len(owner)) - (np.cumsum(whole) - whole)[owner]
        chosen[np.lexsort((~preferred, owner))] = rank < counts[owner]
        return chosen

    def cargo_room_t(self, leg: Leg) -> float:
        """Give the tonnes that draft and deadweight allow on a leg, at level keel."""
        hull = self.vessel.hull
        return max(0.0, hull.most_cargo_t(leg.max_draft_m)) if hull else np.inf


def once_a_ship(work_out: Callable[[Vessel], Figures]) -> Callable[[Vessel], Figures]:
    """Remember the last ship's figures. It goes by identity, since comparing ships is slow."""
    last: list[tuple[Vessel, Figures]] = []

    @wraps(work_out)
    def remembered(vessel: Vessel) -> Figures:
        for known, figures in last[:]:
            if known is vessel:
                return figures
        figures = work_out(vessel)
        last[:] = [(vessel, figures)]
        return figures

    return remembered


@once_a_ship
def _stack_index(vessel: Vessel) -> dict[tuple[int, int], int]:
    stacks = enumerate(vessel.stacks)
    return {(bay, s.row): index for index, s in stacks for bay in (s.bay, *s.halves)}


@once_a_ship
def exposure_of(vessel: Vessel) -> list[int]:
    """Count for each stack how open it is to wind and water: in the bow bay, or an outer row."""
    rows = Counter(stack.bay_index for stack in vessel.stacks)
    return [(s.bay_index == 0) + (s.column in (0, rows[s.bay_index] - 1)) for s in vessel.stacks]


def problem_of(situation: Situation, settings: PlannerSettings, with_forecast: bool) -> Problem:
    vessel, call = situation.vessel, situation.call
    legs = situation.legs[:MAX_LEGS]
    on_board = list(_grouped((stowed.box for stowed in situation.arrival), ON_BOARD, call))
    offered = list(_grouped(situation.quay, ON_QUAY, call))
    offered += (
        Consignment(box, count, box.origin - call + 1, box.destination - call + 1, ())
        for box, count in map(attrgetter("box", "count"), situation.forecast)
        if with_forecast and count and box.destination <= call + len(legs)
    )
    allowed = [each for each in offered if not barring_lock(each.box, situation)]
    if for_money := seeks_money(situation, settings):
        allowed = [each for each in allowed if not loses_money(each.box, situation)]
        full = _fullness(vessel, legs, [*on_board, *allowed])
        fullest = [max(full[each.origin : each.destination], default=0) for each in allowed]
        worths = worth_by_money([each.box for each in allowed], fullest, situation)
    else:
        worths = worth_by_waiting([each.box for each in allowed])
    planned = [
        Consignment(each.box, each.count, each.origin, each.destination, each.actual, worth)
        for each, worth in zip(allowed, worths, strict=True)
    ]
    forced = settings.granularity
    return Problem(
        situation,
        settings.mixing,
        settings.aim or ("seaworthy" if vessel.hull else "occupancy"),
        level_with(vessel, forced) if forced else levels(vessel)[-1],
        bool(forced),
        tuple(_passable(vessel, leg, n, [*on_board, *planned]) for n, leg in enumerate(legs, 1)),
        tuple(sorted([*on_board, *planned], key=_stacking_order)),
        sum(each.count * each.box.teu for each in [*on_board, *offered]),
        for_money,
    )


def prices_matter(situation: Situation, settings: PlannerSettings) -> bool:
    """Say whether money may decide which boxes go: if room is short, or some box does not pay."""
    if not seeks_money(situation, settings):
        return False
    problem = problem_of(situation, settings, with_forecast=True)
    planned_teu = sum(each.count * each.box.teu for each in problem.consignments)
    full = _fullness(problem.vessel, problem.legs, problem.consignments)
    return max(full) > ROOMY or planned_teu < problem.offered_teu


def _fullness(vessel: Vessel, legs: Sequence[Leg], cargo: Iterable[Consignment]) -> list[float]:
    """Give the share of her slots, tonnes or plugs that all this cargo needs, by leg from 0."""
    needs, hull = np.zeros((len(legs) + 1, 3)), vessel.hull
    for each in cargo:
        one = each.box.teu, each.box.weight_t, each.box.reefer
        needs[max(each.origin, 1) : each.destination] += np.multiply(each.count, one)
    plugs = sum(stack.plugs for stack in vessel.stacks)
    rooms_t = [np.inf, *(hull.most_cargo_t(leg.max_draft_m) if hull else np.inf for leg in legs)]
    room = np.maximum([(vessel.teu, room_t, plugs) for room_t in rooms_t], 1)
    full: list[float] = (needs / room).max(axis=1).tolist()
    return full


def _passable(vessel: Vessel, leg: Leg, number: int, cargo: list[Consignment]) -> Leg:
    """Drop the limit of a bridge that no cargo or ballast can sink the mast under.

    The checker reports it. Otherwise the plan would run aground to be a little less too high.
    """
    hull = vessel.hull
    if not hull or leg.max_air_draft_m == np.inf:
        return leg
    most_t = sum(c.count * c.box.weight_t for c in cargo if c.origin <= number < c.destination)
    most_t = min(most_t, hull.deadweight_t or most_t) + sum(t.capacity_t for t in vessel.tanks)
    most_t = min(hull.empty_t + most_t, hull.table_range_t[1])
    sunk_m = min(hull.draft_m(most_t), leg.max_draft_m, hull.load_line_m)
    if hull.highest_z_m - sunk_m <= leg.max_air_draft_m:
        return leg
    light_m = hull.highest_z_m - hull.draft_with_m(0)
    return replace(leg, max_air_draft_m=light_m + _MAST_ALLOWANCE_M)


def barring_lock(box: Box, situation: Situation) -> str | None:
    """Name a lock on the box's way that bars its class, if there is one."""
    if not box.imdg:
        return None
    trip = situation.legs[max(0, box.origin - situation.call) : box.destination - situation.call]
    bans = (ban for leg in trip for ban in leg.barred_imdg)
    return next((lock for imdg, lock in bans if is_barred(box.hazards, [imdg])), None)


def _grouped(boxes: Iterable[Box], origin: int, call: int) -> Iterator[Consignment]:
    alike = defaultdict(list)
    for box in boxes:
        alike[kind_of(box)].append(box)
    for group in alike.values():
        destination = group[0].destination - call + 1
        yield Consignment(group[0], len(group), origin, destination, tuple(group))


def _stacking_order(each: Consignment) -> tuple[float, ...]:
    """Put 20 ft first and what bears nothing last; then far, laden, harmless and heavy first."""
    box = each.box
    return (
        *(box.size, box.bears_nothing, -each.destination, each.origin),
        *(box.empty, bool(box.imdg), -box.weight_t, box.high_cube, box.reefer),
    )
