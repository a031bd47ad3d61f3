"""Simulate a Yangtze container feeder that is re-planned at every call.

The names in `__all__` are the public API. Each is imported when first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from voyagesim._version import __version__
from voyagesim.model.viewable import Viewers

if TYPE_CHECKING:
    from voyagesim.api.graph import flows
    from voyagesim.api.outputs import export, save_record
    from voyagesim.api.pages import save_report
    from voyagesim.api.scenarios import check, draft_scenario, load_scenario, skip
    from voyagesim.api.studies import design, plan, stress
    from voyagesim.api.voyages import keep, make_policy, replan, replay, simulate
    from voyagesim.formats.stored.design import load_design, save_design
    from voyagesim.formats.stored.record import load_record
    from voyagesim.formats.stored.stress import load_stress, save_stress
    from voyagesim.model.cargo.box import Box
    from voyagesim.model.cargo.stow import Rolled, Stowed
    from voyagesim.model.decision import Decision, Policy, Situation
    from voyagesim.model.errors import InputError
    from voyagesim.model.results.design import Design
    from voyagesim.model.results.master import MasterPlan
    from voyagesim.model.results.record import Record
    from voyagesim.model.results.stow_check import StowCheck
    from voyagesim.model.results.stress import Stress
    from voyagesim.model.scenario import Scenario

_HOMES = {
    "api.graph": ("flows",),
    "api.outputs": ("export", "save_record"),
    "api.pages": ("save_report",),
    "api.scenarios": ("check", "draft_scenario", "load_scenario", "skip"),
    "api.studies": ("design", "plan", "stress"),
    "api.voyages": ("keep", "make_policy", "replan", "replay", "simulate"),
    "formats.stored.design": ("load_design", "save_design"),
    "formats.stored.record": ("load_record",),
    "formats.stored.stress": ("load_stress", "save_stress"),
    "model.cargo.box": ("Box",),
    "model.decision": ("Decision", "Policy", "Situation"),
    "model.results.design": ("Design",),
    "model.errors": ("InputError",),
    "model.results.master": ("MasterPlan",),
    "model.results.record": ("Record",),
    "model.scenario": ("Scenario",),
    "model.cargo.stow": ("Rolled", "Stowed"),
    "model.results.stow_check": ("StowCheck",),
    "model.results.stress": ("Stress",),
}

__all__ = [
    "Box",
    "Decision",
    "Design",
    "InputError",
    "MasterPlan",
    "Policy",
    "Record",
    "Rolled",
    "Scenario",
    "Situation",
    "StowCheck",
    "Stowed",
    "Stress",
    "__version__",
    "check",
    "design",
    "draft_scenario",
    "export",
    "flows",
    "keep",
    "load_design",
    "load_record",
    "load_scenario",
    "load_stress",
    "make_policy",
    "plan",
    "replan",
    "replay",
    "save_design",
    "save_record",
    "save_report",
    "save_stress",
    "simulate",
    "skip",
    "stress",
]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__


def _table_of(result: object, name: str) -> Any:
    from voyagesim.api.tables import table_of

    return table_of(result, name)


def _html_of(result: object) -> str:
    from voyagesim.api.notebook import html_of

    return html_of(result)


Viewers.table_of, Viewers.html_of = _table_of, _html_of
