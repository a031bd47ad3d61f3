"""Judge one departure by every rule."""

from dataclasses import fields, replace
from operator import attrgetter
from typing import Any, NamedTuple

from voyagesim.checks.balance import side_differences_t, trim_t
from voyagesim.checks.faults import Fault
from voyagesim.checks.handling import Handling
from voyagesim.checks.hatches import left_on_covers
from voyagesim.checks.practice import practice_of
from voyagesim.checks.rules import RULES, Departure
from voyagesim.model.cargo.stow import Stow
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import Afloat, Condition
from voyagesim.model.settings import Mixing
from voyagesim.model.ship.booklet import Ballast
from voyagesim.model.ship.vessel import Vessel

_figures_of = attrgetter(*(field.name for field in fields(Afloat)))


class Verdict(NamedTuple):
    condition: Condition
    faults: list[Fault]
    on_covers: list[Fault]  # no faults, since a hatch cover bears those boxes

    @property
    def violations(self) -> list[str]:
        return [fault.text for fault in self.faults]


def _rounded(afloat: Afloat) -> Afloat:
    figures: Any = [round(v, 4) + 0.0 if isinstance(v, float) else v for v in _figures_of(afloat)]
    return Afloat(*figures)


def check_departure(
    vessel: Vessel,
    stow: Stow,
    mixing: Mixing,
    handling: Handling,
    leg: Leg | None,
    ballast: Ballast | None = None,
) -> Verdict:
    """Measure a stow and list its faults. `leg` is None where the ship does not sail on."""
    put_down = {stowed.box.id for stowed in (*handling.loaded, *handling.restowed)}
    departure = Departure(vessel, stow, mixing, put_down, handling.loaded, leg, ballast or {})
    columns, afloat = departure.columns, departure.afloat
    if afloat and vessel.hull and vessel.hull.hydrostatics:
        afloat = replace(afloat, overweight_t=departure.overweight_t)
    condition = Condition(
        teu=sum([stowed.box.teu for stowed in stow]),
        weight_t=round(sum([stowed.box.weight_t for stowed in stow]), 3),
        stacks_used=len(columns),
        side_difference_t=round(max(side_differences_t(columns).values(), default=0.0), 3),
        trim_t=round(trim_t(columns), 3) + 0.0,
        afloat=afloat and _rounded(afloat),
        practice=practice_of(vessel, columns, handling),
    )
    faults = departure.faults(RULES)
    on_covers = left_on_covers(departure, faults)
    return Verdict(condition, [fault for fault in faults if fault not in on_covers], on_covers)
