"""What to carry: a MIP over the whole ship and every leg, made from the O-D graph's arcs.

    maximise    the worth of x[c], the boxes carried of each class c
    subject to  on each leg, every limit of limits.py over the classes of its active arcs
                no two classes together that the ship cannot segregate

Where bookings may stray, today's classes are the first stage and sampled futures the second.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.common.program import Columns, Program, Values
from voyagesim.planning.voyage import limits
from voyagesim.planning.voyage.cargo.packing import packing
from voyagesim.planning.voyage.problem import ON_BOARD, ON_QUAY, Counts, Problem
from voyagesim.planning.voyage.settings import TEU_WORTH
from voyagesim.planning.voyage.solution import MipStatus, Selection

_SLACK = 1e-6
_CLOSE_ENOUGH = 0.1  # of a TEU's worth, where worths have no larger common step


def choose_cargo(problem: Problem, worth: Counts, futures: Values | None, nodes: int) -> Selection:
    """Choose the boxes to carry. `worth` may favour the quay; the bound uses the plain worths."""
    model = _Model(problem, worth, futures)
    plain, gain = (model.total(w, np.maximum) for w in (problem.table["worth"], worth))
    step = int(np.gcd.reduce(problem.table["worth"], initial=0)) or TEU_WORTH
    gap = max(0.9 * step, _CLOSE_ENOUGH * TEU_WORTH)
    least, most = np.zeros(len(gain)), model.most
    counts, bound, status = model.solve(gain, least, most, nodes, gap)
    if bound - plain @ counts >= step:  # the premium may be all that is in the way
        bound = min(bound, model.relax(plain, least, most)[1])
    whole_bound = step * math.floor(bound / step + _SLACK)
    status = "optimal" if plain @ counts >= whole_bound else status
    if problem.offer_bound > max(whole_bound, float(plain @ counts) + gap):
        status = "budget spent"  # a shortlist proves nothing of the rest
    whole_bound, is_hedged = max(whole_bound, problem.offer_bound), False
    if futures is not None and model.has_limits:
        least, most = model.hedge(gain, model.total(futures, np.add))
        if is_hedged := bool(((counts < least) | (counts > most)).any()):
            counts, _, status = model.solve(gain, least, most, nodes, gap)
    if model.is_overfull:
        status = "infeasible"
    return Selection(model.share_out(counts), whole_bound, status, is_hedged)


@dataclass
class _Rows:
    use: NDArray[np.float64]  # [row, consignment]
    room: NDArray[np.float64]  # with the cargo on board taken off


def _rows(problem: Problem, most: Values) -> _Rows:
    """Gather the limits that `most` boxes of each consignment could break."""
    aboard = problem.table["count"] * (problem.table["origin"] == ON_BOARD)
    by_leg = {
        leg: [r for rule in limits.RULES for r in rule(problem, leg)] for leg in {*problem.legs}
    }
    uses, rooms = [], []
    for number, leg in enumerate(problem.legs, 1):
        active = np.zeros(len(most))
        active[problem.flows.cargo_on(number)] = 1
        for use, room in *by_leg[leg], *_packed(problem, active > 0):
            if (use := use * active) @ (most + aboard) > room + _SLACK:
                uses.append(use)
                rooms.append(room - use @ aboard)
    return _Rows(np.array(uses).reshape(len(rooms), len(most)), np.array(rooms))


def _packed(problem: Problem, active: NDArray[np.bool_]) -> Iterator[limits.Limit]:
    """Yield what stacks of whole boxes allow, which decides the mix that pays best."""
    if problem.seeks_money:
        teu, weights_t = problem.table["teu"], problem.table["weight_t"]
        per_teu_t, room_t = packing(problem.vessel, teu[active], weights_t[active])
        yield limits.Limit(weights_t + per_teu_t * teu, room_t)


class _Model:
    """The MIP over classes. Consignments that no binding limit tells apart make one class."""

    def __init__(self, problem: Problem, worth: Counts, futures: Values | None) -> None:
        self._problem, table = problem, problem.table
        stacks = limits.unlike_stacks(problem.vessel)
        is_open = np.array(
            [
                each.origin > ON_BOARD and any(limits.takes(s, each.box) for s in stacks)
                for each in problem.consignments
            ],
            np.bool_,
        )
        pairs = list(limits.segregation(problem))
        for pair in pairs:  # what is on board has the right of way
            is_open[list(pair)] &= table["origin"][list(pair)].min() > ON_BOARD
        pairs = [pair for pair in pairs if is_open[list(pair)].all()]
        self.most_of = table["count"] * is_open
        rows = _rows(problem, self.most_of if futures is None else _most(futures, table) * is_open)
        self.has_limits = len(rows.room) > 0
        self.is_overfull = bool((rows.room < -_SLACK).any())
        apart = np.zeros(len(table))
        apart[[index for pair in pairs for index in pair]] = [i + 1 for p in pairs for i in p]
        traits = table["origin"], table["destination"], table["worth"], worth, is_open, apart
        numbers: dict[bytes, int] = {}
        columns = np.ascontiguousarray(np.vstack([*traits, rows.use]).T)
        self._class_of = np.array(
            [numbers.setdefault(column.tobytes(), len(numbers)) for column in columns], np.int64
        )
        self._classes = len(numbers)
        first = np.unique(self._class_of, return_index=True)[1]
        self._use, self._room = rows.use[:, first], np.maximum(rows.room, 0)
        self._pairs = [self._class_of[list(pair)] for pair in pairs]
        self.most = self.total(self.most_of, np.add).astype(float)
        self.is_today = table["origin"][first] == ON_QUAY

    def total(self, amounts: NDArray[np.generic], gather: np.ufunc) -> Values:
        """Gather by class amounts whose last axis goes by consignment."""
        totals = np.zeros((self._classes, *amounts.shape[:-1]))
        gather.at(totals, self._class_of, amounts.T)
        return totals.T

    def relax(self, gain: Values, least: Values, most: Values) -> tuple[Values, float]:
        program, boxes, _ = self._program(gain, least, most)
        answer = program.solve_relaxed()
        if answer.values is None or not answer.is_proven:
            return least, float(gain @ most)
        return answer.values[boxes], answer.bound * TEU_WORTH

    def solve(
        self, gain: Values, least: Values, most: Values, nodes: int, gap: float
    ) -> tuple[Values, float, MipStatus]:
        """Round the relaxation, and branch only if that misses its bound."""
        relaxed, bound = self.relax(gain, least, most)
        counts = self._rounded(relaxed, gain, most)
        if bound - gain @ counts <= gap:
            return counts, bound, "optimal"
        if not nodes:
            return counts, bound, "budget spent"
        program, boxes, switches = self._program(gain, least, most)
        answer = program.solve([*boxes, *switches], nodes, gap / TEU_WORTH)
        if answer.values is not None and gain @ answer.values[boxes] > gain @ counts:
            counts = np.rint(answer.values[boxes])
        bound = min(bound, answer.bound * TEU_WORTH)
        return counts, bound, "optimal" if answer.is_proven else "budget spent"

    def hedge(self, gain: Values, futures: Values) -> tuple[Values, Values]:
        """Give the least and most of each class, holding today's to what does best on average."""
        program, today, later = Program(), self.is_today, ~self.is_today & (self.most > 0)
        first = program.add_columns(self.most[today], gain[today] / TEU_WORTH)
        use = np.hstack([self._use[:, today], self._use[:, later]])
        for future in futures:
            most = np.append(self.most[today], future[later])
            if not len(rows := np.flatnonzero(use @ most > self._room)):
                continue  # it has room for all, whatever is loaded today
            second = program.add_columns(future[later], gain[later] / TEU_WORTH / len(futures))
            for row in rows:
                program.add_row(np.append(first, second), use[row], most=self._room[row])
        least, most = np.zeros(len(gain)), self.most.copy()
        if (values := program.solve_relaxed().values) is not None:
            least[today], most[today] = (
                np.floor(values[first] + _SLACK),
                np.ceil(values[first] - _SLACK),
            )
        for pair in self._pairs:  # the futures do not know of segregation
            least[pair], most[pair] = 0, self.most[pair]
        return least, most

    def share_out(self, counts: Values) -> Counts:
        """Share each class's boxes among its consignments: laden first, and light before heavy."""
        table, left = self._problem.table, counts.astype(np.int64).tolist()
        shares = np.where(table["origin"] == ON_BOARD, table["count"], self.most_of)
        cut = np.flatnonzero((counts < self.most)[self._class_of])
        for index in cut[np.lexsort((table["weight_t"][cut], table["empty"][cut]))].tolist():
            shares[index] = min(shares[index], left[self._class_of[index]])
            left[self._class_of[index]] -= shares[index]
        return shares

    def _program(
        self, gain: Values, least: Values, most: Values
    ) -> tuple[Program, Columns, Columns]:
        program = Program()
        boxes = program.add_columns(most, gain / TEU_WORTH, least)
        for use, room in zip(self._use, self._room, strict=True):
            program.add_row(boxes, use, most=room)
        switches = program.add_columns(np.ones(len(self._pairs)), 0)  # which of a pair sails
        for switch, (one, other) in zip(switches, self._pairs, strict=True):
            program.add_row(np.array([boxes[one], switch]), [1, -most[one]], most=0)
            program.add_row(np.array([boxes[other], switch]), [1, most[other]], most=most[other])
        return program, boxes, switches

    def _rounded(self, relaxed: Values, gain: Values, most: Values) -> Values:
        """Round down, then take what still fits, beginning with the largest fractions."""
        counts = np.floor(relaxed + _SLACK)
        for one, other in self._pairs:
            counts[min(one, other, key=lambda index: gain[index] * counts[index])] = 0
        left = self._room - self._use @ counts + _SLACK
        short = np.flatnonzero(counts < most)
        for index in short[np.lexsort((-gain[short], (counts - relaxed)[short]))].tolist():
            if any(index in pair and counts[pair].sum() > counts[index] for pair in self._pairs):
                continue
            use = self._use[:, index]
            more = max(0, min([most[index] - counts[index], *(left[use > 0] // use[use > 0])]))
            counts[index] += more
            left -= more * use
        return counts


def _most(futures: Values, table: NDArray[np.void]) -> Values:
    return np.asarray(np.maximum(futures.max(axis=0), table["count"]))
