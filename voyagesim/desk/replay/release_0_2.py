"""The rules of release 0.2 that have since been corrected, kept to check its records by."""

from dataclasses import replace

from voyagesim.checks.dangerous import NEEDS, Need, segregation
from voyagesim.checks.stacking import columns_of
from voyagesim.desk.replay.releases import RELEASES
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.hazards import groups_of, table_code
from voyagesim.model.results.record import Record

_NEEDS = NEEDS | {
    3: Need("a bulkhead between them, and 6 m fore and aft or 2.5 m athwartships", 6, 2.5, True)
}


def as_released(rebuilt: Record) -> Record:
    """The record with the violations that release 0.2 found in it."""
    calls, vessel = [], rebuilt.scenario.vessel
    for call, known in zip(rebuilt.calls, RELEASES["0.2"].known_violations(rebuilt), strict=True):
        too_near = segregation(vessel, columns_of(vessel, call.stow)[0], _need_between)
        calls.append(replace(call, violations=(*known, *(fault.text for fault in too_near))))
    kpis = replace(rebuilt.kpis, violations=sum(len(call.violations) for call in calls))
    return replace(rebuilt, calls=tuple(calls), kpis=kpis)


def _need_between(one: Box, other: Box) -> Need | None:
    """Segregate as 0.2 did: by the table's rows, unless the classes were written alike."""
    if one.hazards == other.hazards:
        return None
    codes = (table_code(a, b) for a in groups_of(one.hazards) for b in groups_of(other.hazards))
    return _NEEDS.get(max(codes))
