"""Plan a sailing once for all the options that meet it alike.

Options that differ only in their fleet or their speed mostly load the same boxes under the same
limits. Each sailing therefore gets a new policy with the season's seed, and counts its calls from
0. Its stows then depend on nothing but what it has been told, so they can be remembered, and what
happens to be remembered changes no result. It is not told the hour, nor the prices while all the
cargo fits and pays, since those differ from option to option.
"""

import hashlib
import math
from array import array
from dataclasses import fields, replace
from typing import NamedTuple

from voyagesim.checks.ballast import plain_ballast
from voyagesim.model.cargo.box import Box, Lot
from voyagesim.model.cargo.facts import all_but
from voyagesim.model.cargo.stow import Rolled, Stowed
from voyagesim.model.decision import Decision, Policy, PolicyFactory, Situation
from voyagesim.model.scenario import Scenario
from voyagesim.model.settings import PlannerSettings
from voyagesim.model.ship.booklet import Ballast

_SEAGOING = {"speed_kmh", "slowest_kmh", "engine"}  # what no stow depends on
_WITH_BOXES = "arrival", "quay", "forecast", "waiting_since_h"
_traits = all_but("origin", "destination")


class _Answer(NamedTuple):
    """A decision, with each box as its place among those on board and on the quay."""

    stow: "array[int]"  # four numbers for each box: its place, bay, row and tier
    rolled: tuple[tuple[int, str], ...]
    ballast: Ballast


Memory = dict[bytes, _Answer]


class SharedStows:
    """One ship's policy. It reuses a remembered stow, or else asks the planner."""

    def __init__(self, scenario: Scenario, make: PolicyFactory, seed: int, memory: Memory) -> None:
        self._make, self._settings, self._seed = make, scenario.planner, seed
        self._memory, self._calls_a_sailing = memory, len(scenario.loop)
        self._ends_empty = all(end <= len(scenario.loop) for _, end in scenario.arcs)
        self._first_call: int | None = None  # of this sailing, as are the next three
        self._story = hashlib.blake2b()
        self._untold: list[Situation] = []
        self._policy: Policy | None = None

    def decide(self, situation: Situation) -> Decision:
        if self._first_call is None or situation.call >= self._first_call + self._calls_a_sailing:
            self._begin_sailing(situation)
        first_call = self._first_call or 0
        if self._ends_empty:  # so the next sailing has no bearing on this one
            situation = _up_to(situation, first_call + self._calls_a_sailing)
        situation = _with_binding_depths(situation)
        situation = _with_prices_that_matter(situation, self._settings)
        self._story.update(_described(situation, first_call).encode())
        self._untold.append(situation)
        boxes = [*(stowed.box for stowed in situation.arrival), *situation.quay]
        key = self._story.digest()
        if key not in self._memory:
            self._memory[key] = _answer(self._plan(first_call), boxes)
        answer = self._memory[key]
        slots = (answer.stow[n : n + 4] for n in range(0, len(answer.stow), 4))
        return Decision(
            tuple(Stowed(boxes[place], bay, row, tier) for place, bay, row, tier in slots),
            tuple(Rolled(boxes[place], reason) for place, reason in answer.rolled),
            ballast=answer.ballast,
        )

    def _begin_sailing(self, situation: Situation) -> None:
        hull = situation.vessel.hull
        ship = situation.vessel.model_dump_json(exclude=_SEAGOING), hull and hull.water_density
        self._story = hashlib.blake2b(repr((self._make, self._settings, self._seed, ship)).encode())
        self._first_call, self._untold, self._policy = situation.call, [], None

    def _plan(self, first_call: int) -> Decision:
        """Ask the policy for this call, after the calls that it missed, since it builds on them."""
        policy = self._policy = self._policy or self._make(self._settings, self._seed)
        *_, decision = [policy.decide(_counted_from(each, first_call)) for each in self._untold]
        self._untold = []
        return decision


def _up_to(situation: Situation, last_call: int) -> Situation:
    legs = last_call - situation.call
    return replace(
        situation,
        forecast=tuple(lot for lot in situation.forecast if lot.box.origin < last_call),
        legs=situation.legs[:legs],
        cranes=situation.cranes[: legs + 1],
        ports=situation.ports[: legs + 1],
        prices=situation.prices and situation.prices.up_to(legs),
    )


def _with_binding_depths(situation: Situation) -> Situation:
    """Drop the draft limits that are deeper than her load line, so that more legs are alike."""
    deepest_m = situation.vessel.hull.load_line_m if situation.vessel.hull else 0
    legs = (
        leg if leg.max_draft_m < deepest_m else replace(leg, max_draft_m=math.inf, shallowest="")
        for leg in situation.legs
    )
    return replace(situation, legs=tuple(legs))


def _with_prices_that_matter(situation: Situation, settings: PlannerSettings) -> Situation:
    """Drop the clock, and all of the prices that cannot decide which boxes go."""
    from voyagesim.planning.voyage.problem import prices_matter  # only a worker plans

    prices, now_h, timeless = (
        situation.prices,
        situation.now_h,
        replace(situation, now_h=0, waiting_since_h={}),
    )
    if not (prices and prices_matter(situation, settings)):
        return replace(timeless, prices=None)
    farthest_days = prices.patience_days if prices.costs.per_waiting_day else 0
    days = zip(prices.days_left, prices.next_ship_days, strict=True)
    days_left = (
        min(left, max(farthest_days, 0 if ship == math.inf else ship)) for left, ship in days
    )
    since_h = situation.waiting_since_h if prices.patience_days < math.inf else {}
    return replace(
        timeless,
        prices=replace(prices, days_left=tuple(days_left)),
        waiting_since_h={name: round(hour - now_h) for name, hour in since_h.items()},
    )


def _trip(box: Box, first_call: int) -> tuple[int, int]:
    return max(box.origin - first_call, -1), box.destination - first_call


def _described(situation: Situation, first_call: int) -> str:
    """The whole situation except the ship, as text for the memory's key."""
    rest = (f.name for f in fields(situation) if f.name not in ("vessel", "call", *_WITH_BOXES))
    return repr(
        (
            [(_traits(box), _trip(box, first_call), slot) for box, *slot in situation.arrival],
            [(_traits(box), _trip(box, first_call)) for box in situation.quay],
            [
                (_traits(lot.box), _trip(lot.box, first_call), lot.count)
                for lot in situation.forecast
            ],
            [situation.waiting_since_h.get(box.id) for box in situation.quay],
            [getattr(situation, name) for name in rest],
        )
    )


def _counted_from(situation: Situation, first_call: int) -> Situation:
    def moved(box: Box) -> Box:
        origin, destination = _trip(box, first_call)
        return replace(box, origin=origin, destination=destination)

    return replace(
        situation,
        call=situation.call - first_call,
        arrival=tuple(Stowed(moved(box), *slot) for box, *slot in situation.arrival),
        quay=tuple(map(moved, situation.quay)),
        forecast=tuple(Lot(moved(lot.box), lot.count) for lot in situation.forecast),
    )


def _answer(decision: Decision, boxes: list[Box]) -> _Answer:
    place = {box.id: number for number, box in enumerate(boxes)}
    return _Answer(
        array("i", (n for box, *slot in decision.stow for n in (place[box.id], *slot))),
        tuple((place[box.id], reason) for box, reason in decision.rolled),
        plain_ballast(decision.ballast),
    )
