"""The model's variables, each hinted with its value in the search's plan."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from voyagesim.planning.voyage.mip.window import Kind, Trip, Window
from voyagesim.planning.voyage.search.state import BOTH, NEVER, State


class Variables:
    def __init__(self, model: CpModel, state: State, window: Window) -> None:
        self._model, self._window = model, window
        self.legs = range(1, len(state.legs))
        self.count: dict[int, dict[Kind, IntVar]] = {}  # boxes of a kind in a stack
        self.uses: dict[int, dict[Trip, IntVar]] = {}  # the stack has such a box
        self.pairs: dict[tuple[int, int], IntVar] = {}  # of 20 ft boxes, by stack and leg
        self.odd: dict[tuple[int, int], IntVar] = {}  # one is left over
        self.holds: dict[tuple[range, int], dict[int, IntVar]] = {}  # by unit, leg, destination
        self.mixed: dict[tuple[range, int], IntVar] = {}  # destinations beyond the first
        for unit in window.units:
            for stack in unit:
                self._add_stack(stack, state.stacks[stack])
            for leg in self.legs:
                self._add_unit(unit, leg, state.rules[0]["mixing"] != NEVER)

    def total(self, stack: int, leg: int, amount: Callable[[Kind], int]) -> LinearExpr:
        """The sum of an amount over a stack's boxes on one leg."""
        riding = [(x, amount(kind)) for kind, x in self.count[stack].items() if kind.rides(leg)]
        return LinearExpr.weighted_sum([x for x, _ in riding], [each for _, each in riding])

    def _new(self, low: int, high: int, hint: int) -> IntVar:
        variable = self._model.new_int_var(low, high, "")
        self._model.add_hint(variable, hint)
        return variable

    def _add_stack(self, index: int, stack: Any) -> None:
        held, teu = self._window.held[index], int(stack["teu"])
        counts = {kind: self._new(n, n, n) for kind, n in held.items() if not kind.origin}
        for kind, boxes in self._window.free.items():
            if kind.teu == 1 or stack["halves"] == BOTH:
                counts[kind] = self._new(0, min(len(boxes), teu // kind.teu), held[kind])
        self.count[index] = counts
        present = {kind.trip for kind in held}
        trips = dict.fromkeys(kind.trip for kind in counts)
        self.uses[index] = {trip: self._new(0, 1, int(trip in present)) for trip in trips}
        for leg in sorted({trip.origin for trip in trips if trip.teu == 2} - {0}):
            pairs, odd = divmod(_twenties(held, leg), 2)
            self.pairs[index, leg] = self._new(0, teu // 2, pairs)
            self.odd[index, leg] = self._new(0, 1, odd)

    def _add_unit(self, unit: range, leg: int, may_mix: bool) -> None:
        present = {k.end for stack in unit for k in self._window.held[stack] if k.rides(leg)}
        possible = sorted({k.end for stack in unit for k in self.count[stack] if k.rides(leg)})
        self.holds[unit, leg] = {end: self._new(0, 1, int(end in present)) for end in possible}
        mixed = max(0, len(present) - 1)
        self.mixed[unit, leg] = self._new(0, len(possible) if may_mix else mixed, mixed)


def _twenties(held: Counter[Kind], leg: int) -> int:
    return sum(count for kind, count in held.items() if kind.teu == 1 and kind.rides(leg))
