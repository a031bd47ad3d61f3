"""Sail a changed scenario, and move as few boxes as possible from an earlier record's slots."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import takewhile

from voyagesim.desk.keep.amendments import account
from voyagesim.desk.keep.boxes import (
    box_numbers,
    earlier_ids,
    given_ids,
    lasting_labels,
    relabelled,
)
from voyagesim.desk.keep.calls import Counterparts
from voyagesim.desk.keep.frozen import as_sailed, unlabelled, with_cargo_on_board
from voyagesim.desk.keep.moves import Edits
from voyagesim.desk.keep.times import retimed
from voyagesim.desk.pins import refuse_pins
from voyagesim.desk.replay.records import replay
from voyagesim.formats.faults import warn
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.stow import Rolled, Stow, Stowed
from voyagesim.model.decision import Block, Decision, Outlook, Policy, PolicyFactory, Situation
from voyagesim.model.errors import InputError
from voyagesim.model.results.kept import Move
from voyagesim.model.results.record import CallDraw, Record
from voyagesim.model.scenario import Scenario
from voyagesim.model.settings import PlannerSettings
from voyagesim.simulation.fleet import Progress
from voyagesim.simulation.voyage import built_in_policy, chance_of, sail


def keep(
    scenario: Scenario,
    record: Record,
    *,
    moves: Sequence[Move] = (),
    freeze: str | int | None = None,
    seed: int | None = None,
    policy: PolicyFactory | None = None,
    progress: Progress | None = None,
) -> Record:
    """Plan `scenario` close to `record`. The result's `kept` lists what changed.

    `freeze` is the last call that has sailed, as a port or a number from 1. It and those before it
    stay as the record has them, as does any call with a `left_at`.
    The seed is the record's, unless one is given. `moves` are
    those that a planner has made in the record's workbook.
    """
    _check_trips(record)
    refuse_pins(scenario)
    seed = record.seed if seed is None else seed
    edits = Edits(record, moves, scenario)
    calls = Counterparts(edits.record, scenario, freeze)
    scenario = with_cargo_on_board(scenario, calls)
    drawn, closures = chance_of(scenario, seed)
    draws, pinned = edits.pinned(drawn, calls)
    draws = as_sailed(scenario, draws, calls)

    def sailed(draws: Sequence[CallDraw], repeated: Collection[int]) -> Record:
        stows = _KeptStows(scenario, calls, pinned)

        def keeper(settings: PlannerSettings, seed: int) -> Policy:
            planner = cache(lambda: (policy or built_in_policy())(settings, seed))
            return _Keeper(planner, calls, repeated, stows)

        return sail(scenario, seed, draws, closures, keeper, progress)

    name = getattr(policy, "__qualname__", "custom") if policy else scenario.planner.policy
    is_same = name == record.policy and _is_unchanged(scenario, draws, edits.record)
    new, repeated = None, set(calls.frozen)
    if is_same:
        pairs = zip(draws, edits.record.calls, strict=True)
        draws = [replace(draw, offered=call.draw.offered) for draw, call in pairs]
        new = sailed(draws, calls.old_of)
        pinned = {box_id: box_id for box_id in pinned}
        repeated.update(_before_an_upset(new, record) if moves else ())
    # A move may upset a later call, another seed meet lower water, and a release know more rules.
    if not new or new.kpis.violations > record.kpis.violations or _waits_longer(new, record):
        _warn_if_unheeded(name, scenario.planner)
        new = sailed(draws, repeated)
    is_worse = is_same and seed == record.seed and new.kpis.violations > record.kpis.violations
    edits.refuse_unmet(new, pinned, is_worse)
    return _with_account(replace(new, policy=name), calls, Counterparts(record, scenario, freeze))


class _KeptStows:
    """The earlier departures, in this voyage's terms. Boxes with no number have no id.

    Those that were `pinned` by hand have the one that they bear in this voyage.
    """

    def __init__(self, scenario: Scenario, calls: Counterparts, pinned: Mapping[str, str]) -> None:
        self._calls, self._stacks, self._pinned = calls, scenario.vessel.stack_at, pinned
        self._numbers = box_numbers(scenario)
        self._given = given_ids(calls.earlier) | self._numbers
        self._diverted = {
            (line.origin, line.destination) for port in scenario.skipped for line in port.diverted
        }
        self._stows: dict[int, Stow] = {}
        self._boxes: dict[str, Box] = {}

    def at(self, number: int) -> Stow:
        if number not in self._stows:
            self._stows[number] = self._translated(number)
        return self._stows[number]

    def _translated(self, number: int) -> Stow:
        calls = self._calls
        if number not in calls.old_of:  # a new call, which the boxes on board sail through
            before = self.at(number - 1) if number else ()
            return tuple(stowed for stowed in before if stowed.box.destination > number)
        stow = []
        for old in filter(self._still_sails, calls.earlier.calls[calls.old_of[number]].stow):
            if (box := self._box(old.box)).destination > number:
                stow.append(Stowed(box, *old[1:]))
        return tuple(stow)

    def _box(self, old: Box) -> Box:
        if old.id not in self._boxes:
            box = self._calls.box(old)
            box_id = box.id if box.id in self._given else self._pinned.get(box.id, "")
            self._boxes[old.id] = box if box_id == box.id else replace(box, id=box_id)
        return self._boxes[old.id]

    def _still_sails(self, stowed: Stowed) -> bool:
        calls, (box, bay, row, tier) = self._calls, stowed
        if not ((stack := self._stacks.get((bay, row))) and stack.has_slot(box.size, bay, tier)):
            return False
        if box.origin not in calls.new_of:  # on board at the start, or from a dropped call
            return box.origin < 0 or box.id in self._numbers
        trip = calls.port(box.origin), calls.port(box.destination)
        is_sailed = calls.new_of[box.origin] in calls.frozen
        return box.destination in calls.new_of or is_sailed or trip in self._diverted


class _Keeper:
    """Repeats some calls, and at the others tells the planner where the boxes were."""

    def __init__(
        self,
        planner: Callable[[], Policy],
        calls: Counterparts,
        repeated: Collection[int],
        stows: _KeptStows,
    ) -> None:
        self._planner, self._calls, self._repeated, self._stows = planner, calls, repeated, stows

    def decide(self, situation: Situation) -> Decision:
        if situation.call in self._repeated:
            return self._repeat(situation)
        ahead = range(situation.call, situation.call + len(situation.legs))
        return self._planner().decide(replace(situation, kept=tuple(map(self._stows.at, ahead))))

    def _repeat(self, situation: Situation) -> Decision:
        call = self._calls.earlier.calls[self._calls.old_of[situation.call]]
        boxes = {box.id: box for box in (*situation.quay, *(s.box for s in situation.arrival))}
        return Decision(
            tuple(s._replace(box=boxes[s.box.id]) for s in call.stow if s.box.id in boxes),
            tuple(Rolled(boxes[box.id], why) for box, why in call.rolled if box.id in boxes),
            call.outlook and self._renumbered(call.outlook, situation.call),
            call.ballast,
        )

    def _renumbered(self, outlook: Outlook, number: int) -> Outlook:
        """Give its blocks to this voyage's calls, as their boxes are."""
        known = range(len(self._calls.earlier.calls))

        def ports(block: Block) -> tuple[int, ...]:
            new = {self._calls.destination(old, number) for old in block.to if old in known}
            return tuple(sorted(new))

        return replace(outlook, blocks=tuple(replace(b, to=ports(b)) for b in outlook.blocks))


def _is_unchanged(scenario: Scenario, draws: Sequence[CallDraw], record: Record) -> bool:
    """Whether the scenario and cargo are the record's, apart from name, solver and effort."""
    if scenario.cargo != record.scenario.cargo:  # the usual change, and quick to see
        return False
    now, then = (
        each.with_planner(solver=None, effort=None).model_dump(exclude={"name"})
        for each in (scenario, record.scenario)
    )
    return now == then and all(
        unlabelled(draw.offered) == unlabelled(call.draw.offered)
        for draw, call in zip(draws, record.calls, strict=True)
    )


def _waits_longer(new: Record, record: Record) -> bool:
    return (new.kpis.water_wait_h or 0) > (record.kpis.water_wait_h or 0)


def _before_an_upset(new: Record, record: Record) -> list[int]:
    """The calls before the first one that has more violations than in the record."""
    pairs = zip(new.calls, record.calls, strict=True)
    sound = takewhile(lambda pair: len(pair[0].violations) <= len(pair[1].violations), pairs)
    return [number for number, _ in enumerate(sound)]


def _with_account(record: Record, calls: Counterparts, unedited: Counterparts) -> Record:
    found = earlier_ids(record, calls)
    if labels := lasting_labels(record, calls.earlier, found):
        renamed = relabelled(record.calls, labels)
        record = replace(record, calls=renamed)
        if record.kpis.violations:  # their words name boxes
            record = replay(record).record
        found = {labels.get(new, new): old for new, old in found.items()}
    record = replace(record, kept=(kept := account(record, unedited, found)))
    return replace(record, kept=replace(kept, times=tuple(retimed(record, unedited))))


def _warn_if_unheeded(policy: str, settings: PlannerSettings) -> None:
    if policy in ("static", "greedy") or settings.solver == "paper":
        warn("only the rolling planner's own solvers keep boxes in their slots; many may move")


def _check_trips(record: Record) -> None:
    for number, call in enumerate(record.calls):
        for box, *_ in call.stow:
            if not box.origin <= number < box.destination < len(record.calls):
                raise InputError(
                    f"keep: call {number + 1} of the record has {box.id!r} on board, off its trip; "
                    "undo the edit"
                )
