"""What a policy is told of the money at stake. It needs none of the draws."""

import math
from collections.abc import Mapping
from functools import cached_property
from itertools import accumulate

from voyagesim.model.money import Costs
from voyagesim.model.route import Ride
from voyagesim.model.scenario import Scenario
from voyagesim.model.worth import Prices
from voyagesim.simulation.accounts.fuel import fuel_t_per_t
from voyagesim.simulation.itinerary import Stop
from voyagesim.simulation.navigation.pilot import Pilot
from voyagesim.simulation.navigation.schedule import Schedule, booked_loads

_SPARE_TIME_USED = 0.75  # for sailing slowly; she keeps the rest in hand


class Pricing:
    """Works from a usual sailing: the first one, with the cargo as booked and mean lock waits."""

    def __init__(
        self, scenario: Scenario, stops: list[Stop], per_transfer: Mapping[Ride, float]
    ) -> None:
        self._per_transfer = per_transfer
        self._sailings = 1 + max(stop.sailing or 0 for stop in stops)
        self._scenario, self._stops = scenario, stops
        self._pilot, loop = (
            Pilot(scenario, scenario.water().known_at(scenario.start_h)),
            scenario.loop,
        )
        self._kms = [
            call.way_to(after) for call, after in zip(loop, (*loop[1:], loop[0]), strict=True)
        ]

    def prices(self, stop: Stop, legs: int) -> Prices | None:
        """The prices for so many legs from a call."""
        scenario, ahead = self._scenario, slice(stop.number, stop.number + legs + 1)
        if not (scenario.costs or scenario.has_freight):
            return None
        stops = self._stops[ahead]
        followed = (s.sailing is not None and s.sailing + 1 < self._sailings for s in stops)
        return Prices(
            scenario.costs or Costs(),
            tuple(self._fuel_t_per_t[each.place] for each in stops[:-1]),
            tuple(round((max(self._end_h - hour, 0)) / 24, 2) for hour in self._hours[ahead]),
            tuple(round(self._headway_h / 24, 2) if more else math.inf for more in followed),
            scenario.patience_days,
            self._per_transfer,
        )

    @cached_property
    def _round_trip_h(self) -> float:
        return Schedule(self._scenario).round_trip_h()

    @cached_property
    def _cycle_h(self) -> float:
        """A round trip, with her wait for the timetable."""
        service = self._scenario.service
        timetabled_h = 24 * (service.interval_days or 0) * service.ships if service else 0
        return max(self._round_trip_h, timetabled_h, 1e-6)

    @cached_property
    def _headway_h(self) -> float:
        return self._cycle_h / (self._scenario.service.ships if self._scenario.service else 1)

    @cached_property
    def _offsets_h(self) -> list[float]:
        """The hour of each call in a cycle. The legs share a cycle by their lengths."""
        legs_h = [1 + hours for hours in self._sailing_h(self._scenario.vessel.speed_kmh)]
        return [0, *accumulate(hours * self._cycle_h / sum(legs_h) for hours in legs_h)]

    @cached_property
    def _hours(self) -> list[float]:
        """The usual hour of each stop."""
        return [
            stop.ship * self._headway_h + stop.cycle * self._cycle_h + self._offsets_h[stop.place]
            for stop in self._stops
        ]

    @cached_property
    def _end_h(self) -> float:
        """The usual hour of the last stop that is sure to be made."""
        return max(
            h for stop, h in zip(self._stops, self._hours, strict=True) if not stop.if_needed
        )

    @cached_property
    def _fuel_t_per_t(self) -> list[float]:
        """For each leg of the loop, at the speed that her timetable allows."""
        vessel, speed_kmh = self._scenario.vessel, self._scenario.vessel.speed_kmh
        if vessel.slowest_kmh and (sailing_h := sum(self._sailing_h(speed_kmh))):
            spare_h = _SPARE_TIME_USED * (self._cycle_h - self._round_trip_h)
            speed_kmh = max(vessel.slowest_kmh, speed_kmh * sailing_h / (sailing_h + spare_h))
        legs = zip(self._sailing_h(speed_kmh), self._cargo_t, strict=True)
        return [fuel_t_per_t(vessel, speed_kmh, hours, cargo_t) for hours, cargo_t in legs]

    @cached_property
    def _cargo_t(self) -> list[float]:
        hull = self._scenario.vessel.hull
        most_t = max(0, hull.most_cargo_t(hull.load_line_m)) if hull else 0
        return [min(load.weight_t, most_t) for load in booked_loads(self._scenario)]

    def _sailing_h(self, speed_kmh: float) -> list[float]:
        hull = self._scenario.vessel.hull
        return [
            self._pilot.arrival_h(*kms, 0, hull.draft_with_m(t) if hull else 0, speed_kmh)
            for kms, t in zip(self._kms, self._cargo_t, strict=True)
        ]
