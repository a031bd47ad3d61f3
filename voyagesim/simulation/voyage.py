"""Sail a scenario: draw the cargo and delays, then ask a policy to stow each call."""

import pkgutil
from collections.abc import Callable, Sequence
from typing import TypeVar

from voyagesim._version import __version__
from voyagesim.model.decision import Policy, PolicyFactory
from voyagesim.model.errors import InputError
from voyagesim.model.results.record import CallDraw, Closed, Event, Record
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.accounts.kpis import kpis_of
from voyagesim.simulation.chance import delays
from voyagesim.simulation.chance.demand import Demand
from voyagesim.simulation.fleet import Fleet, Progress
from voyagesim.simulation.itinerary import itinerary

AnyScenario = TypeVar("AnyScenario", bound=Scenario)


def chance_of(scenario: Scenario, seed: int) -> tuple[list[CallDraw], tuple[Closed, ...]]:
    check_seed(seed)
    stops, demand = itinerary(scenario), Demand(scenario, seed)
    draws = [delays.draw(scenario, seed, stop, demand.offered(stop)) for stop in stops]
    return draws, delays.closures(scenario, seed, stops)


def sail(
    scenario: Scenario,
    seed: int,
    draws: Sequence[CallDraw],
    closures: tuple[Closed, ...],
    policy: PolicyFactory | None,
    progress: Progress | None,
    log: Sequence[Event] = (),  # whose speeds a replay repeats
) -> Record:
    scenario = ready_to_sail(scenario)
    name, policy_of = policies_for(scenario, seed, policy)
    fleet = Fleet(scenario, draws, closures, progress, log)
    calls, events = fleet.sail(policy_of)
    kpis = kpis_of(scenario, calls, events)
    return Record(__version__, seed, name, scenario, kpis, tuple(calls), closures, tuple(events))


def check_seed(seed: int) -> None:
    if seed < 0:
        raise InputError(f"seed: {seed} is negative; give 0 or more")


def ready_to_sail(scenario: AnyScenario) -> AnyScenario:
    """The scenario with the planner's settings that it leaves open filled in."""
    settings = scenario.planner
    return scenario.with_planner(
        solver=settings.solver or "mip",
        effort=settings.effort or ("low" if scenario.sailings > 1 else "normal"),
    )


def policies_for(
    scenario: Scenario, seed: int, policy: PolicyFactory | None
) -> tuple[str, Callable[[int], Policy]]:
    """The policy's name, and a function that makes it for a ship, by her number."""
    name = getattr(policy, "__qualname__", "custom") if policy else scenario.planner.policy
    make = policy or built_in_policy()
    return name, lambda ship: make(scenario.planner, seed + 1_000_003 * ship)


def named_policy(name: str | None) -> tuple[str | None, PolicyFactory | None]:
    """A built-in policy's name, or the factory that `module:Class` names."""
    if name is None or ":" not in name:
        return name, None
    try:
        return None, pkgutil.resolve_name(name)
    except (ImportError, AttributeError, ValueError) as error:
        raise InputError(f"policy {name}: {error}; put its folder on PYTHONPATH") from None


def built_in_policy() -> PolicyFactory:
    from voyagesim.planning.policies import make_policy  # a replay never loads the solvers

    return make_policy
