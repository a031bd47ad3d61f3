"""Draw the delays: port times, lock waits and closures."""

from collections.abc import Iterator, Sequence

from voyagesim.model.cargo.box import Box
from voyagesim.model.network import Network
from voyagesim.model.results.record import CallDraw, Closed
from voyagesim.model.river.features import LOCK_WAIT_CV, MONTH_H, Closure
from voyagesim.model.route import Service
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.chance.streams import Source, factors, key_of, stream
from voyagesim.simulation.itinerary import Stop

_SLACK_H_A_CALL = 500  # closures are drawn this far beyond any likely end of the run


def draw(
    scenario: Scenario, seed: int, stop: Stop, offered: tuple[Box, ...], ports: Sequence[str] = ()
) -> CallDraw:
    """Draw a call's delays. Given all the `ports`, they hold for any fleet and any ports skipped.

    They then depend on the sailing, and on the port's place among those.
    """
    river, where = scenario.river, (stop.ship, stop.cycle, stop.place)
    locks = [] if stop.next_km is None else river.locks_between(stop.call.km, stop.next_km)
    if ports:
        sailing = stop.cycle * (scenario.service or Service()).ships + stop.ship
        earlier = sum(call.port == stop.call.port for call in scenario.loop[: stop.place])
        upstream = int((stop.next_km or 0) > stop.call.km)
        passages = ((sailing, river.locks.index(lock), upstream) for lock in locks)
        luck = [float(factors(seed, Source.LOCK, passage, LOCK_WAIT_CV)[0]) for passage in passages]
        where = sailing, ports.index(stop.call.port), earlier
    else:
        luck = factors(seed, Source.LOCK, where, LOCK_WAIT_CV, len(locks)).tolist() if locks else []
    [port_time] = factors(seed, Source.PORT_TIME, where, scenario.uncertainty.port_time_cv)
    means_h = (river.usual_wait_h(lock, stop.ship) for lock in locks)
    waits_h = tuple(round(mean_h * factor, 2) for mean_h, factor in zip(means_h, luck, strict=True))
    return CallDraw(offered, round(float(port_time), 4), waits_h)


def closures(scenario: Scenario, seed: int, stops: list[Stop]) -> tuple[Closed, ...]:
    last_due_h = max(max(stop.due_h or 0, stop.left_h or 0) for stop in stops)
    until_h = last_due_h + _SLACK_H_A_CALL * sum(stop.ship == 0 for stop in stops)
    # Those at random come first, so that adding a dated one changes no draw.
    listed = sorted(scenario.river.closures, key=lambda closure: not closure.per_month)
    keys: Sequence[int] = range(len(listed))
    if isinstance(scenario, Network):  # so that two files meet the same, whatever else they list
        keys = [key_of(c.name, *sorted((float(c.from_km), float(c.to_km)))) for c in listed]
    return tuple(
        Closed(closure.name, closure.from_km, closure.to_km, start_h, round(start_h + hours, 2))
        for number, closure in zip(keys, listed, strict=True)
        for start_h, hours in _spells(scenario, closure, seed, number, until_h)
    )


def _spells(
    scenario: Scenario, closure: Closure, seed: int, number: int, until_h: float
) -> Iterator[tuple[float, float]]:
    """Draw the start and length of each spell: Poisson starts and exponential lengths."""
    if not closure.per_month:
        yield 24 * (closure.start_day or 0), closure.hours
        return
    water, rng, start_h = scenario.water(), stream(seed, Source.CLOSURE, number), 0.0
    while (start_h := start_h + rng.exponential(MONTH_H / closure.per_month)) < until_h:
        hours = rng.exponential(closure.hours)
        if water.may_close(closure, start_h, start_h):
            yield round(start_h, 2), hours
