"""What a policy is told of the calls ahead: their bookings, and the river's limits."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from voyagesim.model.cargo.box import Box, Lot
from voyagesim.model.cargo.facts import box_like, kind_of, same_booking
from voyagesim.model.cargo.stow import Stow
from voyagesim.model.decision import Leg, Situation
from voyagesim.model.results.record import CallDraw
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.chance.demand import Bookings, whole_boxes
from voyagesim.simulation.itinerary import Stop
from voyagesim.simulation.navigation.reckoning import Reckoning
from voyagesim.simulation.network.agent import Agent
from voyagesim.simulation.pricing import Pricing
from voyagesim.simulation.quays import Quays


class Briefing:
    """Makes a policy's `Situation`. It shows draws only for `foresight` and `hindsight`."""

    def __init__(
        self,
        scenario: Scenario,
        stops: list[Stop],
        draws: Sequence[CallDraw],
        quays: Quays,
        agent: Agent | None,
    ) -> None:
        self._agent = agent
        self._scenario, self._stops, self._draws, self._quays = scenario, stops, draws, quays
        self._bookings = Bookings(scenario)
        self._booked: dict[int, list[Lot]] = {}  # by stop
        self._reckoning = Reckoning(scenario)
        self._foretold: dict[int, tuple[Leg, ...]] = {}  # by the stop at which they were
        self._pricing = Pricing(scenario, stops, agent.per_transfer if agent else {})
        horizon = scenario.planner.horizon_calls
        self._horizon = len(scenario.loop) - 1 if horizon is None else horizon
        if horizon is None and scenario.service:
            self._horizon = len(scenario.loop) // 2 + 1  # from any call, this passes a turn
            if scenario.has_freight:  # a long ride must be weighed against all that it displaces
                self._horizon = max([self._horizon, *(end - start for start, end in scenario.arcs)])

    def situation(self, stop: Stop, now_h: float, arrival: Stow, quay: Sequence[Box]) -> Situation:
        ahead = self._stops[stop.number + 1 : stop.number + 1 + self._horizon]
        forecast = [
            lot
            for later in ahead
            if later.ship == stop.ship
            for lot in self._forecast(later, later.number - stop.number)
        ]
        on, off = _handled([*quay, *(stowed.box for stowed in arrival)], forecast)
        farthest = max([stop.number + 1, *off])
        most = self._scenario.vessel.teu  # however much is booked, only a shipload goes on or off
        moves = Counter({call: min(on[call], most) + min(off[call], most) for call in {*on, *off}})
        sailed = self._stops[stop.number : farthest + len(self._scenario.loop)]
        legs = islice(self._reckoning.legs(sailed, now_h, moves), farthest - stop.number)
        self._foretold[stop.number] = tuple(legs)
        calls = [later.call for later in self._stops[stop.number : farthest + 1]]
        scenario = self._scenario
        strays = scenario.uncertainty.varies_cargo and scenario.planner.policy != "hindsight"
        return Situation(
            scenario.vessel,
            stop.number,
            arrival,
            tuple(quay),
            tuple(forecast),
            self._foretold[stop.number],
            uncertainty=scenario.uncertainty if strays else None,
            cranes=tuple(call.cranes for call in calls),
            ports=tuple(call.port for call in calls),
            now_h=round(now_h, 4),
            waiting_since_h=self._quays.since_h(stop, quay),
            prices=self._pricing.prices(stop, farthest - stop.number),
        )

    def loaded_for(self, stop: Stop, stow: Stow) -> Leg | None:
        """The limits of the next leg, as foretold at the last call that loaded any of a stow."""
        last = max((stowed.box.origin for stowed in stow), default=-1)
        for number in last, stop.number:
            if 0 <= stop.number - number < len(legs := self._foretold.get(number, ())):
                return legs[stop.number - number]
        return None

    def _forecast(self, stop: Stop, calls_ahead: int) -> Iterable[Lot]:
        lots = () if stop.sailing is None else self._at_their_origin(stop, calls_ahead)
        if not self._agent:
            return lots
        admitted = (lot for lot in self._agent.rationed(stop, lots) if lot.count)
        return *self._agent.connecting(stop), *admitted

    def _at_their_origin(self, stop: Stop, calls_ahead: int) -> Iterator[Lot]:
        if calls_ahead < len(self._scenario.loop):  # a queue counts once, at her next call there
            yield from self._quays.lots(stop)
        actual = self._draws[stop.number].offered
        if self._scenario.planner.policy == "hindsight":
            yield from _lots(actual)
            return
        lots = self._as_booked(stop)
        if known := self._scenario.uncertainty.foresight**calls_ahead:
            lots = _sharpened(lots, actual, known)
        yield from (lot for lot in lots if lot.count)

    def _as_booked(self, stop: Stop) -> list[Lot]:
        """A lot for each cargo line of a stop. It is kept, since every earlier call asks."""
        if self._agent:
            return self._agent.booked(stop)
        if stop.number not in self._booked:
            self._booked[stop.number] = [
                Lot(box_like(line, "", line.weight_t, stop.number, stop.number + legs), line.count)
                for legs, line in self._bookings.at(stop)
            ]
        return self._booked[stop.number]


def _handled(boxes: Sequence[Box], lots: Iterable[Lot]) -> tuple[Counter[int], Counter[int]]:
    """How many go on, and how many come off, at each call."""
    on, off = Counter([box.origin for box in boxes]), Counter([box.destination for box in boxes])
    for lot in lots:
        on[lot.box.origin] += lot.count
        off[lot.box.destination] += lot.count
    return on, off


def _lots(boxes: Iterable[Box]) -> Iterator[Lot]:
    return (Lot(Box("", *kind), count) for kind, count in Counter(map(kind_of, boxes)).items())


def _sharpened(lots: list[Lot], actual: Sequence[Box], known: float) -> list[Lot]:
    """Move the count of each kind a share of the way from its booking to what will come."""
    booked: Counter[Hashable] = Counter()
    for lot in lots:
        booked[_as_forecast(lot.box)] += lot.count
    coming = Counter(map(_as_forecast, actual))
    ratios = np.array([coming[k] / max(booked[k], 1) for k in (_as_forecast(x.box) for x in lots)])
    counts = whole_boxes((1 + known * (ratios - 1)) * [lot.count for lot in lots], 0.5).tolist()
    return [  # a pin is for one box
        lot if lot.box.pin else Lot(lot.box, count) for lot, count in zip(lots, counts, strict=True)
    ]


def _as_forecast(box: Box) -> Hashable:
    return same_booking(box), box.priority, box.freight, box.pin, box.onward
