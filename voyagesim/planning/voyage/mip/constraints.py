"""The rules of a stow, one method each.

Where the search's plan already breaks a limit, the model may go as far and no further, so that
the hint is always feasible.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import combinations

from ortools.sat.python.cp_model import CpModel, LinearExpr

from voyagesim.planning.voyage.mip.variables import Variables
from voyagesim.planning.voyage.mip.window import Kind, Window, clash
from voyagesim.planning.voyage.search.state import BOTH, NO_LIMIT, State


class Constraints:
    def __init__(self, model: CpModel, state: State, window: Window, variables: Variables) -> None:
        self._model, self._state, self._window, self._v = model, state, window, variables
        self._grams = {
            (stack, leg): variables.total(stack, leg, lambda kind: kind.grams)
            for stack in window.held
            for leg in variables.legs
        }

    def add_all(self) -> None:
        self._no_more_than_offered()
        for unit in self._window.units:
            self._destinations_are_counted(unit)
        for stack in self._window.held:
            self._capacity(stack)
            self._nothing_blocks(stack)
            self._forties_stand_level(stack)
        for leg in self._v.legs:
            self._heel(leg)
            self._trim(leg)
            if self._state.rules[0]["has_hull"]:
                self._floats_no_worse(leg)

    def _no_more_than_offered(self) -> None:
        for kind, boxes in self._window.free.items():
            loaded = [counts[kind] for counts in self._v.count.values() if kind in counts]
            self._model.add(LinearExpr.sum(loaded) <= len(boxes))

    def _destinations_are_counted(self, unit: range) -> None:
        for leg in self._v.legs:
            holds = self._v.holds[unit, leg]
            self._model.add(LinearExpr.sum(list(holds.values())) <= 1 + self._v.mixed[unit, leg])
            for stack in unit:
                teu = defaultdict(list)
                for kind, count in self._v.count[stack].items():
                    if kind.rides(leg):
                        teu[kind.end].append(kind.teu * count)
                room = int(self._state.stacks[stack]["teu"])
                for end, terms in teu.items():
                    self._model.add(LinearExpr.sum(terms) <= room * holds[end])

    def _capacity(self, index: int) -> None:
        stack, held = self._state.stacks[index], self._window.held[index]
        halves = 2 if stack["halves"] == BOTH else 1
        limits: list[tuple[Callable[[Kind], int], int]] = [
            (lambda kind: kind.teu, stack["teu"]),
            (lambda kind: kind.grams, stack["max_grams"]),
            (lambda kind: kind.reefer, stack["plugs"]),
            (lambda kind: kind.teu * kind.mm, halves * stack["max_mm"]),
        ]
        kinds = self._v.count[index]
        for amount, limit in limits:
            if max(map(amount, kinds), default=0) * int(stack["teu"]) < limit:
                continue  # no load could reach it
            for leg in sorted({kind.origin for kind in kinds} - {0}):
                now = sum(amount(kind) * count for kind, count in held.items() if kind.rides(leg))
                self._model.add(self._v.total(index, leg, amount) <= max(int(limit), now))

    def _nothing_blocks(self, stack: int) -> None:
        uses, room = self._v.uses[stack], int(self._state.stacks[stack]["teu"])
        counts = defaultdict(list)
        for kind, count in self._v.count[stack].items():
            counts[kind.trip].append(count)
        for trip, used in uses.items():
            self._model.add(LinearExpr.sum(counts[trip]) <= room // trip.teu * used)
        for one, other in combinations(uses, 2):
            if clash(one, other):
                self._model.add_at_most_one([uses[one], uses[other]])

    def _forties_stand_level(self, stack: int) -> None:
        for leg in self._v.legs:
            if (stack, leg) in self._v.pairs:
                odd = self._v.odd[stack, leg]
                twenties = self._v.total(stack, leg, lambda kind: kind.teu % 2)
                self._model.add(twenties == 2 * self._v.pairs[stack, leg] + odd)
                for trip, used in self._v.uses[stack].items():
                    if (trip.origin, trip.teu) == (leg, 2):
                        self._model.add_at_most_one([used, odd])

    def _heel(self, leg: int) -> None:
        limit = int(self._state.rules[0]["max_heel"])
        levers: dict[int, dict[int, int]] = defaultdict(dict)
        for stack in self._window.held:
            levers[self._state.stacks[stack]["bay"]][stack] = self._state.stacks[stack]["side"]
        for bay, sides in levers.items():
            self._keep(leg, sides, self._state.heel[leg, bay, 0], -limit, limit)

    def _trim(self, leg: int) -> None:
        rules = self._state.rules[0]
        ends = {stack: self._state.stacks[stack]["end"] for stack in self._window.held}
        self._keep(leg, ends, self._state.legs[leg]["trim"], rules["min_trim"], rules["max_trim"])

    def _floats_no_worse(self, leg: int) -> None:
        """Hydrostatics are not linear. Stay near the present plan; the search checks the answer."""
        cargo, hull = self._state.legs[leg], self._state.rules[0]
        stacks = {stack: self._state.stacks[stack] for stack in self._window.held}
        self._keep(leg, dict.fromkeys(stacks, 1), cargo["grams"], 0, cargo["max_grams"])
        lightship = hull["lightship_t"] * hull["lightship_x_m"] * 1e6
        for arm, moment in ("x_m", cargo["x_moment"] + lightship), ("y_m", cargo["y_moment"]):
            arms_dm = {index: round(10 * stack[arm]) for index, stack in stacks.items()}
            now = round(10 * moment)
            self._keep(leg, arms_dm, now, -abs(now), abs(now))

    def _keep(self, leg: int, levers: Mapping[int, int], now: int, low: int, high: int) -> None:
        """Hold a weighted sum of the stacks' weights, now at `now` for the ship, within limits."""
        if high >= NO_LIMIT:
            return
        piles = self._state.piles[:, leg]["grams"]
        others = now - sum(int(lever) * int(piles[stack]) for stack, lever in levers.items())
        weights = [self._grams[stack, leg] for stack in levers]
        total = LinearExpr.weighted_sum(weights, [int(lever) for lever in levers.values()])
        self._model.add_linear_constraint(
            total, int(min(low, now) - others), int(max(high, now) - others)
        )
