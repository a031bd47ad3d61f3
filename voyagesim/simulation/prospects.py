"""What a policy is told of the money, and of the ships that follow. It needs none of the draws."""

from functools import cached_property
from itertools import accumulate, cycle, islice

import numpy as np

from voyagesim.model.cargo.box import Lot
from voyagesim.model.cargo.facts import box_like
from voyagesim.model.decision import Followers
from voyagesim.model.money import Costs
from voyagesim.model.scenario import Scenario
from voyagesim.model.worth import Prices
from voyagesim.simulation.accounts.fuel import fuel_t_per_t
from voyagesim.simulation.chance.demand import bookings_by_place, whole_boxes
from voyagesim.simulation.itinerary import Stop
from voyagesim.simulation.navigation.pilot import Pilot
from voyagesim.simulation.navigation.schedule import Schedule, booked_loads
from voyagesim.simulation.quays import Quays

_MOST_FOLLOWERS = 52  # whose water is foretold
_SPARE_TIME_USED = 0.75  # for sailing slowly; she keeps the rest in hand


class Prospects:
    """Works from a usual sailing: the first one, with the cargo as booked and mean lock waits."""

    def __init__(self, scenario: Scenario, stops: list[Stop], quays: Quays) -> None:
        self._scenario, self._stops, self._quays = scenario, stops, quays
        self._pilot, loop = Pilot(scenario), scenario.loop
        self._kms = [
            (call.km, after.km) for call, after in zip(loop, (*loop[1:], loop[0]), strict=True)
        ]
        self._usual: dict[int, tuple[Lot, ...]] = {}  # by place

    def prices(self, stop: Stop, legs: int) -> Prices | None:
        """The prices for so many legs from a call, and for the rides that begin within a round."""
        scenario = self._scenario
        if not (scenario.costs or scenario.has_freight):
            return None
        calls = max(legs + 1, 2 * len(scenario.loop))
        hours = self._hours[stop.number : stop.number + calls]
        return Prices(
            scenario.costs or Costs(),
            tuple(islice(cycle(self._fuel_t_per_t), stop.place, stop.place + calls)),
            tuple(round((self._hours[-1] - hour) / 24, 2) for hour in hours),
            scenario.patience_days,
        )

    def followers(self, stop: Stop, now_h: float) -> Followers | None:
        scenario, size = self._scenario, len(self._scenario.loop)
        if not (scenario.service and scenario.has_freight) or stop.sailing is None:
            return None
        ahead = self._stops[stop.number : stop.number + size]
        loading = [s for s in ahead if s.ship == stop.ship and s.sailing is not None]
        counts = [scenario.sailings - 1 - (s.sailing or 0) for s in loading]
        since_h = [
            self._offsets_h[stop.place + n] - self._offsets_h[stop.place] for n in range(size)
        ]
        round_h = list(zip(islice(cycle(self._kms), stop.place, None), since_h, strict=False))
        leg_at = self._pilot.water.leg_at
        return Followers(
            self._headway_h / 24,
            (*counts, *[0] * (size - len(counts))),
            tuple(
                tuple(leg_at(*kms, now_h + ship * self._headway_h + h) for kms, h in round_h)
                for ship in range(1, min(counts[0], _MOST_FOLLOWERS) + 1)
            ),
            self._usual_cargo(stop.place),
            tuple(lot for later in loading for lot in self._quays.unseen(later)),
        )

    def _usual_cargo(self, place: int) -> tuple[Lot, ...]:
        """The boxes that turn up on average in one round from a place, which counts as call 0."""
        if place not in self._usual:
            loop, chance = self._scenario.loop, self._scenario.uncertainty
            boxes, means = [], []
            for origin, lines in bookings_by_place(self._scenario).items():
                call, turnout = (origin - place) % len(loop), chance.turnout(loop[origin].port)
                boxes += (box_like(line, "", line.weight_t, call, call + n) for n, line in lines)
                means += (line.count * turnout for _, line in lines)
            counts = whole_boxes(np.array(means, float), 0.5).tolist()
            self._usual[place] = tuple(
                Lot(*lot) for lot in zip(boxes, counts, strict=True) if lot[1]
            )
        return self._usual[place]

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
        """The hour of each call over two cycles. The legs share a cycle by their lengths."""
        legs_h = [1 + hours for hours in self._sailing_h(self._scenario.vessel.speed_kmh)]
        return [0, *accumulate(hours * self._cycle_h / sum(legs_h) for hours in legs_h * 2)]

    @cached_property
    def _hours(self) -> list[float]:
        """The usual hour of each stop. The last ship's last one ends the run."""
        return [
            stop.ship * self._headway_h + stop.cycle * self._cycle_h + self._offsets_h[stop.place]
            for stop in self._stops
        ]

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
            self._pilot.arrival_h(
                *kms, 0, hull.draft_with_m(t) if hull else 0, speed_kmh, lambda _: 0
            )
            for kms, t in zip(self._kms, self._cargo_t, strict=True)
        ]
