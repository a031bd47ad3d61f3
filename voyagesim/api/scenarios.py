"""Load, change and draft scenarios."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from voyagesim.api.sources import (
    Overrides,
    PathLike,
    ScenarioLike,
    cargo_list_of,
    file_or_scenario,
    path_of,
    scenario_of,
)
from voyagesim.api.values import takes_numpy
from voyagesim.model.network import one_service
from voyagesim.model.results.stow_check import StowCheck
from voyagesim.model.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame


@takes_numpy
def load_scenario(source: ScenarioLike, overrides: Overrides = None) -> Scenario:
    """Load a scenario from a file, a bundled name, a dict of tables or another scenario.

    `overrides` replace values by dotted key, such as `{"planner.mixing": "never"}`. Lists count
    from 1, as in `"cargo.3.count"`, and None removes a key. `"cargo"` takes a DataFrame.
    """
    return scenario_of(source, overrides)


@takes_numpy
def skip(scenario: ScenarioLike, port: str, send_to: str | None = None) -> Scenario:
    """Return the scenario without its calls at `port`. That cargo may go to `send_to` instead."""
    from voyagesim.desk.skip import skip

    return skip(
        one_service(scenario_of(scenario), "skip", "take the call out of the file"), port, send_to
    )


@takes_numpy
def draft_scenario(path: PathLike, cargo: PathLike, options: Overrides = None) -> Scenario:
    """Write a commented scenario that names a booking list or a bay plan, and return it loaded.

    `options` are keys of `[files]` that say how to read the file, such as `{"unit": "kg"}`.
    """
    from voyagesim.desk.drafting.scenario import draft_scenario

    return draft_scenario(path_of("path", path), path_of("cargo", cargo), options)


@takes_numpy
def check(
    scenario: ScenarioLike,
    stow: "PathLike | DataFrame | None" = None,
    *,
    leaving: str | None = None,
    ballast: Mapping[str, object] | None = None,
    overrides: Overrides = None,
) -> StowCheck:
    """Judge a stow as it stands, with no planning: a BAPLIE, or a list or DataFrame with slots.

    `leaving` names the port of departure, if the stow does not. `ballast` is tonnes by tank name.
    With no stow, a ship is judged with only her fixed weights and her ballast.
    """
    from voyagesim.desk.check.file import check

    source, overrides = file_or_scenario(scenario, overrides)
    boxes = None if stow is None else cargo_list_of("stow", stow)
    return check(source, boxes, leaving=leaving, ballast=ballast, overrides=overrides)
