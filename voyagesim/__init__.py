"""Simulate a Yangtze container feeder that is re-planned at every call.

The names in `__all__` are the public API. Each is imported when first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from voyagesim._version import __version__ as __version__
from voyagesim.model.viewable import Viewers

if TYPE_CHECKING:
    from voyagesim.api.graph import flows as flows
    from voyagesim.api.outputs import export as export
    from voyagesim.api.outputs import save_record as save_record
    from voyagesim.api.pages import save_papers as save_papers
    from voyagesim.api.pages import save_report as save_report
    from voyagesim.api.routes import route as route
    from voyagesim.api.scenarios import check as check
    from voyagesim.api.scenarios import draft_scenario as draft_scenario
    from voyagesim.api.scenarios import load_scenario as load_scenario
    from voyagesim.api.scenarios import skip as skip
    from voyagesim.api.studies import design as design
    from voyagesim.api.studies import plan as plan
    from voyagesim.api.studies import stress as stress
    from voyagesim.api.voyages import keep as keep
    from voyagesim.api.voyages import make_policy as make_policy
    from voyagesim.api.voyages import replan as replan
    from voyagesim.api.voyages import replay as replay
    from voyagesim.api.voyages import simulate as simulate
    from voyagesim.formats.stored.design import load_design as load_design
    from voyagesim.formats.stored.design import save_design as save_design
    from voyagesim.formats.stored.record import load_record as load_record
    from voyagesim.formats.stored.stress import load_stress as load_stress
    from voyagesim.formats.stored.stress import save_stress as save_stress
    from voyagesim.model.cargo.box import Box as Box
    from voyagesim.model.cargo.stow import Rolled as Rolled
    from voyagesim.model.cargo.stow import Stowed as Stowed
    from voyagesim.model.decision import Decision as Decision
    from voyagesim.model.decision import Policy as Policy
    from voyagesim.model.decision import Situation as Situation
    from voyagesim.model.errors import InputError as InputError
    from voyagesim.model.results.design import Design as Design
    from voyagesim.model.results.master import MasterPlan as MasterPlan
    from voyagesim.model.results.record import Record as Record
    from voyagesim.model.results.routing import Routing as Routing
    from voyagesim.model.results.stow_check import StowCheck as StowCheck
    from voyagesim.model.results.stress import Stress as Stress
    from voyagesim.model.scenario import Scenario as Scenario

_HOMES = {
    "api.graph": ("flows",),
    "api.outputs": ("export", "save_record"),
    "api.pages": ("save_papers", "save_report"),
    "api.routes": ("route",),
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
    "model.results.routing": ("Routing",),
    "model.scenario": ("Scenario",),
    "model.cargo.stow": ("Rolled", "Stowed"),
    "model.results.stow_check": ("StowCheck",),
    "model.results.stress": ("Stress",),
}

if not TYPE_CHECKING:  # a type checker cannot work out this list, and takes the imports above
    __all__ = sorted(["__version__", *(name for names in _HOMES.values() for name in names)])

    def __dir__() -> list[str]:
        return __all__


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def _table_of(result: object, name: str) -> Any:
    from voyagesim.api.tables import table_of

    return table_of(result, name)


def _html_of(result: object) -> str:
    from voyagesim.api.notebook import html_of

    return html_of(result)


Viewers.table_of, Viewers.html_of = _table_of, _html_of
