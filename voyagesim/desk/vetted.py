"""Load or sail a scenario, and refuse it first if no plan could obey its pins."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from voyagesim.desk.pins import refuse_pins
from voyagesim.formats.scenario.read import read_scenario
from voyagesim.model.decision import PolicyFactory
from voyagesim.model.results.record import Record
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.fleet import Progress
from voyagesim.simulation.voyage import chance_of, sail


def load_scenario(
    source: str | Path | Mapping[str, Any], overrides: Mapping[str, object] | None = None
) -> Scenario:
    """Read a scenario as `read_scenario` does, and judge its pins."""
    scenario = read_scenario(source, overrides)
    refuse_pins(scenario, "the scenario" if isinstance(source, Mapping) else str(source))
    return scenario


def simulate(
    scenario: Scenario,
    *,
    seed: int = 0,
    policy: PolicyFactory | None = None,
    progress: Progress | None = None,
) -> Record:
    """Sail a scenario. `policy` makes a policy of your own for each ship."""
    refuse_pins(scenario)
    return sail(scenario, seed, *chance_of(scenario, seed), policy, progress)
