"""Design one service of a network. Each option is the whole network, and all share one market."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean
from typing import Any

from voyagesim.desk.vetted import timetable_faults, too_slow
from voyagesim.formats.faults import quoted, suggest
from voyagesim.formats.scenario.read import with_overrides
from voyagesim.model.cargo.history import WEEK_DAYS
from voyagesim.model.decision import PolicyFactory
from voyagesim.model.errors import InputError
from voyagesim.model.network import Network
from voyagesim.model.results.design import Option, Season
from voyagesim.model.results.record import Record
from voyagesim.simulation.accounts.money import joint_accounts
from voyagesim.simulation.accounts.services import parts_of, steady_work
from voyagesim.simulation.navigation.schedule import Schedule, ships_needed
from voyagesim.simulation.together import sail_network
from voyagesim.studies.common import is_random
from voyagesim.studies.design.candidates import DAYS_A_YEAR, Choices, ship_overrides
from voyagesim.studies.design.ranking import figures_of
from voyagesim.studies.estimates import share
from voyagesim.studies.years import estimate_over_years, started_in


@dataclass(frozen=True)
class Variation:
    option: Option  # with no figures yet
    network: Network
    service: int
    policy: PolicyFactory | None


def variations(base: Network, choices: Choices) -> Iterator[Variation]:
    number = _service_named(base, choices.service)
    own, under = base.services[number], f"services.{number + 1}."
    if choices.skips:
        raise InputError("skip: is for one service; in a network, take the call out of the file")
    if any(hire is not None for hire in choices.vessels.values()):
        raise InputError("vessel: a network has one hire for all; give costs.slot_per_day instead")
    vessels = {name: ship_overrides(name, None) for name in choices.vessels}
    combinations = product(
        choices.ships or [own.ships],
        (vessels or {own.vessel.name.removesuffix(" (synthetic)") or "own ship": {}}).items(),
        choices.speeds_kmh or [0.0],
        choices.intervals_days or [own.interval_days],
        choices.booking_levels or [1.0],
    )
    for count, (ships, (name, ship), speed, interval, level) in enumerate(combinations):
        network, fault = _changed(base, {"booking_level": level}), None
        steps: list[dict[str, object]] = [{**ship, "ships": ships, "interval_days": interval}]
        steps += [{"vessel.speed_kmh": speed}] if speed else []  # that of the new ship
        try:
            for step in steps:
                network = _changed(network, {under + key: value for key, value in step.items()})
        except InputError as error:
            fault = str(error).removeprefix(f"{base.name or 'the scenario'}: ")
        line, sailings = network.lines[number], network.sailings_of(network.services[number])
        trip_h = fmean(Schedule(line).round_trips_h(sailings))
        booked_teu = sum(each.count * each.size / 20 for each in network.mean_sailing().cargo)
        option = Option(
            *(count, ships, name, float(speed or line.vessel.speed_kmh), float(interval)),
            *(float(level), ()),
            keeps_timetable=False,
            dropped=fault or next(timetable_faults(network), None),
            ships_needed=None if fault else ships_needed(trip_h, interval),
            offered_teu_per_year=round(booked_teu * DAYS_A_YEAR / WEEK_DAYS, 6),
            round_trip_h=None if fault else round(trip_h, 2),
        )
        yield Variation(option, network, number, choices.policy)


def for_days(network: Network, days: float | None) -> Network:
    """The network with the whole weeks of bookings that cover a season."""
    return _changed(network, {"network.weeks": math.ceil(days / WEEK_DAYS)}) if days else network


def sail_variation(variation: Variation, seed: int, year: int | None) -> tuple[Season, ...]:
    """Sail one season. This runs in a worker, so it returns only the figures."""
    network = started_in(variation.network, year) if year else variation.network
    assert isinstance(network, Network)
    record = sail_network(network, seed, variation.policy, None)
    figures = _a_year(variation, record)
    known = {name: round(float(value), 6) for name, value in figures.items() if value is not None}
    return (Season(seed, known, year=year),)


def summed_up(variation: Variation, seasons: Sequence[Season], least_punctuality: float) -> Option:
    network, sailed = variation.network, [season.figures for season in seasons if season.figures]
    service = network.services[variation.service]
    names = dict.fromkeys(name for figures in sailed for name in figures)
    values = {name: [figures[name] for figures in sailed if name in figures] for name in names}
    estimates = {name: estimate_over_years(figures_of(seasons, name)) for name in names}
    if "punctuality" in values and is_random(network):
        trials = len(sailed) * network.sailings_of(service)
        estimates["punctuality"] = share(values["punctuality"], trials)
    means: dict[str, Any] = {name: each.mean for name, each in estimates.items()}
    intervals = {name: each.interval for name, each in estimates.items() if each.interval}
    is_behind = not sailed or too_slow(service, means["round_trip_h"], with_grace=True)
    low, high = intervals.get("punctuality", (1, 1))
    doubt = f"{low:.0%} to {high:.0%} may be on time, and {least_punctuality:.0%} must be"
    return replace(
        variation.option,
        **means,
        keeps_timetable=not is_behind and means.get("punctuality", 1) >= least_punctuality,
        intervals=intervals,
        seasons=tuple(seasons),
        doubt=doubt if low < least_punctuality < high and not is_behind else None,
    )


def _service_named(network: Network, name: str | None) -> int:
    names = [service.name for service in network.services]
    if name is None and len(names) > 1:
        raise InputError(
            f"service: a design varies one; add --service and one of {', '.join(names)}"
        )
    alike = [each for each in names if name is None or each.casefold() == name.casefold()]
    if not alike:
        raise InputError(f"service: {quoted(name)} is unknown; {suggest(str(name), names)}")
    return names.index(name if name in names else alike[0])


def _changed(network: Network, overrides: dict[str, object]) -> Network:
    changed = with_overrides(network, overrides)
    assert isinstance(changed, Network)
    return changed


def _a_year(variation: Variation, record: Record) -> dict[str, float | None]:
    """Scale a season to a year. The timetable's figures are those of the service that varies."""
    network, kpis = variation.network, record.kpis
    own = record.services[network.services[variation.service].name]
    seasons = DAYS_A_YEAR / (WEEK_DAYS * network.network.weeks)
    parts = parts_of(network, record.calls, record.events)
    works = [(part.line, steady_work(network, part, DAYS_A_YEAR)) for part in parts]
    money = joint_accounts(network, works, seasons * kpis.carried_teu)
    money = {name: value for name, value in money.items() if network.has_freight or "cost" in name}
    burnt = [(work.fuel_t, engine) for line, work in works if (engine := line.vessel.engine)]
    return {
        "offered_teu_per_year": seasons * kpis.offered_teu,
        "carried_teu_per_year": seasons * kpis.carried_teu,
        "lost_teu_per_year": seasons * (kpis.lost_teu or 0),
        "mean_transit_days": kpis.mean_transit_days,
        "rolled_share": kpis.rolled_teu / (kpis.offered_teu or 1),
        "round_trip_h": own.round_trip_h,
        "punctuality": own.punctuality,
        "violations": kpis.violations,
        "fuel_t_per_year": sum(tonnes for tonnes, _ in burnt) if burnt else None,
        "co2_t_per_year": sum(t * engine.co2_t_per_t for t, engine in burnt) if burnt else None,
        "cost_per_teu": money.pop("cost_per_teu", None),
        **{f"{name}_per_year": value for name, value in money.items()},
    }
