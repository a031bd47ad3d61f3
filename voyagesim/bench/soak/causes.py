"""Decide whether a violation was unavoidable: it was only if an argument here holds.

Any other counts against the planner, though it too may have had no way out.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from voyagesim.checks.departure import check_departure
from voyagesim.checks.faults import TOLERANCE
from voyagesim.checks.handling import handling_between
from voyagesim.model.cargo.hazards import is_barred
from voyagesim.model.decision import Decision, Situation
from voyagesim.model.network import Network
from voyagesim.model.results.record import CallRecord, Record
from voyagesim.model.ship.hull import Hull
from voyagesim.simulation.together import repeat
from voyagesim.simulation.voyage import sail

Told = Mapping[int, Situation]  # by call

TOO_DEEP = "too deep even when empty"
TOO_HIGH = "too high even with all the cargo and ballast to be had"
DELAYED = "delayed into a shallower month, beyond the allowance"


@dataclass(frozen=True)
class Violation:
    call: int
    rule: str
    text: str
    unavoidable: str | None  # the argument, if there is one


def violations_of(record: Record, told: Told) -> Iterator[Violation]:
    for number, call in enumerate(record.calls):
        rules = _rules_broken(record, number) if call.violations else {}
        for text in call.violations:
            rule = rules.get(_wording(text), "cargo")
            yield Violation(number, rule, text, _argument(record, told, number, rule))


def _rules_broken(record: Record, number: int) -> dict[str, str]:
    """Map the wording of each fault at a call to its rule. A record keeps only the text."""
    scenario, call = record.scenario, record.calls[number]
    handling = handling_between(record.calls[number - 1].stow if number else (), call.stow)
    mixing = scenario.planner.mixing
    faults = check_departure(
        record.vessel_at(number), call.stow, mixing, handling, call.limits, call.ballast
    ).faults
    return {_wording(fault.text): fault.rule for fault in faults}


def _wording(text: str) -> str:
    """A fault's text without its figures and date, which differ when it is judged again."""
    return re.sub(r"[\d.]+| when she passes on .*", "", text)


def _argument(record: Record, told: Told, number: int, rule: str) -> str | None:
    hull, leg = record.vessel_at(number).hull, record.calls[number].limits
    if hull and rule == "draft":
        if hull.draft_with_m(0) > leg.max_draft_m:
            return TOO_DEEP
        if _stowed_as_told(record, told, number, hull) and _passes_on_a_calm_run(record, number):
            return DELAYED
    if hull and rule == "air_draft":
        laden_m = hull.deepest_m(_most_cargo_t(record, told, number), leg.max_draft_m)
        ballast_t = sum(tank.capacity_t for tank in record.vessel_at(number).tanks)
        sunk_m = hull.draft_m(hull.displacement_t(laden_m) + ballast_t)
        deepest_m = min(sunk_m, leg.max_draft_m, hull.load_line_m)
        if hull.highest_z_m - deepest_m > leg.max_air_draft_m + TOLERANCE:
            return TOO_HIGH
    return None


def _most_cargo_t(record: Record, told: Told, number: int) -> float:
    """The most weight that she could have on board, from the quays so far, densest first."""
    barred = [imdg for imdg, _ in record.calls[number].limits.barred_imdg]
    boxes = [
        box
        for call, situation in told.items()
        for box in situation.quay
        if call <= number < call + box.destination - box.origin
        and not is_barred(box.hazards, barred)
    ]
    free_teu, cargo_t = record.vessel_at(number).teu, 0.0
    for box in sorted(boxes, key=lambda box: -box.weight_t / box.teu):
        teu = min(box.teu, free_teu)
        free_teu, cargo_t = free_teu - teu, cargo_t + box.weight_t * teu / box.teu
    return cargo_t


def _stowed_as_told(record: Record, told: Told, number: int, hull: Hull) -> bool:
    """Whether she was loaded within the limit foretold, and no later trimming could help."""
    call = record.calls[number]
    assert call.condition.afloat
    last_loading = max((stowed.box.origin for stowed in call.stow), default=number)
    then_m, now_m = (told[at].legs[number - at].max_draft_m for at in (last_loading, number))
    draft_m = call.condition.afloat.draft_m - TOLERANCE
    even_keel_m = hull.draft_with_m(call.condition.weight_t)
    return draft_m <= then_m and (draft_m <= now_m or even_keel_m > call.limits.max_draft_m)


def _passes_on_a_calm_run(record: Record, number: int) -> bool:
    """Whether the same stows keep the draft limit when every delay is at its mean."""
    scenario, river, calls = record.scenario, record.scenario.river, []
    for call, after in zip(record.calls, [*record.calls[1:], None], strict=True):
        to_km = after.km if after and after.ship == call.ship and not call.leg_km else call.km
        locks = river.locks_between(call.km, to_km)
        waits_h = tuple(river.usual_wait_h(lock, call.ship) for lock in locks)
        calls.append(
            replace(call, draw=replace(call.draw, port_time_factor=1.0, lock_waits_h=waits_h))
        )
    dated = {closure.name for closure in river.closures if closure.start_day is not None}
    closures = tuple(closed for closed in record.closures if closed.name in dated)
    if isinstance(scenario, Network):
        calm = repeat(
            replace(record, calls=tuple(calls), closures=closures, events=()), scenario, _SameStows
        )
    else:
        draws, stows = [call.draw for call in calls], _SameStows(dict(enumerate(calls)))
        calm = sail(scenario, record.seed, draws, closures, lambda *_: stows, None)
    was = record.calls[number]
    step = sum(call.ship == was.ship for call in record.calls[:number])
    again = [call for call in calm.calls if call.ship == was.ship][step:][:1]
    return any(
        call.condition.afloat
        and call.condition.afloat.draft_m <= call.limits.max_draft_m + TOLERANCE
        for call in again
    )


@dataclass
class _SameStows:
    calls: Mapping[int, CallRecord]

    def decide(self, situation: Situation) -> Decision:
        call = self.calls.get(situation.call)
        return Decision(call.stow, ballast=call.ballast) if call else Decision(())
