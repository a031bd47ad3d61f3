"""Sail one voyage, and sail it again."""

from collections.abc import Mapping

from voyagesim.api.sources import (
    Overrides,
    PolicyLike,
    RecordLike,
    ScenarioLike,
    plan_of,
    policy_of,
    record_of,
    scenario_of,
)
from voyagesim.api.values import takes_numpy, whole
from voyagesim.desk import vetted
from voyagesim.desk.keep import voyage as keeping
from voyagesim.desk.replay import records as replaying
from voyagesim.formats.faults import warn
from voyagesim.model.decision import Policy
from voyagesim.model.network import one_service
from voyagesim.model.results.record import Record
from voyagesim.model.scenario import Scenario
from voyagesim.model.settings import PlannerSettings
from voyagesim.simulation import voyage
from voyagesim.simulation.fleet import Progress


@takes_numpy
def simulate(
    scenario: ScenarioLike,
    *,
    seed: int = 0,
    policy: PolicyLike = None,
    overrides: Overrides = None,
    progress: Progress | None = None,
) -> Record:
    """Sail a scenario. `policy` is a built-in one's name, or makes your own for each ship."""
    built_in, custom = policy_of(policy)
    loaded = _planned_with(scenario_of(scenario, overrides), built_in)
    record = vetted.simulate(loaded, seed=seed, policy=custom, progress=progress)
    for fault in vetted.fell_behind(record):
        warn(fault)
    return _with_doubts(record)


@takes_numpy
def keep(
    scenario: ScenarioLike,
    record: RecordLike,
    *,
    freeze: str | int | None = None,
    seed: int | None = None,
    policy: PolicyLike = None,
    overrides: Overrides = None,
    progress: Progress | None = None,
) -> Record:
    """Plan `scenario` close to `record`. The result's `kept` lists what changed.

    `record` may be its exported workbook, and boxes that were moved there are then pins.
    `freeze` is the last call that has sailed, as a port or a number from 1.
    """
    built_in, custom = policy_of(policy)
    loaded = _planned_with(scenario_of(scenario, overrides), built_in)
    one_service(loaded, "keep", "sail it again with run")
    earlier, moves = plan_of(record)
    one_service(earlier.scenario, "a record to keep", "give the record of one service")
    kept = keeping.keep(
        loaded, earlier, moves=moves, freeze=freeze, seed=seed, policy=custom, progress=progress
    )
    return _with_doubts(kept)


def replay(record: RecordLike) -> replaying.Replay:
    """Check every stow again and recompute every figure, with no solver."""
    return replaying.replay(record_of(record))


@takes_numpy
def replan(
    record: RecordLike,
    settings: Mapping[str, object] | None = None,
    *,
    policy: PolicyLike = None,
    progress: Progress | None = None,
) -> Record:
    """Face the same cargo and delays under another policy, or other `[planner]` settings."""
    built_in, custom = policy_of(policy)
    changes = {key.removeprefix("planner."): value for key, value in (settings or {}).items()}
    changes |= {} if built_in is None else {"policy": built_in}
    return replaying.replan(record_of(record), changes, policy=custom, progress=progress)


@takes_numpy
def make_policy(settings: PlannerSettings | Mapping[str, object] | str, seed: int) -> Policy:
    """Make a built-in policy for one ship, from its name or from `[planner]` settings."""
    if isinstance(settings, str):
        settings = {"policy": settings}
    if isinstance(settings, Mapping):
        settings = PlannerSettings().changed(settings)
    return voyage.built_in_policy()(settings, whole("seed", seed))


def _with_doubts(record: Record) -> Record:
    """Warn of readings that the voyage outlasted."""
    for doubt in record.scenario.water().doubts(*record.scenario.ends_km, record.end_h):
        warn(doubt)
    return record


def _planned_with(scenario: Scenario, policy: str | None) -> Scenario:
    return scenario if policy is None else scenario.with_planner(policy=policy)
