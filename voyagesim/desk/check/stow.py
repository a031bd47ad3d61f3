"""Judge a stow that someone has made, for the leg that it is to sail."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from voyagesim.checks.departure import check_departure
from voyagesim.checks.handling import handling_between
from voyagesim.checks.hatches import explained_by_covers
from voyagesim.checks.practice import practice_of, shares_of
from voyagesim.checks.rules import not_checked
from voyagesim.checks.stacking import columns_of
from voyagesim.desk.vetted import simulate
from voyagesim.model.cargo.stow import Stow
from voyagesim.model.decision import Decision, Leg, Situation
from voyagesim.model.results.stow_check import Blocked, StowCheck
from voyagesim.model.river.dates import time_at
from voyagesim.model.route import Call
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.booklet import Ballast
from voyagesim.simulation.fleet import initial_stow


def route_of(scenario: Scenario) -> tuple[Call, ...]:
    """The calls that a box of the first sailing may reach. A rotation is listed twice."""
    return scenario.loop * 2 if scenario.service else scenario.loop


def check_arrival(scenario: Scenario) -> StowCheck:
    """Judge the boxes that are on board before the first call."""
    return check_stow(scenario, initial_stow(scenario), -1)


def check_stow(
    scenario: Scenario,
    stow: Stow,
    leaving: int,
    time: datetime | None = None,
    has_covers: bool = False,
    ballast: Ballast | None = None,
) -> StowCheck:
    """Judge a stow on leaving a call. If she `has_covers`, hold and deck are judged apart."""
    vessel, mixing = scenario.vessel, scenario.planner.mixing
    ballast = vessel.first_ballast | dict(ballast or {})
    ports = tuple(call.port for call in route_of(scenario))
    leg, time = _leg(scenario, leaving, time)
    through = tuple(s for s in stow if s.box.origin != leaving or leaving < 0)
    handling = handling_between(through, stow)
    condition, faults, covered = check_departure(vessel, stow, mixing, handling, leg, ballast)
    covered += explained_by_covers(vessel, stow, faults, mixing) if has_covers else []
    broken = [fault for fault in faults if fault not in covered]
    # Good practice is asked of every box, wherever it was loaded.
    columns, _ = columns_of(vessel, stow)
    condition = replace(
        condition, practice=practice_of(vessel, columns, handling_between((), stow))
    )
    return StowCheck(
        vessel=vessel,
        ports=ports,
        leaving=leaving,
        day=time.date(),
        stow=stow,
        condition=condition,
        limits=leg,
        violations=tuple(fault.text for fault in broken),
        rules=tuple(fault.rule for fault in broken),
        hatch_covers=tuple(fault.text for fault in covered),
        practice=shares_of([condition]),
        restows=tuple(_restows(stow, ports)),
        ballast=ballast,
        not_checked=not_checked(vessel),
        locodes=scenario.edi.ports,
    )


class _SailsEmpty:
    def decide(self, situation: Situation) -> Decision:
        return Decision(())


def _leg(scenario: Scenario, leaving: int, time: datetime | None) -> tuple[Leg, datetime]:
    """The next leg's limits and the time of leaving, found by sailing her empty."""
    if leaving < 0:  # the river behind her is not known
        return Leg(), time or time_at(scenario.start_date, 0)
    calls, day = route_of(scenario)[: leaving + 2], scenario.start_date
    if time:
        hours = {"due_h": time.hour + time.minute / 60, "mooring_h": 0.0, "left_at": None}
        calls, day = (calls[-2].model_copy(update=hours), calls[-1]), time.date()
    route = Scenario.model_construct(
        vessel=scenario.vessel,
        calls=(*calls[:-1], calls[-1].model_copy(update={"left_at": None})),
        river=scenario.river.model_copy(update={"max_wait_days": 0.0}),
        start_date=day,
        start_time=None if time else scenario.start_time,
    )
    call = simulate(route, policy=lambda settings, seed: _SailsEmpty()).calls[-2]
    return call.limits, time_at(day, call.depart_h)


def _restows(stow: Stow, ports: Sequence[str]) -> Iterator[Blocked]:
    """The fewest restows at each later call, if a lifted box never blocks again."""
    for call in sorted({stowed.box.destination for stowed in stow}):
        onward = tuple(stowed for stowed in stow if stowed.box.destination > call)
        lifted = handling_between(stow, onward).restowed
        ids = tuple(stowed.box.id for stowed in lifted)
        stow = tuple(set(onward).difference(lifted))
        if ids:
            yield Blocked(call, ports[call], tuple(sorted(ids)))
