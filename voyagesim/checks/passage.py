"""Judge a leg as it was sailed: each reach and bridge as it was when the ship passed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from voyagesim.checks.dangerous import barred_from_locks
from voyagesim.checks.faults import TOLERANCE
from voyagesim.checks.hydrostatics import clearance_faults
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import CallRecord, Event
from voyagesim.model.river.dates import time_at
from voyagesim.model.river.water import Stay, Water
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
    water = scenario.water()
    return [
        _judged(water, call, after.km, on_leg[number], bool(scenario.river.max_wait_days))
        if after and after.ship == call.ship and not call.leg_km
        else call
        for number, (call, after) in enumerate(zip(calls, [*calls[1:], None], strict=True))
    ]


def _judged(
    water: Water, call: CallRecord, to_km: float, events: list[Event], may_wait: bool
) -> CallRecord:
    stays = [stay for event in events for stay in _stays(water, event)]
    if may_wait and (afloat := call.condition.afloat):
        stays = [stay for stay in stays if not _lies_off(water, stay, afloat.draft_m)]
    leg = water.leg(call.km, to_km, stays)
    texts = [fault.text for fault in barred_from_locks(call.stow, leg)]
    for fault in clearance_faults(call.condition.afloat, leg) if call.condition.afloat else ():
        when = _when_met(water, stays, leg, call.depart_h) if fault.rule == "draft" else ""
        texts.append(fault.text + when)
    return replace(call, limits=leg, violations=(*call.violations, *texts))


def _lies_off(water: Water, stay: Stay, draft_m: float) -> bool:
    """Whether she lies still in a reach whose bars she could not cross. She is then in a pool."""
    return stay.from_km == stay.to_km and any(
        draft_m > water.draft_limit(each)[0] + TOLERANCE for each in water.soundings(stay)
    )


def _when_met(water: Water, stays: Iterable[Stay], leg: Leg, depart_h: float) -> str:
    """Words for the day on which she met the least depth, if it changed after she left."""
    limit = leg.max_draft_m, leg.shallowest
    soundings = (each for stay in stays for each in water.soundings(stay))
    met_h = min((s.from_h for s in soundings if water.draft_limit(s) == limit), default=depart_h)
    if water.is_same_season(depart_h, met_h):
        return ""
    return f" when she passes on {time_at(water.start_date, met_h):%Y-%m-%d}"


def _stays(water: Water, event: Event) -> Iterator[Stay]:
    """Cut an event where the river changes. She is taken to sail it at a steady speed."""
    hours, run_km = event.end_h - event.start_h, event.to_km - event.from_km
    if not run_km:
        yield Stay(event.from_km, event.to_km, event.start_h, event.end_h)
    for ends_km in pairwise(water.fine_marks_km(event.from_km, event.to_km)):
        times_h = (event.start_h + hours * ((km - event.from_km) / run_km) for km in ends_km)
        yield Stay(*ends_km, *times_h)
