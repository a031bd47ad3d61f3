"""What a policy is told of the calls ahead: their bookings, and the river's limits."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from voyagesim.model.cargo import Box, Lot
from voyagesim.model.decision import Leg, Situation
from voyagesim.model.record import CallDraw
from voyagesim.model.scenario import Scenario
from voyagesim.model.stow import Stow
from voyagesim.simulation.demand import bookings_by_place, box_like, whole_boxes
from voyagesim.simulation.itinerary import Stop, month_at
from voyagesim.simulation.quays import Quays

# A leg's depth is the least of any month in which the ship might sail it.
_SLOW_SAILING = 2.0  # times the hours at service speed
_SLOW_LOCK = 3.0  # times the mean wait
_SLOW_PORT_H = 36.0
_STEP_H = 24.0 * 28


class Briefing:
    """The draws reach a policy only through `foresight`, or if it is `hindsight`."""

    def __init__(
        self, scenario: Scenario, stops: list[Stop], draws: Sequence[CallDraw], quays: Quays
    ) -> None:
        self._scenario, self._stops, self._draws, self._quays = scenario, stops, draws, quays
        self._bookings = bookings_by_place(scenario)
        self._limits: dict[tuple[int, frozenset[int]], Leg] = {}
        horizon = scenario.planner.horizon_calls
        self._horizon = len(scenario.loop) - 1 if horizon is None else horizon
        if horizon is None and scenario.service:
            self._horizon = len(scenario.loop) // 2 + 1  # from any call, this passes a turn

    def situation(self, stop: Stop, now_h: float, arrival: Stow, quay: Sequence[Box]) -> Situation:
        ahead = self._stops[stop.number + 1 : stop.number + 1 + self._horizon]
        forecast = [
            lot
            for later in ahead
            if later.ship == stop.ship and later.sailing is not None
            for lot in self._forecast(later, later.number - stop.number)
        ]
        boxes = [*quay, *(item.box for item in arrival), *(lot.box for lot in forecast)]
        farthest = max([stop.number + 1, *(box.destination for box in boxes)])
        legs = self._legs(self._stops[stop.number : farthest], now_h)
        scenario = self._scenario
        strays = scenario.uncertainty.varies_cargo and scenario.planner.policy != "hindsight"
        return Situation(
            scenario.vessel,
            stop.number,
            arrival,
            tuple(quay),
            tuple(forecast),
            tuple(legs),
            uncertainty=scenario.uncertainty if strays else None,
            cranes=tuple(later.call.cranes for later in self._stops[stop.number : farthest + 1]),
        )

    def limits(self, stop: Stop, earliest_h: float, latest_h: float) -> Leg:
        """Of the leg from a stop, for a departure between two times."""
        times_h = [*(min(earliest_h + n * _STEP_H, latest_h) for n in range(14)), latest_h]
        months = frozenset(month_at(self._scenario, hours) for hours in set(times_h))
        if (stop.place, months) not in self._limits:
            assert stop.next_km is not None
            leg = self._scenario.river.leg(stop.call.km, stop.next_km, months)
            self._limits[stop.place, months] = leg
        return self._limits[stop.place, months]

    def _legs(self, stops: list[Stop], now_h: float) -> Iterator[Leg]:
        earliest_h = latest_h = now_h
        for stop in takewhile(lambda stop: stop.next_km is not None, stops):
            earliest_h = max(earliest_h, stop.due_h or 0)
            latest_h = max(latest_h, earliest_h) + _SLOW_PORT_H
            yield self.limits(stop, earliest_h, latest_h)
            kms = stop.call.km, stop.next_km or 0
            sailing_h = abs(kms[0] - kms[1]) / self._scenario.vessel.speed_kmh
            locks = self._scenario.river.locks_between(*kms)
            earliest_h += sailing_h / _SLOW_SAILING
            latest_h += _SLOW_SAILING * sailing_h
            latest_h += sum(_SLOW_LOCK * lock.wait_h + lock.passage_h for lock in locks)

    def _forecast(self, stop: Stop, calls_ahead: int) -> Iterator[Lot]:
        yield from _lots(self._quays.waiting(stop))
        actual = self._draws[stop.number].offered
        if self._scenario.planner.policy == "hindsight":
            yield from _lots(actual)
            return
        lines = self._bookings.get(stop.place, [])
        counts = [line.count for _, line in lines]
        if known := self._scenario.uncertainty.foresight**calls_ahead:
            counts = _sharpened(counts, [legs for legs, _ in lines], actual, known)
        for (legs, line), count in zip(lines, counts, strict=True):
            if count:
                yield Lot(box_like(line, "", line.weight_t, stop.number, stop.number + legs), count)


def _lots(boxes: Iterable[Box]) -> Iterator[Lot]:
    alike = Counter(replace(box, id="") for box in boxes)
    return (Lot(box, count) for box, count in alike.items())


def _sharpened(
    counts: list[int], rides: list[int], actual: Sequence[Box], known: float
) -> list[int]:
    """Move each O-D pair's volume a share of the way from its booking to what will come."""
    booked = np.bincount(rides, counts)[rides] if rides else np.zeros(0)
    coming = Counter(box.destination - box.origin for box in actual)
    ratio = np.array([coming[legs] for legs in rides]) / np.maximum(booked, 1)
    sharpened: list[int] = whole_boxes((1 + known * (ratio - 1)) * counts, 0.5).tolist()
    return sharpened
