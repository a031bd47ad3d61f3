"""Sail a record again: with its own decisions, or with other settings against the same draws."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from voyagesim.checks.passage import judge_passages
from voyagesim.desk.replay import release_0_1, release_0_2
from voyagesim.desk.replay.releases import RELEASES, series_of
from voyagesim.model.cargo.box import PAPERS
from voyagesim.model.cargo.facts import all_but, kind_of
from voyagesim.model.decision import Decision, PolicyFactory, Situation
from voyagesim.model.network import Network
from voyagesim.model.results.record import CallRecord, Event, Record
from voyagesim.simulation import together
from voyagesim.simulation.accounts.kpis import kpis_of
from voyagesim.simulation.chance.demand import Demand
from voyagesim.simulation.fleet import Fleet, Progress
from voyagesim.simulation.itinerary import itinerary
from voyagesim.simulation.voyage import sail


@dataclass(frozen=True)
class Replay:
    record: Record  # rebuilt
    differences: tuple[str, ...]  # from the record as it was stored
    corrections: tuple[str, ...] = ()  # to an older release's figures, by today's rules


class _Script:
    """A policy that repeats what a record says was done."""

    def __init__(self, calls: Mapping[int, CallRecord]) -> None:
        self._calls = calls

    def decide(self, situation: Situation) -> Decision:
        if not (call := self._calls.get(situation.call)):  # an edited network may sail on
            return Decision(())
        return Decision(call.stow, call.rolled, call.outlook, call.ballast)


def replay(record: Record) -> Replay:
    """Check every stow again and recompute every figure, with no solver."""
    if isinstance(record.scenario, Network):
        return _replay_of_a_network(record, record.scenario)
    script = _Script(dict(enumerate(record.calls)))
    rebuilt = replan(record, policy=lambda settings, seed: script, log=record.events)
    if series_of(record.version) == "0.1":
        return _replay_of_0_1(record, rebuilt.kpis.hours)
    rebuilt = replace(rebuilt, version=record.version, policy=record.policy, kept=record.kept)
    if series_of(record.version) == "0.2":
        return _compared(record, rebuilt, release_0_2.as_released(rebuilt))
    return Replay(rebuilt, (*_cargo_differences(record), *_differences(record, rebuilt)))


def _replay_of_a_network(record: Record, network: Network) -> Replay:
    rebuilt = replace(together.repeat(record, network, _Script), version=record.version)
    if (calls := len(rebuilt.calls)) != len(record.calls):
        return Replay(rebuilt, (f"{len(record.calls)} calls are stored, but {calls} are needed",))
    differences = list(_differences(record, rebuilt))
    for name in record.services | rebuilt.services:
        if record.services.get(name) != rebuilt.services.get(name):
            differences.append(f"the KPIs of service {name!r} differ")
    if not (network.uncertainty.varies_cargo or together.offers_its_bookings(record, network)):
        differences.append("the cargo offered is not the scenario's")
    return Replay(rebuilt, tuple(differences))


def _compared(stored: Record, rebuilt: Record, as_released: Record) -> Replay:
    """Compare an earlier release's record. A figure may follow either its rules or today's."""
    differences = (*_cargo_differences(stored), *_differences(stored, rebuilt, as_released))
    corrections = (text for text in _differences(stored, rebuilt) if text not in differences)
    return Replay(rebuilt, differences, tuple(corrections))


def replan(
    record: Record,
    settings: dict[str, object] | None = None,
    *,
    policy: PolicyFactory | None = None,
    progress: Progress | None = None,
    log: Sequence[Event] = (),
) -> Record:
    """Sail with the same cargo and delays, and with some `[planner]` settings changed."""
    scenario = record.scenario.with_planner(**settings or {})
    if isinstance(scenario, Network):
        return together.sail_again(record, scenario, policy, progress)
    draws = [call.draw for call in record.calls]
    return sail(scenario, record.seed, draws, record.closures, policy, progress, log)


def _cargo_differences(record: Record) -> Iterator[str]:
    """Find calls whose cargo is not the scenario's.

    Random cargo is not compared, since a later release may draw it differently.
    """
    if record.scenario.uncertainty.varies_cargo:
        return
    demand = Demand(record.scenario, record.seed)
    kind = all_but("id", "pin", *PAPERS) if record.kept else kind_of  # a workbook may add pins
    for stop, call in zip(itinerary(record.scenario), record.calls, strict=True):
        if record.kept and stop.number in record.kept.frozen:
            continue  # it repeats an earlier record, cargo and all
        if Counter(map(kind, demand.offered(stop))) != Counter(map(kind, call.draw.offered)):
            yield f"call {stop.number + 1} ({call.port}): the cargo offered is not the scenario's"


def _replay_of_0_1(record: Record, hours_today: float) -> Replay:
    """Replay a record of release 0.1, which keeps its own clock."""
    unjudged = _retraced(record)
    calls = judge_passages(record.scenario, unjudged, record.events)
    kpis = kpis_of(record.scenario, calls, record.events)
    rebuilt = replace(record, calls=tuple(calls), kpis=kpis)
    found = _compared(_timed(record), rebuilt, release_0_1.as_released(record, unjudged))
    kept = f"hours is kept at {kpis.hours}, but today's clock would take {hours_today}"
    return Replay(
        rebuilt,
        (*found.differences, *release_0_1.clock_faults(record)),
        (kept,) * (hours_today != kpis.hours) + found.corrections,
    )


def _retraced(record: Record) -> list[CallRecord]:
    """Make each call again at its stored time."""
    waited_since_h: dict[int, list[float]] = defaultdict(list)
    for event in record.events:
        waited_since_h[event.call].append(event.start_h)

    def turn(number: int) -> tuple[float, bool, list[float]]:
        """Order calls by time. In a tie, early ships berth first, longest waiting first."""
        call = record.calls[number]
        was_early = call.arrive_h < call.berth_h == call.due_h
        starts_h = (*waited_since_h[number - 1], *waited_since_h[number])
        return call.berth_h, not was_early, [h for h in reversed(starts_h) if h < call.berth_h]

    draws = [call.draw for call in record.calls]
    fleet = Fleet(record.scenario, draws, record.closures)
    script = _Script(dict(enumerate(record.calls)))
    return fleet.retrace(record.calls, sorted(range(len(draws)), key=turn), script)


def _timed(stored: Record) -> Record:
    """Give each return its due time, which it lacked in release 0.1."""
    calls = (
        replace(call, due_h=stop.due_h) if stop.sailing is None and call.due_h is None else call
        for stop, call in zip(itinerary(stored.scenario), stored.calls, strict=True)
    )
    return replace(stored, calls=tuple(calls))


def _differences(stored: Record, rebuilt: Record, *also_right: Record) -> Iterator[str]:
    right, release = (rebuilt, *also_right), RELEASES.get(series_of(stored.version))

    def unlike(was: Any, *others: Any) -> list[str]:
        first, *rest = ((release.unlike if release else _unlike)(was, now) for now in others)
        return [name for name in first if all(name in names for names in rest)]

    for name in unlike(stored.kpis, *(record.kpis for record in right)):
        was, now = getattr(stored.kpis, name), getattr(rebuilt.kpis, name)
        yield f"{name} is stored as {was}, but comes to {now}"
    for number, calls in enumerate(zip(stored.calls, *(r.calls for r in right), strict=True), 1):
        if names := unlike(*(replace(c, violations=tuple(sorted(c.violations))) for c in calls)):
            yield f"call {number} ({calls[1].port}) differs in {', '.join(names)}"
    logs = stored.events, rebuilt.events
    if logs[0] != logs[1] and (len(logs[0]) != len(logs[1]) or any(map(unlike, *logs))):
        yield "the event log differs"


def _unlike(stored: Any, now: Any) -> list[str]:
    return [f.name for f in fields(stored) if getattr(stored, f.name) != getattr(now, f.name)]
