"""Judge one departure by every rule."""

from dataclasses import astuple
from typing import NamedTuple

from voyagesim.checks.balance import balance_faults, side_differences_t, trim_t
from voyagesim.checks.dangerous import barred_from_bays, barred_from_locks, segregation
from voyagesim.checks.faults import Fault
from voyagesim.checks.handling import Handling, pin_faults
from voyagesim.checks.hydrostatics import clearance_faults, float_hull, hull_faults, masses_of
from voyagesim.checks.overhang import overhang
from voyagesim.checks.practice import practice_of
from voyagesim.checks.stacking import check_stacking
from voyagesim.model.cargo.stow import Stow
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import Afloat, Condition
from voyagesim.model.settings import Mixing
from voyagesim.model.ship.vessel import Vessel


class Verdict(NamedTuple):
    condition: Condition
    faults: list[Fault]

    @property
    def violations(self) -> list[str]:
        return [fault.text for fault in self.faults]


def check_departure(
    vessel: Vessel, stow: Stow, mixing: Mixing, handling: Handling, leg: Leg | None
) -> Verdict:
    """`leg` is None where the ship does not sail on."""
    put_down = {stowed.box.id for stowed in (*handling.loaded, *handling.restowed)}
    columns, faults = check_stacking(vessel, stow, mixing, put_down)
    faults += overhang(columns)
    faults += segregation(vessel, columns)
    faults += barred_from_bays(columns)
    faults += barred_from_locks(stow, leg) if leg else ()
    faults += pin_faults(handling)
    faults += balance_faults(vessel, columns)
    afloat = None
    if hull := vessel.hull:
        top_z_m = max((hull.floor_z_m + column.top_m for column in columns), default=0.0)
        exact = float_hull(hull, masses_of(hull, columns), top_z_m)
        faults += (*clearance_faults(exact, leg), *hull_faults(hull, exact)) if leg else ()
        afloat = Afloat(*(round(figure, 4) + 0.0 for figure in astuple(exact)))
    condition = Condition(
        teu=sum([stowed.box.teu for stowed in stow]),
        weight_t=round(sum([stowed.box.weight_t for stowed in stow]), 3),
        stacks_used=len(columns),
        side_difference_t=round(max(side_differences_t(columns).values(), default=0.0), 3),
        trim_t=round(trim_t(columns), 3) + 0.0,
        afloat=afloat,
        practice=practice_of(vessel, columns, handling),
    )
    return Verdict(condition, faults)
