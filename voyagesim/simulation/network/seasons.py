"""Route the steady week of each season in which cargo is booked."""

from collections.abc import Iterator

from voyagesim.model.network import Network
from voyagesim.model.results.record import Routed
from voyagesim.model.results.routing import Routing
from voyagesim.simulation.steady.market import WEEK_H
from voyagesim.simulation.steady.week import route


def paths_by_season(network: Network) -> tuple[Routed, ...]:
    """Route the first week, and again each week in which the river's limits have changed."""
    water, paths, limits = network.water(), list[Routed](), None
    legs = {one.way_to(other) for line in network.lines for one, other in line.legs}
    for week in range(network.network.weeks):
        from_h = week * WEEK_H
        if (
            now := {leg: water.leg_during(*leg, from_h, from_h + WEEK_H) for leg in legs}
        ) != limits:
            paths += _routed(network, week, route(network, from_h))
        limits = now
    return tuple(paths)


def _routed(network: Network, week: int, routing: Routing) -> Iterator[Routed]:
    """Ration a path if some of its cargo is left over, and a later ship on it is full."""
    numbers = {line.name: number for number, line in enumerate(network.lines)}
    full = {(numbers[leg.service], leg.call) for leg in routing.legs if leg.full}
    left, weekly = {each.cargo for each in routing.unserved}, network.mean_sailing().cargo
    ways = [(path.cargo, path.way, path.boxes) for path in routing.paths]
    unrouted = sorted(left - {path.cargo for path in routing.paths})
    ways += [(line, way, 0.0) for line in unrouted if (way := network.plainest_way(weekly[line]))]
    for line, way, boxes in ways:
        later = {
            (service, leg % len(network.lines[service].loop))
            for service, start, end in way[1:]
            for leg in range(start, end)
        }
        yield Routed(week, line, way, boxes, line in left and not full.isdisjoint(later))
