"""Draw demand by date and not by sailing, so that every option is offered the same boxes."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from voyagesim.model.cargo.box import Booking, Box
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.chance.demand import Demand, whole_boxes
from voyagesim.simulation.itinerary import Stop

_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples spread any run of boxes evenly over a period

Trip = tuple[str, str]


@dataclass(frozen=True)
class Market:
    """The demand over time. Each period books the cargo of one of the scenario's own sailings."""

    scenario: Scenario
    period_days: float

    def boxes(self, seed: int, days: float) -> Iterator[tuple[int, float, Trip, Box]]:
        """Yield each booking's period, how far into the period it is (0 to 1), trip and box."""
        demand, loop = Demand(self.scenario, seed), self.scenario.loop
        for period in range(spells_in(days, self.period_days)):
            for place, call in enumerate(loop):
                stop = Stop(period * len(loop) + place, 0, period, place, call, period, None, None)
                for serial, box in enumerate(demand.offered(stop), period):
                    trip = call.port, loop[box.destination % len(loop)].port
                    yield period, (serial + 0.5) * _GOLDEN % 1, trip, box

    def teu(self, seed: int, days: float) -> float:
        return sum(
            box.teu * share_within(days, period, self.period_days)
            for period, _, _, box in self.boxes(seed, days)
        )


@dataclass(frozen=True)
class Share:
    """What one option is offered of a market."""

    offered: dict[int, list[Box]]  # by call
    market_teu: float  # booked within the season, as are the next two
    served_teu: float  # between ports that the option calls at
    served_freight: float


def share_of(
    market: Market, seed: int, days: float, option: Scenario, stops: list[Stop], headway_days: float
) -> Share:
    """Divide the market among an option's sailings. Each gets the bookings of one headway."""
    rides = {
        (c.origin, c.destination): arc for c, arc in zip(option.cargo, option.arcs, strict=True)
    }
    first_call = {stop.sailing: stop.number for stop in stops if stop.place == 0}
    offered = defaultdict(list)
    market_teu = served_teu = served_freight = 0.0
    sailings_a_period = market.period_days / headway_days
    for period, over, trip, box in market.boxes(seed, option.sailings * headway_days):
        weight = share_within(days, period, market.period_days)
        market_teu += weight * box.teu
        if trip not in rides:
            continue
        served_teu += weight * box.teu
        served_freight += weight * (box.freight or 0)
        first = first_call.get(int((period + over) * sailings_a_period))
        if first is not None:
            origin, destination = (first + place for place in rides[trip])
            offered[origin].append(replace(box, origin=origin, destination=destination))
    return Share(offered, market_teu, served_teu, served_freight)


def spells_in(days: float, spell_days: float) -> int:
    """Count the spells of `spell_days` that are needed to cover `days`."""
    return max(math.ceil(round(days / spell_days, 9)), 1)


def share_within(days: float, number: int, spell_days: float) -> float:
    """Return the share of spell `number`, counted from 0, that lies within the first `days`."""
    return min(max(days / spell_days - number, 0), 1)


def scaled_forecast(cargo: tuple[Booking, ...], factor: float) -> list[Booking]:
    counts = whole_boxes(factor * np.array([line.count for line in cargo], float), 0.5).tolist()
    return [
        line.model_copy(update={"count": count, "actual": None})
        for line, count in zip(cargo, counts, strict=True)
    ]
