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
    call: Call
    sailing: int | None  # counted over the fleet; None once the ship only delivers
    next_km: float | None  # None at a ship's last call
    due_h: float | None
    left_h: float | None = None  # when she really left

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
    stops: list[Stop] = []
    for ship in range(service.ships):
        for step in range(count):
            cycle, place = divmod(step, len(loop))
            sailing = cycle * service.ships + ship
            next_km = loop[(place + 1) % len(loop)].km if step + 1 < count else None
            due_h = _due_h(scenario, sailing, place) if step <= loading else None
            loads = sailing if step < loading else None
            call = loop[place]
            left_h = (
                hour_of(scenario.start_date, call.left_at) if call.left_at and loads == 0 else None
            )
            stops.append(Stop(len(stops), ship, cycle, place, call, loads, next_km, due_h, left_h))
    return stops


def first_start_h(scenario: Scenario, ship: int) -> float:
    """The hour at which a ship starts. With no timetable, the ships are evenly spread."""
    service, kms = scenario.service or Service(), [call.km for call in scenario.loop]
    if service.interval_days:
        return scenario.start_h + ship * service.interval_days * 24
    loop_km = sum(abs(km - kms[place - 1]) for place, km in enumerate(kms))
    return scenario.start_h + ship / service.ships * loop_km / scenario.vessel.speed_kmh


def _due_h(scenario: Scenario, sailing: int, place: int) -> float | None:
    """The hour at which a call is due. A rotation has such times only if it has an interval."""
    due_h = scenario.loop[place].due_h
    if not scenario.service:
        return None if due_h is None else scenario.start_h + due_h
    if not scenario.service.interval_days or (place and due_h is None):
        return None
    return scenario.start_h + sailing * scenario.service.interval_days * 24 + (due_h or 0)
