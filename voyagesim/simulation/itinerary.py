"""Every call that the fleet will make, ship by ship."""

from typing import NamedTuple

from voyagesim.model.river.dates import hour_of
from voyagesim.model.route import Call, Service
from voyagesim.model.scenario import Scenario


class Stop(NamedTuple):
    number: int  # its index in the record's calls
    ship: int
    cycle: int
    place: int  # in the loop
    call: Call  # with the km at which its leg begins: see `Call.way_to`
    sailing: int | None  # counted over the fleet; None once the ship only delivers
    next_km: float | None  # None at a ship's last call
    due_h: float | None
    left_h: float | None = None  # when she really left
    if_needed: bool = False  # in a network, she may end here

    @property
    def to_km(self) -> float:
        """Where its leg ends. That is not the km of the next stop, if either leg is on no river."""
        return self.call.km if self.next_km is None else self.next_km

    @property
    def not_before_h(self) -> float:
        """The hour before which she may not berth. The last call of a rotation has none."""
        return 0.0 if self.sailing is None and self.next_km is None else self.due_h or 0.0


def itinerary(scenario: Scenario) -> list[Stop]:
    """List the stops of every ship, in the order of a record's calls.

    After her last cycle a ship runs on, loading nothing, until all her cargo is delivered.
    Her return to the first call is the last stop that has a due time.
    """
    loop, service = scenario.loop, scenario.service or Service()
    loading = service.cycles * len(loop)
    beyond = max([len(loop), *(destination for _, destination in scenario.arcs)]) - len(loop)
    count = loading + beyond + 1 if scenario.service else loading
    return _stops(scenario, [(loading, count)] * service.ships, is_open=False)


def open_itinerary(line: Scenario, sailings: int, spare_cycles: int) -> list[Stop]:
    """List the stops that a service of a network may make.

    After the sailings that take bookings, a ship keeps her timetable for as long as she is needed.
    She may load at hubs for `spare_cycles`, and then has one round in which to deliver.
    """
    size, ships = len(line.loop), (line.service or Service()).ships
    loading = [size * len(range(ship, sailings, ships)) for ship in range(ships)]
    return _stops(line, [(n, n + (spare_cycles + 1) * size) for n in loading], is_open=True)


def _stops(scenario: Scenario, spans: list[tuple[int, int]], is_open: bool) -> list[Stop]:
    """`spans` gives each ship's number of calls that take bookings, and of all her calls."""
    loop, stops = scenario.loop, list[Stop]()
    ways = [call.way_to(after) for call, after in zip(loop, (*loop[1:], loop[0]), strict=True)]
    calls = [
        call.model_copy(update={"km": km}) if call.leg_km else call
        for call, (km, _) in zip(loop, ways, strict=True)
    ]
    for ship, (loading, count) in enumerate(spans):
        for step in range(count):
            cycle, place = divmod(step, len(loop))
            sailing = cycle * len(spans) + ship
            next_km = ways[place][1] if step + 1 < count else None
            due_h = _due_h(scenario, sailing, place) if is_open or step <= loading else None
            loads = sailing if step < loading else None
            call = calls[place]
            left_h = (
                hour_of(scenario.start_date, call.left_at) if call.left_at and loads == 0 else None
            )
            times = due_h, left_h, is_open and loads is None
            stops.append(Stop(len(stops), ship, cycle, place, call, loads, next_km, *times))
    return stops


def first_start_h(scenario: Scenario, ship: int) -> float:
    """The hour at which a ship starts. With no timetable, the ships are evenly spread."""
    service, loop = scenario.service or Service(), scenario.loop
    if service.interval_days:
        return scenario.start_h + ship * service.interval_days * 24
    loop_km = sum(loop[place - 1].km_to(call) for place, call in enumerate(loop))
    return scenario.start_h + ship / service.ships * loop_km / scenario.vessel.speed_kmh


def _due_h(scenario: Scenario, sailing: int, place: int) -> float | None:
    """The hour at which a call is due. A rotation has such times only if it has an interval."""
    due_h = scenario.loop[place].due_h
    if not scenario.service:
        return None if due_h is None else scenario.start_h + due_h
    if not scenario.service.interval_days or (place and due_h is None):
        return None
    return scenario.start_h + sailing * scenario.service.interval_days * 24 + (due_h or 0)
