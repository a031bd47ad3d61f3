"""When each call is expected, whatever the seed. docs/reference/river.md gives the method.

Many ships are sailed on paper at once. Their delays are the same fixed sample in every run.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from voyagesim.model.cargo.history import WEEK_DAYS
from voyagesim.model.network import Network
from voyagesim.model.results.record import Afloat, Record
from voyagesim.model.river.features import LOCK_WAIT_CV, Lock
from voyagesim.model.scenario import Arc, Scenario
from voyagesim.simulation.itinerary import Stop, first_start_h, itinerary, open_itinerary
from voyagesim.simulation.navigation.helm import Helm
from voyagesim.simulation.navigation.locks import booked_hours
from voyagesim.simulation.navigation.lookout import Approach, Lookout
from voyagesim.simulation.navigation.pace import Floats
from voyagesim.simulation.navigation.pilot import Pilot
from voyagesim.simulation.navigation.reckoning import random_hold_h
from voyagesim.simulation.navigation.schedule import Schedule, stay_h

RANGE = 0.1, 0.9  # the shares of arrivals before its two ends
_SHIPS = 1000
_STEERED = 0.5, 0.02, 0.2, 0.8, 0.98  # by how late they are; the first makes the plan of speeds
_latest: list[tuple[Record, list["Times"]]] = []  # an export asks once for each paper


class Times(NamedTuple):
    arrive_h: float
    berth_h: float
    depart_h: float
    earliest_h: float  # of her arrival, as is the next
    latest_h: float


def expected_times(record: Record) -> list[Times]:
    """The times of each call, as they are expected after the last one that has sailed.

    The record's stows count only where that cargo is on board, for a wait that it makes certain.
    """
    if not (known := [times for each, times in _latest if each is record]):
        scenario = record.scenario
        known = [
            list(
                _of_a_network(record, scenario)
                if isinstance(scenario, Network)
                else _of_a_service(record)
            )
        ]
        _latest[:] = [(record, known[0])]
    return known[0]


def _of_a_service(record: Record) -> Iterator[Times]:
    stops = itinerary(record.scenario)
    past = past_calls(record.scenario, stops)
    sailed = {-1, *past, *(record.kept.frozen if record.kept else ())}
    laden = {
        number: call.condition.afloat
        for number, call in enumerate(record.calls)
        if call.condition.afloat and any(stowed.box.origin in sailed for stowed in call.stow)
    }
    return _Paper(record.scenario, stops, past, laden).times()


def _of_a_network(record: Record, network: Network) -> Iterator[Times]:
    """Time each service alone, with the boxes of the first season's steady week."""
    for number, (service, line) in enumerate(zip(network.services, network.lines, strict=True)):
        rides: dict[Arc, float] = defaultdict(float)
        for path in (path for path in record.paths if not path.week):
            for ride in (ride for ride in path.rides if ride.service == number):
                rides[ride.start, ride.end] += path.boxes * service.interval_days / WEEK_DAYS
        calls = [call for call in record.calls if call.service == service.name]
        first_ship = sum(each.ships for each in network.services[:number])
        made = Counter(call.ship - first_ship for call in calls)
        stops = open_itinerary(
            line, network.sailings_of(service), max(made.values(), default=0) // len(line.loop) + 1
        )
        times = zip(
            stops, _Paper(line, stops, past_calls(line, stops), {}, rides).times(), strict=True
        )
        for ship, own in groupby(times, lambda pair: pair[0].ship):
            yield from [each for _, each in own][: made[ship]]


def past_calls(scenario: Scenario, stops: Sequence[Stop]) -> dict[int, Times]:
    """The times of the calls up to the last `left_at`.

    She is taken to have kept the expected times, and to have lost any others at the call that she
    left late. If she left early, all since the last known time is shortened alike.
    """
    past: dict[int, Times] = {}
    for stop in stops[: len(scenario.loop)]:
        if stop.left_h is None:
            continue
        since_h = past[len(past) - 1].depart_h if past else scenario.start_h
        expected = list(_Paper(scenario, stops, past, {}).times(stop.number + 1))
        share = min((stop.left_h - since_h) / (expected[-1].depart_h - since_h or 1), 1)
        for number in range(len(past), len(expected)):
            arrive_h, berth_h, depart_h = (
                since_h + share * (hours - since_h) for hours in expected[number][:3]
            )
            depart_h = stop.left_h if number == stop.number else depart_h
            past[number] = Times(arrive_h, berth_h, depart_h, arrive_h, arrive_h)
    return past


class _Paper:
    def __init__(
        self,
        scenario: Scenario,
        stops: Sequence[Stop],
        past: Mapping[int, Times],
        laden: Mapping[int, Afloat],
        rides: Mapping[Arc, float] | None = None,  # a sailing's boxes, if not the scenario's own
    ) -> None:
        self._scenario, self._stops, self._past, self._laden = scenario, stops, past, laden
        self._today_h = max((times.depart_h for times in past.values()), default=scenario.start_h)
        self._water = scenario.water().known_at(self._today_h)
        self._pilot = Pilot(scenario, self._water)
        self._schedule, self._helm = Schedule(scenario), Helm(scenario)
        self._lookout, self._booked = Lookout(scenario, self._pilot), booked_hours(scenario)
        self._rides = self._schedule.rides if rides is None else rides
        self._sample = np.random.default_rng(0)

    def times(self, count: int | None = None) -> Iterator[Times]:
        moves, cv, now_h = self._moves(), self._scenario.uncertainty.port_time_cv, np.zeros(_SHIPS)
        for stop in self._stops[:count]:
            before = self._stops[stop.number - 1]
            self._sample = np.random.default_rng([stop.ship, stop.cycle, stop.place])
            if past := self._past.get(stop.number):
                now_h = np.full(_SHIPS, past.depart_h)
                yield past
                continue
            if stop.number and before.ship == stop.ship:
                arrive_h = self._leg(before, now_h)
            else:
                arrive_h = np.full(_SHIPS, first_start_h(self._scenario, stop.ship))
            berth_h = np.maximum(arrive_h, stop.not_before_h)
            now_h = berth_h + stay_h(stop.call, moves[stop.number]) * self._factors(cv)
            means_h = (round(float(each.mean()), 4) for each in (arrive_h, berth_h, now_h))
            yield Times(*means_h, *np.quantile(arrive_h, RANGE).round(4).tolist())

    def _moves(self) -> dict[int, float]:
        """The crane moves at each stop, for the cargo as booked."""
        moves: dict[int, float] = defaultdict(float)
        for box in self._scenario.on_board:
            moves[self._scenario.first_call_at(box.destination)] += 1
        for stop in self._stops:
            if stop.place == 0 and stop.sailing is not None:
                for arc, boxes in self._rides.items():
                    for place in arc:
                        moves[stop.number + place] += boxes
        return moves

    def _leg(self, stop: Stop, now_h: Floats) -> Floats:
        km, draft_m = stop.call.km, self._schedule.draft_m(stop.place, float(now_h.mean()))
        for lock in self._water.locks_between(km, stop.to_km):
            now_h = self._lock(stop, lock, self._run(stop, km, lock.km, draft_m, now_h))
            km = lock.km
        return self._run(stop, km, stop.to_km, draft_m, now_h)

    def _run(self, stop: Stop, km: float, to_km: float, draft_m: float, now_h: Floats) -> Floats:
        """Sail to a lock or a call. A few ships choose their speeds, and the rest lie between."""
        vessel, mean_h = self._scenario.vessel, float(now_h.mean())
        ahead = self._stops[stop.number : stop.number + len(self._scenario.loop) + 1]

        def hours(start_h: float, kmh: float | None) -> float:
            way = km, to_km, start_h, draft_m
            return self._pilot.arrival_h(*way, kmh or vessel.speed_kmh) - start_h

        taken_h = {
            start_h: hours(
                start_h, self._helm.eased_kmh(ahead, km, start_h, draft_m, self._today_h)
            )
            for start_h in dict.fromkeys(np.quantile(now_h, _STEERED).tolist())
        }
        starts_h = sorted(taken_h)
        slowness = np.interp(now_h, starts_h, [taken_h[each] for each in starts_h])
        slowness /= hours(mean_h, None) or 1
        for ends_km in pairwise(self._water.marks_km(km, to_km)):
            part_h = self._pilot.arrival_h(*ends_km, mean_h, draft_m, vessel.speed_kmh) - mean_h
            mean_h += part_h
            now_h = self._with_water(stop, *ends_km, now_h)
            now_h = self._through(*ends_km, now_h, part_h * slowness)
        return now_h

    def _with_water(self, stop: Stop, km: float, mark_km: float, now_h: Floats) -> Floats:
        """Hold the ships that are sure to find too little water or room, until it is enough."""
        if not (afloat := self._laden.get(stop.number)):
            return now_h
        approach, now_h = Approach(km, mark_km, stop.to_km, afloat, ()), now_h.copy()
        _, firsts, of_ship = np.unique(now_h // 3, return_index=True, return_inverse=True)
        for alike, start_h in enumerate(now_h[firsts].tolist()):
            if hold := self._lookout.hold(approach, start_h):
                clear_h = self._lookout.clear_h(approach._replace(km=hold.km), hold, start_h)
                run = km, hold.km, start_h, afloat.draft_m, self._scenario.vessel.speed_kmh
                leaves_h = (clear_h or 0) - (self._pilot.arrival_h(*run) - start_h)
                now_h[of_ship == alike] = np.maximum(now_h[of_ship == alike], leaves_h)
        return now_h

    def _through(self, km: float, mark_km: float, now_h: Floats, hours: Floats) -> Floats:
        """Cross a stretch between two marks, and wait for its closures."""
        end_h = now_h + hours
        closures = (each for each in self._scenario.river.closures if each.meets(km, mark_km))
        for closure in sorted(closures, key=lambda closure: closure.start_day or 0):
            if closure.start_day is not None:
                from_h = 24 * closure.start_day
                held_h = np.maximum(from_h + closure.hours - np.maximum(now_h, from_h), 0)
                end_h = end_h + held_h * (end_h > from_h)
            elif self._water.may_close(closure, float(now_h.mean()), float(end_h.mean())):
                mean_h, _ = random_hold_h(closure, abs(mark_km - km), float(hours.mean()))
                spells = self._sample.poisson(mean_h / closure.hours, _SHIPS)
                end_h = end_h + self._sample.gamma(spells, closure.hours)
        return end_h

    def _lock(self, stop: Stop, lock: Lock, now_h: Floats) -> Floats:
        days, of_ship = np.unique(now_h // 24, return_inverse=True)
        means_h = np.array(
            [self._water.mean_wait_h(lock, stop.ship, 24 * d) for d in days.tolist()]
        )
        queued_h = now_h + means_h[of_ship] * self._factors(LOCK_WAIT_CV)
        booked_h = self._booked.get((stop.sailing, stop.place, lock.name), -np.inf)
        return np.where(now_h <= booked_h, booked_h, queued_h) + lock.passage_h

    def _factors(self, cv: float) -> Floats:
        """Gamma factors whose mean is exactly 1."""
        if cv < 1e-6:
            return np.ones(_SHIPS)
        factors = self._sample.gamma(cv**-2, cv**2, _SHIPS)
        return factors / float(factors.mean())
