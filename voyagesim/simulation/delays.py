"""Draw the delays: port times, lock waits and closures."""

from collections.abc import Iterator

from voyagesim.model.cargo import Box
from voyagesim.model.record import CallDraw, Closed
from voyagesim.model.river import Closure
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.itinerary import Stop, month_at
from voyagesim.simulation.streams import Source, factors, stream

_LOCK_WAIT_CV = 0.7  # assumed
_MONTH_H = 730.5
_SLACK_H_A_CALL = 500  # closures are drawn this far beyond any likely end of the run


def draw(
    scenario: Scenario, seed: int, stop: Stop, offered: tuple[Box, ...], where: tuple[int, ...]
) -> CallDraw:
    """Calls with the same seed and `where` have the same luck."""
    [port_time] = factors(seed, Source.PORT_TIME, where, scenario.uncertainty.port_time_cv)
    return CallDraw(offered, round(float(port_time), 4), _lock_waits_h(scenario, seed, stop, where))


def _lock_waits_h(
    scenario: Scenario, seed: int, stop: Stop, where: tuple[int, ...]
) -> tuple[float, ...]:
    """Behind other traffic, at each lock of the next leg."""
    river = scenario.river
    locks = river.locks_between(
        stop.call.km, stop.call.km if stop.next_km is None else stop.next_km
    )
    if not locks:
        return ()
    means_h = [river.mean_wait_h(lock, stop.ship) for lock in locks]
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
