"""What stress tests and designs share: seeds, planner defaults and earlier results."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from voyagesim.model.decision import PolicyFactory
from voyagesim.model.errors import InputError
from voyagesim.model.results.design import Design
from voyagesim.model.results.stress import Stress
from voyagesim.model.scenario import Scenario

_SEEDS_A_STUDY = 1_000_000

Study = TypeVar("Study", Stress, Design)


def seeds_of(seed: int, runs: int) -> range:
    """Give each run a seed. Studies with different seeds share none."""
    return range(seed * _SEEDS_A_STUDY, seed * _SEEDS_A_STUDY + runs)


def job_key(number: int, seed: int, year: int | None) -> str:
    return f"{number}/{seed}" + (f"/{year}" if year else "")


def saved_study(load: Callable[[Path], Study], out: Path | None, fingerprint: str) -> Study | None:
    """Load the result in `out`, if it is from an earlier run of the same study."""
    try:
        earlier = load(out) if out and out.is_file() else None
    except InputError:
        return None
    return earlier if earlier and earlier.fingerprint == fingerprint else None


def name_of(factory: PolicyFactory) -> str:
    return f"{factory.__module__}:{getattr(factory, '__qualname__', type(factory).__name__)}"


def for_many_voyages(scenario: Scenario) -> Scenario:
    """Choose quick planner settings where the scenario leaves them open."""
    planner = scenario.planner
    return scenario.with_planner(solver=planner.solver or "mip", effort=planner.effort or "low")


def is_random(scenario: Scenario) -> bool:
    chance, river = scenario.uncertainty, scenario.river
    locks = river.locks_between(*scenario.ends_km)
    queues = any(lock.usual_wait_h(favoured) for lock in locks for favoured in (False, True))
    closures = any(closure.per_month for closure in river.closures)
    return bool(chance.varies_cargo or chance.port_time_cv or queues or closures)
