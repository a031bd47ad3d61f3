"""Draw the cargo that turns up."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, count, filterfalse, islice

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.cargo.box import MAX_BOXES, PAPERS, Booking, Box
from voyagesim.model.cargo.facts import traits_of
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.chance.streams import Source, factors, stream
from voyagesim.simulation.itinerary import Stop

_HEAVIEST_T = 100.0

# The lines that load at each call of the loop, with the legs that they ride, nearest first.
ByPlace = dict[int, list[tuple[int, Booking]]]


def whole_boxes(amounts: NDArray[np.float64], offset: float) -> NDArray[np.int64]:
    """Round so that fractions carry over to the next line. A uniform offset keeps each mean."""
    so_far = np.concatenate(([0], np.floor(amounts.cumsum() + offset)))
    return (so_far[1:] - so_far[:-1]).astype(np.int64)


def bookings_by_place(scenario: Scenario) -> ByPlace:
    """The lines of an average sailing."""
    scenario = scenario.mean_sailing()
    return _by_place(scenario, enumerate(scenario.cargo))


def _by_place(scenario: Scenario, lines: Iterable[tuple[int, Booking]]) -> ByPlace:
    """Sort lines, or parts of them, which come with their places in the scenario's list.

    Each gets its freight, whether that is its own or the tariff's, and its pin as a level.
    """
    places = defaultdict(list)
    for number, line in lines:
        origin, destination = scenario.arcs[number]
        if (freight := scenario.freight_of(line)) != line.freight:
            line = line.model_copy(update={"freight": freight})
        if line.slot:
            line = line.model_copy(update={"slot": scenario.vessel.from_floor(line.slot)})
        places[origin].append((destination - origin, line))
    return {place: sorted(lines, key=lambda line: line[0]) for place, lines in places.items()}


class Bookings:
    """What is booked at each stop. Without the `seed`, a week that is drawn is not known."""

    def __init__(self, scenario: Scenario, seed: int | None = None) -> None:
        self._scenario, self._history, self._seed = scenario, scenario.history(), seed
        self._draws = scenario.uncertainty.draw_weeks
        known = self._history.weeks and not (self._draws and seed is None)
        self._always = None if known else bookings_by_place(scenario)
        self._by_sailing: dict[int, ByPlace] = {}

    def at(self, stop: Stop) -> list[tuple[int, Booking]]:
        if stop.sailing is None:
            return []
        if self._always is not None:
            return self._always.get(stop.place, [])
        if stop.sailing not in self._by_sailing:
            lines = self._history.of_sailing(stop.sailing, self._drawn if self._draws else None)
            self._by_sailing[stop.sailing] = _by_place(self._scenario, lines)
        return self._by_sailing[stop.sailing].get(stop.place, [])

    def _drawn(self, week: int) -> int:
        return int(stream(self._seed or 0, Source.WEEK, week).integers(self._history.weeks))


class Demand:
    def __init__(self, scenario: Scenario, seed: int) -> None:
        self._scenario, self._seed = scenario, seed
        self._bookings = Bookings(scenario, seed)
        self._taken = {box.id for box in scenario.on_board}
        self._taken.update(box_id for line in scenario.cargo for box_id in line.ids)

    def offered(self, stop: Stop) -> tuple[Box, ...]:
        lines = self._bookings.at(stop)
        if stop.sailing is None or not lines:
            return ()
        where = stop.sailing, stop.place
        counts = self._counts(stop, lines, where).tolist()
        weight_cv = self._scenario.uncertainty.weight_cv
        verified = iter(factors(self._seed, Source.WEIGHT, where, weight_cv, sum(counts)).tolist())
        new_ids = self._new_ids(stop)
        boxes = []
        for (legs, line), boxes_of_line in zip(lines, counts, strict=True):
            landing, traits = stop.number + legs, traits_of(line)[: -len(PAPERS)]
            ids = () if stop.sailing else line.ids  # box numbers hold for the first sailing
            papers = line.papers_for(ids)
            for box_id in islice(chain(ids, new_ids), boxes_of_line):
                weight_t = line.weight_t
                if weight_cv:
                    weight_t = min(max(round(weight_t * next(verified), 2), 0.01), _HEAVIEST_T)
                rest = traits + next(papers)
                boxes.append(Box(box_id, line.size, weight_t, stop.number, landing, *rest))
        return tuple(boxes)

    def _counts(
        self, stop: Stop, lines: list[tuple[int, Booking]], where: tuple[int, int]
    ) -> NDArray[np.int64]:
        chance, seed = self._scenario.uncertainty, self._seed
        booked = np.array([line.turning_up for _, line in lines])
        if not chance.varies_cargo:
            return booked
        by_ride = factors(seed, Source.VOLUME, where, chance.demand_cv, len(self._scenario.loop))
        volume = booked * by_ride[[legs for legs, _ in lines]]
        volume *= factors(seed, Source.MARKET, where[:1], chance.market_cv)
        for number, surge in enumerate(chance.surges):
            happens = stream(seed, Source.SURGE, where[0], number).random() < surge.chance
            volume *= surge.factor if happens and surge.port == stop.call.port else 1
        volume *= min(1, MAX_BOXES / max(volume.sum(), 1))
        counts = whole_boxes(volume, stream(seed, Source.ROUNDING, *where).random())
        if chance.no_show:
            counts -= stream(seed, Source.NO_SHOW, *where).binomial(counts, chance.no_show)
        if chance.late_bookings:
            counts += stream(seed, Source.LATE_BOOKING, *where).poisson(
                chance.late_bookings * booked
            )
        return np.where([bool(line.slot) for _, line in lines], booked, counts)  # a pin is firm

    def _new_ids(self, stop: Stop) -> Iterator[str]:
        names = map(f"B{stop.number + 1}-{{}}".format, count(1))
        return filterfalse(self._taken.__contains__, names)
