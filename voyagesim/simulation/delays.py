"""Draw the delays: port times, lock waits and closures."""

from collections.abc import Iterator

from voyagesim.model.record import Closed
from voyagesim.model.river import Closure
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.itinerary import Stop, month_at
from voyagesim.simulation.streams import Source, factors, stream

_LOCK_WAIT_CV = 0.7  # assumed
_MONTH_H = 730.5
_SLACK_H_A_CALL = 500  # closures are drawn this far beyond any likely end of the run


def port_time_factor(scenario: Scenario, seed: int, stop: Stop) -> float:
    where = stop.ship, stop.cycle, stop.place
    return round(
        float(factors(seed, Source.PORT_TIME, where, scenario.uncertainty.port_time_cv)[0]), 4
    )


def lock_waits_h(scenario: Scenario, seed: int, stop: Stop) -> tuple[float, ...]:
    """Behind other traffic, at each lock of the next leg."""
    river = scenario.river
    locks = river.locks_between(
        stop.call.km, stop.call.km if stop.next_km is None else stop.next_km
    )
    if not locks:
        return ()
    favoured = stop.ship + 1 in river.priority_ships
    means_h = [
        lock.priority_wait_h if favoured and lock.priority_wait_h is not None else lock.wait_h
        for lock in locks
    ]
    where = stop.ship, stop.cycle, stop.place
    waits_h = factors(seed, Source.LOCK, where, _LOCK_WAIT_CV, len(locks)) * means_h
    return tuple(waits_h.round(2).tolist())


def closures(scenario: Scenario, seed: int, stops: list[Stop]) -> tuple[Closed, ...]:
    last_due_h = max(stop.due_h or 0 for stop in stops)
    until_h = last_due_h + _SLACK_H_A_CALL * sum(stop.ship == 0 for stop in stops)
    return tuple(
        Closed(closure.name, closure.from_km, closure.to_km, start_h, round(start_h + hours, 2))
        for number, closure in enumerate(scenario.river.closures)
        for start_h, hours in _spells(scenario, closure, seed, number, until_h)
    )


def _spells(
    scenario: Scenario, closure: Closure, seed: int, number: int, until_h: float
) -> Iterator[tuple[float, float]]:
    """A Poisson process, kept in the closure's months, with exponential lengths."""
    if not closure.per_month:
        yield 24 * (closure.start_day or 0), closure.hours
        return
    rng, start_h = stream(seed, Source.CLOSURE, number), 0.0
    while (start_h := start_h + rng.exponential(_MONTH_H / closure.per_month)) < until_h:
        hours = rng.exponential(closure.hours)
        if month_at(scenario, start_h) in closure.months:
            yield round(start_h, 2), hours
