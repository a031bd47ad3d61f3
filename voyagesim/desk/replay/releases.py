"""What each earlier release knew. A rule or field that is not listed here came after it."""

from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any, NamedTuple

from voyagesim.checks.departure import check_departure
from voyagesim.checks.handling import handling_between
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import Condition, Event, Kpis, Record
from voyagesim.simulation.fleet import initial_stow


class Release(NamedTuple):
    rules: frozenset[str]  # those that it judged as today's release does
    optional: Mapping[type, frozenset[str]]  # the fields with a default that it could write

    def agrees(self, stored: Any, now: Any) -> bool:
        """Whether a value from its record is today's, but for the fields that it lacked."""
        if stored == now:
            return True
        return is_dataclass(now) and type(stored) is type(now) and not self.unlike(stored, now)

    def unlike(self, stored: Any, now: Any) -> list[str]:
        """Name the fields in which part of its record differs. One that it lacked does not."""
        known = self.optional.get(type(stored), ())
        return [
            field.name
            for field in fields(stored)
            if (field.name in known or getattr(stored, field.name) != field.default)
            and not self.agrees(getattr(stored, field.name), getattr(now, field.name))
        ]

    def known_violations(self, record: Record) -> Iterator[list[str]]:
        """Each call's violations, less those of the rules that came or were corrected later."""
        vessel, mixing = record.scenario.vessel, record.scenario.planner.mixing
        arrivals = {0: initial_stow(record.scenario)}
        for call in record.calls:
            handling = handling_between(arrivals.get(call.ship, ()), call.stow)
            arrivals[call.ship] = call.stow
            faults = check_departure(vessel, call.stow, mixing, handling, call.limits).faults
            later = tuple(fault.text for fault in faults if fault.rule not in self.rules)
            yield [text for text in call.violations if not text.startswith(later)]


def _names(words: str) -> frozenset[str]:
    return frozenset(words.split())


_RULES_OF_0_1 = _names("""
    slot footing twenty_on_forty mixing stack_weight stack_height plugs side_difference trim_window
    draft air_draft load_line deadweight trim list gm
""")
_LEG_OF_0_1 = _names("max_draft_m shallowest max_air_draft_m lowest_bridge")
_KPIS_OF_0_2 = _names("""
    revenue cost profit cost_per_teu ship_cost fuel_cost move_cost call_cost lock_cost rolled_cost
    draft_limit_m min_draft_margin_m on_empties top_heavy towers uneven mean_list_deg crane_excess
""")

RELEASES = {
    "0.1": Release(_RULES_OF_0_1, {Leg: _LEG_OF_0_1}),
    "0.2": Release(
        _RULES_OF_0_1 | _names("level bears_nothing overhang barred pin"),
        {
            Leg: _LEG_OF_0_1 | {"barred_imdg"},
            Kpis: _KPIS_OF_0_2,
            Condition: _names("practice"),
            Event: _names("eased_kmh"),
        },
    ),
}


def series_of(version: str) -> str:
    """A version without its patch number, which changes no result: 0.2.1 gives 0.2."""
    return ".".join(version.split(".")[:2])
