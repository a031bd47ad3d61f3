"""What the solvers answer, as plain data: what to carry, where roughly, and the plan in slots."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from voyagesim.model.cargo.stow import Stow
from voyagesim.model.ship.booklet import Ballast
from voyagesim.planning.voyage.problem import Counts, Problem

ASHORE = -1

MipStatus = Literal["optimal", "budget spent", "infeasible"]


@dataclass(frozen=True)
class Selection:
    """The boxes to carry, with all that are on board."""

    counts: Counts
    bound: int  # no plan carries more worth, if the forecast comes true
    status: MipStatus
    is_hedged: bool = False  # sampled futures overruled the forecast


@dataclass(frozen=True)
class Blocks:
    """The ports that each stack is given to, and where each box that had no place should start."""

    given: NDArray[np.bool_]  # by stack, leg and destination; all, on legs not planned yet
    homes: NDArray[np.int64]  # by box: its first stack, and one past its last

    @classmethod
    def around(
        cls,
        problem: Problem,
        given: NDArray[np.bool_],
        boxes: ArrayLike = (),
        units: ArrayLike = (),
        firsts: ArrayLike = (),
    ) -> "Blocks":
        """Make blocks in which `boxes` start in `units`, whose first stacks are `firsts`."""
        edges = np.append(firsts, len(given)).astype(np.int64)
        spans = np.array([*pairwise(edges), (0, len(given))])  # the last is for ASHORE
        homes = np.tile(spans[-1], (len(problem.consignment_of), 1))
        homes[np.asarray(boxes, np.int64)] = spans[np.asarray(units, np.int64)]
        return cls(given, homes)

    def admits(self, problem: Problem, layout: "Layout") -> NDArray[np.bool_]:
        """Say of each box whether it stands in its port's blocks on every leg of a layout."""
        ports = problem.table["destination"][problem.consignment_of, None]
        is_in = self.given[layout.stack[:, 1:], np.arange(1, layout.stack.shape[1]), ports]
        return np.asarray(
            (is_in | (layout.stack[:, 1:] == ASHORE)).all(axis=1) | (layout.stack[:, 0] != ASHORE)
        )


@dataclass(frozen=True)
class Layout:
    """Where each box stands. Both arrays go by box and leg."""

    stack: NDArray[np.int32]  # an index into Vessel.stacks, or ASHORE
    put_down: NDArray[np.bool_]  # a crane sets it there at the call before this leg

    @classmethod
    def empty(cls, problem: Problem) -> "Layout":
        shape = len(problem.consignment_of), len(problem.legs) + 1
        return cls(np.full(shape, ASHORE, np.int32), np.zeros(shape, np.bool_))

    @cached_property
    def carried(self) -> NDArray[np.bool_]:
        return np.asarray((self.stack != ASHORE).any(axis=1))

    def only(self, boxes: NDArray[np.bool_]) -> "Layout":
        stack = np.where(boxes[:, None], self.stack, np.int32(ASHORE))
        return Layout(stack, self.put_down & boxes[:, None])

    def loading(self, problem: Problem, wishes: Iterable["Wish"]) -> "Layout":
        """Load some boxes in the stacks of their wishes, unless they are there already."""
        stack, put_down = self.stack.copy(), self.put_down.copy()
        for box, bay, row, _ in wishes:
            each = problem.consignments[problem.consignment_of[box]]
            if stack[box, each.origin] != (index := problem.stack_index[bay, row]):
                stack[box], put_down[box] = ASHORE, False
                stack[box, each.origin : each.destination] = index
                put_down[box, each.origin] = True
        return Layout(stack, put_down)


def halves_of(bay: int) -> tuple[int, ...]:
    """The 20 ft bays that a box in an ISO bay takes."""
    return (bay,) if bay % 2 else (bay - 1, bay + 1)


class Wish(NamedTuple):
    """The slot that a box should have: its pin, one beneath a pin, or that of an earlier plan."""

    box: int
    bay: int
    row: int
    tier: int


class Afloat(NamedTuple):
    """How a plan floats her on one leg."""

    ballast_t: float
    fore_draft_m: float
    trim_m: float  # by the stern
    spare_t: Mapping[str, float]  # by limit: roughly, the cargo that could still tell against it


@dataclass(frozen=True)
class Plan:
    """Every box in a slot on every leg. Only `stow`, this call's departure, is carried out."""

    problem: Problem
    blocks: Blocks | None
    layout: Layout
    stow: Stow
    breaks_limits: bool  # now or later
    restows: int
    mixed: int  # destinations beyond the first, over units and legs
    occupied: int  # destinations, over units and legs
    ballast: Ballast  # on this departure
    afloat: tuple[Afloat, ...]  # from leg 1; none if she has no table, tank or booklet's limit

    @cached_property
    def counts(self) -> Counts:
        return self.problem.counts_of(self.layout.carried)

    @property
    def last_loading_call(self) -> int:
        """The last call at which it loads, as an index into the record's calls."""
        return self.problem.situation.call + int(self.problem.table["origin"].max(initial=1)) - 1
