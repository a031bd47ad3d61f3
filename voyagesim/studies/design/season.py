"""Sail options for a season, and scale what each did to a year."""

from collections.abc import Sequence
from dataclasses import replace

from voyagesim.model.decision import Policy
from voyagesim.model.money import Work
from voyagesim.model.results.design import Season
from voyagesim.model.results.record import Record
from voyagesim.model.settings import PlannerSettings
from voyagesim.simulation.accounts.fuel import hotel_t, propulsion_t
from voyagesim.simulation.accounts.journeys import Tally, journeys, tally
from voyagesim.simulation.accounts.money import accounts
from voyagesim.simulation.chance import delays
from voyagesim.simulation.itinerary import itinerary
from voyagesim.simulation.voyage import built_in_policy, sail
from voyagesim.studies.design.candidates import DAYS_A_YEAR, Candidate
from voyagesim.studies.design.market import Share, share_of, share_within
from voyagesim.studies.design.stows import Memory, SharedStows
from voyagesim.studies.years import started_in

_HEADWAY_TOLERANCE = 0.03
_OF_THE_TIMETABLE = {"punctuality", "round_trip_h", "violations"}  # taken from the longest run

Figures = dict[str, float]


def sail_seasons(
    candidates: Sequence[Candidate], seed: int, year: int | None
) -> tuple[Season, ...]:
    """Sail one season of each option. This runs in a worker, so it returns only the figures."""
    memory: Memory = {}
    if year:
        candidates = [replace(each, route=started_in(each.route, year)) for each in candidates]
    return tuple(Season(seed, _year(each, seed, memory), year=year) for each in candidates)


def _year(candidate: Candidate, seed: int, memory: Memory) -> Figures:
    """Scale up a season with no dated closure, and add once what those closures do to a year.

    They are sailed through a whole year, since a fleet may take months to catch up.
    """
    if candidate.timed_days == candidate.days:
        return _season(candidate, seed, memory)
    year = replace(candidate, days=candidate.timed_days)
    usual, calm, closed = (
        _season(each, seed, memory)
        for each in (candidate.without_dated_closures(), year.without_dated_closures(), year)
    )
    figures = dict(closed)
    for name in (closed.keys() & usual.keys() & calm.keys()) - _OF_THE_TIMETABLE:
        value = round(usual[name] + closed[name] - calm[name], 6)
        figures[name] = value if name == "profit_per_year" else max(value, 0)
    figures["rolled_share"] = min(figures["rolled_share"], 1)
    if "cost_per_teu" in figures and (carried_teu := figures["carried_teu_per_year"]):
        figures["cost_per_teu"] = round(figures["cost_per_year"] / carried_teu, 2)
    return figures


def _season(candidate: Candidate, seed: int, memory: Memory) -> Figures:
    record, share = _sail(candidate, seed, memory)
    if (
        not candidate.option.interval_days
        and abs(_pace(candidate, record) - 1) > _HEADWAY_TOLERANCE
    ):
        # The ships came round at another rate than the cargo was shared out for.
        headway_days = candidate.headway_days / _pace(candidate, record)
        candidate = replace(candidate, headway_days=headway_days)
        record, share = _sail(candidate, seed, memory)
    return _figures(candidate, record, share)


def _sail(candidate: Candidate, seed: int, memory: Memory) -> tuple[Record, Share]:
    scenario, market = candidate.scenario(), candidate.market
    stops = itinerary(scenario)
    share = share_of(market, seed, candidate.days, scenario, stops, candidate.headway_days)
    ports = [call.port for call in market.scenario.loop]
    draws = [
        delays.draw(scenario, seed, stop, tuple(share.offered.get(stop.number, ())), ports)
        for stop in stops
    ]

    def policy(settings: PlannerSettings, ships_seed: int) -> Policy:
        if candidate.policy:  # it may look at the clock, or learn from one sailing for the next
            return candidate.policy(settings, ships_seed)
        return SharedStows(scenario, built_in_policy(), seed, memory)

    return sail(scenario, seed, draws, delays.closures(scenario, seed, stops), policy, None), share


def _pace(candidate: Candidate, record: Record) -> float:
    """Return the sailings that the fleet makes, divided by those that its headway asks for."""
    cycle_h = 24 * candidate.headway_days * candidate.option.ships
    return cycle_h / (_round_trip_h(record) or cycle_h)


def _round_trip_h(record: Record) -> float:
    """Return the mean round trip, plus the wait for a berth on return, which the KPI leaves out."""
    calls = record.calls
    returns = {n for n in range(1, len(calls)) if calls[n].cycle > calls[n - 1].cycle}
    waits = (e for e in record.events if e.activity == "berth wait" and e.call in returns)
    queued_h = sum(event.end_h - event.start_h for event in waits)
    return (record.kpis.round_trip_h or 0) + queued_h / len(returns)


def _figures(candidate: Candidate, record: Record, share: Share) -> Figures:
    scenario, kpis = record.scenario, record.kpis
    work, fared, rolled_share = _work_a_year(candidate, record, share)
    money = accounts(scenario, work)
    if not scenario.has_freight:
        money = {name: value for name, value in money.items() if "cost" in name}
    engine = scenario.vessel.engine
    figures = {
        "offered_teu_per_year": share.market_teu * DAYS_A_YEAR / candidate.days,
        "carried_teu_per_year": work.carried_teu,
        "lost_teu_per_year": fared.lost_teu,
        "mean_transit_days": fared.mean_transit_days,
        "rolled_share": rolled_share,
        "round_trip_h": _round_trip_h(record),
        "punctuality": kpis.punctuality,
        "violations": kpis.violations,
        "fuel_t_per_year": work.fuel_t if engine else None,
        "co2_t_per_year": work.fuel_t * engine.co2_t_per_t if engine else None,
        "cost_per_teu": money.pop("cost_per_teu", None),
        **{f"{name}_per_year": value for name, value in money.items()},
    }
    return {name: round(float(value), 6) for name, value in figures.items() if value is not None}


def _work_a_year(candidate: Candidate, record: Record, share: Share) -> tuple[Work, Tally, float]:
    """Scale a season's work and journeys to a year. Also return the share that was rolled.

    A sailing counts by the share of its headway that lies within the season. Cargo is then scaled
    from what those sailings were offered to what the market booked, so that where an interval
    happens to cut the season favours no option.
    """
    vessel, calls, ships = record.scenario.vessel, record.calls, candidate.option.ships
    weights = [
        share_within(candidate.days, call.cycle * ships + call.ship, candidate.headway_days)
        for call in calls
    ]
    counted = list(zip(weights, calls, strict=True))
    offered = [(weight, box) for weight, call in counted for box in call.draw.offered]
    loaded = [
        (weight, stowed.box)
        for number, (weight, call) in enumerate(counted)
        for stowed in call.stow
        if stowed.box.origin == number
    ]
    rolled = [(w, box) for w, call in counted for box, _ in call.rolled if not box.times_rolled]
    offered_teu, loaded_teu, rolled_teu = (
        sum(weight * box.teu for weight, box in boxes) for boxes in (offered, loaded, rolled)
    )
    offered_freight, loaded_freight = (
        sum(weight * (box.freight or 0) for weight, box in boxes) for boxes in (offered, loaded)
    )
    sailing, cargo = _scales(candidate, record)
    to_market = cargo * share.served_teu / (offered_teu or 1)
    lifted = sum(w for w, _ in loaded) + sum(w * len(call.restowed) for w, call in counted)
    events = [(weights[event.call], event) for event in record.events]
    under_way_t = sum(weight * propulsion_t(vessel, e, calls[e.call]) for weight, e in events)
    fared = tally(
        each.times(to_market * weights[each.offered_at])
        for each in journeys(record.scenario, calls)
    )
    work = Work(
        revenue=cargo * share.served_freight * loaded_freight / (offered_freight or 1),
        carried_teu=to_market * loaded_teu,
        ship_days=ships * DAYS_A_YEAR,  # she is paid for whether or not she sails
        fuel_t=sailing * under_way_t + hotel_t(vessel, 24 * ships * DAYS_A_YEAR),
        moves=to_market * 2 * lifted,
        calls=sailing * sum(weights),
        locks=sailing * sum(weight for weight, event in events if event.activity == "lock"),
        rolled_boxes=to_market * sum(weight for weight, _ in rolled),
        waiting_days=fared.waiting_days,
    )
    return work, fared, rolled_teu / (offered_teu or 1)


def _scales(candidate: Candidate, record: Record) -> tuple[float, float]:
    """Return the factors from a season to a year: one for the sailings, one for their cargo."""
    seasons, pace = DAYS_A_YEAR / candidate.days, _pace(candidate, record)
    if not candidate.option.interval_days:
        return seasons * pace, seasons
    if not falls_behind(candidate, _round_trip_h(record)):
        return seasons, seasons
    return seasons * pace, seasons * pace  # a year holds only so many such sailings


def falls_behind(candidate: Candidate, round_trip_h: float) -> bool:
    """Whether each round trip leaves the fleet later than the last."""
    service, interval_days = candidate.route.service, candidate.option.interval_days
    if not (service and interval_days):
        return False
    # A ship that slows down uses all her time, so any delay shows in her round trip.
    grace_h = service.punctual_within_h if candidate.route.vessel.slowest_kmh else 0.01
    return round_trip_h > 24 * interval_days * candidate.option.ships + grace_h
