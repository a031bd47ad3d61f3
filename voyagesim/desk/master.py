"""Plan a whole route by the published model, and have the checker judge every plan."""

from dataclasses import replace
from typing import Literal, get_args

from voyagesim.checks.master import check_master
from voyagesim.model.errors import InputError
from voyagesim.model.results.master import Backend, MasterPlan, simplifications, unequal_units
from voyagesim.model.scenario import Scenario
from voyagesim.model.settings import Effort, Solver
from voyagesim.planning.master.levels import Request, export, solve_levels

MAX_TIME_LIMIT_S = 1e6


def checked_plan(scenario: Scenario, request: Request) -> MasterPlan:
    validate(request)
    result = solve_levels(scenario, request)
    legs = result.legs
    violations: list[str] = []
    for level in result.levels:
        if level.assignment is not None:
            verdict = check_master(scenario, level, relaxed=request.relaxed)
            violations += (f"{level.units_per_bay} units a bay, {v}" for v in verdict.violations)
            legs = verdict.legs if level is result.best else legs
    notes = simplifications(scenario) + unequal_units(result.levels)
    return replace(result, notes=notes, legs=legs, violations=tuple(violations))


def published_model(scenario: Scenario, suffix: str, *, relaxed: bool = False) -> str:
    """The text of an .mps or .lp file, at the finest level unless the scenario names one."""
    forms: dict[str, Literal["mps", "lp"]] = {".mps": "mps", ".lp": "lp"}
    if suffix.lower() not in forms:
        raise InputError("export: the file's name gives its format; end it in .mps or .lp")
    request = Request("paper", scenario.planner.granularity, relaxed=relaxed)
    return export(scenario, request, forms[suffix.lower()])


def validate(request: Request) -> None:
    for name, choices in ("solver", Solver), ("effort", Effort), ("backend", Backend):
        if getattr(request, name) not in get_args(choices):
            raise InputError(
                f"{name}: {getattr(request, name)!r} is unknown; "
                f"choose from {', '.join(get_args(choices))}"
            )
    if not 0 < request.time_limit_s <= MAX_TIME_LIMIT_S:
        raise InputError(f"time limit: give seconds above 0 and up to {MAX_TIME_LIMIT_S:,.0f}")
