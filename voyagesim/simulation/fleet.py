"""The SimPy process of each ship: arrive, discharge, learn the cargo, plan, load, check, sail."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import groupby

import simpy

from voyagesim.checks.ballast import held_t, plain_ballast
from voyagesim.checks.departure import check_departure
from voyagesim.checks.handling import cargo_faults, handling_between
from voyagesim.checks.passage import judge_passages
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.facts import box_like
from voyagesim.model.cargo.stow import HELD_BACK, WITHDRAWN, Rolled, Stow, Stowed, with_plain_slots
from voyagesim.model.decision import Decision, Leg, Policy
from voyagesim.model.results.record import CallDraw, CallRecord, Closed, Event
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.briefing import Briefing
from voyagesim.simulation.itinerary import Stop, first_start_h, itinerary
from voyagesim.simulation.network.agent import Agent
from voyagesim.simulation.quays import Quays
from voyagesim.simulation.waterway import Commons, Process, Waterway

Progress = Callable[[int, int, str], None]  # calls done, calls in all, and the port now planned


def initial_stow(scenario: Scenario) -> Stow:
    """The boxes on board the first ship when she reaches her first call."""
    return tuple(
        Stowed(
            box_like(line, line.id, line.weight_t, -1, scenario.first_call_at(line.destination)),
            *scenario.vessel.from_floor((line.bay, line.row, line.tier)),
        )
        for line in scenario.on_board
    )


def _considered(quay: list[Box], named: set[str]) -> list[Box]:
    """Leave out the boxes that waited before and that a decision does not name. They wait on.

    So a record replays whatever part of a long queue its release offered.
    """
    return [box for box in quay if box.id in named or not box.times_rolled]


def _without(boxes: list[Box], others: Sequence[Box]) -> list[Box]:
    ids = {box.id for box in others}
    return [box for box in boxes if box.id not in ids] if ids else boxes


def _also_rolling(decision: Decision, boxes: Sequence[Box], reason: str) -> Decision:
    """Add the boxes that no policy was offered. A replay's decision names them already."""
    if not boxes:
        return decision
    named = [*(stowed.box for stowed in decision.stow), *(box for box, _ in decision.rolled)]
    rest = (Rolled(box, reason) for box in _without(list(boxes), named))
    return replace(decision, rolled=(*decision.rolled, *rest))


class Fleet:
    """The ships of one service. In a network, they get what all share and their own agent."""

    def __init__(
        self,
        scenario: Scenario,
        draws: Sequence[CallDraw],
        closures: Sequence[Closed],
        progress: Progress | None = None,
        log: Sequence[Event] = (),
        network: tuple[Commons, Agent] | None = None,
    ) -> None:
        self._scenario, self._draws, self._progress = scenario, draws, progress
        self._commons = network[0] if network else Commons(scenario)
        self._agent = network[1] if network else None
        self._stops = list(self._agent.stops) if self._agent else itinerary(scenario)
        self._waterway = Waterway(scenario, closures, self._stops, self._commons)
        self._waterway.repeat_speeds(log)
        self._quays = Quays(scenario.vessel.teu, scenario.patience_days)
        self._briefing = Briefing(scenario, self._stops, draws, self._quays, self._agent)
        self._calls: dict[int, CallRecord] = {}
        self._ballast: dict[int, dict[str, float]] = {}  # by ship, as she last sailed

    def sail(self, policy_of: Callable[[int], Policy]) -> tuple[list[CallRecord], list[Event]]:
        """Run the fleet to its end. `policy_of` makes the policy of each ship, by her number."""
        self._commons.run(self.launch(policy_of))
        calls, events = self.log()
        return judge_passages(self._scenario, calls, events), events

    def launch(self, policy_of: Callable[[int], Policy]) -> list[simpy.Process]:
        return [
            self._commons.env.process(self._ship(list(stops), policy_of(ship)))
            for ship, stops in groupby(self._stops, lambda stop: stop.ship)
        ]

    def log(self) -> tuple[list[CallRecord], list[Event]]:
        """The calls made, with no passage judged, and the events. Both go ship by ship."""
        events = sorted(self._waterway.events, key=lambda event: (event.ship, event.start_h))
        return [self._calls[number] for number in sorted(self._calls)], events

    def retrace(
        self, stored: Sequence[CallRecord], order: Iterable[int], policy: Policy
    ) -> list[CallRecord]:
        """Make the calls in this order and at their stored times, and judge no passage."""
        for number in order:
            stop, was = self._stops[number], stored[number]
            arrival = stored[number - 1].stow if number else initial_stow(self._scenario)
            if number and self._stops[number - 1].ship != stop.ship:
                arrival = ()
            call = self._work(stop, arrival, policy, was.arrive_h)
            self._calls[number] = replace(call, berth_h=was.berth_h, depart_h=was.depart_h)
        return [self._calls[stop.number] for stop in self._stops]

    def _ship(self, stops: list[Stop], policy: Policy) -> Process:
        waterway = self._waterway
        stow = initial_stow(self._scenario) if stops[0].ship == 0 else ()
        held_h: deque[float] = deque(maxlen=len(self._scenario.loop))  # by closures, on each leg
        yield waterway.delay(first_start_h(self._scenario, stops[0].ship))
        for stop in stops:
            stop = self._as_needed(stop, stow)
            if stop.next_km is None and stop.number == stops[0].number:
                return  # she is not needed at all
            port, arrive_h = stop.call.port, waterway.now_h
            past = waterway.past.get(stop.number)
            early = waterway.delay((past.berth_h if past else stop.not_before_h) - arrive_h)
            yield from waterway.spend(early, stop, "timetable", port)
            with waterway.berths[port].request() as berth:
                yield from waterway.spend(berth, stop, "berth wait", port)
                stop = self._as_needed(stop, stow)  # she may have waited long
                call = self._work(stop, stow, policy, arrive_h, sum(held_h))
                self._calls[stop.number] = call
                done = waterway.delay(call.depart_h - waterway.now_h)
                yield from waterway.spend(done, stop, "working", port)
            stow = call.stow
            if stop.next_km is None:
                return
            logged = len(waterway.events)
            yield from waterway.sail(stop, call)
            stays = (e for e in waterway.events[logged:] if e.call == stop.number)
            held_h.append(sum(e.end_h - e.start_h for e in stays if e.activity == "closure"))

    def _as_needed(self, stop: Stop, arrival: Stow) -> Stop:
        """The stop, made her last if a network has no more work for her."""
        is_last = self._agent and self._agent.releases(stop, arrival)
        return stop._replace(next_km=None) if is_last else stop

    def _work(
        self, stop: Stop, arrival: Stow, policy: Policy, arrive_h: float, held_h: float = 0
    ) -> CallRecord:
        """Make one call. `held_h` is how long closures have held her since she last made it."""
        scenario, draw, now_h = self._scenario, self._draws[stop.number], self._waterway.now_h
        if self._progress:
            self._progress(len(self._calls), len(self._stops), stop.call.port)
        self._quays.withdraw(berth_h := round(now_h, 4))
        gone = draw.offered if held_h > 24 * scenario.patience_days else ()
        quay = [*self._quays.waiting(stop), *(() if gone else draw.offered)]
        held: list[Box] = []
        if agent := self._agent:
            held, quay = agent.held_back(stop, quay), [*agent.changing(stop, berth_h), *quay]
        ballast = self._ballast.get(stop.ship, scenario.vessel.first_ballast)
        ballast = {name: t for name, t in held_t(scenario.vessel, ballast).items() if t}
        decision = Decision((), ballast=ballast)
        if stop.next_km is not None:
            situation = self._briefing.situation(stop, now_h, arrival, _without(quay, held))
            decision = policy.decide(replace(situation, ballast=dict(ballast)))
        decision = _also_rolling(_also_rolling(decision, gone, WITHDRAWN), held, HELD_BACK)
        stow = with_plain_slots(decision.stow)
        handling = handling_between(arrival, stow)
        if scenario.service:
            loaded = {stowed.box.id for stowed in handling.loaded}
            quay = _considered(quay, loaded | {box.id for box, _ in decision.rolled})
            own = [box for box in quay if not box.transfers]
            left = (box for box in own if box.id not in loaded)
            self._quays.settle(stop, berth_h, [box for box in own if box.id in loaded], left)

        leg = None if stop.next_km is None else Leg()  # the river's limits wait for the passage
        ballast = self._ballast[stop.ship] = plain_ballast(decision.ballast)
        mixing = scenario.planner.mixing
        verdict = check_departure(scenario.vessel, stow, mixing, handling, leg, ballast)
        assert verdict.condition.practice
        moves = len(handling.discharged) + len(handling.loaded) + 2 * len(handling.restowed)
        busiest = max(moves / stop.call.cranes, verdict.condition.practice.long_crane)
        crane_h = busiest / stop.call.moves_per_hour
        depart_h = now_h + (stop.call.mooring_h + crane_h) * draw.port_time_factor
        if past := self._waterway.past.get(stop.number):
            depart_h = max(past.depart_h, now_h)
        faults = cargo_faults(stop.number, arrival, [*quay, *gone], decision)
        missed = agent.settle(stop, (berth_h, depart_h), quay, (arrival, stow)) if agent else ()
        return CallRecord(
            port=stop.call.port,
            km=scenario.loop[stop.place].km,
            ship=stop.ship,
            cycle=stop.cycle,
            due_h=stop.due_h,
            arrive_h=round(arrive_h, 4),
            berth_h=berth_h,
            depart_h=round(depart_h, 4),
            discharged=len(handling.discharged),
            loaded=len(handling.loaded),
            restowed=tuple(stowed.box.id for stowed in handling.restowed),
            backlog_teu=self._quays.backlog_teu + (agent.waiting_teu if agent else 0),
            condition=verdict.condition,
            limits=Leg(),
            violations=(*faults, *verdict.violations),
            outlook=decision.outlook,
            draw=draw,
            stow=stow,
            rolled=tuple(decision.rolled),
            loaded_for=self._briefing.loaded_for(stop, stow),
            ballast=ballast,
            leg_km=stop.call.leg_km,
            service=agent.name if agent else "",
            missed=missed,
        )
