"""Simulate a Yangtze container feeder that is re-planned at every call.

The names in `__all__` are the public API. Each is imported when first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from voyagesim._version import __version__

if TYPE_CHECKING:
    from voyagesim.experiments.design.study import design
    from voyagesim.experiments.stress.study import stress
    from voyagesim.formats.bay_plan.check import check
    from voyagesim.formats.design import load_design
    from voyagesim.formats.drafting.scenario import draft_scenario
    from voyagesim.formats.record import load_record, save_record
    from voyagesim.formats.scenario import load_scenario
    from voyagesim.formats.skip import skip
    from voyagesim.formats.stress import load_stress
    from voyagesim.model.cargo import Box
    from voyagesim.model.decision import Decision, Policy, Situation
    from voyagesim.model.design import Design
    from voyagesim.model.errors import InputError
    from voyagesim.model.master import MasterPlan
    from voyagesim.model.record import Record
    from voyagesim.model.scenario import Scenario
    from voyagesim.model.stow import Rolled, Stowed
    from voyagesim.model.stow_check import StowCheck
    from voyagesim.model.stress import Stress
    from voyagesim.planning.policies import make_policy
    from voyagesim.simulation.keep.voyage import keep
    from voyagesim.simulation.master import plan
    from voyagesim.simulation.replay import replan, replay
    from voyagesim.simulation.voyage import simulate

_HOMES = {
    "formats.bay_plan.check": ("check",),
    "formats.drafting.scenario": ("draft_scenario",),
    "formats.skip": ("skip",),
    "model.stow_check": ("StowCheck",),
    "simulation.keep.voyage": ("keep",),
    "simulation.master": ("plan",),
    "model.master": ("MasterPlan",),
    "experiments.stress.study": ("stress",),
    "formats.stress": ("load_stress",),
    "model.stress": ("Stress",),
    "experiments.design.study": ("design",),
    "formats.design": ("load_design",),
    "model.design": ("Design",),
    "formats.record": ("load_record", "save_record"),
    "formats.scenario": ("load_scenario",),
    "model.cargo": ("Box",),
    "model.decision": ("Decision", "Policy", "Situation"),
    "model.errors": ("InputError",),
    "model.record": ("Record",),
    "model.scenario": ("Scenario",),
    "model.stow": ("Rolled", "Stowed"),
    "planning.policies": ("make_policy",),
    "simulation.replay": ("replan", "replay"),
    "simulation.voyage": ("simulate",),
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
    "keep",
    "load_design",
    "load_record",
    "load_scenario",
    "load_stress",
    "make_policy",
    "plan",
    "replan",
    "replay",
    "save_record",
    "simulate",
    "skip",
    "stress",
]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
