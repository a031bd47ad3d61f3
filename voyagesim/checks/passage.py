"""Judge a leg as it was sailed: each reach at the depth that it had when the ship was in it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from voyagesim.checks.dangerous import barred_from_locks
from voyagesim.checks.hydrostatics import clearance_faults
from voyagesim.model.results.record import CallRecord, Event
from voyagesim.model.river.dates import month_by_month, time_at
from voyagesim.model.river.features import Reach
from voyagesim.model.scenario import Scenario

_AT_A_PORT = ("working", "berth wait", "timetable")


def judge_passages(
    scenario: Scenario, calls: Sequence[CallRecord], events: Iterable[Event]
) -> list[CallRecord]:
    """The calls, each with the limits that its ship met next and the faults against them."""
    on_leg: dict[int, list[Event]] = defaultdict(list)
    for event in events:
        if event.activity not in _AT_A_PORT:
            on_leg[event.call].append(event)
    return [
        _judged(scenario, call, after.km, on_leg[number])
        if after and after.ship == call.ship
        else call
        for number, (call, after) in enumerate(zip(calls, [*calls[1:], None], strict=True))
    ]


def _judged(scenario: Scenario, call: CallRecord, to_km: float, events: list[Event]) -> CallRecord:
    times: dict[Reach, list[datetime]] = defaultdict(list)
    for reach in scenario.river.reaches:
        if reach.depth_m and reach.meets(call.km, to_km):
            for start_h, end_h in _spells_in(reach, events):
                times[reach] += month_by_month(scenario.start_date, start_h, end_h)
    leg = scenario.river.leg(call.km, to_km, lambda reach: {time.month for time in times[reach]})
    left = time_at(scenario.start_date, call.depart_h)
    faults = list(barred_from_locks(call.stow, leg))
    for fault in clearance_faults(call.condition.afloat, leg) if call.condition.afloat else ():
        met = [
            time
            for reach, passed in times.items()
            for time in passed
            if (scenario.river.draft_m_in(reach, time.month), reach.name)
            == (leg.max_draft_m, leg.shallowest)
        ]
        if fault.rule == "draft" and met and (time := min(met)).month != left.month:
            fault = fault._replace(text=f"{fault.text} when she passes on {time:%Y-%m-%d}")
        faults.append(fault)
    return replace(call, limits=leg, violations=(*call.violations, *(f.text for f in faults)))


def _spells_in(reach: Reach, events: Iterable[Event]) -> Iterator[tuple[float, float]]:
    """From and until when the ship was in a reach, under way or held there."""
    for event in (event for event in events if reach.meets(event.from_km, event.to_km)):
        hours, run_km = event.end_h - event.start_h, event.to_km - event.from_km
        ends_km = reach.from_km, reach.to_km
        first, last = sorted((km - event.from_km) / run_km for km in ends_km) if run_km else (0, 1)
        yield event.start_h + hours * max(first, 0), event.start_h + hours * min(last, 1)
