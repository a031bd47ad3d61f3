"""Load or sail a scenario, and refuse it first if no plan could obey its pins or its timetables."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import fmean
from typing import Any

from voyagesim.desk.pins import refuse_pins
from voyagesim.formats.faults import refusal
from voyagesim.formats.scenario.read import read_scenario
from voyagesim.model.decision import PolicyFactory
from voyagesim.model.network import Line, Network
from voyagesim.model.results.record import Record
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.fleet import Progress
from voyagesim.simulation.navigation.schedule import Schedule, ships_needed
from voyagesim.simulation.together import sail_network
from voyagesim.simulation.voyage import chance_of, sail


def load_scenario(
    source: str | Path | Mapping[str, Any], overrides: Mapping[str, object] | None = None
) -> Scenario:
    """Read a scenario as `read_scenario` does, and judge its pins and timetables."""
    scenario = read_scenario(source, overrides)
    where = "the scenario" if isinstance(source, Mapping) else str(source)
    refuse_pins(scenario, where)
    refuse_timetables(scenario, where)
    return scenario


def refuse_timetables(scenario: Scenario, where: str) -> None:
    """Refuse a network with a service that could not keep its interval even with no cargo."""
    if isinstance(scenario, Network) and (faults := list(timetable_faults(scenario))):
        raise refusal(where, faults)


def timetable_faults(network: Network) -> Iterator[str]:
    for service, line in zip(network.services, network.lines, strict=True):
        trip_h = fmean(Schedule(line).round_trips_h(network.sailings_of(service)))
        if fault := too_slow(service, trip_h):
            yield fault


def fell_behind(record: Record) -> Iterator[str]:
    """Name the services that could not keep their interval with this run's cargo and delays."""
    for service in record.scenario.services if isinstance(record.scenario, Network) else ():
        round_trip_h = record.services[service.name].round_trip_h
        if fault := too_slow(service, round_trip_h or 0, with_grace=True):
            yield f"in this run, {fault}"


def too_slow(service: Line, round_trip_h: float, with_grace: bool = False) -> str | None:
    """Say why a service cannot keep its interval, if its round trips take so long.

    A ship that slows down uses all her time, so a round trip that she has sailed gets grace.
    """
    days, needed = service.interval_days, ships_needed(round_trip_h, service.interval_days)
    grace_h = service.punctual_within_h if with_grace and service.vessel.slowest_kmh else 0
    if ships_needed(round_trip_h - grace_h, days) <= service.ships:
        return None
    least_days = math.ceil(10 * round_trip_h / 24 / service.ships) / 10
    return (
        f"service {service.name!r} cannot keep its interval of {days:g} days: a round trip takes "
        f"{round_trip_h:,.0f} h, and each ship has {24 * days * service.ships:,.0f} h; "
        f"give it {needed:,} ships, more speed, or an interval of {least_days:g} days"
    )


def simulate(
    scenario: Scenario,
    *,
    seed: int = 0,
    policy: PolicyFactory | None = None,
    progress: Progress | None = None,
) -> Record:
    """Sail a scenario. `policy` makes a policy of your own for each ship."""
    if isinstance(scenario, Network):
        refuse_timetables(scenario, scenario.name or "the scenario")
        return sail_network(scenario, seed, policy, progress)
    refuse_pins(scenario)
    return sail(scenario, seed, *chance_of(scenario, seed), policy, progress)
