"""The rules of release 0.1 that have since been corrected, kept to check its records by.

Such a record keeps its own clock. On a new one, ships could reach a quay in another order, and the
stored stows would hold boxes that were never offered to them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from voyagesim.checks.hydrostatics import clearance_faults
from voyagesim.desk.replay.releases import RELEASES
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import CallRecord, Event, Kpis, Record
from voyagesim.model.route import Service
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.accounts.kpis import kpis_of
from voyagesim.simulation.itinerary import Stop, itinerary

_SAME_H = 0.002  # the clock ticks in seconds, and times are stored to four decimals


def as_released(record: Record, unjudged: Sequence[CallRecord]) -> Record:
    """The record that release 0.1 made of these calls, whose passages are not yet judged."""
    scenario = record.scenario
    known = RELEASES["0.1"].known_violations(replace(record, calls=tuple(unjudged)))
    calls = tuple(
        _call(scenario, *each) for each in zip(itinerary(scenario), unjudged, known, strict=True)
    )
    return replace(record, calls=calls, kpis=_kpis(scenario, calls, record.events))


def _call(scenario: Scenario, stop: Stop, call: CallRecord, violations: list[str]) -> CallRecord:
    """Judge a call's leg as 0.1 did: by the water at departure."""
    leg = Leg()
    if stop.next_km is not None:
        leg = scenario.water().leg_at(call.km, stop.next_km, call.depart_h)
    if call.condition.afloat:
        violations += (fault.text for fault in clearance_faults(call.condition.afloat, leg))
    due_h = None if stop.sailing is None else call.due_h  # the return was not timed
    return replace(call, limits=leg, violations=tuple(violations), due_h=due_h)


def _kpis(scenario: Scenario, calls: Sequence[CallRecord], events: Sequence[Event]) -> Kpis:
    engine, fuel_t = scenario.vessel.engine, _fuel_t(scenario, calls, events)
    grace_h = (scenario.service or Service()).punctual_within_h
    on_time = [call.berth_h <= call.due_h + grace_h for call in calls if call.due_h is not None]
    return replace(
        kpis_of(scenario, calls, events),
        punctuality=round(fmean(on_time), 4) if on_time else None,
        fuel_t=round(fuel_t, 2) if engine else None,
        co2_t=round(fuel_t * engine.co2_t_per_t, 2) if engine else None,
    )


def _fuel_t(scenario: Scenario, calls: Sequence[CallRecord], events: Sequence[Event]) -> float:
    """The fuel as 0.1 counted it: power followed displacement, but not speed."""
    engine, hull = scenario.vessel.engine, scenario.vessel.hull
    if not engine:
        return 0.0
    kwh = 0.0
    for event in events:
        power_kw = engine.power_kw * (event.activity == "sailing")
        if hull and (afloat := calls[event.call].condition.afloat):
            power_kw *= hull.power_share(afloat.displacement_t)
        kwh += (event.end_h - event.start_h) * (engine.hotel_kw + power_kw)
    return kwh * engine.fuel_g_per_kwh / 1e6


def clock_faults(record: Record) -> Iterator[str]:
    """Find calls whose events take other times than 0.1 gave them, or leave a gap."""
    logs: dict[int, list[Event]] = defaultdict(list)
    for event in record.events:
        logs[event.call].append(event)
    for stop, call in zip(itinerary(record.scenario), record.calls, strict=True):
        after = None if stop.next_km is None else record.calls[stop.number + 1]
        log = logs[stop.number]
        spans = (*_in_port(stop, call, log), *_on_the_way(record.scenario, call, after, log))
        if any(abs(stored - due) > _SAME_H for stored, due in spans):
            yield f"call {stop.number + 1} ({call.port}) differs from the event log or its draws"


def _in_port(stop: Stop, call: CallRecord, log: list[Event]) -> Iterator[tuple[float, float]]:
    """Pairs of times in port that must agree. In 0.1 the cranes shared the moves evenly."""
    crane_h = call.moves / (stop.call.cranes * stop.call.moves_per_hour)
    working_h = (stop.call.mooring_h + crane_h) * call.draw.port_time_factor
    due_h = 0 if stop.sailing is None else stop.not_before_h
    yield call.depart_h - call.berth_h, working_h
    yield _hours(log, "working"), working_h
    yield _hours(log, "timetable"), max(0, due_h - call.arrive_h)
    yield _hours(log, "timetable") + _hours(log, "berth wait"), call.berth_h - call.arrive_h


def _on_the_way(
    scenario: Scenario, call: CallRecord, after: CallRecord | None, log: list[Event]
) -> Iterator[tuple[float, float]]:
    """Pairs of figures of a leg that must agree. In 0.1 depth did not change her speed."""
    water, now_h, km = scenario.water(), call.arrive_h, call.km
    for event in log:
        yield from ((event.start_h, now_h), (event.from_km, km))
        now_h, km = event.end_h, event.to_km
        if event.activity == "sailing":
            current_kmh = water.at((event.from_km + km) / 2, event.start_h).current_kmh
            speed_kmh = scenario.vessel.speed_kmh + current_kmh * (1 if km < event.from_km else -1)
            yield now_h - event.start_h, abs(km - event.from_km) / max(speed_kmh, _SAME_H)
    yield now_h, after.arrive_h if after else call.depart_h
    if after:
        locks = scenario.river.locks_between(call.km, after.km)
        yield _hours(log, "lock"), sum(lock.passage_h for lock in locks)
        drawn_h = sum(call.draw.lock_waits_h)  # a queue of her own fleet may add to it
        yield min(_hours(log, "lock wait"), drawn_h), drawn_h


def _hours(log: list[Event], activity: str) -> float:
    return sum(event.end_h - event.start_h for event in log if event.activity == activity)
