"""Sum a voyage up. docs/kpis.md defines each figure."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean
from typing import Any

from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.checks.practice import is_by_the_head, off_block, shares_of
from voyagesim.model.money import Work
from voyagesim.model.results.record import WAITS_FOR_WATER, CallRecord, Event, Kpis
from voyagesim.model.route import Service
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.accounts.fuel import hotel_t, propulsion_t
from voyagesim.simulation.accounts.journeys import journeys, tally
from voyagesim.simulation.accounts.money import accounts
from voyagesim.simulation.itinerary import itinerary


def kpis_of(scenario: Scenario, calls: Sequence[CallRecord], events: Sequence[Event]) -> Kpis:
    vessel = scenario.vessel
    legs = [(call, after) for call, after in pairwise(calls) if call.ship == after.ship]
    sailed = [call.condition for call, _ in legs]
    afloat = [condition.afloat for condition in sailed if condition.afloat]
    trims_t = [condition.trim_t for condition in sailed if condition.teu] or [0.0]
    carried = [s.box for n, call in enumerate(calls) for s in call.stow if s.box.origin == n]
    offered_teu = sum(box.teu for call in calls for box in call.draw.offered)
    carried_teu = sum(box.teu for box in carried)
    hours: dict[str, float] = defaultdict(float)
    for event in events:
        hours[event.activity] += event.end_h - event.start_h
    sailing_h, working_h = hours.pop("sailing", 0) + hours.pop("lock", 0), hours.pop("working", 0)
    ship_h = sum(event.end_h - event.start_h for event in events)
    fuel_t = hotel_t(vessel, ship_h) + sum(propulsion_t(vessel, e, calls[e.call]) for e in events)
    drafts_m = [  # each with its limit
        (call.condition.afloat.draft_m, binding_draft(vessel.hull, call.limits)[0])
        for call, _ in legs
        if vessel.hull and call.condition.afloat
    ]
    first_rolled = [box for call in calls for box, _ in call.rolled if not box.times_rolled]
    fared = tally(journeys(scenario, calls))
    lost_teu = int(fared.lost_teu)
    work = Work(
        revenue=sum(box.freight or 0 for box in carried),
        carried_teu=carried_teu,
        ship_days=ship_h / 24,
        fuel_t=fuel_t,
        moves=sum(call.moves for call in calls),
        calls=len(calls),
        locks=sum(event.activity == "lock" for event in events),
        rolled_boxes=len(first_rolled),
        waiting_days=fared.waiting_days,
    )
    return Kpis(
        offered_teu=offered_teu,
        carried_teu=carried_teu,
        rolled_teu=sum(box.teu for box in first_rolled),
        restows=sum(len(call.restowed) for call in calls),
        violations=sum(len(call.violations) for call in calls),
        carried_t=round(sum(box.weight_t for box in carried), 3),
        slot_utilisation=round(fmean(c.teu for c in sailed) / vessel.teu, 4),
        unit_occupancy=round(fmean(c.stacks_used for c in sailed) / len(vessel.stacks), 4),
        max_side_difference_t=max(condition.side_difference_t for condition in sailed),
        min_trim_t=min(trims_t),
        max_trim_t=max(trims_t),
        moves=sum(call.moves for call in calls),
        hours=round(max(call.depart_h for call in calls) - scenario.start_h, 2),
        sailing_h=round(sailing_h, 2),
        waiting_h=round(sum(hours.values()), 2),
        water_wait_h=round(sum(hours[why] for why in WAITS_FOR_WATER), 2) if vessel.hull else None,
        working_h=round(working_h, 2),
        teu_km=round(sum(call.condition.teu * abs(after.km - call.km) for call, after in legs), 1),
        backlog_teu=offered_teu - carried_teu - lost_teu if scenario.service else None,
        lost_teu=lost_teu if scenario.service else None,
        mean_transit_days=fared.mean_transit_days,
        mean_wait_days=_mean_wait_days(scenario, calls) if scenario.service else None,
        round_trip_h=_round_trip_h(scenario, calls),
        punctuality=_punctuality(scenario, calls),
        max_draft_m=max((each.draft_m for each in afloat), default=None),
        min_gm_m=min((each.gm_m for each in afloat), default=None),
        fuel_t=round(fuel_t, 2) if vessel.engine else None,
        co2_t=round(fuel_t * vessel.engine.co2_t_per_t, 2) if vessel.engine else None,
        **accounts(scenario, work),
        draft_limit_m=max(drafts_m, key=lambda m: (m[0], -m[1]))[1] if drafts_m else None,
        min_draft_margin_m=min((round(most - draft, 4) for draft, most in drafts_m), default=None),
        **_good_practice(scenario, calls),
    )


def _good_practice(scenario: Scenario, calls: Sequence[CallRecord]) -> dict[str, Any]:
    shared = excess = 0.0
    for stop, call in zip(itinerary(scenario), calls, strict=True):
        if not (practice := call.condition.practice):
            return {}
        shared += (even := call.moves / stop.call.cranes)
        excess += max(0, practice.long_crane - even)
    figures = {
        **shares_of(call.condition for call in calls),
        "crane_excess": round(excess / (shared or 1), 4),
        "off_block": _off_block(scenario, calls),
    }
    if scenario.vessel.hull:
        laden = [call.condition.afloat for call in calls if call.stow and call.condition.afloat]
        figures["mean_list_deg"] = round(fmean([abs(each.list_deg) for each in laden] or [0]), 4)
        figures["by_the_head"] = round(fmean([*map(is_by_the_head, laden)] or [0]), 4)
    return figures


def _off_block(scenario: Scenario, calls: Sequence[CallRecord]) -> float | None:
    """Of the boxes loaded at calls that had blocks, the share outside their port's."""
    loaded = strays = 0
    for number, call in enumerate(calls):
        if call.outlook and call.outlook.blocks:
            new = tuple(stowed for stowed in call.stow if stowed.box.origin == number)
            loaded += len(new)
            strays += len(off_block(scenario.vessel, new, call.outlook.blocks))
    return round(strays / loaded, 4) if loaded else None


def _mean_wait_days(scenario: Scenario, calls: Sequence[CallRecord]) -> float:
    """The mean wait of a rolled box: until it is loaded or withdrawn, or the run ends."""
    end_h = max(call.depart_h for call in calls)
    rolled_h = {b.id: call.berth_h for call in calls for b, _ in call.rolled if not b.times_rolled}
    loaded_h = {
        stowed.box.id: call.berth_h
        for number, call in enumerate(calls)
        for stowed in call.stow
        if stowed.box.times_rolled and stowed.box.origin == number
    }
    waits_h = [loaded_h.get(box_id, end_h) - since_h for box_id, since_h in rolled_h.items()]
    return round(fmean(min(h, 24 * scenario.patience_days) for h in waits_h or [0]) / 24, 2)


def _round_trip_h(scenario: Scenario, calls: Sequence[CallRecord]) -> float | None:
    """The mean hours from berthing at the first call to arriving there again."""
    size = len(scenario.loop)
    cycles = [(call.ship, call.cycle) for call in calls]
    starts = [n for n, cycle in enumerate(cycles) if not n or cycle != cycles[n - 1]]
    trips_h = [
        calls[n + size].arrive_h - calls[n].berth_h
        for n in starts
        if n + size < len(calls) and calls[n + size].ship == calls[n].ship
    ]
    return round(fmean(trips_h), 2) if trips_h else None


def _punctuality(scenario: Scenario, calls: Sequence[CallRecord]) -> float | None:
    """The share of calls made on time. On a rotation, each ship's first is not counted."""
    grace_h = (scenario.service or Service()).punctual_within_h
    if scenario.service:
        calls = [call for before, call in pairwise(calls) if before.ship == call.ship]
    on_time = [call.berth_h <= call.due_h + grace_h for call in calls if call.due_h is not None]
    return round(fmean(on_time), 4) if on_time else None
