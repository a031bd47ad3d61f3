"""Draw the cargo that turns up."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import chain, count, filterfalse, islice

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.cargo.box import MAX_BOXES, PAPERS, Booking, Box
from voyagesim.model.cargo.facts import traits_of
from voyagesim.model.route import Ride
from voyagesim.model.scenario import Scenario
from voyagesim.model.uncertainty import Uncertainty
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
        return drawn_week(self._seed or 0, week, self._history.weeks)


def drawn_week(seed: int, week: int, weeks: int) -> int:
    """The week of a history that stands for a week of the run."""
    return int(stream(seed, Source.WEEK, week).integers(weeks))


def turnout(
    chance: Uncertainty,
    seed: int,
    where: tuple[int, int],
    lines: Sequence[Booking],
    swings: NDArray[np.float64],
) -> list[int]:
    """Draw how many boxes of each line come to one port. `swings` are the factors of their pairs.

    `where` is a sailing or a week, which the whole market shares, and then a key of these lines.
    """
    booked = np.array([line.turning_up for line in lines])
    if not chance.varies_cargo:
        return list(booked.tolist())
    volume = booked * swings
    volume *= factors(seed, Source.MARKET, where[:1], chance.market_cv)
    for number, surge in enumerate(chance.surges):
        happens = stream(seed, Source.SURGE, where[0], number).random() < surge.chance
        volume *= surge.factor if happens and surge.port == lines[0].origin else 1
    volume *= min(1, MAX_BOXES / max(volume.sum(), 1))
    counts = whole_boxes(volume, stream(seed, Source.ROUNDING, *where).random())
    if chance.no_show:
        counts -= stream(seed, Source.NO_SHOW, *where).binomial(counts, chance.no_show)
    if chance.late_bookings:
        counts += stream(seed, Source.LATE_BOOKING, *where).poisson(chance.late_bookings * booked)
    is_firm = [bool(line.slot) for line in lines]  # a pin is
    return list(np.where(is_firm, booked, counts).tolist())


def weighings(
    chance: Uncertainty, seed: int, where: tuple[int, int], boxes: int
) -> Iterator[float]:
    """Draw each box's true weight, over its booked one."""
    drawn: list[float] = factors(seed, Source.WEIGHT, where, chance.weight_cv, boxes).tolist()
    return iter(drawn)


class Supply:
    """Makes the boxes of one line in turn. The first have `ids`, and the rest take `labels`."""

    def __init__(
        self,
        line: Booking,
        ids: tuple[str, ...],
        labels: Iterator[str],
        weighed: Iterator[float] | None,
    ) -> None:
        self._line, self._weighed = line, weighed
        self._ids, self._papers = chain(ids, labels), line.papers_for(ids)

    def take(
        self, count: int, origin: int, destination: int, onward: tuple[Ride, ...] = ()
    ) -> list[Box]:
        line, papers, boxes = self._line, self._papers, []
        traits, weight_t = traits_of(line, onward)[: -len(PAPERS)], line.weight_t
        for box_id in islice(self._ids, count):
            if self._weighed:
                weight_t = min(
                    max(round(line.weight_t * next(self._weighed), 2), 0.01), _HEAVIEST_T
                )
            rest = traits + next(papers)
            boxes.append(Box(box_id, line.size, weight_t, origin, destination, *rest))
        return boxes


def labels(serial: int, taken: Container[str]) -> Iterator[str]:
    """Names for boxes with no number, such as B1-7."""
    return filterfalse(taken.__contains__, map(f"B{serial + 1}-{{}}".format, count(1)))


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
        chance, seed, where = self._scenario.uncertainty, self._seed, (stop.sailing, stop.place)
        by_ride = factors(seed, Source.VOLUME, where, chance.demand_cv, len(self._scenario.loop))
        swings = by_ride[[legs for legs, _ in lines]]
        counts = turnout(chance, seed, where, [line for _, line in lines], swings)
        weighed = weighings(chance, seed, where, sum(counts)) if chance.weight_cv else None
        names, boxes = labels(stop.number, self._taken), []
        for (legs, line), coming in zip(lines, counts, strict=True):
            ids = () if stop.sailing else line.ids  # box numbers hold for the first sailing
            boxes += Supply(line, ids, names, weighed).take(coming, stop.number, stop.number + legs)
        return tuple(boxes)
