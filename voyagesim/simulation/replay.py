"""Sail a record again: with its own decisions, or with other settings against the same draws."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace

from voyagesim.model.decision import Decision, PolicyFactory, Situation
from voyagesim.model.record import Record
from voyagesim.simulation.demand import Demand
from voyagesim.simulation.fleet import Progress
from voyagesim.simulation.itinerary import itinerary
from voyagesim.simulation.voyage import sail


@dataclass(frozen=True)
class Replay:
    record: Record  # rebuilt
    differences: tuple[str, ...]  # from the record as it was stored


class _Script:
    """A policy that repeats what a record says was done."""

    def __init__(self, record: Record) -> None:
        self._calls = record.calls

    def decide(self, situation: Situation) -> Decision:
        call = self._calls[situation.call]
        return Decision(call.stow, call.rolled, call.outlook)


def replay(record: Record) -> Replay:
    """Check every stow again and recompute every figure, with no solver."""
    rebuilt = replan(record, policy=lambda settings, seed: _Script(record))
    rebuilt = replace(rebuilt, version=record.version, policy=record.policy)
    return Replay(rebuilt, (*_cargo_differences(record), *_differences(record, rebuilt)))


def replan(
    record: Record,
    settings: dict[str, object] | None = None,
    *,
    policy: PolicyFactory | None = None,
    progress: Progress | None = None,
) -> Record:
    """Face the same cargo and delays with some `[planner]` settings changed."""
    scenario = record.scenario.with_planner(**settings or {})
    draws = [call.draw for call in record.calls]
    return sail(scenario, record.seed, draws, record.closures, policy, progress)


def _cargo_differences(record: Record) -> Iterator[str]:
    """Drawn cargo is taken as stored, since a later release may draw it differently."""
    if record.scenario.uncertainty.varies_cargo:
        return
    demand = Demand(record.scenario, record.seed)
    for stop, call in zip(itinerary(record.scenario), record.calls, strict=True):
        booked, stored = (
            Counter(replace(box, id="") for box in boxes)
            for boxes in (demand.offered(stop), call.draw.offered)
        )
        if booked != stored:
            yield f"call {stop.number + 1} ({call.port}): the cargo offered is not the scenario's"


def _differences(stored: Record, rebuilt: Record) -> Iterator[str]:
    for field in fields(stored.kpis):
        was, now = getattr(stored.kpis, field.name), getattr(rebuilt.kpis, field.name)
        if was != now:
            yield f"{field.name} is stored as {was}, but comes to {now}"
    for number, (was, now) in enumerate(zip(stored.calls, rebuilt.calls, strict=True), 1):
        if names := [f.name for f in fields(was) if getattr(was, f.name) != getattr(now, f.name)]:
            yield f"call {number} ({now.port}) differs in {', '.join(names)}"
    if stored.events != rebuilt.events:
        yield "the event log differs"
