"""When a service berths at each call, if it carries given loads and meets average lock queues."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from voyagesim.model.scenario import Scenario
from voyagesim.simulation.navigation.pilot import Pilot


@dataclass(slots=True)
class Traffic:
    """A sailing's boxes at one call, and on the leg that leaves it."""

    moves: float = 0.0
    teu: float = 0.0
    forty_teu: float = 0.0
    weight_t: float = 0.0
    plugs: float = 0.0


class Timetable(NamedTuple):
    berths_h: list[float]  # at each call, and on a rotation at the first again
    work_h: list[float]

    @property
    def round_trip_h(self) -> float:
        return self.berths_h[-1] - self.berths_h[0]


def timetable(line: Scenario, traffic: Sequence[Traffic], from_h: float) -> Timetable:
    """Time a sailing that starts at `from_h`, at full speed. The result counts from that hour."""
    water, vessel = line.water().known_at(from_h), line.vessel
    pilot = Pilot(line, water)
    has_due_times = not line.service or line.service.interval_days
    dues_h = [call.due_h or 0 if has_due_times else 0 for call in line.loop]
    work_h = [
        call.mooring_h + own.moves / (call.cranes * call.moves_per_hour)
        for call, own in zip(line.loop, traffic, strict=True)
    ]
    berths_h: list[float] = [dues_h[0]]
    for place, (call, after) in enumerate(line.legs):
        arrival_h = pilot.arrival_h(
            *call.way_to(after),
            from_h + berths_h[-1] + work_h[place],
            vessel.hull.draft_with_m(traffic[place].weight_t) if vessel.hull else 0.0,
            vessel.speed_kmh,
            lambda lock, hours: water.mean_wait_h(lock, 0, hours) + lock.passage_h,
        )
        berths_h.append(max(arrival_h - from_h, dues_h[(place + 1) % len(dues_h)]))
    return Timetable(berths_h, work_h)
