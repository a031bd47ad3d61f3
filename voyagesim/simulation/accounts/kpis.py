"""Sum a voyage up. docs/reference/kpis.md defines each figure."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import cycle, groupby, pairwise
from statistics import fmean
from typing import Any

from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.checks.practice import is_by_the_head, off_block, shares_of
from voyagesim.model.cargo.history import WEEK_DAYS
from voyagesim.model.network import Network
from voyagesim.model.results.record import WAITS_FOR_WATER, CallRecord, Event, Kpis, Refused
from voyagesim.model.route import Call, Service
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.accounts.hubs import hub_stock, loadings
from voyagesim.simulation.accounts.journeys import tally
from voyagesim.simulation.accounts.money import joint_accounts
from voyagesim.simulation.accounts.services import Part, parts_of, steady_work


def kpis_of(scenario: Scenario, calls: Sequence[CallRecord], events: Sequence[Event]) -> Kpis:
    return _kpis(scenario, list(parts_of(scenario, calls, events)), calls)


def all_kpis(
    network: Network,
    calls: Sequence[CallRecord],
    events: Sequence[Event],
    unserved: Sequence[Refused],
) -> tuple[Kpis, dict[str, Kpis]]:
    """The KPIs of a whole network, and those of each service that sailed."""
    parts = list(parts_of(network, calls, events))
    whole = _kpis(network, parts, calls, sum(each.teu for each in unserved))
    return whole, {part.line.name: _kpis(network, [part], calls, None) for part in parts}


def _kpis(
    scenario: Scenario,
    parts: Sequence[Part],
    every_call: Sequence[CallRecord],
    unserved_teu: int | None = 0,
) -> Kpis:
    """Sum up some services. `unserved_teu` is None unless they are the whole."""
    calls = [call for part in parts for call in part.calls]
    events = [event for part in parts for event in part.events]
    vessels = {part.calls[0].service: part.line.vessel for part in parts}
    has_hull, rotates = any(each.hull for each in vessels.values()), bool(parts[0].line.service)
    legs = [(call, after) for call, after in pairwise(calls) if call.ship == after.ship]
    ships = [vessels[call.service] for call, _ in legs]
    sailed = [call.condition for call, _ in legs]
    afloat = [condition.afloat for condition in sailed if condition.afloat]
    trims_t = [condition.trim_t for condition in sailed if condition.teu] or [0.0]
    loaded = loadings(calls, parts[0].first)
    carried = [box for box in loaded if unserved_teu is None or not box.transfers]
    offered_teu = sum(box.teu for call in calls for box in call.draw.offered) + (unserved_teu or 0)
    carried_teu = sum(box.teu for box in carried)
    hours: dict[str, float] = defaultdict(float)
    for event in events:
        hours[event.activity] += event.end_h - event.start_h
    sailing_h, working_h = hours.pop("sailing", 0) + hours.pop("lock", 0), hours.pop("working", 0)
    burnt = [(part.work.fuel_t, engine) for part in parts if (engine := part.line.vessel.engine)]
    drafts_m = [  # each with its limit
        (call.condition.afloat.draft_m, binding_draft(hull, call.limits)[0])
        for call, _ in legs
        if (hull := vessels[call.service].hull) and call.condition.afloat
    ]
    first_rolled = [box for call in calls for box, _ in call.rolled if not box.times_rolled]
    fared = tally(each for part in parts for each in part.journeys)
    lost_teu = int(fared.lost_teu) + (unserved_teu or 0)
    network = scenario if isinstance(scenario, Network) else None
    done_teu = int(fared.carried_teu) if network else carried_teu
    return Kpis(
        offered_teu=offered_teu,
        carried_teu=carried_teu,
        rolled_teu=sum(box.teu for box in first_rolled),
        restows=sum(len(call.restowed) for call in calls),
        violations=sum(len(call.violations) for call in calls),
        carried_t=round(sum(box.weight_t for box in carried), 3),
        slot_utilisation=round(fmean(c.teu for c in sailed) / fmean(ship.teu for ship in ships), 4),
        unit_occupancy=round(
            fmean(c.stacks_used for c in sailed) / fmean(len(s.stacks) for s in ships), 4
        ),
        max_side_difference_t=max(condition.side_difference_t for condition in sailed),
        min_trim_t=min(trims_t),
        max_trim_t=max(trims_t),
        moves=sum(call.moves for call in calls),
        hours=round(max(call.depart_h for call in calls) - scenario.start_h, 2),
        sailing_h=round(sailing_h, 2),
        waiting_h=round(sum(hours.values()), 2),
        water_wait_h=round(sum(hours[why] for why in WAITS_FOR_WATER), 2) if has_hull else None,
        working_h=round(working_h, 2),
        teu_km=round(sum(call.condition.teu * call.km_to(after) for call, after in legs), 1),
        backlog_teu=offered_teu - done_teu - lost_teu if rotates else None,
        lost_teu=lost_teu if rotates else None,
        mean_transit_days=fared.mean_transit_days,
        mean_wait_days=_mean_wait_days(scenario, parts, every_call) if rotates else None,
        round_trip_h=_round_trip_h(parts),
        punctuality=_punctuality(parts),
        max_draft_m=max((each.draft_m for each in afloat), default=None),
        min_gm_m=min((each.gm_m for each in afloat), default=None),
        fuel_t=round(sum(t for t, _ in burnt), 2) if burnt else None,
        co2_t=round(sum(t * engine.co2_t_per_t for t, engine in burnt), 2) if burnt else None,
        **joint_accounts(scenario, [(part.line, part.work) for part in parts], carried_teu),
        draft_limit_m=max(drafts_m, key=lambda m: (m[0], -m[1]))[1] if drafts_m else None,
        min_draft_margin_m=min((round(most - draft, 4) for draft, most in drafts_m), default=None),
        **_good_practice(parts, calls, has_hull),
        **(_of_a_network(network, parts, every_call, unserved_teu) if network else {}),
    )


def _of_a_network(
    network: Network, parts: Sequence[Part], calls: Sequence[CallRecord], unserved_teu: int | None
) -> dict[str, Any]:
    booked = [each for part in parts for each in part.journeys]
    stays = [each for part in parts for each in part.transfers]
    made = [(landed, loaded) for _, landed, _, loaded in stays if loaded is not None]
    stays_h = [calls[loaded].berth_h - calls[landed].berth_h for landed, loaded in made]
    stock = (teu for steps in hub_stock(calls, stays).values() for _, teu in steps)
    week = [(part.line, steady_work(network, part, WEEK_DAYS)) for part in parts]
    return {
        "profit_per_week": joint_accounts(network, week, 0).get("profit"),
        "delivered_teu": int(tally(booked).carried_teu),
        "transhipped_teu": int(sum(each.teu for each in booked if each.changes)),
        "unserved_teu": unserved_teu,
        "missed_connections": sum(len(call.missed) for part in parts for call in part.calls),
        "mean_hub_days": round(fmean(stays_h) / 24, 2) if stays_h else None,
        "max_hub_teu": max(stock, default=0),
    }


def _at_places(parts: Sequence[Part]) -> Iterator[tuple[Call, CallRecord]]:
    """Each call that was made, with its line in the scenario."""
    for part in parts:
        for _, own in groupby(part.calls, lambda call: call.ship):
            yield from zip(cycle(part.line.loop), own)


def _good_practice(
    parts: Sequence[Part], calls: Sequence[CallRecord], has_hull: bool
) -> dict[str, Any]:
    shared = excess = 0.0
    for place, call in _at_places(parts):
        if not (practice := call.condition.practice):
            return {}
        shared += (even := call.moves / place.cranes)
        excess += max(0, practice.long_crane - even)
    figures = {
        **shares_of(call.condition for call in calls),
        "crane_excess": round(excess / (shared or 1), 4),
        "off_block": _off_block(parts),
    }
    if has_hull:
        laden = [call.condition.afloat for call in calls if call.stow and call.condition.afloat]
        figures["mean_list_deg"] = round(fmean([abs(each.list_deg) for each in laden] or [0]), 4)
        figures["by_the_head"] = round(fmean([*map(is_by_the_head, laden)] or [0]), 4)
    return figures


def _off_block(parts: Sequence[Part]) -> float | None:
    """Of the boxes loaded at calls that had blocks, the share outside their port's."""
    loaded = strays = 0
    for part in parts:
        for number, call in enumerate(part.calls, part.first):
            if call.outlook and call.outlook.blocks:
                new = tuple(stowed for stowed in call.stow if stowed.box.origin == number)
                loaded += len(new)
                strays += len(off_block(part.line.vessel, new, call.outlook.blocks))
    return round(strays / loaded, 4) if loaded else None


def _mean_wait_days(
    scenario: Scenario, parts: Sequence[Part], calls: Sequence[CallRecord]
) -> float:
    """The mean wait of a rolled box: until it is loaded or withdrawn, or the run ends."""
    end_h, waits_h = max(call.depart_h for call in calls), []
    for part in parts:
        rolled = ((box, call.berth_h) for call in part.calls for box, _ in call.rolled)
        firsts = {(b.id, b.transfers): hour for b, hour in rolled if not b.times_rolled}
        loaded = (box for box in loadings(part.calls, part.first) if box.times_rolled)
        loaded_h = {(box.id, box.transfers): calls[box.origin].berth_h for box in loaded}
        for key, since_h in firsts.items():
            patience_h = math.inf if key[1] else 24 * scenario.patience_days
            waits_h.append(min(loaded_h.get(key, end_h) - since_h, patience_h))
    return round(fmean(waits_h or [0]) / 24, 2)


def _round_trip_h(parts: Sequence[Part]) -> float | None:
    """The mean hours from berthing at the first call to arriving there again."""
    trips_h = []
    for part in parts:
        calls, size = part.calls, len(part.line.loop)
        cycles = [(call.ship, call.cycle) for call in calls]
        starts = [n for n, each in enumerate(cycles) if not n or each != cycles[n - 1]]
        trips_h += [
            calls[n + size].arrive_h - calls[n].berth_h
            for n in starts
            if n + size < len(calls) and calls[n + size].ship == calls[n].ship
        ]
    return round(fmean(trips_h), 2) if trips_h else None


def _punctuality(parts: Sequence[Part]) -> float | None:
    """The share of calls made on time. On a rotation, each ship's first is not counted."""
    on_time = []
    for part in parts:
        calls, grace_h = part.calls, (part.line.service or Service()).punctual_within_h
        if part.line.service:
            calls = [call for before, call in pairwise(calls) if before.ship == call.ship]
        on_time += [c.berth_h <= c.due_h + grace_h for c in calls if c.due_h is not None]
    return round(fmean(on_time), 4) if on_time else None
