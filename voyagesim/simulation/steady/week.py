"""Route a scenario's steady week, and give the answer in the scenario's own names."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import get_args

from voyagesim.model.results.routing import (
    LegLoad,
    Limit,
    Reason,
    RoutedPath,
    RoutedRide,
    Routing,
    ServiceWeek,
    Unserved,
)
from voyagesim.model.scenario import Scenario
from voyagesim.planning.network.flow import rough_boxes, solve
from voyagesim.planning.network.problem import Gain, Path, Problem, Solution
from voyagesim.simulation.steady.market import Market
from voyagesim.simulation.steady.timetable import Timetable, Traffic, timetable

_FEWEST_BOXES = 1e-4


def route(scenario: Scenario, from_h: float = 0.0, *, with_worths: bool = False) -> Routing:
    """Find the best week in the water of the seven days from `from_h`.

    Times only break ties, but they depend on the cargo. So the week is routed with the times of
    empty ships, and then again with the times that its cargo gives.
    """
    market = Market(scenario, from_h)
    lines = market.scenario.lines
    empty = market.problem([timetable(n, [Traffic() for _ in n.loop], from_h) for n in lines])
    laden = zip(lines, _traffic(empty, rough_boxes(empty)), strict=True)
    times = [timetable(line, own, from_h) for line, own in laden]
    problem = market.problem(times)
    week = solve(problem, with_gains=with_worths)
    traffic = _traffic(problem, week.boxes)
    paths = [_path(market, problem, path, boxes) for path, boxes in week.boxes.items()]
    return Routing(
        scenario=scenario,
        aim="margin" if scenario.has_freight else "teu",
        margin_per_week=round(sum(path.boxes * path.margin for path in paths), 2),
        bound=round(week.bound, 2),
        paths=tuple(paths),
        unserved=tuple(_unserved(market, problem, week)),
        legs=tuple(_legs(market, problem, week, traffic)),
        services=tuple(_services(market, problem, times, week, paths)),
    )


def _traffic(problem: Problem, boxes: Mapping[Path, float]) -> list[list[Traffic]]:
    """What each sailing handles and carries, by service and call."""
    traffic = [[Traffic() for _ in loop.calls] for loop in problem.loops]
    for path, weekly in boxes.items():
        use = problem.demands[path.demand].use
        for service, start, end in path.rides:
            calls, count = traffic[service] * 2, weekly / problem.loops[service].sailings
            calls[start].moves += count
            calls[end].moves += count
            for leg in calls[start:end]:
                leg.teu += count * use.teu
                leg.forty_teu += count * use.forty_teu
                leg.weight_t += count * use.tonnes
                leg.plugs += count * use.plugs
    return traffic


def _path(market: Market, problem: Problem, path: Path, boxes: float) -> RoutedPath:
    line, rides = market.scenario.cargo[path.demand], []
    for (service, start, end), wait_h in zip(path.rides, (0, *path.waits_h), strict=True):
        loop = problem.loops[service]
        *sailed, last = (loop.calls * 2)[start : end + 1]
        days = _days(wait_h), _days(sum(call.leg_h for call in sailed))
        rides.append(RoutedRide(loop.name, sailed[0].port, last.port, *days))
    margin = market.margin(line) - sum(market.transfer_cost(ride.origin) for ride in rides[1:])
    return RoutedPath(
        cargo=path.demand,
        origin=line.origin,
        destination=line.destination,
        size=line.size,
        boxes=round(boxes, 6),
        margin=round(margin, 6),
        transit_days=_days(path.hours),
        rides=tuple(rides),
        way=path.rides,
    )


def _unserved(market: Market, problem: Problem, week: Solution) -> Iterator[Unserved]:
    left = [demand.boxes for demand in problem.demands]
    for path, boxes in week.boxes.items():
        left[path.demand] -= boxes
    called = {call.port for loop in problem.loops for call in loop.calls}
    for number, (line, demand) in enumerate(
        zip(market.scenario.cargo, problem.demands, strict=True)
    ):
        reason: Reason = "no service"
        if best := week.shortest.get(number):
            reason = "does not pay" if demand.worth < best.cost else "no room"
        elif demand.barred and {line.origin, line.destination} <= called:
            reason = "no ship may carry it"
        if left[number] > _FEWEST_BOXES:
            boxes = round(left[number], 6)
            yield Unserved(number, line.origin, line.destination, line.size, boxes, reason)


def _legs(
    market: Market, problem: Problem, week: Solution, traffic: Sequence[Sequence[Traffic]]
) -> Iterator[LegLoad]:
    for service, (line, loop) in enumerate(zip(market.scenario.lines, problem.loops, strict=True)):
        hull = line.vessel.hull
        for place, (one, other) in enumerate(line.legs):
            call, own, river = (
                loop.calls[place],
                traffic[service][place],
                market.limits[service][place],
            )
            assert call.room
            taken = own.teu, own.forty_teu, own.weight_t, own.plugs
            limits = zip(get_args(Limit), taken, call.room, strict=True)
            is_shallow = hull and hull.most_cargo_t(river.max_draft_m) < hull.most_cargo_t(math.inf)
            gain = week.leg_gains.get((service, place), Gain())
            yield LegLoad(
                service=loop.name,
                call=place,
                origin=one.port,
                destination=other.port,
                hours=round(call.leg_h, 2),
                teu=round(own.teu, 4),
                room_teu=call.room.teu,
                weight_t=round(own.weight_t, 2),
                room_t=round(call.room.tonnes, 2) if math.isfinite(call.room.tonnes) else None,
                full=tuple(name for name, used, room in limits if _fills(name, used, room)),
                shallowest=river.shallowest if is_shallow else "",
                slot_worth=round(gain.slot, 4),
                tonne_worth=round(gain.tonne, 4),
                worth_is_exact=gain.is_exact,
            )


def _fills(limit: Limit, used: float, room: float) -> bool:
    """Whether a limit is reached. To have no plugs, say, is no limit for cargo that needs none."""
    return used > room - _FEWEST_BOXES and (used > 0 or limit in ("slots", "tonnes"))


def _services(
    market: Market,
    problem: Problem,
    times: Sequence[Timetable],
    week: Solution,
    paths: Sequence[RoutedPath],
) -> Iterator[ServiceWeek]:
    for service, (line, loop) in enumerate(zip(market.scenario.lines, problem.loops, strict=True)):
        gain = week.service_gains[service] if week.service_gains else Gain()
        round_trip_h = times[service].round_trip_h
        has_interval = line.service and line.service.interval_days
        yield ServiceWeek(
            name=loop.name,
            sailings=round(loop.sailings, 4),
            round_trip_days=_days(round_trip_h),
            keeps_interval=not has_interval or round_trip_h <= market.cycle_h(service),
            teu=round(sum(p.teu for p in paths for ride in p.way if ride.service == service), 4),
            slot_worth=round(gain.slot, 4),
            tonne_worth=round(gain.tonne, 4),
            worth_is_exact=gain.is_exact,
        )


def _days(hours: float) -> float:
    return round(hours / 24, 3)
